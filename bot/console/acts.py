"""Takes what is pressed or typed at the desk: once, if nothing has overtaken it, and if grave, confirmed."""

import json
from dataclasses import asdict, dataclass, field
from functools import partial
from hashlib import sha256
from secrets import token_hex
from zoneinfo import ZoneInfo

from aiohttp import web

from bot.board.scope import Footprint, Scope
from bot.console import contests
from bot.console.forms import Form, command_in
from bot.console.site import Console, Refused, Visit
from bot.engine import commanding
from bot.engine.commanding import Command, Outcome
from bot.engine.work import Work
from bot.flows.model.indexes import draft_key
from bot.flows.model.inputs import Note
from bot.flows.model.people import Actor
from bot.flows.model.state import Mission
from bot.log import LogEntry, events, team_events
from bot.published import entry_text
from store import desks, missions, outbox, senders

SURE = "_sure"

# What cannot be taken back. A command is grave by what it would do, however it was worded.
_GRAVE = (
    events.CalledOff,
    events.ReleasedAll,
    events.Released,
    events.Dropped,
    events.GaveBack,
    events.Denied,
)
_BAD_NEWS = (events.Unfilled, events.Short, team_events.TeamShort, team_events.CardExhausted)
_MOST_QUOTED = 160  # characters of a message, in the log


@dataclass(frozen=True)
class Said:
    """What the page shows of an act."""

    status: int
    lines: list[str]
    draft: str = ""  # the id of one that now awaits GO
    is_bad_news: bool = False  # it was done, and left the mission short


@dataclass
class _Unconfirmed(Exception):
    """Rolls back a grave act, which has been tried only to learn what it would do."""

    lines: list[str] = field(default_factory=list)


def mount(console: Console) -> None:
    console.post("/act", _act)


async def _act(visit: Visit) -> web.Response:
    form = visit.form
    gist = sha256(repr([visit.actor.key, *form.items()]).encode(errors="replace")).hexdigest()
    input_id = f"console:{gist if form.get('_once') else token_hex(16)}"

    async def once(work: Work, actor: Actor) -> Said:
        if not await senders.note_input(work.tx, input_id, work.now):
            return Said(**json.loads(await senders.spoken(work.tx, input_id)))
        is_reading = form.get("_do", "").startswith("read ")
        said = await (_acknowledge if is_reading else _give)(form, work, actor)
        await senders.keep_spoken(work.tx, input_id, json.dumps(asdict(said)))
        return said

    number = form.get("_number", "")
    page = partial(visit.page, back=f"/missions/{number}" if number else "")
    try:
        said = await visit.run(once)
    except _Unconfirmed as grave:
        return page("sure", lines=grave.lines)
    return page("said", said.status, said=said)


async def _give(form: Form, work: Work, actor: Actor) -> Said:
    command = command_in(form)
    if (seen := form.get("_seen", "")).isdecimal():
        await _require_unchanged(work, actor, command, int(seen[:18]))
    outcome = await commanding.give(work, actor, command)
    if SURE not in form and (grave := _grave(work, outcome)):
        raise _Unconfirmed(grave)
    done = outcome.lines(work.catalog)
    # The page shows how things now stand, so it needs no status besides.
    spared = {"status"} if done else set()
    if any(said.template == "progress" for said, _ in outcome.replies):
        spared.add("notice")  # a coordinator's own notice of the act would only repeat it
    replies = [
        text for said, text in outcome.replies if said.template not in spared or said.values.get("notes")
    ]
    has_read_back = any(said.template == "read_back" for said, _ in outcome.replies)
    drafts = await work.linked(set(map(draft_key, actor.keys))) if has_read_back else []
    lines = replies or done or ["Done." if outcome.verdict == "done" else "Nothing changed."]
    is_bad_news = any(isinstance(entry.event, _BAD_NEWS) for _, entry in outcome.events)
    return Said(commanding.STATUS[outcome.verdict], lines, drafts[0].id if drafts else "", is_bad_news)


async def _require_unchanged(work: Work, actor: Actor, command: Command, seen: int) -> None:
    for mission in await work.load([command.mission]):
        log = await missions.read_log(work.tx, mission.id)
        since = contests.overtaken_by(mission, log, seen, command.click or commanding.reading(work, command))
        if since and Scope.of(actor, work.world).sees(Footprint.of(mission)):
            lines = (
                f"{row.at.astimezone(ZoneInfo(mission.zone)):%H:%M} "
                + entry_text(mission, row.kind, row.who, row.facts, work.catalog)
                + (f" ({row.who})." if row.who else ".")
                for row in since[-3:]
            )
            raise Refused(409, "\n".join(["Nothing was done, because this came first:", *lines]))


def _grave(work: Work, outcome: Outcome) -> list[str]:
    def is_grave(mission: Mission, entry: LogEntry) -> bool:
        if isinstance(
            entry.event, events.Discarded
        ):  # somebody else's request, which they may be counting on
            return any(mission.ladders)
        is_an_alarm = isinstance(entry.event, events.Added) and entry.event.level is not None
        return is_an_alarm or isinstance(entry.event, _GRAVE)

    return [
        work.catalog.say("console", f"sure.{entry.kind}", {**entry.facts, "mission": mission})
        for mission, entry in outcome.events
        if is_grave(mission, entry)
    ]


async def _acknowledge(form: Form, work: Work, actor: Actor) -> Said:
    """Messages to a center, which are no ladders. Each mission's log says who read them."""
    ids = [int(each) for each in form["_do"].split()[1:] if each.isdecimal() and len(each) < 18]
    rows = [row for row in (await outbox.several(work.tx, ids)).values() if row.address in actor.centers]
    await work.readable({row.mission for row in rows})  # missions are locked before the outbox
    if not (fresh := [row for row in rows if await desks.mark_read(work.tx, row.id)]):
        return Said(409, ["Somebody has acknowledged that already."])
    for row in fresh:
        text = " ".join(row.payload["text"].split())
        text = text if len(text) <= _MOST_QUOTED else f"{text[:_MOST_QUOTED]}..."
        for mission in await work.readable([row.mission]):
            await work.apply(mission, Note(f'Acknowledged: "{text}"', quiet=True, log_only=True), actor)
    return Said(200, ["Acknowledged."])
