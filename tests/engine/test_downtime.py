"""What the bot does about the time for which it was not there."""

from bot.drill.stage import Stage
from bot.drill.standins import phones
from bot.drill.standins.faults import Hang, Refuse
from bot.engine import engine
from tests.engine.story import (
    APOPKA,
    BOARD,
    CHIEF,
    OCOEE,
    code,
    holding,
    open_mission,
    opened,
    pages,
    request,
)


async def test_texts_missed_are_taken_in_order_and_before_the_deadlines(stage_factory):
    async with stage_factory() as stage:
        await open_mission(stage)
        await stage.stop()
        await stage.wait(100)
        for text in (request("5-001", go=""), "staging the High School", "GO"):
            assert (await stage.text(CHIEF, text)).status == 0
        await stage.text(APOPKA, "yes")
        await stage.wait(100)
        await stage.start()
        await stage.restart()
        first, second = await opened(stage)
        assert (first.status, second.status) == ("filled", "filling") and "High School" in second.fields[
            "staging"
        ]
        assert not stage.texts(OCOEE) and len(pages(stage, "Orlando Shift")) == 1


async def test_an_overdue_deadline_fires_once_and_the_next_rung_gets_its_full_wait(stage_factory):
    async with stage_factory() as stage:
        await open_mission(stage)
        await stage.restart(after=3600)
        await stage.wait(179)
        assert len(pages(stage, OCOEE)) == 1 and not pages(stage, "Seminole Shift")
        await stage.wait(1)
        assert pages(stage, "Seminole Shift")


async def test_a_stale_request_goes_to_dispatch_and_pages_nobody():
    async with Stage(twilio_messaging_service_sid=phones.SERVICE) as stage:
        await stage.stop()
        await stage.text(CHIEF, request())
        await stage.wait(20 * 60 + 30)
        await stage.start()
        await stage.wait(3)
        assert not stage.texts(APOPKA) and holding(
            stage.texts(CHIEF), "of 20 min ago reached Runcard only now"
        )
        late, handed_over = stage.posts(BOARD)
        assert "LATE TEXT" in late.text and "20 min ago" in late.text
        await stage.click(BOARD, handed_over.buttons[0]["text"]["text"])
        assert pages(stage, APOPKA)


async def test_a_stale_order_for_more_units_pages_nobody(stage):
    await open_mission(stage)
    await stage.text(APOPKA, f"YES {code(stage, APOPKA)}")
    await stage.stop()
    await stage.text(CHIEF, "ADD 1 engine")
    await stage.wait(600)
    await stage.start()
    await stage.wait(3)
    assert len((await opened(stage))[0].positions) == 1 and holding(
        [p.text for p in stage.posts(BOARD)], "LATE"
    )


async def test_a_text_found_late_is_not_taken_to_be_about_what_came_after_it(stage):
    await stage.stop()
    await stage.text(CHIEF, "DISREGARD")
    await stage.text(APOPKA, "yes")
    stage.twilio.faults.add(Refuse(503), kind="list")
    await stage.wait(600)
    await stage.start()
    await open_mission(stage)
    stage.twilio.faults.clear()
    await stage.bot.catch_up.run_if_due()
    await stage.settle()
    assert (await opened(stage))[0].status == "filling"
    assert holding(stage.texts(CHIEF), "no open mission") and holding(stage.texts(APOPKA), "Nothing changed")


async def test_a_new_database_does_not_replay_what_an_old_one_took(stage, tmp_path):
    await open_mission(stage)
    await stage.stop()
    await stage.wait(5)
    sent = len(stage.record.sent("text"))
    stage.settings = stage.settings.model_copy(update={"database_url": f"sqlite:///{tmp_path}/new.db"})
    await stage.start()
    assert len(stage.record.sent("text")) == sent


async def test_a_page_in_flight_at_a_stop_goes_out_at_the_next_start(stage_factory, monkeypatch):
    monkeypatch.setattr(engine, "_GRACE", 0.05)
    async with stage_factory() as stage:
        stage.twilio.faults.add(Hang(), to=stage.cast.phone(APOPKA))
        await open_mission(stage)
        await stage.stop()
        stage.twilio.faults.clear()
        await stage.start()
        assert len(pages(stage, APOPKA)) == 1
