import pytest

from bot.language.dictation import as_typed, keyed_boxes, wants_a_person

BOXES = ("5-001", "5-002", "0510", "12-3", "123", "A123", "4-100", "7B", "7C")


@pytest.mark.parametrize(
    ("speech", "typed"),
    [
        ("Five dash oh oh one.", "Box 5-001"),
        ("Box 5 dash 001. Brush fire.", "Box 5-001, Brush fire."),
        ("Box 5-0 02 barn fire", "Box 5-002, barn fire"),
        ("Box, 5,001.", "Box 5-001"),
        ("Box 500 2.", "Box 5-002"),
        ("Box 5. 001.", "Box 5-001"),
        ("Fox five double oh too", "Box 5-002"),
        ("box five zero zero to 14 Oak Street", "Box 5-002, 14 Oak Street"),
        ("Box five thousand one", "Box 5-001"),
        ("box five dash two", "Box 5-002"),
        ("Box for dash one hundred", "Box 4-100"),
        ("Box oh five ten", "Box 0510"),
        ("box twelve dash three", "Box 12-3"),
        ("box one twenty three", "Box 123"),
        ("Give me box number alpha one two three for a house fire", "Give me Box A123, for a house fire"),
        ("Box seven bravo.", "Box 7B"),
        ("House. Fire at. 14. Oak. Street.", "House Fire at 14 Oak Street."),
        ("fire at fourteen fifty North Main Street", "fire at 1450 North Main Street"),
        ("Chief Doe.", "chief: Doe"),
        ("Cancel.", "disregard"),
        ("Nine oh five Pine Road", "905 Pine Road"),
        ("at two hundred and twelve Elm Avenue", "at 212 Elm Avenue"),
        ("This is Chief Doe with Osceola Fire, box 5-002 barn fire. Thanks.", "Box 5-002, barn fire"),
        ("Yeah, this is the chief. Barn fire at 14 Oak Street", "Barn fire at 14 Oak Street"),
        ("This is Osceola County requesting two engines", "requesting two engines"),
        ("Osceola command to dispatch, fire at 14 Oak Street, over.", "fire at 14 Oak Street"),
        ("fire at uh fourteen, um, Oak Street", "fire at 14 Oak Street"),
        ("fire at 1 4 5 0 Oak Street", "fire at 1450 Oak Street"),
        ("box 5:02 fire at 2:10 Oak Street", "Box 5-002, fire at 210 Oak Street"),
        ("fire at one twenty Oak Street no sorry two ten Oak Street", "fire at 210 Oak Street"),
        ("fire at 14 Oak Street, correction, Oak Avenue", "fire at 14 Oak Avenue"),
        ("barn fire, no wait, house fire", "house fire"),
        ("staging at the school no make that the church", "staging at the church"),
        ("box five oh oh one, I mean five oh oh two, barn fire", "Box 5-002, barn fire"),
        ("barn fire have them come up on fire ground two", "barn fire; channel: FIRE GROUND 2"),
        ("switch to channel five staging at the school", "channel: 5; staging at the school"),
        ("wreck on State Road fifty at exit twenty two", "wreck on State Road 50 at exit 22"),
    ],
)
def test_speech_is_put_as_it_would_be_typed(speech, typed):
    assert as_typed(speech, BOXES) == typed


@pytest.mark.parametrize(
    "speech",
    ["123 Oak Street", "Box 9-009 house fire", "box truck on fire", "Need two engines. Stage at the school."],
)
def test_no_box_is_guessed_at(speech):
    assert as_typed(speech, BOXES) == speech


@pytest.mark.parametrize(
    "speech",
    [
        "This is Captain Doe Mayday, we are trapped",
        "Box 5-002, sorry, 14 Oak Street",
        "fire at 14 Oak Street, sorry, cross street is Elm",
        "fire at 14 Oak Street, actually Pine Road is blocked",
        "barn fire, don't use tac three",
        "the truck has rolled over",
        "No thank you",
    ],
)
def test_nothing_that_was_meant_is_dropped(speech):
    assert as_typed(speech, BOXES) == speech


@pytest.mark.parametrize(
    ("keys", "boxes"),
    [
        ("5001", ["5-001"]),
        ("5*001", ["5-001"]),
        ("5*2", ["5-002"]),
        ("510", ["0510"]),
        ("123", ["123"]),
        ("12*3", ["12-3"]),
        ("2123", ["A123"]),
        ("72", ["7B", "7C"]),
        ("5009", []),
        ("0", []),
        ("*", []),
    ],
)
def test_keys_mean_the_closest_box(keys, boxes):
    assert keyed_boxes(keys, BOXES) == boxes


def test_only_a_plain_wish_for_a_person_is_one():
    assert all(map(wants_a_person, ["Dispatch.", "Operator, please", "I need to talk to a person."]))
    assert not any(map(wants_a_person, ["Dispatch two engines", "Person trapped"]))
