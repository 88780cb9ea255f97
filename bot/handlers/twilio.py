"""Twilio's webhooks: texts, delivery reports, key presses and calls."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import replace
from functools import partial
from hmac import compare_digest
from typing import Literal

from aiohttp import ClientSession, web
from multidict import MultiDict
from twilio.request_validator import RequestValidator

from bot.channels import twilio
from bot.channels.base import Delivered
from bot.engine import intake
from bot.engine.inputs import Flood, Inputs
from bot.engine.outcomes import Report
from bot.handlers import callers
from bot.handlers.catching_up import CatchUp, text_of
from bot.handlers.media import with_pin
from bot.settings import Settings
from store import outbox
from store.errors import Unavailable

Form = Mapping[str, str]
_SUBSCRIPTION: dict[str, Literal["", "stop", "start"]] = {"STOP": "stop", "START": "start"}
_NOTHING = '<?xml version="1.0" encoding="UTF-8"?><Response/>'


class TwilioHooks:
    def __init__(self, inputs: Inputs, catch_up: CatchUp, settings: Settings, session: ClientSession) -> None:
        self._inputs, self._engine, self._catch_up = inputs, inputs.engine, catch_up
        self._settings, self._session, self._receipts = settings, session, catch_up.receipts
        self._validator = RequestValidator(settings.twilio_auth_token.get_secret_value())

    def routes(self) -> list[web.RouteDef]:
        hooks = {"/twilio/sms": self._text, twilio.STATUS_PATH: self._status, twilio.KEY_PATH: self._voice}
        signed = [web.post(path, partial(self._verified, hook)) for path, hook in hooks.items()]
        return [*signed, web.get(twilio.CONTACT_PATH, self._contact_card)]

    async def _contact_card(self, request: web.Request) -> web.Response:
        """Public, because Twilio fetches it unsigned. It holds only the number that every text shows."""
        if not (number := self._settings.twilio_from_number):
            raise web.HTTPNotFound
        card = self._engine.catalog.say("text", "contact_card", {"number": number})
        named = {"Content-Disposition": 'inline; filename="runcard.vcf"'}
        return web.Response(
            text=card.replace("\n", "\r\n") + "\r\n", content_type="text/vcard", headers=named
        )

    async def _verified(
        self, hook: Callable[[web.Request, Form], Awaitable[str]], request: web.Request
    ) -> web.Response:
        try:
            form = {key: value for key, value in (await request.post()).items() if isinstance(value, str)}
        except (ValueError, LookupError):
            raise web.HTTPForbidden(text="Bad signature.") from None
        url = self._settings.runcard_public_url + request.raw_path  # never the Host header
        # Given a plain dict, the SDK raises and catches two errors for each field.
        fields, signature = MultiDict(form), request.headers.get("X-Twilio-Signature", "")
        if not self._is_signed(url, fields, signature):
            raise web.HTTPForbidden(text="Bad signature.")
        try:
            return web.Response(text=await hook(request, form), content_type="text/xml")
        except Flood:
            raise web.HTTPTooManyRequests(text="Too many texts from this number.") from None
        except Unavailable:
            self._catch_up.is_wanted = True  # Twilio does not send it again, but keeps it
            raise web.HTTPServiceUnavailable(text="The database is unavailable.") from None

    def _is_signed(self, url: str, fields: MultiDict[str], signature: str) -> bool:
        """The usual case comes first, since the SDK's own check tries every way to spell the address."""
        usual = self._validator.compute_signature(url, fields)
        # Twilio signs an address without its fragment, and emulators of it sign the whole.
        return (signature.isascii() and compare_digest(usual, signature)) or any(
            self._validator.validate(url + end, fields, signature) for end in ("", twilio.RETRIES)
        )

    async def _text(self, request: web.Request, form: Form) -> str:
        sid, sender = form.get("MessageSid"), form.get("From")
        if not (sid and sender):
            raise web.HTTPBadRequest(text="MessageSid and From are required.")
        text = text_of(sid, sender, form.get("Body", ""), self._settings)
        text = replace(text, subscription=_SUBSCRIPTION.get(form.get("OptOutType", ""), ""))
        fetch = partial(with_pin, form=form, settings=self._settings, session=self._session)
        is_worth_fetching = "MediaUrl0" in form and self._engine.directory.contacts_at(sender)
        await self._inputs.admit(text, fetch if is_worth_fetching else None)
        return _NOTHING

    async def _status(self, request: web.Request, form: Form) -> str:
        status = form.get("MessageStatus") or form.get("CallStatus", "")
        sid = form.get("MessageSid") or form.get("CallSid")
        if sid:
            row, attempt = _number(request, "row"), _number(request, "attempt")
            await self._receipts.hear(
                row, attempt, sid, form.get("To", ""), status, form.get("ErrorCode", "")
            )
        return _NOTHING

    async def _voice(self, request: web.Request, form: Form) -> str:
        if "row" in request.query:
            return await self._key(request, form)
        return await callers.answer(self._inputs, self._settings, request.query.get("at", ""), form)

    async def _key(self, request: web.Request, form: Form) -> str:
        row, digit = _number(request, "row"), form.get("Digits", "")
        sid, to = form.get("CallSid", "call"), form.get("To", "")
        self._receipts.unheard.add(row)  # until it is on disk
        call = await self._engine.run(lambda work: outbox.get(work.tx, row))
        said = _NOTHING
        if call and call.address == to:
            if digit in ("1", "2") and call.payload.get("prompt"):
                spoken = await self._inputs.take(
                    intake.Key(f"twilio:{sid}:{row}:{digit}", to, row, digit == "1")
                )
                said = twilio.script({"text": spoken}, "") if spoken else _NOTHING
            elif digit != "1":  # 9 asks to hear it again, and so does any key that means nothing
                again = self._settings.runcard_public_url + request.raw_path + twilio.RETRIES
                said = twilio.script(call.payload, again)
            if digit:
                await self._engine.sender.hear(Report(row, call.attempts, Delivered(), sid, to))
        self._receipts.unheard.discard(row)
        return said


def _number(request: web.Request, name: str) -> int:
    value = request.query.get(name, "")
    if not (value.isdecimal() and len(value) < 18):
        raise web.HTTPBadRequest(text=f"{name} is required.")
    return int(value)
