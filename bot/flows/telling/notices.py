"""Who hears of a mission's progress without asking: the chief, dispatch, and whoever the plan names."""

from dataclasses import dataclass, field

from bot.directory.model import Contact
from bot.flows.asking import ladder, search, stand_ins
from bot.flows.model.effects import Words
from bot.flows.model.people import first_in_order
from bot.flows.model.positions import on_card
from bot.flows.model.rungs import Purpose, State
from bot.flows.model.state import Mission
from bot.flows.recipients import (
    alert_dispatch,
    center_parties,
    has_twin,
    level_of,
    people_asked,
    post_holders,
    post_ladder,
    role_ladder,
)
from bot.flows.step import Step, words
from bot.flows.telling import periodic, progress, systems
from bot.log import cover_events, events, team_events
from bot.plans import DISPATCH, Happening, Notice

_DIRECTED = (
    events.Opened,
    events.CalledOff,
    events.Added,
    events.Released,
    events.Dropped,
    events.Approved,
    cover_events.Moved,
    team_events.Called,
)
_OF_TEAMS = (
    team_events.PassedOver,
    team_events.Mustered,
    team_events.Stretched,
    team_events.TeamShort,
    team_events.TeamComplete,
    team_events.Partial,
    team_events.Disbanded,
    team_events.CardExhausted,
    team_events.Deviated,
)
_OUTCOMES: tuple[Happening, ...] = ("unfilled", "filled", "short")
_CHANGES: tuple[Happening, ...] = ("filled", "short", "reopened", "called off")  # of an outcome
# The rest is bad news, or wants something of its reader, and always goes by text.
_ROUTINE: set[Happening] = {
    *("requested", "approved", "activated", "area asked", "team asked", "periodic"),
    *("filled", "papers in", "extended", "released", "unit released", "closed"),
}


@dataclass
class _Heard:
    """All that one person is to be told of a step."""

    person: Contact
    happened: set[Happening] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)

    def add(self, happened: list[Happening], notes: list[str]) -> None:
        self.happened.update(happened)
        self.notes += [note for note in notes if note not in self.notes]

    def words(self, news: dict[str, object]) -> Words:
        return Words("notice", news | {"happened": self.happened, "notes": self.notes})


def report(step: Step) -> None:
    """Each person gets one message a step, however much happened in it."""
    mission = step.mission
    periodic.review(step)
    if mission.opened_at is None or mission.retired:
        return
    happened = _happenings(step)
    short_of = [number for event in step.logged(events.Unfilled) for number in event.of.positions]
    unfilled = [mission.positions[number - 1] for number in short_of]
    news: dict[str, object] = {
        "happened": happened,
        "lines": on_card(mission),
        "unfilled": [position.label for position in unfilled],
        "nearby": search.suggestions(step, unfilled),
        "who": step.actor.name if step.actor else "",
        "notes": [],
        "approved": [entry.facts for entry in step.entries(events.Approved)],
        "released": [entry.facts for entry in step.entries(events.Released)],
        "ordered": [event.of.party for event in step.logged(events.Ordered)],
        "now": step.now,
        "team_news": step.entries(*_OF_TEAMS),
    }
    moves, delays = progress.moves(step), progress.delays(step)
    team_news = len(step.entries(*_OF_TEAMS)) > len(step.logged(team_events.Stretched))
    is_news = set(happened) - {"verification", "area asked", "periodic", "stretched", "papers in"}
    offered = stand_ins.on_offer(mission) if short_of else set()
    if offered >= set(short_of):
        is_news.discard("unfilled")  # the offer says so
    if is_told := bool(is_news or team_news or delays or progress.cannot_wait(step)):
        escalation = step.world.plan.deployments.get(mission.rules.escalates_to)
        if all(p.destination.is_cover for p in mission.positions if p.is_wanted):
            escalation = None
        said = words("progress", **news, moves=moves, opened="requested" in happened, escalation=escalation)
        said = said.given(delays=delays, is_short_handed=progress.is_short_handed(step))
        said = said.given(has_twin="requested" not in happened and has_twin(step))
        said = said.given(pages_nobody=_pages_nobody(step, short_of))
        if offered:
            said = said.given(
                nearby=search.suggestions(step, [p for p in unfilled if p.number not in offered])
            )
        if denials := step.logged(events.Denied):
            said = words("denied.progress", **news, **denials[0].as_json())
        progress.tell_at_once(step, said)
        if step.logged(*_DIRECTED) and not (step.replied or step.clicked):
            step.reply(said)
    progress.merge(step, is_told, in_full=bool({"filled", "short", "released"}.intersection(happened)))
    if unfilled and center_parties(step):
        ladder.raise_question(
            step, Purpose.SHORTFALL, positions=short_of, unfilled=news["unfilled"], nearby=news["nearby"]
        )
    _notify(step, happened, news)
    mission.outcomes += [each for each in _OUTCOMES if each in happened and each not in mission.outcomes]


def warn(step: Step) -> None:
    """Tells whoever the plan names that a notice has gone past its own role's holders."""
    for notice in step.mission.ladders_for(Purpose.NOTICE):
        beyond = notice.rungs[notice.facts.get("own", 0) :]
        has_passed = notice.exhausted_at or any(rung.ask is not None for rung in beyond)
        if notice.is_wanted and has_passed and (roles := notice.facts.pop("warns", None)):
            asking = notice.asking.party.name if notice.asking else ""
            step.record(events.NotSignedOn(role=notice.facts["role"], asking=asking))
            for role in roles:
                for party in role_ladder(step, [role], step.mission.requester.area)[:1]:
                    for person in party.people:
                        step.tell(person, words("notice.passed", role=notice.facts["role"], asking=asking))


def _happenings(step: Step) -> list[Happening]:
    mission = step.mission
    before, mission.reported = mission.reported, mission.status
    is_cut_down = step.logged(events.ReleasedAll, events.Escalated, events.Denied) and not mission.called_off
    changed = before != mission.status and not is_cut_down
    held_before, held = mission.held_as_told, len(mission.held)
    is_recounted = held_before not in (None, held) and not is_cut_down
    changed |= is_recounted and mission.status == "short"
    is_reopened = is_recounted and held < (held_before or 0) and mission.status == "filling"
    if is_reopened or (changed and mission.status in ("filled", "short")):
        mission.held_as_told = held
    asked = (rung for p in mission.positions for rung in p.rungs_in(State.HOLDING, State.ASKING))
    step.new_areas = list(
        dict.fromkeys(r.party.area for r in asked if r.party.area not in mission.sending_areas)
    )
    mission.sending_areas += step.new_areas
    occurred: dict[Happening, object] = {
        "area asked": step.new_areas,
        "requested": step.logged(events.Opened),
        "approved": step.logged(events.Approved),
        "verification": step.logged(events.Verification),
        "periodic": step.due_again and mission.recurring,
        "activated": before in ("draft", "pending")
        and mission.status not in ("pending", "cancelled")
        and not step.logged(events.Escalated),
        "unfilled": step.logged(events.Unfilled),
        "filled": changed and mission.status == "filled",
        "short": changed and mission.status == "short",
        "reopened": is_reopened,
        "called off": changed and mission.status == "cancelled",
        "added": step.logged(events.Added),
        "nearing limit": step.logged(events.NearingLimit),
        "expired": step.logged(events.Expired) and not mission.is_winding_down,
        "extended": step.logged(events.Extended),
        "released": step.logged(events.ReleasedAll),
        "unit released": step.logged(events.Released)
        and not (step.logged(events.ReleasedAll) or mission.called_off),
        "papers in": mission.rules.papers and step.logged(events.Ordered),
        "closed": step.logged(events.Closed),
        "team asked": step.logged(team_events.Mustered) and before not in ("draft", "pending"),
        "team short": step.logged(team_events.TeamShort, team_events.CardExhausted),
        "stretched": step.logged(team_events.Stretched),
        "partial": step.logged(team_events.Partial),
        "deviation": step.logged(team_events.Deviated),
    }
    if occurred["activated"] and any("verification" in notice.on for notice in mission.rules.notices):
        mission.timers["verification"] = step.now + mission.rules.waits.verification
    if changed and mission.status in ("filled", "short"):
        outcome = events.Filled if mission.status == "filled" else events.Short
        gone = sum(not slot.rung.is_working for slot in mission.held)
        step.record(outcome(held - gone, sum(not p.verdict for p in mission.positions) - gone))
    return [happening for happening, did in occurred.items() if did]


def _notify(step: Step, happened: list[Happening], news: dict[str, object]) -> None:
    mission = step.mission
    interrupt: dict[str, _Heard] = {}
    mail: dict[str, _Heard] = {}
    asked: dict[str, set[Happening]] = {}  # what each is to acknowledge, and so need not be told as well
    hooked: list[tuple[Contact, list[Happening]]] = []
    for notice in mission.rules.notices:
        # Whoever was told an outcome hears when it changes, whatever else the plan has them hear.
        follows = _CHANGES if any(outcome in notice.on for outcome in mission.outcomes) else ()
        relevant = [happening for happening in happened if happening in (*notice.on, *follows)]
        if str(notice.every) not in step.due_again:
            relevant = [happening for happening in relevant if happening != "periodic"]
        acknowledges = notice.acknowledge and any(happening in notice.on for happening in relevant)
        if not (relevant and _applies(step, notice)):
            continue
        notes = [notice.note] if notice.note else []
        if notice.to == DISPATCH and not acknowledges:
            alert_dispatch(step, words("notice", **news | {"happened": relevant, "notes": notes}), False)
            continue
        areas = step.world.plan.areas_told(notice, mission.requester.area, mission.sending_areas)
        for area, local_area in areas.items():
            if relevant == ["area asked"] and not _is_newly_asked(step, notice.to, area):
                continue
            holders = post_holders(step.world, notice.to, area)
            if relevant == ["called off"] and not _has_paged(mission):
                knowing = _those_who_know(mission)
                holders = [person for person in holders if person.key in knowing]
            if not holders and "activated" in relevant and notice.to != DISPATCH:
                step.record(events.NobodyListed(role=notice.to, area=area))
            hooked += [(person, relevant) for person in holders if person.webhook]
            for person in holders:
                mail.setdefault(person.email, _Heard(person)).add(relevant, notes)
            if acknowledges:
                parties = role_ladder(step, [f"{notice.to}@{area}", *notice.then], local_area)
                facts = {name: news[name] for name in ("unfilled", "nearby", "who", "approved")}
                facts |= {"role": notice.to, "happened": relevant, "notes": notes, "in_full": notice.in_full}
                if notice.warns:
                    facts |= {"warns": list(notice.warns), "own": len(post_ladder(step, notice.to, area))}
                ladder.raise_question(step, Purpose.NOTICE, "notice.ask", parties, **facts)
                for person in first_in_order(holders):
                    asked.setdefault(person.key, set()).update([*relevant, "area asked"])
                continue
            at_once = holders if notice.and_alternates else first_in_order(holders)
            for person in at_once + _standing_in(step, notice.to):
                interrupt.setdefault(person.key, _Heard(person)).add(relevant, notes)
    for heard in interrupt.values():
        if heard.person.key != mission.chief.key and not heard.happened <= asked.get(heard.person.key, set()):
            _inform(step, heard, news, is_mailed=bool(heard.person.email) and heard.person.email in mail)
    mission.news.texted += [key for key in asked if key not in mission.news.texted]
    for heard in mail.values():
        step.mail(heard.person, heard.words(news))
    reached = [*interrupt.values(), *(heard for address, heard in mail.items() if address)]
    told = {heard.person.key: heard.person.name for heard in reached}
    told |= {person.key: person.name for person in systems.announce(step, hooked, news)}
    mission.informed += [key for key in told if key not in mission.informed]
    if told:
        step.record(events.Notified(people=list(told.values()), happened=happened))


def _inform(step: Step, heard: _Heard, news: dict[str, object], is_mailed: bool) -> None:
    """One text. After it, routine news goes by mail or Slack to whoever has either, and briefly to others."""
    mission, person, said = step.mission, heard.person, heard.words(news)
    level, knows = level_of(step.world, person), person.key in mission.news.texted
    if mends_bad_news := "filled" in heard.happened and person.key in mission.news.alarmed:
        mission.news.alarmed.remove(person.key)
    elif not heard.happened <= _ROUTINE and person.key not in mission.news.alarmed:
        mission.news.alarmed.append(person.key)
    is_routine = heard.happened <= _ROUTINE - {"periodic"} and not (heard.notes or mends_bad_news)
    if is_routine and level != "verbose" and (knows or level == "quiet"):
        is_mailed &= "email" in step.world.channels
        others = [way for way in step.ways_to(person) if not (step.is_text(way) or step.rings(way))]
        for way in others[:1] if not is_mailed else ():
            step.send(way, said, holder=person.key, name=person.name, batch="notices")
        if is_mailed or others:
            mission.news.spared += [person.key] if person.key not in mission.news.spared else []
            return
    if not knows:
        mission.news.texted.append(person.key)
    elif heard.happened <= {"filled", "closed"}:
        said = said.given(is_sequel=True, has_twin=has_twin(step))
    step.tell(person, said, batch="notices")


def _pages_nobody(step: Step, short_of: list[int]) -> bool:
    """All that has just been asked for is unfilled from the start."""
    added = {number for event in step.logged(events.Added) for number in event.of.positions}
    return bool(added) and added.issubset(short_of) and not step.logged(team_events.Mustered)


def _has_paged(mission: Mission) -> bool:
    return bool(mission.outcomes) or any(ask.purpose is Purpose.POSITION for ask in mission.asks)


def _those_who_know(mission: Mission) -> set[str]:
    """A request that ends at a gate is no news to the offices behind that gate."""
    return {*mission.informed, *(person.key for person in people_asked(mission.asks))}


def _applies(step: Step, notice: Notice) -> bool:
    if step.mission.drill and step.world.plan.is_state_office(notice.to):
        return False
    if notice.teams and not any(turn.force.kind in notice.teams for turn in step.mission.team_turns):
        return False
    incident = step.mission.fields.get("incident", "").casefold()
    return not notice.incidents or any(word.casefold() in incident for word in notice.incidents)


def _is_newly_asked(step: Step, role: str, area: str) -> bool:
    mission, plan = step.mission, step.world.plan
    asked = [local for local in mission.sending_areas if plan.area_of(role, local) == area]
    return bool(asked) and set(asked) <= set(step.new_areas)


def _standing_in(step: Step, role: str) -> list[Contact]:
    """Alternates who took a notice for this role, or are being asked to."""
    notices = [notice for notice in step.mission.ladders_for(Purpose.NOTICE) if notice.facts["role"] == role]
    rungs = [
        notice.holder or next((r for r in reversed(notice.rungs) if r.ask is not None), None)
        for notice in notices
    ]
    return [person for rung in rungs if rung for person in rung.party.people]


def verify(step: Step) -> None:
    if step.mission.is_open:
        step.record(events.Verification())
