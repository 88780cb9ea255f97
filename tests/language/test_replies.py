"""Answers in every combination, and the words that must spoil one."""

from hypothesis import given, settings
from hypothesis import strategies as st

from bot.flows.commands import read
from bot.language.utterances import Answer, Unclear

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)

codes = st.integers(100, 99999).map(str)
gaps = st.sampled_from([" ", ", ", ". ", "\n", " - "])
cases = st.sampled_from([str, str.upper, str.lower, str.title])

UNITS = {"": (), "E51": ("E51",), "Engine 101": ("E101",), "E 482": ("E482",), "Tanker 5": ("TANKER5",)}
TIMES = {"": {}, "ETA 120": {"eta": 120}, "15 min": {"eta": 15}, "ETA 1430": {"arrival": (14, 30)}}
SIGNATURES = ["", "\nSent from my iPhone", " - Capt. Doe", "\nLt J. Doe\nOrlando Fire Dept"]
SPOILERS = [
    "if we can",
    "but not yet",
    "maybe",
    "tomorrow",
    "one engine",
    "leader only",
    "I think",
    "except the tanker",
    "after shift change",
    "chief permitting",
    "for 2 hours",
    "sent by mistake",
    "?",
]


@seeded
@given(
    codes, st.booleans(), st.sampled_from(list(UNITS)), st.sampled_from(list(TIMES)), gaps, cases, st.data()
)
def test_a_code_is_told_from_unit_numbers_and_times(code, code_first, unit, time, gap, case, data):
    opening = [code, "yes"] if code_first else ["yes", code]
    text = case(gap.join(filter(None, [*opening, unit, time]))) + data.draw(st.sampled_from(SIGNATURES))
    assert read(text) == Answer("yes", code, units=UNITS[unit], **TIMES[time])


@seeded
@given(
    st.sampled_from(["yes", "no"]), codes, st.sampled_from(SPOILERS), gaps, cases, st.sampled_from(SIGNATURES)
)
def test_a_limit_or_a_doubt_spoils_an_answer_however_it_is_typed(
    verdict, code, spoiler, gap, case, signature
):
    assert read(case(f"{verdict} {code}{gap}{spoiler}") + signature) == Unclear(code)


@seeded
@given(st.sampled_from(["yes", "no"]), st.lists(codes, min_size=2, max_size=2, unique=True), gaps)
def test_two_codes_answer_neither(verdict, pair, gap):
    assert read(f"{verdict} {pair[0]}{gap}{verdict} {pair[1]}") == Unclear()


@seeded
@given(
    codes,
    st.lists(st.sampled_from("ABCDEFGHIJKL"), min_size=1, unique=True),
    st.sampled_from([" ", ", "]),
    cases,
)
def test_letters_come_back_in_capitals_and_in_order(code, letters, gap, case):
    assert read(case(f"yes {code} {gap.join(letters)}")) == Answer("yes", code, tuple(letters))
