"""Finding past missions, by number, date, box, agency or place."""

import asyncio
import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from aiohttp import web

from bot.board.scope import Footprint, Scope
from bot.console.site import Console, Tab, Visit
from bot.engine.records import readable
from bot.flows.model.state import Mission
from bot.language.places.spellings import in_full
from bot.language.places.streets import SUFFIXES
from store import browsing
from store.database import Record

_A_PAGE = 30
_AT_ONCE, _MOST_READ = 40, 2000  # missions
_LONGEST = 200  # characters
_DATE = re.compile(r"\b\d{4}-\d\d-\d\d\b|\b\d\d?/\d\d?(?:/\d{4}|/\d\d)?\b")
_FILLER = {"box", "mission", "at", "in", "on", "the", "for"}
_ABRIDGED = {"north", "south", "east", "west", *map(str.lower, SUFFIXES.values())}


def mount(console: Console) -> None:
    console.tabs.append(Tab("Missions", "/missions"))
    console.get("/missions", _search)


async def _search(visit: Visit) -> web.Response:
    query = {name: visit.request.query.get(name, "").strip()[:_LONGEST] for name in ("q", "from", "to")}
    zone = ZoneInfo(visit.world.plan.timezone)
    today, typed_day = visit.world.now.astimezone(zone).date(), "".join(_DATE.findall(query["q"])[:1])
    try:
        first, last = (_day(query[end] or typed_day, today) for end in ("from", "to"))
        since = datetime.combine(first, time(), zone) if first else None
        before = datetime.combine((last or today) + timedelta(days=1), time(), zone), ""
        if older := visit.request.query.get("before", ""):
            moment, _, number = older.partition(" ")
            before = datetime.fromtimestamp(float(moment), zone), re.sub(r"[^\d-]", "", number)
    except (ValueError, OverflowError, OSError):
        error = "That is no date. Write it like 2026-04-14 or 4/14/2026."
        return visit.page("history", 422, query=query, found=[], older="", error=error)
    words = [word for word in _words(_DATE.sub(" ", query["q"])) if word not in _FILLER]
    # The database narrows by what no spelling changes. "St" may be stored as "Street", or the reverse.
    plain = [
        word for word in words if word.isascii() and len(_spellings(word)) == 1 and word not in _ABRIDGED
    ]
    found: list[Mission] = []
    for _ in range(_MOST_READ // _AT_ONCE):
        async with visit.console.engine.database.snapshot() as tx:
            rows = await browsing.resembling(tx, plain, since, before, _AT_ONCE)
        found += await asyncio.to_thread(_matching, rows, words, visit.scope)
        if not (is_more := len(rows) == _AT_ONCE):
            break
        before = rows[-1].opened_at, rows[-1].number
        if len(found) >= _A_PAGE:
            break
    older = f"{before[0].timestamp()} {before[1]}" if is_more else ""
    return visit.page("history", query=query, found=found, older=older, error="")


def _day(typed: str, today: date) -> date | None:
    """Without a year, the latest such day."""
    if "/" not in typed:
        return date.fromisoformat(typed) if typed else None
    month, day, *year = map(int, typed.split("/"))
    if year:
        return date(year[0] + 2000 * (year[0] < 100), month, day)
    return date(today.year - ((month, day) > (today.month, today.day)), month, day)


def _matching(rows: Sequence[Record], words: list[str], scope: Scope) -> list[Mission]:
    def fits(mission: Mission) -> bool:
        """A number is matched whole, so that 5-001 is not 15-001. A word may be only begun."""
        own = {each for word in _words(_about(mission)) for each in _spellings(word)}
        own |= set(mission.number.split("-"))
        return all(
            _spellings(word) & own or (word.isalpha() and any(each.startswith(word) for each in own))
            for word in words
        )

    return [m for m in readable(row.state for row in rows) if scope.sees(Footprint.of(m)) and fits(m)]


def _about(mission: Mission) -> str:
    parties = [mission.requester, *(ask.party for ask in mission.asks if ask.purpose.wants == "answer")]
    said = [mission.fields.get(name, "") for name in ("incident", "location", "staging")]
    said += [
        mission.number,
        mission.box,
        mission.first_location,
        mission.requester.area,
        "drill" * mission.drill,
    ]
    return " ".join([*said, *(f"{p.id} {p.name}" for p in parties), *(s.rung.unit for s in mission.held)])


def _words(text: str) -> list[str]:
    return re.findall(r"\w+(?:-\d\w*)*", text.casefold())


def _spellings(word: str) -> set[str]:
    return {word, *(in_full(word) if word.isalpha() else ())}
