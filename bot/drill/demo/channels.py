"""Slack as the page shows it, and who the visitor is in each channel."""

from collections.abc import Callable, Sequence
from datetime import datetime

from bot.directory.model import Contact, Directory
from bot.drill.stage import Stage
from bot.drill.standins import blocks
from bot.drill.standins.record import Json
from bot.drill.standins.workspace import BOT_USER, DISPATCHER, Post, channel_of
from bot.errors import RuncardError
from bot.published import MissionView

_DECIDING = ("ack", "approve")  # the buttons that go once their question is answered


def dispatchers(directory: Directory) -> dict[str, Contact]:
    """One for each center's channel. With no role they are sent nothing, but the log can name them."""
    return {
        center.slack_channel: Contact(
            f"Dispatcher at {center.name}", slack_user=DISPATCHER + center.slack_channel
        )
        for center in directory.agencies.values()
        if center.slack_channel
    }


def key_of(button: Json) -> str:
    """Names a button by what it does, so that a tap during an edit cannot land on its neighbor."""
    return f"{button.get('action_id', '')} {button.get('value', '')}"


def form_of(view: Json) -> Json:
    def part(block: Json) -> Json:
        words = {"text": "\n".join(blocks.words(block))}
        if not (element := block.get("element")):
            return words
        return words | {
            "id": block["block_id"],
            "type": element["type"],
            "required": not block.get("optional"),
            "value": element.get("initial_value", ""),
            "longest": element.get("max_length", 3000),
            "options": [option["text"]["text"] for option in element.get("options", ())],
        }

    title, submit = view["title"]["text"], view.get("submit", {}).get("text", "Done")
    return {"title": title, "submit": submit, "parts": [part(block) for block in view["blocks"]]}


class Channels:
    def __init__(self, stage: Stage, first: list[str], time: Callable[[datetime], str]) -> None:
        self._stage, self._first, self._time = stage, first, time
        self._dispatchers = dispatchers(stage.directory)
        self._names = {each.slack_user: each.name for each in self._dispatchers.values()}

    def _ids(self) -> list[str]:
        direct = [channel_of(contact.slack_user) for contact in self._stage.directory.contacts]
        used = [channel for channel, _ in self._stage.slack.posts]
        return list(dict.fromkeys(filter(None, [*self._first, *self._dispatchers, *direct, *used])))

    def user_in(self, channel: str) -> str:
        if channel not in self._ids():
            raise RuncardError(f"Slack has no channel {channel}.")
        if channel in self._dispatchers:
            return self._dispatchers[channel].slack_user
        return "U" + channel[1:] if channel.startswith("D") else DISPATCHER

    def now(self, missions: Sequence[MissionView]) -> list[Json]:
        rungs = [rung for mission in missions for position in mission.positions for rung in position.ladder]
        paged = {rung.agency for rung in rungs if rung.state == "asking"}
        return [self._channel(channel, paged) for channel in self._ids()]

    def _name(self, user: str) -> str:
        return self._names.get(user) or self._stage.cast.name_of(user)

    def _channel(self, channel: str, paged: set[str]) -> Json:
        posts, center = self._stage.slack.posts_in(channel), self._stage.cast.channels.get(channel)
        return {
            "id": channel,
            "name": center.name if center else self._name(self.user_in(channel)),
            "detail": center.kind if center else "direct messages",
            "count": len(posts),
            "latest": posts[-1].at.timestamp() if posts else 0,
            "urgency": int(any(_has_button(post, *_DECIDING) or _is_page(post, paged) for post in posts)),
            "posts": [
                self._post(post) | {"replies": [self._post(r) for r in posts if r.thread == post.ts]}
                for post in posts
                if not post.thread
            ],
        }

    def _post(self, post: Post) -> Json:
        return {
            "ts": post.ts,
            "author": "Runcard" if post.user == BOT_USER else self._name(post.user),
            "bot": post.user == BOT_USER,
            "time": self._time(post.at),
            "private": post.ephemeral,
            "edited": post.edited,
            "asks": _has_button(post, *_DECIDING),
            "blocks": [
                {
                    "type": block["type"],
                    "text": "\n".join(blocks.words(block)),
                    "buttons": [_button(button) for button in blocks.buttons(block)],
                }
                for block in blocks.shown(post.message | {"files": ()})
            ],
            "files": [
                {"name": file["name"], "url": f"attachments/slack/{file['id']}/{file['name']}"}
                for file in post.message.get("files", ())
            ],
        }


def _has_button(post: Post, *verdicts: str) -> bool:
    return any(button["action_id"].partition(":")[0] in verdicts for button in post.buttons)


def _is_page(post: Post, paged: set[str]) -> bool:
    """Its buttons stay once it is answered, so that the answer can be changed."""
    return _has_button(post, "yes") and any(agency in post.text for agency in paged)


def _button(button: Json) -> Json:
    confirm = {part: words["text"] for part, words in button.get("confirm", {}).items() if part != "style"}
    return {
        "label": button["text"]["text"],
        "style": button.get("style", ""),
        "key": key_of(button),
        "confirm": confirm or None,
    }
