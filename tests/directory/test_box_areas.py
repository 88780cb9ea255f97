"""Box areas from GeoJSON, and a region's own page words."""

import json
from dataclasses import replace
from datetime import date

import pytest

from bot.directory.changes import compare
from bot.directory.checks import audit
from bot.directory.entries.box_areas import WhichProperty
from bot.directory.model import Directory, PageWord
from bot.directory.writing import export_csv
from bot.errors import RuncardError


def square(west, south=28.0, side=0.1):
    east, north = west + side, south + side
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def feature(*rings, kind="Polygon", **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": rings}}


@pytest.fixture
def load(region, clean):
    def load(*features, current=clean, encoding="utf-8", add=True, box_property="", **more):
        layer = json.dumps({"type": "FeatureCollection", "features": features, **more})
        (path := region.folder / "layer.json").write_text(layer, encoding)
        return region.read(path, current=current, add=add, box_property=box_property)

    return load


def holding(directory, latitude, longitude):
    return [each.area.box for each in directory.box_map.around(latitude, longitude, 100) if each.holds]


def test_holes_several_polygons_and_overlaps(load, region, plan):
    bow_tie = [[-81.0, 28.0, 5], [-80.9, 28.1, 5], [-80.9, 28.0, 5], [-81.0, 28.1, 5]]
    directory = load(
        feature(square(-81.5), square(-81.46, 28.04, 0.02), OBJECTID=1, BEAT="5-001"),
        feature(square(-81.4), OBJECTID=2, BEAT="Box 5-001"),
        feature([square(-81.35)], [bow_tie], kind="MultiPolygon", OBJECTID=3, BEAT=5002.0),
        feature(square(-81.2), OBJECTID=4, BEAT="9-999"),
        feature(-81.2, 28.0, kind="Point", BEAT="5-002"),
        encoding="utf-16",
    )
    found = [holding(directory, 28.05, each) for each in (-81.49, -81.45, -81.38, -81.32, -81.15, -80.99)]
    assert found == [["5-001"], [], ["5-001"], ["5-001", "5-002"], [], ["5-002"]]
    assert not directory.box_map.around(28.02, -81.4, 100)[0].is_at_edge  # between two parts of one box
    assert region.notes == [
        "layer.json: left out 1 feature with no polygon: 5.",
        'layer.json: the box numbers are in "BEAT".',
        "layer.json: left out 1 area with no card: 9-999.",
    ]
    assert any(
        "overlap" in each.text and "5-001 with 5-002" in each.text
        for each in audit(directory, plan, date.max)
    )


def test_it_asks_when_two_properties_or_none_could_hold_the_box(load):
    features = (
        feature(square(-81.5), DAY="5-001", NIGHT="5-002"),
        feature(square(-81.4), DAY="5-002", NIGHT="5-001"),
    )
    with pytest.raises(WhichProperty) as asked:
        load(*features)
    assert asked.value.examples == {"DAY": '"5-001", "5-002"', "NIGHT": '"5-002", "5-001"'}
    assert holding(load(*features, box_property="night"), 28.05, -81.45) == ["5-002"]
    with pytest.raises(WhichProperty, match='has no property "DUSK"'):
        load(*features, box_property="DUSK")
    with pytest.raises(WhichProperty, match="--box-property"):
        load(feature(square(-81.5), ESN="77"))


def test_a_number_that_two_departments_use_needs_its_department(load, clean):
    twin = replace(clean.cards_of("OSC")[0], requester="APK")
    both = Directory(**clean.tables() | {"cards": [*clean.cards, twin]})
    with pytest.raises(RuncardError, match="names its department"):
        load(feature(square(-81.5), BOX="5-001"), current=both)
    named = load(feature(square(-81.5), BOX="5-001", FD="Apopka Fire Dept"), current=both)
    among = load(feature(square(-81.5), BOX="5-001"), feature(square(-81.4), BOX="5-002"), current=both)
    assert [area.requester for area in (*named.box_areas, *among.box_areas)] == ["APK", "OSC", "OSC"]


@pytest.mark.parametrize(
    ("ring", "cause"),
    [
        (square(530_000, 1_440_000, 900), r"projected coordinates \(EPSG:2236\).*530000, 1440000.*WGS 84"),
        ([[y, x] for x, y in square(-81.5)], "latitude before longitude"),
        (square(-73.9, 40.7), "far outside"),
        ([[-81.5, 28.0], [-81.4, 28.0]], "fewer than three corners"),
        ([[-81.5, None]] * 4, "not a pair of numbers"),
        ([[-81.5, float("nan")]] * 4, "not a pair of numbers"),
    ],
)
def test_a_wrong_outline_is_refused_with_the_cause(load, ring, cause):
    with pytest.raises(RuncardError, match=cause):
        load(feature(ring, BOX="5-001"), crs={"properties": {"name": "urn:ogc:def:crs:EPSG::2236"}})


def test_areas_and_page_words_outlast_an_export_and_check_covers_them(load, region, plan, tmp_path):
    mapped = load(feature(square(-81.5000004), BOX="5-001"), feature(square(-81.4), BOX="5-002"))
    words = [["Code", "Meaning"], ["WHR:", "Location"], ["X71Q", "silo fire"], ["SIG", "type"]]
    mapped = region.read(region.csv("words", words), current=mapped)
    assert set(mapped.page_words) == {
        PageWord("WHR", "address", True), PageWord("SIG", "type", True), PageWord("X71Q", "silo fire"),
    }  # fmt: skip
    tables = mapped.tables()
    odd = Directory(
        **tables | {"cards": [replace(c, box="7") if c.box == "5-002" else c for c in mapped.cards]}
    )
    said = " ".join(each.text for each in audit(odd, plan, date.max))
    assert "Box 5-002 (Osceola County Fire Rescue): it has an area but no card" in said
    assert "has no area for box 7" in said
    for directory in (mapped, odd):
        export_csv(directory, plan, tmp_path / "out")
        assert compare(directory, region.read(tmp_path / "out", current=directory)) == []
    moved = load(feature(square(-81.6), BOX="5-001"), current=mapped, add=False)
    assert [(change.verb, change.details) for change in compare(mapped, moved)] == [
        ("change", ("its outline",)), ("remove", ()),
    ]  # fmt: skip


def test_a_page_word_that_means_no_field_or_two_things_is_refused(region, clean):
    rows = [["Page Says", "Means"], ["WHR:", "adress"], ["SF", "structure fire"], ["S-F", "shed fire"]]
    first, second = region.problems(region.csv("words", rows), current=clean)
    assert '"adress" is no field of a page' in first
    assert "has another meaning at words.csv, row 3" in second
