"""WAIT: an agency that must tone out, or check, asks for time."""

from datetime import timedelta

from bot.flows.asking import ladder, reach
from bot.flows.model.asks import Ask
from bot.flows.model.effects import Words
from bot.flows.model.positions import on_page
from bot.flows.model.rungs import Slot
from bot.flows.recipients import alert_dispatch, has_twin, is_chief_busy, tell_chief
from bot.flows.step import Step, words
from bot.log import events


def extend(step: Step, ask: Ask, slots: list[Slot], minutes: int | None) -> None:
    """A plain WAIT adds the usual wait, once. Minutes may be asked for again, but the limit never moves."""
    mission, waits = step.mission, step.mission.rules.waits
    reach.hear(step, ask)
    assert ask.deadline is not None
    before, asked = ask.deadline, step.now + timedelta(minutes=minutes or 0)
    limit = ask.limit = ask.limit or step.now + waits.longest_wait
    if not ask.extended:
        ask.deadline = max(before, min(before + waits.answer, limit)) if ask.wait else before + waits.answer
    ask.extended, ask.deadline = True, max(ask.deadline, min(asked, limit))
    values = {"party": ask.party.name, "lines": on_page(mission, slots, ask), "until": ask.deadline}
    values["most"] = waits.longest_wait if asked > limit or ask.deadline == before == limit else None
    step.reply(Words("page.waiting" if ask.deadline > before else "page.waited_already", values, ask.id))
    if ask.deadline == before:
        return
    step.log(events.Waiting(party=ask.party.name, until=ask.deadline))
    if minutes and ask.deadline > before + waits.answer * (not ask.wait):  # longer than a plain WAIT gets
        numbers = [slot.ladder.number for slot in slots if ladder.has_next(step, slot.ladder)]
        said = words("waiting.told", **values, numbers=numbers, has_twin=has_twin(step))
        tell_chief(step, said.given(several=is_chief_busy(step)))
        alert_dispatch(step, said.given(several=True), or_coordinator=False)
