import json
from dataclasses import dataclass

import pytest
from sqlalchemy import JSON, select

from store import formats, lanes, secrets, senders, tables, upgrades
from store.errors import Unreadable
from store.formats import MESSAGE, STAMP, Format
from store.models import Codec
from store.upgrades import VERSION, Upgrade

UNIT = Format("unit")


@dataclass
class Unit:
    designator: str = ""


def rename(old, new):
    return lambda document, kind: document.update({new: document.pop(old)})


@pytest.fixture
def two_renames(monkeypatch):
    steps = [
        Upgrade(2, "unit", rename("name", "unit")),
        Upgrade(2, "another", rename("unit", "lost")),
        Upgrade(3, "unit", rename("unit", "designator")),
    ]
    monkeypatch.setattr(upgrades, "UPGRADES", steps)
    monkeypatch.setattr(formats, "VERSION", 3)


@pytest.mark.parametrize("stored", [{"name": "E1"}, {STAMP: 2, "unit": "E1"}, {STAMP: 3, "designator": "E1"}])
def test_a_document_takes_each_step_after_its_own_version(two_renames, stored):
    assert UNIT.parse(json.dumps(stored)) == {"designator": "E1"}


def test_a_model_reads_what_the_steps_made(two_renames):
    assert Codec(UNIT, Unit).load('{"name": "E1"}') == Unit("E1")
    with pytest.raises(Unreadable, match="upgrade to format 2 fails with KeyError"):
        Codec(UNIT, Unit).load("{}")


@pytest.mark.parametrize(
    "text", ["", "null", "[1]", '{"name": "E1"}', f'{{"{STAMP}": "2"}}', f'{{"{STAMP}": 0}}']
)
def test_nothing_else_is_read_as_a_default(text):
    with pytest.raises(Unreadable):
        Codec(UNIT, Unit).load(text)


def test_a_field_that_could_not_be_read_back_is_not_written():
    with pytest.raises(ValueError, match="Add 'colour' to the fields of 'message'"):
        MESSAGE.stamped({"text": "", "colour": "red"})


async def test_every_json_column_is_written_with_its_version(stage):
    await stage.text("Ocoee Shift", "OUT")
    await stage.text("Osceola Fire Chief", "BOX 5-002 fire at 14 Oak St; staging Park; officer Doe; GO")
    async with stage.bot.engine.database.transaction() as tx:
        await secrets.keep(tx, "mission", "kind", "name", {"name": "Roe household"})
        await senders.put_aside(tx, "input", stage.now(), "sender", "text", "error")
        await senders.note_input(tx, "call", stage.now())
        await senders.keep_reply(tx, "call", "digest", 200, "{}")
        for channel in await lanes.read(tx):
            await lanes.spend(tx, channel, {"": 1.0})
        columns = [c for table in tables.metadata.sorted_tables for c in table.c if isinstance(c.type, JSON)]
        for column in (
            *columns,
            tables.missions.c.state,
            tables.directory_entries.c.body,
            tables.inputs.c.spoken,
        ):
            values = [value for value in await tx.scalars(select(column)) if value is not None]
            versions = {(json.loads(v) if isinstance(v, str) else v).get(STAMP) for v in values}
            assert versions == {VERSION}, f"Give {column} a Format in store/formats.py, and a row here."
