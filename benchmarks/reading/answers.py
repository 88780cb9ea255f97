"""Scores answers in duty officers' own words by what the bot does.

python -m benchmarks.reading.answers [FILE...]

Each line of a file is a JSON object: `text`, `expect` (yes, no, wait, offer or none) and, for a yes, `unit`,
`eta` and `people`. Each is Apopka's reply to a page for one water tender on Box 5-002, sent to a fresh bot on
the Florida sample, with the live code in place of 482. With no file, the corpus in tests/language/own_words
is played.
"""

import re
from datetime import timedelta
from zoneinfo import ZoneInfo

from benchmarks.reading.scoring import Case, Verdict, holds, main
from bot.drill.stage import Stage
from bot.engine.records import summaries

CHIEF, OFFICER, DISPATCH = "Osceola Fire Chief", "Apopka Shift", "#C0REGION5"
REQUEST = "BOX 5-002 barn fire at 4100 Hickory Tree Rd; staging Heritage Park; channel TAC 2; GO"

_DIGITS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
_PAST_THE_WAIT = 200  # seconds


async def page(stage: Stage) -> str:
    """Has Apopka paged, and returns its code."""
    await stage.text(CHIEF, REQUEST)
    return re.findall(r"YES (\d+)", stage.texts(OFFICER)[0])[0]


def with_code(text: str, code: str) -> str:
    spoken = " ".join(_DIGITS[int(digit)] for digit in code)
    text = re.sub(r"(?i)four eighty?[ -]two", spoken, text)
    return re.sub(r"4( ?)8( ?)2", lambda at: code[0] + at[1] + code[1] + at[2] + code[2:], text)


async def play(case: Case) -> tuple[Verdict, list[str]]:
    async with Stage() as stage:
        text = with_code(case["text"], await page(stage))
        before = len(stage.texts(CHIEF))
        await stage.text(OFFICER, text)
        told, chiefs = stage.texts(OFFICER)[1:], stage.texts(CHIEF)[before:]
        details = _lost_details(case, text, stage, await _position(stage), chiefs)
        taken = await _taken_as(stage, text, chiefs)
        is_heard = told or holds(at_dispatch(stage), text)
    verdict = Verdict(missed=details if taken == "yes" else [])
    if not is_heard and case["expect"] != "none":
        verdict.lost.append("it got no reply and reached nobody")
    if taken != case["expect"]:
        (verdict.wrong if taken == "yes" else verdict.missed).append(f"taken as {taken}")
    return verdict, told


def at_dispatch(stage: Stage) -> list[str]:
    return [post.text for post in stage.posts(DISPATCH)]


async def _position(stage: Stage) -> tuple[str, str, str]:
    (mission,) = await summaries(stage.settings.database_url)
    (position,) = mission.positions
    return position.status, position.agency or "", position.unit or ""


async def _taken_as(stage: Stage, text: str, chiefs: list[str]) -> str:
    status, agency, _ = await _position(stage)
    if status != "asking":
        return "yes"
    if any(each.startswith("OFFER") for each in chiefs):
        return "offer" if holds(chiefs, text) and "Apopka" not in agency else "half an offer"
    if "Apopka" not in agency:
        return "no"
    await stage.wait(_PAST_THE_WAIT)
    return "wait" if "Apopka" in (await _position(stage))[1] else "none"


def _lost_details(
    case: Case, text: str, stage: Stage, position: tuple[str, str, str], chiefs: list[str]
) -> list[str]:
    """The unit must be on the roster. The chief needs the time and the head count, or the text itself."""
    lost = []
    if case.get("unit") and re.sub(r"\D", "", case["unit"]) != re.sub(r"\D", "", position[2]):
        lost.append(f"unit is {position[2]!r}")
    if holds(chiefs, text):
        return lost
    if case.get("eta"):
        due = (stage.now() + timedelta(minutes=case["eta"])).astimezone(ZoneInfo("America/New_York"))
        lost += [] if holds(chiefs, f"{due:%H:%M}") else [f"the chief was not told {due:%H:%M}"]
    if case.get("people") and not holds(chiefs, f"crew of {case['people']}"):
        lost.append(f"the chief was not told of a crew of {case['people']}")
    return lost


if __name__ == "__main__":
    main(play, "answers-*.jsonl", "committed wrongly")
