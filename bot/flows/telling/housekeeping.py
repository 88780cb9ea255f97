"""What concerns no one mission: strangers, and phones that unsubscribe."""

from bot.flows.model.effects import World
from bot.flows.model.people import Actor, Address, center_of, identify
from bot.flows.recipients import coordinators_over
from bot.flows.step import Outgoing, words


def number_to_call(world: World) -> str:
    centers = [center_of(world.directory, c.id) for c in world.directory.of_kind("regional dispatch")]
    only = centers[0].line if len(centers) == 1 and centers[0] else ""
    return world.dispatch_phone or only


def turn_away(world: World, stranger: Actor) -> Outgoing:
    out = Outgoing(world, stranger)
    if world.takes_texts(stranger.sender):
        out.reply(words("stranger", phone=number_to_call(world)), insist=False)
    return out


def set_subscribed(world: World, phone: str, subscribed: bool) -> Outgoing:
    """When a phone opts out, the nearest coordinator is told, who can get its owner to text START."""
    owner = identify(world.directory, phone, Address("sms", phone))
    out = Outgoing(world, owner)
    if world.takes_texts(phone) != subscribed:
        out.establish(("unsubscribed", phone), None if subscribed else {})
        for person in () if subscribed else owner.contacts[:1]:
            for coordinator in coordinators_over(world, person):
                out.tell(coordinator, words("unsubscribed", name=person.name, phone=phone), insist=False)
    return out
