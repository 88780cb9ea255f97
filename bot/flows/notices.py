"""Who hears of a mission's progress without asking: the chief, dispatch, and whoever the plan names."""

from bot.directory.model import Contact
from bot.flows import ladder
from bot.flows.lines import on_card
from bot.flows.parties import alert_dispatch, holders_of, role_ladder
from bot.flows.people import first_in_order
from bot.flows.rungs import Purpose
from bot.flows.step import Step, words
from bot.plans import Happening, Notice


def report(step: Step) -> None:
    """Each person gets one message a step, however much happened in it."""
    mission = step.mission
    if mission.opened_at is None or mission.retired:
        return
    happened = _happenings(step)
    news: dict[str, object] = {
        "happened": happened,
        "lines": on_card(mission),
        "unfilled": [resource for facts in step.logged("unfilled") for resource in facts["resources"]],
        "who": step.actor.name if step.actor else "",
    }
    moves = [e for e in step.events if e.kind in ("committed", "updated", "gave_back")]
    if moves or step.logged("opened") or set(happened) - {"expired"}:
        said = words("progress", **news, moves=moves, opened=bool(step.logged("opened")))
        step.tell_chief(said)
        directed = step.logged("opened", "called_off")
        if directed and not step.replied and not step.clicked:
            step.reply(said)
    if "unfilled" in happened:
        alert_dispatch(step, words("notice", **news | {"happened": ["unfilled"]}), or_coordinator=False)
    _notify(step, happened, news)


def _happenings(step: Step) -> list[Happening]:
    mission = step.mission
    before, mission.reported = mission.reported, mission.status
    changed = before != mission.status
    for position in mission.positions:
        if (rung := position.holder or position.asking) and rung.party.area not in mission.sending_areas:
            mission.sending_areas.append(rung.party.area)
    occurred: dict[Happening, object] = {
        "activated": before in ("draft", "pending") and mission.status not in ("pending", "cancelled"),
        "unfilled": step.logged("unfilled"),
        "filled": changed and mission.status == "filled",
        "short": changed and mission.status == "short",
        "called off": changed and mission.status == "cancelled",
        "expired": step.logged("expired"),
    }
    if changed and mission.status in ("filled", "short"):
        step.record(
            mission.status, held=sum(map(len, mission.holdings().values())), of=len(mission.positions)
        )
    return [happening for happening, did in occurred.items() if did]


def _notify(step: Step, happened: list[Happening], news: dict[str, object]) -> None:
    mission = step.mission
    interrupt: dict[str, tuple[Contact, set[Happening]]] = {}
    mail: dict[str, tuple[Contact, set[Happening]]] = {}
    for notice in mission.rules.notices:
        relevant = [happening for happening in happened if happening in notice.on]
        if not relevant or (mission.drill and step.world.plan.is_state_office(notice.to)):
            continue
        for area in _areas(step, notice):
            holders = holders_of(step.world, notice.to, area)
            if not holders and "activated" in relevant:
                step.record("nobody_listed", role=notice.to, area=step.world.plan.area_of(notice.to, area))
            for person in holders:
                mail.setdefault(person.email, (person, set()))[1].update(relevant)
            if notice.acknowledge:
                parties = role_ladder(step, [notice.to, *notice.then], area)
                facts = {"happened": relevant, "unfilled": news["unfilled"], "who": news["who"]}
                ladder.raise_ladder(step, Purpose.NOTICE, parties, "notice.ask", role=notice.to, **facts)
                continue
            for person in first_in_order(holders) + _standing_in(step, notice.to):
                interrupt.setdefault(person.key, (person, set()))[1].update(relevant)
    for person, heard in interrupt.values():
        if person.key != mission.chief.key or heard == {"expired"}:
            step.tell(person, words("notice", **news | {"happened": heard}), batch="notices")
    for person, heard in mail.values():
        step.mail(person, words("notice", **news | {"happened": heard}))
    told = {person.key: person.name for person, _ in interrupt.values()}
    told |= {person.key: person.name for person, _ in mail.values() if person.email}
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
