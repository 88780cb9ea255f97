from dataclasses import replace
from datetime import date

import pytest

from bot.directory.model import LocalAid


@pytest.fixture
def card(clean):
    return replace(
        clean.cards[0],
        resource_id="EST01",
        region="5",
        response_areas=("Orange",),
        covers="The north of the county",
        authorized_by="Osceola Fire Chief",
        instructions="Bring drafting gear.\nUse the east gate.",
        local_aid=(
            LocalAid("Osceola", (), ("Kissimmee FD", "St. Cloud Fire Rescue"), "Automatic aid"),
            LocalAid("Seminole", ("SCFD",)),
        ),
    )


def test_a_form_replaces_its_own_card_and_keeps_the_others(region, clean, form, card):
    assert region.read(region.csv("form", form), current=clean).cards == (card, *clean.cards[1:])
    assert region.notes == []


def test_a_form_with_merged_cells(region, clean, form, card):
    def merge(book):
        for cells in ["A1:F1", "A2:F2", "A5:F5", "A6:B6", "A7:B7", "D6:F6", "D7:F9", "A11:F11", "C13:F13"]:
            book["5-001"].merge_cells(cells)
        for cells in ["A16:F16", "A17:A18", "B17:D17", "E17:F18", "E19:F24", "B19:B21", "A26:F26", "A28:F31"]:
            book["5-001"].merge_cells(cells)

    assert region.read(region.workbook({"5-001": form}, merge), current=clean).cards[0] == card
    assert region.notes == []


def test_a_card_a_sheet_with_labels_beside_their_values(region, clean, form):
    other = [
        ["Box Alarm #: 12-3"],
        ["Requesting Department:", "Seminole County FD", "Effective Date:", date(2025, 1, 2)],
        ["Team ID:", "", "Last Reviewed:", "3/4/2025"],
        ["Default Staging Location:", "Heritage Park"],
        ["Alarm Level", "Resource", "Primary", "Alternate"],
        [1, "Engine", "Apopka FD", "Ocoee FD"],
        [2, "Engine", "Maitland FD"],
        ["Special Instructions:", "Channel: TAC 4"],
    ]
    blank = [form[7], [], form[16], form[17]]
    directory = region.read(region.workbook({"One": form, "Two": other, "Blank": blank}), current=clean)
    card = directory.cards_of("SCFD")[0]
    assert (card.box, card.team_id, card.staging, card.instructions) == (
        "12-3",
        "",
        "Heritage Park",
        "Channel: TAC 4",
    )
    assert (card.effective, card.reviewed) == (date(2025, 1, 2), date(2025, 3, 4))
    assert [(row.level, row.agencies) for row in card.rows] == [(1, ("APK", "OCO")), (2, ("MFD",))]
    assert len(directory.cards) == 4


def test_a_staging_label_in_the_heading_row(region, clean, form):
    form[7].append("Staging")
    form[8].append("Heritage Park")
    assert region.read(region.csv("form", form), current=clean).cards[0].staging == "Heritage Park"


@pytest.mark.parametrize(
    ("row", "column", "value", "problem"),
    [
        (9, 0, "1-May", 'row 9, column "Box Alarm #": "1-May" is a date'),
        (9, 0, "", 'row 8, column "Box Alarm #": the empty cell must be filled in'),
        (7, 3, "ditto", "has nothing above it to repeat"),
        (7, 2, "soon", 'row 7, column "Effective Date": "soon" should be a date'),
        (14, 1, "Seminol County FD", 'Did you mean "Seminole County Fire Dept"?'),
        (21, 2, "Apopca FD", 'row 21, column "Alternate-1": "Apopca FD" is not among'),
        (8, 2, "Phone", 'has "Phone" beside it and "Osceola Fire Chief" below it'),
    ],
)
def test_a_wrong_cell_on_a_form_is_placed(region, clean, form, row, column, value, problem):
    form[row - 1][column] = value
    [found] = region.problems(region.csv("form", form), current=clean)
    assert problem in found


def test_two_cards_on_one_sheet_are_refused(region, clean, form):
    assert "a sheet of its own" in region.problems(region.csv("form", form + form), current=clean)[0]


def test_one_card_in_two_places_is_refused(region, form):
    [problem] = region.problems(*region.write(), region.csv("form", form))
    assert "is already a card of this department, at cards.csv, row 2" in problem


def test_a_resource_row_is_never_mistaken_for_the_end_of_the_table(region, clean, form):
    form.insert(21, ["Staging", "Apopka FD"])  # meant as a position
    problems = region.problems(region.csv("form", form), current=clean)
    assert (
        "form.csv, row 24 looks like a position, but is below the table of resources. Move it up." in problems
    )
