"""Dispatch pages of every shape are read, and nothing that a person types is taken for one."""

import re
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.directory.naming import bare
from bot.flows.commands import understand
from bot.language.dispatch import Glossary, Listener, joined, page_part, read_page
from bot.language.utterances import Remark
from bot.plans import load_plan

PLAN = load_plan("florida")
BOXES = {"5001", "5002", "0712", "410n"}
_BLOCKS = (Path(__file__).parent / "dispatch_pages.txt").read_text().strip().split("\n\n")[1:]
PAGES = dict(block.split("\n=") for block in _BLOCKS)


def read(text, glossary=None, forwards=True):
    return read_page(
        text,
        Listener(
            glossary or Glossary(),
            lambda said: understand(said, PLAN),
            lambda box: bare(box) in BOXES,
            forwards,
        ),
    )


def facts(page):
    fields = (page.fields.get(name, "") for name in ("incident", "location", "box", "channel"))
    return [*fields, page.number, page.loose]


def wanted(text):
    return [*(each.strip() for each in PAGES[text].split("|")), *[""] * 6][:6]


@pytest.mark.parametrize("text", PAGES, ids=lambda text: re.sub(r"\W+", " ", text)[:40])
def test_a_page_gives_its_fields_and_nothing_else(text):
    assert facts(read(text)) == wanted(text)


@pytest.mark.parametrize(
    "text",
    [
        "Box: 5-001\nIncident type: brush fire\nLocation: 14 Oak St\nStaging location: Heritage Park",
        "FOR Osceola; chief: Doe; BOX 5-002; barn fire; 14 Oak St",
        "BOX 5-002/BARN FIRE/14 OAK ST/2 TANKERS",
        "26-0001 type: barn fire; address: 41 Oak St",
        'box 5-002 barn fire at 14 Oak St; ask for "Red", "Slim" or Joe',
        "BOX 5-002 BARN FIRE 14 OAK ST SEND E42 E43",
        "2 TANKERS BARN FIRE 14 OAK ST E42 E43",
        "BOX 5-002 BARN FIRE 14 OAK ST E42 E43 ON SCENE",
        'box 5-002 barn fire at 14 Oak St; owner says "two horses and a propane tank are inside"',
        "ON SCENE BOX 5-002 BARN FIRE 14 OAK ST E42 T43",
        "BOX 5-002 HOUSE FIRE 14 OAK ST APT4 B2",
        "BOX 5-002; barn fire <b>with horses</b>; location 14 Oak St",
        "RELIEF 26-0001 ALL AT 14:00",
        "APPROVE 731; Incident #: 4471",
        "Answer: YES\nCode: 482\nUnit: T11\nETA: 45 min",
        "TELL CALL: BARN FIRE ADDR: 14 OAK ST BOX: 5-002",
        "we have a house fire at 14 Oak St since 14:05, same as 26-0001",
        "Fwd: MUTUAL AID Box 5-002: Tender.\nCALL: FIRE ADDR: 14 OAK ST\nReply YES 482 or NO 482",
    ],
)
def test_what_a_person_types_is_no_page(text):
    assert (read(text, forwards=False), read(text, forwards=True)) == (None, None)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("**CANCELLED** 26018882 * HOUSE FIRE * 9 ELM CT", "CANCELLED"),
        ("CANCEL: CALL: HOUSE FIRE ADDR: 9 ELM CT", "CANCEL"),
        ("Cancelled: No\nCALL: HOUSE FIRE ADDR: 9 ELM CT", ""),
        ("CALL: HOUSE FIRE ADDR: 9 ELM CT Clear: 13:55 CALL CLOSED", "CALL CLOSED"),
        ("CALL: HOUSE FIRE ADDR: 9 ELM CT INFO: EMS CALL CANCELLED", ""),
        ("INC: 26018882 STATUS: Closed - unfounded", "Closed"),
        ("CALL: HOUSE FIRE ADDR: 9 ELM CT Time Closed: 15:10", "Closed"),
        ("CALL: HOUSE FIRE ADDR: 9 ELM CT INFO: ROAD CLOSED: 14:00", ""),
        ("CALL TIMES Inc#: 26-018700 Type: BRUSH FIRE Addr: 9 ELM CT", "CALL TIMES"),
        ("SUBJ:Admin\nMSG:Hydrant out of service at 300 Main St. Box 5-002 14:02", "out of service"),
        ("CALL: HOUSE FIRE ADDR: 9 ELM CT STATUS: OPEN CLOSED: INFO: E42 CANCELLED\nCANCELLED", ""),
        ("CALL: X71Q ADDR: 9 ELM CT INFO: HYDRANT OUT OF SERVICE", ""),
        ("14:02;STRF;9 ELM CT;HYDRANT OUT OF SERVICE", ""),
        ("INC: 26018882 NOTES: ROAD CLOSED AT PINE", ""),
        ("INC: 26018882 ADDR: 9 ELM CT UNIT: E42 STATUS: CLEARED", ""),
    ],
)
def test_a_page_that_calls_nobody_out_is_told_from_one_that_only_has_such_words(text, said):
    assert read(text).no_call == said


def test_a_chief_may_speak_of_a_unit_in_capitals():
    assert read("BOX 5-002; BARN FIRE; 14 OAK ST; E42 ON SCENE; HORSES INSIDE", forwards=False) is None


def test_no_request_in_the_corpus_of_chiefs_words_is_a_page():
    corpus = tomllib.loads((Path(__file__).parent / "corpus_requests.toml").read_text("utf-8"))
    texts = [text for table in corpus.values() for text in table]
    assert len(texts) > 200
    assert [text for text in texts if read(text, forwards=False)] == []


def test_a_page_cut_anywhere_is_joined_as_it_was_though_the_carrier_drops_a_space():
    page = "CALL: STRUCTURE FIRE ADDR: 2200 HICKORY RD X: ELM ST BOX: 5-002 UNIT: E42"
    cuts = [[page[:at], page[at:]] for at in range(1, len(page))]
    assert all(joined(parts, Glossary()).replace(" ", "") == page.replace(" ", "") for parts in cuts)
    wrong = [
        parts
        for parts in cuts
        if facts(read(joined([*map(str.strip, parts)], Glossary()))) != facts(read(page))
    ]
    assert wrong == []


def test_parts_are_numbered_in_several_ways():
    forms = ["1 of 2 ADDR: 1", "(1/2) ADDR: 1", "1/2: ADDR: 1", "ADDR: 1 (1 of 2)", "1 of 2\nADDR: 1 (Con't)"]
    assert {page_part(form) for form in forms} == {(1, 2, "ADDR: 1")}
    assert page_part("1 of 2\nADDR: 1\n(Con't) 2 of 2") == page_part("ADDR: 1... (1/2)") == (1, 2, "ADDR: 1")
    assert page_part("1/2/26 BARN FIRE") is None


_PIECES = [
    *":;/*#|\n[]=,@&() ",
    *'"<>{',
    "CALL",
    "ADDR",
    "Inc",
    "BOX ",
    "X",
    "14 OAK ST",
    "FIRE",
    "5-002",
    "14:00",
    "28.2, -81.3",
    "1",
]


@settings(max_examples=150)
@given(st.lists(st.sampled_from(_PIECES) | st.text(max_size=3), max_size=30).map("".join))
def test_no_text_makes_it_fail(text):
    page = read_page(text, Listener(Glossary(), lambda said: Remark(), is_sure=True))
    assert page is None or all(value.strip() for value in page.fields.values())
