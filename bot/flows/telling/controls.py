"""The buttons in a mission's thread and at the desk. Nearly all just type a command."""

from bot.flows.model.asks import Ask
from bot.flows.model.effects import Block, Button, Message, Priority
from bot.flows.model.people import Address
from bot.flows.model.positions import PositionView
from bot.flows.model.rungs import Ladder, Rung
from bot.flows.model.state import Mission
from bot.flows.recipients import BOARD
from bot.flows.step import words

TAG = "controls"
_MOST_SHOWN = 12  # positions; Slack limits the size of a message
_MOST_SUGGESTED = 24  # an actions block holds 25 buttons


def post(mission: Mission, lines: tuple[PositionView, ...], channel: str) -> Message:
    head = words("controls", over=mission.is_over)
    blocks = [Block("context", head, () if mission.is_over else for_mission(mission))]
    rows = [
        (line, buttons)
        for position, line in zip(mission.positions, lines, strict=True)
        if not mission.is_over and (buttons := for_position(mission, position))
    ]
    for line, buttons in rows[:_MOST_SHOWN]:
        blocks.append(Block("context", words("controls.position", line=_briefly(line)), buttons))
    for line, buttons in rows[_MOST_SHOWN:][-1:]:
        typed = [button.command for button in buttons if button.command][-2:]
        blocks.append(Block("context", words("controls.more", number=line.number, commands=typed)))
    where = Address("slack", channel)
    return Message(
        where, head, Priority.NOTICE, tag=TAG, insist=False, blocks=tuple(blocks), live=True, under=BOARD
    )


def _briefly(line: PositionView) -> PositionView:
    """Only what the post shows, so that nothing else costs an edit."""
    shown = PositionView(line.resource, line.state, agency=line.agency, unit=line.unit, number=line.number)
    shown.destination = line.destination
    return shown


def for_mission(mission: Mission) -> tuple[Button, ...]:
    has_next_alarm = mission.card and mission.card.level_after(mission.level)
    offered = [
        (has_next_alarm, Button("button.upgrade", command="UPGRADE", grave=True)),
        (mission.warned and not mission.expired, Button("button.extend", command="EXTEND 4h")),
        (mission.holdings(), Button("button.release_all", command="RELEASE ALL", grave=True)),
        (True, Button("button.disregard", command="DISREGARD", grave=True)),
    ]
    return tuple(button for fits, button in offered if fits)


def for_position(mission: Mission, position: Ladder) -> tuple[Button, ...]:
    def typing(word: str, grave: bool = False, rest: str = "") -> Button:
        return Button(
            f"button.{word}", command=f"{word.upper()} #{position.number} {rest}".strip(), grave=grave
        )

    def answering(label: str, verdict: str, rung: Rung, grave: bool = False) -> Button:
        letter = mission.slot_of(position, rung).letter
        return Button(label, verdict, mission.ask_of(rung).id, letter, grave=grave)

    if (rung := position.holder) and rung.is_working:
        there = "in quarters" if position.destination.is_cover else "staged"
        onward = {"committed": ["enroute", there], "assembled": ["enroute", there], "enroute": [there]}
        buttons = [typing(word) for word in onward.get(rung.stage, []) if rung.ordered]
        buttons += [typing("move", True)] if position.destination.is_cover and not mission.is_cover else []
        buttons += [typing("relief", True, "IN 2h")] if mission.warned else []
        return (*buttons, typing("release", True), answering("button.broke_down", "unable", rung, True))
    if rung:
        return (typing("home"),) if rung.stage == "released" else ()
    if rung := position.asking:
        heard = (answering("button.heard_yes", "yes", rung), answering("button.heard_no", "no", rung))
        meanwhile = [Button("button.ask_next", command=f"ASK NEXT FOR {position.number}")]
        return (*heard, *meanwhile * mission.ask_of(rung).is_slow, typing("skip"), typing("drop", True))
    return (typing("drop", True),) if position.is_wanted else ()


def for_question(question: Ladder, ask: Ask) -> tuple[Button, ...]:
    if ask.purpose.wants == "decision":
        return tuple(Button(f"button.{ask.purpose}.{each}", each, ask.id) for each in ("approve", "deny"))
    asking = (
        Button(
            "button.ask",
            command=f"ASK {each.get('short', each['id'])} FOR {each['number']}",
            name=each["name"],
        )
        for each in question.facts.get("nearby", ())[:_MOST_SUGGESTED]
    )
    return (*asking, Button("button.ack", "ack", ask.id))
