"""Words that are no command."""

from bot.flows.model import inputs
from bot.flows.model.effects import Words
from bot.flows.model.positions import on_page
from bot.flows.permissions import speaks_for
from bot.flows.recipients import dispatch_ladder, dispatch_party
from bot.flows.step import Step, words
from bot.log import events


def take(step: Step, note: inputs.Note) -> None:
    """Free text goes into the thread. Where there is no thread, it goes to dispatch's phones."""
    mission = step.mission
    step.log(events.Note(text=note.text))
    dispatch = dispatch_party(step)
    in_thread = bool(
        dispatch and dispatch.center and dispatch.center.channel and "slack" in step.world.channels
    )
    if not (in_thread or note.quiet) and step.actor:
        for party in dispatch_ladder(step)[:1]:
            for person in party.people:
                if person.key not in step.actor.keys:
                    step.tell(
                        person, words("note.relayed", who=step.actor.name, text=note.text), insist=False
                    )
    if note.ask is not None:
        ask = mission.asks[note.ask]
        values = {"lines": on_page(mission, mission.slots(ask), ask), "passed_on": True}
        step.reply(Words("page.yes_or_no", values, ask.id), insist=False)
    elif not note.quiet:
        on_the_way = (s.rung for s in mission.held if s.rung.is_working and s.rung.stage != "staged")
        coming = any(step.actor and speaks_for(step.actor, mission, rung) for rung in on_the_way)
        step.reply(words("note.taken", coming=coming), insist=False)
