"""A code word is told to a few, and is nowhere else."""

import json
import re
import sqlite3
from dataclasses import replace

import pytest
import structlog

from bot.directory.model import Contact
from bot.drill.stage import Stage
from bot.drill.standins.faults import Undelivered
from bot.engine import intake
from bot.engine.records import revive
from bot.flows.commands import understand
from bot.flows.model import inputs
from bot.flows.opening import secrecy
from bot.flows.step import Step
from bot.language import code_words
from bot.language.code_words import Veil
from bot.language.speech import speakable
from bot.language.utterances import Remark, Unclear
from bot.paperwork.facts import Facts
from bot.paperwork.log import read
from bot.paperwork.timeline import Narrator
from bot.published import MissionView
from tests.flows.tabletop import Tabletop, region
from tests.scenarios.region import sample

CHIEF, DISTRICT, STAGING = "+18655550100", "+18655550140", "+18655550199"
REQUEST = (
    "LEVEL 3 NEED 2 engines; {}; staging High School; officer BC Doe 865-555-0199; mission fire attack; "
    "local aid exhausted; GO"
)
FIRE = REQUEST.format("hotel fire at 14 Oak St")
LEAK = re.compile("possum", re.IGNORECASE)


def code(stage, who, word):
    return re.findall(rf"{word} (\d+)", "\n".join(stage.texts(who)))[-1]


async def test_it_is_in_no_log_post_mail_form_or_stranger_s_text(monkeypatch):
    with structlog.testing.capture_logs() as process_log:
        async with Stage(plan="tennessee") as stage:
            await stage.text(CHIEF, FIRE)
            await stage.text(DISTRICT, "the code word will be orange possum")
            approval = f"APPROVE {code(stage, DISTRICT, 'APPROVE')}; code word: Orange Possum"
            await stage.text(DISTRICT, approval)
            await stage.text("Maryville", f"YES {code(stage, 'Maryville', 'YES')} E2")
            await stage.text(CHIEF, REQUEST.format("house fire at 9 Elm St, ask for orangepossum"))
            assert "part of it is withheld" in stage.texts(CHIEF)[-1]
            await stage.text(CHIEF, "GO")  # another mission, which has no code word yet
            for who, text in [
                ("Maryville", "we were told ORANGE POSSUM, is that right"),
                ("Maryville", "INJURY ankle at the gate, gave orange\npossum"),
                ("Maryville", "CREW E2 865-555-0188"),
                ("Maryville", "STAGED code word orange possum"),
                (DISTRICT, "26-0001 TELL say Orange-Possum"),
                (DISTRICT, "26-0001 ASSEMBLY at the orange possum sign"),
                (DISTRICT, "26-0001 ASK orange possum"),
                (DISTRICT, "26-0001 mission: say orange possum; code word: orange possum"),
                (DISTRICT, "26-0002 TEMA number: orange possum"),
                (STAGING, "CODE WORD orange possum"),
            ]:
                await stage.text(who, text)
            await stage.ring("Maryville")  # or anybody with its caller ID
            await stage.speak("Maryville", "Code word.")
            await stage.press("Maryville", "1")
            assert "by text" in stage.heard("Maryville") and LEAK.search(stage.texts("Maryville")[-1])
            assert not any(LEAK.search(each.text) for each in stage.record.sent("speech"))
            await stage.say("#C0BLOUNT", "/runcard CODE WORD")
            await stage.say("#C0BLOUNT", f"/runcard YES {code(stage, 'Alcoa', 'YES')}")
            await stage.say("#C0DISTRICT1", "/runcard 26-0001 LOG they say orange possum")
            with monkeypatch.context() as broken:
                broken.setattr(intake, "understand", lambda text, *_: {}[text])
                await stage.text("Maryville", "orange possum at the gate")
            await stage.wait(20)

            told = {e.address for e in stage.record.entries if not e.by and LEAK.search(e.text)}
            names = (
                "Sevier County",
                "District 1 Coordinator",
                "East Region Coordinator",
                "Maryville",
                "Alcoa",
            )
            assert told == {STAGING, "+18655550188", *map(stage.cast.phone, names)}
            assert not LEAK.search(
                str([p.message for where in stage.cast.channels for p in stage.posts(f"#{where}")])
            )
            assert len(stage.record.sent("mail")) > 2

            for entry in stage.record.sent("text"):  # forwarded back to us, none does anything
                assert isinstance(understand(entry.text, stage.plan), Remark | Unclear), entry.text

            engine = stage.bot.engine
            log = await read(engine.database, "26-0001")
            assert not LEAK.search(json.dumps(Facts(log, Narrator(log, engine.catalog)).gather()))
            await stage.stop()
            database = sqlite3.connect(stage.home / "runcard.db")
            tables = [
                name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
            ]
            rows = {table: database.execute(f"SELECT * FROM {table}").fetchall() for table in tables}
            sent_to = {
                to
                for to, text in database.execute("SELECT address, payload FROM outbox")
                if LEAK.search(text)
            }
            database.close()

    assert {table for table in tables if LEAK.search(str(rows[table]))} == {"missions", "links", "outbox"}
    assert sent_to == told
    assert "(withheld) at the gate" in str(rows["set_aside"])
    assert str(rows["log"]).count("(withheld)") >= 8
    for mission in revive(row[-1] for row in rows["missions"]):
        assert not LEAK.search(str(replace(mission, secrets={})))
        if mission.opened_at:  # the board, the API and webhooks
            assert not LEAK.search(MissionView.of(mission).model_dump_json())
    assert process_log
    assert not LEAK.search(str(process_log))


async def test_a_unit_that_texts_cannot_reach_has_it_by_phone_or_in_a_direct_message():
    only_slack = Contact("Alcoa Captain", "ALC", ("duty officer",), slack_user="U0ALCOA")
    directory = sample(only_slack, state="tennessee", without=["Alcoa Shift Commander"])
    async with Stage(directory, plan="tennessee") as stage:
        await stage.text(CHIEF, FIRE)
        await stage.text(DISTRICT, f"APPROVE {code(stage, DISTRICT, 'APPROVE')}; code word: orange possum")
        stage.twilio.faults.add(Undelivered(), to=stage.cast.phone("Maryville"))
        await stage.text("Maryville", f"YES {code(stage, 'Maryville', 'YES')}")
        await stage.say("#C0BLOUNT", "/runcard YES", who="Alcoa Captain")
        await stage.wait(20)
        assert LEAK.search(stage.calls("Maryville")[-1])
        assert LEAK.search(str([post.message for post in stage.posts("Alcoa Captain")]))
        assert "ORDERS" in (shared := str([post.message for post in stage.posts("#C0BLOUNT")]))
        assert not LEAK.search(shared)


def approved(text="APPROVE 100"):
    table = Tabletop(CHIEF, FIRE, "tennessee")
    ask = next(ask for ask in table.mission.open_asks if ask.purpose == "gate")
    table.do(inputs.Respond(ask.id, understand(text, table.plan)), table.person(DISTRICT))
    return table


def test_the_engine_s_entropy_picks_it_and_no_two_live_missions_share_one():
    table = approved()

    def issued(**world):
        step = Step(replace(table.mission, secrets={}), replace(table.world, **world), None)
        secrecy.issue(step, "code_word")
        return step.mission.secrets["code_word"]

    assert len({issued(entropy=number * 997) for number in range(20)}) == 20
    assert issued(entropy=7, secrets=frozenset([issued(entropy=7)])) != issued(entropy=7)


async def test_two_installations_draw_different_words():
    words = set()
    for seed in (1, 2):
        async with Stage(plan="tennessee", seed=seed, slack="off") as stage:
            await stage.text(CHIEF, FIRE)
            await stage.text(DISTRICT, f"APPROVE {code(stage, DISTRICT, 'APPROVE')}")
            words |= set(re.findall("Code word: (.*)", stage.texts(STAGING)[0]))
    assert len(words) == 2


@pytest.mark.parametrize("typed", ["Falcon", "Oak Street", "water tender", "Van Buren", "mutual aid", "a b"])
def test_words_that_could_be_a_place_or_a_term_are_refused(typed):
    table = approved(f"APPROVE 100; code word: {typed}")
    assert (table.mission.status, table.mission.secrets) == ("pending", {})
    assert "two plain words" in table.said[0].text


def test_every_drawn_word_is_fit_and_is_spoken_as_words():
    drawn = {code_words.drawn(index) for index in range(code_words.COUNT)}
    assert len(drawn) == code_words.COUNT
    assert all(map(code_words.is_fit, drawn))
    every_word = " ".join(sorted({word for pair in drawn for word in pair.split()}))
    assert speakable(every_word).casefold().strip(".") == every_word.casefold()


def test_talk_about_a_code_word_is_left_alone():
    veil = Veil(["ORANGE POSSUM"], region("tennessee")[0].secret_labels)
    for text in (
        "what is the code word for this mission",
        "code word did not come",
        "14 Orange Ave",
        "Possum Rd",
    ):
        assert veil.text(text) == text
