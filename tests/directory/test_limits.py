"""A small file that stands for a huge one is refused with the cause, and a large harmless one is read."""

import re
import struct
import zipfile

import pytest

from bot.directory.sheets import limits

OFFICE = 'xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0" xmlns:x="urn:oasis:names:tc:opendocument:xmlns:text:1.0"'  # noqa: E501


def rewritten(path, **changes):
    """Each change is given the XML of the parts whose names hold its keyword."""
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name).decode() for name in old.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name, xml in parts.items():
            new.writestr(name, next((f(xml) for key, f in changes.items() if key in name), xml))
    return path


def with_rows(rows):
    return lambda xml: xml.replace("</sheetData>", rows + "</sheetData>")


def test_rows_that_are_colored_to_the_last_column_cost_nothing(region, clean):
    def edit(book):
        book["cards"]["A8"], book["cards"]["A8"].number_format = 5002, r"0\-000"  # so each cell is looked at

    colored = "".join(f'<row r="{row}"><c r="XFD{row}" s="0"/></row>' for row in range(100, 20_000))
    assert (
        region.read(rewritten(region.workbook(edit=edit), sheet1=with_rows(colored))).tables()
        == clean.tables()
    )


def test_so_does_a_csv_that_was_saved_from_them(region, clean):
    for rows in region.tables.values():
        rows[:] = [row + [""] * (limits.WIDEST_SHEET - len(row)) for row in rows]
    assert region.read().tables() == clean.tables()


def test_cells_that_do_not_give_their_place_are_still_looked_at(region):
    region.set("agencies", 2, "Name", "#REF!")
    path = rewritten(region.workbook(), sheet1=lambda xml: re.sub(r'<c r="[AB]2"', "<c", xml))
    assert 'row 2, column "Name": "#REF!" is a spreadsheet error' in region.problems(path)[0]


@pytest.mark.parametrize(
    "stray",
    [
        '<row r="900000"><c r="XFD900000"><v>1</v></c></row>',
        '<row r="900000"><c s="0" r="XFD900000"><v>1</v></c></row>',
        "<row r='900000'>" + "<c/>" * 16_383 + "<c><v>1</v></c></row>",
    ],
    ids=["as Excel writes it", "in another order", "with no place"],
)
def test_a_far_cell_is_found_however_it_is_written(region, stray):
    path = rewritten(region.workbook(), sheet1=with_rows(stray))
    assert "reaches row 900,000 and column 16,384" in region.problems(path)[0]


def test_and_in_a_binary_workbook(region):
    with zipfile.ZipFile(path := region.folder / "book.xlsb", "w") as archive:
        records = struct.pack("<BBI", 0, 4, 899_999) + struct.pack("<BBIId", 5, 16, 16_383, 0, 1.0)
        archive.writestr("xl/worksheets/sheet1.bin", records)
    assert "reaches row 900,000 and column 16,384" in region.problems(path)[0]


def test_the_sheets_of_a_workbook_share_one_limit(region):
    def edit(book):
        for sheet in book:
            sheet.cell(4_000, 900, "x")

    assert "past the limit of 5,000,000 cells" in region.problems(region.workbook(edit=edit))[0]


def test_one_long_text_in_many_cells_counts_each_time(region):
    cells = "".join(f'<row r="{n}"><c r="A{n}" t="s"><v>0</v></c></row>' for n in range(100, 5_000))
    path = rewritten(region.workbook(), sheet1=with_rows(cells))
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/sharedStrings.xml", f"<sst><si><t>{'x' * 30_000}</t></si></sst>")
    assert "100,000,000 characters" in region.problems(path)[0]


@pytest.mark.parametrize(
    ("repeats", "text"), [(100_000, "x" * 2_000), (1, '<x:s x:c="2000000000"/>')], ids=range(2)
)
def test_and_in_an_open_document(region, repeats, text):
    with zipfile.ZipFile(path := region.folder / "book.ods", "w") as archive:
        row = (
            f'<t:table-row t:number-rows-repeated="{repeats}"><t:table-cell><x:p>{text}</x:p></t:table-cell>'
        )
        archive.writestr("content.xml", f"<t:table {OFFICE}>{row}</t:table-row></t:table>")
    assert "100,000,000 characters" in region.problems(path)[0]


@pytest.mark.parametrize(
    ("body", "why"),
    [
        ("," * 1_000_000, "reaches row 2 and column 1,000,001"),
        (('"\n"' + "," * 9_000) * 100, "reaches row 2 and column 18,001"),
        ("," * 1_500 + "x", "reaches row 2 and column 1,501"),
        ("x" * 200_000, "has a cell in row 2 that is longer than the limit"),
    ],
    ids=["one line", "over many lines", "a far cell", "a long cell"],
)
def test_a_row_too_wide_is_refused(region, body, why):
    (path := region.folder / "wide.csv").write_text(f"Name,County\n{body}\n")
    assert why in region.problems(path)[0]


def test_an_import_stops_at_a_thousand_problems(region):
    path = region.csv("agencies", [["Name", "County"], *([f"Dept {n}", "Nowhere"] for n in range(1_500))])
    assert len(region.problems(path)) == 1_000
