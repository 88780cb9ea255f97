"""What the rows of each table mean."""

import pytest

from bot.directory.changes import Change, Swap, compare
from bot.directory.model import Contact


def test_the_sample_card(clean):
    card = clean.cards_of("OSC")[0]
    assert (card.box, card.team_id, card.dispatch, str(card.effective)) == (
        "5-001",
        "S-501-EST",
        "R5DC",
        "2013-10-14",
    )
    assert [row.agencies for row in card.rows] == [
        ("OCFR", "OFD", "WPFD"), ("OCFR", "OIA", "RCES"), ("OCFR", "APK"), ("OFD", "MFD"), ("OFD", "OCO"),
        ("WPFD", "WGFD"),
    ]  # fmt: skip
    assert {row.center for row in card.rows} == {"OCC"}


def test_every_wrong_cell_is_listed_at_once_by_file_row_column_and_value(region):
    region.set("agencies", 4, "County", "Oceola")
    region.set("cards", 5, "Primary", "Orlanda Fire Dept")
    region.set("contacts", 12, "Mobile", "555-0117")
    region.set("contacts", 2, "Role", "cheif")
    assert region.problems() == [
        'agencies.csv, row 4, column "County": "Oceola" is not a county of Florida. Did you mean "Osceola"?',
        'cards.csv, row 5, column "Primary": "Orlanda Fire Dept" is not among the agencies. '
        'The nearest is "Orlando Fire Dept".',
        'contacts.csv, row 2, column "Role": "cheif" is not a role. Did you mean "chief"?',
        'contacts.csv, row 12, column "Mobile": "555-0117" has no area code.',
    ]


@pytest.mark.parametrize(
    ("table", "row", "heading", "value", "why"),
    [
        ("agencies", 15, "ID", "ofd", "is also the ID at agencies.csv, row 6"),
        ("agencies", 15, "ID", "NA", "taken for an empty cell"),
        ("agencies", 4, "County", "", "opted in"),
        ("agencies", 4, "Location", "28.29, 81.36", "not in or near Florida"),
        ("agencies", 4, "Dispatch Center", "Orlando FD", "a dispatch center is needed"),
        ("agencies", 4, "In Service", "n/a", "yes or no"),
        ("agencies", 4, "Offers To", "Orange; Narnia", "not a county"),
        ("contacts", 2, "Agency", "", "must be filled in for a chief"),
        ("contacts", 2, "Name", "Same as above", "no row above"),
        ("contacts", 15, "Area", "Orange", "not a region"),
        ("contacts", 17, "Area", "", "must name the county"),
        ("contacts", 19, "Area", "Leon", "covers the whole state"),
        ("contacts", 17, "Role", "county coordinator; regional coordinator", "its own row"),
        ("cards", 3, "Primary", "", "must be filled in"),
        ("cards", 3, "Primary", "Orange County Communications", "a department is needed"),
        ("cards", 3, "Individual Resource", "2 Engines", "holds a count"),
        ("cards", 3, "Team ID", "S-502-EST", 'differs from "S-501-EST" in row 2'),
        ("cards", 8, "Requesting Department", "", "must be filled in"),
        ("cards", 8, "Staging", "x" * 4001, "longer than the limit"),
        ("inventory", 2, "Available", "13", "more than the total of 12"),
        ("inventory", 3, "Resource Type", "engines", "already listed"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_wrong_cell_is_refused(region, table, row, heading, value, why):
    region.set(table, row, heading, value)
    place = f'{table}.csv, row {row}, column "{heading}"'
    problems = region.problems()
    assert all(problem.startswith(place) for problem in problems)
    assert any(why in problem for problem in problems)


def test_an_id_that_reads_like_a_word_is_an_id(region):
    region.set("agencies", "LCFR", "ID", "SUM")
    region.set("agencies", "APK", "ID", "DO")
    assert {"SUM", "DO"} < region.read().agencies.keys()


def test_a_box_number_is_unique_only_within_its_department(region):
    region.set("cards", 9, "Box Alarm #", "5-001")
    directory = region.read()
    assert [len(directory.cards_of(id)[0].rows) for id in ("OSC", "SCFD")] == [6, 1]


def test_a_box_number_may_stand_on_the_first_row_only(region, clean):
    for row in range(3, 8):
        region.set("cards", row, "Box Alarm #", "")
    assert region.read().cards == clean.cards


def test_a_card_pasted_twice_does_not_page_twice(region):
    region.tables["cards"] += region.tables["cards"][1:7]
    assert "is listed 2 times over" in region.problems()[0]


def test_a_ditto_does_not_reach_past_the_card_above(region):
    region.set("cards", 2, "Staging", "Heritage Park")
    region.set("cards", 9, "Staging", "ditto")
    assert [card.staging for card in region.read().cards] == ["Heritage Park", "", ""]


def test_alarm_levels_quantities_and_more_alternates(region):
    region.set("cards", 6, "Alarm", "2nd")
    region.set("cards", 7, "Qty", "2")
    region.set("cards", 2, "Alternate-3", "Apopka FD")
    card = region.read().cards[0]
    assert [row.level for row in card.rows] == [1, 1, 1, 1, 2, 2, 2]
    assert card.rows[0].agencies == ("OCFR", "OFD", "WPFD", "APK")


def test_contacts_as_a_roster_keeps_them(region, clean):
    roster = [
        ["First Name", "Last Name", "Rank", "Department", "County", "Region", "Role", "Phone"],
        ["Day", "Desk", "BC", "Apopka FD", "Orange", "5", "Fire Chief / Duty Officer", "407-555-0120"],
        ["Night", "Desk", "", "", "Lake, Orange", "5", "County Coordinator", "407-555-0121"],
        ["Region", "Desk", "", "", "Orange", "Region 5", "Regional Coordinator", "407-555-0122"],
    ]
    contacts = region.read(region.csv("roster", roster), current=clean).contacts
    assert [(c.name, c.roles, c.area, c.mobile[-2:]) for c in contacts] == [
        ("Day Desk", ("chief", "duty officer"), "", "20"),
        ("Night Desk", ("county coordinator",), "Lake", "21"),
        ("Night Desk", ("county coordinator",), "Orange", "21"),
        ("Region Desk", ("regional coordinator",), "5", "22"),
    ]
    assert region.notes == [
        'roster.csv: left out column "Rank".',
        'roster.csv: the numbers under "Phone" were read as mobiles, which are texted.',
    ]


def test_agencies_without_ids_keep_the_ones_they_had(region, clean):
    rows = [row[1:] for row in region.tables["agencies"]] + [["Eustis FD", "", "Lake"]]
    directory = region.read(region.csv("agencies", rows), current=clean)
    assert compare(clean, directory) == [Change("add", "agencies", "Eustis FD (EUSTIS-FD)")]


def test_departments_that_are_left_out_by_silence_are_named(region, clean):
    rows = [["Name", "County", "Opted In"], ["Eustis FD", "Lake", ""], ["Tavares FD", "Lake", "no"]]
    for table, named in ((rows, "Eustis FD."), ([row[:2] for row in rows], "Eustis FD and Tavares FD.")):
        directory = region.read(region.csv("agencies", table), current=clean, add=True)
        assert not directory.agencies["EUSTIS-FD"].opted_in
        assert f"NOT be paged, because Opted In is empty or missing: {named} Put yes" in region.notes[-1]


def test_a_change_says_what_kind_of_area_a_post_covers(region, clean):
    swap = Swap("contacts", None, Contact("Coordinator", roles=("regional coordinator",), area="3"))
    assert swap.told(clean, clean, region.plan).subject == "Coordinator, Region 3"


def test_swapped_ids_do_not_send_one_agencys_pages_to_another(region, clean):
    region.set("agencies", 10, "ID", "MFD")
    region.set("agencies", 11, "ID", "APK")
    problems = region.problems(region.csv("agencies"), current=clean)
    assert problems[0].startswith("Apopka Fire Dept (APK) has a new ID, MFD, but is still named by")
    assert region.read(current=clean).duty_officers("MFD")[0].name == "Apopka Shift Commander"


def test_an_agency_cannot_go_while_a_kept_table_names_it(region, clean):
    region.drop("agencies", "OCO")
    [problem] = region.problems(region.csv("agencies"), current=clean)
    assert "no longer among the agencies" in problem
    assert "Box 5-001" in problem


@pytest.mark.parametrize(
    ("row", "why"),
    [
        (["X1", "Apopka FD", "Orange"], "conflicts with Apopka"),
        (["APK", "Eustis FD", "Lake"], "has given its ID"),
    ],
)
def test_adding_does_not_double_or_displace_an_agency(region, clean, row, why):
    path = region.csv("more", [["ID", "Name", "County"], row])
    assert why in region.problems(path, current=clean, add=True)[0]


def test_changes_name_what_differs(region, clean):
    region.set("contacts", "Ocoee Shift Commander", "Mobile", "407-555-0190")
    region.set("contacts", "Apopka Shift Commander", "Name", "Apopka Battalion")
    region.set("cards", 9, "Alternate-1", "")
    region.drop("inventory", "Lake County Fire Rescue")
    assert [(c.verb, c.subject, *c.details) for c in compare(clean, region.read())] == [
        ("change", "Ocoee Shift Commander, Ocoee Fire Dept", "mobile: +14075550117 -> +14075550190"),
        ("change", "Apopka Battalion, Apopka Fire Dept", "name: Apopka Shift Commander -> Apopka Battalion"),
        (
            "change",
            "Box 5-003 of Seminole County Fire Dept",
            "position 1: Brush Truck from Apopka Fire Dept, Maitland Fire Dept, through Orange County "
            "Communications -> Brush Truck from Apopka Fire Dept, through Orange County Communications",
        ),
        ("remove", "Engine of Lake County Fire Rescue"),
    ]


REGISTRY = [
    ["FDID", " Fire dept name", " HQ city", " HQ state", " County", " Station Name"],
    ["00901", "Pine Hollow Fire Rescue", "Pine Hollow", "FL", "Saint Johns", "Station 1"],
    ["00901", "Pine Hollow Fire Rescue", "Pine Hollow", "FL", "Saint Johns", "Station 2"],
    ["00902", "Pine Hollow Fire Rescue", "Pine Hollow", "FL", "Bay", "Station 1"],
    ["", "Sand Ridge Volunteer Fire Department, Inc.", "Sand Ridge", "FL", "Levy", ""],
    ["00903", "Orlando Fire Department", "Orlando", "FL", "Orange", "Station 1"],
    ["00904", "City of Apopka Fire Rescue", "Apopka", "FL", "Orange", "Station 1"],
    ["00905", "Gulf Rig Brigade", "", "FL", "", ""],
    ["00901", "Stone Gap Fire Department", "Stone Gap", "TN", "Grundy", "Station 1"],
]


def test_the_registry_adds_departments_and_fdids_and_nothing_else(region, clean):
    path = region.csv("download", REGISTRY)
    directory = region.read(path, current=clean)
    added = [a for id, a in directory.agencies.items() if id not in clean.agencies]
    assert [(a.fdid, a.area) for a in added] == [
        ("00905", ""),
        ("00901", "St. Johns"),
        ("00902", "Bay"),
        ("", "Levy"),
    ]
    assert not any(agency.opted_in for agency in added)
    assert [c for c in compare(clean, directory) if c.verb != "add"] == [
        Change("change", "agencies", "Orlando Fire Dept (OFD)", ("fdid: (none) -> 00903",))
    ]
    notes = "\n".join(region.notes)
    assert "left out 1 row from outside Florida" in notes
    assert 'left out "City of Apopka Fire Rescue" (FDID 00904), which may be "Apopka Fire Dept"' in notes
    assert compare(directory, region.read(path, current=directory)) == []


def test_own_agencies_take_the_place_of_their_registry_entries(region):
    registry = region.read(region.csv("download", REGISTRY))
    directory = region.read(current=registry, add=True)
    assert [(a.id, a.fdid, a.opted_in) for a in directory.agencies.values() if "Orlando Fire" in a.name] == [
        ("OFD", "00903", True)
    ]
    assert "00901" in directory.agencies
    assert compare(directory, region.read(current=directory, add=True)) == []


def test_a_registry_entry_that_is_in_use_keeps_its_place(region):
    chief = region.csv("chief", [["Name", "Agency", "Role"], ["Chief", "Orlando FD", "chief"]])
    current = region.read(region.csv("download", REGISTRY), chief)
    [problem] = region.problems(region.csv("agencies"), current=current, add=True)
    assert "Orlando Fire Department (00903) has a new ID, OFD" in problem


def test_another_plans_areas_are_headed_and_taken_by_its_own_word(region):
    region.plan = region.plan.model_copy(update={"levels": ("town",), "areas": {}, "postal_code": "TN"})
    own = region.csv("own", [["Name", "Town"], ["Elk Ford FD", "Elk Ford"]])
    agencies = region.read(own, region.csv("download", REGISTRY)).agencies
    assert [agency.area for agency in agencies.values()] == ["Elk Ford", "Stone Gap"]
