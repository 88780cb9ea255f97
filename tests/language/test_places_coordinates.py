import pytest

from bot.language.gsm import fold
from bot.language.places import PlaceError, Point, find, locate, spans

HERE = Point.at(28.29, -81.36)
SETTINGS = [
    "Hwy 27 {} south of the barn",
    "US 27 N {} E51 on scene",
    "14 Oak St, {}, 2 engines",
    "at {} 2 engines",
    "the barn - {}. Staging at the school",
    "MM 55.25, {}, 154.2800",
]


@pytest.mark.parametrize(
    "text",
    [
        "28.29,-81.36",
        "28.29 -81.36",
        "28.29,\n\u221281.36",
        "28.29, \u2014 81.36",
        "28.2900 \u2013 81.3600",
        "+28.29; -081.36",
        "(28.2900° N, 81.3600° W)",
        "N28.29 W81.36",
        "81.36W 28.29N",
        "28.29N-81.36W",
        "28.29N, -81.36",
        "28.29, 81.36W",
        "lat 28.29 long -81.36",
        "Lon: -81.36, Lat: 28.29",
        "lat/long 28.29, -81.36",
        "GPS: 28.29/-81.36",
        "28.29 degrees north, 81.36 degrees west",
        "28.29 by minus 81.36",
        "28-17.400N 081-21.600W",
        "28 17.400 N / 81 21.600 W",
        "N28°17.400' W81°21.600'",
        "N 28 17.4 W 81 21.6",
        "28-17.400, -81-21.600",
        "2817.400N 08121.600W",
        "N2817.400 W08121.600",
        "28°17'24\"N 81°21'36\"W",
        "28°17\u203224.0\u2033N, 81°21\u203236.0\u2033W",
        "28º 17\u2019 24\u201d N 81º 21\u2019 36\u201d W",
        "28°17'24''N 81°21'36''W",
        "28°17'24\"N 81°21.6'W",
        "28 17 24 N 81 21 36 W",
        "28 17 24, -81 21 36",
        "28:17:24N 81:21:36W",
        "28d17m24sN 81d21m36sW",
        "281724N 0812136W",
        "28 degrees 17 minutes 24 seconds north 81 degrees 21 minutes 36 seconds west",
    ],
)
def test_every_way_of_writing_one_point(text):
    assert locate(text) == locate(fold(text)) == HERE
    assert {setting: find(setting.format(text)) for setting in SETTINGS} == dict.fromkeys(SETTINGS, HERE)


@pytest.mark.parametrize(
    ("text", "latitude", "longitude"),
    [
        ("-14.25, -170.75", -14.25, -170.75),
        ("14 15 00 S 170 45 00 W", -14.25, -170.75),
        ("13.50N 144.75E", 13.5, 144.75),
        ("-0 30.000, -0 15.000", -0.5, -0.25),
        ("28.2901, -81", 28.2901, -81),
    ],
)
def test_signs_and_sides_are_kept(text, latitude, longitude):
    assert locate(text) == find(f"at {text} today") == Point.at(latitude, longitude)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("28-60.000N 081-21.600W", "60 or more minutes"),
        ("28° 17' 24\", -81° 21' 76\"", "60 or more seconds"),
        ("28.5°17'N 81°21'W", "decimals before"),
        ("28.29N 81.36N", "one latitude"),
        ("-28.29N 81.36W", "both a minus and N"),
        ("-118.32, 34.13", "swapped"),
        ("28.29, -181.36", "longitude is not within"),
    ],
)
def test_what_would_be_misplaced_is_refused(text, reason):
    for read, given in ((locate, text), (find, f"the barn at {text} today")):
        with pytest.raises(PlaceError, match=reason):
            read(given)
    assert spans(text) == [(0, len(text))]


@pytest.mark.parametrize(
    "text",
    [
        "US 27, 192",
        "US 27 N 192 W",
        "100 N 200 W",
        "W156 N11500 Pilgrim Rd",
        "12-14 - 16-18 Oak St",
        "2.5 N 1.5 W of town",
        "MM 55.5-56.5",
        "I-75 55.5 - 56.5",
        "mile markers 55.25, 56.75",
        "between 55.25 and 56.75",
        "12.25, 15.75 acres",
        "154.280, 155.340",
        "radio 46.10, 33.70",
        "407.555.0100",
        "10-12-26 10:30:00",
        "10:30 - 11:45",
        "$12.50, 13.75",
        "90° - 95°",
    ],
)
def test_other_numbers_are_neither_coordinates_nor_broken_ones(text):
    assert find(text) is None
    assert spans(text) == []
