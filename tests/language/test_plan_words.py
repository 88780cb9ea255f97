"""The words that a plan adds to the grammar."""

import tomllib
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from bot.directory.model import Directory
from bot.directory.naming import resources_in
from bot.flows.commands import understand
from bot.plans import load_plan
from bot.plans.loading import SHIPPED
from tests.language.test_reading_corpus import CORPUS, effect, expected

PLANS = sorted(path.stem for path in SHIPPED.glob("*.toml"))
LABELLED = tomllib.loads((Path(__file__).parent / "plan_corpus.toml").read_text(encoding="utf-8"))
plan_named = cache(load_plan)


@pytest.mark.parametrize(("plan", "text"), [(plan, text) for plan in LABELLED for text in LABELLED[plan]])
def test_a_text_is_read_as_labelled(plan, text):
    label = dict(LABELLED[plan][text])
    own, meaning = label.pop("own", {}), expected(label)
    meaning = replace(meaning, fields=meaning.fields | own) if own else meaning
    assert understand(text, plan_named(plan)) == meaning


def test_tennessee_s_words_change_what_no_ordinary_text_does():
    plan = plan_named("tennessee")
    own = {typed for typed, _, _ in plan.spellings}
    misread = [
        text
        for _, text, meaning in CORPUS
        if text.casefold() not in own and effect(understand(text, plan)) != effect(meaning)
    ]
    assert misread == []


@pytest.mark.parametrize("name", PLANS)
def test_every_resource_and_team_can_be_asked_for_by_each_of_its_names(name):
    plan = plan_named(name)
    for typed in plan.resource_names:
        request = understand(f"NEED 1 {typed}; flood at 14 Oak St", plan)
        assert request.fields == {"needs": f"1 {typed}", "incident": "flood", "location": "14 Oak St"}
        units, trouble = resources_in(request.fields["needs"], Directory(), plan, 99)
        is_referred = any(typed in referral.names for referral in plan.referrals)
        assert is_referred or units or trouble["kind"] != "unknown", typed  # a team may still need its grade


@pytest.mark.parametrize("plan", PLANS)
def test_a_reply_as_prompted_reads_as_it_does_the_long_way_round(plan):
    for word in ("YES", "yes", "No", "NO", "ACK", "Ack"):
        for code in ("100", "410", "911", "1030", "2359", "48213"):
            text, boxes = f"{word} {code}", ("410", "1030")
            assert understand(text, plan_named(plan), boxes) == understand(
                f"{text} ", plan_named(plan), boxes
            )
