"""Reading a script, and matching its wording."""

import pytest

from bot.drill.script import DrillError, read_script
from bot.drill.wording import Codes, find
from bot.errors import RuncardError


@pytest.fixture
def read(tmp_path):
    def read(source):
        (tmp_path / "a.drill").write_text(source)
        return read_script(tmp_path / "a.drill")

    return read


@pytest.mark.parametrize(
    ("line", "verb", "arguments"),
    [
        ("Fire Chief > BOX 5-001;  GO", "text", {"who": "Fire Chief", "text": "BOX 5-001;  GO"}),
        ("(407) 555-0198   >   a < b", "text", {"who": "(407) 555-0198", "text": "a < b"}),
        ("Chief > he clicks x in Slack > y", "text", {"who": "Chief", "text": "he clicks x in Slack > y"}),
        ("Chief >", "text", {"who": "Chief"}),
        ("Chief in Slack > /runcard STATUS", "say", {"where": "Chief", "text": "/runcard STATUS"}),
        ("#C0A thread > staging", "say", {"where": "#C0A", "thread": " thread", "text": "staging"}),
        (
            "Chief in #C0A thread of Box 5 > x",
            "say",
            {"who": "Chief", "where": "#C0A", "thread": " thread of Box 5", "on": "Box 5", "text": "x"},
        ),
        ("Orlando < AID\n  ... YES {code}", "expect", {"who": "Orlando", "text": "AID ... YES {code}"}),
        ("Watch by mail < 5-001", "expect", {"who": "Watch", "by": "mail", "text": "5-001"}),
        ("Chief in Slack < a > b", "expect_post", {"where": "Chief", "text": "a > b"}),
        ("#C0A shows A > B", "shows", {"where": "#C0A", "text": "A > B"}),
        ("Chief in Slack shows GO", "shows", {"where": "Chief", "text": "GO"}),
        ("#C0A does not show GO", "shows", {"where": "#C0A", "absent": "does not show", "text": "GO"}),
        ("#C0A clicks Send it", "click", {"where": "#C0A", "label": "Send it"}),
        (
            "#C0A clicks Unable 2 on Apopka",
            "click",
            {"where": "#C0A", "label": "Unable", "nth": "2", "on": "Apopka"},
        ),
        ("Apopka presses 1", "press", {"who": "Apopka", "digits": "1"}),
        ("wait 1.5 h", "wait", {"amount": "1.5", "unit": "h"}),
        ("restart", "restart", {}),
        (
            "calls to Apopka go unanswered",
            "reach",
            {"kind": "calls", "who": "Apopka", "state": "go unanswered"},
        ),
        ("Twilio is down", "outage", {"vendor": "Twilio", "state": "down"}),
    ],
)
def test_a_line_is_read(read, line, verb, arguments):
    (step,) = read(f"# a comment\n\n{line}\n").steps
    assert (step.line, step.verb, step.arguments) == (3, verb, arguments)


@pytest.mark.parametrize(
    "line", ["wait 3 fortnights", "Chief waves hello", "#comment", "only twilio", "> GO"]
)
def test_a_mistake_names_its_line(read, line):
    with pytest.raises(DrillError, match=f'a.drill, line 2: "{line}"'):
        read(f"Chief > MENU\n{line}")


def test_a_script_with_nothing_to_check_is_refused(read):
    with pytest.raises(RuncardError, match="Nothing happens"):
        read("drill: Empty\nignore mail")


@pytest.mark.parametrize(
    ("expected", "holds"),
    [
        ("AID ... Reply YES {code}", True),
        ("Box  5-001 (fire)", True),
        ("...", True),
        ("YES {code} ... NO {code}", True),
        ("Reply ... AID", False),
        ("mutual aid", False),
        ("YES {code} ... ACK {code}", False),
        ("call {code}", False),
    ],
)
def test_wording(expected, holds):
    message = "MUTUAL AID Box\n5-001 (fire). Reply YES 482 or NO 482, ACK 731, call 4075550100"
    assert bool(find(expected, message)) == holds


def test_code_is_each_partys_own_and_other_names_are_shared():
    codes = Codes()
    codes.remember("a", find("{code} {old}", "111 222"))
    codes.remember("b", find("{code}", "333"))
    assert [codes.fill(party, "{code} {old}") for party in "ab"] == ["111 222", "333 222"]
    with pytest.raises(RuncardError, match="not known yet"):
        codes.fill("c", "{code}")
