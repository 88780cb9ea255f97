"""What concerns no one mission: strangers, phones that unsubscribe, and channels that need mending."""

from bot.directory.model import ADMINISTRATOR
from bot.flows.model.effects import Words, World
from bot.flows.model.people import Actor, Address, center_of, first_in_order, identify
from bot.flows.recipients import coordinators_over, holders_of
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


def report_trouble(world: World, address: Address, reason: str, local_area: str) -> Outgoing:
    """Tells someone who can mend a channel, by the others."""
    said = words("trouble", by=address.channel, to=address.to, reason=reason)
    return tell_menders(world, said, local_area, broken=address.channel)


def tell_menders(world: World, said: Words, local_area: str = "", broken: str = "") -> Outgoing:
    out = Outgoing(world)
    role = world.plan.default_deployment.coordinator
    directory = world.directory
    menders = (
        directory.holders(ADMINISTRATOR) or holders_of(world, role, local_area) or directory.holders(role)
    )
    for person in first_in_order(menders):
        for way in [way for way in out.ways_to(person) if way.channel != broken][:1]:
            out.send(way, said, holder=person.key, name=person.name, insist=False)
        if broken != "email":
            out.mail(person, said)
    return out
