"""A payload as Slack's blocks. Everything goes as plain text, so that nothing typed is markup."""

from typing import Any

from bot.channels.base import Payload

_STYLES = {"yes": "primary", "approve": "primary", "ack": "primary", "no": "danger", "unable": "danger"}
SECTION, _HEADER, _ALL_TEXT = 3000, 150, 9000
_MOST_BLOCKS = 50
_EVERYONE = "<!channel>"  # @here would pass over a dispatcher whose Slack has been idle


def plain(text: str) -> dict[str, Any]:
    return {"type": "plain_text", "text": text, "emoji": False}


def content(payload: Payload) -> dict[str, Any]:
    """A payload's text and blocks, within Slack's limits."""
    parts = payload.get("blocks") or [{"style": "section", "text": payload["text"], "buttons": []}]
    blocks: list[dict[str, Any]] = []
    most = _fair_share([len(part["text"]) for part in parts])
    for part in parts:
        text = _clip(part["text"], most)
        if part["style"] == "header":
            blocks.append({"type": "header", "text": plain(_clip(text, _HEADER))})
        elif part["style"] == "context":
            blocks += [{"type": "context", "elements": [plain(piece)]} for piece in _pieces(text)]
        else:
            blocks += [{"type": "section", "text": plain(piece)} for piece in _pieces(text)]
        if part["buttons"]:
            blocks.append(
                {"type": "actions", "elements": [_button(*each) for each in enumerate(part["buttons"])]}
            )
    summary = _clip(payload["text"], 500).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    if not payload.get("notifies"):
        return {"text": summary, "blocks": blocks[:_MOST_BLOCKS]}
    # The only markup, in a block that holds nothing else. It comes last, so that DRILL still comes first.
    mention = {"type": "section", "text": {"type": "mrkdwn", "text": _EVERYONE, "verbatim": True}}
    return {"text": f"{summary} {_EVERYONE}", "blocks": [*blocks[: _MOST_BLOCKS - 1], mention]}


def _button(index: int, button: Payload) -> dict[str, Any]:
    action = f"{button['verdict']}:{index}"  # unique within its block
    element = {
        "type": "button",
        "text": plain(button["label"]),
        "action_id": action,
        "value": button["value"],
    }
    if style := _STYLES.get(button["verdict"]):
        element["style"] = style
    if button["sure"]:
        element["confirm"] = dict(
            zip(("title", "text", "confirm", "deny"), map(plain, button["sure"]), strict=True)
        )
    return element


def _fair_share(lengths: list[int]) -> int:
    """The length to which the longest parts are cut, so that all fit and none is lost."""
    room = _ALL_TEXT
    for index, length in enumerate(sorted(lengths)):
        if length > (share := room // (len(lengths) - index)):
            return share
        room -= length
    return _ALL_TEXT


def _clip(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def _pieces(text: str) -> list[str]:
    pieces = []
    while len(text) > SECTION:
        cut = text.rfind("\n", 1, SECTION)
        cut = cut if cut > 0 else SECTION
        pieces.append(text[:cut])
        text = text[cut:].lstrip("\n")
    return [*pieces, text] if text else pieces
