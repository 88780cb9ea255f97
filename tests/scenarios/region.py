"""The sample region with changes, and the few things that nearly every scenario does."""

import re
from dataclasses import replace

from bot.directory.model import Contact, Directory
from bot.engine.records import summaries
from tests.flows.tabletop import region

CHIEF = "Osceola Fire Chief"
COORDINATOR = "Region 5 Coordinator"
DISPATCH, COUNTY = "#C0REGION5", "#C0ORANGE"
DETAILS = (
    "brush fire at 14 Oak St; staging Heritage Park; officer BC Doe radio B4; mission structure protection"
)

APOPKA_CAPTAIN = Contact("Apopka Captain", "APK", ("duty officer",), mobile="+14075550125")


def sample(*more, state="florida", without=(), **changes):
    """`more` are entries to add, `without` names of contacts; the rest change agencies, by id."""
    tables = {name: list(entries) for name, entries in region(state)[1].tables().items()}
    tables["agencies"] = [replace(agency, **changes.get(agency.id, {})) for agency in tables["agencies"]]
    tables["contacts"] = [contact for contact in tables["contacts"] if contact.name not in without]
    for entry in more:
        tables[
            {"Agency": "agencies", "Contact": "contacts", "Card": "cards", "Stock": "inventory"}[
                type(entry).__name__
            ]
        ].append(entry)
    return Directory(**tables)


async def request(stage, box="5-002", details=DETAILS):
    await stage.text(CHIEF, f"BOX {box} {details}; GO")


def code(stage, who, word="YES"):
    """The latest code that someone was asked to use."""
    return re.findall(rf"\b{word} (\d{{3,5}})", "\n".join(stage.texts(who)))[-1]


async def answer(stage, who, word="YES", rest=""):
    asked_by = {"NO": "YES", "WAIT": "YES", "UNABLE": "YES", "DENY": "APPROVE"}.get(word, word)
    await stage.text(who, f"{word} {code(stage, who, asked_by)} {rest}")


def pages(stage, who):
    return [text for text in stage.texts(who) if "MUTUAL AID" in text]


def last(stage, who):
    return stage.texts(who)[-1]


def count(stage, who, words):
    return sum(words in text for text in stage.texts(who))


async def slack(stage, where=DISPATCH):
    """All that a channel shows, once the bot's pacing has let it out."""
    await stage.wait(6)
    return "\n".join(post.text for post in stage.posts(where))


async def in_thread(stage, text, where=DISPATCH):
    await stage.say(where, text, thread=stage.posts(where)[0])


async def missions(stage):
    return await summaries(stage.settings.database_url)


async def positions(stage, which=-1):
    return [
        (p.status, p.agency and p.agency.split()[0], p.unit) for p in (await missions(stage))[which].positions
    ]
