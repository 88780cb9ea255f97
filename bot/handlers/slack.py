"""Slack's commands, messages and clicks. Each is committed before it is acknowledged."""

import logging
import re
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from aiohttp import web
from slack_bolt.adapter.aiohttp import to_aiohttp_response, to_bolt_request
from slack_bolt.async_app import AsyncAck, AsyncApp, AsyncBoltRequest
from slack_bolt.authorization import AuthorizeResult
from slack_sdk.web.async_client import AsyncWebClient

from bot.engine import intake
from bot.engine.inputs import Flood, Inputs
from bot.flows.commands import understand
from bot.flows.model.people import Address
from bot.handlers import slack_form
from bot.handlers.slack_markup import as_shown, as_typed
from bot.language.utterances import Answer, Unclear
from bot.settings import Settings

Body = dict[str, Any]

_LEADING_MENTION = re.compile(r"^\s*<@[A-Z0-9]+(?:\|[^>]*)?>[\s:,]*")
_A_CODE = re.compile(r"\d{3}")


def bolt_app(inputs: Inputs, settings: Settings, client: AsyncWebClient) -> AsyncApp:
    async def authorize() -> AuthorizeResult:
        # Bolt's own asks Slack who we are, and would turn a chief away whenever Slack's API was down.
        return AuthorizeResult(enterprise_id=None, team_id=None, bot_token=client.token)

    secret = settings.slack_signing_secret.get_secret_value()
    logger = logging.getLogger("slack_bolt")
    logger.setLevel(logging.ERROR)  # it would warn at each start that the token, which is in use, is not
    app = AsyncApp(
        name="runcard",  # or it reads the source of the whole stack to find one
        logger=logger,
        signing_secret=secret or "unused in Socket Mode",
        client=client,
        authorize=authorize,
        process_before_response=True,
        ignoring_self_events_enabled=False,
    )
    hooks = _Hooks(inputs, client)
    app.command(re.compile(".*"))(hooks.command)
    app.event("message")(hooks.message)
    app.event("app_mention")(hooks.message)
    app.action(re.compile("^(yes|no|unable|skip|ack|approve|deny|say):"))(hooks.click)
    app.view(slack_form.NAME)(hooks.form)
    return app


def route(bolt: AsyncApp) -> web.RouteDef:
    async def handle(request: web.Request) -> web.Response:
        try:
            parsed = await to_bolt_request(request)
            int(request.headers.get("X-Slack-Request-Timestamp", ""))
            request.headers.get("X-Slack-Signature", "").encode("ascii")
        except (ValueError, LookupError, TypeError, AttributeError):
            raise web.HTTPUnauthorized(text="Bad signature.") from None
        return await to_aiohttp_response(await bolt.async_dispatch(parsed))

    return web.post("/slack/events", handle)


def _words_of(message: Body) -> str:
    return as_shown(_LEADING_MENTION.sub("", message.get("text", "")))


def _time_of(message: Body) -> datetime:
    return datetime.fromtimestamp(int(float(message["ts"])), UTC)


class _Hooks:
    def __init__(self, inputs: Inputs, client: AsyncWebClient) -> None:
        self._inputs, self._client = inputs, client

    async def command(self, ack: AsyncAck, command: Body) -> None:
        user, text = command["user_id"], as_typed(command.get("text", ""))
        if text.strip() or not await slack_form.open_for(
            user, command["trigger_id"], self._inputs.engine, self._client
        ):
            via = Address("slack", user, respond_url=command.get("response_url", ""))
            input_id = f"slack:{command['trigger_id']}"
            await self._take(
                intake.Text(input_id, user, via, text.strip() or "menu", command.get("channel_id", ""))
            )
        await ack()

    async def message(self, event: Body, body: Body, request: AsyncBoltRequest) -> None:
        is_edit = event.get("subtype") == "message_changed"
        message = event.get("message", {}) if is_edit else event
        if message.get("bot_id") or message.get("subtype") not in (None, "thread_broadcast", "file_share"):
            return
        if not (text := self._read(event, message, body)):
            return
        if is_edit:
            before = _words_of(event.get("previous_message", {}))
            if event.get("previous_message", {}).get("text") == message.get("text"):  # a link has unfurled
                return
            original = intake.Original(text.id, before, _time_of(message))
            text = replace(text, id=f"{text.id}:{event['ts']}", edits=original)
        if request.headers.get("x-slack-retry-num", ["0"])[0] != "0":
            text = replace(text, sent_by=_time_of(event))
        await self._take(text)

    def _read(self, event: Body, message: Body, body: Body) -> intake.Text | None:
        """None if it is talk that cannot be meant for the bot."""
        channel, raw, text = event["channel"], message.get("text", ""), _words_of(message)
        # A message that has been replied to is in a thread of its own.
        thread = message.get("thread_ts", "") if message.get("thread_ts") != message["ts"] else ""
        is_direct = event.get("channel_type") == "im"
        # A mention also arrives as a message. Both get one id, so whichever is first counts.
        ours = [f"<@{each.get('user_id')}" for each in body.get("authorizations") or ()]
        is_addressed = is_direct or event["type"] == "app_mention" or any(each in raw for each in ours)
        if not is_addressed and _LEADING_MENTION.match(raw):
            return None
        is_addressed = is_addressed or self._gives_a_code(text)
        if not (is_addressed or thread):
            return None
        via = Address("slack", channel, thread if is_direct else thread or message["ts"])
        input_id = f"slack:{channel}:{message['ts']}"
        return intake.Text(input_id, message["user"], via, text, channel, thread, is_addressed)

    def _gives_a_code(self, text: str) -> bool:
        """A page says to answer YES 482, and does not say where."""
        if not _A_CODE.search(typed := text[: intake.LONGEST_TEXT]):
            return False
        match understand(typed, self._inputs.engine.plan):
            case Answer(code=code) | Unclear(code=code, likely="yes" | "no"):
                return bool(code)
            case _:
                return False

    async def click(self, ack: AsyncAck, body: Body, action: Body) -> None:
        verdict = action["action_id"].partition(":")[0]
        input_id, user = f"slack:{body['trigger_id']}", body["user"]["id"]
        channel, message = body["channel"]["id"], body["message"]
        via = Address("slack", channel, message.get("thread_ts") or message["ts"])
        if verdict == "say":  # the button types a command
            await self._take(intake.Text(input_id, user, via, action["value"], channel, via.thread))
        else:
            mission, ask, letter = action["value"].split(":")
            answer = Answer(verdict, letters=tuple(letter))
            click = intake.Click(input_id, user, via, channel, mission, int(ask), answer, message["ts"])
            await self._inputs.take(click)
        await ack()

    async def form(self, ack: AsyncAck, body: Body, view: Body) -> None:
        user, request = body["user"]["id"], slack_form.request_in(view)
        text = "; ".join(request.fields.values())
        await self._take(
            intake.Text(
                f"slack:{view['id']}",
                user,
                Address("slack", user),
                text[: intake.LONGEST_TEXT],
                utterance=request,
            )
        )
        await ack()

    async def _take(self, text: intake.Text) -> None:
        with suppress(Flood):  # acknowledged all the same, or Slack would send it again
            await self._inputs.admit(text)
