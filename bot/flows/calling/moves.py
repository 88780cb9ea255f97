"""What a caller's keys or words come to. Words alone send nothing, unless they are a call for help."""

from dataclasses import dataclass, replace

from bot.flows.calling.menus import UNABLE, Menu, cards_for
from bot.flows.lookup import Incoming
from bot.flows.model import inputs
from bot.flows.model.effects import Words
from bot.flows.model.people import center_of
from bot.flows.opening.blank import blank_for
from bot.flows.routing import unread
from bot.flows.step import words
from bot.flows.telling.housekeeping import number_to_call
from bot.language.dictation import keyed_boxes
from bot.language.utterances import Answer, Noise, Request, Reserved

DISPATCH, AGAIN, NEXT = "0", "9", "*"
_SURE_ENOUGH = 0.3  # of a recogniser's confidence. What passes is still read back.
_CODE_LENGTH = 6
_MOST_LINES = 2


@dataclass(frozen=True)
class Do:
    """Give this text or answer as the caller."""

    what: str | inputs.Respond
    then_connect: bool = False


@dataclass(frozen=True)
class Check:
    """Ask for a key first."""

    said: Words
    key: str = ""  # of the menu; or else
    text: str = ""
    is_a_failure: bool = False


@dataclass(frozen=True)
class Fail:
    said: Words


Move = Do | Check | Fail


def keyed(line: Incoming, menu: Menu, keys: str) -> Move | None:
    """None leaves the keys to mean what they do everywhere: dispatch, again or next."""
    if keys == UNABLE and menu.kind == "unit" and keys in menu.keys:
        return Check(words("call.unable", **menu.prompt.values), key=keys)
    if keys in menu.keys:
        return Do(menu.keys[keys])
    if menu.takes_the_code and len(keys) == _CODE_LENGTH and keys.isdecimal():
        return Do(f"GO {keys}")
    takes_a_box = menu.takes_a_number and not menu.takes_the_code
    boxes = keyed_boxes(keys, [card.box for card in cards_for(line)]) if takes_a_box else []
    if keys in (DISPATCH, AGAIN, NEXT) and not (keys == AGAIN and boxes):
        return None
    if not takes_a_box:
        return Fail(words("call.no_such_code" if menu.takes_the_code else "call.no_such_key"))
    if len(boxes) != 1:
        known = list(dict.fromkeys(card.box for card in cards_for(line)))
        return Fail(words("call.no_such_box", typed=keys.replace("*", "-"), fitting=boxes, known=known))
    owners = {card.requester for card in cards_for(line) if card.box == boxes[0]}
    is_for_another = not line.sender.chief_of and len(owners) == 1
    return Do(f"FOR {owners.pop()}; BOX {boxes[0]}" if is_for_another else f"BOX {boxes[0]}")


def spoken(routed: Incoming, menu: Menu, confidence: float | None) -> Move:
    """`routed` shows what the words would do if they were texted."""
    text, said = routed.received.text, routed.received.utterance
    commands = [each.command for each in routed.instructions]
    if any(isinstance(command, inputs.Emergency) for command in commands):
        return Do(text, then_connect=True)
    if isinstance(said, Noise) or (confidence is not None and confidence < _SURE_ENOUGH):
        return Fail(words("call.not_caught"))
    if menu.kind == "ask" and _says_more_than_a_key(routed, menu):
        return Check(words("call.heard", text=text, is_unread=False), text=text)
    is_an_answer = isinstance(said, Answer | Reserved) or said == Request(go=True)
    if is_an_answer and (menu.kind in ("ask", "draft") or isinstance(said, Reserved)):
        return Fail(words("call.use_the_keys"))
    if _only_drafts_or_tells(routed):
        return Do(text)
    is_unread = all(isinstance(command, inputs.Note) for command in commands) and not routed.facts
    if is_unread and menu.kind in ("ask", "draft"):  # where 1 is about to mean something else
        return Fail(words("call.not_caught"))
    return Check(words("call.heard", text=text, is_unread=is_unread), text=text, is_a_failure=is_unread)


def _says_more_than_a_key(routed: Incoming, menu: Menu) -> bool:
    """A bare 1 would lose the unit, the time or the crew that an answer names."""
    return any(
        isinstance(each.command, inputs.Respond)
        and menu.mission is not None
        and each.mission.id == menu.mission.id
        and replace(each.command.answer, code="", remark="", rolling=False)
        != Answer(each.command.answer.verdict)
        for each in routed.instructions
    )


def _only_drafts_or_tells(routed: Incoming) -> bool:
    """Such words reach nobody but their speaker."""
    commands = [(each.mission, each.command) for each in routed.instructions]
    is_described = any(isinstance(command, inputs.Describe) for _, command in commands)
    return not routed.facts and all(
        isinstance(command, inputs.Describe | inputs.Status)
        or (isinstance(command, inputs.CallOff) and mission.is_draft and is_described)
        for mission, command in commands
    )


def dispatch_lines(line: Incoming) -> list[str]:
    """The number that people are told to call, and then the centers that an unread text would go to."""
    mission = next(iter(unread.about(line)[-1:]), None) or blank_for(line)[0]
    centers = [center_of(line.world.directory, center.id) for center in mission.centers]
    numbers = [
        line.world.dispatch_phone,
        *(center.line for center in centers if center),
        number_to_call(line.world),
    ]
    return [number for number in dict.fromkeys(numbers) if number and number != line.sender.sender][
        :_MOST_LINES
    ]
