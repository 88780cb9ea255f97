"""Grid cards, in the shapes in which departments keep them."""

import json
from datetime import date
from importlib.resources import files
from pathlib import Path

import pytest
import typst
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from bot.directory.changes import compare
from bot.directory.checks import audit
from bot.directory.entries.names import AgencyNames
from bot.directory.findings import Fault
from bot.directory.levels import find_level, numbered
from bot.directory.model import Agency, Directory
from bot.directory.paper import card_facts
from bot.directory.writing import export_csv
from tests.directory.grids import due, one_cell

SAVED = Path(__file__).parent / "saved"  # by LibreOffice
HEADINGS = ["ALARM LEVEL", "ENGINES", "TRUCKS", "EMS", "SPECIAL EQUIPMENT", "CHANGE OF QUARTERS (STA #)"]
MABAS = [
    ["DEPARTMENT NAME", "", "BOX ALARM TYPE", "EFFECTIVE DATE", "MABAS DIVISION"],
    ["Osceola County", "", "Structure Fire", "3/2/2024", "5"],
    ["BOX ALARM #", "", "LOCATION OR AREA"],
    ["88-W", "", "West of the tracks"],
    ["LOCAL DISPATCH AREA"],
    HEADINGS,
    ["Still", "Osceola", "", "Osceola"],
    ["Code 4", "Winter Garden"],
    ["MABAS BOX ALARM"],
    HEADINGS,
    ["Box", "Apopka\nOcoee\nOsceola", "Orlando", "", "Call Orlando for foam", "Maitland (Engine)"],
    [],
    ["2nd", "(Maitland)", "", "Winter Park"],
    ["", "Reedy Creek"],
    ["3rd"],
    ["INTERDIVISIONAL REQUEST", "1st Choice", "2nd Choice"],
    ["", "Division 6", "Division 7"],
]


def test_the_mabas_layout(read, region):
    [card] = read(MABAS)
    assert (card.box, card.requester, card.effective) == ("88-W", "OSC", date(2024, 3, 2))
    assert (card.incident, card.covers, card.division) == ("Structure Fire", "West of the tracks", "5")
    assert list(map(str, card.levels)) == ["Still (local)", "Code 4 (local)", "Box", "2nd", "3rd"]
    assert due(card.own) == ["-1 Engine OSC", "-1 Ambulance OSC", "0 Engine WGFD", "1 Engine OSC"]
    assert due(card.rows) == [
        *("1 Engine APK", "1 Engine OCO", "1 Truck OFD", "1 Engine MFD cover"),
        *("2 Engine MFD staging from cover", "2 Ambulance WPFD", "2 Engine RCES"),
    ]
    assert [(note.level, note.text) for note in card.notes] == [
        (1, "Call Orlando for foam"),
        *(
            (None, text)
            for text in ("INTERDIVISIONAL REQUEST", "1st Choice: Division 6", "2nd Choice: Division 7")
        ),
    ]
    assert region.notes == [
        'grid.csv, row 11: "Call Orlando for foam" under "SPECIAL EQUIPMENT" pages nobody. '
        "It is a note for dispatch.",
        "grid.csv, row 4: on the department's own levels (Still and Code 4), "
        "Runcard does not page Winter Garden Fire Dept.",
    ]


def test_a_workbook_has_a_card_a_sheet_and_merged_cells(read, region):
    other = [
        ["Osceola County Fire Rescue"],
        HEADINGS,
        ["Box", "Apopka", "Orlando", "Ocoee"],
        ["2nd", "Maitland"],
    ]

    def merge(book):
        for cells in ("A1:B1", "A2:B2", "A3:B3", "A4:B4", "C4:F4", "A5:F5", "A9:F9", "A13:A14", "A16:A17"):
            book["West"].merge_cells(cells)
        for cells in ("A1:F1", "C3:C4"):
            book["Box 90"].merge_cells(cells)

    west, ninety = read(
        region.workbook({"West": MABAS, "Box 90": other, "Blank": [HEADINGS, ["Box"]]}, merge)
    )
    assert [west] == read(MABAS)
    assert ninety.box == "90"
    assert due(ninety.rows) == ["1 Engine APK", "1 Truck OFD", "1 Ambulance OCO", "2 Engine MFD"]


def test_several_cards_on_a_sheet_keep_their_own_heads_and_feet(read):
    first, second = read(
        "FIRE CARDS\nDepartment:,Osceola,Box #:,1,Effective:,Spring\nLevel,Engines,Trucks\nBox,Apopka\n"
        "2nd,Ocoee\nRehab,Orlando\n\nEMS CARDS\nBox #:,2,Type:,Bus wreck\n"
        "Level,Medics,Drones\nBox,Ocoee,Apopka"
    )
    assert due(first.rows) == ["1 Engine APK", "2 Engine OCO"]
    assert [note.text for note in first.notes] == ["Rehab: Orlando", "Effective: Spring"]
    assert (second.requester, second.incident, second.notes) == ("OSC", "Bus wreck", ())
    assert due(second.rows) == ["1 Medic OCO", "1 Drone APK"]


def test_what_a_cell_asks_for_and_what_is_only_a_note(read):
    cases = [
        ("Engines", "Winter\nPark\nocoee", ["Engine WPFD", "Engine OCO"], []),
        ("Engines", "Ocoee x2, Orlando 2", ["Engine OCO", "Engine OCO", "Engine OFD"], []),
        ("Engines", "Ocoee (RIT)", ["Engine (RIT) OCO"], []),
        ("EMS", "Ocoee (ALS)", ["ALS Ambulance OCO"], []),
        ("Special Equipment", "Air Truck - Ocoee\nRed Cross", ["Air Truck OCO"], ["Red Cross"]),
        ("Special Equipment", "Orlando", [], ["Orlando"]),
        ("Engines", "Ocoee, Orlando (days only)", ["Engine OCO"], ["Orlando (days only)"]),
        ("Engines", "Ocoee\nif staffed", [], ["Ocoee if staffed"]),
        ("Engines", "If Orlando is out call\nOcoee", [], ["If Orlando is out call Ocoee"]),
        ("Engines", "Ocoee or Orlando", [], ["Ocoee or Orlando"]),
        ("Chiefs", "All Division 5 Chiefs", [], ["All Division 5 Chiefs"]),
        ("Notifications", "Ocoee", [], ["Ocoee"]),
        ("Engines", "Ocoee*, Nashua*", ["Engine OCO"],
         ["Ocoee* is due as listed. See its footnote", "Nashua*"]),
        ("Engines", "Ocoee (from COQ)", ["Engine OCO staging from cover"], []),
        ("EMS", "Ocoee - moves up, Orlando", ["Ambulance OCO staging from cover", "Ambulance OFD"], []),
        ("Engines", "Ocoee\n(from change of quarters)", ["Engine OCO staging from cover"], []),
        ("Engines", "Ocoee (not from cover)", [], ["Ocoee (not from cover)"]),
        ("C of Q", "Ocoee engine to Osceola Sta 1", ["Engine OCO cover Station 1"], []),
        ("Cover", "Ocoee (Amb) to Orlando Sta 2", ["Ambulance OCO cover Orlando Station 2"], []),
        ("Cover", "Engine to Orlando Sta 2", [], ["Engine to Orlando Sta 2"]),
        ("Station 2", "Ocoee Engine", ["Engine OCO cover Station 2"], []),
        ("Fill Site", "Ocoee", ["Fill Site OCO"], []),
        ("RIT", "Ocoee (Engine)", ["Engine OCO"], []),
        ("Engines", "Winter Pk", ["Engine WPFD"], []),
        ("Change of Quarters (Sta #)", "Ocoee (Amb) (2)", ["Ambulance OCO cover Station 2"], []),
        ("Cover", "HQ: Ocoee\nOrlando (Truck)", ["Engine OCO cover HQ", "Truck OFD cover HQ"], []),
        ("Engines to Cover", "Ocoee E-2 > E-28", ["Engine OCO cover E-28"], []),
        ("Cover", "Ocoee (Eng & Chief) to HQ", ["Engine OCO cover HQ", "Chief OCO cover HQ"], []),
        ("Cover", "Ocoee Amb, Orlando Truck and Chief",
         ["Ambulance OCO cover", "Truck OFD cover", "Chief OFD cover"], []),
        ("Cover", "Ocoee Eng/Amb", [], ["Ocoee Eng/Amb"]),
        ("Cover", "Trucks: Ocoee, Orlando", ["Truck OCO cover", "Truck OFD cover"], []),
        ("Cover", "Ocoee (Engine) to scene", ["Engine OCO"], []),
        ("Engines", "Ocoee E-1, E-2", ["Engine OCO", "Engine OCO"], []),
        ("Engines", "Ocoee\nCover:\nOrlando", ["Engine OCO", "Engine OFD cover"], []),
        ("Engines", "Cover: Ocoee, Orlando", ["Engine OCO cover", "Engine OFD cover"], []),
        ("Engines", "Ocoee & Orlando to cover", ["Engine OCO cover", "Engine OFD cover"], []),
        ("Engines", "Ocoee to scene and Orlando to cover", ["Engine OCO", "Engine OFD cover"], []),
        ("Special", "If it spreads:\nEngine: Ocoee", [], ["If it spreads: Engine: Ocoee"]),
        ("Engine to HQ", "Ocoee", ["Engine OCO cover HQ"], []),
        ("Sta 2 Engine", "Ocoee", ["Engine OCO cover Station 2"], []),
        ("EMS standby at scene", "Ocoee", ["Ambulance OCO"], []),
    ]  # fmt: skip
    for heading, text, positions, notes in cases:
        [card] = read(one_cell(heading, text))
        assert due(card.rows) == [f"1 {each}" for each in (*positions, "Tender APK")], text
        assert [note.text for note in card.notes] == notes, text


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        (one_cell("Engines", "Ocoee, Orlanda"), '"Orlanda", which is not among the agencies. The nearest is'),
        (one_cell("Engines", "Ocoee\n(Maitlnd)"), 'names "Maitlnd", which is not among'),
        (one_cell("Engines", "Winter"), 'It could be "Winter Garden Fire Dept" or "Winter Park Fire Dept"'),
        (one_cell("Engines", "Maitlnd (from COQ)"), 'names "Maitlnd", which is not among'),
        (one_cell("Home Guard", "Eng: Ocoee"), "its heading does not say where that goes"),
        (one_cell("Engines", "#REF!"), "is a spreadsheet error"),
        (one_cell("Engines", "Ocoee")[1:], "row 2 begins a grid card that names no box number"),
        ([*one_cell("Engines", ""), ["2nd", "Ocoee"], ["Box", "Orlando"]], '"Box" is listed twice'),
        ([*one_cell("Engines", ""), ["3rd", "Ocoee"], ["Notes"], ["2nd", "Orlando"]], "is below its table"),
        ([*one_cell("Engines", ""), ["2nd", "", "", "Ocoee"]], "no heading says what it sends"),
        ([*one_cell("Engines", "")[:2], ["Still", "Ocoee"]], "asks no other department for aid"),
        ([*one_cell("Engines", "Ocoee"), ["Note: Ocoee goes to cover"]], "the table sends it to the fire"),
        ([*one_cell("COQ", "Ocoee"), ["2nd", "", "Ocoee*"], ["* cover company"]], "or moves up from cover"),
        ([*one_cell("EMS", ""), ["When it is a big one", "Ocoee"], ["2nd", "Orlando"]], "is no level's name"),
        (one_cell("Notes", "Cover Sta 1"), "speaks of cover, but does not say which units"),
        (
            [*one_cell("Engines", ""), ["These will cover our town"], ["2nd", "Ocoee"]],
            "does not say which units",
        ),
        ([["Osceola Box 7"], ["Alarm", "Engines", "EMS", "Engines"], ["Box", "Ocoee"]], "heads two columns"),
        (one_cell("Engines (nights)", "Ocoee"), 'is due only on a condition, "nights"'),
        ([*one_cell("Engines", ""), ["Alternate", "Ocoee"]], 'is due only on a condition, "Alternate"'),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(region, clean, rows, problem):
    assert problem in region.problems(region.csv("grid", rows), current=clean)[0]


def test_what_is_struck_through_is_left_out(read, region):
    def strike(book):
        out = InlineFont(strike=True)
        book["7"]["B3"] = CellRichText("Ocoee\n", TextBlock(out, "Orlando\n"), "Maitland")
        book["7"]["C3"].font = Font(strike=True)

    written = region.workbook({"7": one_cell("Engines", "")}, strike)
    for path in (written, *(SAVED / f"struck.{kind}" for kind in ("xlsx", "xls", "ods"))):
        [card] = read(path)
        assert due(card.rows) == ["1 Engine OCO", "1 Engine MFD"], path
        assert region.notes[0].endswith('on sheet "7", which was left out: "Orlando" and "Apopka".')


def test_a_point_of_the_compass_may_be_short():
    names = AgencyNames([Agency("A", "Elm FPD"), Agency("N", "North Elm FPD"), Agency("W", "W. Elm FD")])
    found = [names.department(name) for name in ("Elm", "N. Elm", "No. Elm", "N Elm FPD", "West Elm")]
    assert found == ["A", "N", "N", "N", "W"]
    assert not names.meant("S. Elm") + names.meant("no Elm")


def test_a_head_keeps_its_area_and_type_or_says_what_it_left(read, region):
    table = one_cell("Engines", "Ocoee")[1:]
    for area in ("Village - hydranted", "Village", "Town (east)"):
        [card] = read(
            [["Department:", "Osceola"], ["Box Alarm #:", "7", "Area:", area, "Signature:", "Chief"], *table]
        )
        assert (card.box, card.covers) == ("7", area)
    [card] = read([["Osceola"], ["Box 7  Rural Structure Fire (no hydrants) - west side - farms"], *table])
    assert (card.incident, card.covers) == ("Rural Structure Fire (no hydrants)", "west side, farms")
    read([["Area: North"], ["Osceola - Box 7 - the mill"], *table])
    assert 'left out "the mill"' in region.notes[0]


def test_a_town_with_two_departments_lists_them(region, clean):
    district = Agency("OFPD", "Ocoee Fire Protection District", area="Orange")
    current = Directory([*clean.agencies.values(), district])
    [problem] = region.problems(region.csv("grid", one_cell("Engines", "Ocoee")), current=current)
    assert '"Ocoee Fire Dept (OCO)"' in problem
    assert '"Ocoee Fire Protection District (OFPD)"' in problem


def test_a_table_takes_named_levels_towns_and_several_in_a_cell(region, clean):
    rows = [
        ["Box", "Requester", "Level", "Resource", "Primary"],
        ["9", "Osceola", "Full Still", "Engine", "Apopka"],
    ]
    rows += [["9", "", "Box", "Engine", "Ocoee FD\nMaitland"], ["9", "", "2nd", "Truck", "Orlando"]]
    [card] = region.read(region.csv("cards", rows), current=clean).cards
    assert (due(card.own), due(card.rows)) == (
        ["0 Engine APK"],
        ["1 Engine OCO", "1 Engine MFD", "2 Truck OFD"],
    )


@pytest.mark.parametrize(
    ("names", "numbers", "second"),
    [
        ("Still, Full Still, Box, 2nd, 3rd", [-1, 0, 1, 2, 3], 2),
        ("Still, 1st Alarm, Box Alarm, 2-11", [-1, 0, 1, 2], 2),
        ("1st, Working Fire, Second Alarm, 5th", [1, 2, 3, 6], 3),
        ("Still, Working Fire, 2nd", [0, 1, 2], 2),
        ("Box, Working Fire, 3rd", [1, 2, 3], 2),
        ("Red, Blue", [1, 2], 2),
    ],
)
def test_levels_are_numbered_from_the_first_that_asks_for_aid(names, numbers, second):
    levels = tuple(numbered(names.split(", ")).values())
    assert [each.number for each in levels] == numbers
    assert find_level(levels, "2") == second


def test_export_then_import_changes_nothing(region, clean, plan, tmp_path):
    cells = one_cell("Engines", "Ocoee E-2 x2\nOrlando*\nsee the chief")
    directory = region.read(region.csv("grid", MABAS), region.csv("other", cells), current=clean)
    again = region.read(*export_csv(directory, plan, tmp_path / "out"))
    assert compare(directory, again) == []
    assert again.cards == directory.cards


def test_it_is_printed_as_a_grid_and_is_not_faulted_for_being_one(region, clean, plan):
    directory = region.read(region.csv("grid", MABAS), current=clean)
    [card] = [card for card in directory.cards if card.is_grid]
    facts = card_facts(card, directory, plan, date(2025, 1, 1))
    assert facts["grid"]["columns"] == HEADINGS[1:]
    box = [[each["text"] for each in cell] for cell in facts["grid"]["levels"][2]["cells"]]
    assert box[:2] == [["Osceola County", "Apopka", "Ocoee"], ["Orlando Fire Dept"]]
    assert box[2:] == [[], ["Call Orlando for foam"], ["Maitland (Engine)"]]
    folder = files("message_templates") / "paper"
    template = "#show text: it => [#metadata(it.text)<said>#it]\n" + (folder / "grid-card.typ").read_text(
        "utf-8"
    )
    inputs = {"card": json.dumps(facts)}
    compiler = typst.Compiler(template.encode(), folder, sys_inputs=inputs, ignore_system_fonts=True)
    printed = " ".join(json.loads(compiler.query("<said>", field="value")))
    for text in ("West of the tracks", "Code 4", "(Maitland)", "Division 7", "Apopka Fire Dept"):
        assert text in printed
    faults = {each.fault for each in audit(directory, plan, date(2025, 1, 1)) if "88-W" in each.text}
    assert not faults & {Fault.NO_ALTERNATE, Fault.AIDS_ITSELF}
