"""Mail, over SMTP."""

import mimetypes
import re
import ssl
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from datetime import UTC, datetime
from email import policy
from email.headerregistry import BaseHeader, HeaderRegistry
from email.message import EmailMessage
from email.utils import format_datetime, parseaddr
from functools import cache, lru_cache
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

_STATUS = re.compile(r"[45]\.\d{1,3}\.\d{1,3}")  # RFC 3463
_OF_ONE_MAIL = re.compile(r"5\.(1\.(?![78]\b)|2\.|3\.4|6\.)")  # its mailbox, its size or its content
_TOO_LARGE = 552
_MOST_DOMAINS = 10  # that doctor tries


class _Headers(HeaderRegistry):
    """Parsing its headers is most of the work of making a mail, and nearly all of them repeat."""

    def __init__(self) -> None:
        super().__init__()
        self._parse, self._class_of = lru_cache(256)(super().__call__), cache(super().__getitem__)

    def __getitem__(self, name: str) -> type[BaseHeader]:
        return self._class_of(name)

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
        "local_hostname": _domain(settings.runcard_mail_from),
    }


async def _connect(address: dict[str, Any]) -> aiosmtplib.SMTP:
    """A password never travels in the clear. With none, mail is encrypted wherever the server is able.

    Its certificate is then taken as it is, since the other choice is no encryption at all (RFC 7435).
    """
    if address["use_tls"] or address["username"]:
        server = aiosmtplib.SMTP(**address, start_tls=not address["use_tls"])
        await server.connect()
        return server
    server = aiosmtplib.SMTP(**address, start_tls=None, validate_certs=False)
    try:
        await server.connect()
    except (aiosmtplib.SMTPResponseException, aiosmtplib.SMTPServerDisconnected, ssl.SSLError):
        server = aiosmtplib.SMTP(**address, start_tls=False)  # it offers what it cannot do
        await server.connect()
    return server


@asynccontextmanager
async def _talking(address: dict[str, Any]) -> AsyncIterator[aiosmtplib.SMTP]:
    server = await _connect(address)
    try:
        yield server
        with suppress(aiosmtplib.SMTPException, OSError):  # what it has taken is sent all the same
            await server.quit()
    finally:
        server.close()


async def _refusal_of(
    server: aiosmtplib.SMTP, sender: str, mailbox: str
) -> aiosmtplib.SMTPRecipientRefused | None:
    """Asks whether it would take mail for somebody, and sends none."""
    await server.mail(parseaddr(sender)[1])
    try:
        await server.rcpt(mailbox)
    except aiosmtplib.SMTPRecipientRefused as refusal:
        return refusal
    finally:
        with suppress(aiosmtplib.SMTPException):
            await server.rset()
    return None


async def _is_the_relays(
    server: aiosmtplib.SMTP, sender: str, refusal: aiosmtplib.SMTPRecipientRefused
) -> bool:
    """Every domain has a postmaster (RFC 5321), so if that is refused too, the mailbox is not the cause."""
    if _OF_ONE_MAIL.match(refusal.message):
        return False
    postmaster = f"postmaster@{_domain(refusal.recipient)}"
    if await _refusal_of(server, sender, postmaster):
        return True
    # A relay's policy may change between any two questions, so both are asked again.
    return refusal.message.startswith("5.7.") and (
        not await _refusal_of(server, sender, refusal.recipient)
        or bool(await _refusal_of(server, sender, postmaster))
    )


def _reason(error: aiosmtplib.SMTPResponseException) -> str:
    status = _STATUS.match(error.message)
    return f"error {error.code}" + (f" {status[0]}" if status else "")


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
            async with _talking(self._connection) as server:
                return await self._offer(server, self._compose(message))
        except aiosmtplib.SMTPResponseException as error:
            return Delayed(_reason(error), needs_mending=error.code >= 500)
        except (aiosmtplib.SMTPException, OSError) as error:
            return Delayed(type(error).__name__, doubtful=True)

    async def _offer(self, server: aiosmtplib.SMTP, mail: EmailMessage) -> Outcome:
        """Raises what is the server's own trouble."""
        try:
            await server.send_message(mail)
        except aiosmtplib.SMTPRecipientsRefused as error:
            refusal = error.recipients[0]
            if refusal.code < 500 or await _is_the_relays(server, self._sender, refusal):
                raise refusal from None
            return Refused(_reason(refusal))
        except aiosmtplib.SMTPDataError as error:
            if error.code == _TOO_LARGE or _OF_ONE_MAIL.match(error.message):
                return Refused(_reason(error))
            raise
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
    sender, said = settings.runcard_mail_from, list[Said]()
    mailboxes = {_domain(each.email): each.email for each in checkup.directory.contacts if each.email}
    try:
        async with _talking(connection(settings) | {"timeout": checkup.patience}) as server:
            for domain, mailbox in list(mailboxes.items() or [("", parseaddr(sender)[1])])[:_MOST_DOMAINS]:
                if not (refusal := await _refusal_of(server, sender, mailbox)):
                    continue
                if refusal.code >= 500 and await _is_the_relays(server, sender, refusal):
                    mend = "Give SMTP_URL a login, or have the server relay for this host."
                    said.append(
                        ("fault", f"It refuses mail to {domain or mailbox} ({_reason(refusal)}). {mend}")
                    )
                else:
                    said.append(
                        ("warning", f"It refuses {mailbox} ({_reason(refusal)}). Check that address.")
                    )
    except aiosmtplib.SMTPResponseException as error:
        yield "fault", f"It answers {error.code}. Check SMTP_URL's login, and RUNCARD_MAIL_FROM."
    except aiosmtplib.SMTPException as error:
        yield out_of_reach(error)
    else:
        for each in said or [("ok", f"The server takes mail from {sender}.")]:
            yield each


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
