from datetime import date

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
        ("$250/h", None),
        ("-250/h, 400 transport", None),
        ("2.5k/h, 400 transport", None),
        ("250/h each, 400 transport", None),
    ],
)
def test_an_estimate_needs_both_costs_and_their_words(typed, costs):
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
