"""A mail server that keeps what it is sent."""

import asyncio
import email
import ssl
from contextlib import suppress
from functools import partial

from bot.channels.email import POLICY
from bot.drill.standins.faults import Drop, Fault, Faults, Hang, Refuse
from bot.drill.standins.record import Record

_LONGEST_LINE = 1000  # octets, with the line ending (RFC 5321)


class MailServer:
    """`Refuse` answers RCPT with its status, such as 451 or 550. `Drop` and `Hang` strike after DATA."""

    def __init__(self, record: Record) -> None:
        self.faults = Faults()
        self.tls: ssl.SSLContext | None = None  # if set, it offers STARTTLS
        self._record = record

    async def serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        try:
            with suppress(ConnectionError, ssl.SSLError, asyncio.IncompleteReadError):
                await self._converse(reader, writer)
        finally:
            writer.close()

    async def _converse(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        recipients: dict[str, Fault | None] = {}
        writer.write(b"220 localhost stand-in\r\n")
        while line := (await reader.readline()).decode(errors="replace"):
            answer = "250 ok"
            match line[:4].upper():
                case "EHLO":
                    answer = "250-localhost\r\n250-8BITMIME\r\n"
                    answer += (
                        "250-STARTTLS\r\n" * bool(self.tls and not _is_encrypted(writer)) + "250 SMTPUTF8"
                    )
                case "STAR" if self.tls:
                    writer.write(b"220 go on\r\n")
                    await writer.start_tls(self.tls)
                    continue
                case "MAIL" | "RSET":
                    recipients = {}
                case "RCPT":
                    to = line.partition("<")[2].partition(">")[0]
                    fault = self.faults.take("mail", to)
                    if isinstance(fault, Refuse):
                        self._record.add("refusal", to, f"SMTP {fault.status}")
                        answer = f"{fault.status} {fault.code or 'refused'}"
                    else:
                        recipients[to] = fault
                case "DATA" if recipients:
                    writer.write(b"354 go on\r\n")
                    accept = partial(
                        self._accept, list(recipients), await _read_data(reader), _is_encrypted(writer)
                    )
                    if broken := [fault for fault in recipients.values() if isinstance(fault, Drop | Hang)]:
                        await self.faults.befall(broken[0], accept)
                        return
                    answer = accept()
                case "QUIT":
                    writer.write(b"221 bye\r\n")
                    return
                case verb if verb not in ("HELO", "NOOP"):
                    answer = "503 not now"
            writer.write(f"{answer}\r\n".encode())

    def _accept(self, recipients: list[str], lines: list[bytes], is_encrypted: bool) -> str:
        if any(len(line) > _LONGEST_LINE for line in lines):
            self._record.add("breach", recipients[0], "SMTP 500: a line is over 1000 octets")
            return "500 line too long"
        mail = email.message_from_bytes(b"".join(lines), policy=POLICY)
        part = mail.get_body(("plain", "html"))
        body = part.get_content().replace("\r\n", "\n").strip() if part else ""
        files = {str(each.get_filename()): each.get_payload(decode=True) for each in mail.iter_attachments()}
        body += "".join(f"\nAttached: {name}" for name in files)
        headers = {name: str(value) for name, value in mail.items()}
        for to in recipients:
            self._record.add(
                "mail",
                to,
                f"{mail['Subject']}\n{body}",
                fields=headers | {"files": files, "encrypted": is_encrypted},
            )
        return "250 ok"


def _is_encrypted(writer: asyncio.StreamWriter) -> bool:
    return writer.get_extra_info("ssl_object") is not None


async def _read_data(reader: asyncio.StreamReader) -> list[bytes]:
    lines = []
    while (line := await reader.readuntil(b"\n")) != b".\r\n":
        lines.append(line.removeprefix(b"."))
    return lines
