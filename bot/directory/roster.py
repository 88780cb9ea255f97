"""The directory as it stands this minute: what was imported, with rotations and changes by text on top.

Those whom a rotation or an ONCALL puts on a post come first, and its listed holders stand behind them.
"""

from collections import Counter
from dataclasses import replace
from datetime import datetime
from itertools import count
from typing import Any

from bot.directory import rotations
from bot.directory.model import (
    CHIEF,
    DUTY_OFFICER,
    REGIONAL_DISPATCH,
    Agency,
    Card,
    Consent,
    Contact,
    Directory,
    Stock,
    Turn,
)
from bot.directory.standing import Key, Standing
from bot.plans import Plan


def card_key(card: Card) -> Key:
    """Of the fact that a card was sent for approval. With an agency's id behind it, of that one's answer."""
    return "card", card.requester, card.box.casefold()


def rows_of(card: Card, agency: str) -> list[list[Any]]:
    """What a card asks of an agency: each resource with its rung, alarm level and count, as JSON keeps it."""
    rows = Counter((r.resource, r.agencies.index(agency), r.level) for r in card.rows if agency in r.agencies)
    return [[*row, count] for row, count in sorted(rows.items())]


def counts_of(stock: Stock) -> dict[str, int]:
    return {"total": stock.total, "available": stock.available, "emac": stock.emac}


class Roster(Directory):
    def __init__(self, imported: Directory, standing: Standing, now: datetime, plan: Plan) -> None:
        self.__dict__.update(imported.__dict__)  # shares its tables and indexes
        self._standing, self._now, self._plan = standing, now, imported.completing(plan)
        changed: dict[str, Agency] = {}
        for fact in (*standing.under(now, "serve"), *standing.under(now, "in")):
            if agency := changed.get(fact.key[1]) or imported.agencies.get(fact.key[1]):
                changed[agency.id] = (
                    replace(agency, offers_to=tuple(fact.value["areas"]))
                    if fact.value
                    else replace(agency, in_service=True)
                )
        self._changed = changed
        self.agencies = imported.agencies | changed if changed else imported.agencies

    # Who is on a post

    def contacts_at(self, address: str) -> list[Contact]:
        """With the posts that their turns give them. A crew's phone is known while it holds a position."""
        listed = super().contacts_at(address)
        turns = [turn for contact in listed for turn in self.turns_of(contact) if self._is_on(turn)]
        crew = self._standing.get(self._now, "crew", address)
        handed = [Contact(crew.value["name"], mobile=address)] if crew and crew.value else []
        return list(dict.fromkeys([*listed, *self._holders_by(turns)])) or handed

    def staff(self, agency: str, role: str) -> list[Contact]:
        listed = super().staff(agency, role)
        if not (on_turn := self._on_turn(role, agency)) and role != DUTY_OFFICER:
            return listed
        officers = _ahead_of(on_turn, listed)
        return _ahead_of(self.on_call(agency), officers) if role == DUTY_OFFICER else officers

    def duty_officers(self, agency: str) -> list[Contact]:
        """Where none is listed the chiefs are paged, and they stay behind whoever has taken the post."""
        officers = self.staff(agency, DUTY_OFFICER)
        return (
            officers
            if super().staff(agency, DUTY_OFFICER)
            else _ahead_of(officers, self.staff(agency, CHIEF))
        )

    def holders(self, role: str, area: str = "") -> list[Contact]:
        if area or self._plan.is_state_office(role):
            return _ahead_of(self._on_turn(role, area), super().holders(role, area))
        return super().holders(role)

    def on_call(self, agency: str) -> list[Contact]:
        """Whoever texted ONCALL since the last hand-over, while they are still one of its officers."""
        fact = self._standing.get(self._now, "oncall", agency)
        if not (fact and fact.value):
            return []
        ends = self.hand_over(agency, after=datetime.fromisoformat(fact.value["since"]))
        if ends and ends <= self._now:
            return []
        own = [
            c
            for c in self.contacts_at(fact.value["key"])
            if c.agency == agency and c.key == fact.value["key"]
        ]
        return [replace(c, order=1) for c in own if {CHIEF, DUTY_OFFICER} & set(c.roles)][:1]

    def hand_over(self, agency: str, after: datetime) -> datetime | None:
        """When the rotation next changes an agency's first duty officer."""
        turns = [turn for turn in self.turns(DUTY_OFFICER, agency) if turn.order == 1]
        edges = (edge for turn in turns if not _is_long_over(turn, after) for edge in self._span(turn))
        return min((edge for edge in edges if edge and edge > after), default=None)

    def regional_centers(self, region: str, preferred: str = "") -> list[str]:
        """A region's dispatch centers, the primary first."""
        role = self._plan.default_deployment.coordinator
        local = [
            c.id for c in self.of_kind("regional dispatch") if self._plan.area_of(role, c.area) == region
        ]
        centers = list(dict.fromkeys(filter(None, [preferred, *local])))
        turns = [turn for turn in self.turns(REGIONAL_DISPATCH, region) if self._is_on(turn)]
        named = {turn.holder for turn in turns}
        centers = [center for center in centers if center not in named]
        for turn in sorted(
            turns, key=lambda turn: turn.order
        ):  # a backup alone does not displace the primary
            centers.insert(turn.order - 1, turn.holder)
        return list(dict.fromkeys(centers))

    def _on_turn(self, role: str, where: str) -> list[Contact]:
        return self._holders_by([turn for turn in self.turns(role, where) if self._is_on(turn)])

    def _holders_by(self, turns: list[Turn]) -> list[Contact]:
        return [
            replace(person, roles=(turn.role,), agency=turn.agency, area=turn.area, order=turn.order)
            for turn in sorted(turns, key=lambda turn: turn.order)
            for person in self.holders_of(turn)[:1]
        ]

    def _is_on(self, turn: Turn) -> bool:
        if _is_long_over(turn, self._now) or turn.starts.toordinal() > self._now.toordinal() + 1:
            return False
        starts, ends = self._span(turn)
        return starts <= self._now and (ends is None or self._now < ends)

    def _span(self, turn: Turn) -> tuple[datetime, datetime | None]:
        zone = rotations.zone_for(turn, self, self._plan)
        return rotations.instant(turn.starts, zone), turn.ends and rotations.instant(turn.ends, zone)

    # What an agency offers

    def in_area(self, area: str) -> list[Agency]:
        return [self.agencies[agency.id] for agency in super().in_area(area)]

    def offering_to(self, area: str) -> list[Agency]:
        imported = [agency for agency in super().offering_to(area) if agency.id not in self._changed]
        return imported + [agency for agency in self._changed.values() if area in agency.offers_to]

    def stock_of(self, agency: str) -> list[Stock]:
        stock = {line.resource: line for line in super().stock_of(agency)}
        for fact in self._standing.under(self._now, "inventory", agency):
            assert fact.value is not None
            listed = stock.get(fact.key[2]) or Stock(agency, fact.key[2])
            stock[fact.key[2]] = replace(listed, **fact.value["counts"])
        return list(stock.values())

    def inventory_now(self) -> list[Stock]:
        changed = {fact.key[1] for fact in self._standing.under(self._now, "inventory")}
        kept = [line for line in self.inventory if line.agency not in changed]
        return kept + [line for agency in sorted(changed) for line in self.stock_of(agency)]

    def is_out(self, agency: str, resource: str) -> bool:
        kinds = ("", self._plan.kind_of(resource))
        texted = any(self._standing.get(self._now, "out", agency, kind) for kind in kinds)
        return texted or super().is_out(agency, resource)

    def answers(self, card: Card) -> dict[str, Consent]:
        if not self._standing.get(self._now, *card_key(card)):
            return {}
        listed = dict.fromkeys(each for row in card.rows for each in row.agencies if each != card.requester)
        return {agency: self._answer(card, agency) for agency in listed}

    def consent(self, card: Card | None, agency: str, resource: str) -> bool | None:
        if card is None or (answer := self._answer(card, agency)) == "outstanding":
            return None
        is_listed = any(row.resource == resource and agency in row.agencies for row in card.rows)
        return answer == "approved" if is_listed else None

    def _answer(self, card: Card, agency: str) -> Consent:
        """An approval is of the rows as they were. A refusal stands until the chief approves."""
        fact = self._standing.get(self._now, *card_key(card), agency)
        if not (fact and fact.value):
            return "outstanding"
        if not fact.value["agrees"]:
            return "refused"
        return "approved" if fact.value["rows"] == rows_of(card, agency) else "outstanding"


def _is_long_over(turn: Turn, now: datetime) -> bool:
    """In any time zone, which spares working out its own."""
    return turn.ends is not None and turn.ends.toordinal() < now.toordinal() - 1


def _ahead_of(first: list[Contact], rest: list[Contact]) -> list[Contact]:
    """One order for both lists. A place that `first` leaves open goes to the next in `rest`."""
    if not first:
        return rest
    taken, placed = {contact.key for contact in first}, {contact.order for contact in first}
    rest = [contact for contact in rest if contact.key not in taken]
    free = (order for order in count(1) if order not in placed)
    orders = dict(zip(sorted({contact.order for contact in rest}), free, strict=False))
    behind = [replace(contact, order=orders[contact.order]) for contact in rest]
    return sorted([*first, *behind], key=lambda contact: contact.order)
