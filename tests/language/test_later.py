"""A later time without its label, and a mission's number in place of a code."""

import pytest

from bot.drill.stage import START
from bot.flows.commands import understand
from bot.language.moments import moment
from bot.language.utterances import Answer
from tests.flows.tabletop import region

PLAN = region("florida")[0]
PLAIN = {"needs": "2 engines", "incident": "mill fire", "location": "14 Oak St", "staging": "High School"}


@pytest.mark.parametrize(
    "when",
    [
        "tomorrow at 0700",
        "at 7 am tomorrow",
        "by 07:00 Wednesday",
        "on 4/15 0700",
        "tomorrow morning at 0700",
    ],
)
@pytest.mark.parametrize(
    "text",
    [
        "{}; NEED 2 engines; mill fire at 14 Oak St; staging High School; GO",
        "NEED 2 engines {} to 14 Oak St; mill fire; staging High School; GO",
        "NEED 2 engines {}; mill fire at 14 Oak St; staging High School; GO",
        "NEED 2 engines; mill fire at 14 Oak St; staging High School {}; GO",
        "NEED 2 engines; mill fire at 14 Oak St; staging High School; needed {}; GO",
    ],
)
def test_a_day_and_a_time_are_the_time_to_report(text, when):
    request = understand(text.format(when), PLAN)
    due = moment(request.fields.pop("report"), START, PLAN.timezone)
    assert (f"{due:%d %H:%M}", request.fields, request.go) == ("15 11:00", PLAIN, True)


@pytest.mark.parametrize(
    "rest",
    [
        "landfall tomorrow at 0700; staging High School",
        "fire began today at 0700; staging High School",
        "staging Sunday School",
        "staging Hwy 17/92 at 1400 Oak St",
    ],
)
def test_other_times_delay_nobody(rest):
    assert "report" not in understand(f"NEED 2 engines at 14 Oak St; {rest}; GO", PLAN).fields


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("APPROVE 26-0002", Answer("approve", box="26-0002")),
        ("ack mission 26-0002", Answer("ack", box="26-0002")),
        ("26-0002 DENY no units", Answer("deny", box="26-0002", remark="no units")),
        ("26-0002 APPROVE mission number 77", Answer("approve", box="26-0002", values={"#": "77"})),
        ("26-0002 APPROVE 482", Answer("approve", "482")),
    ],
)
def test_a_mission_number_does_for_a_code(text, answer):
    assert understand(text, PLAN) == answer


@pytest.mark.parametrize(
    "when", ["April 15 at 7am", "Wed Apr 15th, 0700", "15 April 2026 07:00", "2026-04-15 0700"]
)
def test_a_date_may_be_written_out(when):
    assert moment(when, START, PLAN.timezone) == moment("4/15 0700", START, PLAN.timezone) is not None


def test_for_an_operational_period_a_time_needs_no_day():
    text = "NEED structural task force for the next operational period; report to the school at 1900"
    fields = understand(text, region("massachusetts")[0]).fields
    assert (fields["mode"], fields["report_at"], fields["staging"]) == (
        "operational period",
        "at 1900",
        "the school",
    )
