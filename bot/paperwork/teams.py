"""The task forces of a mission that went by running card, as its forms are given them."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from bot.paperwork.log import Entry, Log
from bot.paperwork.timeline import Narrator
from bot.paperwork.units import Response, Unit

Json = dict[str, Any]

_STORY = ("mustered", "team_short", "team_complete", "partial", "disbanded", "card_exhausted")
_ENDINGS = ("released_all", "called_off", "closed")
_DEVIATIONS = ("deviation_asked", "deviated", "deviation_report")


def gather(log: Log, response: Response, narrator: Narrator, line: Callable[[Entry], Json]) -> Json:
    def when(moment: datetime | None) -> str:
        return f"{log.local(moment):%m/%d/%Y %H:%M}" if moment else ""

    def team(mustered: Entry) -> Json:
        facts = mustered.facts
        units = [u for u in response.units if u.position.number in mustered.positions and u.at("ordered")]
        stayed = [unit for unit in units if not unit.at("gave_back")]
        leader = next((unit for unit in stayed if unit.position.number in facts["leaders"]), None)
        pages = [page.asked.at for page in response.pages if {*page.asked.positions} & {*mustered.positions}]
        # With no assembly, the plan takes the time at which the leader arrived.
        assembled = _last(stayed, "assembled") or (leader.at("staged") if leader else None)
        noted = {entry for unit in units for entry in unit.entries if entry.kind in ("activity", "assembly")}
        phone = leader and (leader.crew_phone or leader.committed.facts.get("sender", ""))
        return {
            "name": facts["team"],
            "kind": facts["team_kind"],
            "due": narrator.say("nth", due=facts["due"]) if facts["due"] else "",
            "orders": [f"{log.heading.number}-{number}" for number in mustered.positions],
            "posts": [
                post | {"phone": narrator.say("phone", number=post["phone"])} for post in facts["posts"]
            ],
            "leader": {
                "title": f"{leader.position.resource} {leader.name}".strip() if leader else "",
                "by": leader.committed.who if leader else "",
                "agency": leader.committed.facts["party"] if leader else "",
                "phone": narrator.say("phone", number=phone) if phone and phone.startswith("+") else "",
            },
            "dispatched": when(min(pages, default=None)),
            "assembled": when(assembled),
            "staged": when(_last(stayed, "staged")),
            "released": when(_last(stayed, "released") or _last(stayed, "called_off")),
            "activity": [line(entry) for entry in log.entries if entry in noted],
        }

    return {
        "teams": [team(entry) for entry in log.every("mustered")],
        "team_events": [line(e) | {"team": e.facts.get("team", "")} for e in log.every(*_STORY, *_ENDINGS)],
        "deviations": [line(entry) for entry in log.every(*_DEVIATIONS)],
    }


def _last(units: list[Unit], step: str) -> datetime | None:
    """When the last unit that reported a step did so."""
    return max(filter(None, (unit.at(step) for unit in units)), default=None)
