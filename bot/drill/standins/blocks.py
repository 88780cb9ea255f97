"""Block Kit: the limits Slack puts on it, and how it reads."""

import re
from collections.abc import Iterator
from html import unescape
from typing import Any

from bot.drill.standins.record import Json
from bot.errors import RuncardError

_MOST_IN_ALL_BLOCKS = 13_000  # undocumented; where msg_blocks_too_long is reported
_MENTION = re.compile(r"<[!@](\w+)[^<>]*>")


class Invalid(Exception):
    """Its arguments are Slack's name for the error, and the reason."""


def require(holds: object, reason: str, error: str = "invalid_blocks") -> None:
    if not holds:
        raise Invalid(error, reason)


def check_message(message: Json) -> None:
    blocks = message.get("blocks") or []
    require(blocks or message.get("text"), "the message is empty", "no_text")
    require(len(message.get("text") or "") <= 40_000, "the text is over 40,000 characters", "msg_too_long")
    _check_blocks(blocks, 50)
    require(len(read(message)) <= _MOST_IN_ALL_BLOCKS or not blocks, "too much text", "msg_blocks_too_long")
    if metadata := message.get("metadata"):
        sound = metadata.get("event_type") and isinstance(metadata.get("event_payload"), dict)
        require(sound, "metadata needs event_type and event_payload", "invalid_metadata_format")


def check_view(view: Json) -> None:
    require(view.get("type") == "modal", "the view is not a modal")
    for part in ("title", *({"submit", "close"} & view.keys())):
        _check_text(view.get(part), 24, f"a modal's {part}")
    require(len(view.get("private_metadata", "")) <= 3000, "private_metadata is over 3000 characters")
    _check_blocks(view.get("blocks", []), 100)
    asks = any(block["type"] == "input" for block in view.get("blocks", []))
    require("submit" in view or not asks, "a modal with inputs needs a submit button")


def _check_blocks(blocks: list[Json], most: int) -> None:
    require(len(blocks) <= most, f"there are over {most} blocks")
    _check_ids(blocks, "block_id")
    for block in blocks:
        match block.get("type"):
            case "header":
                _check_text(block.get("text"), 150, "a header")
            case "section":
                fields = block.get("fields", [])
                if "text" in block or not fields:
                    _check_text(block.get("text"), 3000, "a section", mrkdwn=True)
                require(len(fields) <= 10, "a section has over 10 fields")
                for field in fields:
                    _check_text(field, 2000, "a field", mrkdwn=True)
            case "context":
                require(1 <= len(block.get("elements", [])) <= 10, "a context needs 1 to 10 elements")
                for element in block["elements"]:
                    _check_text(element, 3000, "a context", mrkdwn=True)
            case "actions":
                require(1 <= len(block.get("elements", [])) <= 25, "an actions block needs 1 to 25 elements")
            case "input":
                _check_text(block.get("label"), 2000, "a label")
                require("element" in block, "an input needs an element")
            case other:
                require(other == "divider", f"the stand-in knows no block of type {other!r}")
        _check_ids(controls(block), "action_id")
        for control in controls(block):
            _check_control(control)


def _check_control(control: Json) -> None:
    if control.get("type") == "button":
        _check_text(control.get("text"), 75, "a button")
        require(1 <= len(control.get("value", "-")) <= 2000, "a button's value needs 1 to 2000 characters")
        require(control.get("style", "primary") in ("primary", "danger"), "a button has no such style")
    if "placeholder" in control:
        _check_text(control["placeholder"], 150, "a placeholder")
    if "options" in control:
        require(1 <= len(control["options"]) <= 100, "a menu needs 1 to 100 options")
        for option in control["options"]:
            _check_text(option.get("text"), 75, "an option", mrkdwn=control["type"] != "static_select")
            require(1 <= len(option.get("value", "")) <= 150, "an option's value needs 1 to 150 characters")


def _check_ids(items: list[Json], key: str) -> None:
    ids = [item[key] for item in items if key in item]
    require(len(set(ids)) == len(ids), f"one {key} is used twice")
    require(all(1 <= len(name) <= 255 for name in ids), f"each {key} needs 1 to 255 characters")


def _check_text(text: Any, most: int, what: str, mrkdwn: bool = False) -> None:
    types = ("plain_text", "mrkdwn") if mrkdwn else ("plain_text",)
    require(isinstance(text, dict) and text.get("type") in types, f"{what} needs {' or '.join(types)}")
    require(1 <= len(text.get("text", "")) <= most, f"{what} needs 1 to {most} characters")


def controls(block: Json) -> list[Json]:
    """A block's buttons, menus and inputs."""
    if block["type"] == "actions":
        return list(block["elements"])
    return [block[key] for key in ("accessory", "element") if key in block]


def buttons(block: Json) -> list[Json]:
    return [control for control in controls(block) if control["type"] == "button"]


def words(block: Json) -> Iterator[str]:
    """What a block shows, apart from its buttons."""
    elements = block["elements"] if block["type"] == "context" else []
    for text in (block.get("text"), block.get("label"), *block.get("fields", []), *elements):
        if text:
            is_markup = text["type"] == "mrkdwn"
            yield unescape(_MENTION.sub(r"@\1", text["text"])) if is_markup else text["text"]


def shown(message: Json) -> list[Json]:
    """Slack shows a message's text only when it has no blocks."""
    text = {"type": "mrkdwn", "text": message.get("text") or ""}
    names = [{"type": "plain_text", "text": f"Attached: {file['name']}"} for file in message.get("files", ())]
    files = [{"type": "context", "elements": [name]} for name in names]
    return [*(message.get("blocks") or [{"type": "section", "text": text}]), *files]


def mentions(message: Json) -> set[str]:
    """For whom a post makes a sound: `channel`, `here` or a user's id. Plain text names nobody."""
    texts = (text for block in shown(message) for text in (block.get("text"), *block.get("elements", ())))
    marked = [text["text"] for text in texts if text and text["type"] == "mrkdwn"]
    return set(_MENTION.findall(" ".join([message.get("text") or "", *marked])))


def read(message: Json) -> str:
    """A message or modal as plain text, a line to a block, with each [Button] in brackets."""
    lines: list[str] = []
    for block in shown(message):
        lines += [*words(block), " ".join(f"[{button['text']['text']}]" for button in buttons(block))]
    return "\n".join(filter(None, lines))


def fill(view: Json, answers: dict[str, str]) -> Json:
    """A modal's state once these answers are typed or picked. Refuses what Slack's own client would."""
    unused, values = dict(answers), {}
    ids = {block.get("block_id") for block in view["blocks"]}
    for row, block in enumerate(view["blocks"]):
        if block["type"] != "input":
            continue
        label, element, block_id = block["label"]["text"], block["element"], block.get("block_id", str(row))
        by_label = (k for k in unused if k not in ids and label.casefold().startswith(k.casefold()))
        key = block_id if block_id in unused else next(by_label, "")
        state = _entered(element, unused.pop(key, None))
        if not (block.get("optional") or any(state.values())):
            raise RuncardError(f"The form needs {label}.")
        values[block_id] = {element.get("action_id", block_id): {"type": element["type"]} | state}
    if unused:
        raise RuncardError(f"The form has no field {next(iter(unused))!r}.")
    return values


def _entered(element: Json, answer: str | None) -> Json:
    if "options" not in element:
        return {"value": element.get("initial_value") if answer is None else answer}
    picked = element.get("initial_options") or list(filter(None, [element.get("initial_option")]))
    if answer is not None:
        picked = [each for each in element["options"] if answer.casefold() in each["text"]["text"].casefold()]
        picked = [each for each in picked if each["text"]["text"] == answer] or picked
        if not picked:
            raise RuncardError(f"The form offers no {answer!r}.")
    if element["type"] == "checkboxes":
        return {"selected_options": picked}
    return {"selected_option": picked[0] if picked else None}
