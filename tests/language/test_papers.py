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
        ("25", None),
        ("8 9", None),
        ("8 on 2/30", None),
    ],
)
def test_hours_are_for_one_day(typed, found):
    assert papers.hours_in(typed, date(2027, 1, 2)) == found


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
