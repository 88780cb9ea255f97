"""A grid card has no alternates. When a position runs out, its chief is offered another department for it."""

from collections import Counter
from collections.abc import Iterator

from bot.flows.asking import ladder, search
from bot.flows.model.people import Actor, Party, party_of
from bot.flows.model.rungs import NO_YES, Ladder, Purpose
from bot.flows.model.state import Mission
from bot.flows.step import Refusal, Step, words
from bot.language.offers import NEAREST, NEXT_LEVEL
from bot.language.utterances import Answer
from bot.log import events

SOURCE = "source"  # among the values of a yes: where the chief wants the unit from
_NEAREST = -1  # in place of a row of the card
_DRAWN = "drawn from"  # among a position's facts: the later row whose department was asked for it
_MOST_NEAR = 10


def offer(step: Step, unfilled: list[Ladder]) -> None:
    """One question for all that ran out together."""
    mission, picks = step.mission, []
    if not (mission.card and mission.card.is_grid):
        return
    promised = Counter(
        (pick["agency"], mission.positions[pick["number"] - 1].kind)
        for question in mission.ladders_for(Purpose.STAND_IN)
        for pick in question.facts["picks"]
        if question.is_wanted
    )
    for position in (each for each in unfilled if not (each.searches or each.team_turn)):
        free = (each for each in _candidates(step, position) if not promised[each[0], position.kind])
        if found := next(free, None):
            promised[found[0], position.kind] += 1
            picks.append(_pick(step, position, *found))
    if picks:
        chief = Party("requester", mission.chief.name, people=(mission.chief,))
        ladder.raise_question(step, Purpose.STAND_IN, first=[chief], picks=picks)


def _pick(step: Step, position: Ladder, agency: str, row: int) -> dict[str, object]:
    card = step.mission.card
    level = card.level_name(card.rows[row].level) if card and row != _NEAREST else ""
    return (
        {"number": position.number, "resource": position.label, "agency": agency, "row": row}
        | {"name": step.world.directory.name_of(agency), "level": level}
        | {"lost": position.rungs[-1].party.name if position.rungs else ""}
    )


def _candidates(step: Step, position: Ladder) -> Iterator[tuple[str, int]]:
    """Each with its row of the card. Where the plan's choice has nobody, the other is tried."""
    near = [(agency.id, _NEAREST) for agency in search.nearest(step, position, _MOST_NEAR)]
    later = list(_due_later(step, position))
    yield from later + near if step.mission.rules.stand_in == NEXT_LEVEL else near + later


def _due_later(step: Step, position: Ladder) -> Iterator[tuple[str, int]]:
    mission, plan = step.mission, step.world.plan
    assert mission.card is not None

    def is_alike(resource: str) -> bool:
        return plan.may_fill(resource, position.title) if position.kind else resource == position.title

    alike = [each for each in mission.positions if each is position or is_alike(each.title)]
    tried = {rung.party.id for rung in position.rungs}
    tried |= {rung.party.id for each in alike for rung in each.rungs_in(*NO_YES)}
    for at, row in enumerate(mission.card.rows):
        agency = row.agencies[0]
        is_next = row.level > mission.level and is_alike(row.resource) and not row.destination.from_cover
        is_busy = agency in tried or any(each.calls_on(agency) for each in alike)
        if is_next and not is_busy and not search.bar_to(step, agency, position.title):
            yield agency, at


def is_drawn(mission: Mission, row: int) -> bool:
    """Whether a row's unit has been called early, and so cannot be called again at its own level."""
    assert mission.card is not None
    agency = mission.card.rows[row].agencies[0]
    return any(each.facts.get(_DRAWN) == row and each.calls_on(agency) for each in mission.positions)


def on_offer(mission: Mission) -> set[int]:
    """The numbers of the positions that the chief has yet to decide on."""
    questions = (each for each in mission.ladders_for(Purpose.STAND_IN) if each.is_wanted)
    return {position.number for question in questions for position, _, _ in standing(mission, question)}


def standing(mission: Mission, question: Ladder) -> list[tuple[Ladder, str, int]]:
    picks = ((mission.positions[p["number"] - 1], p["agency"], p["row"]) for p in question.facts["picks"])
    return [pick for pick in picks if pick[0].is_wanted and pick[0].exhausted_at and not mission.is_over]


def check(step: Step, actor: Actor, question: Ladder, answer: Answer) -> None:
    """A chief may want them from elsewhere than the plan would take them."""
    picks = standing(step.mission, question)
    if source := answer.values.get(SOURCE):
        picks = _picked_from(step, source, [position for position, _, _ in picks])
    for position, agency, _ in picks:
        search.check_summons(step, party_of(step.world.directory, agency), [position])
    if source:
        question.facts = question.facts | {"picks": [_pick(step, *each) for each in picks]}


def _picked_from(step: Step, source: str, positions: list[Ladder]) -> list[tuple[Ladder, str, int]]:
    card, picks = step.mission.card, list[tuple[Ladder, str, int]]()
    assert card is not None

    def is_from_there(row: int) -> bool:
        if row == _NEAREST:
            return source == NEAREST
        return source == NEXT_LEVEL or card.rows[row].level == card.level_called(source)

    for position in positions:
        taken = {agency for other, agency, _ in picks if other.kind == position.kind}
        free = (
            each for each in _candidates(step, position) if is_from_there(each[1]) and each[0] not in taken
        )
        if not (found := next(free, None)):
            raise Refusal("stand_in.none_there", resource=position.title, is_near=source == NEAREST)
        picks.append((position, *found))
    return picks


def page(step: Step, question: Ladder) -> None:
    by_agency: dict[str, list[Ladder]] = {}
    for position, agency, row in standing(step.mission, question):
        position.facts[_DRAWN] = row
        by_agency.setdefault(agency, []).append(position)
    asked = []
    for agency, positions in by_agency.items():
        party, resources = party_of(step.world.directory, agency), [each.label for each in positions]
        step.log(events.Summoned(party=party.name, resources=resources))
        ladder.summon(step, positions, party)
        asked.append((party.name, resources))
    step.reply(words("stand_in.paging", asked=asked))
