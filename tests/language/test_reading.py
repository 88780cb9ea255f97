"""What must hold of any text at all."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.flows.commands import read
from bot.language.tidying import fold, tidy
from bot.language.utterances import Answer, Noise, Request, Unclear, Utterance

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)

WORDS = """
    yes no YES 482 517 A B a I E51 engine eta 20 1430 2:30 pm min hr 1.5 an half box BOX 5-001 dash five
    26-0001 staging officer radio mission location channel tac incident at on for with and the to is not
    fire brush 14 Oak St Park BC Doe GO go drill unable wait ack all only disregard status Reply Liked
    17RMM5530 28.29,-81.40 407-555-0142 https://maps.app.goo.gl/x \u0664\u0668\u0662 \u00bd \u0130 \ufb01
    \U0001f44d NEED 2 engines x2 FOR chief release extend until 0600 4h out declare 2/30 crew add inventory
"""
GAPS = [" ", " ", " ", " ", "", ", ", ". ", "; ", ": ", "\n", " - ", "\u2014", "?", '"', "(", ")", "\u200b"]
jumbles = st.lists(st.tuples(st.sampled_from(WORDS.split()), st.sampled_from(GAPS)), max_size=14).map(
    lambda pairs: "".join(word + gap for word, gap in pairs)
)
any_text = st.text(st.characters(exclude_categories=()), max_size=200)

PAGES = [
    "MUTUAL AID Box 5-001: Osceola County Fire Rescue needs A) Strike Team Leader B) Engine.\n"
    "brush fire at 17R MM 55 30.\nMission: structure protection\n"
    "Reply YES 482 (all), YES 482 A (some) or NO 482 in 3 min.",
    "DRILL: MUTUAL AID Box 12-A: Lake County Fire Rescue needs Water Tender. house fire at 14 Oak St. "
    "Reply YES 90210 or NO 90210 by 03:05.",
]


@seeded
@given(any_text | jumbles)
def test_any_text_is_read_as_something(text):
    assert isinstance(read(text), Utterance)


@seeded
@given(any_text)
def test_folding_keeps_every_character_in_its_place(text):
    assert len(fold(text)) == len(text)


@seeded
@given(
    jumbles | any_text, st.sampled_from(PAGES), st.sampled_from(["  ", '""', "\u201c\u201d", "\n\n"]), jumbles
)
def test_a_quoted_page_does_nothing_whatever_stands_around_it(before, page, quotes, after):
    assert isinstance(read(before + quotes[0] + page + quotes[1] + after), Noise | Unclear)


@pytest.mark.parametrize("page", PAGES)
def test_a_page_cut_short_is_never_an_answer_or_a_go(page):
    for length in range(page.index(": ", 10) + 3, len(page)):
        assert isinstance(read(page[:length]), Unclear), page[:length]
        assert read(f"Liked \u201c{page[:length]}\u2026\u201d") == Noise("reaction")


@seeded
@given(jumbles)
def test_every_value_but_the_box_is_a_stretch_of_what_was_typed(text):
    said = read("box 5-001 brush fire at " + text)
    if isinstance(said, Request):
        values = [value for name, value in said.fields.items() if name not in ("box", "officer")]
        assert all(value and value in tidy("box 5-001 brush fire at " + text) for value in values)


@seeded
@given(st.sampled_from("\u200b\u200d\u200e\u2060\ufeff\u00ad\ufe0f\x00"), st.integers(0, 20))
def test_an_invisible_character_changes_nothing(invisible, at):
    text = "YES 482 A E51 ETA 20"
    assert read(text[:at] + invisible + text[at:]) == Answer("yes", "482", ("A",), ("E51",), eta=20)
