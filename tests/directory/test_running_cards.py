"""Task forces and running cards: reading, writing, the checklist and the printed card."""

import csv
from datetime import date

import pytest

from bot.directory.changes import compare
from bot.directory.checks import audit
from bot.directory.paper import print_cards, running_card_facts
from bot.directory.workbook import write_workbook
from bot.directory.writing import export_csv
from bot.drill.stage import sample_for
from bot.plans import load_plan
from tests.directory.conftest import Region

TODAY = date(2026, 4, 14)
PLAN = load_plan("massachusetts")


@pytest.fixture
def state(tmp_path):
    """Rows 2 to 16 of its task forces are District 13 Structural; 12 to 16 are the alternates."""
    region = Region(tmp_path / "state", PLAN)
    paths = sample_for("massachusetts").glob("*.csv")
    region.tables = {path.stem: list(csv.reader(path.read_text().splitlines())) for path in paths}
    return region


def test_exports_import_to_the_same_directory(state, tmp_path):
    state.set("task_forces", 10, "Description", "=tower, 100 ft")
    directory = state.read()
    export_csv(directory, PLAN, tmp_path / "out")
    write_workbook(directory, PLAN, tmp_path / "book.xlsx")
    for path in ("out", "book.xlsx"):
        assert state.read(tmp_path / path).tables() == directory.tables()


def test_tables_are_read_as_people_write_them(state):
    forces = [
        ["TF", "Type", "Fire District", "Position", "Qty", "Fire Department", "Staffing"],
        ["District 13 Ambulance", "EMS task force", "District 13", "Task Force Leader", "", "Newton FD", "2"],
        ["", "", "", "Ambulances", "3", "same as above", "2"],
        ["", "", "", "ambulance", "2", "NEE", "2"],
        [
            "dist 13 ambulance TF",
            "",
            "13.0",
            "Task Force Leader Alternate",
            "",
            "Needham Fire Department",
            "2",
        ],
        ["", "", "", "Alt. Ambulance", "", "Weston F.D.", "2"],
    ]
    cards = [
        ["Requesting District", "Sector", "Communities", "Type", "Order", "Task Force"],
        ["D14", "West", "Town of Marlborough", "Structural TF", "2nd due", "District 13"],
        ["", "", "", "", "first", "Dist. 7 Structural Task Force"],
        ["", "", "", "", "3", "district 4 structural"],
    ]
    before = state.read()
    after = state.read(state.csv("a", forces), state.csv("b", cards), current=before, add=True)
    changed = {detail.partition(":")[0] for change in compare(before, after) for detail in change.details}
    assert changed == {"reviewed", "local aid"}


@pytest.mark.parametrize(
    ("table", "row", "heading", "value", "reason"),
    [
        ("task_forces", 2, "Kind", "Strutural", 'Did you mean "Structural Task Force"?'),
        ("task_forces", 2, "District", "16", "is not a district of Massachusetts"),
        ("task_forces", 4, "District", "4", "differs from"),
        ("task_forces", 4, "Resource", "Zamboni", "is not a unit of this plan"),
        ("task_forces", 4, "Department", "Newten Fire Dept", 'The nearest is "Newton Fire Dept"'),
        ("task_forces", 4, "Department", "", "must be filled in"),
        ("task_forces", 4, "Alternate", "maybe", "should be yes or no"),
        ("running_cards", 2, "2nd Due", "District 9 Structural", "is not among the task forces"),
        ("running_cards", 2, "2nd Due", "District 7 Forestry", 'is listed as "Forestry Task Force"'),
        ("running_cards", 2, "2nd Due", "District 13", "is on this card twice"),
        ("running_cards", 3, "Towns", "", 'must list what "West" covers'),
        ("running_cards", 3, "Towns", "Marlboro", 'Did you mean "Marlborough"?'),
        ("running_cards", 7, "Only For", "whenever", "is not a type of activation"),
    ],
)
def test_a_wrong_cell_is_named(state, table, row, heading, value, reason):
    state.set(table, row, heading, value)
    problems = state.problems()
    assert any(
        line.startswith(f'{table}.csv, row {row}, column "{heading}"') and reason in line for line in problems
    ), problems


def test_a_town_cannot_have_two_cards_of_a_kind(state):
    state.tables["running_cards"].append(
        ["14", "North", "Marlborough", "Structural", "", "District 4", *[""] * 4]
    )
    assert "gives Marlborough a second card" in state.problems()[0]


def test_what_is_kept_cannot_lose_what_it_names(state):
    before = state.read()
    state.drop("task_forces", "District 7 Forestry")
    assert (
        '"District 7 Forestry" is on a running card'
        in state.problems(state.csv("task_forces"), current=before)[0]
    )
    state.drop("agencies", "SHA")
    assert "District 4 Ambulance" in state.problems(state.csv("agencies"), current=before)[0]


def test_the_sample_passes_the_checklist(state):
    assert audit(state.read(), PLAN, TODAY) == []


@pytest.mark.parametrize(
    ("table", "row", "heading", "value", "is_error", "finding"),
    [
        ("task_forces", 4, "Crew", "3", True, "Newton Fire Dept has 3 on its Engine; the plan needs 4"),
        ("task_forces", 4, "Crew", "", False, "no crew size is given for Newton Fire Dept"),
        ("task_forces", 4, "Alternate", "yes", True, "it lists 5 x Engine; the plan's make-up has 6"),
        ("task_forces", 16, "Resource", "Ambulance", True, "its Ambulance is no part of the plan's make-up"),
        ("task_forces", 16, "Resource", "Engine", False, "it lists 0 alternates for Ladder"),
        (
            "task_forces",
            4,
            "Department",
            "SHA",
            False,
            "is on District 13 Structural and District 4 Structural",
        ),
        ("task_forces", 4, "Department", "SHA", False, "Sharon Fire Dept is in District 4, not District 13"),
        ("task_forces", 4, "Department", "NAT", True, "is also local mutual aid"),
        ("task_forces", 4, "Department", "FRA", True, "is one of the departments that the card is for"),
        ("task_forces", 2, "Last Reviewed", "2024-01-01", False, "has not been reviewed since 2024-01-01"),
        ("agencies", "NEW", "Opted In", "no", True, "Newton Fire Dept has not opted in"),
        ("agencies", "NEW", "Offers To", "Waltham", True, "does not offer aid to Framingham"),
        ("agencies", "NEW", "Location", "42.45, -73.25", False, "Check the routes"),
        ("agencies", "D14", "Town", "Pittsfield", True, "District 14 has no control center"),
        ("running_cards", 3, "Towns", "Newton", True, "Newton is not in District 14"),
        ("running_cards", 4, "2nd Due", "", False, "it has one task force"),
        (
            "running_cards",
            4,
            "Only For",
            "extended",
            False,
            "has no Forestry Task Force card for Framingham and Marl",
        ),
        ("contacts", "District 4 Coordinator", "Area", "5", True, "District 4 has no district coordinator"),
    ],
)
def test_the_checklist_finds(state, table, row, heading, value, is_error, finding):
    state.set(table, row, heading, value)
    findings = audit(state.read(), PLAN, TODAY)
    assert {each.is_error for each in findings if finding in each.text} == {is_error}, findings


def test_a_running_card_is_printed_with_its_task_forces_in_order(state, tmp_path):
    directory = state.read()
    [card] = directory.running_cards = [card for card in directory.running_cards if card.part]
    facts = running_card_facts(card, directory, PLAN, TODAY)
    assert (facts["where"], facts["covers"]) == ("District 14 West", ["Marlborough"])
    assert [force["name"].split()[1] for force in facts["forces"]] == ["7", "13", "4"]
    assert facts["forces"][0]["members"][0]["phones"][0]["who"] == "Worcester Shift Officer"
    [path] = print_cards(directory, PLAN, tmp_path, TODAY)
    assert path.name == "district-14-west-structural-task-force-running-card.pdf"
    assert path.read_bytes().startswith(b"%PDF")


def test_the_registry_places_a_department_by_its_city_or_else_its_name(state):
    rows = [
        ["FDID", " Fire Dept Name", " HQ City", " County", " HQ State"],
        ["01001", "Cotuit Fire District", "Barnstable", "Barnstable", "MA"],
        ["01002", "Freetown Fire Department", "East Freetown", "Bristol", "MA"],
        ["01003", "Cherry Valley Fire Department", "Cherry Valley", "Worcester", "MA"],
    ]
    agencies = state.read(state.csv("registry", rows)).agencies
    assert [agencies[row[0]].area for row in rows[1:]] == ["Barnstable", "Freetown", ""]
