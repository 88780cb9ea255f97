"""A person's own words come through whole, and ours do nothing."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.flows.commands import BY_WORD, read
from bot.language.utterances import Unclear

PHRASES = """
    YES 482|NO|Reply YES 482|box 5-001|house fire at 14 Oak St|staging: Oak Park|GO|?|RELEASE ALL|
    "get out"|ORDERS Box 5-001: stage here|Chief Doe|thanks|26-0001|E51:|<!channel>|=SUM(A1)|
    STOP|NEED 2 engines
"""
sayings = st.lists(st.sampled_from([phrase.strip() for phrase in PHRASES.split("|")]), max_size=6)


@settings(derandomize=True, deadline=None, database=None, max_examples=150)
@given(st.sampled_from(["tell", "log", "injury", "damage"]), sayings, st.sampled_from([" ", ", ", "\n"]))
def test_a_message_comes_back_as_typed_whatever_it_holds(word, phrases, gap):
    words = gap.join(["Heads up", *phrases])
    assert read(f"{word.upper()} {words}") == BY_WORD[word].takes(word, text=words)


@pytest.mark.parametrize("mission", ["Box 5-001", "Box EASTON 12-3", "Mission 26-0001"])
@pytest.mark.parametrize(
    ("word", "tag", "rest"),
    [
        ("injury", "INJURY", "burned hand"),
        ("damage", "DAMAGE", "mirror"),
        ("relief", "RELIEF", "E51 at 0200"),
        ("extend", "EXTENSION", "until 0600"),
    ],
)
def test_only_our_exact_heading_makes_a_command_word_an_echo(mission, word, tag, rest):
    assert read(f"{tag} {mission}: {rest}") == Unclear()
    for typed in (f"{tag} {mission} {rest}", f"{tag} {mission.upper()}: {rest}"):
        said = read(typed)
        assert (said.word, said.about) == (word, mission.split(" ", 1)[1])
