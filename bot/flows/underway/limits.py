"""A mission's time limit: the warnings, and the extension that every agency must agree to beforehand.

Nothing here sends a unit home. That takes a person.
"""

from dataclasses import replace
from datetime import datetime, timedelta

from bot.flows.asking import ladder
from bot.flows.model.people import Actor, Party
from bot.flows.model.rungs import Purpose
from bot.flows.model.state import Extension, Mission
from bot.flows.recipients import alert_dispatch, people_now, tell_chief, tell_coordinator
from bot.flows.step import Refusal, Step, words
from bot.flows.underway import lingering, tracking
from bot.language.arguments import Timed
from bot.log import events


def due(mission: Mission) -> list[datetime]:
    if not (mission.is_open and mission.ends_at) or mission.expired:
        return []
    needs_warning = not (mission.warned or mission.is_winding_down)
    return [mission.ends_at - mission.rules.waits.warning * needs_warning]


def check(step: Step) -> None:
    if step.mission.ends_at and step.mission.ends_at <= step.now:
        _expire(step)
    else:
        step.mission.warned = True
        step.record(events.NearingLimit())


def propose(step: Step, actor: Actor, args: Timed) -> None:
    """Moves the time limit, once every agency that would stay has agreed."""
    mission = step.mission
    assert mission.ends_at is not None
    if mission.expired:
        raise Refusal("refused.too_late_to_extend")
    until = args.moment(mission.ends_at, mission.zone)
    if until is None or not timedelta(0) < until - mission.ends_at <= mission.rules.time_limit:
        raise Refusal("refused.extend_how_long")
    _abandon(mission)
    mission.extension = Extension(until)
    step.log(events.ExtensionAsked(until=until))
    if mission.requester.id not in actor.chief_of:
        _seek_consent(step, mission.extension, replace(mission.requester, people=(mission.chief,)))
    if _staying(step) or mission.extension.consents:
        step.reply(words("extension.asking", until=until))


def review(step: Step) -> None:
    """Asks every agency that would stay, flags each that does not agree, and extends once all do."""
    mission, extension = step.mission, step.mission.extension
    if extension is None:
        return
    if mission.is_winding_down and not step.logged(events.ExtensionAsked):
        _abandon(mission)
        return
    staying = _staying(step)
    for agency, party in staying.items():
        if agency not in extension.consents:
            _seek_consent(step, extension, party)
    needed = {
        a: mission.ladders[i] for a, i in extension.consents.items() if a in (*staying, mission.requester.id)
    }
    against = [a for a, q in needed.items() if q.verdict == "no" or (q.exhausted_at and not q.verdict)]
    for agency in [agency for agency in against if agency not in extension.flagged]:
        party = needed[agency].facts["party"]
        step.record(events.Flagged(party=party, agency=agency))
        numbers = [slot.ladder.number for slot in mission.holdings().get(agency, [])]
        said = words("extension.flagged", party=party, numbers=numbers, refused=bool(needed[agency].verdict))
        tell_chief(step, said)
        tell_coordinator(step, said)
        alert_dispatch(step, said, or_coordinator=False)
    extension.flagged = against
    if all(question.verdict == "yes" for question in needed.values()):
        mission.ends_at = extension.until
        mission.warned = extension.until - mission.rules.waits.warning <= step.now
        _abandon(mission)
        tracking.keep_known(step)
        step.record(events.Extended(until=extension.until))


def _staying(step: Step) -> dict[str, Party]:
    """The agencies with a unit at work that has no relief coming before the limit."""
    mission = step.mission
    assert mission.ends_at is not None
    relieved = {
        p.relieves for p in mission.positions if p.holder and p.report_at and p.report_at <= mission.ends_at
    }
    staying = {}
    for agency, slots in mission.holdings().items():
        if asks := [mission.ask_of(slot.rung) for slot in slots if slot.ladder.number not in relieved]:
            staying[agency] = replace(asks[-1].party, people=tuple(people_now(step, asks)))
    return staying


def _seek_consent(step: Step, extension: Extension, party: Party) -> None:
    facts = {"party": party.name, "until": extension.until.isoformat()}
    extension.consents[party.id] = ladder.raise_question(
        step, Purpose.CONSENT, "extension", [party], **facts
    ).id


def _abandon(mission: Mission) -> None:
    for index in mission.extension.consents.values() if mission.extension else ():
        ladder.drop(mission.ladders[index])
    mission.extension = None


def _expire(step: Step) -> None:
    mission = step.mission
    mission.expired, mission.chase_at = True, None
    mission.retire_at = step.now + lingering.PATIENCE
    _abandon(mission)
    step.record(events.Expired())
    for ask in mission.open_asks:
        if ask.purpose is Purpose.POSITION:
            ladder.lapse(step, ask, events.Silent)
