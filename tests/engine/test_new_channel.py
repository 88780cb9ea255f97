"""A channel is one module: `made_up/pager.py` is put among the others, and nothing else is changed."""

import re
import sys
from importlib import import_module
from pathlib import Path

import pytest
from prometheus_client import generate_latest

import bot.channels
from bot.channels import registry
from bot.channels.base import Delayed, Refused
from bot.checkup import examine
from bot.drill.stage import Stage
from bot.drill.standins.faults import Receipts
from bot.engine import metrics
from bot.engine.intake import Text
from bot.errors import RuncardError
from bot.flows.model.people import Address
from store import formats
from tests.engine.story import APOPKA, CHIEF, OCOEE, code, holding, open_mission, opened, pages, progress


@pytest.fixture
def pager(monkeypatch):
    folder, fields = str(Path(__file__).parent / "made_up"), set(formats.MESSAGE_FIELDS)
    shipped = dict(registry.REGISTERED)
    monkeypatch.setattr(bot.channels, "__path__", [*bot.channels.__path__, folder])
    registry.REGISTERED.clear()
    registry.REGISTERED.update(registry.discover())
    yield import_module("bot.channels.pager").provider
    del sys.modules["bot.channels.pager"], bot.channels.pager
    registry.REGISTERED.clear()
    registry.REGISTERED.update(shipped)
    formats.MESSAGE_FIELDS.intersection_update(fields)


def beeps(pager, stage, who, words=""):
    return [text for to, _, text in pager["beeps"] if to == stage.cast.phone(who) and words in text]


def beeped_code(pager, stage, who):
    return re.search(r"YES (\d+)", beeps(pager, stage, who, "MUTUAL AID")[0])[1]


async def test_it_carries_a_page_an_answer_and_the_orders_across_a_restart(pager, stage_factory):
    async with stage_factory() as stage:
        await open_mission(stage)
        assert not stage.texts(APOPKA) and await progress(stage, APOPKA) == [("pager", "accepted")]
        await stage.stop()
        await stage.start()
        phone = stage.cast.phone(APOPKA)
        yes = f"YES {beeped_code(pager, stage, APOPKA)} T11"
        await stage.bot.inputs.take(Text("pager:1", phone, Address("pager", phone), yes))
        await stage.wait(10)
        assert [tone for to, tone, text in pager["beeps"] if to == phone and "feed store" in text] == [
            "ORDERS"
        ]
        assert (await opened(stage))[0].positions[0].holder.unit == "T11"
        assert any("by pager" in post.text for post in stage.posts("#C0REGION5"))
        await stage.bot.upkeep.faults()
        shown = generate_latest(metrics.REGISTRY).decode()
        assert 'runcard_sends_total{channel="pager",result="accepted"}' in shown
        assert 'runcard_outbox_messages{channel="pager"} 0' in shown


async def test_a_page_that_is_ignored_is_followed_by_a_call_and_then_goes_to_the_alternate(pager):
    async with Stage() as stage:
        await open_mission(stage)
        await stage.wait(91)
        assert stage.calls(APOPKA) and not stage.texts(APOPKA) and not beeps(pager, stage, OCOEE)
        await stage.wait(90)
        assert beeps(pager, stage, OCOEE, "MUTUAL AID")


async def test_what_it_refuses_goes_by_text(pager):
    pager["answer"] = Refused("switched off")
    async with Stage() as stage:
        await open_mission(stage)
        assert code(stage, APOPKA) == beeped_code(pager, stage, APOPKA)
        await stage.text(APOPKA, f"YES {code(stage, APOPKA)} T11")
        await stage.text(CHIEF, "DISREGARD")
        assert holding(stage.texts(APOPKA), "DO NOT RESPOND")
        assert holding(stage.texts(CHIEF), "T11")


async def test_in_its_outage_the_page_goes_by_text_the_wait_runs_and_somebody_is_told(pager):
    pager["answer"] = Delayed("no credit", needs_mending=True)
    async with Stage() as stage:
        stage.twilio.faults.add(Receipts(("sent",)))
        await open_mission(stage)
        assert pages(stage, APOPKA) and (await opened(stage))[0].asks[0].deadline
        assert holding([text.text for text in stage.record.sent("text")], "cannot send by pager (no credit)")


async def test_a_code_word_goes_only_by_a_channel_that_says_it_is_private(pager):
    chief, district = "+18655550100", "+18655550140"
    details = "staging High School; officer BC Doe 865-555-0199; mission fire attack; local aid exhausted"
    async with Stage(plan="tennessee") as stage:
        await stage.text(chief, f"LEVEL 3 NEED 1 engine; hotel fire at 14 Oak St; {details}; GO")
        approval = re.search(r"APPROVE \d+", beeps(pager, stage, district, "APPROVE")[0])[0]
        await stage.text(district, f"{approval}; code word: Orange Possum")
        await stage.text("Maryville", f"YES {beeped_code(pager, stage, 'Maryville')} E2")
        assert len(holding(stage.texts("+18655550199"), "ORANGE POSSUM")) == 1
        assert "possum" not in str(pager["beeps"]).lower()


async def test_the_doctor_checks_it_and_serve_wants_its_settings(pager):
    async with Stage() as stage:
        found = [(each.level, each.part, each.text) for each in await examine(stage.settings, {})]
        assert ("ok", "pager", "The terminal answers.") in found
    pager["key"] = ""
    with pytest.raises(RuncardError, match="Set PAGER_KEY in the environment"):
        await Stage().__aenter__()
