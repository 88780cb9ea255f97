"""The rules of one kind of mission: what a request needs, who must approve it, and who hears of it."""

import re
from collections.abc import Collection
from datetime import timedelta
from typing import Annotated, Literal, Self

import pydantic
from pydantic import BaseModel, BeforeValidator, ConfigDict, model_validator

Field = str  # one of the built-in fields, or one that the plan defines
BUILT_IN = (
    "box",
    "needs",
    "agency",
    "chief",
    "incident",
    "location",
    "staging",
    "officer",
    "radio_id",
    "task",
    "channel",
)
DISPATCH = "dispatch"  # in place of a role: the mission's dispatch centers
LEADER = "leader"  # in place of a role, in a routing: each team's leader

Happening = Literal[
    "requested", "approved", "activated", "verification", "added", "unfilled", "filled", "short",
    "reopened", "called off", "nearing limit", "expired", "extended", "released", "closed",
    "area asked", "team asked", "team short", "partial", "deviation", "periodic",
    "stretched", "unit released", "papers in",
]  # fmt: skip

PaperName = Literal["request", "estimate", "roster", "contacts"]  # the first is the requester's

ICS_FORMS = ("request", "ics-211", "ics-213rr", "ics-214", "ics-221", "after-action")

_UNITS = {"s": "seconds", "min": "minutes", "h": "hours", "d": "days"}


def _duration(value: object) -> object:
    """A stored mission's are in ISO 8601. A bare number is refused: it would be taken for seconds."""
    if isinstance(value, timedelta) or (isinstance(value, str) and value.startswith("P")):
        return value
    if not (found := re.fullmatch(r"(\d{1,5}(?:\.\d+)?) ?(s|min|h|d)", str(value))):
        raise ValueError(
            f'it must be a length of time such as "90 s", "3 min", "12 h" or "14 d", not {value!r}'
        )
    return timedelta(**{_UNITS[found[2]]: float(found[1])})


Duration = Annotated[timedelta, BeforeValidator(_duration), pydantic.Field(gt=timedelta(0))]


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    def __deepcopy__(self, memo: object = None) -> Self:
        return self


class Waits(Table):
    answer: Duration = timedelta(minutes=3)
    acknowledge: Duration = timedelta(minutes=3)
    draft: Duration = timedelta(minutes=2)
    draft_life: Duration = timedelta(hours=1)
    chase: Duration = timedelta(minutes=5)
    late_yes: Duration = timedelta(minutes=15)
    longest_wait: Duration = timedelta(minutes=10)  # that a paged agency may have, or ask for
    day_starts: int = pydantic.Field(default=7, ge=0, le=12)  # the hours between which its day wait applies
    night_starts: int = pydantic.Field(default=19, ge=13, le=24)
    long_delay: Duration = timedelta(hours=1)  # a yes that is this far off is an offer
    en_route: Duration = timedelta(minutes=10)  # from orders
    travel: Duration = timedelta(hours=1)  # to staging, for a unit that gave no ETA
    grace: Duration = timedelta(minutes=10)  # past an ETA
    straggler: Duration = timedelta(minutes=5)  # for which news of some units waits for the rest
    warning: Duration = timedelta(hours=2)  # before the time limit
    reminder: Duration = timedelta(hours=3)  # before a set time to report
    verification: Duration = timedelta(minutes=15)  # after the first pages
    short_team: Duration = timedelta(minutes=15)  # for which its units stand by
    papers: Duration = timedelta(minutes=15)  # between chases of papers that hold a unit back
    late_papers: Duration = timedelta(hours=12)  # and of those that no longer do


class Extra(Table):
    """A field of the plan's own, typed behind its title or one of its labels."""

    title: str
    labels: tuple[str, ...] = ()
    example: str = ""
    choices: dict[str, tuple[str, ...]] = pydantic.Field(default_factory=dict)  # each with its other wordings
    is_report_time: bool = False  # when units are to be at staging
    is_assembly: bool = False  # where units meet before staging
    is_crew: bool = False  # the fewest people on a unit, as in "4" or "4 per engine"
    issued_as: str = ""  # if a gate's approver gives none: a pattern, in which {number} is the mission's
    set_by: tuple[str, ...] = ()  # the only roles that may give it; empty for whoever directs the mission
    question: str = ""  # that the read-back asks; YES gives the first choice, and NO the second
    must_be: str = ""  # the one choice with which a request can be sent, unless all it needs is specialized
    reason: str = ""  # for that
    secret: bool = False  # a code word: issued at a gate, and told only to those who need it
    in_pages: bool = False
    in_orders: bool = True

    @property
    def is_number(self) -> bool:
        return self.title.casefold().endswith("number")

    def choice(self, typed: str) -> str:
        wanted = " ".join(typed.casefold().replace("-", " ").split())
        return next(
            (name for name, others in self.choices.items() if wanted in (name.casefold(), *others)), ""
        )


class Notice(Table):
    """Who hears of what. With `acknowledge`, silence climbs through the role's alternates, then `then`.

    In `then`, "role@3" is that role in area 3, and "role@next" is its next-up order.
    """

    to: str
    on: tuple[Happening, ...]
    areas: tuple[Literal["requesting", "sending", "surrounding", "all"], ...] = ("requesting",)
    acknowledge: bool = False
    then: tuple[str, ...] = ()
    in_full: bool = False  # with every detail of the request, for a desk that takes it over
    warns: tuple[str, ...] = ()  # roles that are told when silence has climbed to `then`
    teams: tuple[str, ...] = ()  # only if one of these has been asked by running card
    incidents: tuple[str, ...] = ()  # only if the incident's type holds one of these words
    note: str = ""  # what the reader is to do
    every: Duration | None = None  # for "periodic"
    and_alternates: bool = False  # they are told at once, with the role's first holders


class Routing(Table):
    """Who is mailed some of a mission's forms when it ends."""

    forms: tuple[str, ...] = pydantic.Field(min_length=1)
    to: tuple[str, ...] = pydantic.Field(min_length=1)
    areas: tuple[Literal["requesting", "sending"], ...] = ("requesting",)
    teams: tuple[str, ...] = ()  # only for these, and for the areas that were asked for them


class Gate(Table):
    """An approval without which a position is not paged, or gets no orders. The roles are asked in order.

    With no approvers it is opened by ACTIVATE, as for units that stand by; or, if it is for an
    incomplete team, by the team's being complete.
    """

    name: str
    holds: Literal["pages", "orders", "work"]  # the last: units go to staging, and wait there
    approvers: tuple[str, ...] = ()
    when: Literal["always", "declaration", "not opted in", "replacement", "incomplete team"] = "always"
    resources: tuple[str, ...] = ()  # only positions of these kinds
    again: bool = False  # positions that are added later must pass it too
    opened_by: tuple[str, ...] = ()  # the only roles that may ACTIVATE
    gives: tuple[Field, ...] = ()  # what the approver supplies, or the bot issues
    reason: str = ""
    approval: str = "let it go ahead"  # what APPROVE does, in the approver's words


class Paper(Table):
    """Something that must be in before a unit gets its orders."""

    title: str
    waived_by: tuple[str, ...] = ()  # roles that may let the whole mission go ahead of it
    overridden_by: tuple[str, ...] = ()  # roles that may let one agency go ahead of it, with a reason


class ActivationOrder(Table):
    """Orders in their full form, with a mission book for the leader."""

    number: Field = ""  # the field that holds the mission's number, if it is not Runcard's
    duration: Field = ""  # and its estimated duration, if that is not the time limit
    marking: str = "{number} / {agency} / {unit}"  # on each windshield
    bring: tuple[str, ...] = ()  # what the leader adds to the book
    conduct: tuple[str, ...] = ()

    @model_validator(mode="after")
    def _can_be_filled_in(self) -> Self:
        if re.search("[{}]", re.sub(r"\{(number|agency|unit)\}", "", self.marking)):
            raise ValueError("marking may hold only {number}, {agency} and {unit}")
        return self

    def marked(self, number: str, agency: str, unit: str) -> str:
        return self.marking.format(number=number, agency=agency, unit=unit or "____")


class Billing(Table):
    bills_requester: bool = True  # if not, time is listed only for recovery from a responsible party
    rates: str = ""  # a table that ships with the plans, in force until a later one is imported
    portal_to_portal: Field = ""  # the field whose "yes" authorizes it


class Minimum(Table):
    """A qualification or a crew's size, which the page states so that it is known before the yes."""

    text: str
    resources: tuple[str, ...] = ()  # only on pages for these kinds
    teams: tuple[str, ...] = ()  # only if one of these is asked for
    stated_in: Literal["pages", "orders"] = "pages"
    incidents: tuple[str, ...] = ()  # only if the incident's type holds one of these words


class Sitrep(Table):
    """A report that a team's leader owes at intervals."""

    to: tuple[str, ...] = pydantic.Field(min_length=1)
    covers: str
    every: Duration = timedelta(hours=24)
    within: Duration = timedelta(hours=2)  # of being asked


class Mode(Table):
    """How soon and for how long. It adds to its deployment's fields, gates, notices and notes."""

    words: tuple[str, ...] = ()
    later: str = ""  # the mode that takes its place if units are wanted at a later time
    leave_within: Duration | None = None
    time_limit: Duration | None = None
    blocking: tuple[Field, ...] = ()
    gates: tuple[Gate, ...] = ()
    notices: tuple[Notice, ...] = ()
    first_due_goes_short: bool = False  # the first team on a running card need not be complete
    page_note: str = ""
    orders_note: str = ""


class Deployment(Table):
    """A mission keeps a copy of the rules that it started with."""

    title: str
    words: tuple[str, ...] = ()  # that ask for it
    resources: tuple[str, ...] = ()  # which ask for it too, in a request for one of `instead_of`
    instead_of: tuple[str, ...] = ()
    always_for: tuple[str, ...] = ()  # resources that ask for it in any request
    supports: tuple[str, ...] = ()  # other resources that may go with those
    escalates_to: str = ""
    required: tuple[Field, ...]
    blocking: tuple[Field, ...]
    fields: dict[str, Extra] = pydantic.Field(default_factory=dict)
    affirms: str = ""
    example: str = "NEED 2 engines"  # how a request starts, for the hints
    time_limit: Duration
    coordinator: str
    directors: tuple[str, ...] = ()  # roles that may steer it, besides the plan's coordinators
    search: Literal["region", "affected first", "unaffected first", "nearest"] = "region"
    searches_past_the_card: bool = False
    stand_in: Literal["nearest", "next level"] = "nearest"  # who is offered for a no on a grid card
    most_units: int = pydantic.Field(default=25, gt=0)  # in one request
    review_within: Duration | None = None  # of the close, for the after-action report
    forms: tuple[str, ...] = ICS_FORMS  # its paperwork, by the names of the templates
    papers: dict[PaperName, Paper] = pydantic.Field(default_factory=dict)
    keep_contacts: Duration = timedelta(days=30)  # after the close
    activation_order: ActivationOrder | None = None
    billing: Billing | None = None
    page_note: str = ""
    orders_note: str = ""
    minimums: tuple[Minimum, ...] = ()
    sitrep: Sitrep | None = None
    homeward_notice: tuple[str, ...] = ()  # roles told of each release, which must give a route and a time
    mishap_notice: tuple[str, ...] = ()  # roles told of damage or an injury
    waits: Waits = Waits()
    modes: dict[str, Mode] = pydantic.Field(default_factory=dict)  # the first is the default
    mode: str = ""  # the one that has been applied
    first_due_goes_short: bool = False
    gates: tuple[Gate, ...] = ()
    notices: tuple[Notice, ...] = ()
    routings: tuple[Routing, ...] = ()

    @property
    def heading(self) -> str:
        """What sets these rules apart from an ordinary request, for the top of a message."""
        is_special = self.words or self.instead_of or self.always_for
        return ", ".join(filter(None, [self.title if is_special else "", self.mode]))

    @property
    def is_gated(self) -> bool:
        """Whether somebody must always approve before anyone is paged."""
        return any(g.holds == "pages" and g.when == "always" and not g.resources for g in self.gates)

    @property
    def goes_by_boxes(self) -> bool:
        """Whether the usual request names a run card."""
        return self.example.upper().startswith("BOX")

    @property
    def secrets(self) -> list[Field]:
        return [name for name, extra in self.fields.items() if extra.secret]

    @property
    def report_field(self) -> Field:
        return next((name for name, extra in self.fields.items() if extra.is_report_time), "")

    def in_mode(self, name: str) -> Self:
        """These rules with one mode applied: the default, if `name` is none of them."""
        if not self.modes:
            return self
        name = name if name in self.modes else next(iter(self.modes))
        mode = self.modes[name]
        changes = {
            "mode": name,
            "modes": {},
            "required": tuple(dict.fromkeys(self.required + mode.blocking)),
            "blocking": self.blocking + mode.blocking,
            "gates": self.gates + mode.gates,
            "notices": self.notices + mode.notices,
            "first_due_goes_short": mode.first_due_goes_short or self.first_due_goes_short,
            "time_limit": mode.time_limit or self.time_limit,
            "waits": self.waits.model_copy(update={"en_route": mode.leave_within or self.waits.en_route}),
            "page_note": f"{mode.page_note} {self.page_note}".strip(),
            "orders_note": f"{mode.orders_note} {self.orders_note}".strip(),
        }
        return self.model_copy(update=changes)

    def minimums_for(
        self, incident: str, kinds: Collection[str], teams: Collection[str] = (), stated_in: str = "pages"
    ) -> list[str]:
        return [
            each.text
            for each in self.minimums
            if (not each.incidents or any(word.casefold() in incident.casefold() for word in each.incidents))
            and (not each.resources or set(kinds) & set(each.resources))
            and (not each.teams or set(teams) & set(each.teams))
            and each.stated_in == stated_in
        ]

    def gate(self, name: str) -> Gate:
        return next(gate for gate in self.gates if gate.name == name)
