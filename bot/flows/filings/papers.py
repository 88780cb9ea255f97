"""The papers that are owed before orders: asking for them, chasing them, and going without them.

A waiver or an override lets units move, but the papers are still owed, and are chased until they are in.
"""

from bot.directory.naming import find_agencies, short_name
from bot.flows.model.dossier import Dossier
from bot.flows.model.effects import Priority, Words
from bot.flows.model.people import Actor
from bot.flows.model.positions import mark_of, on_page, slots_of, units_in
from bot.flows.model.rungs import Slot, by_agency
from bot.flows.model.state import Mission
from bot.flows.permissions import may_excuse
from bot.flows.recipients import tell_chief, tell_coordinator, tell_units
from bot.flows.step import Refusal, Step, words
from bot.language.arguments import Quoted
from bot.language.papers import split_reason
from bot.language.writing import repeatable
from bot.log import events, paper_events
from bot.plans.deployment import PaperName

_REPORTED_AT = 2  # the chase at which the coordinator hears that a unit is still held


def ask(step: Step) -> None:
    """Tells each agency, once for each position, what stands between it and its orders."""
    mission = step.mission
    for agency, held in mission.holdings().items() if mission.rules.papers else ():
        dossier = mission.dossiers.setdefault(agency, Dossier())
        if not (new := [s for s in held if s.ladder.number not in dossier.asked]):
            continue
        dossier.asked += [slot.ladder.number for slot in new]
        if owed := mission.owing.owed(new):
            dossier.chases, dossier.chase_at = 0, None
            step.record(paper_events.PapersAsked(units_in(new), papers=titles(mission, owed)))
            tell_units(step, new, about(step, "papers.asked", new))


def review(step: Step) -> None:
    """Sets the times of the next chase, and of the erasure with which papers and claims end."""
    mission, timers = step.mission, step.mission.timers
    if not ((mission.rules.papers or mission.rules.billing) and mission.ends_at):
        return
    if (
        mission.is_open and not mission.papers_closed
    ):  # a mission that nobody closes must not keep them for ever
        timers["erasure"] = mission.ends_at + mission.rules.keep_contacts
    if step.logged(events.Opened) and mission.owing.grid and "request" in mission.rules.papers:
        tell_chief(step, words("papers.request"))
    for agency, dossier in mission.dossiers.items():
        dossier.keep_only({slot.ladder.number for slot in slots_of(mission, agency)})
        if not (owing := _owing(mission, agency)):
            dossier.chase_at = None
        elif not dossier.chase_at or any(each.of.agency == agency for each in step.logged(events.Ordered)):
            waits = mission.rules.waits
            soon = waits.papers * 2 ** min(max(dossier.chases + 1 - _REPORTED_AT, 0), 10)
            dossier.chase_at = step.now + (
                min(soon, waits.late_papers) if mission.owing.awaited(owing) else waits.late_papers
            )
    timers.pop("papers", None)
    if due := min(filter(None, (each.chase_at for each in mission.dossiers.values())), default=None):
        timers["papers"] = due


def chase(step: Step) -> None:
    mission, lacks_request = step.mission, False
    for agency, dossier in mission.dossiers.items():
        if not (dossier.chase_at and dossier.chase_at <= step.now and (owing := _owing(mission, agency))):
            continue
        dossier.chase_at, dossier.chases = None, dossier.chases + 1
        owed = mission.owing.owed(owing)
        lacks_request |= "request" in owed
        step.record(paper_events.PapersChased(units_in(owing), papers=titles(mission, owed)))
        if owed != ["request"]:
            said = about(step, "papers.chase", owing)
            priority = Priority.PAGE if mission.owing.awaited(owing) else Priority.UPKEEP
            tell_units(step, owing, said, priority=priority, and_center=False)
        if dossier.chases == _REPORTED_AT and mission.owing.awaited(owing):
            said = about(step, "papers.stuck", owing).given(called=short_name(step.world.directory, agency))
            tell_coordinator(step, said, priority=Priority.PAGE)
    if lacks_request:
        tell_chief(step, words("papers.request"))


def erase(step: Step) -> None:
    """The engine deletes the contacts in the transaction that logs this."""
    step.mission.papers_closed = True
    if "contacts" in step.mission.rules.papers:
        step.record(paper_events.ContactsErased())


def waive(step: Step, actor: Actor, args: Quoted) -> None:
    """Lets units go without a paper, on the whole mission. The paper is still owed."""
    mission = step.mission
    papers = _within_power(step, actor, args, {n: p.waived_by for n, p in mission.rules.papers.items()})
    if not (new := [paper for paper in papers if paper not in mission.waived_papers]):
        raise Refusal("refused.waived_already", papers=titles(mission, papers))
    mission.waived_papers += new
    step.log(paper_events.Waived(papers=titles(mission, new), reason=args.text))
    step.reply(words("papers.waived", papers=titles(mission, new)))
    _excused(step, [slots for slots in mission.holdings().values() if not all(s.rung.ordered for s in slots)])


def override(step: Step, actor: Actor, args: Quoted) -> None:
    """Lets the units that are waiting now go without a paper, for a reason."""
    mission = step.mission
    papers = _within_power(step, actor, args, {n: p.overridden_by for n, p in mission.rules.papers.items()})
    held = [slot for slot in mission.held if set(mission.owing.awaited([slot])) & set(papers)]
    waiting = {slots[0].rung.party.id: slots for slots in by_agency(held)}
    if not waiting:
        raise _refusal(step, args, "refused.nobody_held", papers=titles(mission, papers))
    name, reason = split_reason(args.text)
    listed = step.world.directory.agencies
    named = find_agencies([listed[each] for each in waiting if each in listed], name)
    is_all = name.casefold() == "all" or (not name and len(waiting) == 1)
    if not reason or not (is_all or len(named) == 1):
        parties = [slots[0].rung.party for slots in waiting.values()]
        names = [short_name(step.world.directory, party.id) for party in parties]
        raise _refusal(
            step, args, "refused.override_how", parties=parties, names=names, reason=repeatable(reason)
        )
    groups = list(waiting.values()) if is_all else [waiting[named[0].id]]
    for slots in groups:
        skipped = [paper for paper in mission.owing.awaited(slots) if paper in papers]
        for _, position, rung in slots:
            mission.dossiers[rung.party.id].overridden[position.number] = papers
        step.log(paper_events.Overridden(units_in(slots), papers=titles(mission, skipped), reason=reason))
        rest = titles(mission, mission.owing.awaited(slots))
        step.reply(words("papers.overridden", party=slots[0].rung.party.name, rest=rest))
    _excused(step, groups)


def about(step: Step, template: str, slots: list[Slot]) -> Words:
    """Words about what one agency owes. Where some of its units have orders, they name those that wait."""
    mission = step.mission
    owed, awaited = mission.owing.owed(slots), mission.owing.awaited(slots)
    is_split = any(s.rung.ordered and s.rung.is_working for s in slots_of(mission, slots[0].rung.party.id))
    unlisted = next((slot for slot in slots if "roster" in mission.owing.owed([slot])), slots[0])
    return words(
        template,
        held=[unit_name(mission, slot) for slot in slots if is_split and mission.owing.awaited([slot])],
        unlisted=unlisted.typed,
        agency=slots[0].rung.party.id,
        lines=on_page(mission, slots),
        awaited=awaited,
        later=[paper for paper in owed if paper not in (*awaited, "request")],
        now=step.now,
    )


def unit_name(mission: Mission, slot: Slot) -> str:
    return slot.rung.unit or f"{slot.resource} {mark_of(mission, slot.ladder, slot.rung)}".rstrip()


def titles(mission: Mission, papers: list[PaperName]) -> list[str]:
    return [mission.rules.papers[paper].title for paper in papers]


def _owing(mission: Mission, agency: str) -> list[Slot]:
    return [
        slot for slot in slots_of(mission, agency) if mission.owing.owed([slot]) and not mission.papers_closed
    ]


def _excused(step: Step, groups: list[list[Slot]]) -> None:
    """Those who may now go get their orders as the step settles. The rest hear what is left."""
    for slots in groups:
        if set(step.mission.owing.awaited(slots)) - {"request"}:
            tell_units(step, slots, about(step, "papers.chase", slots))


def _within_power(
    step: Step, actor: Actor, args: Quoted, powers: dict[PaperName, tuple[str, ...]]
) -> list[PaperName]:
    papers = [name for name, roles in powers.items() if may_excuse(actor, roles, step.mission, step.world)]
    if not papers:
        roles = list(dict.fromkeys(role for roles in powers.values() for role in roles))
        names = titles(step.mission, [name for name, roles in powers.items() if roles])
        raise _refusal(step, args, "refused.not_in_power", word=args.word, roles=roles, papers=names)
    return papers


def _refusal(step: Step, args: Quoted, template: str, **values: object) -> Refusal:
    """What was typed is kept for the dispatchers to read."""
    if args.text:
        step.log(events.Note(text=f"{args.word.upper()} {args.text}"))
    return Refusal(template, **values)
