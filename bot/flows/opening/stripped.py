"""A department that its commitments have left below its minimum. Its chief is offered cover, and decides."""

from bot.directory.destinations import cover_of
from bot.directory.model import CHIEF
from bot.flows.asking import ladder, strength
from bot.flows.model.covers import Covering
from bot.flows.model.indexes import covered_key
from bot.flows.model.people import Actor, Address, Party
from bot.flows.model.rungs import Ladder, Purpose
from bot.flows.model.state import Mission
from bot.flows.opening import covers, requests
from bot.flows.step import Refusal, Step, words
from bot.language.utterances import Answer, Request
from bot.log import LogEntry, cover_events, events

ACCEPTED = "cover accepted"  # the timer that sends the request of a chief who has said yes


def review(step: Step) -> None:
    mission = step.mission
    if mission.drill:
        return
    committed = (
        mission.positions[n - 1] for each in step.logged(events.Committed) for n in each.of.positions
    )
    sent = ((p.holder.party.id, p.kind_from(p.holder)) for p in committed if p.holder)
    for agency, kind in dict.fromkeys(sent):
        if count := _uncovered(step, agency, kind):
            _offer(step, agency, kind, count)
    for each in step.logged(events.Reported):
        if each.stage == "home":
            _remind(step, each.of.agency)


def _uncovered(step: Step, agency: str, kind: str) -> int:
    short = strength.at_home(step, agency, kind).short
    return short and max(short - strength.cover_for(step, agency, kind), 0)


def _offers_to(mission: Mission, agency: str) -> list[Ladder]:
    return [offer for offer in mission.ladders_for(Purpose.COVER) if offer.facts["agency"] == agency]


def _offer(step: Step, agency: str, kind: str, count: int) -> None:
    """One that stands already is made again only if more is now lacking."""
    directory, left = step.world.directory, strength.at_home(step, agency, kind)
    earlier = [
        o for o in _offers_to(step.mission, agency) if o.facts["kind"] == kind and o.verdict in ("", "no")
    ]
    if any(offer.facts["count"] >= count for offer in earlier):
        return
    for offer in earlier:
        ladder.drop(offer)
    event = cover_events.Stripped(directory.name_of(agency), agency, kind, left.home, left.minimum)
    step.record(event)
    if chiefs := tuple(directory.staff(agency, CHIEF)):
        party = Party(f"chief {agency}", chiefs[0].name, people=chiefs)
        ladder.raise_question(
            step,
            Purpose.COVER,
            first=[party],
            **event.as_json(),
            kind=kind,
            count=count,
            affirms=_affirmed(step),
        )


def _affirmed(step: Step) -> str:
    """What the plan has a chief affirm with a request. The one reply does so, and is told that it does."""
    rules = step.world.plan.default_deployment
    demanded = (f"{own.title} is {own.must_be}" for own in rules.fields.values() if own.must_be)
    return rules.affirms or " and ".join(demanded)


def is_moot(mission: Mission, offer: Ladder) -> bool:
    away = mission.holdings().get(offer.facts["agency"], []) if mission.is_open else []
    return offer.facts["kind"] not in (slot.kind for slot in away)


def check(step: Step, actor: Actor, offer: Ladder, answer: Answer) -> None:
    """The chief may have asked for it meanwhile, in other words."""
    if not _uncovered(step, offer.facts["agency"], offer.facts["kind"]):
        ladder.drop(offer)
        raise Refusal("cover.not_short", **offer.facts)


def accept(step: Step, offer: Ladder) -> None:
    """It is a mission of that department's own, which its chief directs and ends."""
    agency, kind, actor = offer.facts["agency"], offer.facts["kind"], step.actor
    assert actor is not None
    request = requests.new_draft(f"{step.mission.id}{offer.id:04}", step.world, actor, agency, drill=False)
    if not step.is_text(actor.via):
        request.reply_to = Address("sms", request.chief.mobile)
    request.author = request.chief.key
    request.covers = [Covering(kind, cover_of())] * _uncovered(step, agency, kind)
    assert request.draft is not None
    request.draft.asked = {"who": actor.signature, "channel": actor.channel, "sender": actor.sender}
    request.timers[ACCEPTED] = step.now
    step.set_off.append(request)
    step.replied |= step.is_text(actor.via)  # that mission's first text is the reply


def send(step: Step) -> None:
    """On the new mission, whose log has it in the name of the chief who said yes."""
    mission = step.mission
    assert mission.draft is not None
    by = mission.draft.asked
    mission.fields |= {name: own.must_be for name, own in mission.rules.fields.items() if own.must_be}
    covers.take(step, Request())
    requests.go(step)
    step.events = [LogEntry(entry.event, by["who"], by["channel"], by["sender"]) for entry in step.events]


def _remind(step: Step, agency: str) -> None:
    """Nothing moves by itself, so the chief hears that the cover can go."""
    for offer in _offers_to(step.mission, agency):
        kind = offer.facts["kind"]
        if offer.verdict == "yes" and not offer.facts.get("reminded"):
            number, _ = step.elsewhere(covered_key(agency, kind))
            if number and not strength.at_home(step, agency, kind).short:
                offer.facts["reminded"] = True
                for chief in offer.rungs[0].party.people[:1]:
                    step.tell(chief, words("cover.can_go", number=number, **offer.facts))
