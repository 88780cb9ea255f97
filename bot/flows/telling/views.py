"""The Slack posts that show a mission's state. Each is edited in place whenever what it shows changes."""

from dataclasses import replace
from datetime import datetime

from bot.flows.asking import reach
from bot.flows.model.asks import Ask, Route
from bot.flows.model.effects import Block, Button, Message, Posts, Priority, Words
from bot.flows.model.people import Address
from bot.flows.model.positions import PositionView, on_card, on_page
from bot.flows.model.rungs import Purpose
from bot.flows.model.state import Mission
from bot.flows.recipients import BOARD
from bot.flows.step import words
from bot.flows.telling import controls
from bot.log import LogEntry, events, paper_events

# Too fine-grained for the thread, or already said there in other words.
_LOG_ONLY = (
    events.CardNotes,
    events.Delivery,
    events.Described,
    events.HandedOver,
    events.Unfilled,
    events.Ordered,
    events.StoodDown,
    events.ReleasedAll,
    paper_events.PapersChased,
)


def changes(shown: Posts, now: Posts) -> list[Message]:
    return [
        replace(post, edit=True, priority=Priority.NOTICE) if key in shown else post
        for key, post in now.items()
        if post != shown.get(key)
    ]


def posts(mission: Mission) -> Posts:
    """Every live post, by its channel and tag."""
    shown: dict[tuple[str, str], tuple[Route, list[Ask]]] = {}
    for ask in mission.asks:
        for route in ask.routes:
            if route.address.channel == "slack":
                shown.setdefault((route.address.to, route.tag), (route, []))[1].append(ask)
    views = {}
    if mission.opened_at and mission.dispatch and mission.dispatch.channel:
        channel, lines = mission.dispatch.channel, on_card(mission)
        views[channel, BOARD] = _board(mission, lines, channel)
        views[channel, controls.TAG] = controls.post(mission, lines, channel)
    for key, (route, asks) in shown.items():
        blocks = (
            _page(mission, route, asks)
            if asks[0].purpose is Purpose.POSITION
            else _question(mission, route, asks[0])
        )
        views[key] = Message(
            route.address,
            blocks[0].words,
            Priority.PAGE,
            route.holder,
            route.name,
            route.tag,
            insist=False,
            blocks=tuple(blocks),
            live=True,
            notifies=any(ask.ended_at is None for ask in asks),
        )
    return views


def thread(mission: Mission, entries: list[LogEntry], now: datetime) -> list[Message]:
    if not (mission.opened_at and mission.dispatch and mission.dispatch.channel):
        return []
    channel = Address("slack", mission.dispatch.channel)
    shown = [entry for entry in entries if not isinstance(entry.event, _LOG_ONLY)]
    shown = [entry for entry in shown if not (isinstance(entry.event, events.Note) and entry.event.relayed)]
    said = words("thread", events=shown, now=now)
    return [Message(channel, said, insist=False, batch=f"thread:{mission.id}", under=BOARD)] if shown else []


def _board(mission: Mission, lines: tuple[PositionView, ...], channel: str) -> Message:
    title = words(
        "board.title", status=mission.status, lines=lines, expired=mission.expired, is_held=bool(mission.hold)
    )
    blocks = (
        Block("header", title),
        Block("section", words("board.details", details=dict(mission.fields), assembly=mission.assembly)),
        Block(
            "section",
            words(
                "board.positions",
                lines=lines,
                turnouts=[turn.state for turn in mission.team_turns],
                waits=[(g, r, mission.approver_of(g)) for g, r in mission.waits.items()],
            ),
        ),
        Block("context", words("board.footer", over=mission.is_over, ends_at=mission.ends_at)),
    )
    return Message(
        Address("slack", channel), title, Priority.PAGE, tag=BOARD, insist=False, blocks=blocks, live=True
    )


def _page(mission: Mission, route: Route, asks: list[Ask]) -> list[Block]:
    by_radio, is_cover = route.leg == "dispatch", all(reach.is_for_cover(mission, ask) for ask in asks)
    head = words(
        "post.radio" if by_radio else "post.cover" if is_cover else "post.page",
        details=dict(mission.fields),
        over=mission.is_over,
        parties=[ask.party.name for ask in asks],
        kinds=[slot.ladder.kind for ask in asks for slot in mission.slots(ask)],
        lines=[line for ask in asks for line in on_page(mission, mission.slots(ask), ask) if line.transfer],
        needed=by_radio and reach.needs_radio(asks[0]),
    )
    rows = []
    for ask in asks:
        slots = mission.slots(ask)
        for slot, line in zip(slots, on_page(mission, slots, ask), strict=True):
            verdicts = [] if mission.is_over or slot.rung.stage in ("released", "home") else ["yes", "no"]
            if by_radio and slot in mission.still_asking(ask):
                verdicts.append("skip")
            buttons = tuple(Button(f"button.{verdict}", verdict, ask.id, slot.letter) for verdict in verdicts)
            taken = slot.ladder.holder not in (None, slot.rung)
            values = {"line": line, "taken": taken, "busy": ask.busy, "priorities": ask.priorities}
            values["spent"] = [each for each in ask.spent if each[0] == slot.ladder.kind]
            said = Words("post.position", values)
            rows.append((slot.ladder.id, Block("section", said, buttons)))
    codes = [
        Block("context", Words("post.codes", {"party": a.party.name}, a.id))
        for a in asks
        if a.ended_at is None
    ]
    return [Block("section", head), *(block for _, block in sorted(rows, key=lambda row: row[0])), *codes]


def _question(mission: Mission, route: Route, ask: Ask) -> list[Block]:
    question = mission.ladders[ask.ladders[0]]
    said = reach.radio_request(mission, ask) if route.leg == "dispatch" else reach.question(mission, ask)
    if question.verdict:
        return [Block("section", said), Block("context", reach.settled(question))]
    return [Block("section", said, controls.for_question(question, ask))]
