"""The words that a speech recogniser should expect from a caller, the likeliest first."""

from collections.abc import Iterator

from bot.flows.calling.menus import cards_for
from bot.flows.lookup import Incoming

_ALWAYS = ("mayday", "firefighter down", "dispatch", "box", "staging", "en route", "disregard", "$ADDRESSNUM")


def for_caller(line: Incoming) -> Iterator[str]:
    directory, cards = line.world.directory, cards_for(line)
    yield from _ALWAYS
    yield from (f"box {card.box}" for card in cards[:100])
    yield from (place for card in cards[:100] for place in (card.staging, card.covers))
    yield from line.world.plan.resource_names[:150]
    yield from (directory.name_of(each) for card in cards for row in card.rows for each in row.agencies)
    own = (directory.agencies.get(contact.agency) for contact in line.sender.contacts)
    for area in dict.fromkeys(agency.area for agency in own if agency):
        yield area
        yield from (agency.name for agency in directory.in_area(area))
