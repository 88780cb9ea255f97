"""Lists of resources as counts and names."""

import pytest

from bot.language.needs import items


@pytest.mark.parametrize(
    ("text", "listed"),
    [
        ("2 engines, 1 Water Tender", [(2, "engine"), (1, "tanker")]),
        ("two tankers and a brush truck", [(2, "tanker"), (1, "brush truck")]),
        ("an engine strike team", [(1, "engine strike team")]),
        ("another tanker", [(1, "tanker")]),
        ("another 2 tankers", [(2, "tanker")]),
        ("2 more engines & one more ladder", [(2, "engine"), (1, "ladder")]),
        ("2x engine, tankers x3", [(2, "engine"), (3, "tanker")]),
        ("engine, tanker", [(1, "engine"), (1, "tanker")]),
        ("1 engine 2 tankers", [(1, "engine"), (2, "tanker")]),
        ("2 type 1 engines", [(2, "type 1 engine")]),
        ("twenty five engines", [(25, "engine")]),
        ("0 engines, 1,000 tankers", [(0, "engine"), (1000, "tanker")]),
        ("2 zambonis and a snow cat", [(2, "zambonis"), (1, "snow cat")]),
        ("2 engines, zamboni, 1 tanker", [(2, "engine"), (1, "zamboni"), (1, "tanker")]),
        ("zamboni", [(1, "zamboni")]),
        ("", []),
    ],
)
def test_a_list_is_counted_and_its_known_names_are_spelled_one_way(text, listed):
    assert items(text) == listed
