"""What goes to other systems: notices to webhooks, and the link to the board."""

from bot.directory.model import DISPATCHER, Contact
from bot.flows.lookup import Incoming
from bot.flows.model.people import Address
from bot.flows.step import Step, words
from bot.language.arguments import Arguments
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


def offer_board(text: Incoming, args: Arguments) -> None:
    """Sends a link to the live board."""
    _offer_link(text, "board.link")


def offer_console(text: Incoming, args: Arguments) -> None:
    """Sends a link to the console, which acts from a browser."""
    _offer_link(text, "console.link")


def _offer_link(text: Incoming, template: str) -> None:
    actor = text.sender
    employers = {contact.agency for contact in actor.contacts if DISPATCHER in contact.roles}
    present = [text.world.directory.agencies[center] for center in actor.centers if center not in employers]
    channel = present[0].slack_channel if present else ""
    text.reply_privately(words(template, sender=actor.sender, at=channel, now=text.now))
