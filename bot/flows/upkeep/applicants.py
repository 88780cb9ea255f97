"""Who somebody asks to be listed as, and who may say yes to that."""

from collections.abc import Iterator
from dataclasses import replace

from bot.directory.entries.names import AgencyNames, name_key, place_key
from bot.directory.model import ADMINISTRATOR, CHIEF, DISPATCHER, DUTY_OFFICER, Agency, Contact
from bot.directory.naming import find_agencies
from bot.flows.model.effects import World
from bot.flows.model.people import Actor, Address, Party, first_in_order, identify
from bot.flows.recipients import coordinators_over
from bot.flows.step import Refusal
from bot.flows.upkeep.keepers import Keeper
from bot.language.joining import Joining, plain_name

_MOST_PIECES, _MOST_WORDS = 4, 8  # that are tried as an agency's name


def applicant(said: Joining, sender: Actor, world: World) -> Contact:
    """Raises `Refusal`."""
    if said.role == "other":
        raise Refusal("join.by_invitation")
    agency, rest = _agency_in(said, world)
    if (agency.kind != "department") != (said.role == "dispatcher") and said.role:
        raise Refusal("join.wrong_role", agency=agency.name, is_center=agency.kind != "department")
    role = DISPATCHER if agency.kind != "department" else CHIEF if said.role == "chief" else DUTY_OFFICER
    name = said.name or (sender.name if sender.contacts else plain_name(rest))
    if not name or _is_anothers(name, sender.sender, world):  # a namesake would hold their turns
        name = f"{name or role.capitalize()} {sender.sender[-4:]}"
    return placed(Contact(name, agency.id, (role,), mobile=sender.sender), world)


def placed(contact: Contact, world: World) -> Contact:
    """A new duty officer is paged with the first. Anybody else stands behind those who hold the post."""
    role, directory = contact.roles[0], world.imported
    held = directory.staff(contact.agency, role) if contact.agency else directory.holders(role, contact.area)
    orders = [each.order for each in held]
    is_beside = role in (DUTY_OFFICER, DISPATCHER, ADMINISTRATOR)
    return replace(contact, order=min(orders, default=1) if is_beside else max(orders, default=0) + 1)


def is_listed_as(contact: Contact, world: World) -> bool:
    return any(
        (each.agency, each.area) == (contact.agency, contact.area) and set(contact.roles) <= set(each.roles)
        for each in world.imported.contacts_at(contact.mobile)
    )


def approvers(contact: Contact, world: World) -> list[Party]:
    """The agency's chief and then its coordinator; or, with neither, the administrator."""

    def party(id: str, people: list[Contact]) -> Iterator[Party]:
        able = [each for each in people if world.channels.ways_to(each, world.takes_texts)]
        able = [each for each in able if each.key != contact.key and _keeps(each, contact, world)]
        if first := tuple(first_in_order(able)):
            yield Party(id, " and ".join(each.name for each in first), people=first)

    nearest = [
        *party(CHIEF, world.directory.staff(contact.agency, CHIEF)),
        *party("coordinator", coordinators_over(world, contact)),
    ]
    return nearest or list(party(ADMINISTRATOR, world.directory.holders(ADMINISTRATOR)))


def _keeps(person: Contact, contact: Contact, world: World) -> bool:
    return Keeper(identify(world.directory, person.key, Address("", "")), world).keeps(contact)


def _is_anothers(name: str, phone: str, world: World) -> bool:
    key = name_key(name)
    return any(each.key != phone and name_key(each.name) == key for each in world.imported.contacts)


def _agency_in(said: Joining, world: World) -> tuple[Agency, str]:
    """The first piece that is one, or opens with one; and the words that are left, which may be a name."""
    if not said.pieces:
        raise Refusal("join.which_agency", typed="", near=[])
    names, pieces = AgencyNames(world.imported.agencies.values()), said.pieces[:_MOST_PIECES]
    for is_whole in (True, False):
        for piece in pieces:
            words = piece.split()
            for count in [len(words)] if is_whole else range(min(len(words) - 1, _MOST_WORDS), 0, -1):
                found = _called(" ".join(words[:count]), names, said.role == "dispatcher")
                if found[1:]:
                    near = [f"{names.written(each.id)} in {each.area}" for each in found[:4]]
                    raise Refusal("join.which_agency", typed=plain_name(piece), near=near)
                if found:
                    rest = [" ".join(words[count:]), *(each for each in pieces if each is not piece)]
                    return found[0], next(filter(None, rest), "")
    like = names.resembling(pieces[0], cutoff=70)
    raise Refusal("join.which_agency", typed=plain_name(pieces[0]), near=[like.name] if like else [])


def _called(typed: str, names: AgencyNames, is_a_center: bool) -> list[Agency]:
    everyone, place = names.agencies.values(), place_key(typed)
    centers = (each for each in everyone if each.kind != "department" and is_a_center and place)
    return (
        names.matches(typed)
        or [each for each in centers if f" {place} " in f" {place_key(each.name)} "]
        or names.meant(typed)
        or find_agencies(everyone, typed)
    )
