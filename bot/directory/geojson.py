"""GeoJSON in and out: a layer's polygons with their properties, in degrees of longitude and latitude."""

import json
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from charset_normalizer import from_bytes

from bot.directory.box_areas import BoxArea, Polygon, Ring
from bot.directory.report import Report, Unreadable, counted, listed
from bot.language import places
from bot.plans.model import Bounds

BOX, DEPARTMENT = "Box", "Requesting Department"  # the properties that we write

_DIGITS = 6  # of a degree: a tenth of a meter
_LOOKS_LIKE_ONE = re.compile(
    r'[\s\x1e]*\[?\s*\{\s*".*"(?:Feature(?:Collection)?|features|geometry|coordinates|arcs)"', re.S
)
_IN_DEGREES = "Export the layer again as GeoJSON in WGS 84 (EPSG:4326)"


@dataclass(frozen=True)
class Feature:
    number: int  # from 1
    properties: dict[str, str]
    polygons: tuple[Polygon, ...]


@dataclass(frozen=True)
class Layer:
    label: str
    features: list[Feature]


def is_geojson(data: bytes, name: str) -> bool:
    start = data[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
    return name.lower().endswith(".geojson") or bool(_LOOKS_LIKE_ONE.match(start))


def read_layer(data: bytes, label: str, bounds: Bounds | None, report: Report) -> Layer:
    """Raises `Unreadable`."""
    features, others = [], []
    try:
        documents = list(_documents(data))
        for number, each in enumerate(_features(documents), 1):
            try:
                polygons = tuple(_polygons(each.get("geometry")))
            except Unreadable as why:
                raise Unreadable(f"cannot be read at feature {number}, which {why}") from None
            if polygons:
                features.append(Feature(number, _properties(each), polygons))
            else:
                others.append(str(number))
    except RecursionError:
        raise Unreadable("is nested too deeply to be a map") from None
    if not features:
        raise Unreadable("holds no polygon. Box areas are polygons, not points or lines")
    _require_degrees(
        features, str(documents[0].get("crs", "")) if isinstance(documents[0], dict) else "", bounds
    )
    if others:
        report.note(f"{label}: left out {counted(len(others), 'feature')} with no polygon: {listed(others)}.")
    return Layer(label, features)


def _documents(data: bytes) -> Iterator[Any]:
    """One, or one on each line."""
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        text = str(from_bytes(data).best() or data.decode("latin-1"))
    decoder, gap, at = json.JSONDecoder(), re.compile(r"[\s\x1e\x1a]*"), 0
    while (skipped := gap.match(text, at)) and (at := skipped.end()) < len(text):
        try:
            document, at = decoder.raw_decode(text, at)
        except json.JSONDecodeError as error:
            where = f"line {error.lineno:,}, column {error.colno:,}"
            raise Unreadable(f"is not valid JSON at {where}: {error.msg}. Export it again") from None
        except ValueError:
            raise Unreadable("holds a number that is too long to be read. Export it again") from None
        yield document


def _features(documents: list[Any]) -> Iterator[dict[str, Any]]:
    for each in documents:
        if isinstance(each, list):
            yield from _features(each)
        elif not isinstance(each, dict):
            raise Unreadable("is JSON, but not GeoJSON: a feature is no object")
        elif each.get("type") == "Topology" or "attributes" in each:
            kind = "Esri JSON" if "attributes" in each else "TopoJSON"
            raise Unreadable(f"is {kind}, not GeoJSON. {_IN_DEGREES}")
        elif "features" in each:
            if each.get("exceededTransferLimit") or _as_dict(each.get("properties")).get(
                "exceededTransferLimit"
            ):
                raise Unreadable(
                    "is only the first part of its layer: the server cut it short. Download it whole"
                )
            yield from _features([each["features"] or []])
        else:
            yield each if "geometry" in each or "coordinates" not in each else {"geometry": each}


def _as_dict(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _properties(feature: dict[str, Any]) -> dict[str, str]:
    def text(value: object) -> str:
        if isinstance(value, list):
            return "; ".join(map(text, value))
        if isinstance(value, float) and value.is_integer():
            return str(int(value))
        return "" if value is None or isinstance(value, dict | bool) else " ".join(str(value).split())

    given = {"id": feature.get("id")} | _as_dict(feature.get("properties"))
    return {name.strip(): said for name, value in given.items() if (said := text(value))}


def _polygons(geometry: object) -> Iterator[Polygon]:
    shape = _as_dict(geometry)
    kind, coordinates = str(shape.get("type")).casefold(), shape.get("coordinates") or []
    try:
        if kind == "geometrycollection":
            for each in shape.get("geometries") or ():
                yield from _polygons(each)
        elif kind in ("polygon", "multipolygon"):
            for rings in filter(None, [coordinates] if kind == "polygon" else coordinates):
                yield tuple(map(_ring, rings))
    except (TypeError, KeyError, IndexError, OverflowError, ValueError) as error:
        why = error if isinstance(error, Unreadable) else "has a corner that is not a pair of numbers"
        raise Unreadable(why) from None


def _ring(corners: Any) -> Ring:
    if any(isinstance(corner, str) for corner in corners):
        raise TypeError
    ring = [(round(float(corner[0]), _DIGITS), round(float(corner[1]), _DIGITS)) for corner in corners]
    if not all(math.isfinite(x + y) for x, y in ring):
        raise ValueError
    ring += ring[:1] * (ring[:1] != ring[-1:])
    if len(ring) < 4:
        raise Unreadable("has an outline of fewer than three corners")
    return tuple(ring)


def _require_degrees(features: list[Feature], crs: str, bounds: Bounds | None) -> None:
    for feature in features:
        for x, y in (corner for polygon in feature.polygons for ring in polygon for corner in ring):
            if abs(x) > 180 or abs(y) > 180:
                system = re.search(r"EPSG:*(\d+)", crs)
                raise Unreadable(
                    f"is in projected coordinates{f' (EPSG:{system[1]})' if system else ''}, not in degrees: "
                    f"feature {feature.number} has a corner at {x:.0f}, {y:.0f}. {_IN_DEGREES}"
                )
        x, y = feature.polygons[0][0][0]
        doubt = "swapped" if abs(y) > 90 else places.doubt(places.Point(y, x, ""), bounds)
        if doubt:
            why = {
                "swapped": "has latitude before longitude, and GeoJSON has longitude first",
                "sign": "lacks a minus sign",
                "far": "lies far outside the plan's state",
            }[doubt]
            raise Unreadable(
                f"has a corner at {x}, {y} in feature {feature.number}, which {why}. {_IN_DEGREES}"
            )


def written(areas: Iterable[tuple[BoxArea, str]]) -> str:
    """A feature on each line, with its department as given."""
    lines = (
        json.dumps(
            {
                "type": "Feature",
                "properties": {BOX: area.box, DEPARTMENT: department},
                "geometry": {"type": "MultiPolygon", "coordinates": area.polygons},
            },
            ensure_ascii=False,
        )
        for area, department in areas
    )
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(lines) + "\n]}\n"
