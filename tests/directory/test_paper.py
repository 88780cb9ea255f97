import json
from dataclasses import replace
from datetime import date
from importlib.resources import files

import typst

from bot.directory.model import Directory
from bot.directory.paper import card_facts, print_cards

TODAY = date(2025, 1, 1)


def printed_text(card, directory, plan):
    """Every run of text that the template sets, as Typst itself reports it."""
    folder = files("message_templates") / "paper"
    template = (folder / "card.typ").read_text(encoding="utf-8")
    spy = "#show text: it => [#metadata(it.text)<said>#it]\n"
    inputs = {"card": json.dumps(card_facts(card, directory, plan, TODAY))}
    compiler = typst.Compiler((spy + template).encode(), folder, sys_inputs=inputs, ignore_system_fonts=True)
    return json.loads(compiler.query("<said>", field="value"))


def test_a_card_has_its_phone_numbers_and_says_who_not_to_call(region, plan):
    region.tables["contacts"].append(["Desk", "OCC", "dispatcher", "", "", "", "407-555-0190"])
    region.set("agencies", "OCO", "Opted In", "no")
    directory = region.read()
    text = " ".join(printed_text(directory.cards[0], directory, plan))
    for line in (100, *range(110, 119), 150, 151, 170, 171, 190):
        assert f"(407) 555-0{line}" in text
    assert "555-0119" not in text
    assert "not opted in" in text.casefold()


def test_typed_text_stays_text(clean, plan):
    typed = '#panic("x") *a* _b_ $c$ <d> @e // f ] -- \\'
    card = replace(clean.cards[0], staging=typed, instructions=typed, team=typed)
    assert printed_text(card, clean, plan).count(typed) == 3


def test_each_card_gets_its_own_file_inside_the_folder(clean, plan, tmp_path):
    cards = [replace(clean.cards[1], box=box) for box in ("12-3", "12/3", "../x")]
    paths = list(print_cards(Directory(**clean.tables() | {"cards": cards}), plan, tmp_path, TODAY))
    assert len(set(paths)) == 3
    assert all(path.parent == tmp_path and path.read_bytes().startswith(b"%PDF") for path in paths)
