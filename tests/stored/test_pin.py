from dataclasses import make_dataclass
from pathlib import Path
from typing import Literal

import pytest
from pydantic import TypeAdapter

import store
from store.upgrades import UPGRADES, VERSION, Upgrade
from tests.stored import facts, shape


def test_the_stored_shape_is_the_pinned_one():
    pinned, now = shape.pinned(VERSION), shape.declared()
    changes = sorted([f"{line} (new)" for line in now - pinned] + [f"{line} (gone)" for line in pinned - now])
    mend = "Run `python -m tests.stored.pin`, and commit the pin."
    if VERSION in shape.RELEASED:
        mend = shape.NEW_VERSION
    assert not changes, f"The stored shape has changed. {mend}\n" + "\n".join(changes[:20])


def test_whatever_the_last_version_could_store_is_still_read_or_is_upgraded():
    steps = [step for step in UPGRADES if step.to == VERSION]
    seen = (line.rpartition(".")[0] for line in shape.pinned(VERSION - 1, "-facts"))
    before = shape.pinned(VERSION - 1) | {f"{kind}: object" for kind in seen if kind.startswith("log entry.")}
    lost = shape.unaccounted(before, shape.declared(), steps)
    assert not lost, (
        f"Format {VERSION - 1} stored these, and they can no longer be read. Put them back, or add an "
        f"Upgrade to store/upgrades.py that converts them and names their paths in `renames` or `replaces`.\n"
        + "\n".join(lost[:20])
    )


@pytest.mark.parametrize("version", sorted({*shape.RELEASED, *range(1, VERSION)}))
def test_the_pins_and_fixtures_of_a_released_version_never_change(version):
    digest = shape.digest(version)
    assert version in shape.RELEASED, f"Add {version}: {digest!r} to RELEASED in tests/stored/shape.py."
    assert digest == shape.RELEASED[version], "Users have data of this shape. Restore its pins and fixtures."


def test_each_version_has_a_migration_so_that_an_older_runcard_refuses_the_database():
    migrations = Path(store.__file__).parent / "migrations/versions"
    assert list(migrations.glob(f"*_format_{VERSION}.py")), f"Add an empty NNNN_format_{VERSION}.py there."


def lines(name="Rung", **fields):
    inner = make_dataclass(name, fields.items())
    schema = TypeAdapter(make_dataclass("Outer", [("rungs", list[inner])])).json_schema()
    return set(shape.lines_of(schema, "mission", schema["$defs"]))


def test_a_pin_knows_fields_and_values_but_not_the_names_of_classes():
    before = lines(unit=str, state=Literal["asking", "holding"])
    assert lines("Turn", unit=str, state=Literal["holding", "asking"]) == before
    assert not shape.unaccounted(before, lines(unit=str | None, state=Literal["asking", "holding", "x"]), [])
    assert not shape.unaccounted(before, lines(unit=str, state=str), [])
    after = lines(designator=str, state=Literal["asking"])
    lost = ['mission.rungs[].state: "holding"', "mission.rungs[].unit: string"]
    assert shape.unaccounted(before, after, []) == lost
    for replaces, left in {
        "mission.rungs[].unit": lost[:1],
        "mission.rungs": [],
        "mission.rung": lost,
    }.items():
        assert shape.unaccounted(before, after, [Upgrade(2, "mission", print, (replaces,))]) == left
    moved = Upgrade(2, "mission", print, renames={"mission.rungs[].unit": "mission.rungs[].designator"})
    assert shape.unaccounted(before, after, [moved]) == lost[:1]


def test_a_renamed_fact_is_noticed_and_a_new_one_needs_an_unreleased_version():
    pin = facts.pin_of([("log entry.asked", {"agency", "busy"}), ("log entry.asked", {"agency"})])
    renamed = [("log entry.asked", {"department"})]
    assert facts.changes(renamed, pin) == [
        "log entry.asked.agency (gone)",
        "log entry.asked.department (new)",
    ]
    assert facts.changes(renamed, pin, may_add=True) == ["log entry.asked.agency (gone)"]
    step = Upgrade(2, "log entry", print, renames={"log entry.asked.agency": "log entry.asked.department"})
    assert not facts.changes(renamed, shape.carried_over(pin, [step]))
