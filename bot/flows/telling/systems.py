"""What goes to other systems: notices to webhooks, and the link to the board."""

from bot.directory.model import DISPATCHER, Contact
from bot.flows.model.effects import Priority
from bot.flows.model.people import Actor, Address
from bot.flows.step import Outgoing, Step, words
from bot.plans import Happening


def announce(
    step: Step, hooked: list[tuple[Contact, list[Happening]]], news: dict[str, object]
) -> list[Contact]:
    """One notice to each webhook, however many posts share it. Returns who was told."""
    if "webhook" not in step.world.channels:
        return []
    for url, person in {person.webhook: person for person, _ in hooked}.items():
        happened = sorted({each for other, heard in hooked if other.webhook == url for each in heard})
        step.mission.announced.setdefault(url, []).append(step.now)
        said = words("notice", **news | {"happened": happened, "format": person.webhook_format})
        step.send(Address("webhook", url), said, holder=person.key, name=person.name, insist=False)
    return [person for person, _ in hooked]


def offer_board(out: Outgoing, actor: Actor) -> None:
    """The link is a key, so it goes only to whoever asked: never into a channel, nor by another way."""
    employers = {contact.agency for contact in actor.contacts if DISPATCHER in contact.roles}
    present = [out.world.directory.agencies[center] for center in actor.centers if center not in employers]
    said = words(
        "board.link", sender=actor.sender, at=present[0].slack_channel if present else "", now=out.now
    )
    private = Address(actor.via.channel, actor.sender, respond_url=actor.via.respond_url)
    out.send(private, said, priority=Priority.PAGE, holder=actor.key, name=actor.name, insist=False)
