"""The directory as the rest of the bot sees it: immutable, in memory and indexed."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime
from itertools import groupby
from typing import Any, Literal, TypeVar

from bot.directory.box_areas import BoxArea, BoxMap
from bot.directory.frozen import Frozen
from bot.directory.run_cards import Card as Card
from bot.directory.run_cards import CardRow as CardRow
from bot.directory.run_cards import LocalAid as LocalAid
from bot.plans import Area, Plan

# Roles that every plan has. The plan file adds its coordinators and offices.
CHIEF = "chief"
DUTY_OFFICER = "duty officer"
DISPATCHER = "dispatcher"
ADMINISTRATOR = "administrator"  # told when Slack or mail needs mending
ROLES = (CHIEF, DUTY_OFFICER, DISPATCHER, ADMINISTRATOR)

Kind = Literal["department", "county dispatch", "regional dispatch"]
WebhookFormat = Literal["json", "cap"]
REGIONAL_DISPATCH = "regional dispatch"  # as a post in a rotation, which centers hold in turn
Consent = Literal["approved", "refused", "outstanding"]


@dataclass(frozen=True, slots=True)
class Agency(Frozen):
    id: str
    name: str
    kind: Kind = "department"
    area: str = ""  # of the plan's lowest level, such as a county
    center: str = ""  # the id of its county dispatch center
    opted_in: bool = False
    in_service: bool = True
    slack_channel: str = ""
    location: tuple[float, float] | None = None
    fdid: str = ""  # its number in the national fire incident reports
    offers_to: tuple[str, ...] = ()  # the areas to which it limits its offer
    short_name: str = ""  # what texts call it, if not just its place
    day_wait: int = 0  # minutes that it has to answer a page; 0 for the plan's
    night_wait: int = 0

    def serves(self, area: str) -> bool:
        return not self.offers_to or area in self.offers_to


@dataclass(frozen=True, slots=True, order=True)
class Contact(Frozen):
    name: str
    agency: str = ""  # an id
    roles: tuple[str, ...] = ()
    area: str = ""
    order: int = 1
    mobile: str = ""  # phones are E.164
    landline: str = ""
    email: str = ""
    slack_user: str = ""
    webhook: str = ""  # a URL that gets each notice
    webhook_format: WebhookFormat = "json"

    @property
    def key(self) -> str:
        """Contacts that share a phone are one person."""
        return self.mobile or self.landline or self.slack_user or self.email or self.webhook


@dataclass(frozen=True, slots=True)
class Stock(Frozen):
    agency: str  # an id
    resource: str
    total: int = 0
    available: int = 0
    emac: int = 0
    minimum: int = 0  # with fewer than this at home, its chief is offered cover


@dataclass(frozen=True, slots=True)
class Turn(Frozen):
    """One line of a rotation. Its times are as the clocks of its agency or area show them."""

    role: str
    holder: str  # a contact's name, or a regional dispatch center's id
    starts: datetime
    ends: datetime | None = None  # none: when the post's next turn starts
    agency: str = ""  # an id
    area: str = ""
    order: int = 1

    @property
    def post(self) -> tuple[str, str]:
        return self.role, self.agency or self.area


@dataclass(frozen=True, slots=True)
class Member(Frozen):
    """One unit that a department has promised to a task force."""

    resource: str
    agency: str  # an id
    is_alternate: bool = False
    crew: int = 0  # how many ride it, if that is known
    apparatus: str = ""  # such as "tower", or a tank's size


@dataclass(frozen=True, slots=True)
class TaskForce(Frozen):
    name: str
    kind: str  # one of the plan's teams
    area: str  # that sends it
    members: tuple[Member, ...]
    reviewed: date | None = None


@dataclass(frozen=True, slots=True)
class RunningCard(Frozen):
    """The order in which an area, or a part of one, calls task forces of one kind."""

    area: str
    kind: str
    forces: tuple[str, ...]  # names, the first due first
    part: str = ""
    covers: tuple[str, ...] = ()  # the part's local areas
    modes: tuple[str, ...] = ()  # if it is kept for some only
    local_aid: tuple[str, ...] = ()  # the ids of departments that would be at work already
    reviewed: date | None = None


@dataclass(frozen=True, slots=True)
class PageWord(Frozen):
    """A label or a code in the pages of the region's dispatch systems."""

    text: str
    means: str  # a field, or the words that a code stands for
    is_label: bool = False


_T = TypeVar("_T")
_K = TypeVar("_K")


def _index(items: Iterable[_T], keys: Callable[[_T], Iterable[_K]]) -> dict[_K, list[_T]]:
    index: dict[_K, list[_T]] = defaultdict(list)
    for item in items:
        for key in keys(item):
            if key:
                index[key].append(item)
    return dict(index)


def nearest_namesakes(namesakes: list[Contact], agency: str, area: str) -> list[Contact]:
    """Many agencies have a "Shift Commander". A rotation means its own agency's, or its own area's."""
    return [c for c in namesakes if (agency and c.agency == agency) or (area and c.area == area)] or namesakes


def _with_ends(turns: Iterable[Turn]) -> list[Turn]:
    """In order of time, each open turn ending where the next one on its post starts."""
    closed, following = [], dict[tuple[str, str, int], datetime]()
    for starts, together in groupby(sorted(turns, key=lambda t: t.starts, reverse=True), lambda t: t.starts):
        group = [t if t.ends else replace(t, ends=following.get((*t.post, t.order))) for t in together]
        following |= {(*turn.post, turn.order): starts for turn in group}
        closed += group
    return closed[::-1]


class Directory:
    def __init__(
        self,
        agencies: Iterable[Agency] = (),
        contacts: Iterable[Contact] = (),
        cards: Iterable[Card] = (),
        inventory: Iterable[Stock] = (),
        rotations: Iterable[Turn] = (),
        task_forces: Iterable[TaskForce] = (),
        running_cards: Iterable[RunningCard] = (),
        areas: Iterable[Area] = (),
        box_areas: Iterable[BoxArea] = (),
        page_words: Iterable[PageWord] = (),
    ) -> None:
        self.agencies = {agency.id: agency for agency in agencies}
        self.contacts = tuple(contacts)
        self.cards = tuple(cards)
        self.inventory = tuple(inventory)
        self.rotations = tuple(rotations)
        self.map = tuple(areas)
        self.box_map = BoxMap(box_areas, self.cards)
        self.box_areas, self.page_words = self.box_map.areas, tuple(page_words)
        self._plans: list[tuple[Plan, Plan]] = []  # as given, and as completed
        self.task_forces = {force.name: force for force in task_forces}
        self.running_cards = tuple(running_cards)
        self._running = _index(self.running_cards, lambda card: [(card.area, card.kind)])
        ranked = sorted(self.contacts, key=lambda contact: contact.order)
        self._by_address = _index(ranked, lambda c: {c.mobile, c.landline, c.slack_user})
        self._by_agency = _index(ranked, lambda c: [c.agency])
        self._by_post = _index(ranked, lambda c: [(role, c.area) for role in c.roles if c.area])
        self._by_post_anywhere = _index(ranked, lambda c: c.roles)
        self._cards = _index(self.cards, lambda card: [card.requester])
        self._by_kind = _index(self.agencies.values(), lambda agency: [agency.kind])
        self._stock = _index(self.inventory, lambda stock: [stock.agency])
        self._by_area = _index(self.agencies.values(), lambda agency: [agency.area])
        self._by_offer = _index(self.agencies.values(), lambda agency: agency.offers_to)
        self._by_channel = _index(self.agencies.values(), lambda agency: [agency.slack_channel])
        turns = _with_ends(self.rotations)
        self.turns_by_post = _index(turns, lambda turn: [turn.post])
        self._turns_by_holder = _index(turns, lambda turn: [turn.holder])
        self._by_name = _index([c for c in ranked if c.name in self._turns_by_holder], lambda c: [c.name])

    def tables(self) -> dict[str, tuple[Any, ...]]:
        """Every entry, under the name of the argument that takes it."""
        return {
            "agencies": tuple(self.agencies.values()),
            "contacts": self.contacts,
            "cards": self.cards,
            "inventory": self.inventory,
            "rotations": self.rotations,
            "task_forces": tuple(self.task_forces.values()),
            "running_cards": self.running_cards,
            "areas": self.map,
            "box_areas": self.box_areas,
            "page_words": self.page_words,
        }

    def completing(self, plan: Plan) -> Plan:
        """The plan with this directory's districts in it."""
        if not self.map:
            return plan
        for given, whole in self._plans:
            if plan is given or plan is whole:
                return whole
        self._plans[:] = [(plan, whole := plan.with_areas(self.map))]
        return whole

    def name_of(self, agency: str) -> str:
        """An agency's name, or its id if it is no longer listed."""
        return self.agencies[agency].name if agency in self.agencies else agency

    def contacts_at(self, address: str) -> list[Contact]:
        """Every contact of the person behind a phone number or a Slack user id."""
        listed = self._by_address.get(address, [])
        sharing = (other for contact in listed for other in self._by_address.get(contact.mobile, []))
        return list(dict.fromkeys([*listed, *sharing]))

    def staff(self, agency: str, role: str) -> list[Contact]:
        """An agency's holders of a role, in their order."""
        return [contact for contact in self._by_agency.get(agency, []) if role in contact.roles]

    def duty_officers(self, agency: str) -> list[Contact]:
        return self.staff(agency, DUTY_OFFICER) or self.staff(agency, CHIEF)

    def holders(self, role: str, area: str = "") -> list[Contact]:
        """Who holds a role for an area, in their order. With no area: everyone who holds it."""
        return self._by_post.get((role, area), []) if area else self._by_post_anywhere.get(role, [])

    def turns(self, role: str, where: str) -> list[Turn]:
        """A post's rotation, earliest first. `where` is an agency's id, an area, or "" for the state."""
        return self.turns_by_post.get((role, where), [])

    def turns_of(self, contact: Contact) -> list[Turn]:
        turns = self._turns_by_holder.get(contact.name, [])
        return [turn for turn in turns if contact in self.holders_of(turn)]

    def holders_of(self, turn: Turn) -> list[Contact]:
        return nearest_namesakes(self._by_name.get(turn.holder, []), turn.agency, turn.area)

    def regional_centers(self, region: str, preferred: str = "") -> list[str]:
        """The primary first. Which others a region has, only the roster can tell."""
        return [preferred] if preferred else []

    def inventory_now(self) -> Iterable[Stock]:
        return self.inventory

    def is_out(self, agency: str, resource: str) -> bool:
        return not self.agencies[agency].in_service

    def answers(self, card: Card) -> dict[str, Consent]:
        """Of each agency on a card that was sent for approval. Only the roster knows of any."""
        return {}

    def cards_of(self, agency: str) -> list[Card]:
        return self._cards.get(agency, [])

    def running_card(self, area: str, local_area: str, kind: str, mode: str) -> RunningCard | None:
        """The one that fits most closely: a part's before its whole area's, then one for the mode."""
        fitting = (
            card
            for card in self._running.get((area, kind), [])
            if local_area in (card.covers or [local_area]) and mode in (card.modes or [mode])
        )
        return max(fitting, key=lambda card: (bool(card.covers), bool(card.modes)), default=None)

    def stock_of(self, agency: str) -> list[Stock]:
        return self._stock.get(agency, [])

    @property
    def areas(self) -> list[str]:
        return list(self._by_area)

    def in_area(self, area: str) -> list[Agency]:
        return self._by_area.get(area, [])

    def offering_to(self, area: str) -> list[Agency]:
        """Agencies that name this area in their offer."""
        return self._by_offer.get(area, [])

    def of_kind(self, kind: Kind) -> list[Agency]:
        return self._by_kind.get(kind, [])

    def centers_in(self, slack_channel: str) -> list[Agency]:
        """The dispatch centers for which whoever is in this channel acts."""
        return [agency for agency in self._by_channel.get(slack_channel, []) if agency.kind != "department"]
