"""A mission that cannot be read is set aside, so that it stands in nobody's way, and people are told.

Its state is never touched. Once that can be read again, the audit takes the mission back.
"""

from collections.abc import Iterable

import structlog

from bot.directory.model import CHIEF, DISPATCHER
from bot.engine import troubles
from bot.engine.records import UnreadableMission
from bot.engine.work import Work
from bot.flows.model import indexes
from bot.flows.model.effects import Priority, Words
from bot.flows.model.people import Actor, Address, first_in_order
from bot.flows.model.state import Mission
from bot.flows.step import Outgoing, words
from bot.flows.telling import housekeeping
from store import missions, outbox, standing
from store.missions import SET_ASIDE

# Links by which its people find it, its code word stays hidden and its agencies are known to be busy.
# The rest would keep a box or a unit from other missions, with no way to release it.
_KEPT = ("person:", "staff:", "agency:", "post:", "thread:", "busy:", indexes.SECRET, indexes.TROUBLES)
_MOST_NOTES, _MOST_PASSED_ON = 5, 60  # an hour for one sender, who may be a machine

log = structlog.get_logger()


async def reason_for(work: Work, mission_id: str) -> str:
    """Empty if it can be read."""
    try:
        await work.load([mission_id])
    except UnreadableMission as error:
        return f"it is set aside because {error.reason}"
    return ""


async def set_aside(work: Work, mission_id: str) -> None:
    tx, reason = work.tx, await reason_for(work, mission_id)
    if not reason or SET_ASIDE in (links := await missions.links_of(tx, mission_id)):
        return
    number = await missions.number_of(tx, mission_id)
    log.error("mission set aside", mission=number or mission_id, reason=reason)
    kept = {key: weight for key, weight in links.items() if key.startswith(_KEPT)}
    await missions.relink(tx, mission_id, links, kept | {SET_ASIDE: 1})
    await missions.replace_claims(tx, mission_id, ())
    await missions.set_deadline(tx, mission_id, None)
    # Orders and stand-downs still go out. A live post is worded from the state, and so cannot.
    posts = [row for row in await outbox.pending(tx, mission_id) if row.payload.get("live")]
    await outbox.withdraw(tx, posts)
    await troubles.report_stuck(work, mission_id, reason)
    await _tell(work, links, words("unreadable.mission" if number else "unreadable.draft", number=number))
    work.changed.add(mission_id)


async def take_back(work: Work, mission: Mission) -> None:
    """Does nothing unless it was set aside. The audit restores its deadline."""
    if (links := await missions.links_of(work.tx, mission.id)).get(SET_ASIDE):
        log.warning("mission taken back", mission=mission.number or mission.id)
        await missions.replace_claims(work.tx, mission.id, indexes.claims(mission))
        await missions.relink(work.tx, mission.id, links, indexes.links(mission, work.world.plan))
        await _tell(work, links, words("unreadable.mended", number=mission.number))
        work.changed.add(mission.id)


async def pass_on(work: Work, mission_id: str, sender: Actor, text: str) -> None:
    """For something that may have been about the mission. Its sender is told, and its dispatch gets it."""
    number, links = (
        await missions.number_of(work.tx, mission_id),
        await missions.links_of(work.tx, mission_id),
    )
    if await troubles.is_worth_telling(work, f"unreadable:{mission_id}:{sender.key}", _MOST_NOTES):
        out, phone = Outgoing(work.world, sender), housekeeping.number_to_call(work.world)
        out.reply(words("unreadable.reply", number=number, phone=phone), insist=False)
        await work.deliver(out)
    if await troubles.is_worth_telling(work, f"passed on:{mission_id}:{sender.key}", _MOST_PASSED_ON):
        said = words("unreadable.passed_on", number=number, who=sender.name, text=text)
        if not await _tell(work, links, said, but=sender.key):
            await troubles.begin(work, f"unheard:{work.new_id()}", said, is_passing=True)


async def _tell(work: Work, links: Iterable[str], said: Words, but: str = "") -> bool:
    """A mission's requester and dispatch centers, or a draft's author. False if the links name nobody."""
    out, directory = Outgoing(work.world), work.world.directory
    for kind, _, name in (key.partition(":") for key in sorted(links)):
        for author in directory.contacts_at(name)[:1] if kind == "draft" else ():
            out.tell(author, said, priority=Priority.PAGE)
        if kind == "agency" and (agency := directory.agencies.get(name)):
            is_center = agency.kind != "department"
            in_slack = is_center and agency.slack_channel and "slack" in work.world.channels
            if in_slack:
                where = Address("slack", agency.slack_channel)
                out.send(where, said, priority=Priority.PAGE, holder=agency.id, name=agency.name)
            for person in first_in_order(directory.staff(agency.id, DISPATCHER if is_center else CHIEF)):
                if person.key != but and (person.mobile or not in_slack):
                    out.tell(person, said, priority=Priority.PAGE)
    await work.deliver(out)
    return bool(out.messages)


async def report_facts(work: Work) -> bool:
    """True if some change by text cannot be read, and so is not in force."""
    faults = {" ".join(key): reason for key, reason in (await standing.unreadable(work.tx)).items()}
    for what, reason in faults.items():
        await troubles.begin(work, f"fact:{what}", words("unreadable.fact", what=what, reason=reason))
    await troubles.end(
        work, *(f"fact:{what}" for what in await troubles.keys_of(work, "fact") - faults.keys())
    )
    return bool(faults)
