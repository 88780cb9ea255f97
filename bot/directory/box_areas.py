"""The ground that each box covers, and which boxes hold a point."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from bot.directory.frozen import Frozen
from bot.directory.run_cards import Card

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

Ring = tuple[tuple[float, float], ...]  # longitude and latitude; the last corner is the first
Polygon = tuple[Ring, ...]  # its outline, and then its holes

METERS_A_DEGREE = 111_195  # of latitude


@dataclass(frozen=True, slots=True)
class BoxArea(Frozen):
    requester: str  # an id
    box: str
    polygons: tuple[Polygon, ...]


class Nearby(NamedTuple):
    area: BoxArea
    holds: bool
    is_at_edge: bool  # so that a small error in the point would change the answer


class BoxMap:
    """Shapely takes a while to load, so only a directory that has areas loads it."""

    def __init__(self, areas: Iterable[BoxArea], cards: Iterable[Card]) -> None:
        self.areas = tuple(areas)
        self._by_box = {(area.requester, area.box.casefold()): area for area in self.areas}
        self.requesters = frozenset(area.requester for area in self.areas)
        self._cards: dict[tuple[str, str], list[Card]] = {}
        if self.areas:
            import shapely

            self._share_out([card for card in cards if card.requester in self.requesters])
            self._shapes = list(map(_shape_of, self.areas))
            self._tree = shapely.STRtree(self._shapes)

    def _share_out(self, cards: list[Card]) -> None:
        """A card with no area of its own has that of one for the same ground and another type of incident."""
        named = {
            (c.requester, c.covers.casefold()): area for c in cards if c.covers and (area := self.area_of(c))
        }
        for card in cards:
            if area := self.area_of(card) or named.get((card.requester, card.covers.casefold())):
                self._by_box[card.requester, card.box.casefold()] = area
                self._cards.setdefault((area.requester, area.box), []).append(card)

    def area_of(self, card: Card) -> BoxArea | None:
        return self._by_box.get((card.requester, card.box.casefold()))

    def cards_on(self, area: BoxArea) -> list[Card]:
        return self._cards.get((area.requester, area.box), [])

    def around(self, latitude: float, longitude: float, meters: float) -> list[Nearby]:
        """The areas that hold a point, and then those that come within so many meters of it."""
        if not self.areas:
            return []
        import shapely

        reach = _ellipse(latitude, longitude, meters)
        found = [
            Nearby(
                self.areas[at],
                bool(shapely.intersects_xy(self._shapes[at], longitude, latitude)),
                not self._shapes[at].contains(reach),
            )
            for at in sorted(self._tree.query(reach, "intersects"))
        ]
        return sorted(found, key=lambda each: not each.holds)

    def inside(self, area: BoxArea) -> tuple[float, float]:
        """The latitude and longitude of some point in it."""
        point = self._shapes[self.areas.index(area)].representative_point()
        return point.y, point.x

    def outlines(
        self, requester: str, latitude: float, longitude: float, meters: float
    ) -> Iterator[tuple[BoxArea, list[Ring], tuple[float, float]]]:
        """For a drawing: what lies within so many meters, simplified, with a spot inside for its number."""
        if not self.areas:
            return
        reach = _ellipse(latitude, longitude, meters)
        for at in (at for at in sorted(self._tree.query(reach)) if self.areas[at].requester == requester):
            shown = self._shapes[at].intersection(reach).simplify(meters / METERS_A_DEGREE / 300)
            parts = _polygons_in(shown)
            if rings := [tuple(ring.coords) for part in parts for ring in (part.exterior, *part.interiors)]:
                spot = max(parts, key=lambda part: part.area).representative_point()
                yield self.areas[at], rings, (spot.x, spot.y)

    def overlaps(self) -> Iterator[tuple[BoxArea, BoxArea]]:
        """Of one department's areas. A sliver along a shared edge is none."""
        for one, other in self._tree.query(self._shapes, "intersects").T if self.areas else ():
            if one < other and self.areas[one].requester == self.areas[other].requester:
                first, second = self._shapes[one], self._shapes[other]
                if first.intersection(second).area > min(first.area, second.area) / 100:
                    yield self.areas[one], self.areas[other]


def _shape_of(area: BoxArea) -> "BaseGeometry":
    """An outline that crosses itself is mended, and polygons that touch become one, with no edge between."""
    import shapely

    parts = [shapely.Polygon(outline, holes) for outline, *holes in area.polygons]
    mended = [
        p if p.is_valid else shapely.make_valid(p, method="structure", keep_collapsed=False) for p in parts
    ]
    return mended[0] if len(mended) == 1 else shapely.union_all(mended)


def _polygons_in(shape: "BaseGeometry") -> list["BaseGeometry"]:
    return [part for part in getattr(shape, "geoms", [shape]) if part.geom_type == "Polygon" and part.area]


def _ellipse(latitude: float, longitude: float, meters: float) -> "BaseGeometry":
    """A circle on the ground, in degrees."""
    import shapely

    north = meters / METERS_A_DEGREE
    east = north / max(math.cos(math.radians(latitude)), 0.01)
    turns = (math.tau * step / 48 for step in range(48))
    return shapely.Polygon([(longitude + east * math.cos(t), latitude + north * math.sin(t)) for t in turns])
