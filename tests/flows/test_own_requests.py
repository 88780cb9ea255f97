"""Requests in chiefs' own words."""

import pytest

from benchmarks.reading.requests import Outcome, judge
from benchmarks.reading.scoring import CORPUS, cases_in
from bot.engine.records import Summary
from bot.language.places.spellings import may_be_one
from tests.flows.phone import Phone


def play(case):
    phone = Phone()
    phone.texts(case["text"])
    first_replies = sum(to == phone.actor.via for to, _ in phone.sent)
    if not phone.opened:
        phone.texts("GO")
    told = [words for to, words in phone.sent if to == phone.actor.via]
    texts, posts = ([words for to, words in phone.sent if to.channel == each] for each in ("sms", "slack"))
    outcome = Outcome([Summary.of(mission) for mission in phone.opened], told, first_replies, texts, posts)
    return judge(case, outcome, phone.plan, phone.directory), told


@pytest.mark.parametrize("path", sorted(CORPUS.glob("requests-*.jsonl")), ids=lambda path: path.stem)
def test_the_model_labelled_corpus_is_paged_rightly_and_none_of_it_wrongly(path):
    verdicts = {case["text"]: play(case)[0] for case in cases_in(path)}
    assert {text: verdict.wrong for text, verdict in verdicts.items() if verdict.wrong} == {}
    missed = {text: verdict.missed for text, verdict in verdicts.items() if verdict.missed}
    assert len(missed) <= len(verdicts) * 0.04, missed


def test_what_is_wanted_is_heard_in_many_voices():
    """Model-written texts whose places are not labelled, so that the tagger must not learn from them."""
    verdicts = {case["text"]: play(case)[0] for case in cases_in(CORPUS / "wanted.jsonl")}
    assert {
        text: each.wrong + each.missed for text, each in verdicts.items() if each.wrong or each.missed
    } == {}


def sent(*texts):
    phone = Phone()
    phone.texts(*texts)
    (mission,) = phone.opened
    return mission


def titles(mission):
    return sorted(position.title for position in mission.positions)


def pages(phone):
    return [words for _, words in phone.sent if "Reply YES" in words]


def test_trouble_with_no_box_gets_one_question_and_keeps_what_was_said():
    phone = Phone()
    question = phone.texts("house fire 14 Oak St people trapped")
    assert "What should be sent?\n1) Box 5-001" in question
    assert "EMERGENCY" not in question
    assert "has it and may call you" in question  # with people trapped, dispatch does not wait
    phone.texts("2", "GO")
    assert titles(*phone.opened) == ["Water Tender"]
    assert "house fire at 14 Oak St.\npeople trapped" in pages(phone)[0]


@pytest.mark.parametrize("answer", ["GO", "I don't know", "3"])
def test_a_question_that_fails_goes_to_a_person(answer):
    phone = Phone()
    assert "has it" not in phone.texts("big fire at 14 Oak St")
    assert "has it and may call you" in phone.texts(answer)
    assert phone.opened == []


@pytest.mark.parametrize("text", ["I need help out here now", "I was in a wreck on 192, I'm trapped"])
def test_a_chiefs_own_cry_for_help_rings_and_is_asked_about(text):
    said = Phone().texts(text)
    assert said.startswith("EMERGENCY: ringing")
    assert "What should be sent?" in said


def test_what_may_be_wanted_is_offered_first_and_never_paged_on_go():
    phone = Phone()
    assert "1) two engines\n2) Box 5-001" in phone.texts("we could stand two engines at the Omni landfill")
    phone.texts("GO")
    assert phone.opened == []
    phone.texts("1", "GO")
    assert titles(*phone.opened) == ["Engine", "Engine"]


@pytest.mark.parametrize(
    "team",
    [
        "eng strike taem",
        "an engine strike teen",
        "engine strk tm",
        "strike teen of engines",
        "an engine strike",
    ],
)
def test_a_slip_never_makes_one_engine_of_a_strike_team(team):
    assert titles(sent(f"need {team} at 14 Oak St", "GO")) == ["Engine"] * 5 + ["Strike Team Leader"]


@pytest.mark.parametrize(
    "card",
    ["tender card", "our water supply box", "whichever box has the tanker on it", "box 5-2", "box 5:002"],
)
def test_a_card_is_known_by_what_it_sends_and_however_it_is_dictated(card):
    assert sent(f"{card}, barn fire 14 Oak St", "GO").box == "5-002"


@pytest.mark.parametrize(
    ("words", "count"),
    [
        ("go straight to 2nd", 7),
        ("bump it to a second", 7),
        ("it spread to a second house", 6),
        ("go to the second gate", 6),
        ("we may go to a second", 6),
    ],
)
def test_a_second_alarm_needs_no_word_alarm(words, count):
    assert len(sent(f"box 5-001 store fire 14 Oak St, {words}", "GO").positions) == count


def test_a_fire_that_began_as_a_drill_is_asked_about():
    assert "Is this real" in Phone().texts("This began as a drill. Need 3 engines at 14 Oak St; GO")


@pytest.mark.parametrize(
    "text", ["we're losing it", "heavy fire I need you to send the", "get me more people"]
)
def test_an_idle_chief_in_trouble_is_asked_what_to_send(text):
    assert "What should be sent?" in Phone().texts(text)


def test_a_missing_count_is_asked_for():
    assert titles(sent("need tankers 90 Pine Grove Rd", "3", "GO")) == ["Water Tender"] * 3


def test_more_for_a_draft_is_added_to_it():
    assert titles(sent("an engine to 14 Oak St", "and a ladder", "GO")) == ["Aerial Ladder", "Engine"]


def test_a_second_thought_never_rides_on_the_page():
    assert sent("5-002 barn fire 14 Oak St", "actually dont send it yet", "GO").remarks == ""


def test_a_dashed_box_is_never_another():
    phone = Phone()
    assert "has no box 5-001-3" in phone.texts("BOX 5-001-3 vehicle fire at 14 Oak St GO")
    assert phone.opened == []


@pytest.mark.parametrize("text", ["BOXES", "what boxes do I have?"])
def test_boxes_lists_the_cards(text):
    assert "Box 5-001, Engine Strike Team (Type-I)\nBox 5-002, Water Tender" in Phone().texts(text)


def test_a_question_about_a_box_is_told_what_it_sends():
    assert "Nobody is paged. Box 5-002, Water Tender" in Phone().texts(
        "do we still have box 5-002 available?"
    )


@pytest.mark.parametrize(
    "words",
    [
        "Situation is bad",
        "just trying to hold it",
        "don't really know what's burning",
        "wires are not live",
        "just checking the attic now",
        "nobody really hurt",
        "smoke showing and we don't know how far it went",
        "kid hurt at soccer practice",
        "this is not a drill",
    ],
)
def test_a_fire_is_never_taken_for_a_drill(words):
    assert not sent(f"{words}, need 1 engine at 14 Oak St; GO").drill


@pytest.mark.parametrize(
    "words", ["pratice", "showing the rookies", "man impaled by a drill", "Training fire got away"]
)
def test_a_sign_of_an_exercise_holds_go_until_the_chief_says(words):
    phone = Phone()
    assert "Is this real, or an exercise?" in phone.texts(f"{words}, need 1 engine at 14 Oak St; GO", "GO")
    phone.texts("1", "GO")
    assert [mission.drill for mission in phone.opened] == [False]


@pytest.mark.parametrize(
    "text", ["1 engine to 14 Oak St drill; GO", "need 1 engine (just practicing) 14 Oak St GO"]
)
def test_an_exercise_is_paged_as_a_drill(text):
    assert sent(text).drill


@pytest.mark.parametrize("correction", ["REAL", "no this is real", "not a drill"])
def test_a_drill_that_is_none_can_be_made_real(correction):
    assert not sent("training 1 engine 14 Oak St", correction, "GO").drill


@pytest.mark.parametrize(
    "parts",
    [
        ("(1/2) need 1 engine house fire at 14", "(2/2) Oak St, people trapped"),
        ("(2/2) Oak St, people trapped", "(1/2) need 1 engine house fire at 14"),
        ("1/2 need 1 engine house fire at", "2/2 14 Oak St, people trapped"),
        ("need 1 engine house fire at 1/2", "14 Oak St, people trapped 2/2"),
    ],
)
def test_numbered_parts_are_joined(parts):
    mission = sent(*parts, "GO")
    assert (mission.fields["location"], mission.remarks) == ("14 Oak St", "people trapped")


def test_a_request_sent_again_changes_the_mission():
    first = "1 tanker barn fire 9 Hay Rd; GO"
    mission = sent(first, "need a tanker, barn fire at 9 Hay Road, stage at the church. Wires are down")
    assert (mission.fields["staging"], mission.remarks) == ("the church", "Wires are down")
    assert titles(mission) == ["Water Tender"]


def test_a_list_sent_again_with_more_adds_only_that():
    phone = Phone()
    asked = phone.texts("1 tanker barn fire 9 Hay Rd; GO", "1 tanker and 1 engine barn fire 9 Hay Rd; GO")
    assert "Reply SAME to add Engine to it" in asked
    phone.texts("SAME")
    assert titles(*phone.opened) == ["Engine", "Water Tender"]


@pytest.mark.parametrize(
    ("first", "second", "is_one"),
    [
        ("14 N. Oak St", "fourteen north oak street", True),
        ("Publix, 4400 W Vine Street", "4400 Vine St, Kissimmee", True),
        ("sixty two hundred Bass Highway", "6200 bass hwy", True),
        ("the landfill, 1501 Omni Way", "1501 omny way st cloud", True),
        ("Nova Rd and 192", "192 at Nova", True),
        ("14 Oak St", "41 Oak St", False),
        ("14 Oak St", "14 Elm St", False),
        ("\ud800", "14 Elm St", False),
    ],
    ids=ascii,
)
def test_two_spellings_of_a_place(first, second, is_one):
    assert may_be_one(first, second) == may_be_one(second, first) == is_one


@pytest.mark.parametrize(
    "sign",
    [
        "This is our quarterly communications check",
        "no apparatus should respond",
        "monthly pager check",
        "everyone stay in quarters",
        "verifying the contact numbers",
    ],
)
def test_a_check_of_the_paging_is_asked_about_and_go_does_not_send_it(sign):
    phone = Phone()
    phone.texts(f"Box 5-002 for Lakefront Park. {sign}", "GO")
    assert phone.opened == []


@pytest.mark.parametrize(
    "text",
    [
        "Going to look at some smoke toward Fort Drum, could be I'll want a tanker",
        "I was wondering if I did ask for 5-002 how long would it take to get one down to Kenansville",
        "chances are we'll need 2 engines at 14 Oak St",
        "a tanker for 14 Oak St, but it may be nothing",
    ],
)
def test_a_guess_at_what_will_be_wanted_pages_nobody(text):
    phone = Phone()
    phone.texts(text, "GO")
    assert phone.opened == []


def test_there_is_no_place_to_stage():
    mission = sent("BOX 5-002 barn fire at 14 Oak St. Nobody closer than the Wawa, stage there.", "GO")
    assert mission.fields.get("staging") != "there"


@pytest.mark.parametrize(
    ("added", "title", "count"),
    [
        ("+ a tower", "Aerial Platform", 1),
        ("plus two brush", "Brush Truck", 2),
        ("and one transport ambulance", "Ambulance", 1),
    ],
)
def test_apparatus_that_is_added_to_a_box_is_sent(added, title, count):
    assert titles(sent(f"Fill 5-001 {added}. House fire at 14 Oak St", "GO")).count(title) == count


@pytest.mark.parametrize(
    ("text", "sends"),
    [
        ("5002 and a medic unit. 14 Oak St", ["Ambulance", "Water Tender"]),
        ("5-002 + 2E. 14 Oak St", ["Engine", "Engine", "Water Tender"]),
        ("Tech rescue + 1 ambulance, 14 Oak St", ["Ambulance", "Technical Rescue Team"]),
        ("have an engine here, need 1 more and a tanker 14 Oak St", ["Engine", "Water Tender"]),
        ("need an ALS ambulance, ambulance to stage at the gate, 14 Oak St", ["ALS Ambulance"]),
        ("need 2 engines, ladder is on scene at 14 Oak St", ["Engine", "Engine"]),
        ("need a tanker, 2 engines already at 14 Oak St", ["Water Tender"]),
        ("Don't think we'll need the whole strike team, just send 1 engine to 14 Oak St", ["Engine"]),
        ("5-002 to 14 Oak St and I'll get a battalion chief over there to meet them", ["Water Tender"]),
        ("Need Orlando's ladder at 14 Oak St", ["Aerial Ladder"]),
    ],
)
def test_no_resource_is_dropped_or_doubled(text, sends):
    assert titles(sent(text, "GO")) == sends


@pytest.mark.parametrize("words", ["on deck for 14 Oak St", "for 14 Oak St but hold them"])
def test_a_box_that_is_only_to_be_ready_pages_nobody(words):
    phone = Phone()
    phone.texts(f"Box 5-001 {words}", "GO")
    assert phone.opened == []
