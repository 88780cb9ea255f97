"""The mail stand-in, driven by the bot's SMTP client."""

from email.message import EmailMessage
from urllib.parse import urlsplit

import aiosmtplib
import pytest

from bot.drill.standins.faults import Drop, Refuse


def send(outside):
    mail = EmailMessage()
    mail["From"], mail["To"], mail["Subject"] = (
        "bot@runcard.example",
        "watch@state.example",
        "Box 5-001 \u2013 filled",
    )
    mail.set_content("Six units.\n.\nEnd.")
    server = urlsplit(outside.smtp_url)
    return aiosmtplib.send(mail, hostname=server.hostname, port=server.port, local_hostname="localhost")


async def test_mail_is_recorded_as_it_reads(outside):
    await send(outside)
    (entry,) = outside.record.entries
    assert (entry.address, entry.text) == (
        "watch@state.example",
        "Box 5-001 \u2013 filled\nSix units.\n.\nEnd.",
    )


@pytest.mark.parametrize("status", [451, 550])
async def test_a_mailbox_can_refuse(outside, status):
    outside.mail.faults.add(Refuse(status), to="watch@state.example")
    with pytest.raises(aiosmtplib.SMTPRecipientsRefused) as raised:
        await send(outside)
    assert raised.value.recipients[0].code == status
    assert outside.record.sent("mail") == []


@pytest.mark.parametrize("accepted", [False, True])
async def test_the_connection_can_drop(outside, accepted):
    outside.mail.faults.add(Drop(accepted))
    with pytest.raises(aiosmtplib.SMTPServerDisconnected):
        await send(outside)
    assert len(outside.record.sent("mail")) == accepted
