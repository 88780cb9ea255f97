"""However a request comes in, it keeps its own place and number, and each text says which fire it means."""

from datetime import timedelta

import pytest

from bot.flows.model.rungs import Purpose
from bot.language.dictation import as_typed
from bot.language.emergencies import is_emergency
from tests.flows.everyone import Everyone
from tests.flows.phone import Phone
from tests.flows.tabletop import region

BARN = "BOX 5-002 barn fire at 14 Oak St; staging Heritage Park; GO"
TAGGED = (
    "[Osceola 911] STRUCTURE FIRE at 880 S Kenansville Rd, Kenansville. Cross: Lake Marian Rd. Box 5-002. "
    "Respond on TAC 2. Incident 26-7730."
)


def draft_of(phone):
    (draft,) = [mission for mission in phone.missions.values() if mission.is_draft]
    return draft


def is_ringing(phone):
    return any(mission.ladders_for(Purpose.EMERGENCY) for mission in phone.missions.values())


@pytest.mark.parametrize(
    ("text", "location", "channel"),
    [
        (
            "MUTUAL AID REQUEST: BOX 5-002, WILDFIRE, 9000 BLK DEER PARK RD, STAGE AT STATION 57, TAC 9, "
            "INC 26-8841",
            "9000 BLK DEER PARK RD",
            "TAC 9",
        ),
        (
            "Box Alarm 5-001 - Dwelling Fire - 930 Carolina Ave - x 9th St & 10th St - Ops 3 - Inc 26-0001",
            "930 Carolina Ave (between 9th St and 10th St)",
            "Ops 3",
        ),
        (TAGGED, "880 S Kenansville Rd, Kenansville (near Lake Marian Rd)", "TAC 2"),
        ("we need box 5-001 for a house fire at 9 Elm St, our run number is 26-0001", "9 Elm St", None),
        ("Box 5-001 house fire at 9 Elm St CAD# 26-0001", "9 Elm St", None),
        ("Box 5-001 house fire at 9 Elm St; radio: VFIRE21", "9 Elm St", "VFIRE21"),
        ("TYPE: FIRE-BRUSH LOC: 9 ELM ST ESZ: 5-001 RADIO: VFIRE21", "9 ELM ST", "VFIRE21"),
        (
            "14:32 BOX 5-001 BUILDING FIRE 1100 E VINE ST BTWN MICHIGAN AVE & KELLEY AVE TAC 7 F260003411",
            "1100 E VINE ST (between MICHIGAN AVE and KELLEY AVE)",
            "TAC 7",
        ),
        (
            "SUBJ:WORKING FIRE MSG:LOC 3850 PACKARD AVE ST CLOUD X CORD AVE BOX 5-001 CH 4 INC 2600781",
            "3850 PACKARD AVE, ST CLOUD (near CORD AVE)",
            "CH 4",
        ),
        ("CALL: BARN FIRE ADDR: 1200 CH 4 BOX: 5-001", "1200 CH 4", None),
        ("(1/2) CALL: HOUSE FIRE ADDR: 9 ELM ST BOX: 5-001\n(2/2) TAC: 3 RUN# 26-1188", "9 ELM ST", "TAC 3"),
        ("1/2 Box 5-001 house fire at\n2/2 9 Elm St", "9 Elm St", None),
        (
            as_typed("Yeah this is Osceola command, box 5-001 fire at 9 Elm St, we're on tac three"),
            "9 Elm St",
            "TAC 3",
        ),
        ("box 5-002, no sorry, make that 5-001, woods fire at 9 Elm St", "9 Elm St", None),
        ("I need 4 engines no make it 3 engines at 9 Elm St", "9 Elm St", None),
    ],
)
def test_a_second_request_gets_a_clean_draft_of_its_own(text, location, channel):
    chief = Phone()
    reply = chief.texts(BARN, text)
    draft = draft_of(chief)
    assert (draft.fields["location"], draft.fields.get("channel"), draft.remarks) == (location, channel, "")
    assert reply.startswith("READ-BACK") and "has not come" not in reply
    assert not (chief.opened[0].remarks or is_ringing(chief))


def test_a_whole_request_with_an_unknown_mission_number_is_read_back():
    chief = Phone()
    reply = chief.texts("26-8841 BOX 5-002 barn fire at 14 Oak St; GO")
    assert "no open mission 26-8841" in reply and "READ-BACK Box 5-002" in reply
    assert not chief.opened
    assert "PAGING" in chief.texts("GO")


@pytest.mark.parametrize("text", [f"{TAGGED} MAYDAY", "Mayday firefighter down. BOX 5-002 fire at 14 Oak St"])
def test_a_request_that_raises_an_alarm_gets_its_draft_too(text):
    chief = Phone()
    chief.texts(text)
    assert is_ringing(chief) and draft_of(chief).box == "5-002"


def test_a_senders_tag_is_no_call_for_help():
    assert not any(map(is_emergency, ["[Osceola 911] test page", "Osceola County E911: road closed"]))
    assert all(map(is_emergency, ["[Osceola 911] man down", "call 911: now", "[911]", "E51 needs 911: now"]))


def test_notes_that_ask_for_more_than_the_box_sends_are_queried():
    chief, page = Phone(), "CALL: BRUSH FIRE\nADDR: 9 ELM ST\nBOX: 5-002\nINFO: NEED {}"
    assert "CHECK" not in Phone().texts(page.format("1 TANKER"))
    reply = chief.texts(page.format("2 TANKERS"))
    assert "CHECK: the notes ask for 2 TANKERS" in reply
    chief.texts(reply.partition("For the rest, text: ")[2].splitlines()[0], "GO")
    assert [position.title for position in chief.opened[0].positions] == ["Water Tender"] * 2


def test_a_read_back_that_asks_same_or_new_says_what_pages():
    chief = Phone()
    reply = chief.texts(BARN, "BOX 5-002 brush fire at 900 Canoe Creek Rd")
    assert "NEW pages at once" in reply and "GO" not in reply
    assert "PAGING" in chief.texts("NEW")


def test_a_stand_down_from_a_box_that_is_open_twice_leaves_the_other_orders_standing():
    all_ = Everyone(*region("florida"))
    all_.text("Osceola Fire Chief", BARN)
    all_.text("Apopka Shift", "YES {code} T31")
    all_.text("Osceola Fire Chief", "BOX 5-002 brush fire at 900 Canoe Creek Rd")
    all_.text("Osceola Fire Chief", "NEW")
    all_.wait(timedelta(minutes=6))
    all_.text("Osceola Fire Chief", "26-0002 DISREGARD")
    said = all_.to("Apopka Shift")
    assert "DO NOT RESPOND to Box 5-002, mission 26-0002 (brush fire at 900 Canoe Creek Rd)" in said
    assert said.endswith("Your other orders stand: mission 26-0001.")


@pytest.mark.parametrize(
    ("speech", "typed"),
    [
        ("Can I get to engines and for tankers", "Can I get 2 engines and 4 tankers"),
        ("We have a need for tankers", "We have a need for tankers"),
        ("Hi, this is Chief Doe, I need a ladder", "I need a ladder"),
        ("This is a big one, command needs a ladder", "This is a big one, command needs a ladder"),
        ("Yeah we can send tanker 31", "Yeah we can send tanker 31"),
        ("We're on 14 Oak Street", "We're on 14 Oak Street"),
    ],
)
def test_what_is_misheard_or_only_a_greeting(speech, typed):
    assert as_typed(speech) == typed
