"""How strong a department is at home, and so whether it may be asked to cover another.

Nobody who needs cover is asked to give it, and the search strips nobody. So it cannot go in a circle.
"""

from bot.flows.model.covers import Strength, strength
from bot.flows.model.indexes import asking_key, covered_key, holds_key
from bot.flows.model.rungs import Ladder, Rung, State
from bot.flows.step import Step


def at_home(step: Step, agency: str, kind: str, but_for_asked: bool = False) -> Strength:
    """With `but_for_asked`, the units for which it is being paged here count as gone."""
    stock, plan = step.world.directory.stock_of(agency), step.world.plan
    if not (whole := strength(stock, plan, kind, 0)).minimum:
        return whole
    here = sum(
        rung.party.id == agency and (rung.is_working or (but_for_asked and rung.state is State.ASKING))
        for position in step.mission.positions
        for rung in position.rungs
        if position.kind_from(rung) == kind
    )
    return strength(stock, plan, kind, here + step.elsewhere(holds_key(agency, kind))[1])


def cover_for(step: Step, agency: str, kind: str) -> int:
    """How many units cover an agency's stations, or are being found to."""
    return step.elsewhere(covered_key(agency, kind))[1]


def bar_to(step: Step, rung: Rung, position: Ladder) -> str:
    """Why an agency on the card is passed over for a cover position, if it is."""
    if not position.destination.is_cover or rung.state is not State.WAITING:
        return ""
    agency, kind = rung.party.id, position.kind
    return "stripped" if cover_for(step, agency, kind) or at_home(step, agency, kind).short else ""


def can_spare(step: Step, agency: str, position: Ladder) -> bool:
    """For the search. A fire may leave a department short; another's empty station may not."""
    if not position.destination.is_cover:
        return True
    left = at_home(step, agency, position.kind, but_for_asked=True)
    return not (step.elsewhere(asking_key(agency))[0] or (left.minimum and left.home <= left.minimum))
