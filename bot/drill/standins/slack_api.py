"""Slack's Web API, as far as the bot uses it, with the documented limits."""

import json
import math
import re
from collections.abc import Callable
from datetime import timedelta

from aiohttp import web

from bot.drill.standins import blocks, slack_socket
from bot.drill.standins.blocks import Invalid, require
from bot.drill.standins.faults import Drop, Hang, Refuse, cut, rate_limited
from bot.drill.standins.record import Json, Record
from bot.drill.standins.slack_files import Uploads
from bot.drill.standins.workspace import (
    APP_TOKEN,
    BOT_ID,
    BOT_TOKEN,
    BOT_USER,
    RESPONSE_PATH,
    TEAM,
    Post,
    Workspace,
    channel_of,
)
from bot.drill.timeline import Timeline

# Calls a second, and the burst let through. Slack gives no figure for a burst of posts; ours is strict.
_RATES = {
    "chat.postMessage": (1.0, 3),  # for each channel
    "chat.update": (50 / 60, 50),
    "conversations.history": (50 / 60, 50),
    "conversations.replies": (50 / 60, 50),
}


class _Declined(Exception):
    """An error that a sound request can meet. Its argument is Slack's name for it."""


class SlackApi:
    def __init__(self, record: Record, workspace: Workspace, timeline: Timeline, url: str) -> None:
        self._record, self._workspace, self._timeline = record, workspace, timeline
        self._spent_until: dict[tuple[str, str], float] = {}
        self._uploads = Uploads(workspace, url)
        socket_url = url.replace("http", "ws", 1)
        self._methods: dict[str, Callable[[Json], Json]] = {
            "auth.test": lambda _: {"team_id": TEAM, "user_id": BOT_USER, "bot_id": BOT_ID, "url": url},
            "apps.connections.open": lambda _: {"url": socket_url + workspace.socket.new_address()},
            "conversations.open": lambda form: {"channel": {"id": channel_of(form["users"])}},
            "conversations.info": self._about,
            "conversations.history": self._history,
            "conversations.replies": self._replies,
            "chat.postMessage": self._post,
            "chat.postEphemeral": lambda form: self._post(form, ephemeral=True),
            "chat.update": self._update,
            "files.getUploadURLExternal": self._uploads.begin,
            "files.completeUploadExternal": self._share,
            "views.open": self._open_view,
            "response_url": self._respond,
        }

    def routes(self) -> list[web.RouteDef]:
        return [
            web.route("*", "/api/{method}", self._serve),
            web.post(RESPONSE_PATH + "{trigger_id}", self._serve),
            self._uploads.route(),
            web.get(slack_socket.PATH, self._workspace.socket.serve),
        ]

    async def _serve(self, request: web.Request) -> web.Response:
        form, method = await _arguments(request), request.match_info.get("method", "response_url")
        address = str(form.get("channel", ""))
        token = request.headers.get("Authorization", "").removeprefix("Bearer ") or form.get("token")
        if method == "response_url":
            form["trigger_id"] = request.match_info["trigger_id"]
        elif token != (APP_TOKEN if method == "apps.connections.open" else BOT_TOKEN):
            return self._breach(method, form, Invalid("invalid_auth", "wrong or missing token"))

        def accept() -> web.Response:
            try:
                require(method in self._methods, "the stand-in has no such method", "unknown_method")
                scopes = {"X-OAuth-Scopes": ",".join(sorted(self._workspace.scopes))}
                return web.json_response({"ok": True} | self._methods[method](form), headers=scopes)
            except Invalid as invalid:
                return self._breach(method, form, invalid)
            except _Declined as declined:
                return self._refuse(method, form, Refuse(_error_status(method), declined.args[0]))

        faults = self._workspace.faults
        fault = faults.take(method, address, channel_of(address)) or self._over_rate(method, address)
        if isinstance(fault, Drop | Hang):
            await faults.befall(fault, accept)
            return cut(request)
        return self._refuse(method, form, fault) if isinstance(fault, Refuse) else accept()

    def _over_rate(self, method: str, address: str) -> Refuse | None:
        if method not in _RATES:
            return None
        (rate, burst), now = _RATES[method], self._timeline.now().timestamp()
        key = (method, channel_of(address) if method == "chat.postMessage" else "")
        spent_until = max(self._spent_until.get(key, now), now) + 1 / rate
        if (early := round(spent_until - now - burst / rate, 3)) > 0:
            return rate_limited(math.ceil(early))
        self._spent_until[key] = spent_until
        return None

    def _refuse(self, method: str, form: Json, fault: Refuse) -> web.Response:
        error = str(fault.code or "service_unavailable")
        self._record.add("refusal", _channel(form), f"Slack {method}: {error}", fields=form)
        headers = {"Retry-After": str(fault.retry_after or 1)} if fault.status == 429 else {}
        return web.json_response({"ok": False, "error": error}, status=fault.status, headers=headers)

    def _breach(self, method: str, form: Json, invalid: Invalid) -> web.Response:
        error, reason = invalid.args
        self._record.add("breach", _channel(form), f"Slack {method}: {error}: {reason}", fields=form)
        return web.json_response({"ok": False, "error": error}, status=_error_status(method))

    def _find(self, form: Json, key: str, error: str) -> Post:
        """Only posting takes a user id for a channel."""
        post = self._workspace.posts.get((form.get("channel", ""), form.get(key, "")))
        if post is None or post.ephemeral:
            raise Invalid(error, f"{form.get('channel')} has no message {form.get(key)}")
        return post

    def _post(self, form: Json, ephemeral: bool = False) -> Json:
        channel = _channel(form)
        if not re.fullmatch(r"[CDG][A-Z0-9]+", channel):
            raise _Declined("channel_not_found")
        blocks.check_message(form)
        if form.get("thread_ts"):
            self._find(form | {"channel": channel}, "thread_ts", "thread_not_found")
        post = self._workspace.add(channel, form, ephemeral=ephemeral)
        return {"channel": channel, "ts": post.ts, "message": post.on_the_wire()}

    def _share(self, form: Json) -> Json:
        message = form | self._uploads.complete(form)
        self._post(message)
        return {"files": message["files"]}

    def _update(self, form: Json) -> Json:
        post = self._find(form, "ts", "message_not_found")
        require(post.user == BOT_USER, "the message is not the bot's", "cant_update_message")
        blocks.check_message(form)
        self._workspace.edit(post, form)
        return {"channel": post.channel, "ts": post.ts, "message": post.on_the_wire()}

    def _about(self, form: Json) -> Json:
        usual = {"id": form["channel"], "is_private": True, "is_member": True, "is_archived": False}
        return {"channel": usual | self._workspace.channels.get(form["channel"], {})}

    def _history(self, form: Json) -> Json:
        posts = reversed(self._readable(form))
        return _page(
            [post for post in posts if not post.thread or _yes(post.message, "reply_broadcast")], form
        )

    def _replies(self, form: Json) -> Json:
        root = self._find(form, "ts", "thread_not_found")
        return _page([root, *(post for post in self._readable(form) if post.thread == root.ts)], form)

    def _readable(self, form: Json) -> list[Post]:
        if _channel(form) != form.get("channel"):
            raise _Declined("channel_not_found")
        oldest, latest = float(form.get("oldest") or 0), float(form.get("latest") or math.inf)
        ends = (oldest, latest) if _yes(form, "inclusive") else ()
        return [
            post
            for post in self._workspace.posts_in(form["channel"])
            if not post.ephemeral and (oldest < float(post.ts) < latest or float(post.ts) in ends)
        ]

    def _open_view(self, form: Json) -> Json:
        trigger = form.get("trigger_id", "")
        require(trigger in self._workspace.interactions, "no such trigger", "invalid_trigger_id")
        interaction = self._workspace.interactions[trigger]
        if interaction.triggered:
            raise _Declined("exchanged_trigger_id")
        if self._timeline.now() - interaction.at > timedelta(seconds=3):
            raise _Declined("expired_trigger_id")
        blocks.check_view(form.get("view", {}))
        interaction.triggered = True
        defaults = {"id": "V" + trigger.replace(".", ""), "team_id": TEAM, "private_metadata": ""}
        view = self._workspace.forms[interaction.user] = defaults | form["view"]
        text = f"{view['title']['text']}\n{blocks.read(view)}"
        self._record.add("form", channel_of(interaction.user), text, id=view["id"], fields=view)
        return {"view": view}

    def _respond(self, form: Json) -> Json:
        require(form["trigger_id"] in self._workspace.interactions, "no such response URL", "invalid_url")
        interaction = self._workspace.interactions[form["trigger_id"]]
        require(interaction.responses < 5, "a response URL takes five posts", "used_url")
        if self._timeline.now() - interaction.at > timedelta(minutes=30):
            raise _Declined("expired_url")
        blocks.check_message(form)
        interaction.responses += 1
        # Unless told not to, a response to a click replaces the message that was clicked.
        if interaction.post and form.get("replace_original", True):
            self._workspace.edit(interaction.post, {"blocks": []} | form)
        else:
            ephemeral = form.get("response_type") != "in_channel"
            self._workspace.add(interaction.channel, form, ephemeral=ephemeral)
        return {}


async def _arguments(request: web.Request) -> Json:
    """The SDK sends some methods' arguments as JSON, and others' as a form or a query."""
    form: Json = dict(request.query)
    if request.content_type == "application/json":
        form |= json.loads(await request.text() or "{}")
    else:
        form |= await request.post()
    if "channel_id" in form:  # as an upload names it
        form["channel"] = form["channel_id"]
    nested = (key for key in ("blocks", "files", "metadata", "view") if isinstance(form.get(key), str))
    return form | {key: json.loads(form[key]) for key in nested}


def _error_status(method: str) -> int:
    return 404 if method == "response_url" else 200


def _channel(form: Json) -> str:
    return channel_of(str(form.get("channel", "")))


def _yes(form: Json, key: str) -> bool:
    return str(form.get(key)).lower() in ("1", "true")


def _page(posts: list[Post], form: Json) -> Json:
    start = int(form.get("cursor") or 0)
    end = start + int(form.get("limit") or 100)
    messages = [post.on_the_wire(metadata=_yes(form, "include_all_metadata")) for post in posts[start:end]]
    cursor = str(end) if end < len(posts) else ""
    return {"messages": messages, "has_more": bool(cursor), "response_metadata": {"next_cursor": cursor}}
