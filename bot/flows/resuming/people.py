"""A mission's messages and rights follow the directory as it is now.

A mission knows people by their phones. So each person in it is replaced by their heir: themselves as they are
listed today, or else whoever has their post.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from bot.directory.model import CHIEF, ROLES, Contact, Directory
from bot.flows.asking import reach
from bot.flows.model.asks import Ask, Route
from bot.flows.model.effects import World
from bot.flows.model.people import Address, Center, Party, center_of, identify
from bot.flows.model.rungs import Purpose
from bot.flows.model.state import Mission
from bot.flows.permissions import served_by
from bot.flows.recipients import people_asked, staging_officer
from bot.flows.step import Step
from bot.flows.underway.tracking import make_known
from bot.flows.upkeep.hours import is_daytime

Heirs = dict[Contact, Contact | None]


def heirs_in(mission: Mission, world: World, renamed: Mapping[str, str]) -> Heirs:
    """Of those who have changed. `renamed` has the new names of roles."""
    heirs = {old: _heir(world.directory, old, renamed) for old in dict.fromkeys(_people(mission))}
    return {old: new for old, new in heirs.items() if new != old}


def moves_in(mission: Mission, heirs: Heirs) -> dict[str, Contact | None]:
    """By key. A phone that served two people, of whom one still has it, has not moved."""
    kept = {person.key for person in _people(mission) if person not in heirs}
    return {old.key: new for old, new in heirs.items() if old.key not in kept}


def follow(step: Step, heirs: Heirs) -> None:
    mission, moves = step.mission, moves_in(step.mission, heirs)
    _keep_hearing(step, heirs)
    _follow_requester(step, heirs)
    mission.dispatch = mission.dispatch and _center(step, mission.dispatch)
    mission.backups = [_center(step, center) for center in mission.backups]
    for rung in (rung for each in mission.ladders for rung in each.rungs):
        rung.party = _party(step, rung.party, heirs)
        if heir := moves.get(rung.by):
            rung.by = heir.key
    for deviation in mission.deviations:
        deviation.by = heirs.get(deviation.by) or deviation.by
    # Whoever has a number now has not had its last owner's roster or code word.
    gone = {key for key, heir in moves.items() if not heir or heir.key != key}
    mission.confided = [key for key in mission.confided if key not in gone]
    mission.briefed = {key: roster for key, roster in mission.briefed.items() if key not in gone}
    if mission.opened_at:
        mission.informed = [key for key in mission.informed if _is_still_concerned(step, key)]
    for ask in mission.asks:
        _follow_ask(step, ask, heirs, moves)


def _people(mission: Mission) -> Iterator[Contact]:
    yield _chief(mission)
    yield from (each.by for each in mission.deviations)
    yield from (person for ask in mission.asks for person in ask.party.people)
    yield from (person for each in mission.ladders for rung in each.rungs for person in rung.party.people)


def _chief(mission: Mission) -> Contact:
    """In that role only: one who has stepped down to duty officer is the requester no longer."""
    chief = mission.chief
    return replace(chief, roles=(CHIEF,)) if CHIEF in chief.roles and not mission.upkeep else chief


def _heir(directory: Directory, old: Contact, renamed: Mapping[str, str]) -> Contact | None:
    if not old.roles:  # a crew's phone was never in the directory
        return old
    peers = [
        peer
        for role in dict.fromkeys([*old.roles, *(renamed.get(role, role) for role in old.roles)])
        for peer in (
            directory.staff(old.agency, role)
            if role in ROLES and old.agency
            else directory.holders(role, old.area)
        )
    ]
    if not peers and not set(old.roles) <= set(
        ROLES
    ):  # the role may have a name that the plan has yet to get
        peers = [each for each in directory.contacts_at(old.key) if each.name == old.name]
    new = max(peers, key=lambda p: (p.name == old.name, p.key == old.key, -p.order), default=None)
    if new is None:
        return None
    ways = replace(new, agency=old.agency, roles=old.roles, area=old.area, order=old.order)
    return old if ways == old else replace(new, order=old.order)


def _keep_hearing(step: Step, heirs: Heirs) -> None:
    """A phone that has left the directory may still be in the field. It is heard, but told nothing."""
    mission = step.mission

    def is_nobodys(phone: str) -> bool:
        return bool(phone) and not any(each.roles for each in step.world.directory.contacts_at(phone))

    for slot in mission.out if mission.is_open else ():
        asked = {person.key for person in people_asked([mission.ask_of(slot.rung)])}
        people = (each for each in mission.ask_of(slot.rung).party.people if each in heirs)
        left = [Contact(each.name, mobile=each.mobile) for each in people if each.key in asked]
        kept = [each for each in dict.fromkeys([*slot.rung.former, *left]) if is_nobodys(each.mobile)]
        for person in (each for each in kept if each not in slot.rung.former):
            make_known(step, person)
        slot.rung.former = kept
    if mission.is_open and _chief(mission) in heirs and is_nobodys(mission.chief.mobile):
        make_known(step, mission.chief)
        mission.informed.append(mission.chief.key)


def _follow_requester(step: Step, heirs: Heirs) -> None:
    mission, old = step.mission, step.mission.chief
    if _chief(mission) in heirs:
        mission.chief = heirs[_chief(mission)] or Contact(mission.requester.name)
    new = mission.chief
    if mission.is_blank or mission.upkeep:
        return
    if mission.author == old.key:
        is_same = new.name == old.name or new.key == old.key
        # Nobody else may send what a chief left unsent, but through dispatch.
        mission.author = new.key if is_same or not mission.is_draft else mission.id
        if new.slack_user != old.slack_user or (new.key != old.key and step.is_text(mission.reply_to)):
            mission.reply_to = Address("sms", new.mobile)
    elif (author := identify(step.world.directory, mission.author, mission.reply_to)).contacts:
        may_ask = any(agency.id == mission.requester.id for agency in served_by(author, step.world))
        holds_a_post = any(role not in ROLES for each in author.contacts for role in each.roles)
        mission.author = mission.author if may_ask or holds_a_post else mission.id


def _is_still_concerned(step: Step, key: str) -> bool:
    """Notices go to the plan's posts. A number that has passed to a department has no part in them."""
    roles = {role for each in step.world.directory.contacts_at(key) for role in each.roles}
    officer = staging_officer(step.mission)
    return not roles or not roles <= set(ROLES) or bool(officer and officer.key == key)


def _center(step: Step, old: Center) -> Center:
    return center_of(step.world.directory, old.id) or old


def _party(step: Step, party: Party, heirs: Heirs) -> Party:
    people: dict[str, Contact] = {}
    name = party.name
    for old in party.people:
        if new := heirs.get(old, old):
            people.setdefault(new.key, new)
            name = new.name if name == old.name else name
    center = party.center and _center(step, party.center)
    if center == party.center and not any(old in heirs for old in party.people):
        return party
    return replace(party, name=name, people=tuple(people.values()), center=center)


def _follow_ask(step: Step, ask: Ask, heirs: Heirs, moves: Mapping[str, Contact | None]) -> None:
    """One that is still waiting for its answer goes again, to the phones that are listed now."""
    own = {old.key: heirs[old] for old in ask.party.people if old in heirs}
    party, ask.party = ask.party, _party(step, ask.party, heirs)
    is_waiting, routes = ask.ended_at is None and not ask.heard, []
    for route in ask.routes:
        if route.leg == "center":
            is_stale = _follow_center(step, ask, route, party.center)
        else:
            known = own if route.leg == "own" else moves
            if is_stale := route.holder in known:
                heir = known[route.holder]
                is_stale = route.address.to not in _addresses(heir)
                route.holder, route.name = (heir.key, heir.name) if heir else ("", route.name)
        routes += [] if is_stale and is_waiting else [route]
    is_changed, ask.routes = len(routes) < len(ask.routes), routes
    if is_changed and (not step.mission.upkeep or is_daytime(step.now, step.mission.zone)):
        if ask.purpose is Purpose.POSITION and not ask.party.people:
            ask.party = replace(ask.party, people=tuple(step.world.directory.duty_officers(party.id)))
        reach.pursue(step, ask)


def _follow_center(step: Step, ask: Ask, route: Route, old: Center | None) -> bool:
    """True if the route no longer leads there. A page that has been answered is followed up by its route."""
    if not (old and (new := ask.party.center)) or route.address.to in (new.channel, new.line, new.id):
        return False
    to = new.line if step.rings(route.address) else new.channel
    if ask.purpose is Purpose.POSITION and to and (ask.ended_at or ask.heard):
        route.address = replace(route.address, to=to)
    return True


def _addresses(person: Contact | None) -> set[str]:
    return {person.mobile, person.landline, person.slack_user, person.email} if person else set()
