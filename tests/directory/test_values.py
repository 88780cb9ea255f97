from datetime import date

import pytest

from bot.directory.entries import values
from bot.directory.entries.names import AgencyNames, Areas, Resources
from bot.directory.model import Agency
from bot.directory.report import Unreadable

SPELLINGS = [
    (values.phone, "+14075550100", [
        "(407) 555-0100", "407.555.0100", "4075550100", "4075550100.0", "1-407-555-0100", "+1 (407) 555 0100",
        "407/555-0100", "407\u2013555\u20130100", "'4075550100", "tel:+14075550100", "407-555-0100 (cell)",
    ]),
    (values.phone, "+16135550100", ["613-555-0100"]),
    (values.day, date(2013, 10, 4), [
        "10-04-13", "10/4/2013", "2013-10-04", "2013-10-04 00:00:00", "10/4/13 12:00 AM", "4-Oct-13", "41551",
        "October 4th, 2013", "Friday, October 4, 2013", "4 October 2013", "Oct. 4, 2013", "20131004",
    ]),
    (values.day, date(2024, 8, 1), ["August 1st 2024"]),
    (values.yes_or_no, True, ["Yes", "Y", "TRUE", "1", "x", "✔️"]),
    (values.yes_or_no, False, ["No.", "n", "False", "0"]),
    (values.count, 12, ["12", "12.0", "12,00", "1.2E+01", "\uff11\uff12"]),
    (values.ordinal, 2, ["2", "2nd", "2nd Alarm", "Second", "Level 2"]),
    (values.box, "5-001", ["Box 5-001", "BOX #5-001", "#5-001", "5 \u2013 001"]),
    (values.box, "0510", ["0510", "'0510"]),
    (values.box, "12-3-4", ["12-3-4"]),
    (values.fdid, "01052", ["01052", "1052", "1052.0"]),
    (values.email, "em@orange.example", [
        "EM@Orange.example", "mailto:em@orange.example", "EM <em@orange.example>",
    ]),
    (values.slack_channel, "C0ORANGE", ["https://fire.slack.example/archives/C0ORANGE"]),
    (values.point, (28.29, -81.36), [
        "28.29,-81.36", "28.29 -81.36", "(28.29, -81.36)", "28.29° N, 81.36° W", "28,29; -81,36",
        "N28.29 W81.36",
    ]),
]  # fmt: skip


@pytest.mark.parametrize(
    ("read", "text", "meaning"),
    [(read, text, meaning) for read, meaning, texts in SPELLINGS for text in texts],
)
def test_a_usual_spelling_is_read(read, text, meaning):
    assert read(text) == meaning


@pytest.mark.parametrize(
    ("read", "text", "why"),
    [
        (values.phone, "4.07555E+09", "scientific notation"),
        (values.phone, "4.0755501E9", "scientific notation"),
        (values.phone, "555-0100", "no area code"),
        (values.phone, "407-555-0100 x12", "extension"),
        (values.phone, "407-555-0100 / 407-555-0101", "one phone number"),
        (values.phone, "407-555-FIRE", "one phone number"),
        (values.phone, "407-555-010", "can exist"),
        (values.phone, "000-000-0000", "can exist"),
        (values.phone, "999-555-0100", "can exist"),
        *(
            (values.box, text, "is a date")
            for text in ("3-Dec", "May-01", "12/3/2024", "2024-12-03 00:00:00")
        ),
        (values.box, "1.20E+04", "scientific notation"),
        (values.box, "=A1", "not a box number"),
        (values.day, "14/10/2013", "month first"),
        (values.day, "2013", "should be a date"),
        (values.day, "10/2013", "should be a date"),
        (values.day, "2/30/2024", "should be a date"),
        (values.yes_or_no, "pending", "yes or no"),
        *(
            (values.count, text, "whole number")
            for text in ("1.5", "-1", "1.000", "NaN", "inf", "two or three")
        ),
        (values.ordinal, "0", "1 for the first"),
        (values.email, "a@b.example; c@d.example", "one email address"),
        (values.slack_channel, "#county-dispatch", "channel ID"),
        (values.slack_user, "@chief", "member ID"),
        (values.point, "100 Main St", "latitude and a longitude"),
    ],
)
def test_what_would_be_a_guess_is_refused(read, text, why):
    with pytest.raises(Unreadable, match=why):
        read(text)


@pytest.mark.parametrize(
    ("level", "text", "area"),
    [
        *(
            ("county", t, "St. Johns")
            for t in ("Saint Johns", "St. Johns County", "ST JOHN'S CO.", "St Johns, FL")
        ),
        ("county", "De Soto", "DeSoto"),
        ("county", "miami dade county", "Miami-Dade"),
        *(("region", text, "5") for text in ("Region 5", "R5", "05", "5.0")),
    ],
)
def test_an_area_is_known_in_any_spelling(plan, level, text, area):
    assert Areas(plan).at(level, text) == area


@pytest.mark.parametrize(
    "text", ["St. Cloud Fire Dept.", "SAINT CLOUD FIRE DEPARTMENT", "St Cloud F.D.", "stc"]
)
def test_an_agency_is_known_in_any_spelling(text):
    assert AgencyNames([Agency("STC", "St. Cloud FD")]).any(text) == "STC"


@pytest.mark.parametrize("text", ["Winter Prak", "Winter Prak Fire Dept", "Winter Park Fire Rescue"])
def test_a_close_name_is_suggested_and_never_taken(clean, text):
    with pytest.raises(Unreadable, match='The nearest is "Winter Park Fire Dept"'):
        AgencyNames(clean.agencies.values()).any(text)


def test_namesakes_are_told_apart_by_id():
    names = AgencyNames(
        [Agency("M1", "Midway FD", area="Gadsden"), Agency("M2", "Midway Fire Dept", area="Lake")]
    )
    with pytest.raises(Unreadable, match=r'"Midway FD \(M1\)" for the one in Gadsden or'):
        names.any("Midway FD")
    assert [names.any(names.written(id)) for id in ("M1", "M2")] == ["M1", "M2"]


def test_numbers_in_a_name_do_not_run_together():
    names = AgencyNames([Agency("A", "District 1-2 FD"), Agency("B", "District 12 FD")])
    assert names.any("District #12 Fire Dept") == "B"


def test_like_units_have_one_kind(plan):
    kinds = {
        "Pumper": "Engine",
        "Engine, Type I": "Engine",
        "Engine with foam unit": "Engine",
        "Brush Engine": "Brush Truck",
        "Engine Strike Team Leader": "Strike Team Leader",
        "EOC Operations Section Chief": "EOC Operations Section Chief",
    }
    assert {name: Resources(plan).kind(name) for name in kinds} == kinds
    assert plan.traits_of("Engine Strike Team Leader").leads
