"""The real bot on a stage."""

import re
from datetime import timedelta

import pytest

from bot.drill.stage import START, Stage
from bot.drill.standins.faults import Hang
from bot.errors import RuncardError

CHIEF = "Osceola Fire Chief"
DETAILS = "brush fire at 14 Oak St; staging Heritage Park; officer BC Doe radio B4; mission exposures; GO"


async def test_the_clock_stops_at_each_deadline_on_the_way():
    async with Stage() as stage:
        await stage.text(CHIEF, f"BOX 5-002 {DETAILS}")
        await stage.wait(400)
        paged = [
            stage.record.sent("text", stage.cast.phone(f"{name} Shift"))[0]
            for name in ("Apopka", "Ocoee", "Seminole")
        ]
        assert [(page.at - START).total_seconds() for page in paged] == [0, 180, 360]
        assert stage.now() == START + timedelta(seconds=400)


async def test_two_runs_are_alike():
    async def run():
        async with Stage() as stage:
            await stage.text(CHIEF, f"BOX 5-001 {DETAILS}")
            await stage.wait(200)
            return sorted((e.at, e.address, e.kind, e.id, e.text) for e in stage.record.entries)

    first = await run()
    assert len(first) > 10 and first == await run()


@pytest.mark.parametrize("slack", ["http", "socket"])
async def test_a_restart_keeps_the_database(slack):
    async with Stage(slack=slack) as stage:
        await stage.say(CHIEF, f"/runcard BOX 5-002 {DETAILS}")
        await stage.restart(after=30)
        await stage.click("#C0ORANGE", "Responding")
        assert "Heritage Park" in stage.texts("Apopka Shift")[-1]


async def test_nothing_is_taken_from_the_environment(monkeypatch, tmp_path):
    monkeypatch.setenv("DATABASE_URL", f"sqlite:///{tmp_path}/real.db")
    monkeypatch.setenv("SLACK_BOT_TOKEN", "xoxb-real")
    monkeypatch.setenv("RUNCARD_ANSWER_SECONDS", "1")
    async with Stage(slack="off") as stage:
        assert not stage.settings.has_slack and stage.settings.runcard_answer_seconds is None
    assert list(tmp_path.iterdir()) == [] and not stage.home.exists()


async def test_a_hung_send_does_not_hang_the_stage():
    async with Stage(slack="off") as stage:
        stage.twilio.faults.add(Hang(), to=stage.cast.phone("Orlando Shift"))
        await stage.text(CHIEF, f"BOX 5-001 {DETAILS}")
        await stage.until(lambda: stage.texts("Winter Park Shift"))
        assert re.search(r"YES \d{3}", stage.texts("Winter Park Shift")[0])
        assert stage.texts("Orlando Shift") == []


async def test_a_breach_of_a_vendors_rules_is_raised():
    with pytest.raises(RuncardError, match="Twilio 20003"):
        async with Stage(twilio_auth_token="wrong"):  # at its start the bot asks Twilio for missed texts
            pass


def test_a_misspelled_setting_or_an_unknown_plan_is_refused():
    with pytest.raises(TypeError, match="answer_seconds"):
        Stage(answer_seconds=5)
    with pytest.raises(RuncardError, match="no plan"):
        Stage(plan="atlantis")
