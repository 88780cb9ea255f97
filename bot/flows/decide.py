"""`decide`: one input in, the next state and its consequences out.

An input changes only what it is about. Settling then compares the state with what the rules require, and
makes up the difference: ladders climb, orders and stand-downs go out, people hear the news.
"""

from dataclasses import replace
from typing import assert_never

from bot.flows import commands, questions, timers
from bot.flows.answering import doubts
from bot.flows.answering.pages import Answering
from bot.flows.asking import deliveries, ladder, search, stand_ins
from bot.flows.commands.rows import OnMission
from bot.flows.directing import cover
from bot.flows.filings import filing, papers
from bot.flows.model import inputs
from bot.flows.model.copying import copied
from bot.flows.model.effects import Decision, Posts, World
from bot.flows.model.inputs import Input
from bot.flows.model.people import Actor
from bot.flows.model.positions import numbered, on_card
from bot.flows.model.rungs import Purpose
from bot.flows.model.state import Mission
from bot.flows.opening import details, forwarded, gates, requests, secrecy, stripped
from bot.flows.permissions import DIRECTOR, may_answer, require_part
from bot.flows.resuming import desks, holds, people, plan
from bot.flows.running_cards import deviations, teams
from bot.flows.step import Forbidden, Refusal, Step, words
from bot.flows.telling import notices, troubles, views
from bot.flows.underway import (
    deferring,
    ending,
    limits,
    moving,
    notes,
    orders,
    reassigning,
    rosters,
    sitreps,
    tracking,
)
from bot.flows.upkeep.decide import decide_upkeep
from bot.language.arguments import Arguments
from bot.log import events, paper_events


def decide(
    mission: Mission, given: Input, world: World, actor: Actor | None = None, posts: Posts | None = None
) -> Decision:
    """`actor` is the person behind the input; deadlines and delivery reports have none.

    The `posts` of the decision that made this mission save working them out again.
    """
    given = secrecy.veiled(given, mission, world)
    if mission.upkeep and not isinstance(given, inputs.Refit):
        return decide_upkeep(mission, given, world, actor)
    step = Step(copied(mission), world, actor)
    if isinstance(given, inputs.Refit):
        plan.follow(step, given.names)
        people.follow(step, given.heirs)
        if mission.upkeep or step.mission == mission:
            return step.decision([])
    elif isinstance(given, inputs.Gap):
        holds.take(step, given)
    elif isinstance(given, inputs.DeskOpened):
        desks.catch_up(step, given.center, questions.would_ask)
    elif isinstance(given, inputs.Tick):
        deferring.defer(step.mission, given)
        timers.fire(step)
    elif isinstance(given, inputs.Delivery | inputs.Deliveries):
        deliveries.delivered(step, given)
    elif isinstance(given, inputs.Reassigned):
        reassigning.leave(step, given)
    elif isinstance(given, inputs.Located):
        forwarded.locate(step, given)
    elif isinstance(given, inputs.Outlook):
        troubles.take(step, given)
    else:
        assert actor is not None
        try:
            _obey(step, actor, given)
        except Refusal as refusal:
            step.refuse(refusal)
        if not isinstance(given, inputs.Status):
            tracking.hear_from(step, actor)
    if not deliveries.is_good_news(given):
        _settle(step)
    if step.owes_status and not step.clicked:
        pages = step.mission.asks[len(mission.asks) :] if step.logged(events.AskedNext) else []
        just_asked = [ask.party.name for ask in pages if ask.purpose is Purpose.POSITION]
        step.reply(words("status", lines=on_card(step.mission), just_asked=just_asked))
    if "slack" not in world.channels:
        return step.decision([])
    changes = []
    if step.mission != mission:
        shown, posts = posts or views.posts(mission), views.posts(step.mission)
        changes = views.changes(shown, posts)
    return replace(step.decision(changes + views.thread(step.mission, step.events, step.now)), posts=posts)


def _obey(step: Step, actor: Actor, given: inputs.Spoken) -> None:
    mission = step.mission
    if isinstance(given, inputs.Directing):
        require_part(actor, mission, step.world, DIRECTOR)
    match given:
        case Arguments():
            row = commands.BY_WORD[given.word]
            assert isinstance(row, OnMission)
            # In the mission's own thread, the log is in view.
            step.clicked = bool(
                mission.dispatch and actor.via.thread and actor.via.to == mission.dispatch.channel
            )
            row.obey(step, actor, given)
        case inputs.Respond():
            _respond(step, actor, given)
        case inputs.Revise():
            if given.text:
                notes.relay(step, actor, given.text)
            tracking.revise(step, actor, given)
        case inputs.Query():
            doubts.query(step, given)
        case inputs.Unlisted():
            doubts.report_unlisted(step, actor, given)
        case inputs.Note():
            notes.take(step, actor, given)
        case inputs.Emergency():
            notes.take_emergency(step, actor, given)
        case inputs.Status():
            step.reply(words("request.repeated" if given.repeat else "status", lines=on_card(mission)))
        case inputs.File():
            filing.file(step, given)
        case inputs.Claim():
            step.log(paper_events.Claimed(given.facts))
        case inputs.Forward():
            forwarded.take(step, actor, given)
        case inputs.Describe():
            requests.describe(step, actor, given)
        case inputs.Amend():
            details.amend(step, actor, given)
        case inputs.CallOff():
            ending.call_off(step, given.quiet)
        case inputs.Escalate():
            ending.escalate(step, given)
        case inputs.AskForTransfer():
            reassigning.ask(step, actor, given)
        case inputs.CallUp():
            cover.call_up(step, actor, given)
        case inputs.OptedOut():
            ending.ask_intent(step, actor, given)
        case inputs.Begin() | inputs.Rule():
            raise AssertionError("that is only for upkeep")
        case _:
            assert_never(given)


def _respond(step: Step, actor: Actor, given: inputs.Respond) -> None:
    asks = step.mission.asks
    step.clicked = given.clicked
    if not 0 <= given.ask < len(asks) or not may_answer(actor, step.mission, step.world, asks[given.ask]):
        raise Forbidden("not_yours")
    ask = asks[given.ask]
    try:
        if ask.purpose is not Purpose.POSITION:
            questions.respond(step, actor, ask, given)
        elif not holds.keeps_back(step, actor, ask, given):
            Answering(step, actor, ask, given).run()
    except Refusal as refusal:
        step.refuse(refusal, ask.id)


def _settle(step: Step) -> None:
    moving.review(step)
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
    holds.review(step)
    papers.review(step)
    filing.invite_claims(step)
    orders.tell_endings(step)
    rosters.brief(step)
    notes.catch_up(step)
    sitreps.review(step)
    stripped.review(step)
    notices.report(step)
    _climb(step)  # the questions that those raised
    notices.warn(step)
    secrecy.confide(step)


def _climb(step: Step) -> None:
    questions.add_rungs(step)
    exhausted = ladder.climb(step)
    search.report_widening(step)
    positions = [each for each in exhausted if each.purpose is Purpose.POSITION]
    if forgone := [position for position in positions if step.mission.is_forgone(position)]:
        step.record(events.Forgone(numbered(forgone)))
    if unfilled := [position for position in positions if not step.mission.is_forgone(position)]:
        step.record(events.Unfilled(numbered(unfilled)))
        stand_ins.offer(step, unfilled)
    for question in exhausted:
        if question.purpose is not Purpose.POSITION:
            questions.ran_out(step, question)
