"""Districts as directory data."""

from datetime import date

import pytest

from bot.directory.changes import compare
from bot.directory.checks import audit
from bot.directory.reading import read_directory
from bot.directory.writing import export_csv
from bot.drill.stage import START
from bot.errors import RuncardError
from bot.flows.model.channels import Channels
from bot.flows.model.effects import World
from bot.plans import Notice, Plan

RULES = {
    "title": "aid",
    "required": ["box"],
    "blocking": ["box"],
    "time_limit": "12 h",
    "coordinator": "district coordinator",
    "notices": [{"to": "district coordinator", "on": ["unfilled", "expired"]}],
}
PLAN = Plan.model_validate(
    {
        "name": "A plan",
        "state": "Somewhere",
        "timezone": "America/New_York",
        "levels": ["town", "district", "region"],
        "local_areas": ["Alder", "St. Birch", "Cedar", "Dogwood"],
        "areas": {"district": {"1": [], "2": [], "3": []}, "region": {"North": ["1"], "South": []}},
        "roles": {"district coordinator": "district"},
        "deployments": {"aid": RULES},
    }
)
AREAS = "Fire District,City/Town,Region,Neighbors\nDistrict 1,Alder,,2\n2,Saint Birch,south,\n2,Cedar,,\n"
AGENCIES = "Name,Town,Opted In\nAlder Fire Dept,Alder,yes\nDogwood Fire Dept,Dogwood,yes\n"
CARDS = "Box,Requester,Resource,Primary\n1,Alder Fire Dept,Engine,Dogwood Fire Dept\n"


def read(folder, areas=AREAS, plan=PLAN):
    folder.mkdir(exist_ok=True)
    for name, text in {"districts": areas, "agencies": AGENCIES, "cards": CARDS}.items():
        (folder / f"{name}.csv").write_text(text)
    return read_directory([folder], plan)


def test_the_flows_see_the_directory_s_districts(tmp_path):
    plan = World(START, PLAN, read(tmp_path), Channels({}, ())).plan
    assert [plan.area_at("district", town) for town in PLAN.local_areas] == ["1", "2", "2", ""]
    assert [plan.area_at("region", town) for town in PLAN.local_areas] == ["North", "South", "South", ""]


def test_a_border_holds_from_both_sides_and_none_means_all(tmp_path):
    around = Notice(to="district coordinator", on=("activated",), areas=("surrounding",))
    assert list(read(tmp_path).completing(PLAN).areas_told(around, "Cedar", ())) == ["1"]
    unmapped = read(tmp_path, "Town,District\nCedar,2\n").completing(PLAN)
    assert list(unmapped.areas_told(around, "Cedar", ())) == ["1", "3"]


def test_an_export_imports_to_the_same_directory(tmp_path):
    directory = read(tmp_path / "in", AREAS + "3,,South,1; 2\n")
    export_csv(directory, PLAN, tmp_path / "out")
    assert compare(directory, read_directory([tmp_path / "out"], PLAN)) == []


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("1,Cedar,,", 'is not the district of "Cedar": districts.csv, row 4 puts it in 2'),
        ("1,Dogwood,South,", 'is not the region of "1": the plan puts it in North'),
        ("9,Dogwood,,", '"9" is not a district'),
        ("1,Dogwod,,", 'Did you mean "Dogwood"?'),
        (",Dogwood,,", "must be filled in"),
    ],
)
def test_a_row_that_contradicts_is_refused(tmp_path, row, reason):
    with pytest.raises(RuncardError) as error:
        read(tmp_path, f"{AREAS}{row}\n")
    assert "row 5" in str(error.value)
    assert reason in str(error.value)


def test_a_plan_with_no_map_takes_any_names(tmp_path):
    blank = Plan.model_validate(PLAN.model_dump(exclude={"areas", "local_areas"}))
    plan = read(tmp_path, "Town,District\nAlder,Hill\nDogwood,HILL\n", blank).completing(blank)
    assert plan.areas["district"] == {"Hill": ("Alder", "Dogwood")}


def test_check_names_a_town_that_is_in_no_district(tmp_path):
    findings = audit(read(tmp_path), PLAN, date(2026, 4, 14))
    assert any(f.is_error and f.text.startswith("Dogwood is in no district") for f in findings)
