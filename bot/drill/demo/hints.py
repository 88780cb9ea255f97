"""The one next thing to try, and what the chief might text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bot.drill.demo.phones import Phone
from bot.drill.demo.replies import is_open
from bot.drill.standins.record import Json
from bot.drill.standins.twiml import Speech
from bot.published import MissionView

_OWED = {
    "APPROVE": "{name} has to decide. Tap APPROVE or DENY.",
    "YES": "{name} is paged. Tap YES. A no, or {wait:g} s of silence, goes to the next in line.",
    "ACK": "{name} owes an acknowledgement. Tap ACK.",
}
_REPORTS = {
    "HOME": "{name} is released. Tap HOME. The mission closes when every unit is.",
    "ENROUTE": "{name} has orders. Tap ENROUTE.",
    "STAGED": "{name} is on the road. Tap STAGED.",
}


@dataclass(frozen=True)
class Hint:
    text: str
    at: str = ""  # the phone or channel that it is about


def _states(missions: Sequence[MissionView]) -> set[str]:
    return {position.status for mission in filter(is_open, missions) for position in mission.positions}


def commands_for(missions: Sequence[MissionView]) -> list[str]:
    """The chief's, while a mission is open. The one that ends it is last, away from where GO was tapped."""
    states = _states(missions)
    if "staged" in states:
        return ["STATUS", "MENU", "RELEASE"]
    if not any(map(is_open, missions)):
        return []
    is_ending = states & {"released", "home"} and not states & {"asking", "committed", "assembled", "enroute"}
    return ["STATUS", "MENU"] if is_ending else ["STATUS", "MENU", "DISREGARD"]


def hints(
    phones: Sequence[Phone],
    channels: Sequence[Json],
    missions: Sequence[MissionView],
    wait: float,
    start: str = "",
) -> Iterator[Hint]:
    """Most pressing first, and never none. The first phone is the chief's."""
    for phone in phones:
        if phone.is_on_call and phone.call:
            yield Hint(f"{phone.name} is on a call. {_on_a_call(phone.call.speech)}", phone.number)
    yield from (Hint(f"{p.name} is being called. Answer it.", p.number) for p in phones if p.is_rung)
    for phone in phones:
        if "GO" in (choices := phone.conversation.choices):
            yield Hint("Check the read-back, then tap GO.", phone.number)
        elif choices:
            yield Hint(f"{phone.name} is asked a question. Tap an answer.", phone.number)
        elif phone.conversation.lacks_details:
            yield Hint("The request is not complete. Type what the read-back asks for.", phone.number)
    for word, words in _OWED.items():
        owing = [(q.asked.at, phone) for phone in phones for q in phone.conversation.owed if q.word == word]
        if word == "APPROVE":  # those before may still approve, but it is the latest whose turn it is
            owing.sort(key=lambda pair: pair[0], reverse=True)
        for _, phone in owing:
            yield Hint(words.format(name=phone.name, wait=wait), phone.number)
    for channel in channels:
        if channel["urgency"]:
            yield Hint(f"{channel['name']} is asked in Slack. Click an answer there.", channel["id"])
    for phone in phones:
        if phone.conversation.waits_on_papers:
            yield Hint(
                f"{phone.name} has a unit with no orders yet. Its texts say why, and link to the papers.",
                phone.number,
            )
    for word, words in _REPORTS.items():
        for phone in phones:
            if word in phone.conversation.reports:
                yield Hint(words.format(name=phone.name), phone.number)
    yield Hint(start if start and not missions else _for_the_chief(missions), phones[0].number)


def _on_a_call(speech: Speech) -> str:
    if speech.verb == "Record":
        return "Type the message."
    return "Press a key, type what is said, or end it." if speech.hears else "Press a key."


def _for_the_chief(missions: Sequence[MissionView]) -> str:
    if not missions:
        return "Start here: send the chief's first text."
    if "staged" in _states(missions):
        return "The units are at staging. When the work is done, tap RELEASE."
    if any(map(is_open, missions)):
        return "Tap STATUS to see where it stands, or MENU for all that the chief can text."
    ending = "is closed" if missions[-1].status == "closed" else "was called off"
    return f"Mission {missions[-1].id} {ending}. The board has its log and paperwork. Try another request."
