"""A state's mutual aid plan, as data: one TOML file a state."""

from bot.plans.deployment import BUILT_IN, DISPATCH, Deployment, Field, Gate, Happening, Notice, Waits
from bot.plans.loading import load_plan
from bot.plans.model import Area, Plan, RunningCards, type_of

__all__ = [
    "BUILT_IN",
    "DISPATCH",
    "Area",
    "Deployment",
    "Field",
    "Gate",
    "Happening",
    "Notice",
    "Plan",
    "RunningCards",
    "Waits",
    "load_plan",
    "type_of",
]
