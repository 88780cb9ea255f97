"""Box areas from a map layer. Layers name their properties as they like, so the values must tell."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from bot.directory.box_areas import BoxArea, Polygon
from bot.directory.entries.names import AgencyNames
from bot.directory.geojson import BOX, Feature, Layer
from bot.directory.report import Report, counted, listed, quoted
from bot.errors import RuncardError
from bot.language.boxes import bare

Box = tuple[str, str]  # the requester's id, and the number as its card has it

# Row numbers and measures, which match a box only by chance.
_BOOKKEEPING = re.compile(r"(?i)(?:object_?|ogc_f|cartodb_|[fgo])?id(?:_\d+)?|shape[_.].*|acres|sq_?mi\w*")
_LABEL = re.compile(r"(?i)^(?:fire )?box(?: area| alarm)?[ :#]*")


class WhichProperty(RuncardError):
    """The layer does not show which of its properties holds the box numbers."""

    def __init__(self, why: str, examples: dict[str, str]) -> None:
        self.why, self.examples = why, examples  # a few values of each property
        lines = [f"  {name}: {values}" for name, values in examples.items()]
        super().__init__("\n".join([f"Nothing was loaded. {why} Name it with --box-property:", *lines]))


class _Boxes:
    def __init__(self, boxes: Iterable[Box]) -> None:
        self._by_spelling: dict[tuple[int, str], list[Box]] = defaultdict(list)
        for box in {(id, number.casefold()): (id, number) for id, number in reversed(list(boxes))}.values():
            for spelling in self._spellings(box[1]):
                self._by_spelling[spelling].append(box)

    @staticmethod
    def _spellings(number: str) -> Iterator[tuple[int, str]]:
        """The closest first. A column of numbers has lost its dashes and leading zeros."""
        return enumerate((number.casefold(), bare(number), bare(number).lstrip("0")))

    def named(self, value: str) -> list[list[Box]]:
        """For each number in a value, the boxes that it can be."""
        numbers = (_LABEL.sub("", each.strip()) for each in re.split(r"[;,]", value))
        found = (
            next(filter(None, map(self._by_spelling.get, self._spellings(n))), None) for n in numbers if n
        )
        return [boxes for boxes in found if boxes]


def read_box_areas(
    layers: Iterable[Layer], boxes: Iterable[Box], names: AgencyNames, chosen: str, report: Report
) -> list[BoxArea]:
    """`chosen` is the property that holds the box numbers, if somebody has said."""
    known = _Boxes(boxes)
    polygons: dict[Box, list[Polygon]] = defaultdict(list)
    for layer in layers:
        name = _box_property(layer, known, chosen)
        if name != BOX:
            report.note(f"{layer.label}: the box numbers are in {quoted(name)}.")
        for box, feature in _matched(layer, name, known, names, report):
            polygons[box] += feature.polygons
    return [BoxArea(*box, tuple(dict.fromkeys(shapes))) for box, shapes in polygons.items()]


def _box_property(layer: Layer, known: _Boxes, chosen: str) -> str:
    columns: dict[str, dict[int, str]] = defaultdict(dict)
    for feature in layer.features:
        for name, value in feature.properties.items():
            columns[name][feature.number] = value
    if not columns:
        raise RuncardError(
            f"Nothing was loaded. {layer.label} has no properties. Give each area one with its box."
        )
    named = cache(known.named)
    hits = {name: {n: named(v) for n, v in values.items() if named(v)} for name, values in columns.items()}
    counts = {name: len({each[0][0] for each in found.values()}) for name, found in hits.items()}
    ranked = sorted(columns, key=lambda name: -counts[name])

    def ask(why: str) -> WhichProperty:
        examples = {
            name: ", ".join(map(quoted, list(dict.fromkeys(columns[name].values()))[:3])) for name in ranked
        }
        return WhichProperty(
            f"{why} Which property holds the box numbers?", dict(list(examples.items())[:30])
        )

    if chosen:
        if not (name := next((name for name in ranked if name.casefold() == chosen.casefold()), "")):
            raise ask(f"{layer.label} has no property {quoted(chosen)}.")
        if not counts[name]:
            raise ask(
                f"No value of {quoted(name)} in {layer.label} is the box of a card. Import the cards first."
            )
        return name
    likely = [name for name in ranked if counts[name] and not _BOOKKEEPING.fullmatch(name)]
    likely = likely or [
        name for name in ranked if counts[name] and not all(map(str.isdecimal, columns[name].values()))
    ]
    if not likely:
        raise ask(f"No property of {layer.label} plainly holds the boxes of the directory's cards.")
    rivals = [name for name in likely if 2 * counts[name] > counts[likely[0]]]
    rivals = [name for name in rivals if "box" in name.casefold()] or rivals
    if any(hits[name] != hits[rivals[0]] for name in rivals):
        raise ask(f"In {layer.label}, {listed(map(quoted, rivals))} each hold some cards' boxes.")
    return rivals[0]


def _matched(
    layer: Layer, name: str, known: _Boxes, names: AgencyNames, report: Report
) -> Iterator[tuple[Box, Feature]]:
    """Two departments may use one number. Then another property must name one, or the rest of the layer."""
    found = [(feature, known.named(feature.properties.get(name, ""))) for feature in layer.features]
    owners = {boxes[0][0] for _, each in found for boxes in each if not boxes[1:]}
    departments = cache(lambda value: {a.id for a in names.matches(value) if a.kind == "department"})
    cardless = []
    for feature, each in found:
        said = {
            id for value in feature.properties.values() if not value.isdecimal() for id in departments(value)
        }
        fitting = [[box for box in boxes if not said or box[0] in said] for boxes in each]
        for boxes in filter(None, fitting):
            boxes = [box for box in boxes if {box[0]} == owners] or boxes
            if boxes[1:]:
                whose = listed((f"{box} of {names.agencies[id].name}" for id, box in boxes), "or")
                why = f"may be box {whose}. Give it a property that names its department"
                report.problem(f"{layer.label}, feature {feature.number} {why}.", layer.label, feature.number)
            yield boxes[0], feature
        if not any(fitting):
            cardless.append(feature.properties.get(name) or f"feature {feature.number}")
    if len(cardless) == len(found):
        report.problem(
            f"{layer.label} gives each of its boxes to a department that has no such card.", layer.label
        )
    elif cardless:
        left = counted(len(cardless), "area")
        report.note(f"{layer.label}: left out {left} with no card: {listed(dict.fromkeys(cardless))}.")
