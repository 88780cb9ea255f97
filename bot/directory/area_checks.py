"""What would go wrong if a place were given and no box."""

from collections import defaultdict

from bot.directory.findings import Fault, Faults
from bot.directory.model import Directory
from bot.directory.report import listed


def faults(directory: Directory) -> Faults:
    """A department that has no areas at all is not at fault."""
    cards = {(card.requester, card.box.casefold()): card for card in directory.cards}
    for area in directory.box_areas:
        if (area.requester, area.box.casefold()) not in cards:
            title = f"Box {area.box} ({directory.name_of(area.requester)})"
            yield (
                Fault.UNMAPPED,
                f"{title}: it has an area but no card. Import the card, or the map without it.",
            )
    for agency in sorted({area.requester for area in directory.box_areas}):
        if bare := [card.box for card in directory.cards_of(agency) if not directory.box_map.area_of(card)]:
            name = directory.name_of(agency)
            yield Fault.UNMAPPED, f"{name} has no area for box {listed(bare)}, so no place will propose it."
    shared = defaultdict(list)
    for one, other in directory.box_map.overlaps():
        first, second = (cards.get((area.requester, area.box.casefold())) for area in (one, other))
        if first and second and first.incident.casefold() == second.incident.casefold():
            shared[one.requester].append(f"{one.box} with {other.box}")
    for agency, pairs in shared.items():
        name = directory.name_of(agency)
        yield (
            Fault.UNMAPPED,
            f"{name} has box areas that overlap, where a chief must choose: {listed(pairs)}.",
        )
