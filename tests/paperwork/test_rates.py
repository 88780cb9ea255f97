from datetime import date
from decimal import Decimal

import pytest

from bot.cli import rates as command
from bot.directory.report import Report
from bot.errors import RuncardError
from bot.paperwork.rates import Rate, Schedule, in_force, read_schedule

DAY = date(2025, 7, 1)
TABLE = """Schedule of rates
Cost Code,Equipment,Capacity or Size,HP,Unit,2025 Rates
9001,"Truck, pump",1500 GPM,to 500,Hour,"$1,162.4"
9002,Car,,,Miles,0.655
9003,Tiller,,,,289.13
9004,Boat,,,hour,
"""


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "rates.csv").write_text(text, encoding)
        return tmp_path / "rates.csv"

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_rates_are_exact_and_a_gap_is_kept_as_a_gap(file, encoding):
    report = Report()
    assert read_schedule(file(TABLE, encoding), DAY, report).rates == {
        "9001": Rate("Truck, pump, 1500 GPM, to 500 hp", "hour", Decimal("1162.40")),
        "9002": Rate("Car", "mile", Decimal("0.655")),
        "9003": Rate("Tiller", "", Decimal("289.13")),
        "9004": Rate("Boat", "hour", None),
    }
    assert "row 5: code 9003 has no unit" in report.notes[0] and "9004 has no rate" in report.notes[1]


@pytest.mark.parametrize(
    ("text", "day", "cause"),
    [
        (TABLE, None, "--as-of"),
        (TABLE + '9005,Saw,,,hour,"1,75"', DAY, r'row 7.*"1,75" should be dollars'),
        (TABLE + "9005,Saw,,,hour,0", DAY, "above zero"),
        (TABLE + "9002,Car,,,mile,0.70", DAY, '"9002" is in an earlier row too'),
        ("Name,Phone\nA,B\n", DAY, "holds no rates"),
    ],
)
def test_a_faulty_table_is_refused_with_its_cause(file, text, day, cause):
    with pytest.raises(RuncardError, match=cause):
        read_schedule(file(text), day, Report())


def test_a_mission_is_priced_from_the_latest_table_that_had_begun():
    old, new = Schedule(date(2015, 7, 17), {}), Schedule(DAY, {})
    days = (date(2015, 7, 16), date(2025, 6, 30), DAY)
    assert [in_force([new, old], day) for day in days] == [None, old, new]


def test_import_list_and_remove(file, new_database, monkeypatch, capsys):
    monkeypatch.setenv("DATABASE_URL", new_database())
    command.import_(file(TABLE), "7/1/2025")
    command.import_(file(TABLE.replace("0.655", "0.70")), "2025-07-01")
    assert "in place of the table of that day" in capsys.readouterr().out
    command.list_(codes=True)
    listed = capsys.readouterr().out
    assert "As of 2015-07-17: 15 rates, the plan's own" in listed and "$0.70 per mile" in listed
    assert "missing (no unit)" in listed and "0.655" not in listed
    command.remove("2025-07-01")
    with pytest.raises(RuncardError, match="No table was imported as of 2025-07-01"):
        command.remove("2025-07-01")
