import pytest

from bot.language.places import PlaceError, Point, find, locate, spans

pytestmark = pytest.mark.filterwarnings("error")  # mgrs reports a wrong band as a warning


@pytest.mark.parametrize(
    "text",
    [
        "17R MM 55 30",
        "17rmm5530",
        "17R MM 5530",
        "17RMM 55 30",
        "17 R MM 55 30",
        "17 R M M 5 5 3 0",
        "17R-MM-55-30",
        "17R MM 55,30",
        "17R MM 55, 30",
        "17R MM 55/30",
        "17R\tMM\u00a055\u2009\u200b30\n",
        "\uff11\uff17\uff32 MM 55 30",
        "USNG: 17R MM 55 30.",
        "(grid 17R MM 55 30)",
    ],
)
def test_every_spacing_is_one_grid(text):
    point = locate(text)
    assert point.usng == "17R MM 55 30"
    assert Point.at(point.latitude, point.longitude).usng[:11] in ("17R MM 5549", "17R MM 5550")
    assert find(f"14 Oak St {text} by the barn") == point


@pytest.mark.parametrize(
    ("text", "usng"),
    [
        ("14 Oak St, USNG 17R MM 55 30 by the barn", "17R MM 55 30"),
        ("17R MM 55 30 2 engines", "17R MM 55 30"),
        ("17R MM 55 30 407 555 0100", "17R MM 55 30"),
        ("17R MM 55 30 28 17.400N 81 21.600W", "17R MM 55 30"),
        ("17R MM 5530 28.29, -81.36", "17R MM 55 30"),
        ("17R MM 5530, 2 engines", "17R MM 55 30"),
        ("17R MM 5530, 1400 Oak St", "17R MM 55 30"),
        ("17R MM 5530 5th Ave", "17R MM 55 30"),
        ("17R MM 5512, 3045 by Oak St", "17R MM 5512 3045"),
        ("Old Dixie Hwy 17R MM 55 30", "17R MM 55 30"),
        ("17R MM 5 3", "17R MM 5 3"),
        ("16 S EE 09 72", "16S EE 09 72"),
        ("15S US 270 150", "15S US 270 150"),
        ("04QFJ1234", "4Q FJ 12 34"),
    ],
)
def test_a_grid_is_found_among_other_numbers(text, usng):
    assert find(text).usng == usng


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("17R MM 5512 30", "the grid's two halves differ in length"),
        ("17R MM 551 0", "halves differ"),
        ("17R MM 5512, 30", "halves differ"),
        ("17RMM55301", "odd number"),
        ("17R MM 551234 304567", "more than ten"),
        ("17R MM 55 12 30 45", "more than two groups"),
        ("17R MM 55 3O", "letter among"),
        ("17R MM 55X30", "letter among"),
        ("17Q MM 55 30", "band letter Q"),
        ("17S MM 55 30", "band letter S"),
        ("17R MA 55 30", "band letter R"),
        ("17I MM 55 30", "no band I"),
        ("71R MM 55 30", "no zone 71"),
        ("16R MM 55 30", "square MM is outside zone 16R"),
        ("17R JM 55 30", "square JM is outside zone 17R"),
        ("17R MO 55 30", "square MO is outside"),
        ("17R MM 5512; 3045", "just a space"),
        ("17R MM 5512 E 3045 N", "just a space"),
        ("17R MM 5530, 1400 Broadway", "just a space"),
        ("USNG MM 55 30", "needs its zone"),
        ("USNG 17R 55 30", "needs its zone"),
    ],
)
def test_what_would_be_misplaced_is_refused(text, reason):
    for read, given in ((locate, text), (find, f"the barn, {text}. Use the gate")):
        with pytest.raises(PlaceError, match=reason):
            read(given)
    assert len(spans(text)) == 1


def test_a_grid_that_lost_a_half_is_no_place_to_send_engines():
    assert locate("17R MM 55").usng == "17R MM 5 5"
    assert find("17R MM 55") is None
    with pytest.raises(PlaceError, match="needs its zone, square and digits"):
        find("USNG 17R MM 55")


@pytest.mark.parametrize(
    ("latitude", "longitude"), [(32, -81.5), (31.999999, -81.5), (30, -84), (30, -84.000001), (32, -84)]
)
def test_a_cell_cut_by_a_boundary_belongs_to_both_sides(latitude, longitude):
    zone, square, easting, northing = Point.at(latitude, longitude).usng.split()
    for digits in range(1, 6):
        grid = f"{zone} {square} {easting[:digits]} {northing[:digits]}"
        assert locate(grid).usng == grid


@pytest.mark.parametrize(
    "text",
    [
        "14 Oak St",
        "10 SW 5th",
        "17 N MAIN 1200",
        "14 Elm 1200",
        "15 S US 27",
        "15 S US 441 200 yards north",
        "14 S FM 1960",
        "12 S ST 1200",
        "12 Rte 28 02601",
        "14R Mt Vernon St",
        "2nd St 14 15",
        "Apt 4C at 1200 55 Ave",
        "Bldg 12B Rm 101 102",
        "Exit 12S to 27 441",
        "US 19 and 98 200 ft north",
        "I-75 MM 55",
        "I-10 W MM 55",
        "I-4 E MM 55.5",
        "US 17S MM 155 156",
        "17S MM 55-56",
        "40E MM 287 3 cars",
        "plate 7ABC123",
        "USNG unknown",
    ],
)
def test_an_address_is_neither_a_grid_nor_a_broken_one(text):
    assert find(text) is None
    assert spans(text) == []
