"""However the sample region is saved, it is the same directory."""

import io
import struct
import zipfile
from datetime import date
from itertools import pairwise
from pathlib import Path

import pytest

from bot.directory.sheets import limits

SAVED = Path(__file__).parent / "saved"  # by LibreOffice: a merge, a formula, a date and 510 shown as 0510


@pytest.mark.parametrize(
    "how",
    [
        {"encoding": "utf-8-sig"},
        {"encoding": "utf-16", "delimiter": "\t"},
        {"encoding": "utf-16-le"},
        {"encoding": "utf-32"},
        {"delimiter": ";"},
        {"delimiter": "|"},
        {"lineterminator": "\r"},
        {"quoting": 1},
    ],
    ids=str,
)
def test_any_encoding_separator_and_line_end(region, clean, how):
    assert region.read(*(region.csv(name, **how) for name in region.tables)).tables() == clean.tables()


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman"])
@pytest.mark.parametrize("name", ["Peña Post", "Café Post", "O\u2019Post"])
def test_excels_code_pages_keep_their_accents(region, clean, encoding, name):
    region.set("contacts", 2, "Name", name)
    directory = region.read(region.csv("contacts", encoding=encoding), current=clean)
    assert directory.contacts_at("+14075550100")[0].name == name
    assert "is not UTF-8" in region.notes[0]


def test_another_code_page_is_refused_with_the_mend(region):
    region.set("contacts", 3, "Name", "Дежурный")
    assert region.problems(region.csv("contacts", encoding="cp1251")) == [
        'contacts.csv is in an unknown encoding, from line 3. Save it as "CSV UTF-8" or as a workbook.'
    ]


SHAPES = {
    "title rows": lambda rows: [["Region 5"], ["Updated:", "May"], [], *rows],
    "empty rows": lambda rows: [cells for row in rows for cells in (row, [""] * len(row))],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "a margin": lambda rows: [["", *row] for row in rows],
    "capitals": lambda rows: [[text.upper().replace(" ", "_") for text in rows[0]], *rows[1:]],
    "hints": lambda rows: [[f"{text} (see notes)" for text in rows[0]], *rows[1:]],
    "headings repeated": lambda rows: [*rows[:4], rows[0], *rows[4:]],
    "padding": lambda rows: [[f"\xa0{text.replace(' ', '  ')}\u200b " for text in row] for row in rows],
    "totals": lambda rows: [*rows, ["Total", "", "99"]],
    "ditto marks": lambda rows: [rows[0], rows[1], *(
        ['"' if text and text == over else text for text, over in zip(row, above, strict=True)]
        for above, row in pairwise(rows[1:])
    )],
    "FD": lambda rows: [rows[0], *([t.replace("Fire Dept", "FD") for t in row] for row in rows[1:])]
    if rows[0][0] != "ID" else rows,
}  # fmt: skip


@pytest.mark.parametrize("shape", SHAPES)
def test_any_shape_of_table_as_csv_or_workbook(region, clean, shape):
    region.tables = {name: SHAPES[shape](rows) for name, rows in region.tables.items()}
    assert region.read().tables() == clean.tables()
    unnamed = {f"Sheet{n}": rows for n, rows in enumerate(region.tables.values())}
    assert region.read(region.workbook(unnamed)).tables() == clean.tables()


def test_headings_in_other_words(region, clean):
    headings = {
        "agencies": "Code,Department Name,Type,County,Dispatched By,Opt-In?,Slack,Lat/Long",
        "contacts": "Contact,Dept,Roles,County/Region,Priority,Cell #,Office Phone,E-mail Address,Slack ID",
        "cards": "Box No.,Requestor,Team Type,TeamID,Effective,RDCC,Unit,Primary,1st Alt,Alt 2,CDCC",
        "inventory": "Fire Dept,Apparatus,Dept/Agency Total,Available Total,EMAC",
    }
    for name, line in headings.items():
        region.tables[name][0] = line.split(",")
    assert region.read().tables() == clean.tables()
    assert region.notes == []


def test_a_workbook_with_merged_and_typed_cells(region, clean):
    def edit(book):
        for cells in ("A2:A7", "B2:B8", "H2:H4", "G3:G7", "K2:K7"):
            book["cards"].merge_cells(cells)
        book["cards"]["E2"] = date(2013, 10, 14)
        book["contacts"]["F2"] = 4075550100
        book["contacts"]["D15"] = 5
        book["agencies"]["F4"] = True
        book.create_sheet("Read me")["A1"] = "Ask the coordinator before you change this."
        book.copy_worksheet(book["cards"]).sheet_state = "hidden"

    assert region.read(region.workbook(edit=edit)).tables() == clean.tables()
    assert [("hidden" in note, "Read me" in note) for note in region.notes] == [(True, False), (False, True)]


@pytest.mark.parametrize(
    ("number", "number_format", "box"), [(510, "0000", "0510"), (5002, r"0\-000", "5-002")]
)
def test_a_box_number_is_what_its_format_shows(region, number, number_format, box):
    def edit(book):
        book["cards"]["A8"] = number
        book["cards"]["A8"].number_format = number_format

    assert {card.box for card in region.read(region.workbook(edit=edit)).cards_of("OSC")} == {"5-001", box}


@pytest.mark.parametrize(
    ("heading", "value", "why"),
    [
        ("Alternate-2", "#REF!", '"#REF!" is a spreadsheet error'),
        ("Alternate-2", "=agencies!B7", "a formula with no saved result"),
        ("Box Alarm #", date(2024, 12, 3), '"2024-12-03" is a date that the spreadsheet made'),
    ],
)
def test_what_excel_did_to_a_cell_is_refused(region, heading, value, why):
    region.set("cards", 8, heading, value)
    [problem] = region.problems(region.workbook())
    assert problem.startswith(f'book.xlsx, sheet "cards", row 8, column "{heading}"')
    assert why in problem


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_xls_and_ods(region, clean, kind):
    [problem] = region.problems(SAVED / f"error.{kind}", current=clean)
    assert 'row 3, column "Alternate": "#N/A" is a spreadsheet error' in problem
    [card] = region.read(SAVED / f"card.{kind}", current=clean).cards
    assert (card.box, card.requester, card.effective) == ("0510", "OSC", date(2013, 10, 14))
    assert [row.agencies for row in card.rows] == [("OFD", "APK"), ("OFD", "MFD")]


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7", "is not a CSV"),
        (b"PK\x03\x04 cut short", "is damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "is damaged"),
        (b"Milk,Eggs\n1,2\n", "has no headings of agencies"),
        (b'Name,County\n"Apopka FD,Orange\nOcoee FD,Orange\n', "quotation mark in row 2"),
        (b'Name,County,Kind\nA FD,Lake,\nB FD,",\nC FD,",\n', "quotation mark in row 3"),
        (b"Name,County,Location\nA FD,Lake,28.5,-81.3\n", 'more cells than there are headings, from "-81.3"'),
        (b"Name,County,Opted Inn\nA FD,Lake,yes\n", 'Did you mean "Opted In"?'),
        (b"Name,Role,Cell,Mobile\nA,admin,4075550100,4075550101\n", 'means the same as "Cell"'),
        (b"Name,Agency,Mobile,Email\n", 'has no column "Role"'),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused(region, content, why):
    (path := region.folder / "file.csv").write_bytes(content)
    assert any(problem.startswith("file.csv") and why in problem for problem in region.problems(path))


def test_a_workbook_damaged_inside_is_refused(region):
    region.set("cards", 8, "Team ID", "#REF!")
    with (
        zipfile.ZipFile(region.workbook()) as whole,
        zipfile.ZipFile(path := region.folder / "x.xlsx", "w") as broken,
    ):
        for name in whole.namelist():
            broken.writestr(name, whole.read(name).replace(b"</row>", b"</r0w>"))
    assert "is damaged" in region.problems(path)[0]


def test_a_folder_gives_its_tables_and_names_the_rest(region, clean):
    region.write()
    (region.folder / "~$book.xlsx").write_bytes(b"lock")
    (region.folder / "notes.txt").write_text("Call the county first.")
    (region.folder / "old").mkdir()
    assert region.read(region.folder, region.folder / "cards.csv").tables() == clean.tables()
    assert region.notes[0] == "Left out, as not CSV, TSV, xlsx, xls or ods: old."
    assert [note.split()[0] for note in region.notes[1:]] == ["notes.txt"]
    assert "holds no CSV" in region.problems(region.folder / "old")[0]
    assert "cannot be opened" in region.problems(region.folder / "missing.csv")[0]


def test_a_file_past_the_limit_is_refused(region):
    with (path := region.folder / "big.csv").open("wb") as stream:
        stream.truncate((limits.MAX_FILE_MB << 20) + 1)
    assert "larger than the limit of 50 MB" in region.problems(path)[0]
    path.write_text("Name,County" + "," * 900 + "\nx" * 6000)
    assert "past the limit" in region.problems(path)[0]


@pytest.mark.parametrize(("stated", "why"), [(1 << 30, "unpacks to more than"), (10, "is damaged")])
def test_a_zip_bomb_is_refused_whether_or_not_it_admits_its_size(region, stated, why):
    with zipfile.ZipFile(path := region.folder / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * (1 << 20))
    data = bytearray(path.read_bytes())
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, stated)
    path.write_bytes(data)
    assert why in region.problems(path)[0]


def test_a_stray_cell_far_away_is_refused_before_memory_is_set_aside(region):
    path = region.workbook(edit=lambda book: book["cards"].cell(90_000, 1000, "x"))
    assert "reaches row 90,000 and column 1,000" in region.problems(path)[0]


def test_an_ods_cell_repeated_a_billion_times_is_refused(region):
    with zipfile.ZipFile(path := region.folder / "bomb.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            '<t:table xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0">'
            '<t:table-row t:number-rows-repeated="100000"><t:table-cell t:number-columns-repeated="10000">'
            "<p>x</p></t:table-cell></t:table-row></t:table>",
        )
    assert f"{limits.MAX_CELLS:,} cells" in region.problems(path)[0]


def test_no_row_of_another_state_stops_the_registry(region, clean):
    path = region.folder / "registry.csv"
    path.write_bytes(
        b"FDID, Fire Dept Name, HQ Addr1, County, HQ State\r\n"
        b'"1","Bluff FD","3 W "A" ST","Kern","CA"\r\n'
        b'"2","Mesa FD","never closed,"Pima","AZ","one too many"\r\n'
        b'"3","Caf\x8d\x81 FD",""","Pima","AZ"\r\n'
        b'"5","Dune FD","Two\r\nlines","Polk","FL"\r\n'
        b'"4","The "Old" Grove FD","5 "B" AVE, REAR","Polk","FL"\r\n'
    )
    added = region.read(path, current=clean).agencies
    assert {added[id].name for id in added.keys() - clean.agencies.keys()} == {
        "Dune FD",
        'The "Old" Grove FD',
    }


def test_quotes_inside_a_quoted_value_are_kept(region):
    path = region.folder / "agencies.csv"
    path.write_text('"Name","County"\n"Station "A", North","Lake"\n"Grove FD","Polk"\n')
    assert [each.name for each in region.read(path).agencies.values()] == ["Grove FD", 'Station "A", North']


def test_a_file_that_is_no_spreadsheet_is_told_what_it_is(region):
    def zipped(member):
        with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
            archive.writestr(member, "x")
        return data.getvalue()

    kinds = {
        b"%PDF-1.7": "a PDF",
        b"\xff\xd8\xff\xe0": "a JPEG picture",
        b"<!DOCTYPE html><table>": "a web page",
        b'[{"box": 410}]': "a JSON file",
        zipped("word/document.xml"): "a Word document",
        zipped("cards.csv"): "a zip archive",
    }
    for data, kind in kinds.items():
        (path := region.folder / "card.xlsx").write_bytes(data)
        assert f"it is {kind}" in region.problems(path)[0]
