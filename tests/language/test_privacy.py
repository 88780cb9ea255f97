import tomllib
from pathlib import Path

import pytest

from bot.language.privacy import redact, redact_personal


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ("LT Doe 078-05-1120, FF Roe", "LT Doe (removed), FF Roe"),
        ("Doe 078\u201305\u20131120", "Doe (removed)"),
        ("Doe 078-\u200b05-1120", "Doe (removed)"),
        ("Doe SSN 078051120.", "Doe (removed)."),
        ("Doe ss# 078 05 1120", "Doe (removed)"),
        ("social security number is 1120", "(removed)"),
        ("LOG patient name John Doe at 14 Oak St", "LOG (removed) at 14 Oak St"),
        ("pt: Doe, John DOB 3/4/1961 MRN A-4471; to Tampa", "(removed) (removed) (removed); to Tampa"),
        ("moved patient Jane Roe to the shelter", "moved (removed) to the shelter"),
    ],
)
def test_what_identifies_a_person_is_removed(typed, kept):
    assert redact(typed) == kept


@pytest.mark.parametrize(
    "typed",
    [
        "YES 482 12 1530",
        "CREW E51 407-555-0142",
        "at Kissimmee FL 34741-1234, 17R MM 60123 30123",
        "NEED 1 Multi-Patient Medical Transport Vehicle",
        "staging Pt Charlotte High School; patients: 12; patient: critical",
        "staging at the patient Collection Point,  by the  social hall 1400 Oak St",
    ],
)
def test_the_rest_is_left_exactly_as_typed(typed):
    assert redact(typed) == typed


def test_no_text_in_the_corpus_loses_anything():
    corpus = [tomllib.loads(path.read_text("utf-8")) for path in Path(__file__).parent.glob("corpus_*.toml")]
    texts = list(strings(corpus))
    assert len(texts) > 1000
    assert [text for text in texts if redact(text) != text] == []


def strings(value):
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, str):
        yield value
    elif isinstance(value, list):
        for each in value:
            yield from strings(each)


def test_beside_a_name_nine_digits_need_no_label_and_a_phone_is_kept():
    assert redact_personal("Doe 078051120 4075550142 407.555.0142") == "Doe (removed) 4075550142 407.555.0142"
