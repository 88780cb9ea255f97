"""Scores requests in chiefs' own words by what the bot pages.

python -m benchmarks.reading.requests [FILE...]

Each line of a file is a JSON object: `text`, `expect` (page, ask, drill or nobody), and what a page must
hold: `box`, `alarm`, `needs`, `place`, `staging` and `danger`. Each text, and then GO, is sent by Osceola's
chief to a fresh bot on the Florida sample. With no file, the corpus in tests/language/own_words is played.
"""

import re
from collections import Counter
from dataclasses import dataclass

from benchmarks.reading.scoring import Case, Verdict, holds, main
from bot.directory.model import Directory
from bot.drill.stage import Stage
from bot.engine.records import Summary, summaries
from bot.plans import Plan

CHIEF = "Osceola Fire Chief"


@dataclass
class Outcome:
    missions: list[Summary]
    told: list[str]  # to the chief
    first_replies: int  # how many of those came before GO
    texts: list[str]  # to anyone
    posts: list[str]


async def play(case: Case) -> tuple[Verdict, list[str]]:
    """The verdict, and what the chief was told."""
    async with Stage() as stage:
        await stage.text(CHIEF, case["text"])
        first_replies = len(stage.texts(CHIEF))
        if not await summaries(stage.settings.database_url):
            await stage.text(CHIEF, "GO")
        texts, posts = ([entry.text for entry in stage.record.sent(kind)] for kind in ("text", "post"))
        outcome = Outcome(
            await summaries(stage.settings.database_url), stage.texts(CHIEF), first_replies, texts, posts
        )
        return judge(case, outcome, stage.plan, stage.directory), outcome.told


def judge(case: Case, outcome: Outcome, plan: Plan, directory: Directory) -> Verdict:
    verdict, expect = Verdict(), case["expect"]
    real = [mission for mission in outcome.missions if not mission.drill]
    if expect != "page":
        verdict.wrong += ["paged"] if real else []
        verdict.missed += [] if outcome.told else ["no reply"]
        is_asked = any("?" in text for text in outcome.told[: outcome.first_replies])
        verdict.missed += ["no question"] if expect == "ask" and not is_asked else []
        return verdict
    wanted = _positions(case, plan, directory)
    if not real:
        is_unknown = not wanted and not outcome.missions  # the plan has none of it, so a person must find it
        verdict.missed += [] if is_unknown and outcome.told else ["not paged"]
        return verdict
    (mission,) = real
    paged = Counter(plan.kind_of(position.resource) for position in mission.positions)
    if re.search(r"(?i)tower|platform", case["text"]):  # writers label any aerial a ladder
        ladder, platform = (plan.kind_of(plan.units_in(name)[0]) for name in ("ladder", "tower"))
        met = min((paged - wanted)[platform], (wanted - paged)[ladder])
        paged.update({platform: -met, ladder: met})
    verdict.wrong += [f"box {mission.box}"] if mission.box not in (None, case["box"]) else []
    unnamed = sum(count for count, name in case["needs"] if not plan.units_in(name))
    if (extra := paged - wanted).total() > unnamed:  # a label may use a name that the plan does not
        verdict.wrong += [f"{count} {kind} too many" for kind, count in extra.items()]
    verdict.missed += [f"{count} {kind} too few" for kind, count in (wanted - paged).items()]
    # Where the region has none of a resource, or an approval comes first, only dispatch's post has left.
    pages = [text for text in outcome.texts if re.search(r"Reply YES \d", text)]
    for page in pages or outcome.posts[:1]:
        lacking = [each for each in [*case["place"], case["danger"]] if each and not holds([page], each)]
        verdict.missed += [f"page lacks {each!r}" for each in lacking]
    if case["place"] and not any(holds([mission.location or ""], each) for each in case["place"]):
        verdict.missed.append(f"location is {mission.location!r}")
    if case["staging"] and not holds([mission.staging or ""], re.sub("(?i)^the ", "", case["staging"])):
        verdict.missed.append(f"staging is {mission.staging!r}")
    return verdict


def _positions(case: Case, plan: Plan, directory: Directory) -> Counter[str]:
    cards = [card for card in directory.cards if card.box == case["box"]]
    units = [row.resource for card in cards for row in card.rows if row.level <= (case["alarm"] or 1)]
    units += [unit for count, name in case["needs"] for unit in plan.units_in(name) * count]
    return Counter(map(plan.kind_of, units))


if __name__ == "__main__":
    main(play, "requests-*.jsonl", "paged wrongly")
