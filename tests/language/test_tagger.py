"""Places that have no label. None of these texts is among the tagger's lessons."""

import pytest

from benchmarks.reading.train_tagger import LESSONS, lessons, parse
from bot.flows.commands import read
from bot.language import tagger


@pytest.mark.parametrize(
    ("text", "location", "staging"),
    [
        ("lemme get 2 engines riverside mall smoke down to the floor", "riverside mall", None),
        (
            "2 tankers to the hog farm on Bell Rd, they can wait at the store",
            "the hog farm on Bell Rd",
            "the store",
        ),
        ("2 ENGINES 40 PINE ST PEOPLE STILL HOME STAGING IS THE GOLF CLUB", "40 PINE ST", "THE GOLF CLUB"),
        ("Can't hold it at the ditch. Send 3 engines to Heron Bay.", "Heron Bay", None),
        ("Send 2 engines, they can wait at the Grange hall", "the Grange hall", None),
        ("need 2 engines 17R MM 55 30 wind is picking up", "17R MM 55 30", None),
        ("need 2 engines, heavy fire, people trapped", None, None),
    ],
)
def test_the_places_are_found_whole(text, location, staging):
    fields = read(text).fields
    assert (fields.get("location"), fields.get("staging")) == (location, staging)


@pytest.mark.parametrize(
    ("text", "also"),
    [
        ("Send 2 engines to 9 Elm Ave. Units shall stage at the armory.", ""),
        ("9 Elm Ave. The pond is dry so if you could send 2 tankers", "The pond is dry"),
        ("Kids still inside 9 Elm Ave. Need 2 engines", "Kids still inside 9 Elm Ave"),
    ],
)
def test_other_words_are_never_left_in_shreds(text, also):
    assert read(text).loose == also


def test_words_too_many_are_better_than_a_place_lost():
    location = read("Need one engine to block traffic, Route 3 at the toll plaza").fields["location"]
    assert location.endswith("Route 3 at the toll plaza")


def test_the_model_is_small():
    assert tagger.MODEL.stat().st_size < 900_000


def test_a_lesson_is_parsed_into_its_roles():
    pieces = parse("<Fire> at [9 Elm], {wait at|the gate}")
    assert "".join(words for words, _ in pieces) == "Fire at 9 Elm, wait at the gate"
    assert [piece for piece in pieces if piece[1] != tagger.OTHER] == [
        ("Fire", "incident"),
        ("9 Elm", "location"),
        ("wait at", "lead"),
        ("the gate", "staging"),
    ]


def test_no_lesson_has_a_stray_bracket():
    stray = [words for text in lessons() for words, _ in text if set(words) & set("[]{}<")]
    assert stray == [], LESSONS
