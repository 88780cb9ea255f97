"""Texts, clicks and key presses, each taken in one transaction."""

from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Literal

from bot.engine.work import Work
from bot.flows import housekeeping, indexes
from bot.flows.commands import Respond
from bot.flows.effects import Message
from bot.flows.hearing import Context, Heard, interests
from bot.flows.people import Actor, Address, identify
from bot.flows.routing import Routing
from bot.flows.state import Mission
from bot.flows.step import Outgoing, words
from bot.language.reading import read
from bot.language.utterances import Answer, Noise, Reserved, Unclear, Utterance
from store import codes, outbox, senders

LONGEST_TEXT = 1600
_MOST_UNPROMPTED = 5
_A_DAY = timedelta(days=1)
_QUIET = timedelta(hours=1)  # after which an auto-responder's count starts afresh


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


@dataclass(frozen=True)
class Click:
    id: str
    sender: str
    via: Address
    slack_channel: str
    mission: str
    ask: int
    answer: Answer


async def take_text(work: Work, text: Text) -> None:
    if not await senders.note_input(work.tx, text.id, work.now):
        return
    actor = identify(work.world.directory, text.sender, text.via, text.slack_channel)
    is_too_long = len(text.text) > LONGEST_TEXT
    said = text.utterance or (Unclear() if is_too_long else read(text.text))
    thread = await _thread_of(work, text)
    if not (text.addressed or thread):
        return
    if actor.is_listed and text.via.channel == "sms":
        await _follow_subscription(work, text, said)
    if not actor.is_listed:
        is_person = text.addressed and not isinstance(said, Noise | Reserved)
        if (
            is_person
            and await senders.tally(work.tx, f"stranger:{text.sender}", work.now, work.now + _A_DAY) == 1
        ):
            await work.deliver(housekeeping.turn_away(work.world, actor))
    elif is_too_long and text.addressed:
        await _reply(work, actor, "too_long", most=LONGEST_TEXT)
    else:
        await _route(work, Heard(actor, text.text, said, text.addressed), thread)


async def take_click(work: Work, click: Click) -> None:
    if await senders.note_input(work.tx, click.id, work.now):
        actor = identify(work.world.directory, click.sender, click.via, click.slack_channel)
        for mission in await work.load([click.mission]):
            await work.apply(mission, Respond(click.ask, click.answer, clicked=True), actor)


async def take_key(work: Work, input_id: str, row_id: int, agreed: bool) -> str:
    """Returns what to say back. Whoever answers the phone that we rang speaks for the one we asked."""
    tx = work.tx
    if not await senders.note_input(tx, input_id, work.now):
        return await senders.spoken(tx, input_id)
    row = await outbox.get(tx, row_id)
    if row is None or not row.payload.get("prompt"):
        return ""
    listed = identify(work.world.directory, row.address, Address("call", row.address))
    is_center = row.person in work.world.directory.agencies
    actor = replace(
        listed,
        key=listed.key if is_center else row.person,
        name=row.payload["name"],
        contacts=tuple(c for c in listed.contacts if c.key == row.person),  # a station's landline has many
        centers=(row.person,) if is_center else (),
    )
    for mission in await work.load([row.mission]):
        await work.apply(mission, Respond(row.payload["ask"], Answer("yes" if agreed else "no")), actor)
    spoken = " ".join(work.posting.spoken)
    await senders.keep_spoken(tx, input_id, spoken)
    return spoken


async def _route(work: Work, heard: Heard, thread: Mission | None) -> None:
    actor = heard.actor
    routing = Routing(heard, await _context(work, heard, thread), work.world)
    routing.run()
    is_muted = await _is_muted(work, actor, routing)

    def audible(messages: list[Message]) -> list[Message]:
        return [m for m in messages if not (is_muted and m.to.to == actor.sender)]

    routing.messages = audible(routing.messages)
    for each in routing.instructions:
        decision = await work.decide(each.mission, each.command, actor)
        await work.write(
            None if each.is_new else each.mission, replace(decision, messages=audible(decision.messages))
        )
    await work.deliver(routing)


async def _context(work: Work, heard: Heard, thread: Mission | None) -> Context:
    said, keys = heard.utterance, heard.actor.keys
    if isinstance(said, Answer) and said.code:
        rows = await codes.find(work.tx, keys, said.code)
        by_id = {mission.id: mission for mission in await work.load({row.mission for row in rows})}
        return Context(work.new_id(), thread=thread, coded=[(by_id[row.mission], row.ask) for row in rows])
    missions = [thread] if thread else await work.linked(interests(heard, work.world))
    if isinstance(said, Answer) and missions:
        ids = [mission.id for mission in missions]
        held, unsent = await codes.by_ask(work.tx, ids, keys), await outbox.never_left(work.tx, ids, keys)
        return Context(work.new_id(), missions, thread, codes=held, unsent=unsent)
    return Context(work.new_id(), missions, thread)


async def _thread_of(work: Work, text: Text) -> Mission | None:
    if not text.slack_thread:
        return None
    if mission := await outbox.mission_of_thread(work.tx, text.slack_channel, text.slack_thread):
        found = await work.load([mission])
    else:
        found = await work.linked([indexes.thread_key(text.slack_channel, text.slack_thread)])
    return found[-1] if found else None


async def _follow_subscription(work: Work, text: Text, said: Utterance) -> None:
    effect = said.effect if isinstance(said, Reserved) else ""
    opts_out = text.subscription == "stop" or effect == "opt out"
    if (
        opts_out
        or text.subscription == "start"
        or effect == "opt in"
        or text.text.strip().casefold() == "yes"
    ):
        await work.deliver(housekeeping.set_subscribed(work.world, text.sender, subscribed=not opts_out))


async def _is_muted(work: Work, actor: Actor, routing: Routing) -> bool:
    """Two machines must not answer each other for ever."""
    key = f"unprompted:{actor.sender}"
    if actor.via.channel != "sms" or isinstance(routing.heard.utterance, Noise):
        return False
    if not routing.is_idle:
        await senders.clear_tally(work.tx, key)
        return False
    return await senders.tally(work.tx, key, work.now, work.now + _QUIET) > _MOST_UNPROMPTED


async def _reply(work: Work, actor: Actor, template: str, **values: object) -> None:
    out = Outgoing(work.world, actor)
    out.reply(words(template, **values))
    await work.deliver(out)
