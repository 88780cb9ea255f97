"""A made-up Florida of any size. Every tenth department has a card shaped like Box 5-001."""

from dataclasses import dataclass

from bot.directory.model import Agency, Card, CardRow, Contact, Directory
from bot.plans import load_plan

# Three agencies are asked at once, for three, two and one positions. Each has two alternates.
SHARES = (("Strike Team Leader", "Engine", "Engine"), ("Engine", "Engine"), ("Engine",))
WATCH, MARSHAL = "watch@state.example", "marshal@state.example"

_PLAN = load_plan("florida")
_COUNTIES = _PLAN.area_names("county")
_OFFICES = 200  # numbers kept for coordinators and emergency managers


def _phone(index: int) -> str:
    return f"+1{200 + index // 100}55501{index % 100:02}"


@dataclass(frozen=True)
class Box:
    index: int

    @property
    def number(self) -> str:
        return f"9-{self.index:04}"

    @property
    def county(self) -> str:
        return _COUNTIES[self.index % len(_COUNTIES)]

    @property
    def region(self) -> str:
        return _PLAN.area_of("regional coordinator", self.county)

    @property
    def channel(self) -> str:
        return f"C0REGION{self.region}"

    @property
    def coordinator(self) -> str:
        return _phone(_PLAN.area_names("region").index(self.region))

    @property
    def center_channel(self) -> str:
        """Of the dispatch center of the agencies that are asked."""
        return f"C0COUNTY{(self.index + 1) % len(_COUNTIES)}"

    @property
    def offices(self) -> list[str]:
        """The phones and mailboxes that the plan has told when it is activated and when it is filled."""
        local = [(_phone(10 + 2 * n), f"em{n}@county.example") for n in self._counties]
        return [*local[0], *local[1], WATCH, MARSHAL]

    @property
    def texted_once(self) -> list[str]:
        """The phones of those who hear the rest by mail."""
        return [_phone(11 + 2 * n) for n in self._counties]

    @property
    def _counties(self) -> list[int]:
        return [(self.index + n) % len(_COUNTIES) for n in (0, 1)]

    @property
    def chief(self) -> str:
        return _phone(_OFFICES + 20 * self.index)

    @property
    def ladders(self) -> list[list[str]]:
        """For each share, the phones of the primary and the alternates."""
        return [[_phone(_OFFICES + 2 * n + 1) for n in share] for share in self.agencies]

    @property
    def agencies(self) -> list[range]:
        first = 10 * self.index + 1
        return [range(first + 3 * share, first + 3 * share + 3) for share in range(len(SHARES))]

    @property
    def request(self) -> str:
        grid = f"17R MM {10 + self.index % 80} {10 + self.index // 80 % 80}"  # a repeat would be cached
        return (
            f"BOX {self.number} brush fire at {grid}; staging Heritage Park; officer BC Doe radio B4; "
            "mission structure protection; GO"
        )


def region(departments: int) -> Directory:
    agencies, cards = [], []
    contacts = [
        Contact("State Coordinator", roles=("state coordinator",), mobile=_phone(_OFFICES - 1)),
        Contact("State Watch Office", roles=("state watch office",), email=WATCH),
        Contact("State Fire Marshal", roles=("state fire marshal",), email=MARSHAL),
    ]
    for n, name in enumerate(_PLAN.area_names("region")):
        seat = next(county for county in _COUNTIES if _PLAN.area_of("regional coordinator", county) == name)
        channel = f"C0REGION{name}"
        agencies.append(
            Agency(f"R{name}", f"Region {name} Dispatch", "regional dispatch", seat, slack_channel=channel)
        )
        contacts.append(
            Contact(f"Region {name} Coordinator", "", ("regional coordinator",), name, mobile=_phone(n))
        )
    for n, name in enumerate(_COUNTIES):
        agencies.append(
            Agency(name, f"{name} Dispatch", "county dispatch", name, slack_channel=f"C0COUNTY{n}")
        )
        manager = {"mobile": _phone(11 + 2 * n), "email": f"em{n}@county.example"}
        contacts.append(
            Contact(f"{name} Coordinator", "", ("county coordinator",), name, mobile=_phone(10 + 2 * n))
        )
        contacts.append(
            Contact(f"{name} Emergency Manager", "", ("county emergency manager",), name, **manager)
        )
    for n in range(departments):
        box = Box(n // 10)
        # Aid comes from the next county, so that two counties' offices are told.
        county = box.county if n % 10 == 0 else Box(box.index + 1).county
        agencies.append(Agency(f"A{n}", f"District {n} Fire Dept", area=county, center=county, opted_in=True))
        for post, role in enumerate(("chief", "duty officer")):
            contacts.append(
                Contact(f"District {n} {role}", f"A{n}", (role,), mobile=_phone(_OFFICES + 2 * n + post))
            )
        if n % 10 == 0:
            rows = tuple(
                CardRow(resource, tuple(f"A{each}" for each in asked))
                for share, asked in zip(SHARES, box.agencies, strict=True)
                for resource in share
            )
            cards.append(Card(box.number, f"A{n}", rows, "Engine Strike Team", dispatch=f"R{box.region}"))
    return Directory(agencies, contacts, cards)
