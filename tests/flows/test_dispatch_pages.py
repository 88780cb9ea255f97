"""A dispatch page that a person forwards ends in the same draft, read-back and GO as a text."""

from dataclasses import replace

import pytest

from bot.directory.model import Contact, PageWord
from bot.flows.model.effects import World
from bot.flows.model.people import Address, identify
from tests.flows.phone import Phone
from tests.scenarios.region import sample

DESK = Contact("Night Desk", "R5DC", ("dispatcher",), mobile="+14075550140")
PAGE = "CALL: BARN FIRE\nADDR: 14 OAK ST\nX: ELM / PINE\nBOX: 5-002\nUNIT: E42\nInc# 26-0412"
NO_BOX = "CALL: BARN FIRE\nADDR: 14 OAK ST\nUNIT: E42"


def phone_in(directory, number):
    phone = Phone(number)
    phone.directory, phone.world = (
        directory,
        World(phone.world.now, phone.plan, directory, phone.world.channels),
    )
    phone.actor = identify(directory, number, Address("sms", number))
    return phone


@pytest.fixture
def desk():
    return phone_in(sample(DESK), DESK.mobile)


def pages(phone):
    return [text for to, text in phone.sent if to.channel == "sms" and text.startswith("MUTUAL AID")]


def test_a_chiefs_page_is_read_back_and_sent_with_no_label_or_code():
    chief = Phone()
    assert "READ-BACK Box 5-002" in chief.texts(PAGE)
    assert not chief.opened
    chief.texts("GO")
    assert pages(chief)[0].splitlines()[1:-1] == ["BARN FIRE at 14 OAK ST (between ELM and PINE)."]
    assert chief.opened[0].forwarded.number == "26-0412"


@pytest.mark.parametrize(
    "rest", [["chief: Doe", "GO"], ["Doe", "GO"], ["chief: Doe; GO"], ["Chief Doe", "go"]]
)
def test_the_box_settles_whose_it_is_but_a_chief_must_still_authorize_it(desk, rest):
    assert "Water Tender for Osceola" in desk.texts(PAGE)
    assert "Needed first: authorizing chief" in desk.texts("GO")
    desk.texts(*rest)
    (mission,) = desk.opened
    assert (mission.chief.name, mission.fields["chief"].removeprefix("Chief ")) == (
        "Osceola Fire Chief",
        "Doe",
    )


@pytest.mark.parametrize("whose", ["2", "Seminole", "for seminole", "FOR Seminole; chief: Roe"])
def test_a_page_is_kept_while_the_bot_asks_whose_it_is(desk, whose):
    assert "Whose request is it?\n1) Osceola County\n2) Seminole County\nReply" in desk.texts(NO_BOX)
    assert 'no department called "Gotham"' in desk.texts("FOR Gotham; chief: Roe")
    assert "1) Box 5-003" in desk.texts(whose)
    desk.texts("1", "GO")
    (mission,) = desk.opened
    assert (mission.chief.name, mission.box, mission.fields["location"]) == (
        "Seminole Fire Chief", "5-003", "14 OAK ST",
    )  # fmt: skip


def test_a_box_that_two_departments_have_is_kept_until_one_is_named():
    card = sample().cards_of("OSC")[1]
    desk = phone_in(sample(DESK, replace(card, requester="SCFD")), DESK.mobile)
    assert "1) Osceola County\n2) Seminole County\nReply" in desk.texts(PAGE)
    desk.texts("FOR Seminole; chief: Roe; GO")
    assert [(each.requester.id, each.box) for each in desk.opened] == [("SCFD", "5-002")]


@pytest.mark.parametrize("clue", ["AGENCY: SCFD", "LAT: 28.72 LON: -81.25"])
def test_an_agency_or_a_point_on_the_page_settles_it(desk, clue):
    desk.texts(f"{NO_BOX}\n{clue}")
    assert desk.missions["m0"].requester.id == "SCFD"


def test_a_persons_words_around_a_page_are_read_as_ever(desk):
    desk.texts(f"FOR Osceola; chief: Doe; {NO_BOX}\nNEED 2 engines; staging: the school; GO")
    (mission,) = desk.opened
    assert (mission.needs, mission.fields["staging"], mission.remarks) == (["Engine"] * 2, "the school", "")


def test_a_later_page_changes_only_what_it_says_anew():
    chief = Phone()
    chief.texts(PAGE, "location: 41 Oak St", PAGE + "\nTAC: 3", "GO")
    assert "Radio channel: TAC 5" in chief.texts(
        "UPDATE Inc#: 26-0412 ADDR: 14 OAK ST TAC: 5 INFO: HORSES INSIDE"
    )
    (mission,) = chief.opened
    assert (mission.fields["location"], mission.remarks) == ("41 Oak St", "HORSES INSIDE")
    assert "another box, and nobody is paged" in chief.texts(PAGE.replace("5-002", "5-001"))
    assert len(pages(chief)) == 1
    assert "Nothing changed" in chief.texts("Incident #26-0001; channel: TAC 7")
    assert "no request of yours has incident 26-0999" in chief.texts("UPDATE Inc#: 26-0999 TAC: 2")


def test_a_page_for_another_incident_inherits_nothing(desk):
    desk.texts(PAGE, "chief: Doe")
    assert "14 OAK ST (between ELM and PINE) is dropped" in desk.texts(
        "CALL: BRUSH FIRE ADDR: 9 ELM ST BOX: 5-003"
    )
    assert "Needed first: authorizing chief" in desk.texts("GO")


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("who", ["+14075550100", DESK.mobile])
def test_numbered_parts_join_where_they_were_cut(who, order):
    phone = phone_in(sample(DESK), who)
    parts = [
        "1 of 2\nFRM:cad@county.example\nMSG:CALL: BARN FIRE ADDR: 14 HICK",
        "(Con't) 2 of 2\nORY RD BOX: 5-002(End)",
    ]
    first, second = parts[::order]
    assert "has not come yet" in phone.texts(first)
    phone.texts(second)
    (draft,) = (each for each in phone.missions.values() if each.is_draft)
    assert draft.fields == {"box": "5-002", "incident": "BARN FIRE", "location": "14 HICKORY RD"}


def test_a_code_is_left_off_until_the_region_explains_it():
    page = "SIGNAL: X71Q WHR: 14 OAK ST CITY: KISS BOX: 5-002"
    assert 'call type "X71Q" is a code' in Phone().texts(page)
    words = [PageWord("X71Q", "silo fire"), PageWord("KISS", "Kissimmee"), PageWord("WHR", "address", True)]
    chief = phone_in(type(sample())(**sample().tables() | {"page_words": words}), "+14075550100")
    chief.texts(page, "GO")
    assert "\nsilo fire at 14 OAK ST, Kissimmee.\n" in pages(chief)[0]


def test_a_test_page_is_asked_about_and_a_duty_officers_goes_to_a_person():
    chief = Phone()
    assert "Is this real, or an exercise?" in chief.texts("CALL: TEST PAGE ADDR: 14 OAK ST BOX: 5-002; GO")
    officer = Phone("+14075550115")
    assert "Passed to" in officer.texts(PAGE)
    assert not (chief.opened or officer.opened)


def test_a_later_pages_notes_do_not_rename_the_incident():
    chief = Phone()
    chief.texts(PAGE, "GO", "Inc# 26-0412 NOTES: SMOKE FROM THE REAR")
    (mission,) = chief.opened
    assert (mission.fields["incident"], mission.remarks) == ("BARN FIRE", "SMOKE FROM THE REAR")


def test_a_cancellation_starts_nothing_and_calls_nothing_off():
    chief, cancelled = Phone(), f"{PAGE}\nSTATUS: CANCELLED\nGO"
    assert 'says "CANCELLED", so it starts no request' in chief.texts(cancelled)
    assert "no request waiting" in chief.texts("GO")
    assert "your request is still waiting" in chief.texts(PAGE, cancelled)
    assert not chief.opened
    assert "mission 26-0001 goes on" in chief.texts("GO", cancelled)
    assert chief.opened[0].is_open


def test_a_page_in_quotation_marks_is_not_taken_for_a_reaction():
    assert "14 Oak St" in Phone().texts('From dispatch: "box 5-002 barn fire at 14 Oak St, horses inside"')
