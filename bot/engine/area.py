"""The area that the first administrator picked: a plan, a time zone where that has none, and a home."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from functools import cache

from bot.directory.standing import Fact, Standing
from bot.engine import texted_changes
from bot.plans import Plan, load_plan
from bot.settings import Settings
from store.database import Database

_KEY = ("area",)
_ANY_TIME = datetime.min.replace(tzinfo=UTC)  # it never lapses


@dataclass(frozen=True)
class Choice:
    plan: str  # as RUNCARD_PLAN would give it
    timezone: str = ""
    home: str = ""  # an area of the plan's lowest level

    def load(self, answer_seconds: float | None = None) -> Plan:
        plan = load_plan(self.plan, answer_seconds)
        return plan.model_copy(update={"timezone": self.timezone}) if self.timezone else plan

    def as_fact(self, who: str, channel: str) -> Fact:
        return Fact(_KEY, asdict(self), who=who, channel=channel)


def is_open(settings: Settings) -> bool:
    """Whether the plan is the administrator's to pick, and not the environment's."""
    return "runcard_plan" not in settings.model_fields_set


def is_picked(standing: Standing) -> bool:
    return bool(standing.get(_ANY_TIME, *_KEY))


def in_force(settings: Settings, standing: Standing) -> Choice:
    fact = standing.get(_ANY_TIME, *_KEY)
    if fact and fact.value and (is_open(settings) or fact.value["plan"] == settings.runcard_plan):
        return Choice(**fact.value)
    return Choice(settings.runcard_plan)


async def facts_in(database: Database) -> Standing:
    async with database.snapshot() as tx:
        return Standing(fact for _, fact in await texted_changes.in_force(tx))


async def plan_in(database: Database, settings: Settings) -> Plan:
    """For a command that runs beside the bot."""
    return in_force(settings, await facts_in(database)).load()


def following(settings: Settings) -> Callable[[Standing], Plan | None]:
    """Gives the plan that has been picked, if one has. Each choice is loaded once."""
    load = cache(lambda choice: choice.load(settings.runcard_answer_seconds))
    return lambda standing: load(in_force(settings, standing)) if is_picked(standing) else None
