"""What upkeep of every kind shares: how it starts, and its manners."""

from datetime import datetime, timedelta
from typing import Unpack

from bot.directory.model import Contact
from bot.flows.model.effects import Priority, Words, World
from bot.flows.model.people import Actor, Address, Party
from bot.flows.model.rungs import Ladder
from bot.flows.model.state import Mission, Upkeep
from bot.flows.step import How, Step
from bot.flows.upkeep.hours import is_daytime


def new_upkeep(
    id: str, upkeep: Upkeep, world: World, sender: Contact, about: Party, zone: str, wait: timedelta
) -> Mission:
    """Each rung has `wait` to answer, and is phoned when half of that has gone."""
    rules = world.plan.default_deployment
    waits = rules.waits.model_copy(update={"acknowledge": wait})
    return Mission(
        id=id,
        rules=rules.model_copy(update={"waits": waits}),
        zone=zone,
        requester=about,
        chief=sender,
        reply_to=Address("sms", sender.mobile),
        dispatch=None,
        draft=None,
        upkeep=upkeep,
    )


class UpkeepStep(Step):
    """One decision about a piece of upkeep. Each kind says what to ask, and what follows from the answers."""

    def __init__(self, mission: Mission, world: World, actor: Actor | None) -> None:
        super().__init__(mission, world, actor)
        assert mission.upkeep is not None
        self.about = mission.upkeep.facts
        self.is_daytime = is_daytime(self.now, mission.zone)

    def begin(self) -> None:
        """A person has given the command, perhaps not for the first time."""

    def answered(self, question: Ladder) -> None:
        """Records a verdict, and replies to whoever gave it."""
        raise NotImplementedError

    def ruled(self, agrees: bool) -> None:
        """Takes a verdict that answers no question."""
        raise NotImplementedError

    def review(self) -> None:
        """Tells people what has come of it, and retires when nothing more can. Runs only by day."""
        raise NotImplementedError

    def starts_at(self) -> datetime | None:
        """When it has something to do that is not a question's deadline."""
        return None

    def ways_to(self, person: Contact) -> list[Address]:
        return [way for way in super().ways_to(person) if self.is_daytime or not self.rings(way)]

    def send(self, to: Address, what: Words, **how: Unpack[How]) -> None:
        """Behind everything else, unless somebody is waiting to read it; and never chased by radio."""
        is_reply = self.actor is not None and how.get("holder") in self.actor.keys and "tag" not in how
        priority = Priority.PAGE if is_reply else Priority.UPKEEP
        super().send(to, what, **how | {"priority": priority, "insist": False})

    def is_news(self, question: Ladder, outcome: str) -> bool:
        """True the first time that it is asked of an outcome."""
        told, question.facts["told"] = question.facts.get("told"), outcome
        return told != outcome
