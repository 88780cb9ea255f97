"""Slack posts, edits and thread replies."""

from collections.abc import AsyncIterator
from typing import Any

import aiohttp
from slack_sdk.errors import SlackApiError, SlackRequestError
from slack_sdk.http_retry.builtin_async_handlers import AsyncRateLimitErrorRetryHandler
from slack_sdk.web.async_client import AsyncWebClient

from bot.channels.base import (
    Accepted,
    Channel,
    Checkup,
    Delayed,
    Outbound,
    Outcome,
    Payload,
    Refused,
    Said,
    Setup,
    Wording,
)
from bot.channels.slack_blocks import SECTION, content
from bot.directory.model import Agency, Directory
from bot.flows.model.channels import Traits
from bot.flows.model.effects import Button, Message, Words
from bot.flows.model.people import Address
from bot.settings import Settings

SCOPES = {
    *("app_mentions:read", "chat:write", "commands", "files:write", "im:history", "im:write"),
    *("channels:history", "channels:read", "groups:history", "groups:read"),
}

_GONE = {
    *("channel_not_found", "is_archived", "not_in_channel", "user_not_found", "restricted_action"),
    *("restricted_action_read_only_channel", "restricted_action_thread_only_channel"),
}
_LOCKED_OUT = {
    "invalid_auth",
    "not_authed",
    "token_revoked",
    "token_expired",
    "account_inactive",
    "missing_scope",
}
# Slack adds errors without notice, so only those known to be about one message or one person end it.
_HOPELESS = {
    *("invalid_blocks", "invalid_blocks_format", "invalid_arguments", "invalid_attachments", "no_text"),
    *("msg_too_long", "msg_blocks_too_long", "too_many_attachments", "metadata_too_large"),
    *("invalid_metadata_format", "invalid_metadata_schema", "cant_update_message", "edit_window_closed"),
    *("thread_not_found", "cannot_reply_to_message", "restricted_action_thread_locked"),
    *("restricted_action_non_threadable_channel", "cannot_dm_bot", "user_disabled", "user_not_visible"),
    *("messages_tab_disabled", "file_uploads_disabled", "blocked_file_type", "file_upload_size_restricted"),
}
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


class Posts:
    timeout = 10.0
    most_at_once = 16
    most_merged = SECTION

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
            if error_in(error.response) not in _GONE | _LOCKED_OUT | _HOPELESS:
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
    if status == 429 or error in ("ratelimited", "rate_limited"):
        after = str(response.headers.get("Retry-After", ""))
        return Delayed("rate limited", retry_after=float(after) if after.isdecimal() else 1)
    if error in _GONE | _LOCKED_OUT:
        return Delayed(error, needs_mending=True, unreachable=error in _GONE)
    if status == 200 and error in _HOPELESS:
        return Refused(error)
    return Delayed(error or f"error {status}", doubtful=True)


def _compose(wording: Wording, message: Message) -> list[Payload]:
    blocks = [
        {
            "style": block.style,
            "text": wording.say("slack", block.words, message),
            "buttons": [_worded_button(wording, button, message) for button in block.buttons],
        }
        for block in message.blocks
    ]
    for block in blocks[:1]:
        block["text"] = wording.marked("slack", str(block["text"]))
    how = {
        "broadcast": message.broadcast,
        "notifies": message.notifies and message.to.to[0] in "CG",  # a direct message does so by itself
        "thread": message.to.thread,
        "respond_url": message.to.respond_url,
    }
    return [
        {"text": wording.marked("slack", wording.say("slack", message.words, message)), "blocks": blocks}
        | how
    ]


def _worded_button(wording: Wording, button: Button, message: Message) -> dict[str, Any]:
    assert wording.mission is not None
    label = wording.say("slack", Words(button.label, {"name": button.name}), message)
    if button.command:
        value = f"{wording.mission.number} {button.command}"
    else:
        value = f"{wording.mission.id}:{button.ask}:{button.letter}"
    sure = (
        wording.say("slack", Words("button.sure", {"label": label}), message).split("\n")
        if button.grave
        else []
    )
    return {"label": label, "verdict": button.verdict, "value": value, "sure": sure}


def _is_direct(address: Address) -> bool:
    """A slash command's answer shows in the channel, and is not kept."""
    return address.to[0] in "UWD" and not address.respond_url


def _requires(settings: Settings) -> dict[str, object]:
    needed: dict[str, object] = {
        "SLACK_BOT_TOKEN": settings.slack_bot_token,
        "SLACK_SIGNING_SECRET": settings.slack_signing_secret or settings.slack_app_token,
    }
    return needed if settings.has_slack else {}


async def _posts(setup: Setup) -> Posts | None:
    return Posts(connect(setup.settings, setup.session), setup.session) if setup.settings.has_slack else None


async def _check(checkup: Checkup) -> AsyncIterator[Said]:
    settings = checkup.settings
    try:
        if settings.slack_bot_token:
            async for said in _check_app(connect(settings, checkup.session), settings, checkup.directory):
                yield said
    except SlackApiError as error:
        reason = error_in(error.response) or "with an error"
        yield "fault", f"It answers {reason}. Reinstall the app and set its tokens again."


async def _check_app(client: AsyncWebClient, settings: Settings, directory: Directory) -> AsyncIterator[Said]:
    client.retry_handlers = [AsyncRateLimitErrorRetryHandler(max_retry_count=3)]
    headers = {name.lower(): value for name, value in (await client.auth_test()).headers.items()}
    if missing := SCOPES - set(headers.get("x-oauth-scopes", "").replace(" ", "").split(",")):
        yield "fault", f"The app lacks {', '.join(sorted(missing))}. Apply the manifest and reinstall it."
    else:
        yield "ok", "The token works and has every scope."
    if token := settings.slack_app_token.get_secret_value():
        await client.apps_connections_open(app_token=token)
        yield "ok", "The app token can open a socket."
    for center in {a.slack_channel: a for a in directory.agencies.values() if a.slack_channel}.values():
        yield await _check_channel(client, center)


async def _check_channel(client: AsyncWebClient, center: Agency) -> Said:
    which = f"{center.name}'s channel {center.slack_channel}"
    try:
        channel = (await client.conversations_info(channel=center.slack_channel))["channel"]
    except SlackApiError as error:
        reason = error_in(error.response)
        return "fault", f"{which} cannot be seen ({reason}). Invite the bot, or correct the directory."
    if channel.get("is_archived"):
        return "fault", f"{which} is archived. Unarchive it, or correct the directory."
    if not channel.get("is_member"):
        return "fault", f"The bot is not in {which}. Type /invite @Runcard there."
    if not channel.get("is_private") and center.kind != "department":
        return "warning", f"{which} is public, and whoever joins it can commit units. Make it private."
    return "ok", f"The bot is in {which}."


CHANNELS = [
    Channel(
        name="slack",
        rank=30,
        connect=_posts,
        traits=Traits(addresses=lambda person: [person.slack_user], is_private=_is_direct),
        compose=_compose,
        fields=("blocks", "broadcast", "notifies", "thread", "respond_url"),
        requires=_requires,
        provider="Slack",
        check=_check,
        pace=lambda message: "edits" if message.edit else message.to.to,
    )
]
