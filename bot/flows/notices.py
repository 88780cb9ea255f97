"""Who hears of a mission's progress without asking: the chief, dispatch, and whoever the plan names."""

from bot.directory.model import Contact
from bot.flows import ladder, search, systems
from bot.flows.lines import on_card
from bot.flows.parties import center_parties, holders_of, role_ladder
from bot.flows.people import first_in_order
from bot.flows.rungs import Purpose
from bot.flows.step import Step, words
from bot.plans import Happening, Notice

_MOVES = ("committed", "updated", "gave_back", "reported", "released", "dropped")
_DIRECTED = ("opened", "called_off", "added", "released", "dropped")


def report(step: Step) -> None:
    """Each person gets one message a step, however much happened in it."""
    mission = step.mission
    if mission.opened_at is None or mission.retired:
        return
    happened = _happenings(step)
    short_of = [number for facts in step.logged("unfilled") for number in facts["positions"]]
    unfilled = [mission.positions[number - 1] for number in short_of]
    news: dict[str, object] = {
        "happened": happened,
        "lines": on_card(mission),
        "unfilled": [position.title for position in unfilled],
        "nearby": search.suggestions(step, unfilled),
        "who": step.actor.name if step.actor else "",
    }
    moves = [event for event in step.events if event.kind in _MOVES]
    if moves or happened or step.logged("opened"):
        said = words("progress", **news, moves=moves, opened=bool(step.logged("opened")))
        step.tell_chief(said)
        if step.logged(*_DIRECTED) and not (step.replied or step.clicked):
            step.reply(said)
    if unfilled and (centers := center_parties(step)):
        facts = {"positions": short_of, "unfilled": news["unfilled"], "nearby": news["nearby"]}
        ladder.raise_ladder(step, Purpose.SHORTFALL, centers, "shortfall", **facts)
    _notify(step, happened, news)


def _happenings(step: Step) -> list[Happening]:
    mission = step.mission
    before, mission.reported = mission.reported, mission.status
    changed = before != mission.status and not step.logged("released_all")
    for position in mission.positions:
        if (rung := position.holder or position.asking) and rung.party.area not in mission.sending_areas:
            mission.sending_areas.append(rung.party.area)
    occurred: dict[Happening, object] = {
        "activated": before in ("draft", "pending") and mission.status not in ("pending", "cancelled"),
        "unfilled": step.logged("unfilled"),
        "filled": changed and mission.status == "filled",
        "short": changed and mission.status == "short",
        "called off": changed and mission.status == "cancelled",
        "added": step.logged("added"),
        "nearing limit": step.logged("nearing_limit"),
        "expired": step.logged("expired"),
        "extended": step.logged("extended"),
        "released": step.logged("released_all"),
        "closed": step.logged("closed"),
    }
    if changed and mission.status in ("filled", "short"):
        step.record(mission.status, held=len(mission.held), of=sum(not p.verdict for p in mission.positions))
    return [happening for happening, did in occurred.items() if did]


def _notify(step: Step, happened: list[Happening], news: dict[str, object]) -> None:
    mission = step.mission
    interrupt: dict[str, tuple[Contact, set[Happening]]] = {}
    mail: dict[str, tuple[Contact, set[Happening]]] = {}
    hooked: list[tuple[Contact, list[Happening]]] = []
    for notice in mission.rules.notices:
        relevant = [happening for happening in happened if happening in notice.on]
        if not relevant or (mission.drill and step.world.plan.is_state_office(notice.to)):
            continue
        for area in _areas(step, notice):
            holders = holders_of(step.world, notice.to, area)
            if not holders and "activated" in relevant:
                step.record("nobody_listed", role=notice.to, area=step.world.plan.area_of(notice.to, area))
            hooked += [(person, relevant) for person in holders if person.webhook]
            for person in holders:
                mail.setdefault(person.email, (person, set()))[1].update(relevant)
            if notice.acknowledge:
                parties = role_ladder(step, [notice.to, *notice.then], area)
                facts = {
                    "happened": relevant,
                    "unfilled": news["unfilled"],
                    "nearby": news["nearby"],
                    "who": news["who"],
                }
                ladder.raise_ladder(step, Purpose.NOTICE, parties, "notice.ask", role=notice.to, **facts)
                continue
            for person in first_in_order(holders) + _standing_in(step, notice.to):
                interrupt.setdefault(person.key, (person, set()))[1].update(relevant)
    for person, heard in interrupt.values():
        if person.key != mission.chief.key:
            step.tell(person, words("notice", **news | {"happened": heard}), batch="notices")
    for person, heard in mail.values():
        step.mail(person, words("notice", **news | {"happened": heard}))
    told = {person.key: person.name for person, _ in interrupt.values()}
    told |= {person.key: person.name for person, _ in mail.values() if person.email}
    told |= {person.key: person.name for person in systems.announce(step, hooked, news)}
    mission.informed += [key for key in told if key not in mission.informed]
    if told:
        step.record("notified", people=list(told.values()), happened=happened)


def _areas(step: Step, notice: Notice) -> list[str]:
    """One local area for each holder of the role that the notice is for."""
    mission = step.mission
    local = [mission.requester.area] if "requesting" in notice.areas else []
    local += mission.sending_areas if "sending" in notice.areas else []
    return list({step.world.plan.area_of(notice.to, area): area for area in local}.values())


def _standing_in(step: Step, role: str) -> list[Contact]:
    """Alternates who took a notice for this role, or are being asked to."""
    notices = [notice for notice in step.mission.ladders_for(Purpose.NOTICE) if notice.facts["role"] == role]
    rungs = [
        notice.holder or next((r for r in reversed(notice.rungs) if r.ask is not None), None)
        for notice in notices
    ]
    return [person for rung in rungs if rung for person in rung.party.people]
