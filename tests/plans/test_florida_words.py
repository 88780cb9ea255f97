"""Florida's resource lists and form labels, as the reader takes them."""

import tomllib
from collections import Counter
from itertools import product
from pathlib import Path

import pytest

from bot.directory.model import Directory
from bot.directory.naming import resources_in
from bot.flows.commands import understand
from bot.language.utterances import Answer
from bot.plans import load_plan

PLAN = load_plan("florida")
NAMES = tomllib.loads((Path(__file__).parent / "florida_names.toml").read_text(encoding="utf-8"))


def asked(text):
    fields = getattr(understand(text, PLAN), "fields", {})
    units, trouble = resources_in(fields.get("needs", ""), Directory(), PLAN, 60)
    return trouble or dict(Counter(units)), fields.get("incident"), fields.get("location")


def test_every_listed_name_gets_its_resource_and_spoils_nothing():
    wrong = {}
    for name, gets in ({name: name for name in NAMES["kept"]} | NAMES["gets"]).items():
        units = Counter([gets] if isinstance(gets, str) else gets)
        texts = {
            f"1 {name}": units,
            "2 " + name.replace(" - ", " \N{EM DASH} ").lower(): units + units,
            "1 portable pump, 1 " + name.replace(" - ", " \N{EN DASH} "): units + Counter(["Portable Pump"]),
        }
        for needs, wanted in texts.items():
            if (got := asked(f"NEED {needs}; tornado at 14 Oak St")) != (wanted, "tornado", "14 Oak St"):
                wrong[needs] = got
    assert not wrong, "\n".join(f"{needs}: {got}" for needs, got in wrong.items())


def test_words_that_only_look_like_a_listed_name_are_not_taken_for_it():
    assert {text: asked(text)[0] for text in NAMES["whole_texts"]} == NAMES["whole_texts"]


@pytest.mark.parametrize(
    "name", ["Strike Team - Other", "Strike Team - Other - zamboni", "Strike Team - Dozer"]
)
def test_a_strike_team_of_an_unknown_kind_is_not_taken_for_engines(name):
    assert asked(f"NEED {name}; tornado at 14 Oak St")[0]["kind"] == "unknown"


def test_every_label_of_the_forms_gives_its_field_and_spoils_no_other():
    start = {
        "needs": "2 engines",
        "incident": "wildfire",
        "location": "14 Oak St",
        "staging": "Heritage Park",
    }
    wrong = {}
    for field, (value, *labels) in NAMES["labels"].items():
        given = {name: typed for name, typed in start.items() if name != field}
        before = [f"{'need' if name == 'needs' else name}: {typed}" for name, typed in given.items()]
        for label, joint in product(labels, ("; ", ", ", "\n")):
            said = understand(text := joint.join([*before[:-1], f"{label} {value}", before[-1], "GO"]), PLAN)
            wanted = (given, f"{label} {value}") if field == "remarks" else (given | {field: value}, "")
            if (got := (getattr(said, "fields", said), getattr(said, "loose", ""))) != wanted or not said.go:
                wrong[text] = got
    assert not wrong, "\n".join(f"{text!r}: {got}" for text, got in wrong.items())


@pytest.mark.parametrize(("text", "values"), NAMES["laid_out"].items())
def test_a_request_or_an_approval_may_be_laid_out_as_the_plan_lays_it_out(text, values):
    said = understand(text, PLAN)
    assert (said.values if isinstance(said, Answer) else said.fields) == values
