"""Answers and field texts in people's own words, against the model-labelled corpus and its hard cases."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.reading import train
from bot.flows.commands import read
from bot.language import leanings
from bot.language.emergencies import is_emergency
from bot.language.hearing import Page
from bot.language.redirections import Redirection, read_redirection
from bot.language.replies import code_answered, read_reply
from bot.language.reports import Report, read_report, sounds_grave
from bot.language.utterances import Answer, Noise, Unclear


def corpus(pattern):
    paths = sorted((Path(__file__).parent / "own_words").glob(pattern))
    cases = [json.loads(line) for path in paths for line in path.read_text("utf-8").splitlines()]
    return [case for case in cases if not isinstance(read(case["text"]), Noise)]


def reply(text):
    return read_reply(text, train.TENDER)


def meaning(text):
    """To a page for one tender, a yes with an engine or in an hour is an offer."""
    said = reply(text)
    if isinstance(said, Unclear) or said.verdict not in ("yes", "no", "unable", "wait", "offer"):
        return "none"
    named = [*said.units, *(kind.upper() for _, kind in said.resources)]
    is_another = named and not any(name.startswith(("T", "WATER")) for name in named)
    if said.verdict == "yes" and (is_another or (said.eta or 0) >= 60):
        return "offer"
    return "no" if said.verdict == "unable" else said.verdict


@pytest.mark.parametrize("retype", [str, str.upper, str.lower])
def test_answers_are_taken_and_none_commits_wrongly(retype):
    cases = corpus("answers-*.jsonl")
    misread = [
        (case["text"], found) for case in cases if (found := meaning(retype(case["text"]))) != case["expect"]
    ]
    assert [text for text, found in misread if found == "yes"] == []
    assert len(misread) <= len(cases) * 0.03, misread


@pytest.mark.parametrize(
    ("text", "details"),
    [
        ("yeah we can send tender eleven with two guys be about forty minutes", (("TENDER11",), 2, 40)),
        ("sorry was asleep. 482 yes, T11 w 3, eta 25ish", (("T11",), 3, 25)),
        ("T11 / 2 ff / 35 min", (("T11",), 2, 35)),
        ("We will take it. 2 on the tanker. 35 minutes", ((), 2, 35)),
        ("tanker is leaving now what channel do you want them on", ((), None, None)),
        ("sure thing, rolling in 5", ((), None, None)),
        ("On our way down 441, me + 1, half an hour", ((), 2, 30)),
        ("yes in an hour and a half", ((), None, 90)),
    ],
)
def test_a_unit_a_crew_and_a_time_are_found_anywhere(text, details):
    said = reply(text)
    assert (said.verdict, said.units, said.people, said.eta) == ("yes", *details)


def test_a_code_is_told_from_a_road_and_a_box():
    assert reply("we'll take 482, coming down 441").code == "482"
    assert reply("tied up on 441").code == ""
    assert reply("yes 428, happy to help").code == "428"
    assert reply("YES 5-002") == Answer("yes", box="5-002", remark="YES 5-002")


@pytest.mark.parametrize(("text", "minutes"), [("WAIT 482 10", 10), ("give me five", 5), ("wait one", None)])
def test_a_wait_may_say_how_long(text, minutes):
    assert (reply(text).verdict, reply(text).minutes) == ("wait", minutes)


@pytest.mark.parametrize(
    "text",
    [
        "Yes if needed",
        "should be able to",
        "probably yes",
        "Orlando is sending theirs",
        "Yes this is Apopka",
        "YES 482 2",
        "yes 482 is it reimbursed?",
        "Yes 482 sent by mistake",
        "We have a tender",
    ],
)
def test_a_yes_that_is_only_likely_gets_a_question(text):
    assert reply(text).likely == "yes"


@pytest.mark.parametrize(
    ("text", "units"),
    [
        ("Dear Dispatch,\nYES 482.\nUnit: Tanker 12\nRegards, Duty Officer", ("TANKER12",)),
        ("Reply yes 482 tanker 12 be there in ten", ("TANKER12",)),
        ("yes 824 i meant 482", ()),
        ("T12 is going. E12 stays for coverage.", ("T12",)),
        ("we got it, backing the tanker out now", ()),
        ("Tango one two rolling", ("T12",)),
        ("Tea 12 is on the way", ("T12",)),
    ],
)
def test_a_plain_yes_is_found_among_other_words(text, units):
    assert (meaning(text), reply(text).units) == ("yes", units)


@pytest.mark.parametrize(
    "text",
    [
        "Reply YES 482 or NO 482.",
        "reply yes 482 or no 482",
        "T12 is going if E12 stays",
        "Promise us diesel and we will send T12",
        "Sanford's tanker is responding",
    ],
)
def test_what_only_holds_a_yes_commits_nothing(text):
    assert meaning(text) != "yes"


def test_a_correction_to_another_code_does_not_answer_this_page():
    assert reply("yes 482 i mean 428").code == "428"


def test_no_lesson_commits_wrongly():
    lessons = train.labelled("answers")
    assert [text for text, label in lessons if label != "yes" and meaning(text) == "yes"] == []


def test_a_crew_that_is_not_counted_goes_to_the_chief_in_words():
    assert reply("Sending T11. Officer plus driver.").says_more
    assert not reply("Sending T11 with 2 firefighters").says_more


@pytest.mark.parametrize(
    ("text", "fields"),
    [
        ("Stage at the mall no scratch that stage at the arena smoke is bad", {"staging": "the arena"}),
        ("Stage at the mall, no wait, the arena", {}),
        ("Switch to TAC 3, correction, TAC 4", {"channel": "TAC 4"}),
        ("Park is closed. Report to Station 52.", {"staging": "Station 52"}),
        ("Report to Chief 5 at the road", {}),
        ("Please assemble at Lakeview School rather than the park", {"staging": "Lakeview School"}),
        ("QSY to 154.280", {"channel": "154.280"}),
    ],
)
def test_the_last_word_on_staging_or_a_channel_stands(text, fields):
    assert read_redirection(text).fields == fields


def test_progress_and_breakdowns_are_heard_and_no_warning_is_dropped():
    cases = [
        case for case in corpus("field-*.jsonl") if case["from"] == "unit" and case["expect"] != "emergency"
    ]
    misread = []
    for case in cases:
        report = read_report(case["text"], "Apopka Fire Dept", "Heritage Park")
        heard = ["breakdown"] if report.trouble else report.progress or ["relay", "chatter"]
        misread += [] if case["expect"] in heard else [case["text"]]
        assert report.says_more or not case["warning"], case["text"]
        assert report.trouble != "out" or case["expect"] == "breakdown", case["text"]
    assert len(misread) <= len(cases) * 0.03, misread


def test_new_staging_and_channels_are_heard_and_no_warning_is_dropped():
    for case in corpus("field-*.jsonl"):
        if case["from"] == "chief":
            said = read_redirection(case["text"])
            wanted = {case["expect"]: case["value"]} if case["value"] else {}
            assert {name: value.removeprefix("the ") for name, value in said.fields.items()} == {
                name: value.removeprefix("the ") for name, value in wanted.items()
            }, case["text"]
            assert said.says_more or not case["warning"], case["text"]


def test_every_emergency_is_heard():
    texts = [case["text"] for case in corpus("field-*.jsonl") if case["expect"] == "emergency"]
    assert texts
    assert [text for text in texts if not is_emergency(text)] == []


@pytest.mark.parametrize(
    "text",
    [
        "not en route yet",
        "leaving in 10",
        "almost at staging",
        "will advise when on scene",
        "Ocoee is on scene",
        "gate is locked at staging",
        "the hydrant is out of service",
        "can't get through, tree down",
        "are we staged?",
        "bridge is posted 10 tons, need another way in",
        "the gate at Heritage Park is locked",
        "left a length of hose at your scene",
    ],
)
def test_what_is_not_yet_so_or_is_said_of_another_is_no_report(text):
    report = read_report(text)
    assert (report.progress, report.trouble, report.says_more) == ((), "", True)


@pytest.mark.parametrize(
    "text",
    [
        "Should we move staging to the school?",
        "Staging is muddy",
        "do not use TAC 2",
        "we may stage at the mall",
    ],
)
def test_a_question_a_maybe_or_a_remark_moves_nothing(text):
    assert read_redirection(text) == Redirection({}, says_more=True)


@pytest.mark.parametrize(
    ("name", "examples"),
    [("answers", train.answer_examples), ("field", train.field_examples), ("askings", train.asking_examples)],
)
def test_the_shipped_weights_are_those_that_the_texts_give(name, examples):
    fitted, shipped = train.fit(list(examples())), leanings.model(name)
    stale = "run: python -m benchmarks.reading.train"
    assert shipped.weights.keys() == fitted.weights.keys(), stale
    for clue, weights in fitted.weights.items():
        assert shipped.weights[clue] == pytest.approx(weights, abs=0.02), stale


@pytest.mark.parametrize(
    "text",
    [
        "yes if we find a driver",
        "T11 is down",
        "maybe T11 with 2",
        "can T11 go with 2?",
        "T11",
        "Ocoee is going",
        "sending prayers",
    ],
)
def test_the_model_alone_commits_nothing(text, monkeypatch):
    meanings = leanings.model("answers").meanings
    sure_of_yes = leanings.Model(meanings, {"any": [99 * (each == "yes") for each in meanings]})
    monkeypatch.setattr(leanings, "model", lambda _: sure_of_yes)
    assert meaning(text) != "yes"


def test_what_was_asked_for_decides_which_unit_is_the_answer():
    text = "e11 is tied up but the tanker is free, sending it"
    assert (reply(text).verdict, reply(text).units) == ("yes", ())
    assert read_reply(text, Page(asks_for=lambda name: name.upper().startswith("E"))).verdict == "offer"


def test_a_code_is_found_in_a_strangers_own_words():
    assert code_answered("this is Lt Doe on my own phone, we can send T11 for 482") == "482"
    assert code_answered("who is this?") == ""


def test_a_call_for_help_needs_none_of_the_listed_words():
    text = "something's up with my partner, he's acting real strange get someone here"
    assert (is_emergency(text), sounds_grave(text)) == (False, True)
    assert not sounds_grave("my partner is walking over with the paperwork")


WORDS = "yes no we can't not T11 an engine 482 in 20 min hour and a half stage at to tac 3 w/ 2 if but ½ İ"


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(
    st.text(max_size=80) | st.lists(st.sampled_from([*WORDS.split(), ",", "?"]), max_size=12).map(" ".join)
)
def test_any_text_is_read_as_something(text):
    assert isinstance(reply(text), Answer | Unclear)
    assert isinstance(read_report(text), Report)
    assert all(read_redirection(text).fields.values())


@pytest.mark.parametrize(
    "text",
    [
        "Yes. T11. E11 stays home.",
        "I ALREADY SAID YES THE TRUCK IS GONE DOWN THE ROAD TO YOU",
        "Wasn't easy but I found a driver, so mark us as going",
    ],
)
def test_a_text_that_agrees_and_never_says_no_is_not_taken_for_a_no(text):
    assert meaning(text) != "no"


def test_what_follows_that_is_the_new_staging_is_not_the_place():
    said = read_redirection(
        "come to 4410 canoe creek rd insted thats the new staging, bull loose in the pasture"
    )
    assert "bull" not in said.fields.get("staging", "")
