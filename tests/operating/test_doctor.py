import pytest

from bot import checkup
from bot.checkup import examine
from bot.drill.stage import Stage
from bot.drill.standins import phones
from bot.drill.standins.faults import Hang, Refuse, slack_error


async def findings(stage, environment=None, **changed):
    found = await examine(stage.settings.model_copy(update=changed), environment or {})
    return [f"{each.level} {each.part}: {each.text}" for each in found]


def only(found, level):
    return "\n".join(line for line in found if line.startswith(level))


@pytest.mark.parametrize("service", ["", phones.SERVICE])
async def test_a_sound_installation_has_no_fault_and_nobody_is_sent_anything(service):
    async with Stage(slack="socket", twilio_messaging_service_sid=service) as stage:
        found = await findings(stage)
        assert not only(found, "fault") and not stage.record.entries
        for part in ("settings", "database", "Twilio", "Slack", "mail"):
            assert f"ok {part}:" in only(found, "ok")


async def test_each_fault_is_named_with_its_mend(stage):
    stage.twilio.sms_url = "https://old.example/sms"
    stage.slack.scopes.remove("files:write")
    stage.slack.channels |= {
        "C0ORANGE": {"is_private": False},
        "C0REGION5": {"is_member": False},
    }
    found = await findings(stage, {"DYNO": "web.1"})
    for mend in (
        "go to https://old.example/sms. In Twilio's console, set POST https://runcard.example/twilio/sms",
        "lacks files:write",
        "C0REGION5. Type /invite",
    ):
        assert mend in only(found, "fault")
    assert "C0ORANGE is public" in only(found, "warning") and "WILL BE LOST" in only(found, "warning")
    stage.slack.channels["C0ORANGE"] = {"is_archived": True}
    assert "C0ORANGE is archived" in only(await findings(stage), "fault")


async def test_wrong_settings_and_an_empty_directory_are_faults(stage, tmp_path):
    changed = {"twilio_from_number": "+18505550100", "runcard_mail_from": ""}
    found = only(await findings(stage, database_url=f"sqlite:///{tmp_path}/new.db", **changed), "fault")
    for mend in ("Correct TWILIO_FROM_NUMBER", "Set RUNCARD_MAIL_FROM", "Run `runcard import`"):
        assert mend in found
    assert "Check DATABASE_URL" in only(await findings(stage, database_url=f"sqlite:///{tmp_path}"), "fault")


async def test_a_vendor_that_refuses_or_hangs_ends_only_its_own_checks(stage, monkeypatch):
    stage.twilio.faults.add(Refuse(401, 20003), times=1)
    stage.slack.faults.add(slack_error("token_revoked"), times=1)
    found = await findings(stage)
    assert "error 401. Check TWILIO_ACCOUNT_SID" in only(found, "fault Twilio")
    assert "token_revoked" in only(found, "fault Slack") and only(found, "ok mail")

    monkeypatch.setattr(checkup, "_PATIENCE", 0.1)
    stage.twilio.faults.add(Hang())
    assert "cannot be reached (TimeoutError)" in only(await findings(stage), "fault Twilio")
