"""Points, and what holds for any text at all."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.language.gsm import fold
from bot.language.places import PlaceError, Point, doubt, find, locate, pin_in_vcard, spans
from bot.plans.model import Bounds

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=200)
FLORIDA = Bounds(south=24.4, north=31.0, west=-87.7, east=-79.9)
METERS_PER_MILE = 1609.344

anywhere = st.builds(Point.at, st.floats(-79.99, 83.99), st.floats(-180, 180))
lower_48 = st.builds(Point.at, st.floats(24.5, 47.9), st.floats(-124.5, -67))
PIECES = [
    *"0123456789 ,.-:;/\n°'\"NSEW()@?&=%[\\",
    *(
        "17R",
        "16S",
        "MM",
        "55",
        "3045",
        "28.29",
        "-81.36",
        "17.400",
        "999",
        "USNG ",
        "lat ",
        "lon ",
        "½",
        "٣",
    ),
    *(
        "https://",
        "maps.google.com/?q=",
        "google.com/maps/",
        "dir/",
        "!3d",
        "!4d",
        "geo:",
        "\u200b",
        "\ud800",
    ),
    *("BEGIN:VCARD\n", "URL:", "17R MM 55 30", "28.29, -81.36", "28-17.400N 081-21.600W"),
]
any_text = st.text(max_size=60) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join)


def meters(one, other):
    return one.miles_to(other) * METERS_PER_MILE


def test_a_grid_counts_meters_from_the_equator_and_the_zones_meridian():
    assert Point.at(0, -81).usng == "17N NA 00000 00000"


def test_a_grid_is_truncated_and_never_rounded():
    nine_tenths_of_a_meter = 0.9 / 111_320
    assert Point.at(0, -81 + nine_tenths_of_a_meter).usng == "17N NA 00000 00000"
    assert locate("17R MM 55129 30459").grid == "17R MM 5512 3045"


def test_a_coarse_grid_is_reported_as_it_was_given():
    assert locate("17rmm5530").grid == "17R MM 55 30"


@pytest.mark.parametrize(
    ("latitude", "longitude", "ddm"),
    [
        (28.29, -81.36, "28-17.400N 081-21.600W"),
        (28.9999999, -81.9999999, "29-00.000N 082-00.000W"),
        (-5.05, 144.75, "05-03.000S 144-45.000E"),
    ],
)
def test_degrees_and_decimal_minutes(latitude, longitude, ddm):
    assert Point.at(latitude, longitude).ddm == ddm


def test_a_map_link_is_short_and_never_in_exponents():
    assert Point.at(28.29, -81.36).map_link == "https://maps.google.com/?q=28.29000,-81.36000"
    assert Point.at(-1e-9, 1e-5).map_link == "https://maps.google.com/?q=0.00000,0.00001"


def test_miles():
    assert Point.at(28, -81).miles_to(Point.at(29, -81)) == pytest.approx(69.1, abs=0.05)
    assert Point.at(60, 179.5).miles_to(Point.at(60, -179.5)) == pytest.approx(34.5, abs=0.1)


@pytest.mark.parametrize("pair", [(91, 0), (30, 275), (30, -190), (float("nan"), 0), (30, float("inf"))])
def test_a_point_off_the_globe_is_refused(pair):
    with pytest.raises(PlaceError, match="is not within"):
        Point.at(*pair)


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("28.29, -81.36", ""),
        ("31.90, -84.00", ""),
        ("32.10, -84.00", "far"),
        ("28.29, -78.80", "far"),
        ("-81.36, 28.29", "swapped"),
        ("28.29, 81.36", "sign"),
        ("28-17.400 081-21.600", "sign"),
        ("19T CG 30 90", "far"),
    ],
)
def test_a_point_outside_the_state_is_doubted(text, why):
    assert doubt(find(text), FLORIDA) == why


def test_bounds_may_cross_the_date_line_or_be_absent():
    alaska = Bounds(south=51, north=72, west=172, east=-130)
    assert [doubt(Point.at(52, east), alaska) for east in (174, -176, -100)] == ["", "", "far"]
    assert doubt(Point.at(52, 0), None) == ""


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("  ", "no place"),
        ("14 Oak St", "street address"),
        ("15 S US 27", "street address"),
        ("17 Elm", "street address"),
        ("AYE", "not a grid"),
        ("BAN", "not a grid"),
        ("behind the barn", "not a grid"),
        ("27, 192", "not a grid"),
        ("17R MM 55 30 by the barn", "more here than one"),
        ("-81.36, 28.29", "swapped"),
    ],
)
def test_locate_says_what_it_was_given_instead(text, reason):
    with pytest.raises(PlaceError, match=reason):
        locate(text)


def test_the_first_point_is_found_but_a_faulty_one_is_never_passed_over():
    assert find("17R MM 55 30 or 28.29, -81.36").usng == "17R MM 55 30"
    assert find("https://maps.app.goo.gl/abc 17R MM 55 30").usng == "17R MM 55 30"
    with pytest.raises(PlaceError, match="halves"):
        find("28.29, -81.36 or 17R MM 5512 30")


def test_spans_are_offsets_into_the_text_as_it_was_typed():
    places = ["17R\u200b MM  5512,30", "28.29°,\u00a0\u221281.36°", "https://maps.app.goo.gl/a.b,c"]
    text = "\U0001f525 BOX 5-001… fire at {}. Staging {}, see {}. I-75 MM 55.5, GO".format(*places)
    assert [text[start:end] for start, end in spans(text)] == places


@pytest.mark.parametrize(
    "unit", ["1 ", "1.", "1-", "1°1'", "N 1 ", "a.", "11 a ", " ", "usng ", "lat ", ",a"]
)
def test_a_long_run_hides_nothing_after_it(unit):
    text = (unit * 1600)[:1580] + "; at 17R MM 55 30"
    start, end = spans(text)[-1]
    assert text[start:end] == "17R MM 55 30"


@seeded
@given(any_text)
def test_any_text_gives_a_point_or_a_reason_fit_to_send(text):
    for read in (locate, find, pin_in_vcard):
        try:
            point = read(text)
        except PlaceError as fault:
            assert read is not pin_in_vcard
            assert re.fullmatch(r"[a-z].{10,85}[^.]", str(fault))
            assert fold(str(fault)) == str(fault)
        else:
            assert abs(point.latitude) <= 90 if point else read is not locate


@seeded
@given(any_text)
def test_spans_are_in_order_and_apart(text):
    edges = [0, *(edge for span in spans(text) for edge in span), len(text)]
    assert edges == sorted(edges)
    assert all(start < end for start, end in spans(text))


@seeded
@given(anywhere, st.integers(0, 5), st.sampled_from(["", " ", "-"]))
def test_every_cell_that_holds_a_point_is_accepted_and_centered(point, digits, gap):
    zone, square, *halves = point.usng.split()
    parts = [zone, square, *(half[:digits] for half in halves if digits)]
    cell = locate(gap.join(parts))
    assert cell.usng == " ".join(parts)
    assert meters(cell, point) <= 0.72 * 10 ** (5 - digits) + 0.1


@seeded
@given(lower_48)
def test_what_orders_carry_is_read_back_to_the_same_place(point):
    for written, tolerance in ((point.grid, 8), (point.ddm, 1.5), (point.map_link, 1)):
        assert meters(locate(written), point) < tolerance
        assert find(f"14 Oak St, {written}, by the barn") == locate(written)
