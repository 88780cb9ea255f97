"""What people mean by a name: an agency, a box, a list of resources."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from bot.directory.entries.names import name_key, place_key
from bot.directory.model import Agency, Card, CardRow, Directory
from bot.language import make_up, needs
from bot.language.pieces import is_an_agency
from bot.plans import Plan
from bot.plans.referrals import referrals_for

_SERVICE = re.compile(r"(?i) (?:special |vol\S* )?(?:fire|rescue|emergency|department|dept|v?fd)\b.*")
_NUMBER = re.compile(r"\d+")  # "District 5" is part of who they are


def bare(number: str) -> str:
    return re.sub(r"[\W_]", "", number).casefold()


def find_cards(directory: Directory, agencies: list[str], box: str) -> list[Card]:
    """The agencies' cards with a box number: as written, or else as dictation runs it together."""
    cards = [card for agency in dict.fromkeys(agencies) for card in directory.cards_of(agency)]
    exact = [card for card in cards if card.box.casefold() == box.casefold()]
    return exact or [card for card in cards if bare(card.box) == bare(box)]


def cards_sending(cards: list[Card], plan: Plan, name: str) -> list[Card]:
    """For "the tanker box": the cards whose team is, or is made of, what a name stands for."""
    wanted = {plan.kind_of(unit) for unit in plan.units_in(name) if not plan.traits_of(unit).leads}
    sent = (
        {plan.kind_of(unit) for unit in card.resources_at(1) if not plan.traits_of(unit).leads}
        for card in cards
    )
    return [card for card, kinds in zip(cards, sent, strict=True) if wanted and kinds == wanted]


def find_agencies(among: Iterable[Agency], text: str) -> list[Agency]:
    """The departments that best fit an ID, a name, or the telling words of one. Never a mere near miss."""
    departments = [agency for agency in among if agency.kind == "department"]
    telling = place_key(text)
    return (
        [a for a in departments if is_called(a, text)]
        or [a for a in departments if telling and place_key(a.name) == telling]
        or [a for a in departments if telling and f" {telling} " in f" {place_key(a.name)} "]
        or [a for a in departments if telling and place_key(f"{_place(a)} {a.area}") == telling]
    )


def is_called(agency: Agency, text: str) -> bool:
    """By its ID, its short name or its whole name."""
    own = {agency.id.casefold(), agency.short_name.casefold()} - {""}
    return text.strip().casefold() in own or name_key(agency.name) == name_key(text)


def short_name(directory: Directory, agency_id: str) -> str:
    """What a hint calls a department: the fewest words that can be typed back and fit no other."""
    if (agency := directory.agencies.get(agency_id)) is None:
        return agency_id
    departments = [each for each in directory.agencies.values() if each.kind == "department"]
    place, whole = _place(agency), _plainly(agency.name)
    alike = [each for each in departments if f" {place_key(place)} " in f" {place_key(each.name)} "]
    names = [place] * (alike == [agency]) + [whole, f"{place} of {agency.area}"]
    fits = (name for name in names if is_an_agency(name) and find_agencies(departments, name) == [agency])
    return next(fits, agency.id)


@lru_cache(maxsize=1)
def names_in_texts(directory: Directory) -> dict[str, str]:
    """What a text calls each department, by its whole name: its short name or its place, if no other's."""
    departments = directory.of_kind("department")
    places = [(agency, agency.short_name or _place(agency)) for agency in departments]
    uses = Counter(place.casefold() for _, place in places)
    namesakes = Counter(agency.name for agency in departments)
    return {
        agency.name: place
        for agency, place in places
        if uses[place.casefold()] == 1 == namesakes[agency.name]
        and (agency.short_name or _NUMBER.findall(place) == _NUMBER.findall(agency.name))
    }


def _place(agency: Agency) -> str:
    """Its name as far as the words that most have: "North Collier", without "Fire Control District"."""
    return _SERVICE.sub("", _plainly(agency.name).removeprefix("City of ").removeprefix("Town of "))


def _plainly(name: str) -> str:
    return " ".join(re.sub(r"[^\w.'/#-]", " ", name).split())


def named_team(directory: Directory, plan: Plan, name: str) -> list[CardRow]:
    """The first alarm of the card that has this team ID, or this name for its team if the plan has none."""
    wanted = {bare(name), bare(needs.team_id(name))} - {""}
    cards = () if plan.units_in(name) else directory.cards
    card = next((card for card in cards if wanted & {bare(card.team_id), bare(card.team)}), None)
    return [row for row in card.rows if row.level == min(r.level for r in card.rows)] if card else []


def resources_in(
    text: str, directory: Directory, plan: Plan, most: int
) -> tuple[list[str], dict[str, object]]:
    """One resource for each position, or whole team, asked for; and what to tell whoever asked.

    A name that is unknown loses none of the others. Any other trouble leaves none.
    """
    wanted = []
    for count, name in make_up.wanted_in(text, plan):
        units, broken = make_up.units_of(name, plan)
        if broken:
            return [], broken
        wanted.append((count, name, units or [row.resource for row in named_team(directory, plan, name)]))
    trouble: dict[str, object] = {}
    if unknown := [(count, name) for count, name, units in wanted if not units] or (
        [] if wanted else [(1, text)]
    ):
        typed = unknown[0][1]
        if needs.team_id(typed):
            ids = sorted({card.team_id for card in directory.cards} - {""})
            return [], {"kind": "no such team", "typed": typed, "known": ids[:8]}
        words = set(typed.casefold().split())
        alike = [title for title in [*plan.teams, *plan.resources] if words & set(title.casefold().split())]
        trouble = {"kind": "unknown", "typed": typed, "known": (alike or list(plan.resources))[:6]}
        trouble["all"] = [f"{count} {name}" for count, name in unknown]
        trouble["referrals"] = [each.say for each in referrals_for(unknown_in(trouble), plan.referrals)]
    total = sum(count * len(units) for count, _, units in wanted)
    if total > most or any(count < 1 for count, _, _ in wanted):
        return [], {"kind": "count", "total": total, "most": most}
    whole = {name: [team] for _, name, _ in wanted if plan.running_cards and (team := plan.team_named(name))}
    return [each for count, name, units in wanted for each in whole.get(name, units) * count], trouble


def unknown_in(trouble: dict[str, object]) -> list[str]:
    """Each unknown name with its count."""
    listed = trouble.get("all")
    return listed if isinstance(listed, list) else []
