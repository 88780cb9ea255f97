"""The fault run in small: every kind of fault once, on each database. `make faults` runs a thousand."""

import asyncio
from dataclasses import replace
from datetime import timedelta

import pytest

from benchmarks.faults import play_on_both, troubles
from benchmarks.faults.judging import judge
from benchmarks.rig.postgres import Postgres
from benchmarks.rig.region import WATCH


@pytest.fixture(scope="module")
def rounds():
    with Postgres(durable=False) as postgres:  # its own, because it is crashed
        return asyncio.run(play_on_both(seed=1, number=0, faults=0, pace=0.5, postgres=postgres))


@pytest.mark.parametrize("database", ["SQLite", "PostgreSQL"])
def test_nothing_is_lost_doubled_missed_or_left_unsent(rounds, database):
    played = rounds[database]
    assert played.verdict().wrongs == []
    assert {each.name for each in troubles.kinds(database == "PostgreSQL")} <= set(played.site.history.faults)
    assert played.verdict().inputs >= 5


def test_the_judge_sees_each_kind_of_failure(rounds):
    played = rounds["SQLite"]
    entries, box = played.site.scene.outside.record.entries, played.people.boxes[0]
    history = replace(played.site.history, first_step=float("inf"))

    def verdict(changed):
        return judge(list(changed), [box], history)

    def without(address, words=""):
        return (each for each in entries if each.by or each.address != address or words not in each.text)

    asked, following, _ = ladder = box.ladders[0]
    page = next(each for each in entries if each.address == asked and "MUTUAL AID" in each.text)
    orders = next(each for each in entries if each.address in ladder and each.text.startswith("ORDERS"))
    early = replace(page, address=following, at=entries[0].at - timedelta(seconds=1))
    assert verdict(without(box.chief, "PAGING")).lost
    assert verdict(without(WATCH, "FILLED")).unsent and verdict(without(box.channel)).unsent
    assert verdict([*entries, *(replace(orders, address=phone) for phone in ladder)]).doubled
    assert "early" in verdict([early, *entries]).missed[0]
    assert "never" in verdict([page]).missed[0]


def test_the_judge_sees_a_lasting_fault_that_nobody_was_told_of(rounds):
    played = rounds["SQLite"]
    entries, history = played.site.scene.outside.record.entries, played.site.history
    late = [replace(each, at=each.at + timedelta(hours=1)) for each in entries]
    mute = [each for each in entries if "Runcard cannot" not in each.text]
    assert history.lasting and not played.verdict().untold
    for record in (late, mute):
        assert len(judge(record, [], history).untold) == len(history.lasting)
