"""What would go wrong tonight, if each card were used."""

import re
from collections import Counter, defaultdict
from datetime import date
from functools import cache, partial
from itertools import chain, combinations

from bot.directory import area_checks, checklist, rotations
from bot.directory.entries.names import Resources, name_key
from bot.directory.findings import Doubts, Fault, Faults, Finding, can_be_paged, is_listening, overdue_review
from bot.directory.model import CHIEF, Agency, Card, CardRow, Consent, Contact, Directory
from bot.directory.report import counted, listed
from bot.directory.writing import shown_phone
from bot.language.reading import read
from bot.language.utterances import Request
from bot.plans import DISPATCH, Plan

STRIKE_TEAM = 5  # like units, and a leader


def audit(directory: Directory, plan: Plan, today: date, doubts: Doubts | None = None) -> list[Finding]:
    """Worst first."""
    doubts = doubts or {}
    plan = directory.completing(plan)
    if plan.running_cards:
        findings = {Finding(*fault) for fault in checklist.faults(directory, plan, today, doubts)}
        if not directory.running_cards:
            findings.add(
                Finding(Fault.NO_CARDS, "There is no running card, so no task force can be asked for.")
            )
    elif not (directory.cards or plan.default_deployment.goes_by_boxes):
        nothing = "No agency that has opted in lists a unit as available, so nobody can be paged."
        findings = set() if _suppliers(directory) else {Finding(Fault.CANNOT_FILL, nothing)}
    elif not directory.cards:
        findings = {Finding(Fault.NO_CARDS, "There is no run card, so no box can be asked for. Add one.")}
    else:
        findings = set()
    cards = _Cards(directory, plan, doubts)
    for card in directory.cards:
        title = f"Box {card.box} ({directory.name_of(card.requester)})"
        faults = (*cards.faults(card), *_dates(card, today))
        findings |= {Finding(fault, f"{title}: {text}") for fault, text in faults}
    findings |= {Finding(*fault) for fault in _notices(directory, plan)}
    findings |= {Finding(*fault) for fault in area_checks.faults(directory)}
    findings |= {Finding(Fault.BROKEN_ROTATION, text) for text in rotations.faults(directory, plan, today)}
    return sorted(findings)


def audit_card(card: Card, directory: Directory, plan: Plan) -> list[Finding]:
    """Of one card alone, worst first."""
    return sorted(
        {Finding(*fault) for fault in _Cards(directory, directory.completing(plan), {}).faults(card)}
    )


class _Cards:
    def __init__(self, directory: Directory, plan: Plan, doubts: Doubts) -> None:
        self.directory, self.plan, self.resources, self.doubts = directory, plan, Resources(plan), doubts
        self._officers = cache(directory.duty_officers)
        self.available: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
        for stock in directory.inventory_now():
            self.available[stock.agency][self.resources.kind(stock.resource)] += stock.available

    def faults(self, card: Card) -> Faults:
        requester = self.directory.agencies[card.requester]
        if not any(chief.mobile or chief.slack_user for chief in self.directory.staff(requester.id, CHIEF)):
            yield Fault.CANNOT_REQUEST, "nobody can ask for it. List a chief with a mobile or a Slack user."
        if not _can_be_texted(re.sub("[1-9]", "1", card.box)):  # boxes of one shape are read alike
            yield (
                Fault.CANNOT_REQUEST,
                "its number would not be understood in a text. Renumber it, like 5-001.",
            )
        yield from self._dispatch(card, requester)
        for number, row in enumerate(card.rows, 1):
            yield from self._position(f"position {number} ({row.resource})", row, card, requester)
        yield from self._units(card)
        if waiting := [id for id, answer in self.directory.answers(card).items() if answer == "outstanding"]:
            names = listed(map(self.directory.name_of, waiting))
            yield (
                Fault.UNAPPROVED,
                f"it is not approved as it stands by {names}. Text CARD {card.box} to ask.",
            )
        if wrong := self._team(card):
            yield Fault.WRONG_TEAM, f'it is a card for "{card.team}", but {wrong}.'

    def _dispatch(self, card: Card, requester: Agency) -> Faults:
        """The card's own center, or else that of the requester's region, or else that of its other cards."""
        region = partial(self.plan.area_of, self.plan.default_deployment.coordinator)
        nearby = (
            c.id
            for c in self.directory.of_kind("regional dispatch")
            if region(c.area) == region(requester.area)
        )
        usual = (other.dispatch for other in self.directory.cards_of(requester.id))
        on_turn = self.directory.regional_centers(region(requester.area), card.dispatch)
        id = next(filter(None, chain(on_turn, nearby, usual)), "")
        if not id:
            yield Fault.NO_DISPATCH, "it has no regional dispatch center, so no dispatcher would hear of it."
        elif not is_listening(self.directory, center := self.directory.agencies[id]):
            yield (
                Fault.NO_DISPATCH,
                f"{center.name} has no Slack channel or dispatcher, so it would not hear of it.",
            )

    def _position(self, title: str, row: CardRow, card: Card, requester: Agency) -> Faults:
        agencies = [self.directory.agencies[id] for id in dict.fromkeys(row.agencies)]
        local = {id for aid in card.local_aid for id in aid.agencies}
        answers, usable = self.directory.answers(card), set()
        for agency in agencies:
            if obstacle := self._obstacle(agency, row, requester, answers.get(agency.id)):
                yield obstacle
                continue
            usable.add(agency.id)
            if why := self.doubts.get(agency.id):
                yield Fault.NO_TEXT, f"{agency.name} may not be reached: {why}."
            if agency.id in local:
                yield (
                    Fault.AIDS_ITSELF,
                    f"{agency.name} is also its local mutual aid, so it would be at work already.",
                )
            if not any(officer.mobile for officer in self._officers(agency.id)):
                yield (
                    Fault.NO_TEXT,
                    f"{agency.name} has no duty officer or chief with a mobile, so no text can reach it.",
                )
        if not usable:
            yield Fault.CANNOT_FILL, f"{title} cannot be filled: none of its departments can be paged."
        elif usable <= self.doubts.keys():
            yield (
                Fault.UNREACHABLE,
                f"{title} may go unfilled: none of its departments is sure to be reached.",
            )
        if len(agencies) == 1 and not card.is_grid:
            yield Fault.NO_ALTERNATE, f"{title} has no alternate, so one no leaves it unfilled."
        for one, other in combinations(agencies, 2):
            for phone in self._phones(one.id) & self._phones(other.id):
                who = f"{one.name} and its alternate {other.name}"
                yield Fault.SHARED_PHONE, f"one phone, {shown_phone(phone)}, is behind both {who}."

    def _obstacle(
        self, agency: Agency, row: CardRow, requester: Agency, answer: Consent | None
    ) -> tuple[Fault, str] | None:
        """Why an agency would get no page."""
        if agency.id == requester.id:
            return Fault.AIDS_ITSELF, "the requester is on its own card, and is never asked to aid itself."
        if answer == "refused":
            return Fault.REFUSED, f"{agency.name} has refused this card, so it would be skipped."
        if not (agency.opted_in or answer == "approved"):
            return Fault.NOT_ASKED, f"{agency.name} has not opted in, so it would be skipped."
        if not agency.serves(requester.area):
            return Fault.NOT_ASKED, f"{agency.name} offers aid only to {listed(agency.offers_to)}."
        if not can_be_paged(self.directory, agency, row.center or agency.center):
            why = "it has no duty officer or chief with a phone, and no dispatch center to ask"
            return Fault.UNREACHABLE, f"{agency.name} cannot be reached: {why}."
        if self.directory.is_out(agency.id, row.resource):
            what = "" if self.directory.is_out(agency.id, "") else f" for {row.resource}"
            return Fault.OUT_OF_SERVICE, f"{agency.name} is out of service{what}, so it would be skipped."
        return None

    def _phones(self, agency: str) -> set[str]:
        """Those on which it is paged."""
        return {officer.mobile or officer.landline for officer in self._officers(agency)} - {""}

    def _units(self, card: Card) -> Faults:
        kind = self.resources.kind
        rows = [row for row in card.rows if not row.destination.from_cover]  # that unit is on the card twice
        primary = Counter((id, kind(row.resource)) for row in rows for id in row.agencies[:1])
        in_all = Counter((id, kind(row.resource)) for row in rows for id in set(row.agencies))
        wording = {kind(row.resource): row.resource for row in card.rows}
        for (id, resource), count in in_all.items() if self.available else ():
            name, stock = self.directory.name_of(id), self.available.get(id, {})
            what, has = f"{wording[resource]} position", f"has {stock.get(resource)} available"
            if resource not in stock:
                yield (
                    Fault.STRETCHED,
                    f"{name} is listed for {counted(count, what)}, but has none in the inventory.",
                )
            elif primary[id, resource] > stock[resource]:
                yield (
                    Fault.TOO_FEW_UNITS,
                    f"{name} is primary for {counted(primary[id, resource], what)}, but {has}.",
                )
            elif count > stock[resource]:
                yield (
                    Fault.STRETCHED,
                    f"{name} is listed for {counted(count, what)} with its alternates, but {has}.",
                )

    def _team(self, card: Card) -> str:
        """How the first alarm differs from the card's type."""
        team = card.team.casefold()
        first = [row.resource for row in card.rows if row.level == card.first_level]
        units = [resource for resource in first if "leader" not in resource.casefold()]
        kinds = {self.resources.kind(unit) for unit in units}
        has = f"it lists {counted(len(units), 'unit')} and {counted(len(first) - len(units), 'leader')}"
        if all(name_key(resource) == name_key(card.team) for resource in first):
            return ""  # whole teams, each sent by one agency
        if "task force" in team:
            return (
                ""
                if 2 <= len(units) < len(first)
                else f"{has}; a task force is two or more units and a leader"
            )
        if "strike team" in team and "leader" not in team:
            if len(units) != STRIKE_TEAM or len(units) == len(first):
                return f"{has}; a strike team is {STRIKE_TEAM} like units and a leader"
            if len(kinds) > 1:
                return f"it mixes {listed(dict.fromkeys(units))}; a strike team's units are alike"
        named = self.plan.kind_of(card.team)
        return f"it lists no {named}" if named and named not in map(self.resources.kind, first) else ""


@cache
def _can_be_texted(box: str) -> bool:
    said = read(f"BOX {box}", commands=())
    return isinstance(said, Request) and name_key(said.fields.get("box", "")) == name_key(box)


def _dates(card: Card, today: date) -> Faults:
    last = max(filter(None, [card.effective, card.reviewed]), default=None)
    if card.effective and card.effective > today:
        yield (
            Fault.NOT_YET_EFFECTIVE,
            f"it is not effective until {card.effective}, but would be used tonight.",
        )
    elif last is None:
        yield Fault.UNREVIEWED, "it has no effective date, and has never been reviewed."
    else:
        yield from overdue_review(last, today)


def _suppliers(directory: Directory) -> set[str]:
    listing = {stock.agency for stock in directory.inventory_now() if stock.available}
    return {id for id in listing if directory.agencies[id].opted_in}


def _notices(directory: Directory, plan: Plan) -> Faults:
    """Only for the areas that the cards involve; or under a plan without cards, any chief or inventory."""
    rules = plan.default_deployment
    listed_ids = {id for card in directory.cards for row in card.rows for id in row.agencies}
    listed_ids |= {member.agency for force in directory.task_forces.values() for member in force.members}
    requesters = [directory.agencies[id] for id in {card.requester for card in directory.cards}]
    requesters += checklist.requesters(directory, plan)
    if not (plan.running_cards or rules.goes_by_boxes):
        listed_ids |= _suppliers(directory)
        requesters += [directory.agencies[c.agency] for c in directory.contacts if CHIEF in c.roles]
    sending = {agency.area for id in listed_ids if (agency := directory.agencies[id]).opted_in} - {""}
    kinds = {plan.kind_of(row.resource) for card in directory.cards for row in card.rows}
    gates = [gate for gate in rules.gates if not gate.resources or kinds & set(gate.resources)]
    approvers = [role for gate in gates for role in gate.approvers if role != DISPATCH]
    readers = [role for routing in rules.routings for role in routing.to if role in plan.roles]
    posts: dict[tuple[str, str], set[str]] = defaultdict(set)
    for local in {agency.area for agency in requesters} - {""}:
        for role, area in (*plan.posts_told(local, sending), *plan.posts(approvers + readers, local)):
            if area or plan.is_state_office(role):
                posts[plan.roles[role], area].add(role)
    for local in {*sending, *(agency.area for agency in requesters)} - {""}:
        if level := next((level for level in plan.levels if not plan.area_at(level, local)), ""):
            yield (
                Fault.NOBODY_TOLD,
                f"{local} is in no {level}, so it has no coordinator. Add it to the areas table.",
            )
    for (level, area), roles in posts.items():
        vacant = sorted(role for role in roles if not any(map(_can_be_told, directory.holders(role, area))))
        place = rotations.area_title(plan, level, area)
        if len(vacant) == len(roles):
            yield Fault.NOBODY_TOLD, f"{place} has nobody to notify. List its {listed(vacant)}."
        elif vacant:
            fault = Fault.NOBODY_TOLD if rules.coordinator in vacant else Fault.POST_VACANT
            yield fault, f"{place} has no {listed(vacant, 'or')} to notify."
    for agency in requesters:
        if not agency.area:
            yield (
                Fault.NOBODY_TOLD,
                f"{agency.name} has no {plan.levels[0]}, so no coordinator hears of its requests.",
            )


def _can_be_told(contact: Contact) -> bool:
    return bool(contact.key)
