"""Whose fault a refused mail is, and whether mail is encrypted."""

import shutil
import ssl
import subprocess

import pytest

from bot.channels import email
from bot.checkup import examine
from bot.drill.standins.faults import Refuse, relay_denied
from tests.engine.story import COORDINATOR, holding, open_mission


async def about_mail(stage):
    return [(each.level, each.text) for each in await examine(stage.settings, {}) if each.part == "mail"]


@pytest.mark.parametrize("refusal", [relay_denied(), Refuse(550), Refuse(530, "5.7.0 Log in first")], ids=str)
async def test_a_relay_that_refuses_everyone_is_an_outage_and_its_mail_is_kept(stage, refusal):
    stage.mail.faults.add(refusal)
    assert {level for level, _ in await about_mail(stage)} == {"fault"}
    await open_mission(stage)
    await stage.wait(10)
    assert len(holding(stage.texts(COORDINATOR), f"cannot send mail (error {refusal.status}")) == 1
    stage.mail.faults.clear()
    await stage.wait(120)
    assert stage.record.sent("mail") and holding(stage.texts(COORDINATOR), "can send mail again")


@pytest.mark.parametrize("refusal", [Refuse(550, "5.1.1 No such user"), Refuse(550), relay_denied()], ids=str)
async def test_one_mailbox_that_is_refused_is_no_outage(stage, refusal):
    await open_mission(stage)
    mailbox = stage.record.sent("mail")[0].address
    stage.mail.faults.add(refusal, to=mailbox)
    await open_mission(stage, "5-001", "9 Elm St")
    await stage.wait(120)
    assert len(stage.record.sent("refusal", mailbox)) in (1, 2) and not holding(
        stage.texts(COORDINATOR), "cannot send"
    )
    assert "fault" not in {level for level, _ in await about_mail(stage)}


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
@pytest.mark.parametrize("works", [True, False])
async def test_with_no_login_starttls_is_used_if_it_works(stage, tmp_path, works):
    stage.mail.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    if works:
        make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=relay -keyout k -out c"
        subprocess.run(make.split(), cwd=tmp_path, check=True, capture_output=True)
        stage.mail.tls.load_cert_chain(tmp_path / "c", tmp_path / "k")
    await open_mission(stage)
    assert {mail.fields["encrypted"] for mail in stage.record.sent("mail")} == {works}


async def test_a_relay_that_relents_for_one_question_is_still_at_fault(stage, monkeypatch):
    relented = []

    async def refusal_of(server, sender, mailbox, real=email._refusal_of):
        if (server, mailbox) in relented or not mailbox.startswith("postmaster"):
            return await real(server, sender, mailbox)
        relented.append((server, mailbox))
        return None

    monkeypatch.setattr(email, "_refusal_of", refusal_of)
    stage.mail.faults.add(relay_denied())
    await open_mission(stage)
    stage.mail.faults.clear()
    await stage.wait(120)
    assert relented and stage.mails("State Watch Office")
