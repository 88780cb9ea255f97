"""Texts and calls, through Twilio's SDK."""

import asyncio
from collections.abc import Awaitable
from html import escape
from typing import Any

import aiohttp
from twilio.base.exceptions import TwilioException, TwilioRestException
from twilio.http.async_http_client import AsyncTwilioHttpClient
from twilio.rest import Client
from twilio.twiml.voice_response import VoiceResponse

from bot.channels.base import Accepted, Delayed, Delivered, Outbound, Outcome, Payload, Refused
from bot.language import gsm
from bot.settings import Settings

STATUS_PATH, KEY_PATH = "/twilio/status", "/twilio/voice"
CONTACT_PATH = "/runcard.vcf"
OPTED_OUT = 21610

# Trouble with the account, the sending number or our address. Any other refusal is about the recipient.
_ACCOUNT = {10001, 20003, 20005, 20404, 21609, 30002}
_SENDER = {21210, 21212, 21213, 21603, 21606, 21659, 21660, 21701, 21703, 21704, 30032, 30034}
_OURS = _ACCOUNT | _SENDER
_CONGESTION = {20429, 21611, 30001, 30022, 30036}
_MOST_SPOKEN = 3000  # characters; inline TwiML may have 4,000
_QUICK = 1  # seconds that a look for an earlier attempt may take
_CLOCKS_DIFFER = 2  # seconds

FAULTS = (aiohttp.ClientError, TwilioException, ValueError, TimeoutError)  # what a request to Twilio raises


def connect(settings: Settings, session: aiohttp.ClientSession) -> Client:
    http = AsyncTwilioHttpClient(pool_connections=False)
    http.session = session
    # An empty environment: TWILIO_REGION and TWILIO_EDGE would rewrite the address.
    client = Client(
        settings.twilio_account_sid,
        settings.twilio_auth_token.get_secret_value(),
        http_client=http,
        environment={"TWILIO_REGION": None},
    )
    client.api.base_url = settings.twilio_api_url
    if settings.twilio_api_url != Settings.model_fields["twilio_api_url"].default:
        client.messaging.base_url = settings.twilio_api_url
    _ = client.messages, client.calls  # the SDK imports these on first use, which must not be the first page
    return client


def outcome_of(status: str, error_code: str) -> Outcome | None:
    """What a status callback means, if it is final."""
    if status in ("delivered", "read", "completed"):
        return Delivered()
    if status == "sent":
        return Accepted()
    if status in ("undelivered", "failed", "busy", "no-answer", "canceled"):
        return _failure(int(error_code) if error_code.isdecimal() else 0, status)
    return None


def script(payload: Payload, key_url: str) -> str:
    """A call's TwiML. A key is taken at any point in it."""
    response = VoiceResponse()
    speech = payload["text"]
    while len(escape(speech)) > _MOST_SPOKEN:
        speech = speech[: -len(speech) // 10]
    speech = f"{speech.rstrip('.')}. {payload.get('prompt', '')}"
    if payload.get("prompt"):
        response.gather(action=key_url, method="POST", num_digits=1, timeout=8, finish_on_key="").say(
            speech, loop=3
        )
    else:
        response.say(speech, loop=2)
    return str(response)


class _Twilio:
    timeout = 4.0  # so that a page is tried at least every five seconds
    most_at_once = 64
    most_merged = 4 * 153

    def __init__(self, client: Client, settings: Settings) -> None:
        self._client, self._settings = client, settings

    def _url(self, path: str, message: Outbound) -> str:
        return f"{self._settings.runcard_public_url}{path}?row={message.id}&attempt={message.attempt}"


class Texts(_Twilio):
    async def send(self, message: Outbound) -> Outcome:
        if message.doubtful and (found := await self._find(message)):
            return found
        service = self._settings.twilio_messaging_service_sid
        sender = (
            {"messaging_service_sid": service} if service else {"from_": self._settings.twilio_from_number}
        )
        card = [self._settings.runcard_public_url + CONTACT_PATH]
        has_card = message.payload.get("contact_card") and self._settings.twilio_from_number
        return await _created(
            self._client.messages.create_async(
                to=message.to,
                body=message.payload["text"],
                status_callback=self._url(STATUS_PATH, message),
                validity_period=message.payload["valid_for"],
                **sender,
                **({"media_url": card} if has_card else {}),
            )
        )

    async def _find(self, message: Outbound) -> Outcome | None:
        """What became of an attempt whose answer was lost, if Twilio can say so quickly."""
        try:
            async with asyncio.timeout(_QUICK):
                listed = await self._client.messages.list_async(to=message.to, limit=20)
        except FAULTS:
            return None
        since = message.payload["written"] - _CLOCKS_DIFFER
        for each in listed:
            if each.body == message.payload["text"] and each.date_created.timestamp() >= since:
                outcome = outcome_of(each.status, str(each.error_code or ""))
                if not isinstance(outcome, Delayed):
                    return outcome if isinstance(outcome, Delivered | Refused) else Accepted(each.sid)
        return None

    def cost(self, message: Outbound) -> float:
        rate = self._settings.runcard_sms_per_second
        return gsm.segments(message.payload["text"]) / rate if rate else 0


class Calls(_Twilio):
    """A call in doubt is placed again: Twilio's list does not show what a call said."""

    async def send(self, message: Outbound) -> Outcome:
        return await _created(
            self._client.calls.create_async(
                to=message.to,
                from_=self._settings.twilio_from_number,
                twiml=script(message.payload, self._url(KEY_PATH, message)),
                status_callback=self._url(STATUS_PATH, message),
                timeout=30,
            )
        )

    def cost(self, message: Outbound) -> float:
        # Twilio starts one call a second. A call that waits here, and not there, can still be withdrawn.
        return 1 if self._settings.runcard_sms_per_second else 0


async def _created(request: Awaitable[Any]) -> Outcome:
    try:
        return Accepted((await request).sid)
    except TwilioRestException as error:
        if error.status == 400:
            return _failure(error.code or 0, "refused")
        reason = f"error {error.code or error.status}"
        return Delayed(reason, doubtful=error.status >= 500, needs_mending=error.status in (401, 403, 404))
    except aiohttp.ClientConnectorError:
        return Delayed("no connection")
    except FAULTS as error:
        return Delayed(type(error).__name__, doubtful=True)


def _failure(code: int, status: str) -> Outcome:
    reason = f"error {code}" if code else status
    if code in _OURS | _CONGESTION:
        return Delayed(reason, needs_mending=code in _OURS)
    return Refused(reason, opted_out=code == OPTED_OUT)
