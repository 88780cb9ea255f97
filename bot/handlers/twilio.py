"""Twilio's webhooks: texts, delivery reports and key presses."""

from collections.abc import Awaitable, Callable, Mapping
from functools import partial
from typing import Literal

from aiohttp import ClientSession, web
from twilio.request_validator import RequestValidator

from bot.channels import twilio
from bot.engine import intake, outcomes
from bot.engine.engine import Engine
from bot.flows.people import Address
from bot.handlers.media import pin_in
from bot.settings import Settings
from store import outbox

Form = Mapping[str, str]
_SUBSCRIPTION: dict[str, Literal["", "stop", "start"]] = {"STOP": "stop", "START": "start"}
_NOTHING = '<?xml version="1.0" encoding="UTF-8"?><Response/>'


class TwilioHooks:
    def __init__(self, engine: Engine, settings: Settings, session: ClientSession) -> None:
        self._engine, self._settings, self._session = engine, settings, session
        self._validator = RequestValidator(settings.twilio_auth_token.get_secret_value())

    def routes(self) -> list[web.RouteDef]:
        hooks = {"/twilio/sms": self._text, twilio.STATUS_PATH: self._status, twilio.KEY_PATH: self._key}
        return [web.post(path, partial(self._verified, hook)) for path, hook in hooks.items()]

    async def _verified(
        self, hook: Callable[[web.Request, Form], Awaitable[str]], request: web.Request
    ) -> web.Response:
        try:
            form = {key: value for key, value in (await request.post()).items() if isinstance(value, str)}
        except (ValueError, LookupError):
            raise web.HTTPForbidden(text="Bad signature.") from None
        url = self._settings.runcard_public_url + request.raw_path  # never the Host header
        if not self._validator.validate(url, form, request.headers.get("X-Twilio-Signature", "")):
            raise web.HTTPForbidden(text="Bad signature.")
        return web.Response(text=await hook(request, form), content_type="text/xml")

    async def _text(self, request: web.Request, form: Form) -> str:
        sid, sender = form.get("MessageSid"), form.get("From")
        if not (sid and sender):
            raise web.HTTPBadRequest(text="MessageSid and From are required.")
        body = form.get("Body", "")
        if self._engine.directory.contacts_at(sender) and (
            pin := await pin_in(form, self._settings, self._session)
        ):
            body = f"{body}\n{pin}".strip()
        subscription = _SUBSCRIPTION.get(form.get("OptOutType", ""), "")
        text = intake.Text(f"twilio:{sid}", sender, Address("sms", sender), body, subscription=subscription)
        await self._engine.run(partial(intake.take_text, text=text))
        return _NOTHING

    async def _status(self, request: web.Request, form: Form) -> str:
        status = form.get("MessageStatus") or form.get("CallStatus", "")
        if outcome := twilio.outcome_of(status, form.get("ErrorCode", "")):
            row, attempt = _number(request, "row"), _number(request, "attempt")
            await self._engine.run(
                lambda work: outcomes.record(work, row, attempt, outcome, is_callback=True)
            )
        return _NOTHING

    async def _key(self, request: web.Request, form: Form) -> str:
        row, key = _number(request, "row"), form.get("Digits", "")
        if key in ("1", "2"):
            input_id = f"twilio:{form.get('CallSid')}:{row}:{key}"
            spoken = await self._engine.run(
                lambda work: intake.take_key(work, input_id, row, agreed=key == "1")
            )
            return twilio.script({"text": spoken}, "") if spoken else _NOTHING
        # 9 asks to hear it again, and so does any key that means nothing.
        call = await self._engine.run(lambda work: outbox.get(work.tx, row))
        return (
            twilio.script(call.payload, self._settings.runcard_public_url + request.raw_path)
            if call
            else _NOTHING
        )


def _number(request: web.Request, name: str) -> int:
    value = request.query.get(name, "")
    if not (value.isdecimal() and len(value) < 18):
        raise web.HTTPBadRequest(text=f"{name} is required.")
    return int(value)
