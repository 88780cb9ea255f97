"""A faulty plan is refused with its key and the reason, and the page on plans is true."""

import re
from datetime import timedelta
from pathlib import Path
from shutil import copytree
from typing import get_args

import pytest

from bot.drill.stage import SAMPLES, Stage
from bot.errors import RuncardError
from bot.plans import Happening, Plan, Waits, load_plan
from bot.plans.deployment import Table

PAGE = (Path(__file__).parents[2] / "docs" / "plans.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)
BOX, GATE = "deployments.box.", 'name = "leave", holds = "pages", approvers = ["county coordinator"]'
TOLD = '{ to = "county coordinator", on = ["unfilled", "expired"] }'


def load(tmp_path, text, name="ours.toml"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return load_plan(str(tmp_path / name))


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ("timezon = 'UTC'", "timezon: there is no such key; the nearest is 'timezone'"),
        (
            "timezone = 'America/Denvr'",
            "timezone: 'America/Denvr' is not one of the time zones; the nearest is",
        ),
        ("timezone = 'America'", "timezone: 'America' is not one of the time zones"),
        ("levels = 'county'", "levels: it must be a list"),
        ("levels = ['county', 'state']", "levels: each must be there once"),
        ("roles.marshal = 'zone'", "roles.marshal: 'zone' is neither one of the levels"),
        ("coordinators = ['county cordinator']", "coordinators: 'county cordinator' is not one of the roles"),
        ("areas.zone.A = ['Elm']", "areas.zone: that is not one of the levels"),
        ("levels = ['county', 'zone']\nareas.zone = { A = ['Elm'], B = ['Elm'] }", "B: 'Elm' is also in A"),
        ("local_areas = ['Elm']\ntimezones.UTC = ['Elmm']", "timezones.UTC: 'Elmm' is not a county"),
        ("bounds = { south = 2, north = 1, west = 1, east = 2 }", "bounds.south: it must be less"),
        ("teams.Pair.units = { Engin = 2 }", "teams.Pair.units: 'Engin' is not one of the resources"),
        ("teams.Pair.units = { Engine = 0 }", "teams.Pair.units: each count must be 1 or more"),
        ("fields.n = { labels = ['no'] }", "fields.n.title: it is missing"),
        ("fields.n = { title = 'n', issued_as = '{year}' }", "fields.n.issued_as: it may hold only {number}"),
        ("fields.n = { title = 'n', question = 'So?' }", "fields.n.question: it needs two choices"),
        ("fields.n = { title = 'n', must_be = 'so' }", "fields.n.must_be: 'so' is not one of the choices"),
        (BOX + "waits.answer = '3 minutes'", "box.waits.answer: it must be a length of time"),
        (BOX + "waits.answer = 3", "box.waits.answer: it must be a length of time"),
        (BOX + "time_limit = '99999999999999 d'", "box.time_limit: it must be a length of time"),
        (BOX + "time_limit = '0 h'", "box.time_limit: it must be more than zero"),
        (BOX + "search = 'far'", "box.search: Input should be 'region'"),
        (BOX + "blocking = ['incident']", "box.blocking: it must hold box"),
        (BOX + "required = ['box', 'incident', 'location', 'stagng']", "the nearest is 'staging'"),
        (BOX + "forms = ['look']", "box.forms: 'look' is not one of the forms"),
        (BOX + "notices = []", "box.notices: the county coordinator needs one on expired and unfilled"),
        (
            BOX + f"notices = [{TOLD}, {{ to = 'mayor', on = [] }}]",
            "box.notices[2].to: 'mayor' is not one of",
        ),
        (BOX + f"notices = [{TOLD}, {{ to = 'dispatch', on = ['done'] }}]", "box.notices[2].on[1]: Input"),
        (BOX + f"notices = [{TOLD[:-1]}, then = ['dispatch'] }}]", "[1].then: it needs acknowledge = true"),
        (BOX + "gates = [{ name = 'leave', holds = 'pages' }]", "box.gates[1].approvers: a gate that holds"),
        (BOX + f"gates = [{{ {GATE} }}, {{ {GATE} }}]", "box.gates: two are named 'leave'"),
        (BOX + f"gates = [{{ {GATE}, gives = ['n'] }}]", "gates[1].gives: 'n' is not one of the fields"),
        (BOX + "escalates_to = 'box'", "box.escalates_to: 'box' has no words"),
        ("deployments.'far away'.extends = 'box'", 'deployments."far away".words: with none, nobody can ask'),
        (
            "deployments.far.extends = 'bx'",
            "deployments.far.extends: 'bx' is not a deployment that comes before",
        ),
        ("deployments.far.extends = ['box']", "deployments.far.extends: ['box'] is not a deployment"),
        (
            "running_cards = { level = 'zone', authorizers = ['county coordinator'] }",
            "level: 'zone' is not one",
        ),
        ("running_cards = { level = 'county', authorizers = ['mayor'] }", "authorizers: 'mayor' is not one"),
        ("teams.Pair = { units = { Engine = 2 }, optional = { Cook = 1 } }", "optional: 'Cook' is not one"),
        (BOX + "routings = [{ forms = ['mm01'], to = ['leader'] }]", "box.routings: 'mm01' is not one of"),
        (BOX + f"notices = [{TOLD[:-1]}, teams = ['Trio'] }}]", "[1].teams: 'Trio' is not one of the teams"),
        (BOX + f"gates = [{{ {GATE}, when = 'incomplete team' }}]", "incomplete team opens by itself"),
        ("name = no quotes", "is not valid TOML in UTF-8: Invalid value (at line 2"),
    ],
)
def test_a_fault_is_refused_with_its_key_and_the_reason(tmp_path, lines, said):
    with pytest.raises(RuncardError, match=r"ours\.toml") as refusal:
        load(tmp_path, f'extends = "county"\n{lines}')
    assert said in str(refusal.value)


@pytest.mark.parametrize("fault", ["set_by = ['mayor']", "in_page = true"])
def test_a_fault_that_deployments_inherit_is_said_once(tmp_path, fault):
    with pytest.raises(RuncardError) as refusal:
        load(tmp_path, f'extends = "tennessee"\nfields.tema.{fault}')
    (line,) = str(refusal.value).splitlines()[1:]
    assert line.startswith(f"  fields.tema.{fault.split()[0]}: ")


def test_a_file_cannot_extend_itself_or_nothing(tmp_path):
    (tmp_path / "other.toml").write_text('extends = "ours.toml"')
    with pytest.raises(RuncardError, match="leads back to this file"):
        load(tmp_path, 'extends = "other.toml"')
    with pytest.raises(RuncardError, match=r"no plan 'atlantis'. Set `extends` in .*ours\.toml"):
        load(tmp_path, 'extends = "atlantis"')


async def test_the_bot_does_not_start_on_a_faulty_plan(tmp_path):
    (tmp_path / "ours.toml").write_text('extends = "county"\ntimezone = "Denver"')
    with pytest.raises(RuncardError, match="timezone: 'Denver' is not one of the time zones"):
        await Stage(plan="county", runcard_plan=str(tmp_path / "ours.toml")).__aenter__()


async def test_the_page_s_county_runs_in_its_own_zone_with_no_code(tmp_path):
    plan = load(tmp_path, "\ufeff" + EXAMPLES[0], "larimer.toml")
    assert plan.default_deployment.waits.answer == timedelta(seconds=90)
    assert {"Dozer", "Engine"} <= plan.resources.keys()
    copytree(SAMPLES / "county", tmp_path / "larimer")
    async with Stage(plan=str(tmp_path / "larimer.toml"), slack="off") as stage:
        await stage.text("Millbrook Fire Chief", "BOX 101 barn fire at 14 Oak St; GO")
        await stage.text("Lakeside", "YES ETA 10")
        assert "in 90 s" in stage.texts("Lakeside")[0]
        await stage.text("Millbrook Fire Chief", "STATUS")
        assert "ETA 12:10" in stage.texts("Millbrook Fire Chief")[-1]


def test_the_page_s_plan_from_nothing_loads(tmp_path):
    assert list(load(tmp_path, EXAMPLES[1]).deployments) == ["regional", "state"]


def keys_of(shape):
    """Each key, with whether it must be given."""
    if isinstance(shape, type) and issubclass(shape, Table):
        for name, field in shape.model_fields.items():
            yield from ((name, field.is_required()), *keys_of(field.annotation))
    for part in get_args(shape):
        yield from keys_of(part)


def test_the_page_lists_every_key_and_no_other_with_the_required_in_bold():
    keys = {*keys_of(Plan), ("extends", False)} - {("mode", False)}  # which the bot sets as it applies one
    first_cells = " ".join(re.findall(r"(?m)^\|[^|]*", PAGE.partition("## Every key")[2]))
    listed = {(name, bool(bold)) for bold, name in re.findall(r"(\*\*)?`(\w+)`", first_cells)}
    assert listed == keys


def test_the_page_lists_every_happening_and_each_wait_s_default():
    assert [each for each in get_args(Happening) if f"`{each}`" not in PAGE] == []
    stated = dict(re.findall(r"(?m)^\| `(\w+)` \| (\d+ \w+) \|", PAGE))
    stated |= {key: int(hour) for key, hour in re.findall(r"(?m)^\| `(\w+_starts)` \| (\d+) \|", PAGE)}
    assert (stated.keys(), Waits(**stated).model_dump()) == (Waits.model_fields.keys(), Waits().model_dump())
