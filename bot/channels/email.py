"""Mail, over SMTP."""

import mimetypes
from collections.abc import AsyncIterator
from datetime import UTC, datetime
from email import policy
from email.headerregistry import BaseHeader, HeaderRegistry
from email.message import EmailMessage
from email.utils import format_datetime, parseaddr
from functools import lru_cache
from typing import Any
from urllib.parse import unquote, urlsplit

import aiosmtplib

from bot.channels.base import (
    Accepted,
    Channel,
    Checkup,
    Delayed,
    Outbound,
    Outcome,
    Payload,
    Refused,
    Said,
    Setup,
    Wording,
    out_of_reach,
)
from bot.flows.model.effects import Message, Words
from bot.settings import Settings


class _Headers(HeaderRegistry):
    """Parsing its headers is most of the work of making a mail, and nearly all of them repeat."""

    def __init__(self) -> None:
        super().__init__()
        self._parse = lru_cache(256)(super().__call__)

    def __call__(self, name: str, value: Any) -> BaseHeader:
        return self._parse(name, value)


POLICY = policy.default.clone(header_factory=_Headers())


def connection(settings: Settings) -> dict[str, Any]:
    server = urlsplit(settings.smtp_url.get_secret_value())
    is_tls = server.scheme == "smtps"
    return {
        "hostname": server.hostname,
        "port": server.port,
        "username": unquote(server.username) if server.username else None,
        "password": unquote(server.password) if server.password else None,
        "use_tls": is_tls,
        "start_tls": bool(server.username) and not is_tls,  # a password never travels in the clear
        "local_hostname": _domain(settings.runcard_mail_from),
    }


def _domain(sender: str) -> str:
    return parseaddr(sender)[1].partition("@")[2] or "localhost"


class Mail:
    timeout = 10.0
    most_at_once = 8
    most_merged = 0

    def __init__(self, settings: Settings) -> None:
        self._connection, self._sender = connection(settings), settings.runcard_mail_from

    async def send(self, message: Outbound) -> Outcome:
        try:
            await aiosmtplib.send(self._compose(message), **self._connection)
        except aiosmtplib.SMTPRecipientsRefused as error:
            code = error.recipients[0].code
            return Refused(f"error {code}") if code >= 500 else Delayed(f"error {code}")
        except aiosmtplib.SMTPResponseException as error:
            if isinstance(error, aiosmtplib.SMTPDataError) and error.code >= 500:
                return Refused(f"error {error.code}")
            return Delayed(f"error {error.code}", needs_mending=error.code >= 500)
        except (aiosmtplib.SMTPException, OSError) as error:
            return Delayed(type(error).__name__, doubtful=True)
        return Accepted()

    def cost(self, message: Outbound) -> float:
        return 0

    def _compose(self, message: Outbound) -> EmailMessage:
        payload = message.payload
        mail = EmailMessage(POLICY)
        mail["From"], mail["To"] = self._sender, message.to
        # A header would decode an "encoded word" that somebody typed.
        mail["Subject"] = " ".join(payload["subject"].replace("=?", "= ?").split())[:200]
        mail["Date"] = format_datetime(datetime.fromtimestamp(payload["written"], UTC))
        mail["Message-ID"] = (
            f"<{payload['id']}@{_domain(self._sender)}>"  # the same on a retry, so doubles collapse
        )
        mail["Auto-Submitted"] = "auto-generated"
        mail.set_content(payload["text"])
        for name, content in message.files:
            kind, _, subtype = (mimetypes.guess_type(name)[0] or "application/octet-stream").partition("/")
            mail.add_attachment(content, maintype=kind, subtype=subtype, filename=name)
        return mail


def compose(wording: Wording, message: Message) -> list[Payload]:
    subject, _, body = wording.say("email", Words("mail", {"said": message.words}), message).partition("\n")
    return [{"subject": wording.marked("email", subject), "text": wording.marked("email", body.strip())}]


async def _mail(setup: Setup) -> Mail | None:
    return Mail(setup.settings) if setup.settings.smtp_url else None


async def _check(checkup: Checkup) -> AsyncIterator[Said]:
    settings = checkup.settings
    if not settings.smtp_url:
        yield "warning", "With no SMTP_URL, offices that have only a mailbox are told nothing. Set it."
        return
    try:
        async with aiosmtplib.SMTP(**connection(settings), timeout=checkup.patience) as server:
            await server.mail(parseaddr(settings.runcard_mail_from)[1])
    except aiosmtplib.SMTPResponseException as error:
        yield "fault", f"It answers {error.code}. Check SMTP_URL's login, and RUNCARD_MAIL_FROM."
    except aiosmtplib.SMTPException as error:
        yield out_of_reach(error)
    else:
        yield "ok", f"The server takes mail from {settings.runcard_mail_from}."


CHANNELS = [
    Channel(
        name="email",
        rank=40,
        connect=_mail,
        compose=compose,
        fields=("subject",),
        requires=lambda given: {"RUNCARD_MAIL_FROM": given.runcard_mail_from} if given.smtp_url else {},
        provider="mail",
        check=_check,
    )
]
