import csv
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from bot.directory.model import Directory
from bot.directory.workbook import write_workbook
from bot.directory.writing import export_csv

FORMULAS = ['=HYPERLINK("x")', "+1+1", "-2+3", "@SUM(A1)", "'=1", '="0510"']


@pytest.fixture
def full(region, form):
    """A directory that uses every field."""
    for heading, value in {"FDID": "00417", "Offers To": "Osceola; Lake", "In Service": "no"}.items():
        region.set("agencies", "APK", heading, value)
    region.tables["agencies"].append(["APK2", "Apopka FD (North)", "", "Lake"])
    region.tables["agencies"] += [["M1", "Midway FD", "", "Gadsden"], ["M2", "Midway FD", "", "Santa Rosa"]]
    region.tables["contacts"].append(
        ["Desk", "OCC", "dispatcher", "", "", "+44 20 7946 0000", "407-555-0190"]
    )
    more = {
        "Alternate-3": "M2",
        "Alarm": "1",
        "Staging": "Lot 4",
        "Reviewed": "1/2/25",
        "Signature": "on file",
        "Destination": "cover Sta. 54",
    }
    for heading, value in more.items():
        region.set("cards", 8, heading, value)
    region.set("cards", 7, "Alarm", "2")
    region.set("inventory", 2, "Minimum", "1")
    form[8][0] = "0510"
    return region.read(*region.write(), region.csv("form", form))


def test_an_export_imports_to_the_same_directory(region, plan, full, tmp_path):
    assert region.read(*export_csv(full, plan, tmp_path / "out")).tables() == full.tables()
    write_workbook(full, plan, tmp_path / "out.xlsx")
    assert region.read(tmp_path / "out.xlsx").tables() == full.tables()
    assert region.notes == []


def test_an_export_is_sorted_whatever_the_order_of_the_directory(plan, full, tmp_path):
    backwards = Directory(*(entries[::-1] for entries in full.tables().values()))
    one, other = export_csv(full, plan, tmp_path / "a"), export_csv(backwards, plan, tmp_path / "b")
    assert [path.read_bytes() for path in one] == [path.read_bytes() for path in other]


@pytest.mark.parametrize("text", FORMULAS)
def test_text_that_starts_like_a_formula_stays_text(region, plan, clean, tmp_path, text):
    directory = Directory(**clean.tables() | {"cards": [replace(clean.cards[0], staging=text)]})
    paths = export_csv(directory, plan, tmp_path / "out")
    cells = [cell for path in paths for row in csv.reader(path.read_text().splitlines()) for cell in row]
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)
    write_workbook(directory, plan, book := tmp_path / "out.xlsx")
    assert "f" not in {cell.data_type for row in load_workbook(book)["Cards"] for cell in row}
    assert region.read(*paths).cards[0].staging == region.read(book).cards[0].staging == text


@settings(
    derandomize=True, deadline=None, database=None, max_examples=30, suppress_health_check=list(HealthCheck)
)
@given(text=st.text(st.sampled_from(list("ab1 ,;\"'=-\n\t\\é#()")), max_size=12))
def test_whatever_was_imported_survives_an_export(region, plan, tmp_path, text):
    region.set("cards", 2, "Special Instructions", f"x{text}")
    region.set("contacts", 2, "Name", f"{text}x")
    imported = region.read(region.workbook(edit=_as_text))
    assert region.read(*export_csv(imported, plan, tmp_path / "out")).tables() == imported.tables()


def _as_text(book):
    for cell in (cell for sheet in book for row in sheet for cell in row if cell.value):
        cell.data_type = "s"


def test_the_empty_workbook_guides_and_imports_once_filled(region, plan, tmp_path):
    write_workbook(Directory(), plan, path := tmp_path / "new.xlsx")
    book = load_workbook(path)
    lists = {str(rule.sqref)[0]: rule.formula1 for rule in book["Agencies"].data_validations.dataValidation}
    counties = [cell.value for (cell,) in book["Lists"][lists["D"].partition("!")[2]]]
    assert sorted(counties) == sorted(plan.area_names("county"))
    assert book["Cards"].column_dimensions["A"].number_format == "@"
    book["Agencies"].append([None, "Eustis FD", "department", "Lake", None, "yes"])
    book.save(path)
    assert [agency.name for agency in region.read(path).agencies.values()] == ["Eustis FD"]
