"""Texts, clicks and key presses, each taken in one transaction."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal

from bot.engine import aftermath, consents, joining, lateness, reply_limits
from bot.engine.work import Work
from bot.flows.commands import understand
from bot.flows.lookup import (
    LAPSED_LATELY,
    Context,
    Instruction,
    Received,
    colleagues,
    filed_under,
    mission_links,
    upkeep_links,
)
from bot.flows.model import indexes
from bot.flows.model.effects import Decision
from bot.flows.model.inputs import Emergency, Note, Respond, Unlisted
from bot.flows.model.people import CALL, CALLER, Actor, Address, identify
from bot.flows.model.rungs import Purpose
from bot.flows.model.state import Mission
from bot.flows.opening import guards
from bot.flows.routing import Routing
from bot.flows.routing.forwarded import as_page
from bot.flows.step import words
from bot.flows.telling import housekeeping
from bot.language.emergencies import is_emergency, is_mayday
from bot.language.privacy import redact, redact_fields
from bot.language.replies import code_answered
from bot.language.utterances import Answer, Noise, Request, Reserved, Unclear, Utterance
from bot.plans import Plan
from store import codes, outbox, senders

LONGEST_TEXT = 1600


@dataclass(frozen=True)
class Original:
    """A message as it stood before an edit."""

    id: str
    text: str
    sent_at: datetime


@dataclass(frozen=True)
class Text:
    id: str
    sender: str  # a phone number or a Slack user id
    via: Address
    text: str
    slack_channel: str = ""
    slack_thread: str = ""
    addressed: bool = True
    utterance: Utterance | None = None  # from a form, which needs no reading
    subscription: Literal["", "stop", "start"] = ""  # what Twilio says that it made of the text
    sent_by: datetime | None = None  # for one that was missed, and found later
    has_unread_attachment: bool = False
    needs_go_code: bool = False
    is_dictated: bool = False  # so its GO counts for nothing
    was_redacted: bool = False
    edits: Original | None = None
    fate: aftermath.Fate = ""
    actor: Actor | None = None  # if they have signed in, and so are known already
    mission: str = ""  # the id of the one on whose page it was typed

    def redacted(self) -> "Text":
        """Without what must never be stored. One that is too long to be read is cut first."""
        typed, said = self.text[: LONGEST_TEXT + 1], self.utterance
        if isinstance(said, Request):
            said = replace(said, fields=redact_fields(said.fields), loose=redact(said.loose))
        if (text := redact(typed)) == typed and said == self.utterance:
            return self
        is_too_long = len(typed) > LONGEST_TEXT
        text = text.ljust(len(typed)) if is_too_long else text
        return replace(self, text=text, utterance=said, was_redacted=True)


@dataclass(frozen=True)
class Click:
    id: str
    sender: str
    via: Address
    slack_channel: str
    mission: str
    ask: int
    answer: Answer
    post: str = ""  # the timestamp of the one that was clicked

    @property
    def text(self) -> str:
        return f"the {self.answer.verdict} button"


@dataclass(frozen=True)
class Key:
    id: str
    sender: str  # the phone that we rang
    row: int  # the call, in the outbox
    agreed: bool

    @property
    def via(self) -> Address:
        return Address(CALL, self.sender)

    @property
    def text(self) -> str:
        return f"the key for {'yes' if self.agreed else 'no'}"


def may_be_a_call_for_help(text: str) -> bool:
    """For the limits that come before a text is read."""
    return is_emergency(typed := text[:LONGEST_TEXT]) or is_mayday(typed)


def rehearse(plan: Plan) -> None:
    """The reader loads its models and compiles its patterns on first use, which must not be a real call."""
    understand("BOX 1 and 2 engines, brush fire at 17R MM 55 30; staging the school; GO", plan)
    code_answered("sure thing, E1 is on its way for 482")


async def take(work: Work, given: Text | Click | Key) -> str:
    """Returns what to say on the call that it came from, if it came from one."""
    if not await senders.note_input(work.tx, given.id, work.now):
        return await senders.spoken(work.tx, given.id)
    work.outbox.spoken.clear()  # another input may have shared the transaction
    match given:
        case Text():
            await _take_text(work, given)
        case Click():
            await _take_click(work, given)
        case Key():
            await _take_key(work, given)
    if spoken := " ".join(work.outbox.spoken):
        await senders.keep_spoken(work.tx, given.id, spoken)
    return spoken


async def _take_text(work: Work, text: Text) -> None:
    if text.edits and await senders.note_input(work.tx, text.edits.id, work.now):
        # The original never came, and now need not.
        text = replace(text, edits=None, sent_by=text.edits.sent_at)
    actor = text.actor or identify(work.world.directory, text.sender, text.via, text.slack_channel)
    is_too_long = len(text.text) > LONGEST_TEXT
    typed = text.text[:LONGEST_TEXT]
    typed, go_code = guards.split_go_code(typed) if text.needs_go_code else (typed, "")
    boxes = tuple(card.box for agency in actor.chief_of for card in work.world.directory.cards_of(agency))

    def read(words: str) -> Utterance:
        return as_page(words, actor, work.world) or understand(words, work.world.plan, boxes)

    said = text.utterance or (Unclear() if is_too_long else read(typed))
    is_texted = work.world.channels[text.via.channel].takes_stop
    is_person = text.addressed and not (isinstance(said, Noise | Reserved) or text.fate in aftermath.OLD)
    flooding = actor.is_listed and await reply_limits.is_flooding(work, text.sender)
    if is_texted:
        await _follow_subscription(work, text, said, actor, flooding)
    if not actor.is_listed and is_person and (code := code_answered(typed)):
        await _report_unlisted(work, actor, code, typed)
    may_join = is_texted and text.fate not in aftermath.OLD and not isinstance(said, Noise)
    if may_join and await joining.take(work, actor, typed, said, text.sent_by):
        return
    if not actor.is_listed:
        needs_help = may_be_a_call_for_help(typed)
        if is_person and await reply_limits.may_answer_stranger(work, text.sender, needs_help):
            await work.deliver(housekeeping.turn_away(work.world, actor))
        return
    thread = await _thread_of(work, text)
    if not (text.addressed or thread):
        return
    received = Received(actor, typed, said, text.addressed, is_cut=is_too_long)
    if text.edits:
        was = redact(text.edits.text[:LONGEST_TEXT])
        received = replace(received, before=Received(actor, was, read(was)))
    context = await _context(work, received, thread, text.sent_by)
    routing = Routing(received, aftermath.narrowed(context, text.fate), work.world)
    routing.run()
    is_in_a_lost_thread = not thread and await aftermath.is_lost(work, text.slack_channel, text.slack_thread)
    await aftermath.restrain(work, routing, "lost" if is_in_a_lost_thread else text.fate)
    is_overtaken = await lateness.weigh(work, routing, text.sent_by)
    if is_too_long and text.addressed:
        routing.reply(words("too_long", most=LONGEST_TEXT))
    if text.has_unread_attachment:
        routing.reply(words("unread_attachment"), insist=False)
    if text.was_redacted and text.addressed:
        routing.reply(words("redacted"), insist=False)
    is_suppressed = await reply_limits.suppressed(work, routing, flooding)
    work.refusals += [kind for kind, _ in routing.refusals]
    await work.establish(routing.facts)  # first, so that an agency that has just gone out is passed over
    latest: dict[str, Mission] = {}  # one text may give a mission several instructions
    for each in routing.instructions:
        if each.mission.id in latest:
            each = replace(each, mission=latest[each.mission.id], is_new=False)
        decision = await _decide(work, each, actor, text, go_code, is_overtaken)
        if guards.sounds_an_alarm(each.mission, each.command, decision):
            is_suppressed = reply_limits.nothing  # it comes first, so this holds for the whole text
        decision = guards.within_limits(each.mission, each.command, decision, is_suppressed)
        decision = (
            guards.with_numbers(decision, actor, routing.missions) if routing.needs_a_number else decision
        )
        await work.write(None if each.is_new else each.mission, decision)
        latest[each.mission.id] = decision.mission
    await work.outbox.write([message for message in routing.messages if not is_suppressed(message)])


async def _report_unlisted(work: Work, stranger: Actor, code: str, typed: str) -> None:
    if await reply_limits.may_try_a_code(work, stranger):
        asks = dict(await codes.issued_since(work.tx, code, work.now - LAPSED_LATELY))
        for mission in await work.load(asks):
            if mission.asks[asks[mission.id]].purpose is Purpose.POSITION:
                await work.apply(mission, Unlisted(asks[mission.id], typed), stranger)


async def _decide(
    work: Work, asked: Instruction, actor: Actor, text: Text, go_code: str, is_overtaken: bool
) -> Decision:
    mission, age = asked.mission, work.now - (text.sent_by or work.now)
    is_stale = is_overtaken or age > guards.STALE
    is_sure = not text.is_dictated and (not text.needs_go_code or go_code == guards.go_code(mission))
    may_go = is_sure and not is_stale
    command = asked.command if may_go else guards.without_go(asked.command)
    if is_stale and isinstance(command, Emergency):
        command = replace(command, minutes_ago=int(age.total_seconds() // 60))
    decision = await work.decide(mission, command, actor)
    if is_stale and guards.asks_for_more(mission, decision.mission):
        decision = await work.decide(mission, Note(text.text, quiet=True, log_only=True), actor)
        decision = guards.held_back(decision, work.world, actor, age, is_overtaken)
    elif is_stale and decision.mission.is_draft and (asked.is_new or command != asked.command):
        decision = guards.held_back(decision, work.world, actor, age, is_overtaken)
    if actor.via.channel == CALLER:
        decision = guards.with_copy(decision, work.world, actor)
    return (
        guards.with_go_code(decision, actor) if text.needs_go_code and decision.mission.is_draft else decision
    )


async def _take_click(work: Work, click: Click) -> None:
    actor = identify(work.world.directory, click.sender, click.via, click.slack_channel)
    if await aftermath.is_lost(work, click.slack_channel, click.post):
        await aftermath.turn_back(work, actor)
        return
    for mission in await work.load([click.mission]):
        await lateness.answer(work, actor, mission, given := Respond(click.ask, click.answer, clicked=True))
        await work.apply(mission, given, actor)


async def _take_key(work: Work, key: Key) -> None:
    """Whoever answers the phone that we rang speaks for the one we asked."""
    row = await outbox.get(work.tx, key.row)
    if row is None or row.address != key.sender or not row.payload.get("prompt"):
        return
    listed = identify(work.world.directory, row.address, key.via)
    is_center = row.person in work.world.directory.agencies
    actor = replace(
        listed,
        key=listed.key if is_center else row.person,
        name=row.payload["name"],
        contacts=tuple(c for c in listed.contacts if c.key == row.person),  # a station's landline has many
        centers=(row.person,) if is_center else (),
    )
    for mission in await work.load([row.mission]):
        await work.apply(mission, Respond(row.payload["ask"], Answer("yes" if key.agreed else "no")), actor)


async def routing_for(work: Work, received: Received) -> Routing:
    """Not yet run. To run it changes nothing, and shows what the words would do."""
    return Routing(received, await _context(work, received, None, None), work.world)


async def _context(
    work: Work, received: Received, thread: Mission | None, sent_by: datetime | None
) -> Context:
    """A text that was found late cannot be about a page or a mission that came after it."""
    said, keys = received.utterance, received.actor.keys
    if isinstance(said, Answer) and said.code:
        rows = await codes.find(work.tx, keys, said.code)
        rows = rows or await codes.find(work.tx, colleagues(received.actor, work.world), said.code)
        by_id = {mission.id: mission for mission in await work.load({row.mission for row in rows})}
        if not rows and said.verdict in ("approve", "deny"):  # to say whose approval it is
            theirs = await work.linked(indexes.directing_keys(received.actor, work.world.plan))
            return Context(work.new_id(), theirs, thread)
        return Context(work.new_id(), thread=thread, coded=[(by_id[row.mission], row.ask) for row in rows])
    if thread and received.number not in ("", thread.number):
        thread = None
    missions = [thread] if thread else await work.numbered(filed_under(received))
    missions = missions or await work.linked(mission_links(received, work.world))
    if sent_by and work.now - sent_by > guards.STALE:
        missions = [mission for mission in missions if (mission.opened_at or sent_by) <= sent_by]
    upkeep = await work.linked(upkeep_links(received, missions))
    others = colleagues(received.actor, work.world)
    if any(ask.went_to(keys | others) for mission in missions for ask in mission.asks):
        ids = [mission.id for mission in missions]
        unsent = await outbox.never_left(work.tx, ids, keys, sent_by)
        return Context(
            work.new_id(),
            missions,
            thread,
            codes=await codes.by_ask(work.tx, ids, others) | await codes.by_ask(work.tx, ids, keys),
            unsent=unsent,
            upkeep=upkeep,
        )
    return Context(work.new_id(), missions, thread, upkeep=upkeep)


async def _thread_of(work: Work, text: Text) -> Mission | None:
    if text.mission:
        return next(iter(await work.load([text.mission])), None)
    if not text.slack_thread:
        return None
    if mission := await outbox.mission_of_thread(work.tx, text.slack_channel, text.slack_thread):
        found = await work.load([mission])
    else:
        found = await work.linked([indexes.thread_key(text.slack_channel, text.slack_thread)])
    return found[-1] if found else None


async def _follow_subscription(work: Work, text: Text, said: Utterance, actor: Actor, flooding: bool) -> None:
    effect = said.effect if isinstance(said, Reserved) else ""
    opts_out = text.subscription == "stop" or effect == "opt out"
    opts_in = text.subscription == "start" or effect == "opt in" or text.text.strip().casefold() == "yes"
    if opts_out or opts_in:
        is_quiet = flooding if actor.is_listed else await reply_limits.is_flooding(work, text.sender)
        owner = await joining.withdraw(work, text.sender) if opts_out else None
        typed = text.text[:LONGEST_TEXT]
        await consents.set_subscribed(
            work, text.sender, not opts_out, typed, text.sent_by, owner=owner, is_quiet=is_quiet
        )
