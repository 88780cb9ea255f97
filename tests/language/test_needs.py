"""Lists of resources as counts and names."""

import pytest

from bot.language.needs import items


@pytest.mark.parametrize(
    ("text", "listed"),
    [
        ("2 engines, 1 Water Tender", [(2, "engines"), (1, "Water Tender")]),
        ("two tankers and a brush truck", [(2, "tankers"), (1, "brush truck")]),
        ("an engine strike team", [(1, "engine strike team")]),
        ("another tanker", [(1, "tanker")]),
        ("another 2 tankers", [(2, "tankers")]),
        ("2 more engines & one more ladder", [(2, "engines"), (1, "ladder")]),
        ("2x engine, tankers x3", [(2, "engine"), (3, "tankers")]),
        ("engine, tanker", [(1, "engine"), (1, "tanker")]),
        ("1 engine 2 tankers", [(1, "engine"), (2, "tankers")]),
        ("2 type 1 engines", [(2, "type 1 engines")]),
        ("twenty five engines", [(25, "engines")]),
        ("0 engines, 1,000 tankers", [(0, "engines"), (1000, "tankers")]),
        ("2 zambonis and a snow cat", [(2, "zambonis"), (1, "snow cat")]),
        ("2 engines, zamboni, 1 tanker", [(2, "engines"), (1, "zamboni"), (1, "tanker")]),
        ("zamboni", [(1, "zamboni")]),
        ("", []),
    ],
)
def test_a_list_is_counted_and_its_names_are_kept_as_typed(text, listed):
    assert items(text) == listed
