"""A command whose giver waits for the answer: from a form of the console, its command line, or the API.

It is taken as a text is, in the thread of the mission that it is about.
"""

from dataclasses import dataclass, field, replace
from typing import Literal

from bot.engine import intake, lateness
from bot.engine.work import Work
from bot.flows.commands import understand
from bot.flows.model.effects import RefusalKind, Words
from bot.flows.model.inputs import Respond
from bot.flows.model.people import Actor
from bot.flows.model.state import Mission
from bot.language.arguments import Arguments
from bot.language.privacy import redact
from bot.language.utterances import Request, Utterance
from bot.log import LogEntry, events
from bot.published import entry_text
from message_templates import Catalog

Verdict = Literal["done"] | RefusalKind

STATUS: dict[Verdict, int] = {"done": 200, "ambiguous": 422, "forbidden": 403, "conflict": 409}

_IN_VAIN = (events.TooLate, events.Disputed)
_TAKEN = (events.Committed, events.Updated)


@dataclass(frozen=True)
class Command:
    text: str
    mission: str = ""  # its id
    utterance: Utterance | None = None  # from a form, which needs no reading
    click: Respond | None = None  # or a button's answer to one of the mission's asks


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict = "done"
    replies: list[tuple[Words, str]] = field(default_factory=list)
    events: list[tuple[Mission, LogEntry]] = field(default_factory=list)

    def lines(self, catalog: Catalog) -> list[str]:
        """What the log has of it under its giver's name. Upkeep has no log to read."""
        own = ((mission, entry) for mission, entry in self.events if entry.who and not mission.upkeep)
        return [entry_text(mission, entry.kind, entry.who, entry.facts, catalog) for mission, entry in own]


def reading(work: Work, command: Command) -> Utterance:
    return command.utterance or understand(redact(command.text[: intake.LONGEST_TEXT]), work.world.plan)


async def give(work: Work, actor: Actor, command: Command) -> Outcome:
    """The transaction must be its own. A refusal is no error: a yes that came too late is still logged."""
    logged, refused, answered = len(work.events), len(work.refusals), len(work.outbox.answers)
    if command.click:
        for mission in await work.load([command.mission]):
            await lateness.answer(work, actor, mission, command.click)
            await work.apply(mission, command.click, actor)
    else:
        text = intake.Text(work.new_id(), actor.sender, actor.via, command.text, actor=actor)
        text = replace(text, utterance=command.utterance, mission=command.mission)
        await intake.take(work, text.redacted())
    happened, refusals = work.events[logged:], work.refusals[refused:]
    own = [entry.event for _, entry in happened if entry.who]
    is_taken = any(isinstance(event, _TAKEN) for event in own)
    is_in_vain = any(isinstance(event, _IN_VAIN) for event in own) or (command.click and not happened)
    verdict: Verdict = "done"
    if (refusals or is_in_vain) and not is_taken:
        verdict = refusals[0] if refusals else "conflict"
    elif not (happened or work.changed or isinstance(reading(work, command), Arguments | Request)):
        verdict = "ambiguous"
    return Outcome(verdict, work.outbox.answers[answered:], happened)
