"""A state's mutual aid plan, as data: one TOML file a state."""

from bot.plans.loading import load_plan
from bot.plans.model import Deployment, Field, Gate, Happening, Notice, Plan, Waits, type_of

__all__ = ["Deployment", "Field", "Gate", "Happening", "Notice", "Plan", "Waits", "load_plan", "type_of"]
