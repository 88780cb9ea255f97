from datetime import UTC, date, datetime

import pytest

from bot.language import papers


@pytest.mark.parametrize(
    ("typed", "costs"),
    [
        ("$250/h, $400 transport", ("250.00", "400.00")),
        ("transport: $1,400.5; hourly: 250", ("250.00", "1400.50")),
        ("250 per hour and 0 for travel", ("250.00", "0.00")),
        ("hourly $250/hr transport 400", ("250.00", "400.00")),
        ("$250 $400", None),
        ("$250/h", ("250.00", "")),
        ("transport 400", ("", "400.00")),
        ("-250/h, 400 transport", None),
        ("2.5k/h, 400 transport", None),
        ("250/h each, 400 transport", None),
    ],
)
def test_an_estimate_needs_a_word_for_each_cost(typed, costs):
    assert papers.estimate_in(typed) == costs


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("10.5", (date(2027, 1, 2), "10.50")),
        ("7:20 hrs yesterday", (date(2027, 1, 1), "7.33")),
        ("12/31 12h", (date(2026, 12, 31), "12.00")),
        ("1h 30m today", (date(2027, 1, 2), "1.50")),
        ("worked 8 hours, on 1/1.", (date(2027, 1, 1), "8.00")),
        ("1h5", None),
        ("25", None),
        ("8 9", None),
        ("8 on 2/30", None),
    ],
)
def test_hours_are_for_one_day(typed, found):
    assert papers.hours_in(typed, date(2027, 1, 2)) == found


@pytest.mark.parametrize(
    ("read", "value", "ways"),
    [
        (papers.hours, "8.00", ["8", "8.", "8 hrs", "8h", "8 Hours", "8 hr.", "08:00"]),
        (papers.hours, "7.50", ["7,5", "7:30 hrs", "7h30", "7 hr 30 min", "7 1/2", "7½ h", "450 min"]),
        (papers.hours, "0.33", [".333", ":20", "20m"]),
        (papers.hours, "", ["24.5", "8 9", "8 am", "7:75", "-8", "8-5", "4/14", "hrs", "1,500"]),
        (papers.rate, "26.50", ["$26.5", "26.50/hr", "$ 26.50 per hour", "26,50", "26.50 dollars an hour"]),
        (papers.rate, "", ["26/day", "26 50", "-26", "2.6k", "26.505", "$"]),
        (papers.amount, "1200.00", ["$1,200", "1200$", "USD 1200", "1,200."]),
        (papers.amount, "", ["400/hr", "1.200,00"]),
        (papers.miles, "120.00", ["120", "120 mi", "120 miles"]),
    ],
)
def test_the_ordinary_ways_to_write_a_figure(read, value, ways):
    assert {typed: read(typed) for typed in ways} == dict.fromkeys(ways, value)


@pytest.mark.parametrize(
    ("typed", "crew"),
    [
        ("LT/Doe, Jr, FF Roe and Enright", [("Doe Jr", "LT", ""), ("Roe", "FF", ""), ("Enright", "", "")]),
        ("Capt. Doe, 407-555-0142, FF/PM Roe", [("Doe", "Capt", "+14075550142"), ("Roe", "FF/PM", "")]),
        ("Doe, A. (407) 555-0142\nRoe 078051120", [("Doe, A.", "", "+14075550142"), ("Roe", "", "")]),
        ("4 people", []),
    ],
)
def test_a_crew(typed, crew):
    assert papers.crew_in(typed) == crew


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("0030", "2027-01-01 00:30"),
        ("11:15 p.m.", "2026-12-31 23:15"),
        ("12 am", "2027-01-01 00:00"),
        ("1/2 7:05", "2027-01-02 07:05"),
        ("12/30/26, 930", "2026-12-30 09:30"),
        *((typed, None) for typed in ("8", "25:00", "13 pm", "2/30 1200", "4/14", "noon")),
    ],
)
def test_a_time_is_the_nearest_that_fits(typed, found):
    moment = papers.moment_in(typed, datetime(2026, 12, 31, 22, tzinfo=UTC))
    assert (moment and f"{moment:%Y-%m-%d %H:%M}") == found
