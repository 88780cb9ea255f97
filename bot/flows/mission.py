"""`decide`: one command in, the next state and its consequences out.

A command changes only what it is about. Settling then compares the state with what the rules require, and
makes up the difference: ladders climb, orders and stand-downs go out, people hear the news.
"""

from typing import assert_never

from bot.flows.asking import deliveries, ladder, questions, reach, search
from bot.flows.asking.answers import Answering
from bot.flows.filings import filing, papers
from bot.flows.model import commands
from bot.flows.model.commands import Command
from bot.flows.model.copying import copied
from bot.flows.model.effects import Decision, Words, World
from bot.flows.model.lines import on_card, on_page
from bot.flows.model.people import Actor
from bot.flows.model.rungs import Purpose, State
from bot.flows.model.state import Ask, Mission
from bot.flows.opening import details, gates, requests, secrecy
from bot.flows.parties import dispatch_ladder, dispatch_party, may_direct, oversees, speaks_for
from bot.flows.running_cards import deviations, teams
from bot.flows.step import Step, words
from bot.flows.telling import notices, views
from bot.flows.underway import directing, ending, limits, orders, reassigning, sitreps, timers, tracking
from bot.flows.upkeep import errands


def decide(mission: Mission, command: Command, world: World, actor: Actor | None = None) -> Decision:
    """`actor` is the person behind the command; deadlines and delivery reports have none."""
    command = secrecy.veiled(command, mission, world)
    if mission.errand:
        return errands.decide(mission, command, world, actor)
    step = Step(copied(mission), world, actor)
    if isinstance(command, commands.Tick):
        _tick(step)
    elif isinstance(command, commands.Delivery | commands.Deliveries):
        deliveries.delivered(step, command)
    elif isinstance(command, commands.Reassigned):
        reassigning.leave(step, command)
    else:
        assert actor is not None
        _obey(step, actor, command)
    if not deliveries.is_good_news(command):
        _settle(step)
    if step.owes_status and not step.clicked:
        step.reply(words("status", lines=on_card(step.mission)))

    messages = step.messages
    if "slack" in world.channels:
        messages = (
            views.changes(mission, step.mission)
            + views.thread(step.mission, step.events, step.now)
            + messages
        )
    return Decision(
        step.mission,
        step.events,
        messages,
        step.withdrawals,
        step.facts,
        step.consulted,
        transfers=tuple(step.transfers),
    )


def _obey(step: Step, actor: Actor, command: commands.Spoken) -> None:
    mission = step.mission
    directs = may_direct(actor, mission, step.world)
    match command:
        case commands.Respond():
            _respond(step, actor, command)
        case commands.Note():
            _note(step, command)
        case commands.Status():
            template = "request.repeated" if command.repeat else "status"
            step.reply(words(template, lines=on_card(mission)))
        case commands.Direct():
            directing.obey(step, actor, command.order)
        case commands.File():
            filing.file(step, command)
        case commands.Claim():
            step.log("claimed", **command.facts)
        case _ if not directs:
            step.reply(words("not_yours"))
        case commands.Describe():
            requests.describe(step, actor, command)
        case commands.Amend():
            details.amend(step, actor, command)
        case commands.CallOff():
            ending.call_off(step, command.quiet)
        case commands.Escalate():
            ending.escalate(step, command)
        case commands.Reassign():
            reassigning.ask(step, actor, command)
        case commands.OptedOut():
            ending.ask_intent(step, actor, command)
        case _:
            assert_never(command)


def _respond(step: Step, actor: Actor, command: commands.Respond) -> None:
    asks = step.mission.asks
    step.clicked = command.clicked
    if not 0 <= command.ask < len(asks) or not _may_answer(step, actor, asks[command.ask]):
        step.reply(words("not_yours"))
    elif (ask := asks[command.ask]).purpose is Purpose.POSITION:
        Answering(step, actor, ask, command).run()
    else:
        questions.respond(step, actor, ask, command)


def _may_answer(step: Step, actor: Actor, ask: Ask) -> bool:
    """Whoever was asked, and on a page also the dispatchers and coordinators who may hear it by radio."""
    is_page = ask.purpose is Purpose.POSITION
    is_theirs = is_page and any(
        speaks_for(actor, step.mission, rung) for _, _, rung in step.mission.slots(ask)
    )
    return ask.went_to(actor.keys) or is_theirs or (is_page and oversees(actor, step.mission, step.world))


def _note(step: Step, note: commands.Note) -> None:
    """Free text goes into the thread. Where there is no thread, it goes to dispatch's phones."""
    mission = step.mission
    step.log("note", text=note.text)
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


def _tick(step: Step) -> None:
    mission, now = step.mission, step.now
    if mission.retire_at and mission.retire_at <= now:
        ending.retire(step)
    if mission.draft and mission.is_draft and mission.draft.idle_at <= now:
        requests.left_alone(step, mission.draft)
    if mission.remind_at and mission.remind_at <= now:
        ending.remind(step)
    timers.fire(step)
    if mission.is_open:
        limits.check(step)
        tracking.chase(step)
    if mission.chase_at and mission.chase_at <= now:
        details.chase(step)
    for ask in mission.open_asks:
        if ask.deadline and ask.deadline <= now:
            ladder.lapse(step, ask, State.SILENT, "silent")
        elif ask.press_at and ask.press_at <= now and mission.still_asking(ask):
            reach.press(step, ask)


def _settle(step: Step) -> None:
    deviations.review(step)
    while True:  # a team that falls short brings in the next
        questions.review(step)
        gates.review(step)
        _climb(step)
        if not teams.review(step):
            break
    deviations.review(step)  # those that have just been overtaken
    questions.review(step)
    papers.ask(step)
    orders.issue(step)
    reassigning.review(step)
    limits.review(step)
    ending.close_if_home(step)
    papers.review(step)
    filing.invite_claims(step)
    orders.tell_endings(step)
    tracking.brief(step)
    sitreps.review(step)
    notices.report(step)
    _climb(step)  # the questions that those raised
    notices.warn(step)
    secrecy.confide(step)


def _climb(step: Step) -> None:
    exhausted = ladder.climb(step)
    search.report_widening(step)
    positions = [each for each in exhausted if each.purpose is Purpose.POSITION]
    if forgone := [position for position in positions if step.mission.is_forgone(position)]:
        step.record("forgone", positions=[p.number for p in forgone], resources=[p.title for p in forgone])
    if unfilled := [position for position in positions if not step.mission.is_forgone(position)]:
        step.record("unfilled", positions=[p.number for p in unfilled], resources=[p.title for p in unfilled])
    for question in exhausted:
        if question.purpose is not Purpose.POSITION:
            questions.ran_out(step, question)
