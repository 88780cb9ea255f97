import csv
import io
import json
from datetime import UTC, datetime

from bot.engine.wording import catalog
from bot.paperwork import exports
from bot.paperwork.timeline import Narrator

HOUR = 60


def said(unit):
    return [line["text"] for period in unit["periods"] for line in period["lines"]]


def test_response_times_run_from_each_agencys_own_page(story):
    s = story()
    s.page(0, "Orlando", 1)
    s.page(0, "Apopka", 2)
    s.add(1, "note", "Apopka", text="all out on a call")
    s.of(1, "declined", "Apopka", {2: ""})
    s.page(1, "Ocoee", 2)
    s.of(2.5, "committed", "Orlando", {1: "E1"})
    s.of(4, "silent", "Ocoee", {2: ""})
    s.page(4, "Maitland", 2)
    s.of(6, "committed", "Maitland", {2: "E45"})
    s.add(6, "filled", held=2, of=2)
    s.report(9, "enroute", "Maitland", {2: "E45"})
    s.report(71, "staged", "Maitland", {2: "E45"})
    facts = s.facts()
    keys = ("agency", "answers", "said", "to_answer", "to_enroute", "to_staged")
    assert [tuple(page[key] for key in keys) for page in facts["pages"]] == [
        ("Orlando", ["committed"], [], "0:02:30", "", ""),
        ("Apopka", ["declined"], ["all out on a call"], "0:01:00", "", ""),
        ("Ocoee", ["silent"], [], "", "", ""),
        ("Maitland", ["committed"], [], "0:02:00", "0:05:00", "1:07:00"),
    ]
    outcome = facts["outcome"]
    assert (outcome["to_first_yes"], outcome["to_fill"], outcome["ended"]) == ("0:02:30", "0:06:00", "")


def test_a_unit_that_gave_its_position_back_keeps_its_own_log(story):
    s = story()
    s.of(1, "committed", "Orlando", {1: "E1", 2: "E7"})
    s.add(5, "note", "Orlando", text="blown tire")
    s.of(5, "gave_back", "Orlando", {2: "E7"})
    s.of(7, "committed", "Ocoee", {2: ""})
    s.of(8, "updated", "Ocoee", {2: "E25"})
    s.add(9, "assembly", "Chief", place="Station 51")
    s.add(20, "activity", "Ocoee", what="log", text="pumping", positions=[2], units=["E25"])
    e1, e7, e25 = s.facts()["units"]
    assert said(e1) == ["Orlando committed Engine (E1)", "Assembly point: Station 51"]
    assert said(e7) == [
        "Orlando committed Engine (E7)",
        "Orlando says: blown tire",
        "Orlando gave back Engine (E7)",
    ]
    assert (e25["name"], said(e25)[-1]) == ("E25", "LOG E25: pumping")


def test_a_unit_has_a_log_for_each_period_that_it_worked(story):
    s = story()
    s.of(1, "committed", "Orlando", {1: "E1"})
    s.of(12 * HOUR, "committed", "Ocoee", {2: "E25"})
    s.report(25 * HOUR, "home", "Orlando", {1: "E1"})
    s.add(37 * HOUR, "expired")
    s.add(2000 * HOUR, "delivery", progress="delivered", by="sms", name="Chief", tag="", reason="")
    home, still_out = s.facts()["units"]
    assert [(p["number"], p["from"], p["to"], len(p["lines"])) for p in home["periods"]] == [
        (1, "04/14/2026 14:00", "04/15/2026 02:00", 1),
        (2, "04/15/2026 02:00", "04/15/2026 14:00", 0),
        (3, "04/15/2026 14:00", "04/16/2026 02:00", 1),
    ]
    assert [period["number"] for period in still_out["periods"]] == [2, 3, 4]


def test_a_period_is_twelve_hours_on_the_night_that_the_clocks_change(story):
    s = story(start=datetime(2026, 11, 1, 0, 0, tzinfo=UTC))
    s.of(1, "committed", "Orlando", {1: "E1"})
    [period] = s.facts()["units"][0]["periods"]
    assert (period["from"], period["to"]) == ("10/31/2026 20:00", "11/01/2026 07:00")


def test_a_page_shows_how_it_went_out_and_a_failure_has_its_own_line(story):
    s = story()
    s.page(0, "Orlando", 1, tags=["ask:Orlando", "post:0"])
    for minute, progress, by, name, tag in (
        (1, "delivered", "sms", "Shift", "ask:Orlando"),
        (2, "accepted", "sms", "Shift", "ask:Orlando"),
        (2, "accepted", "slack", "Center", "post:0"),
        (3, "accepted", "slack", "Center", "post:0"),
    ):
        s.add(minute, "delivery", progress=progress, by=by, name=name, tag=tag, reason="")
    s.add(4, "undelivered", progress="failed", by="voice", name="Shift", tag="ask:Orlando", reason="busy")
    _, page, failure = s.facts()["timeline"]
    assert page["receipts"] == ["By text to Shift, delivered 14:01:00", "In Slack to Center, sent 14:02:00"]
    assert failure["text"] == "Call to Shift failed (busy)"


def test_a_new_kind_of_event_is_told_by_its_template_or_else_by_its_facts(story, monkeypatch):
    known = catalog().templates["text", "log.assembly"]
    monkeypatch.setitem(catalog().templates, ("text", "log.rally"), known)
    s = story()
    s.add(1, "rally", place="Exit 4")
    s.add(2, "code_checked", "Chief", gate_name="North", units=["E1", "E7"], good=None)
    assert [line["text"] for line in s.facts()["timeline"][1:]] == [
        "Assembly point: Exit 4",
        "Code checked: gate name North; units E1, E7",
    ]


def test_the_request_shows_a_correction_and_what_it_replaced(story):
    s = story(staging="Park")
    s.add(3, "amended", "Chief", fields={"staging": "School", "channel": "TAC 3"})
    request = s.facts()["request"]
    assert request["fields"] == {"incident": "brush fire", "staging": "School", "channel": "TAC 3"}
    assert request["first_given"] == {"staging": "Park"}


def test_the_exports_hold_every_entry_and_no_formula(story):
    s = story(drill=True)
    names = ["=1+1", "+1", "-1", "@A1", "\t=1", 'José, "Jo"']
    for name in names:
        s.add(1, "note", name, text="hello")
    narrator = Narrator(s.log, catalog())
    rows = list(csv.DictReader(io.StringIO(exports.as_csv(s.log, narrator).decode("utf-8-sig"))))
    assert [row["Who"] for row in rows[1:]] == ["'=1+1", "'+1", "'-1", "'@A1", "'=1", 'José, "Jo"']
    assert rows[1]["What happened"] == "'=1+1 says: hello"
    assert list(rows[1].values())[:4] == ["DRILL 26-0001", "04/14/2026", "14:01:00", "EDT"]
    whole = json.loads(exports.as_json(s.log, narrator))
    assert [event["who"] for event in whole["events"][1:]] == names
    assert (whole["drill"], whole["events"][1]["at"]) == (True, "2026-04-14T14:01:00-04:00")


def test_a_substitute_is_on_the_papers_as_what_came(story):
    s = story()
    sent = {"positions": [1], "resources": ["Brush Truck"], "units": ["B4"], "in_place_of": ["Engine"]}
    s.add(1, "committed", agency="Orlando", party="Orlando", eta=None, **sent)
    (unit,) = s.facts()["units"]
    assert unit["resource"] == "Brush Truck"
    assert said(unit) == ["Orlando committed Brush Truck (B4), in place of Engine"]
