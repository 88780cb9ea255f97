"""Tennessee's and Massachusetts' resource lists and form labels, as the reader takes them."""

import tomllib
from pathlib import Path

import pytest

from bot.directory.model import Directory
from bot.directory.naming import resources_in
from bot.flows.commands import understand
from tests.flows.tabletop import region

TABLES = tomllib.loads((Path(__file__).parent / "states_names.toml").read_text(encoding="utf-8"))


def asked(text, plan):
    fields = getattr(understand(text, plan), "fields", {})
    units, trouble = resources_in(fields.get("needs", ""), Directory(), plan, 60)
    return trouble or sorted(units), fields.get("incident"), fields.get("location")


@pytest.mark.parametrize("state", TABLES)
def test_every_listed_name_gets_its_resource_and_spoils_nothing(state):
    plan, wrong = region(state)[0], {}
    for name, title in TABLES[state]["names"].items():
        units = plan.units_in(title) if title in plan.teams and not plan.running_cards else [title]
        texts = {f"1 {name}": units, f"2 {name.lower()}": units * 2, f"1 tanker, 1 {name}": None}
        texts |= {} if name.endswith("s") else {name: units}  # a plural with no count is asked about
        for needs, wanted in texts.items():
            expected = sorted(wanted or units + plan.units_in("tanker")), "tornado", "14 Oak St"
            if (got := asked(f"NEED {needs}; tornado at 14 Oak St", plan)) != expected:
                wrong[needs] = got
    assert not wrong, "\n".join(f"{needs}: {got}" for needs, got in wrong.items())


@pytest.mark.parametrize("state", TABLES)
def test_every_label_fills_its_field_and_spoils_no_other(state):
    plan, wrong = region(state)[0], {}
    for label, (field, value) in TABLES[state]["labels"].items():
        plain = {"needs": "2 engines", "incident": "tornado", "location": "14 Oak St"}
        others = [f"{name}: {typed}" for name, typed in plain.items() if name != field]
        wanted = (plain, f"{label}: {value}") if field == "remarks" else (plain | {field: value}, "")
        for joint in ("; ", "\n"):
            text = joint.join([*others[:2], f"{label}: {value}", *others[2:]]).replace("needs: 2", "NEED 2")
            said = understand(text, plan)
            if (got := (getattr(said, "fields", said), getattr(said, "loose", ""))) != wanted:
                wrong[text] = got
    assert not wrong, "\n".join(f"{text!r}: {got}" for text, got in wrong.items())


@pytest.mark.parametrize(
    ("needs", "unit"),
    [
        ("engine strike team", "Engine"),
        ("Strike Team, Ladder", "Ladder"),
        ("ambulance strike team", "Ambulance"),
        ("tender strike team", "Tender"),
        ("forestry strike team", "Forestry Unit"),
        ("structural strike team", "Engine"),
    ],
)
def test_a_strike_team_in_massachusetts_is_five_of_a_kind_and_a_leader(needs, unit):
    units, *_ = asked(f"NEED {needs}; mill fire at 14 Oak St", region("massachusetts")[0])
    assert units == sorted([unit] * 5 + ["Task Force Leader"])


def test_a_task_force_on_a_running_card_keeps_its_make_up():
    text = "NEED structural task force of 6 engines and 1 tender; mill fire at 14 Oak St"
    assert asked(text, region("massachusetts")[0])[0] == ["Structural Task Force", "Tender"]
    text = "NEED ambulance task force of 5 ambulances; bus crash at 14 Oak St"
    assert asked(text, region("massachusetts")[0])[0] == ["Ambulance Task Force"]


@pytest.mark.parametrize(
    ("state", "boxes", "units"),
    [
        ("tennessee", "Resource name: Engine, Fire (Pumper); Number requested: 3", ["Engine"] * 3),
        ("massachusetts", "Resources/Type requested: Ambulance", ["Ambulance Task Force"]),
        (
            "massachusetts",
            "Type requested: Forestry and Tender",
            ["Forestry Task Force", "Tender Task Force"],
        ),
        ("massachusetts", "Resources/Type requested: 1 ambulance", ["Ambulance"]),
    ],
)
def test_a_form_gives_the_count_apart_or_a_task_force_by_its_type(state, boxes, units):
    assert asked(f"{boxes}; tornado at 14 Oak St", region(state)[0]) == (units, "tornado", "14 Oak St")
