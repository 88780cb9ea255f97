"""The workbook against figures that were worked out apart from the code. The sums are in the comments."""

import io
from datetime import UTC, date, datetime
from decimal import Decimal

import openpyxl
import pytest

from bot.directory.report import Report
from bot.engine.wording import catalog
from bot.paperwork import files
from bot.paperwork.claims import Claim
from bot.paperwork.rates import Rate, Schedule, read_schedule
from bot.plans.loading import SHIPPED

RULES = {"title": "statewide deployment", "billing": {"portal_to_portal": "portal"}}
RATES = read_schedule(SHIPPED / "florida-rates.csv", None, Report())
E1, E7, BC = {1: "E1"}, {2: "E7"}, {2: "BC3"}
HOUR, DAY = 60, 24 * 60  # the story starts at 14:00 on April 14


def deploy(s, unit, ordered=10, **times):
    s.of(ordered, "committed", "Orlando", unit)
    s.of(ordered, "ordered", "Orlando", unit)
    for step, minute in times.items():
        if step in ("released", "gave_back"):
            s.of(minute, step, "Orlando", unit)
        else:
            s.report(minute, step, "Orlando", unit)


def claim(s, unit, code="", **facts):
    chosen = {"code": code, "equipment": RATES.rates[code].equipment} if code else {}
    s.of(9 * DAY, "claimed", "Orlando", unit, **chosen, **facts)


async def workbook(s, **annex):
    name = "26-0001-reimbursement-Orlando.xlsx"
    ((_, data),) = await files.make(s.log, catalog(), [name], files.Annex(**{"schedule": RATES} | annex))
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))}


def figures(rows):
    """Each line's day, kind, quantity, rate and amount."""
    return [(day and day.day, *map(str, rest)) for _, _, day, *rest, _ in rows[1:-1]]


def lines(found):
    return [(line.day and line.day.day, line.kind, line.quantity and str(line.quantity)) for line in found]


async def test_a_workbook_agrees_with_figures_worked_out_independently(story):
    s = story(rules=RULES)
    # Leaves at 22:40 and stages at 01:10. Released on the 16th at 09:00, and home at 11:25.
    times = {"enroute": 520, "staged": 670, "released": DAY + 19 * HOUR, "home": DAY + 21 * HOUR + 25}
    deploy(s, E1, **times)
    deploy(s, BC, **times)
    claim(s, E1, "8692", pay="142.35", worked={"2026-04-15": "9.00", "2026-04-16": "0.00"})
    claim(s, E1, worked={"2026-04-15": "12.50"})  # a correction
    claim(s, BC, "8072", pay="58.10", miles="263.50", worked={"2026-04-15": "14.00", "2026-04-16": "1.75"})
    book = await workbook(s)

    assert figures(book["Equipment"]) == [
        (14, "Travel", "1.33", "85", "113.05"),  # 80 min
        (15, "Travel", "1.17", "85", "99.45"),  # 70 min
        (15, "Worked", "12.5", "85", "1062.5"),  # of the 22 h 50 that it was there: no standby
        (16, "Travel", "2.42", "85", "205.7"),  # 145 min
        (16, "Worked", "0", "85", "0"),
        (None, "Miles", "263.5", "0.6", "158.1"),
    ]
    assert [row[-1] for row in figures(book["Personnel"])] == [
        *("189.33", "166.55", "1779.38", "344.49", "0"),  # 189.3255, 166.5495, 1779.375, 344.487: 2479.75
        *("77.27", "67.98", "813.4", "140.6", "101.68"),  # 77.273, 67.977, 813.4, 140.602, 101.675: 1200.93
    ]
    summary = {row[0]: row[1:] for row in book["Summary"]}
    assert summary["8692"][:5] == ("Fire truck, 1500 GPM", 17.42, "hours", 85, 1480.70)
    assert summary["8072"][1:5] == (263.5, "miles", 0.6, 158.10)
    assert [summary[name][4] for name in ("Equipment", "Personnel", "Total")] == [1638.80, 3680.68, 5319.48]
    assert summary["Status"][0] == "Complete" and "07/17/2015" in summary["Rates"][0]
    assert "Not billed" not in book


async def test_what_is_missing_is_never_zero(story):
    s = story(rules=RULES, incident="=1+1")
    deploy(s, E1, staged=HOUR, released=5 * HOUR)
    book = await workbook(s)
    assert figures(book["Equipment"]) == [(14, kind, *["MISSING"] * 3) for kind in ("Travel", "Worked")]
    summary = {row[0]: row[1:] for row in book["Summary"]}
    assert summary["Total"][4] == "MISSING" and summary["Status"][0].startswith("INCOMPLETE: 4 lines")
    assert summary["Incident and location"][0].startswith("=1+1")

    claim(s, E1, "8690", travel={"2026-04-14": "2.00"})
    assert figures((await workbook(s))["Equipment"])[0] == (14, "Travel", "2", "70", "140")


@pytest.mark.parametrize(
    ("rates", "note"),
    [
        ({"8690": Rate("Water tender", "hour", Decimal("99.79"))}, "recoded"),
        ({"8690": Rate("Fire truck, 1000 GPM", "", Decimal("99.79"))}, "no_rate"),
        ({}, "unlisted"),
    ],
)
def test_a_code_that_a_later_table_cannot_price_is_missing(story, rates, note):
    s = story(rules=RULES)
    deploy(s, E1, enroute=20, staged=80, released=200, home=260)
    claim(s, E1, "8690")
    travel = Claim(s.log, "Orlando", Schedule(date(2025, 7, 1), rates)).equipment[0]
    assert (travel.quantity, travel.amount, travel.notes) == (2, None, (note,))


def test_portal_to_portal_counts_only_if_it_came_before_the_orders_and_never_for_equipment(story):
    s = story(rules=RULES)
    times = {"enroute": HOUR, "staged": 2 * HOUR, "released": DAY, "home": DAY + HOUR}
    deploy(s, E1, **times)
    s.add(20, "amended", "Chief", fields={"portal": "yes"})
    deploy(s, E7, ordered=30, **times)
    found = Claim(s.log, "Orlando", RATES)
    assert {line.kind for line in found.equipment + found.personnel[:4]} == {"travel", "worked"}
    assert lines(found.personnel[4:]) == [(14, "portal", "9.00"), (15, "portal", "15.00")]


def test_the_night_that_the_clocks_go_back_has_its_extra_hour(story):
    s = story(start=datetime(2026, 11, 1, 3, 0, tzinfo=UTC), rules=RULES)  # 23:00 on October 31
    deploy(s, E1, enroute=30, staged=4 * HOUR + 30)  # 23:30 until 02:30 by the wall clock
    s.add(2 * DAY, "note", text="")
    travel = [line for line in Claim(s.log, "Orlando", RATES).equipment if line.kind == "travel"]
    assert lines(travel)[:2] == [(31, "travel", "0.50"), (1, "travel", "3.50")]


def test_more_hours_than_the_unit_was_out_are_flagged(story):
    s = story(rules=RULES)
    deploy(s, E1, enroute=20, staged=80, released=200, home=260)
    claim(s, E1, "8690", worked={"2026-04-14": "2.25"})
    assert Claim(s.log, "Orlando", RATES).equipment[1].notes == ("too_many",)


async def test_regional_time_is_listed_apart_and_billing_starts_at_the_reassignment(story):
    regional = story(rules={"title": "regional deployment", "billing": {"bills_requester": False}})
    deploy(regional, E1, enroute=15, staged=45)
    regional.of(3 * HOUR, "released", "Orlando", E1, reassigned_to="26-0002")
    claim(regional, E1, worked={"2026-04-14": "2.00"})
    s = story(rules=RULES)
    deploy(s, E1, ordered=3 * HOUR)
    s.of(3 * HOUR, "reassigned", "Orlando", E1, source="26-0009")
    s.report(3 * HOUR + 15, "staged", "Orlando", E1)
    s.of(8 * HOUR, "released", "Orlando", E1)
    s.report(9 * HOUR, "home", "Orlando", E1)
    claim(s, E1, "8690", pay="100.00", worked={"2026-04-14": "4.00"})

    book = await workbook(s, earlier={"26-0009": regional.log})
    assert figures(book["Equipment"]) == [
        (14, "Travel", "1.25", "70", "87.5"),
        (14, "Worked", "4", "70", "280"),
    ]
    assert figures(book["Not billed"]) == [
        (14, "Travel", "0.5", "70", "35"),
        (14, "Worked", "2", "70", "140"),
    ]
    assert book["Summary"][-1][5] == 892.50  # 5.25 h at $70 and $100
    assert list(await workbook(regional)) == ["Summary", "Not billed", "Times"]
