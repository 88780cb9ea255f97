"""The text of a page, however it was posted: bare, as a whole mail, or as a mail service's form."""

import json
import re
from collections.abc import Mapping
from email import message_from_bytes, policy
from email.errors import MessageError
from email.message import EmailMessage
from html.parser import HTMLParser

from aiohttp import web

from bot.handlers.api.models import Refused

LARGEST = 10 << 20  # bytes; a mail may carry a map or a report
MEDIA_TYPES = ("text/plain", "message/rfc822")

# Fields of a form or of JSON, without their case or dashes.
_WHOLE_MAIL = ("email", "bodymime", "rawemail")
_PLAIN = ("text", "bodyplain", "textbody", "plain")
_HTML = ("html", "bodyhtml", "htmlbody")
_MOST_READ = 200_000  # characters of HTML
_IS_A_MAIL = re.compile(rb"(?im)\A(?:[\w-]+:.*\r?\n(?:[ \t].*\r?\n)*){0,100}?(?:mime-version|message-id):")


async def page_in(request: web.Request) -> str:
    request, kind = request.clone(client_max_size=LARGEST), request.content_type
    try:
        if kind == "multipart/form-data":
            form = await request.post()
            return _from_fields(
                {k: v.file.read() if isinstance(v, web.FileField) else v for k, v in form.items()}
            )
        body = await request.read()
        if kind == "application/json":
            return _from_fields(dict(json.loads(body)))
        if kind == "application/x-www-form-urlencoded" and (text := _from_fields(await request.post())):
            return text  # or else it is bare text, which curl sends under this type
    except (ValueError, TypeError, LookupError, RecursionError):
        if kind != "application/x-www-form-urlencoded":
            raise Refused(400, f"The body is not {kind}.", "body") from None
    if kind == "message/rfc822" or _IS_A_MAIL.match(body[:20_000]):
        return _from_mail(body)
    if not (
        kind.startswith("text/") or kind in ("application/octet-stream", "application/x-www-form-urlencoded")
    ):
        raise Refused(415, f"Send the page as {' or '.join(MEDIA_TYPES)}.", "Content-Type")
    text = _decoded(body, request.charset)
    return _from_html(text) if kind == "text/html" else text


def _decoded(body: bytes, charset: str | None) -> str:
    marked = "utf-16" if body.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    for encoding in filter(None, (charset, marked)):
        try:
            return body.decode(encoding)
        except (LookupError, ValueError):
            continue
    return body.decode("cp1252", errors="replace")


def _from_fields(given: Mapping[str, object]) -> str:
    fields = {
        re.sub(r"[-_]", "", str(name).casefold()): value.encode(errors="replace")
        if isinstance(value, str)
        else value
        for name, value in given.items()
        if isinstance(value, str | bytes)
    }

    def first(*names: str) -> bytes:
        return next(filter(None, map(fields.get, names)), b"")

    if whole := first(*_WHOLE_MAIL):
        return _from_mail(whole)
    body = _decoded(first(*_PLAIN), None) or _from_html(_decoded(first(*_HTML), None))
    return _under(_decoded(first("subject"), None), body)


def _from_mail(raw: bytes) -> str:
    """A mail that is attached to it is the page; and so, if it has no body, is an attached text."""
    try:
        mail = message_from_bytes(raw, policy=policy.default)
        assert isinstance(mail, EmailMessage)
        if not (mail["subject"] or mail["content-type"] or mail["message-id"]):
            return _decoded(raw, None)  # "CALL: BARN FIRE" only looks like a header
        inner = next((part for part in mail.walk() if part.get_content_type() == "message/rfc822"), mail)
        texts = [part for part in inner.walk() if part.get_content_type() in ("text/plain", "text/html")]
        texts.sort(key=lambda part: (part.is_attachment(), part.get_content_subtype() == "html"))
        return _under(str(mail["subject"] or ""), next(filter(str.strip, map(_text_of, texts)), ""))
    except (MessageError, ValueError, LookupError, AttributeError, RecursionError):
        return _decoded(raw, None)


def _text_of(part: EmailMessage) -> str:
    payload = part.get_payload(decode=True)
    text = _decoded(payload, part.get_content_charset()) if isinstance(payload, bytes) else ""
    text = re.split(r"(?m)^-- \r?$", text)[0]  # a signature has an address of its own
    if part.get_param("format") == "flowed":
        text = re.sub(r" \r?\n", " ", text)
    return _from_html(text) if part.get_content_subtype() == "html" else text


def _under(subject: str, body: str) -> str:
    return f"Subject: {subject}\n{body}" if subject.strip() else body


class _Lines(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.text: list[str] = []
        self._within = ""  # an element whose text is not shown, or keeps its lines

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._within = tag if tag in ("style", "script", "title", "pre") else self._within
        if tag in ("td", "th", "br", "p", "div", "tr", "li", "dt", "dd", "h1", "h2", "h3", "h4", "pre"):
            self.text.append("\n")

    def handle_endtag(self, tag: str) -> None:
        self._within = "" if tag == self._within else self._within

    def handle_data(self, data: str) -> None:
        if self._within in ("", "pre"):
            self.text.append(data if self._within else re.sub(r"\s+", " ", data))


def _from_html(html: str) -> str:
    parser = _Lines()
    parser.feed(html[:_MOST_READ])
    parser.close()
    return "".join(parser.text)
