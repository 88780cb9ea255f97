"""When two people act on one position, the first wins.

A form says how much of the log its page had seen. If the position has been decided since, the act was meant
for things as they no longer stand: a second SKIP would pass over an agency that nobody meant to.
"""

from collections.abc import Iterable, Sequence

from bot.flows.model.inputs import Respond
from bot.flows.model.rungs import Purpose
from bot.flows.model.state import Mission
from bot.language.arguments import Picked
from bot.language.utterances import Utterance
from bot.log import events
from store.database import Record

_DECISIONS = {
    each.kind
    for each in (
        events.Committed,
        events.Offered,
        events.Declined,
        events.GaveBack,
        events.Skipped,
        events.Dropped,
        events.Released,
    )
}
# The ladder moving on by itself spoils only a skip. An answer that was heard still counts.
_MOVES = _DECISIONS | {events.Silent.kind, events.Unreached.kind}
_CONTESTED = {"skip": _MOVES} | dict.fromkeys(("heard", "ask", "drop", "release"), _DECISIONS)


def last_moves(log: Iterable[Record]) -> dict[int, int]:
    """By position, the id of the latest entry that moved it."""
    return {number: row.id for row in log if row.kind in _MOVES for number in row.facts.get("positions", ())}


def overtaken_by(
    mission: Mission, log: Sequence[Record], seen: int, given: Utterance | Respond
) -> list[Record]:
    if isinstance(given, Picked):
        kinds, numbers = _CONTESTED.get(given.word, set()), set(given.positions)
        if given.word == "skip" and not (numbers or given.text):
            numbers = {position.number for position in mission.positions}
    elif isinstance(given, Respond) and given.ask < len(mission.asks):
        ask = mission.asks[given.ask]
        slots = mission.slots(ask) if ask.purpose is Purpose.POSITION else []
        kinds, numbers = _DECISIONS, {s.ladder.number for s in slots if s.letter in given.answer.letters}
    else:
        return []
    return [
        r
        for r in log
        if r.id > seen and r.kind in kinds and numbers.intersection(r.facts.get("positions", ()))
    ]
