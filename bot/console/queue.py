"""The one queue: every ask that is before a person or their center, and the center's unread messages.

It goes by ladders and their routes, so a new kind of question needs nothing here.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

import structlog

from bot.console.site import Visit
from bot.engine.wording import Wording
from bot.flows.asking import reach
from bot.flows.model.asks import Ask
from bot.flows.model.effects import Button, Message, Priority
from bot.flows.model.rungs import Ladder, Purpose, Slot
from bot.flows.model.state import Mission
from bot.flows.telling import controls
from store import codes, desks
from store.database import Record

RADIO, MESSAGE, UPKEEP = "radio", "message", "upkeep"

# Gravest first. Any other question stands at `None`.
_ORDER = (
    Purpose.EMERGENCY,
    Purpose.TROUBLE,
    RADIO,
    Purpose.CONFIRM,
    Purpose.POSITION,
    None,
    Purpose.UNREAD,
    MESSAGE,
    Purpose.NOTICE,
    UPKEEP,
)


@dataclass(frozen=True)
class Item:
    id: str
    kind: str  # a ladder's purpose, or one of the three above
    text: str
    mission: Mission | None = None
    ask: Ask | None = None
    question: Ladder | None = None
    buttons: tuple[Button, ...] = ()
    slots: Sequence[Slot] = ()  # of a page
    row: int = 0  # of a message, in the outbox
    at: datetime | None = None
    is_urgent: bool = False

    @property
    def rank(self) -> tuple[bool, int, int, str, int]:
        place = _ORDER.index(self.kind if self.kind in _ORDER else None)
        drill, name = (
            (self.mission.drill, self.mission.number or self.mission.id) if self.mission else (False, "")
        )
        return drill, place, self.row, name, self.ask.id if self.ask else 0

    @property
    def news(self) -> str:
        """Changes when it should be heard again, as when more words join it."""
        return f"{self.id} {self.question.facts.get('texts', [''])[-1] if self.question else ''}"


async def items(visit: Visit, live: list[Mission]) -> list[Item]:
    keys, centers = visit.actor.keys, visit.actor.centers
    waiting = [(mission, ask) for mission in live for ask in _waiting(mission, keys)]
    async with visit.console.engine.database.snapshot() as tx:
        known = await codes.by_ask(tx, list({m.id for m, _ in waiting}), keys) if waiting else {}
        messages = await desks.unread(tx, centers, visit.world.now) if centers else ()
    by_id = {mission.id: mission for mission in live}
    found = [_asked(visit, mission, ask, known) for mission, ask in waiting]
    found += [_message(row, by_id.get(row.mission)) for row in messages]
    return sorted(found, key=lambda item: item.rank)


def _waiting(mission: Mission, keys: set[str]) -> Iterator[Ask]:
    """A question stays until it is settled, however far it has climbed since."""
    questions: dict[int, Ask] = {}
    for ask in () if mission.retired else mission.asks:
        if not ask.went_to(keys):
            continue
        if ask.purpose is not Purpose.POSITION:
            if mission.ladders[ask.ladders[0]].is_wanted:
                questions[ask.ladders[0]] = ask
        elif mission.still_asking(ask) and (not _is_by_radio(ask, keys) or reach.needs_radio(ask)):
            yield ask
    yield from questions.values()


def _is_by_radio(ask: Ask, keys: set[str]) -> bool:
    return ask.ended_at is None and any(r.leg == "dispatch" and r.holder in keys for r in ask.routes)


def _asked(visit: Visit, mission: Mission, ask: Ask, known: Mapping[tuple[str, int], str]) -> Item:
    actor, by_radio = visit.actor, _is_by_radio(ask, visit.actor.keys)
    code = {(actor.key, ask.id): known.get((mission.id, ask.id), "")}
    wording = Wording(visit.console.engine.catalog, mission, code, visit.world.secrets, visit.world.imported)
    try:
        said = reach.radio_request(mission, ask) if by_radio else reach.question(mission, ask)
        text = wording.say("console", said, Message(actor.via, said, Priority.PAGE, actor.key))
    except Exception:  # one item must not take the others off the desk
        structlog.get_logger().exception("an ask cannot be worded", mission=mission.number)
        text = f"This cannot be shown. It is for {ask.party.name}, from {mission.requester.name}."
    text, kind = (
        wording.marked("console", text),
        RADIO if by_radio else UPKEEP if mission.upkeep else ask.purpose,
    )
    if ask.purpose is Purpose.POSITION:
        return Item(f"q{mission.id}-page{ask.id}", kind, text, mission, ask, slots=mission.still_asking(ask))
    question = mission.ladders[ask.ladders[0]]
    buttons, is_urgent = controls.for_question(question, ask), reach.is_urgent(mission, ask)
    return Item(
        f"q{mission.id}-{question.id}", kind, text, mission, ask, question, buttons, is_urgent=is_urgent
    )


def _message(row: Record, mission: Mission | None) -> Item:
    return Item(f"message{row.id}", MESSAGE, row.payload["text"], mission, row=row.id, at=row.created_at)
