"""Mail, over SMTP."""

from datetime import UTC, datetime
from email.message import EmailMessage
from email.utils import format_datetime, parseaddr
from urllib.parse import unquote, urlsplit

import aiosmtplib

from bot.channels.base import Accepted, Delayed, Outbound, Outcome, Refused
from bot.settings import Settings


class Mail:
    timeout = 10.0
    most_at_once = 4
    most_merged = 0

    def __init__(self, settings: Settings) -> None:
        self._server = urlsplit(settings.smtp_url.get_secret_value())
        self._sender = settings.runcard_mail_from

    async def send(self, message: Outbound) -> Outcome:
        server, is_tls = self._server, self._server.scheme == "smtps"
        try:
            await aiosmtplib.send(
                self._compose(message),
                hostname=server.hostname,
                port=server.port,
                username=unquote(server.username) if server.username else None,
                password=unquote(server.password) if server.password else None,
                use_tls=is_tls,
                start_tls=bool(server.username) and not is_tls,  # a password never travels in the clear
                local_hostname=self._domain,
            )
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

    @property
    def _domain(self) -> str:
        return parseaddr(self._sender)[1].partition("@")[2] or "localhost"

    def _compose(self, message: Outbound) -> EmailMessage:
        payload = message.payload
        mail = EmailMessage()
        mail["From"], mail["To"] = self._sender, message.to
        # A header would decode an "encoded word" that somebody typed.
        mail["Subject"] = " ".join(payload["subject"].replace("=?", "= ?").split())[:200]
        mail["Date"] = format_datetime(datetime.fromtimestamp(payload["written"], UTC))
        mail["Message-ID"] = f"<{payload['id']}@{self._domain}>"  # the same on a retry, so doubles collapse
        mail["Auto-Submitted"] = "auto-generated"
        mail.set_content(payload["text"])
        return mail
