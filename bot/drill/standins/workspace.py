"""A Slack workspace: its posts, and what its people send the bot, over HTTP or the socket."""

import json
import re
import time
from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from html import escape
from itertools import count
from urllib.parse import urlencode

from slack_sdk.signature import SignatureVerifier

from bot.channels.slack import SCOPES
from bot.drill.standins import blocks
from bot.drill.standins.faults import Faults
from bot.drill.standins.line import PUBLIC_URL, Line, Reply
from bot.drill.standins.record import Json, Record
from bot.drill.standins.slack_socket import Socket
from bot.drill.timeline import Timeline
from bot.errors import RuncardError

TEAM, APP, BOT_USER, BOT_ID = "T0STANDIN", "A0RUNCARD", "U0RUNCARD", "B0RUNCARD"
BOT_TOKEN, APP_TOKEN, SIGNING_SECRET = "xoxb-stand-in", "xapp-stand-in", "stand-in-signing-secret"
DISPATCHER = "U0DISPATCH"  # someone in a channel whom the directory does not list
RESPONSE_PATH = "/slack/response/"

_RETRIES = (0, 60, 300)  # seconds before each redelivery of an event that was not acknowledged


def channel_of(address: str) -> str:
    """A user id stands for that user's direct messages."""
    return "D" + address[1:] if address.startswith(("U", "W")) else address


@dataclass(eq=False)
class Post:
    """A message as it now stands, after any edits."""

    channel: str
    ts: str
    at: datetime
    message: Json  # text, blocks, metadata, thread_ts, reply_broadcast
    user: str = BOT_USER
    ephemeral: bool = False
    edited: bool = False
    notified: frozenset[str] = frozenset()  # as it was posted, since an edit makes no sound

    @property
    def thread(self) -> str:
        return str(self.message.get("thread_ts") or "")

    @property
    def text(self) -> str:
        return blocks.read(self.message)

    @property
    def buttons(self) -> list[Json]:
        return [
            {"action_id": f"action-{index}", **button, "block_id": block.get("block_id", f"block-{row}")}
            for row, block in enumerate(blocks.shown(self.message))
            for index, button in enumerate(blocks.buttons(block))
        ]

    def labelled(self, label: str) -> list[Json]:
        return [button for button in self.buttons if label.casefold() in button["text"]["text"].casefold()]

    def on_the_wire(self, *, metadata: bool = True) -> Json:
        kept = ("text", "blocks", "files", "thread_ts", *(["metadata"] if metadata else []))
        author = {"bot_id": BOT_ID, "app_id": APP} if self.user == BOT_USER else {}
        body = {key: self.message[key] for key in kept if self.message.get(key)}
        return {"type": "message", "ts": self.ts, "user": self.user} | author | body


def _as_sent(post: Post) -> Json:
    """With its links and mentions marked up."""
    typed = re.sub(r"https?://\S+", r"<\g<0>>", post.message["text"])
    return post.on_the_wire() | {"text": re.sub(r"(?i)(?<!\w)@runcard\b", f"<@{BOT_USER}>", typed)}


def _place_of(post: Post, ts: str) -> Json:
    kind = "im" if post.channel.startswith("D") else "channel"
    return {"channel": post.channel, "channel_type": kind, "event_ts": ts, "team": TEAM}


@dataclass
class Interaction:
    """What a trigger id and a response URL refer to."""

    user: str
    channel: str
    at: datetime
    post: Post | None = None
    triggered: bool = False
    responses: int = 0


class Workspace:
    def __init__(self, record: Record, line: Line, timeline: Timeline, url: str) -> None:
        self.faults = Faults()
        self.socket = Socket()
        self.socket_mode = False
        self.signing_secret = SIGNING_SECRET
        self.lost_events = 0  # how many of the next ones arrive only on Slack's retry, a minute later
        self.scopes = set(SCOPES)
        self.channels: dict[str, Json] = {}  # where one differs from a private channel that the bot is in
        self.posts: dict[tuple[str, str], Post] = {}  # by channel and ts, oldest first
        self.interactions: dict[str, Interaction] = {}
        self.forms: dict[str, Json] = {}  # the modal each user has open
        self.files: dict[str, bytes] = {}  # what has been uploaded, by id
        self._record, self._line, self._timeline, self._url = record, line, timeline, url
        self._posted: Counter[str] = Counter()
        self._serial = count(1)
        self._last: list[tuple[str, Json]] = []

    def posts_in(self, address: str) -> list[Post]:
        return [post for post in self.posts.values() if post.channel == channel_of(address)]

    def add(self, channel: str, message: Json, user: str = BOT_USER, ephemeral: bool = False) -> Post:
        self._posted[channel] += 1
        now = self._timeline.now()
        ts = f"{int(now.timestamp())}.{self._posted[channel]:06}"
        post = self.posts[channel, ts] = Post(channel, ts, now, message, user, ephemeral)
        post.notified = frozenset(blocks.mentions(message))
        by = "" if user == BOT_USER else user
        self._record.add("post", channel, post.text, by=by, id=ts, fields=message)
        return post

    def edit(self, post: Post, changes: Json) -> None:
        post.message = post.message | {k: changes[k] for k in ("text", "blocks", "metadata") if k in changes}
        post.edited = True
        self._record.add("edit", post.channel, post.text, id=post.ts, fields=changes)

    # What people do

    async def say(self, user: str, address: str, text: str, thread: str = "") -> Reply:
        """Types in a channel or a direct message. `/runcard ...` is a command and `@runcard` a mention."""
        channel = channel_of(address)
        if text.startswith("/"):
            return await self._command(user, channel, text, thread)
        where = {"thread_ts": thread} if thread else {}
        post = self.add(channel, {"text": escape(text, quote=False)} | where, user)
        events = [event := _as_sent(post) | _place_of(post, post.ts)]
        if f"<@{BOT_USER}>" in event["text"] and event["channel_type"] != "im":
            events.append(
                {key: event[key] for key in event.keys() - {"channel_type"}} | {"type": "app_mention"}
            )
        return await self.announce(*events)

    async def reword(self, post: Post, text: str) -> Reply:
        """Its writer edits a message."""
        before, ts = _as_sent(post), f"{int(self._timeline.now().timestamp())}.{next(self._serial):06}"
        post.message, post.edited = post.message | {"text": escape(text, quote=False)}, True
        self._record.add(
            "post", post.channel, f"{post.text} (edited)", by=post.user, id=post.ts, fields=post.message
        )
        now = _as_sent(post) | {"edited": {"user": post.user, "ts": ts}}
        change = {"type": "message", "subtype": "message_changed", "ts": ts, "hidden": True}
        return await self.announce(
            change | {"message": now, "previous_message": before} | _place_of(post, ts)
        )

    async def announce(self, *events: Json) -> Reply:
        """Delivers events of any kind."""
        installation = {"team_id": TEAM, "user_id": BOT_USER, "is_bot": True, "is_enterprise_install": False}
        wrapper = {"type": "event_callback", "team_id": TEAM, "api_app_id": APP}
        stamp = {"event_time": int(self._timeline.now().timestamp()), "authorizations": [installation]}
        self._last = [
            ("events_api", wrapper | stamp | {"event_id": f"Ev{next(self._serial):08}", "event": event})
            for event in events
        ]
        if self.lost_events:
            self.lost_events -= 1
            for kind, payload in self._last:
                self._timeline.later(_RETRIES[1], partial(self._deliver, kind, payload, 2))
            return Reply()
        return await self.redeliver(attempt=0)

    async def _command(self, user: str, channel: str, text: str, thread: str) -> Reply:
        command, _, rest = text.partition(" ")
        if command.lower() != "/runcard" or thread:
            raise RuncardError("Slack knows only the command /runcard, and runs no command in a thread.")
        self._record.add("command", channel, text, by=user)
        where = {"team_id": TEAM, "api_app_id": APP, "channel_id": channel, "user_id": user}
        payload = {"command": "/runcard", "text": rest.strip()} | where | self._interaction(user, channel)
        self._last = [("slash_commands", payload)]
        reply = await self.redeliver(attempt=0)
        if reply.status == 200 and reply.body:
            is_json = reply.body.startswith("{")
            self.add(channel, json.loads(reply.body) if is_json else {"text": reply.body}, ephemeral=True)
        return reply

    async def click(self, user: str, post: Post, button: Json) -> Reply:
        """`button` is one that the post has, or had when the user last saw it."""
        self._record.add("click", post.channel, button["text"]["text"], by=user, id=post.ts)
        action_ts = f"{int(self._timeline.now().timestamp())}.{next(self._serial):06}"
        container = {"type": "message", "channel_id": post.channel, "message_ts": post.ts}
        payload = {
            "type": "block_actions",
            "channel": {"id": post.channel},
            "container": container | {"is_ephemeral": post.ephemeral},
            "message": post.on_the_wire(),
            "actions": [button | {"action_ts": action_ts}],
        }
        return await self._interact(user, payload | self._interaction(user, post.channel, post))

    async def submit(self, user: str, answers: dict[str, str]) -> Reply:
        """Fills in the user's open form. Each key is the start of a label, or a block id."""
        if user not in self.forms:
            raise RuncardError(f"No form is open for {user}.")
        view = self.forms[user]
        summary = "; ".join(f"{label}: {value}" for label, value in answers.items())
        filled = view | {"state": {"values": blocks.fill(view, answers)}}
        self._record.add("form", channel_of(user), summary, by=user, id=view["id"])
        trigger = {"trigger_id": self._interaction(user, channel_of(user))["trigger_id"]}
        reply = await self._interact(user, {"type": "view_submission", "view": filled} | trigger)
        if errors := json.loads(reply.body or "{}").get("errors") if reply.status == 200 else None:
            self._record.add("form", channel_of(user), "\n".join(errors.values()), id=view["id"])
        elif reply.status == 200 and self.forms.get(user) is view:
            del self.forms[user]
        return reply

    async def redeliver(self, attempt: int = 1) -> Reply:
        """Delivers the last thing anyone did, as Slack does again when it misses the acknowledgement."""
        replies = [await self._deliver(kind, payload, attempt) for kind, payload in self._last]
        return replies[-1]

    async def _interact(self, user: str, payload: Json) -> Reply:
        person = {"id": user, "username": user.lower(), "name": user.lower(), "team_id": TEAM}
        self._last = [("interactive", payload | {"user": person, "team": {"id": TEAM}, "api_app_id": APP})]
        return await self.redeliver(attempt=0)

    def _interaction(self, user: str, channel: str, post: Post | None = None) -> Json:
        now = self._timeline.now()
        trigger = f"{int(now.timestamp())}.{next(self._serial)}"
        self.interactions[trigger] = Interaction(user, channel, now, post)
        return {"trigger_id": trigger, "response_url": self._url + RESPONSE_PATH + trigger}

    async def _deliver(self, kind: str, payload: Json, attempt: int) -> Reply:
        send = self.socket.send if self.socket_mode else self._post
        reply = await send(kind, payload, attempt)
        if kind == "events_api" and reply.status != 200 and attempt < len(_RETRIES):
            self._timeline.later(_RETRIES[attempt], partial(self._deliver, kind, payload, attempt + 1))
        return reply

    async def _post(self, kind: str, payload: Json, attempt: int) -> Reply:
        headers = {}
        if kind == "events_api":
            body, headers["Content-Type"] = json.dumps(payload), "application/json"
            if attempt:
                headers |= {"X-Slack-Retry-Num": str(attempt), "X-Slack-Retry-Reason": "http_timeout"}
        else:
            body = urlencode({"payload": json.dumps(payload)} if kind == "interactive" else payload)
        stamp = str(int(time.time()))  # Bolt checks its age by the wall clock, whatever the bot's says
        signature = SignatureVerifier(self.signing_secret).generate_signature(timestamp=stamp, body=body)
        headers |= {"X-Slack-Request-Timestamp": stamp, "X-Slack-Signature": signature or ""}
        return await self._line.post(PUBLIC_URL + "/slack/events", body, headers)
