"""Slack posts, edits and thread replies. Everything goes as plain text, so that nothing typed is markup."""

from typing import Any

import aiohttp
from slack_sdk.errors import SlackApiError, SlackRequestError
from slack_sdk.web.async_client import AsyncWebClient

from bot.channels.base import Accepted, Delayed, Outbound, Outcome, Payload, Refused
from bot.settings import Settings

SCOPES = {
    *("app_mentions:read", "chat:write", "commands", "files:write", "im:history", "im:write"),
    *("channels:history", "channels:read", "groups:history", "groups:read"),
}

_GONE = {"channel_not_found", "is_archived", "not_in_channel", "restricted_action", "user_not_found"}
_LOCKED_OUT = {
    "invalid_auth",
    "not_authed",
    "token_revoked",
    "token_expired",
    "account_inactive",
    "missing_scope",
}
_PASSING = {"ratelimited", "internal_error", "fatal_error", "service_unavailable", "request_timeout"}
_STYLES = {"yes": "primary", "approve": "primary", "ack": "primary", "no": "danger", "unable": "danger"}
_SECTION, _HEADER, _ALL_TEXT = 3000, 150, 9000
_MOST_BLOCKS = 50
_CLOCKS_DIFFER = 300  # seconds by which to start early when looking for a post
_MOST_PAGES = 5  # of a channel's history, to look through


def connect(settings: Settings, session: aiohttp.ClientSession) -> AsyncWebClient:
    # No retry handlers: the default one repeats a post after a dropped connection, and doubles it.
    return AsyncWebClient(
        settings.slack_bot_token.get_secret_value(),
        base_url=settings.slack_api_url + "/",
        session=session,
        retry_handlers=[],
    )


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
    return {"text": summary, "blocks": blocks[:_MOST_BLOCKS]}


class Posts:
    timeout = 10.0
    most_at_once = 16
    most_merged = _SECTION

    def __init__(self, client: AsyncWebClient, session: aiohttp.ClientSession) -> None:
        self._client, self._session = client, session

    async def send(self, message: Outbound) -> Outcome:
        try:
            if (
                message.attempt == 1
                and message.payload.get("respond_url")
                and await self._respond(message.payload)
            ):
                return Accepted()
            return await self._post(message)
        except SlackApiError as error:
            return _failure(error.response)
        except SlackRequestError:
            return Delayed("upload failed")
        except aiohttp.ClientConnectorError:
            return Delayed("no connection")
        except aiohttp.ClientError as error:
            return Delayed(type(error).__name__, doubtful=True)

    def cost(self, message: Outbound) -> float:
        """Slack takes a post a second in each channel, and 50 edits a minute in all."""
        if message.attempt == 1 and message.payload.get("respond_url"):
            return 0
        return 1 if message.pace == message.to else 60 / 50

    async def _respond(self, payload: Payload) -> bool:
        """Answers a slash command where it was typed. Failing that, a direct message will do."""
        body = content(payload) | {"response_type": "ephemeral", "mrkdwn": False}
        async with self._session.post(payload["respond_url"], json=body) as response:
            return response.status == 200

    async def _post(self, message: Outbound) -> Outcome:
        payload, post = message.payload, message.post
        is_live = bool(payload.get("live"))
        channel, thread = message.parent or (message.to, payload.get("thread") or None)
        if (
            message.doubtful
            and not (is_live and post)
            and (found := await self._find(message, channel, thread))
        ):
            if not is_live:
                return Accepted(found[1], found[0])
            post = found  # it went out, but what it shows may have changed since
        if is_live and post:
            try:
                await self._client.chat_update(channel=post[0], ts=post[1], parse="none", **content(payload))
                return Accepted(post[1], post[0])
            except SlackApiError as error:
                if error_in(error.response) != "message_not_found":  # somebody deleted it: post it anew
                    raise
        if message.files:
            await self._client.files_upload_v2(
                file_uploads=[{"filename": name, "content": data} for name, data in message.files],
                channel=channel,
                thread_ts=thread,
                initial_comment=content(payload)["text"],
            )
            return Accepted(channel=channel)
        answer = await self._client.chat_postMessage(
            channel=channel,
            thread_ts=thread,
            reply_broadcast=True if thread and payload.get("broadcast") else None,
            metadata={"event_type": "runcard_message", "event_payload": {"id": payload["id"]}},
            mrkdwn=False,
            unfurl_links=False,
            unfurl_media=False,
            **content(payload),
        )
        return Accepted(answer["ts"], answer["channel"])

    async def _find(self, message: Outbound, channel: str, thread: str | None) -> tuple[str, str] | None:
        """Looks for a message whose earlier attempt ended without an answer."""
        since: dict[str, Any] = {
            "oldest": f"{message.payload['written'] - _CLOCKS_DIFFER:.6f}",
            "include_all_metadata": True,
            "limit": 200,
        }
        try:
            if channel.startswith(("U", "W")):
                channel = (await self._client.conversations_open(users=channel))["channel"]["id"]
            for _ in range(_MOST_PAGES):
                if thread:
                    answer = await self._client.conversations_replies(channel=channel, ts=thread, **since)
                else:
                    answer = await self._client.conversations_history(channel=channel, **since)
                for seen in answer["messages"]:
                    if _is_copy(seen, message):
                        return channel, seen["ts"]
                since["cursor"] = (answer.get("response_metadata") or {}).get("next_cursor")
                if not since["cursor"]:
                    break
        except SlackApiError as error:
            status = error.response.status_code
            if error_in(error.response) in _PASSING or status == 429 or status >= 500:
                raise
        return None  # also where we may not look: a double is better than a loss


def _is_copy(seen: Payload, message: Outbound) -> bool:
    if message.files:  # an upload can carry no id of ours
        return {file.get("name") for file in seen.get("files", ())} == {name for name, _ in message.files}
    return bool((seen.get("metadata") or {}).get("event_payload", {}).get("id") == message.payload["id"])


def error_in(response: Any) -> str:
    data = getattr(response, "data", None)
    return str(data.get("error", "")) if isinstance(data, dict) else ""


def _failure(response: Any) -> Outcome:
    error, status = error_in(response), getattr(response, "status_code", 500)
    if status == 429 or error == "ratelimited":
        after = str(response.headers.get("Retry-After", ""))
        return Delayed("rate limited", retry_after=float(after) if after.isdecimal() else 1)
    if error in _GONE | _LOCKED_OUT:
        return Delayed(error, needs_mending=True, unreachable=error in _GONE)
    if status != 200 or error in _PASSING or not error:
        return Delayed(error or f"error {status}", doubtful=True)
    return Refused(error)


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
    while len(text) > _SECTION:
        cut = text.rfind("\n", 1, _SECTION)
        cut = cut if cut > 0 else _SECTION
        pieces.append(text[:cut])
        text = text[cut:].lstrip("\n")
    return [*pieces, text] if text else pieces
