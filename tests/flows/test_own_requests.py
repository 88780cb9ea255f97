"""Requests in chiefs' own words."""

import pytest

from benchmarks.reading.requests import Outcome, judge
from benchmarks.reading.scoring import CORPUS, cases_in
from bot.engine.records import Summary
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
