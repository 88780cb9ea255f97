"""The running card checklist: each area's outgoing task forces, and the cards of those that come in."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import combinations
from statistics import fmean

from bot.directory.findings import Doubts, Fault, Faults, can_be_paged, is_listening, overdue_review
from bot.directory.model import CHIEF, Agency, Directory, RunningCard, TaskForce
from bot.directory.report import counted, listed
from bot.directory.rotations import area_title
from bot.language.places import miles_between
from bot.plans import Plan

_MUCH_NEARER = 20  # miles in a straight line; our figure


def faults(directory: Directory, plan: Plan, today: date, doubts: Doubts) -> Faults:
    checklist = _Checklist(directory, plan, doubts)
    for force in directory.task_forces.values():
        found = (*checklist.outgoing(force), *overdue_review(force.reviewed, today))
        yield from ((fault, f"{force.name}: {text}") for fault, text in found)
    for card in directory.running_cards:
        found = (*checklist.incoming(card), *overdue_review(card.reviewed, today))
        yield from ((fault, f"{title_of(card, plan)}: {text}") for fault, text in found)
    yield from checklist.overlaps()
    yield from checklist.coverage()


def title_of(card: RunningCard, plan: Plan) -> str:
    where = f"{area_title(plan, plan.card_level, card.area)} {card.part}".strip()
    return f"{card.kind} card of {where}" + (f" ({listed(card.modes, 'or')})" if card.modes else "")


def places_using(card: RunningCard, directory: Directory, plan: Plan) -> list[str]:
    """The local areas that would use a card, and not a closer-fitting one."""
    mode = next(iter(card.modes), "")
    return [
        place
        for place in plan.area_names(plan.levels[0])
        if plan.area_at(plan.card_level, place) == card.area
        and directory.running_card(card.area, place, card.kind, mode) is card
    ]


def requesters(directory: Directory, plan: Plan) -> list[Agency]:
    """The departments that have a chief who could ask for a task force."""
    departments = directory.of_kind("department") if plan.running_cards else []
    return [agency for agency in departments if directory.staff(agency.id, CHIEF)]


class _Checklist:
    def __init__(self, directory: Directory, plan: Plan, doubts: Doubts) -> None:
        self.directory, self.plan, self.doubts = directory, plan, doubts

    def outgoing(self, force: TaskForce) -> Faults:
        if force.kind not in self.plan.teams:
            yield Fault.WRONG_TEAM, f"the plan has no {force.kind}. Import the task forces again."
            return
        yield from self._make_up(force)
        crews = self.plan.teams[force.kind].crews
        unknown = []
        for member in force.members:
            name, least = (
                self.directory.name_of(member.agency),
                crews.get(self.plan.kind_of(member.resource), 0),
            )
            if 0 < member.crew < least:
                yield (
                    Fault.WRONG_TEAM,
                    f"{name} has {member.crew} on its {member.resource}; the plan needs {least}.",
                )
            unknown += [name] if least and not member.crew else []
            yield from self._department(self.directory.agencies[member.agency], member.resource, force)
        if unknown:
            yield (
                Fault.UNAPPROVED,
                f"no crew size is given for {listed(dict.fromkeys(unknown))}. Fill in Crew.",
            )

    def _make_up(self, force: TaskForce) -> Faults:
        team, kind_of = self.plan.teams[force.kind], self.plan.kind_of
        assigned = Counter(kind_of(member.resource) for member in force.members if not member.is_alternate)
        spare = Counter(kind_of(member.resource) for member in force.members if member.is_alternate)
        for title in dict.fromkeys([*team.units, *assigned, *spare]):
            least = team.units.get(title, 0)
            most = least + team.optional.get(title, 0)
            if not most:
                yield (
                    Fault.WRONG_TEAM,
                    f"its {title} is no part of the plan's make-up, and would not be asked.",
                )
            elif not least <= assigned[title] <= most:
                yield (
                    Fault.WRONG_TEAM,
                    f"it lists {assigned[title]} x {title}; the plan's make-up has {most}.",
                )
        for title, wanted in team.alternates.items():
            if spare[title] < wanted:
                has = counted(spare[title], "alternate")
                yield Fault.NO_ALTERNATE, f"it lists {has} for {title}; the plan's make-up has {wanted}."

    def _department(self, agency: Agency, resource: str, force: TaskForce) -> Faults:
        home = self._area_of(agency)
        if not agency.opted_in:
            yield Fault.NOT_ASKED, f"{agency.name} has not opted in to the plan, so it would be skipped."
        elif not can_be_paged(self.directory, agency, self._center(agency.area) or agency.center):
            yield (
                Fault.UNREACHABLE,
                f"{agency.name} has no duty officer, chief or center to page at any hour.",
            )
        elif self.directory.is_out(agency.id, resource):
            yield Fault.OUT_OF_SERVICE, f"{agency.name} is out of service, so it would be skipped."
        elif why := self.doubts.get(agency.id):
            yield Fault.NO_TEXT, f"{agency.name} may not be reached: {why}."
        if home and home != force.area:
            yield Fault.STRETCHED, f"{agency.name} is in {self._title(home)}, not {self._title(force.area)}."

    def overlaps(self) -> Faults:
        """The plan expects a department on task forces of different kinds, but not on two of one kind."""
        listed_on: dict[tuple[str, str], list[str]] = defaultdict(list)
        for force in self.directory.task_forces.values():
            for id in dict.fromkeys(member.agency for member in force.members):
                listed_on[id, force.kind].append(force.name)
        for (id, _), names in listed_on.items():
            if len(names) > 1:
                yield Fault.STRETCHED, f"{self.directory.name_of(id)} is on {listed(names)}. Keep it on one."

    def incoming(self, card: RunningCard) -> Faults:
        forces = [self.directory.task_forces[name] for name in card.forces]
        covered = places_using(card, self.directory, self.plan)
        for place in card.covers:
            if self.plan.area_at(self.plan.card_level, place) != card.area:
                yield Fault.CANNOT_REQUEST, f"{place} is not in {self._title(card.area)}, so cannot use it."
        if len(forces) == 1:
            yield Fault.NO_ALTERNATE, "it has one task force, so nobody is next if that one is short."
        for force in forces:
            for agency in dict.fromkeys(self.directory.agencies[member.agency] for member in force.members):
                who = f"{agency.name}, on {force.name},"
                if agency.id in card.local_aid:
                    yield (
                        Fault.AIDS_ITSELF,
                        f"{who} is also local mutual aid, so it would be at work already.",
                    )
                elif agency.area in covered:
                    yield Fault.AIDS_ITSELF, f"{who} is one of the departments that the card is for."
                elif refused := [place for place in covered if not agency.serves(place)]:
                    yield Fault.NOT_ASKED, f"{who} does not offer aid to {listed(refused)}."
        yield from self._distances(forces, covered)

    def _distances(self, forces: list[TaskForce], covered: list[str]) -> Faults:
        if not (home := _middle(a for place in covered for a in self.directory.in_area(place))):
            return
        middles = ((f, _middle(self.directory.agencies[m.agency] for m in f.members)) for f in forces)
        miles = [(force.name, miles_between(home, point)) for force, point in middles if point]
        for (earlier, far), (later, near) in combinations(miles, 2):
            if far - near > _MUCH_NEARER:
                yield (
                    Fault.STRETCHED,
                    f"{later} is {near:.0f} miles away, but comes after {earlier} at {far:.0f}. "
                    "Check the routes.",
                )

    def coverage(self) -> Faults:
        """Every department that can ask has a card of each kind, and a center that would hear of it."""
        lacking: dict[tuple[str, str], set[str]] = defaultdict(set)
        places = {agency.area: self._area_of(agency) for agency in requesters(self.directory, self.plan)}
        modes = next(iter(self.plan.deployments.values())).modes or [""]
        for place, area in places.items():
            for kind in self.plan.teams if area else ():
                if not all(self.directory.running_card(area, place, kind, mode) for mode in modes):
                    lacking[area, kind].add(place)
            center = self.directory.agencies.get(self._center(place))
            if area and not (center and is_listening(self.directory, center)):
                why = "has no control center with a Slack channel or a dispatcher to hear of a request"
                yield Fault.NO_DISPATCH, f"{self._title(area)} {why}."
        for (area, kind), towns in lacking.items():
            yield (
                Fault.NO_CARD_OF_A_KIND,
                f"{self._title(area)} has no {kind} card for {listed(sorted(towns))}.",
            )

    def _center(self, place: str) -> str:
        role = self.plan.default_deployment.coordinator
        area = self.plan.area_of(role, place)
        local = (
            c.id
            for c in self.directory.of_kind("regional dispatch")
            if self.plan.area_of(role, c.area) == area
        )
        return next(iter([*self.directory.regional_centers(area), *local]), "") if area else ""

    def _area_of(self, agency: Agency) -> str:
        return self.plan.area_at(self.plan.card_level, agency.area)

    def _title(self, area: str) -> str:
        return area_title(self.plan, self.plan.card_level, area)


def _middle(agencies: Iterator[Agency]) -> tuple[float, float] | None:
    points = [agency.location for agency in agencies if agency.location]
    return (fmean(north for north, _ in points), fmean(east for _, east in points)) if points else None
