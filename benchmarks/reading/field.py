"""Scores texts from the field by what the bot does and by which phones get them.

python -m benchmarks.reading.field [FILE...]

Each line of a file is a JSON object: `text`, `from` (unit or chief), `expect` (assembled, enroute, staged,
home, breakdown, emergency, relay, chatter, staging or channel), a new staging's or channel's `value`, and any
`warning` that must reach the other side. Each is sent to a fresh bot on the Florida sample, where Apopka's
T11 has orders to stage at Heritage Park; before a text that expects home, it has staged and been released.
One question, answered as the bot asks, is allowed. A text is lost if the bot neither acts on it rightly nor
gives its words to the other side within a minute, or if it is a call for help that rings no phone. With no
file, the corpus in tests/language/own_words is played.
"""

import re

from benchmarks.reading.answers import CHIEF, DISPATCH, OFFICER, at_dispatch, page
from benchmarks.reading.scoring import Case, Verdict, holds, main
from bot.drill.stage import Stage
from bot.engine.records import summaries

_PROGRESS = ("assembled", "enroute", "staged", "home")
_ASKED_FOR = re.compile(r"\?.*?[Rr]eply ((?:UNABLE|ASSEMBLED|ENROUTE|STAGED|HOME)(?: \d+)?)", re.DOTALL)
_IN_TIME = 60  # seconds


async def play(case: Case) -> tuple[Verdict, list[str]]:
    sender, other = (OFFICER, CHIEF) if case["from"] == "unit" else (CHIEF, OFFICER)
    async with Stage() as stage:
        await stage.text(OFFICER, f"YES {await page(stage)} T11")
        if case["expect"] == "home":
            await stage.text(OFFICER, "STAGED")
            await stage.text(CHIEF, "RELEASE")
        before = await _standing(stage)
        had = {who: len(stage.texts(who)) for who in (sender, other)}
        await stage.text(sender, case["text"])
        told = stage.texts(sender)[had[sender] :]
        if case["expect"] in (*_PROGRESS, "breakdown") and (asked := _ASKED_FOR.search("\n".join(told))):
            await stage.text(sender, asked[1])
        alarmed = [CHIEF] if stage.calls(CHIEF) else []  # at once, and not when a text has gone unanswered
        await stage.wait(_IN_TIME)
        alarmed += [DISPATCH] if any("EMERGENCY from" in post for post in at_dispatch(stage)) else []
        heard = stage.texts(other)[had[other] :]
        verdict = _judge_deeds(case, before, await _standing(stage), heard)
        verdict.lost = _unheard(case, bool(verdict.wrong or verdict.missed), heard, at_dispatch(stage))
        if case["expect"] == "emergency":
            verdict.lost += [
                f"no alarm at {who}" for who in (CHIEF, DISPATCH) if who not in (*alarmed, sender)
            ]
        elif alarmed:
            verdict.missed.append("a false alarm")
        return verdict, told


async def _standing(stage: Stage) -> tuple[str, str]:
    """Where T11 stands, and where staging is."""
    mission = (await summaries(stage.settings.database_url))[0]
    position = mission.positions[0]
    return position.status if "Apopka" in (position.agency or "") else "reopened", mission.staging or ""


def _judge_deeds(case: Case, before: tuple[str, str], after: tuple[str, str], heard: list[str]) -> Verdict:
    verdict, expect, value = Verdict(), case["expect"], (case.get("value") or "").removeprefix("the ")
    status = "reopened" if expect == "breakdown" else expect if expect in _PROGRESS else before[0]
    if after[0] != status and not (expect == "emergency" and after[0] == "reopened"):
        (verdict.missed if after[0] == before[0] else verdict.wrong).append(f"the unit is {after[0]}")
    if not holds([after[1]], value if expect == "staging" else before[1]):
        (verdict.missed if after[1] == before[1] else verdict.wrong).append(f"staging is {after[1]!r}")
    elif expect == "staging" and not holds(heard, value):
        verdict.missed.append("the unit was not given the new staging")
    channels = [name for text in heard for name in re.findall(r"(?i)channel: ([^\n]+)", text)]
    if expect == "channel" and not holds(channels, value):
        verdict.missed.append(f"the unit was given the channels {channels}")
    if expect not in ("channel", "staging") and case["from"] == "chief" and channels:
        verdict.wrong.append(f"the channel is {channels[0]!r}")
    verdict.missed += ["it woke the other side"] if expect == "chatter" and heard else []
    return verdict


def _unheard(case: Case, is_misread: bool, heard: list[str], dispatch: list[str]) -> list[str]:
    expect = case["expect"]
    is_owed = expect in ("relay", "emergency") or (is_misread and expect != "chatter")
    owed = [words for words in (case["text"] if is_owed else "", case.get("warning")) if words]
    lost = [f"the other side lacks {words!r}" for words in owed if not holds(heard, words)]
    return lost + (["dispatch lacks the words"] if is_owed and not holds(dispatch, case["text"]) else [])


if __name__ == "__main__":
    main(play, "field-*.jsonl", "acted on wrongly")
