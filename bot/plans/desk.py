"""What a state's emergency desk keeps apart from any mission: its level of activation, and damage reports."""

from datetime import timedelta

import pydantic

from bot.plans.deployment import Duration, Table


class Level(Table):
    title: str
    chain: tuple[str, ...] = pydantic.Field(min_length=1)  # roles that must acknowledge it, in every area
    note: str = ""  # what they are to do


class Score(Table):
    labels: tuple[str, ...] = ()
    values: dict[int, str] = pydantic.Field(min_length=1)  # each with its meaning
    grave: tuple[int, ...] = ()  # those that are passed on at once


class Snapshot(Table):
    """A station's report on itself: one number for each score, in this order."""

    scores: dict[str, Score] = pydantic.Field(min_length=1)
    readers: tuple[str, ...] = ()  # roles that may read the roll-up, besides the coordinators and the desk
    alerts: tuple[str, ...] = ()  # roles that hear of a grave score
    kept: Duration = timedelta(days=7)


class Desk(Table):
    run_by: tuple[str, ...] = ()  # roles that may set the level, and record a declaration
    acknowledge: Duration = timedelta(minutes=10)
    levels: dict[int, Level] = pydantic.Field(default_factory=dict)
    snapshot: Snapshot | None = None
