"""Takes JOIN from any phone and sends invitations, within limits that spare a chief a flood."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

from bot.directory.model import Contact
from bot.engine import consents
from bot.engine.work import Work
from bot.flows.model.effects import Words
from bot.flows.model.indexes import upkeep_key
from bot.flows.model.inputs import Begin, CallOff, Tick
from bot.flows.model.people import Actor, Address, Party
from bot.flows.model.state import Mission
from bot.flows.step import Outgoing, Refusal, words
from bot.flows.telling.housekeeping import number_to_call
from bot.flows.upkeep import applicants
from bot.flows.upkeep.hours import held_until, is_daytime
from bot.flows.upkeep.joining import SUBJECT, contact_of, described, inviter_of, new_joining, wording_of
from bot.language.emergencies import is_emergency, is_mayday
from bot.language.joining import Joining, read_joining
from bot.language.utterances import Answer, Reserved, Utterance
from store import missions, senders

# In a day.
_MOST_TRIES = 8  # that are answered, from one phone
_MOST_TRIES_IN_ALL = 1000
_MOST_REQUESTS = 3  # from one phone
_MOST_FOR_AN_AGENCY = 50
_MOST_ASKED = (5, 15)  # of whoever is asked first, and of the coordinator behind them
_A_DAY = timedelta(days=1)


async def waiting(work: Work, phone: str = "") -> list[Mission]:
    """The requests and invitations that are open: one phone's, or all."""
    phones = [phone] if phone else await missions.keys_after(work.tx, upkeep_key(SUBJECT))
    return await work.linked([upkeep_key(SUBJECT + each) for each in phones])


async def take(work: Work, actor: Actor, typed: str, said: Utterance, at: datetime | None) -> bool:
    """False if the text is not about joining. A listed phone's is only if it can be nothing else."""
    joining = read_joining(typed)
    if actor.is_listed and not (joining and (joining.is_formal or joining == Joining())):
        return False
    if is_mayday(typed) or (is_emergency(typed) and not joining):  # "Reedy Creek Emergency Services"
        return False
    job = next(iter(await waiting(work, actor.sender)), None)
    if job and inviter_of(job) and not actor.is_listed and _agrees(said):
        joining = Joining()
    if not (joining or job):
        return False
    if not (work.world.takes_texts(actor.sender) and await _may_answer(work, actor)):
        return not actor.is_listed
    contact = None
    if joining and (joining.pieces or not (job or actor.is_listed)):
        try:
            contact = applicants.applicant(joining, actor, work.world)
        except Refusal as refusal:
            if not actor.is_listed:
                await _reply(work, actor, refusal.said)
            return not actor.is_listed
    if job and joining and inviter_of(job) and (not contact or contact.agency == job.requester.id):
        await _note_consent(work, contact_of(job), typed, at, wording_of(job))
        await work.apply(job, Begin(), actor)
    elif job and contact in (None, contact_of(job)):
        facts = described(contact_of(job), work.world)
        await _reply(work, actor, words("join.still_invited" if inviter_of(job) else "join.waiting", **facts))
    elif contact and not applicants.is_listed_as(contact, work.world):
        await _apply(work, actor, contact, job, typed, at)
    else:
        contact = replace(actor.contacts[0], mobile=actor.sender)
        wording = await _reply(work, actor, words("join.consented", **described(contact, work.world)))
        await _note_consent(work, contact, typed, at, wording)
    return True


async def withdraw(work: Work, phone: str) -> Contact | None:
    """Ends a phone's request or invitation, and returns whose it was."""
    for job in await waiting(work, phone):
        await work.apply(job, CallOff())
        return contact_of(job)
    return None


async def invite(work: Work, contact: Contact, by: Actor) -> None:
    """`by` must be free to list them. One who is listed so already is asked only to consent."""
    is_new = not applicants.is_listed_as(contact, work.world)
    said = words("join.invitation", **described(contact, work.world), by=by.name, is_new=is_new)
    wording = await _send(work, contact.mobile, said)
    await consents.note(work, contact, "invited", wording=wording, source=by.signature)
    if is_new:
        await withdraw(work, contact.mobile)
        job = new_joining(work.new_id(), contact, work.world, inviter=by.key, wording=wording)
        await work.write(None, await work.decide(job, Tick()))


async def _apply(
    work: Work, actor: Actor, contact: Contact, earlier: Mission | None, typed: str, at: datetime | None
) -> None:
    world, parties = work.world, applicants.approvers(contact, work.world)
    if not parties:
        await _reply(work, actor, words("join.nobody_to_approve", **described(contact, world)))
        return
    is_allowed = await _count(work, f"requests:{actor.sender}") <= _MOST_REQUESTS
    if not (is_allowed and await _count(work, f"agency:{contact.agency}") <= _MOST_FOR_AN_AGENCY):
        await _reply(work, actor, words("join.too_many"))
        return
    if earlier:
        await work.apply(earlier, CallOff())
    asks = await _may_ask(work, parties)
    job = new_joining(work.new_id(), contact, world, asks=asks)
    held = {"at": held_until(work.now, job.zone), "is_asked": asks}
    if not asks and is_daytime(work.now, job.zone):
        await _tell_of_the_rest(work, parties[0].people)
    wording = await _reply(work, actor, words("join.asked", **described(contact, world), **held))
    await _note_consent(work, contact, typed, at, wording)
    await work.write(None, await work.decide(job, Begin(), actor))


async def _may_ask(work: Work, parties: list[Party]) -> bool:
    """What one chief is spared does not count against the coordinator's other agencies."""
    for party, most in zip(parties, _MOST_ASKED, strict=False):
        if await _count(work, f"asked:{most}:{party.people[0].key}") > most:
            return False
    return True


async def _tell_of_the_rest(work: Work, people: Iterable[Contact]) -> None:
    out = Outgoing(work.world)
    for person in people:
        if person.mobile and await _count(work, f"told:{person.key}") == 1:
            out.send(Address("sms", person.mobile), words("join.more_wait"), holder=person.key, insist=False)
    await work.deliver(out)


async def _may_answer(work: Work, actor: Actor) -> bool:
    return await _count(work, f"tries:{actor.sender}") <= _MOST_TRIES and (
        actor.is_listed or await _count(work, "tries") <= _MOST_TRIES_IN_ALL
    )


def _agrees(said: Utterance) -> bool:
    if isinstance(said, Answer):
        return said.verdict in ("yes", "approve") and not (said.code or said.remark)
    return isinstance(said, Reserved) and said.effect == "opt in"


async def _note_consent(work: Work, contact: Contact, typed: str, at: datetime | None, wording: str) -> None:
    await consents.note(work, contact, "consent", at, said=typed, wording=wording, source="text")


async def _reply(work: Work, actor: Actor, said: Words) -> str:
    return await _send(work, actor.sender, said)


async def _send(work: Work, phone: str, said: Words) -> str:
    """Behind every page. Returns the words as they go."""
    out, said = Outgoing(work.world), said.given(dispatch=number_to_call(work.world))
    if work.world.takes_texts(phone):
        out.send(Address("sms", phone), said, holder=phone, insist=False)
    await work.deliver(out)
    return work.catalog.say("sms", said.template, {"mission": None, "code": "", **said.values})


async def _count(work: Work, key: str) -> int:
    return await senders.tally(work.tx, f"join {key}", work.now, work.now + _A_DAY)
