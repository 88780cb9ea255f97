"""Florida's resource lists and form labels, as the reader takes them."""

import tomllib
from collections import Counter
from pathlib import Path

from bot.directory.model import Directory
from bot.directory.naming import resources_in
from bot.flows.commands import understand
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
