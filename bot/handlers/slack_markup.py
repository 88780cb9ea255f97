"""A Slack message as its writer meant it to be read, without what Slack wraps around the words."""

import html
import re

_LINK = re.compile(r"<([^<>|]*)(?:\|([^<>]*))?>")
_STYLED = re.compile(r"(?<![^\s(\"'*_~`])(```|[*_~`])(?=[^\s*_~`]|(?!\1)\S)([^\n]{0,400}?\S)\1(?![^\W_]|/)")
_FENCE = re.compile(r"^```\n?|\n?```$", re.MULTILINE)
_EMOJI = re.compile(r":(\+1|-1|100|[a-z][a-z0-9_+-]*):(?::skin-tone-\d:)?")
# Slack sends an emoji by its name. These may be the whole answer, or may change its sense.
_MEANINGFUL = {
    "+1": "👍", "thumbsup": "👍", "-1": "👎", "thumbsdown": "👎", "ok_hand": "👌", "white_check_mark": "✅",
    "heavy_check_mark": "✔", "x": "❌", "no_entry_sign": "🚫", "no_entry": "⛔", "question": "?",
    "grey_question": "?", "sos": "SOS", "fire": "🔥", "fire_engine": "🚒", "rotating_light": "🚨",
}  # fmt: skip


def as_typed(text: str) -> str:
    """Slack wraps links, and escapes three characters."""

    def unwrap(link: re.Match[str]) -> str:
        target, label = link.groups()
        is_hidden = label and target.startswith("http") and label not in target
        return f"{label} {target}" if is_hidden else label or target

    text = text.encode(errors="replace").decode()  # JSON can carry half of a surrogate pair
    return re.sub("&(amp|lt|gt);", lambda entity: html.unescape(entity[0]), _LINK.sub(unwrap, text))


def as_shown(text: str) -> str:
    """A message, unlike a slash command, can also be styled. What is struck through is unsaid."""
    text = _FENCE.sub("", _EMOJI.sub(_emoji, as_typed(text))) or text
    for _ in "*_~`":  # styles nest
        text = _STYLED.sub(lambda styled: "" if styled[1] == "~" else styled[2], text)
    return re.sub(" {2,}", " ", text).strip()


def _emoji(found: re.Match[str]) -> str:
    text, (start, end) = found.string, found.span()
    if text[start - 1 : start].isalnum() and text[end : end + 1].strip(":"):
        return found[0]  # as in staging:north:gate
    return _MEANINGFUL.get(found[1], " ")
