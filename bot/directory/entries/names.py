"""Names in their usual spellings. A name that is only close is never taken; it is suggested."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache, cached_property, lru_cache
from typing import Generic, TypeVar

from rapidfuzz import fuzz, process

from bot.directory.model import Agency
from bot.directory.report import Unreadable, listed, quoted
from bot.plans import Plan

_T = TypeVar("_T")

_SHORT = {
    "dept": "department", "dpt": "department", "fd": "fire department", "vfd": "volunteer fire department",
    "fr": "fire rescue", "fpd": "fire protection district", "vol": "volunteer", "dist": "district",
    "div": "division", "co": "county", "cnty": "county", "twp": "township", "st": "saint", "ft": "fort",
    "mt": "mount", "intl": "international", "svcs": "services", "ctr": "center", "centre": "center",
    "comm": "communications", "comms": "communications", "coord": "coordinator", "mgr": "manager",
    "and": "", "the": "", "inc": "",
}  # fmt: skip
_GENERIC = {
    "fire",
    "rescue",
    "department",
    "division",
    "district",
    "volunteer",
    "services",
    "city",
    "town",
    "of",
}
# What may stand beside a town's name in its department's.
_OF_SERVICE = _GENERIC | {
    "protection", "control", "emergency", "service", "ems", "company", "association", "authority", "bureau",
    "village", "township", "borough", "county", "community", "rural", "area", "regional", "hose",
}  # fmt: skip
# How a card shortens a town. A point of the compass counts only in front: "Ocoee E" is an engine.
_OF_A_TOWN = {
    "hts": "heights", "hgts": "heights", "spgs": "springs", "lk": "lake", "pk": "park", "grv": "grove",
    "vly": "valley", "bch": "beach", "crk": "creek", "jct": "junction", "twsp": "township",
}  # fmt: skip
_POINTS = {"n": "north", "no.": "north", "s": "south", "so.": "south", "e": "east", "w": "west"}
_POINT = re.compile(r"^(?:[ns]o\.|[nsew](?=\. ?\w\w| \w\w))", re.IGNORECASE)
_COUNTED = re.compile(r"\d ?x? [^\d]+s|.* (x ?\d|\(\d\))", re.IGNORECASE)  # 2 Engines, Engine x2
_MOST_SUGGESTIONS = 200  # each is a search through every agency


def _words(name: str) -> tuple[str, ...]:
    text = name.casefold()
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    text = re.sub(r"(?<=\b[a-z])\.(?=[a-z]\b)|['\u2019]", "", text)  # F.D., St. John's
    text = re.sub(r"\bfire co\b", "fire company", text)
    return tuple(" ".join(_SHORT.get(word, word) for word in re.findall(r"[^\W_]+", text)).split())


@lru_cache(maxsize=1 << 16)
def name_key(name: str) -> str:
    """Equal for "St. Cloud F.D." and "Saint Cloud Fire Dept"."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(_words(name))) or name


@lru_cache(maxsize=1 << 16)
def place_key(name: str) -> str:
    """What is left of an agency's name without the words that all of them have."""
    return " ".join(word for word in _words(name) if word not in _GENERIC)


def _in_full(name: str) -> list[str]:
    words = _words(_POINT.sub(lambda point: f"{_POINTS[point[0].lower()]} ", name))
    return [_OF_A_TOWN.get(word, word) for word in words]


def _town(name: str) -> str:
    return "".join(word for word in _in_full(name) if word not in _OF_SERVICE)


def force_key(name: str) -> str:
    """Equal for "District 6 Structural Task Force" and "Dist. 6 structural TF"."""
    return name_key(re.sub(r"(?i)\btask[ -]?force\b|\btf\b", " ", name).strip() or name)


class Choices(Generic[_T]):
    """One of a few values, each under any of its spellings."""

    def __init__(self, what: str, spellings: Mapping[str, _T]) -> None:
        self._what = what
        self._values = {name_key(spelling): value for spelling, value in spellings.items()}

    def __call__(self, text: str) -> _T:
        if (key := name_key(text)) in self._values:
            return self._values[key]
        if near := process.extractOne(key, list(self._values), scorer=fuzz.ratio, score_cutoff=70):
            raise Unreadable(f'is not {self._what}. Did you mean "{self._values[near[0]]}"?')
        known = dict.fromkeys(map(str, self._values.values()))
        raise Unreadable(
            f"is not {self._what}" + (f". Use {listed(known, 'or', 15)}" if 0 < len(known) <= 15 else "")
        )


class Areas:
    """The plan's counties, regions and the like. Where it lists none, any name will do."""

    def __init__(self, plan: Plan) -> None:
        self._lowest = plan.levels[0]
        self._choices = {
            level: Choices(f"a {level} of {plan.state}", self._spellings(plan, level, names))
            for level in plan.levels
            if (names := plan.area_names(level))
        }

    @staticmethod
    def _spellings(plan: Plan, level: str, names: Iterable[str]) -> dict[str, str]:
        forms = ["{0} {1}", "{1} {0}", "{1} of {0}", "{0} {2}", "{0} {1} {2}", "{0} {1} {3}"]
        numbered = ["0{0}", "{0}.0", f"{level[0]}{{0}}"]
        spellings = {
            form.format(name, level, plan.postal_code, plan.state): name
            for name in names
            for form in forms + (numbered if name.isdecimal() else [])
        }
        return spellings | {name: name for name in names}

    def at(self, level: str, text: str) -> str:
        return self._choices[level](text) if level in self._choices else " ".join(text.split())

    def local(self, text: str) -> str:
        return self.at(self._lowest, text)


class AgencyNames:
    """Finds an agency by its name, its ID, or both as in "Midway Fire Dept (MID2)"."""

    def __init__(self, agencies: Iterable[Agency]) -> None:
        self.agencies = {agency.id: agency for agency in agencies}
        self._by_name: dict[str, list[Agency]] = defaultdict(list)
        for agency in self.agencies.values():
            self._by_name[name_key(agency.name)].append(agency)
        self._by_id = {id.casefold(): agency for id, agency in self.agencies.items()}
        self._found: dict[str, list[Agency]] = {}
        self._suggestions: dict[str, str] = {}

    def called(self, name: str) -> list[Agency]:
        return self._by_name.get(name_key(name), [])

    def matches(self, text: str) -> list[Agency]:
        if text not in self._found:
            name, _, id = text.removesuffix(")").rpartition(" (")
            both = self._by_id.get(id.casefold()) if name else None
            by_id = self._by_id.get(text.casefold())
            if both and both in self.called(name):
                self._found[text] = [both]
            else:
                self._found[text] = list(dict.fromkeys([*self.called(text), *filter(None, [by_id])]))
        return self._found[text]

    def written(self, id: str) -> str:
        """The name by which `find` gives this agency back."""
        if not id:
            return ""
        agency = self.agencies[id]
        return agency.name if self.matches(agency.name) == [agency] else f"{agency.name} ({id})"

    def meant(self, text: str) -> list[Agency]:
        """Those of that name, or else the departments of that town: "Ocoee" is Ocoee Fire Dept."""
        if matches := self.matches(text):
            return matches
        said = f" {' '.join(_in_full(text))} "
        return [a for a in self._by_town.get(_town(text), []) if said in f" {' '.join(_in_full(a.name))} "]

    @cached_property
    def _by_town(self) -> dict[str, list[Agency]]:
        towns = defaultdict(list)
        for agency in self.agencies.values():
            if agency.kind == "department" and (town := _town(agency.name)):
                towns[town].append(agency)
        return towns

    def find(self, text: str) -> Agency:
        match self.meant(text):
            case [agency]:
                return agency
            case []:
                raise Unreadable(f"is not among the agencies{self._suggestion(text)}")
            case several:
                options = (
                    f'"{a.name} ({a.id})"' + (f" for the one in {a.area}" if a.area else "") for a in several
                )
                raise Unreadable(f"could be more than one agency. Write {listed(options, 'or')}")

    def any(self, text: str) -> str:
        return self.find(text).id

    def department(self, text: str) -> str:
        if (agency := self.find(text)).kind != "department":
            raise Unreadable("is a dispatch center, and a department is needed here")
        return agency.id

    def center(self, text: str) -> str:
        if (agency := self.find(text)).kind == "department":
            raise Unreadable("is listed as a department, and a dispatch center is needed here")
        return agency.id

    @cached_property
    def _places(self) -> dict[str, str]:
        return {id: place_key(agency.name) for id, agency in self.agencies.items()}

    def resembling(self, text: str, cutoff: int = 88) -> Agency | None:
        """The nearest by the telling part of its name: nearly all end in "Fire Department"."""
        near = process.extract(place_key(text), self._places, scorer=fuzz.ratio, score_cutoff=cutoff)
        ranked = ((score, fuzz.ratio(text, self.agencies[id].name), id) for _, score, id in near)
        return self.agencies[max(ranked)[2]] if near else None

    def _suggestion(self, text: str) -> str:
        if not self.agencies:
            return ", because none is listed yet. Import the agencies with this file"
        if text not in self._suggestions and len(self._suggestions) < _MOST_SUGGESTIONS:
            part = f" {place_key(text)} "
            holding = [quoted(self.written(id)) for id, place in self._places.items() if part in f" {place} "]
            if holding[1:]:
                self._suggestions[text] = f". It could be {listed(holding, 'or')}"
            elif near := self.resembling(text, cutoff=50):
                self._suggestions[text] = f". The nearest is {quoted(self.written(near.id))}"
            else:
                self._suggestions[text] = "".join(f". The nearest is {each}" for each in holding)
        return self._suggestions.get(text, "")


class Resources:
    """Kinds of unit. Any name is allowed; the plan's own are given its spelling."""

    def __init__(self, plan: Plan) -> None:
        self._titles = {name_key(title + plural): title for title in plan.resources for plural in ("", "s")}
        self._kind_of = cache(plan.kind_of)

    def __call__(self, text: str) -> str:
        if _COUNTED.fullmatch(text):
            raise Unreadable("holds a count. Name one kind of unit, and on a card give each unit a row")
        return self._titles.get(name_key(text), " ".join(text.split()))

    def kind(self, resource: str) -> str:
        """Equal for like units, such as "Pumper" and "Engine, Type I"."""
        return self._kind_of(resource) or name_key(resource)
