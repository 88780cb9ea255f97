"""Gets one ask to a human being: which routes to open, when its wait runs, and when to give up.

A person is tried by each channel in its rank: a text, a call to each phone, then Slack. The next way opens
when the one before fails or is stuck. Contacts of a later order are tried when every earlier one has failed.
At half the wait the ask is pressed: everyone is called, and so is the center. An emergency is pressed
at once.
"""

from dataclasses import replace
from datetime import timedelta
from itertools import groupby
from typing import Literal
from zoneinfo import ZoneInfo

from bot.directory.model import Contact
from bot.flows.model.asks import Ask, Progress, Route
from bot.flows.model.channels import DESK
from bot.flows.model.effects import Priority, Words
from bot.flows.model.people import Actor, Address, Center, Party, first_in_order
from bot.flows.model.positions import on_card, on_page
from bot.flows.model.rungs import Ladder, Purpose
from bot.flows.model.state import Mission
from bot.flows.recipients import dispatch_ladder
from bot.flows.step import Step, words
from bot.log import events

MOST_PER_POST = 16  # positions, each with its buttons, that stay within Slack's limits on one message

_EMERGENCY_WAIT = timedelta(minutes=1)

TAKEN = (Progress.ACCEPTED, Progress.DELIVERED)
_PRIORITY = {
    Purpose.CONFIRM: Priority.ORDERS,
    Purpose.EMERGENCY: Priority.ORDERS,
    Purpose.TROUBLE: Priority.ORDERS,
    Purpose.NOTICE: Priority.NOTICE,
}


def pursue(step: Step, ask: Ask) -> None:
    """Opens every route that is due, and starts or holds the wait. Safe to call again at any time."""
    if not ask.heard:
        _try_people(step, ask)
        if center := ask.party.center:
            _try_center(step, ask, center)
    if not (step.mission.trouble or _is_out(step, ask)):  # word of an outage cannot wait for its end
        ask.deadline = ask.press_at = None
        if any(route.progress is Progress.DELAYED for route in ask.routes):
            _ask_for_radio(step, ask)
    elif ask.deadline is None:
        wait = wait_for(step.mission, ask)
        ask.deadline = step.now + wait * (2 if ask.extended else 1)
        usual = (
            min(wait, step.mission.rules.waits.answer) if ask.wait else wait
        )  # more time, but no later call
        ask.press_at = None if ask.pressing or ask.heard else step.now + usual / 2


def press(step: Step, ask: Ask) -> None:
    ask.pressing, ask.press_at = True, None
    pursue(step, ask)


def show(step: Step, ask: Ask, center: Center, by_radio: bool = False) -> None:
    """Puts an ask that has gone out already on a center's console, from which it may then be answered."""
    desk, tag = Address(DESK, center.id), f"radio:{ask.id}" if by_radio else ask.tag
    route = _open(step, ask, "dispatch" if by_radio else "center", center.id, center.name, desk, tag)
    route.progress = Progress.DELIVERED


def hear(step: Step, ask: Ask) -> None:
    """Somebody has answered, so nobody is rung about it again."""
    ask.heard, ask.press_at = True, None
    step.withdraw(ask.tag, calls_only=True)
    if ask.deadline is None and ask.ended_at is None:
        ask.deadline = step.now + wait_for(step.mission, ask)


def include(step: Step, ask: Ask, actor: Actor) -> None:
    """An officer who answers a colleague's page hears what follows from it, as they do."""
    own = [contact for contact in actor.contacts if contact.agency == ask.party.id]
    if own and step.is_text(actor.via) and not ask.went_to(actor.keys):
        if own[0] not in ask.party.people:
            ask.party = replace(ask.party, people=(*ask.party.people, own[0]))
        ask.routes.append(Route("own", own[0].key, own[0].name, actor.via, ask.tag, Progress.DELIVERED))


def is_hopeless(ask: Ask) -> bool:
    return not ask.heard and all(r.progress is Progress.FAILED for r in ask.routes if r.leg != "dispatch")


def needs_radio(ask: Ask) -> bool:
    """Its wait may be running on nothing but a call, which voicemail may have taken."""
    own = {route.progress for route in ask.routes if route.leg == "own"}
    is_in_doubt = Progress.FAILED in own and Progress.DELIVERED not in own and not ask.heard
    return ask.ended_at is None and (ask.deadline is None or is_in_doubt)


def is_urgent(mission: Mission, ask: Ask) -> bool:
    return ask.purpose is Purpose.EMERGENCY or bool(mission.trouble and mission.trouble.is_urgent)


def wait_for(mission: Mission, ask: Ask) -> timedelta:
    waits = mission.rules.waits
    if is_urgent(mission, ask):
        return min(waits.answer, _EMERGENCY_WAIT)
    return ask.wait or (
        waits.answer if ask.purpose in (Purpose.POSITION, Purpose.UNREAD) else waits.acknowledge
    )


def own_wait(step: Step, party: Party) -> timedelta | None:
    """What the directory gives an agency to answer at this hour of its day, within the plan's limit."""
    agency, waits = step.world.directory.agencies.get(party.id), step.mission.rules.waits
    if not (agency and (agency.day_wait or agency.night_wait)):
        return None
    hour = step.now.astimezone(ZoneInfo(step.world.plan.zone_of(party.area))).hour
    minutes = agency.day_wait if waits.day_starts <= hour < waits.night_starts else agency.night_wait
    own = min(timedelta(minutes=minutes), waits.longest_wait)
    is_unhurried = (
        waits.answer > step.world.plan.default_deployment.waits.answer
    )  # and gives everybody longer
    return None if not own or (is_unhurried and own <= waits.answer) else own


def is_for_cover(mission: Mission, ask: Ask) -> bool:
    return all(mission.ladders[index].destination.is_cover for index in ask.ladders)


def question(mission: Mission, ask: Ask) -> Words:
    """What an ask says."""
    if ask.purpose is Purpose.POSITION:
        values = {
            "lines": on_page(mission, mission.slots(ask), ask),
            "party": ask.party.name,
            "busy": ask.busy,
            "spent": ask.spent,
            "kinds": [slot.ladder.kind for slot in mission.slots(ask)],
            "priorities": ask.priorities,
            "task": mission.fields.get("task", ""),
            "wait": wait_for(mission, ask),
        }
        # A page that always states minimums runs past two segments whatever is cut.
        is_long = any(not each.incidents and each.stated_in == "pages" for each in mission.rules.minimums)
        return Words(
            "page.cover" if is_for_cover(mission, ask) else "page",
            values,
            ask.id,
            trim="" if is_long else "task",
        )
    ladder = mission.ladders[ask.ladders[0]]
    climbed = ladder.rungs[0].party.id != ask.party.id
    shown = {"details": dict(mission.fields), "remarks": mission.remarks}  # so that a change edits the post
    is_news = set(ladder.facts.get("happened", ())) - {"activated"}
    lines = on_card(mission) if is_news or ask.purpose is Purpose.HOLD else ()
    return Words(ladder.title, ladder.facts | shown | {"climbed": climbed, "lines": lines}, ask.id)


def settled(question: Ladder, template: str = "question.settled") -> Words:
    by = question.holder.by_name if question.holder else ""
    return words(template, title=question.title, verdict=question.verdict, by=by, about=question.facts)


def radio_request(mission: Mission, ask: Ask) -> Words:
    lines = on_page(mission, mission.slots(ask), ask) if ask.purpose is Purpose.POSITION else ()
    values = {"party": ask.party.name, "lines": lines, "question": question(mission, ask)}
    return Words("radio.ask", values | {"wants": ask.purpose.wants}, ask.id)


def _is_out(step: Step, ask: Ask) -> bool:
    """Whether the party has had its chance to hear: its own phones count, or else whatever is left."""
    if ask.heard:
        return True
    alive = [r for r in ask.routes if r.leg != "dispatch" and r.progress is not Progress.FAILED]
    phones = [r for r in alive if r.leg == "own" and r.address.channel != "slack"]
    if ask.party.center and ask.party.center.id == ask.party.id:
        phones = []  # for a center, its channel is as much its own as a phone
    stuck = [route for route in phones if route.progress is Progress.DELAYED]

    def has_gone(route: Route) -> bool:
        """A call that stands in for a stuck text leaves nothing behind unless somebody presses a key."""
        theirs = [other.address for other in stuck if other.holder == route.holder]
        stands_in = step.rings(route.address) and any(step.is_text(other.address) for other in stuck)
        if stands_in or (theirs and not (step.is_text(route.address) and any(map(step.is_text, theirs)))):
            return route.progress is Progress.DELIVERED
        return route.progress in TAKEN

    return any(map(has_gone, phones or alive))


def _try_people(step: Step, ask: Ask) -> None:
    for _, tier in groupby(ask.party.people, lambda person: person.order):
        working = False
        for person in tier:
            texted = False
            for way in _ways_to(step, person):
                if texted and not step.rings(way):
                    continue
                if _open(step, ask, "own", person.key, person.name, way, ask.tag).is_working:
                    working, texted = True, step.is_text(way)
                    if not (ask.pressing and texted):
                        break
        if working and not ask.pressing:
            return


def _ways_to(step: Step, person: Contact) -> list[Address]:
    ways, trouble = step.ways_to(person), step.mission.trouble
    return [way for way in ways if not (trouble and way.channel == trouble.broken)] or ways


def _try_center(step: Step, ask: Ask, center: Center) -> None:
    screens = step.world.screens_of(center)
    for screen in screens:
        tag = ask.tag if screen.channel == DESK else _post_for(step, ask, screen)
        _open(step, ask, "center", center.id, center.name, screen, tag)
    for route in ask.routes:
        if route.address == Address(DESK, center.id) and route.leg == "center":
            route.progress = Progress.DELIVERED if route.address in screens else Progress.FAILED
    nothing_works = not any(route.is_working for route in ask.routes if route.leg != "dispatch")
    if center.line and "voice" in step.world.channels and (ask.pressing or nothing_works):
        _open(step, ask, "center", center.id, center.name, Address("voice", center.line), ask.tag)


def _post_for(step: Step, ask: Ask, channel: Address) -> str:
    """The pages of one step share a post in each center's channel, as far as they fit. Cover has its own."""
    if ask.purpose is Purpose.POSITION:
        shared: dict[str, int] = {}
        for other in step.mission.asks[step.first_new_ask : ask.id]:
            is_alike = is_for_cover(step.mission, other) == is_for_cover(step.mission, ask)
            for route in other.routes if is_alike else ():
                if route.address == channel and other.purpose is Purpose.POSITION:
                    shared[route.tag] = shared.get(route.tag, 0) + len(other.ladders)
        for tag, positions in shared.items():
            if positions + len(ask.ladders) <= MOST_PER_POST:
                return tag
    return f"post:{ask.id}"


def _ask_for_radio(step: Step, ask: Ask) -> None:
    """A provider's outage is not a no: the rung holds, and dispatch is told by every route there is."""
    helpers = [party for party in dispatch_ladder(step) if party.id != ask.party.id]
    if step.mission.upkeep or not helpers or any(route.leg == "dispatch" for route in ask.routes):
        return
    party, tag = helpers[0], f"radio:{ask.id}"
    for screen in step.world.screens_of(party.center):
        _open(step, ask, "dispatch", party.id, party.name, screen, tag)
    stuck = {route.address.channel for route in ask.routes if route.progress is Progress.DELAYED}
    people = party.people or (helpers[1].people if "slack" in stuck and helpers[1:] else ())
    for person in first_in_order(list(people)):
        for way in {way.channel: way for way in reversed(step.ways_to(person))}.values():
            _open(step, ask, "dispatch", person.key, person.name, way, tag)
        step.mail(person, radio_request(step.mission, ask))
    if any(route.leg == "dispatch" for route in ask.routes):
        step.record(events.Stuck(party=ask.party.name))


def _open(
    step: Step,
    ask: Ask,
    leg: Literal["own", "center", "dispatch"],
    holder: str,
    name: str,
    address: Address,
    tag: str,
) -> Route:
    """The route to an address, which is sent on if it is new. Slack's are posted with the other views."""
    for route in ask.routes:
        if route.address == address and (route.leg == "dispatch") == (leg == "dispatch"):
            return route
    progress = Progress.DELIVERED if address.channel == DESK else Progress.QUEUED
    ask.routes.append(route := Route(leg, holder, name, address, tag, progress))
    if address.channel != "slack":
        mission = step.mission
        step.send(
            address,
            radio_request(mission, ask) if leg == "dispatch" else question(mission, ask),
            priority=_PRIORITY.get(ask.purpose, Priority.PAGE),
            holder=holder,
            name=name,
            tag=tag,
            insist=False,
            prompts=True,
            batch="notices" if ask.purpose is Purpose.NOTICE and step.is_text(address) else "",
        )
    return route
