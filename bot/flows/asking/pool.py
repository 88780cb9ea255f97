"""A team's alternates, which its positions share. Each alternate unit fills at most one of them."""

from collections.abc import Container

from bot.flows.model.people import Party
from bot.flows.model.rungs import SAID_YES, Ladder, Rung, State
from bot.flows.model.state import Mission

_TAKEN = SAID_YES | {State.ASKING}
_TRIED = set(State) - {State.SPARE}  # a unit that could not go for one position cannot for the next


def next_alternate(mission: Mission, position: Ladder) -> Party | None:
    """The first that has a unit left, and has not had its turn at this position."""
    had_a_turn = {rung.party.id for rung in position.rungs}
    fresh = (party for party in _pool(mission, position) if party.id not in had_a_turn)
    return next((party for party in fresh if _left(mission, position, party.id, _TRIED) > 0), None)


def may_ask(mission: Mission, position: Ladder, rung: Rung) -> bool:
    return not rung.pooled or _left(mission, position, rung.party.id, _TRIED) > 0


def may_take(mission: Mission, position: Ladder, rung: Rung) -> bool:
    """A late yes counts, unless that unit has since been called for another position."""
    return not rung.pooled or _left(mission, position, rung.party.id, _TAKEN) > 0


def seats(mission: Mission, positions: list[Ladder], party_id: str) -> list[Ladder] | None:
    """For asking out of turn: the positions that an agency would fill as an alternate.

    None if their teams do not list it for that many.
    """
    drawn: list[Ladder] = []
    for position in positions:
        own = [rung for rung in position.rungs if rung.party.id == party_id]
        if position.team_turn and not (own and not own[0].pooled):
            alike = sum(
                (each.team_turn, each.title) == (position.team_turn, position.title) for each in drawn
            )
            if _left(mission, position, party_id, _TAKEN) <= alike:
                return None
            drawn.append(position)
    return drawn


def draw(mission: Mission, position: Ladder, party_id: str) -> Rung:
    """An alternate's rung on a position."""
    if not any(rung.party.id == party_id for rung in position.rungs):
        party = next(party for party in _pool(mission, position) if party.id == party_id)
        position.rungs.append(Rung(party, pooled=True))
    return position.rung_of(party_id)


def reopen(mission: Mission) -> bool:
    """An alternate that is stood down from one position is free for another that had run out."""
    reopened = [
        position
        for position in mission.positions
        if position.team_turn
        and position.is_wanted
        and position.exhausted_at
        and (
            next_alternate(mission, position)
            or any(r.pooled and may_ask(mission, position, r) for r in position.rungs_in(State.SPARE))
        )
    ][:1]
    for position in reopened:
        position.exhausted_at = None
    return bool(reopened)


def _pool(mission: Mission, position: Ladder) -> list[Party]:
    return (
        mission.team_turns[position.team_turn - 1].pool.get(position.title, []) if position.team_turn else []
    )


def _left(mission: Mission, position: Ladder, party_id: str, using: Container[State]) -> int:
    used = sum(
        rung.pooled and rung.party.id == party_id and rung.state in using
        for other in mission.positions
        if other is not position and (other.team_turn, other.title) == (position.team_turn, position.title)
        for rung in other.rungs
    )
    return sum(party.id == party_id for party in _pool(mission, position)) - used
