"""What a text may not do: page on stale or unconfirmed word, or make the bot talk without end."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta

from bot.flows.model.effects import Decision, Message, Words, World
from bot.flows.model.inputs import Describe, Emergency, Note, Spoken
from bot.flows.model.people import CALLER, Actor
from bot.flows.model.state import Mission
from bot.flows.recipients import pass_to_dispatch
from bot.flows.step import Step, words

STALE = timedelta(minutes=5)  # after which a chief who heard nothing has used the radio

_CODED_GO = re.compile(r"(?is)(.*\bGO)\W{0,3}(\d{6})\W{0,3}")


def without_go(command: Spoken) -> Spoken:
    if isinstance(command, Describe) and command.request.go:
        return replace(command, request=replace(command.request, go=False))
    return command


def asks_for_more(before: Mission, after: Mission) -> bool:
    return len(after.positions) > len(before.positions)


def held_back(decision: Decision, world: World, actor: Actor, age: timedelta, is_overtaken: bool) -> Decision:
    """A stale request goes to dispatch at once, and both ends are told why it paged nobody."""
    mission = decision.mission
    if mission.draft and not mission.draft.handed_over:
        mission = replace(mission, draft=replace(mission.draft, idle_at=world.now))
    step, minutes = Step(mission, world, actor), age // timedelta(minutes=1)
    why = "called_off" if is_overtaken else "stale"
    step.reply(words(why, minutes=minutes), insist=False)
    pass_to_dispatch(step, words(f"{why}.alert", minutes=minutes, who=actor.name, phone=actor.sender))
    return replace(decision, mission=mission, messages=step.messages + decision.messages, posts=None)


def go_code(draft: Mission) -> str:
    """A draft's id is random and never texted, so only the phone that gets the read-back can know this."""
    return str(100_000 + int(draft.id, 16) % 900_000)


def split_go_code(text: str) -> tuple[str, str]:
    found = _CODED_GO.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


def with_go_code(decision: Decision, actor: Actor) -> Decision:
    """Adds the code to what a draft's chief is being told. A caller may be anybody, and so never hears it."""

    def coded(message: Message) -> Message:
        said = Words("go_code", {"said": message.words, "go": go_code(decision.mission)}, message.words.ask)
        is_theirs = message.to.to in (actor.sender, actor.way_back.to) and message.to.channel != CALLER
        return replace(message, words=said) if is_theirs else message

    return replace(decision, messages=list(map(coded, decision.messages)))


def with_copy(decision: Decision, world: World, actor: Actor) -> Decision:
    """A read-back that a caller hears is texted too, so that the request outlives the call."""
    to = actor.way_back
    if not (world.channels[to.channel].is_text and world.takes_texts(to.to)):
        return decision
    heard = [each for each in decision.messages if (each.to, each.words.template) == (actor.via, "read_back")]
    return replace(decision, messages=decision.messages + [replace(m, to=to, insist=False) for m in heard])


def sounds_an_alarm(before: Mission, given: Spoken, decision: Decision) -> bool:
    """A call for help, unless it only repeats one for which phones are ringing."""
    return isinstance(given, Emergency) and decision.mission.ladders != before.ladders


def with_numbers(decision: Decision, actor: Actor, theirs: list[Mission]) -> Decision:
    """For somebody with several missions: whatever they are told to type names this one."""
    this = decision.mission
    has_twin = any(each.is_open and each.id != this.id and each.box == this.box for each in theirs)
    values = {"several": True} | ({"has_twin": True} if has_twin else {})
    messages = [
        replace(message, words=message.words.given(**values)) if message.to == actor.via else message
        for message in decision.messages
    ]
    return replace(decision, messages=messages)


def within_limits(
    before: Mission, given: Spoken, decision: Decision, is_suppressed: Callable[[Message], bool]
) -> Decision:
    """What moves a mission or asks a person is sent however many texts came before it."""
    after = decision.mission
    if not isinstance(given, Note | Emergency) and after.opened_at and after != before:
        return decision
    kept = [message for message in decision.messages if message.prompts or not is_suppressed(message)]
    return replace(decision, messages=kept)
