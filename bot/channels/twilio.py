"""Texts and calls, through Twilio's SDK."""

import asyncio
import re
from collections.abc import AsyncIterator, Awaitable
from datetime import timedelta
from html import escape
from typing import Any
from urllib.parse import urldefrag

import aiohttp
from twilio.base.exceptions import TwilioException, TwilioRestException
from twilio.http.async_http_client import AsyncTwilioHttpClient
from twilio.rest import Client
from twilio.twiml.voice_response import VoiceResponse

from bot.channels.base import (
    Accepted,
    Channel,
    Checkup,
    Delayed,
    Delivered,
    Outbound,
    Outcome,
    Payload,
    Refused,
    Said,
    Setup,
    Wording,
)
from bot.channels.twilio_errors import failure
from bot.flows.model.channels import Traits
from bot.flows.model.effects import Message, Priority, Words
from bot.flows.model.people import CALL, CALLER
from bot.language import gsm
from bot.language.speech import speakable
from bot.settings import Settings

STATUS_PATH, KEY_PATH = "/twilio/status", "/twilio/voice"
CONTACT_PATH = "/runcard.vcf"
RETRIES = "#rc=5&rp=ct,rt,5xx"  # by itself, Twilio tries a webhook again only once, and never after a 5xx

_MOST_SPOKEN = 3000  # characters; inline TwiML may have 4,000
_LONGEST_TEXT = 1600
_HAVE_A_TIGHT_FORM = ("notice", "notice.ask", "progress", "progress.so_far")  # used if it saves a segment
_NEARLY_ONE_SEGMENT, _TWO_SEGMENTS = 160 + 20, 2 * 153  # a value's label goes with it
_WORTH_KEEPING = 12  # characters of a shortened description
_VALID_FOR = {
    Priority.ORDERS: timedelta(hours=1),
    Priority.PAGE: timedelta(minutes=15),
    Priority.NOTICE: timedelta(hours=1),
    Priority.UPKEEP: timedelta(hours=1),
}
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
    """What a status callback means. What a completed call means depends on the call."""
    if status in ("delivered", "read"):
        return Delivered()
    if status in ("sent", "initiated"):
        return Accepted()
    if status in ("undelivered", "failed", "busy", "no-answer", "canceled"):
        return failure(int(error_code) if error_code.isdecimal() else 0, status)
    return None


def takes_a_key(payload: Payload) -> str:
    """The words that ask for it."""
    return str(payload.get("prompt") or payload.get("receipt", ""))


def script(payload: Payload, key_url: str) -> str:
    """A call's TwiML. A key is taken at any point in it."""
    response = VoiceResponse()
    speech = payload["text"]
    while len(escape(speech)) > _MOST_SPOKEN:
        speech = speech[: -len(speech) // 10]
    speech = f"{speech.rstrip('.')}. {takes_a_key(payload)}"
    if takes_a_key(payload):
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
        query = f"row={message.id}&attempt={message.attempt}"
        return f"{self._settings.runcard_public_url}{path}?{query}{RETRIES}"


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
    """Twilio's list does not show what a call said, so only a callback can settle one that is in doubt."""

    async def send(self, message: Outbound) -> Outcome:
        return await _created(
            self._client.calls.create_async(
                to=message.to,
                from_=self._settings.twilio_from_number,
                twiml=script(message.payload, self._url(KEY_PATH, message)),
                status_callback=self._url(STATUS_PATH, message),
                status_callback_event=["initiated", "completed"],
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
            return failure(error.code or 0, "refused")
        reason = f"error {error.code or error.status}"
        return Delayed(reason, doubtful=error.status >= 500, needs_mending=error.status in (401, 403, 404))
    except aiohttp.ClientConnectorError:
        return Delayed("no connection")
    except FAULTS as error:
        return Delayed(type(error).__name__, doubtful=True)


def _text(wording: Wording, message: Message) -> list[Payload]:
    said = message.words
    text = gsm.fold(wording.marked("sms", wording.say("sms", said, message)))
    if said.template in _HAVE_A_TIGHT_FORM and not gsm.fits(text, 1):
        tight = gsm.fold(wording.marked("sms", wording.say("sms", said.given(is_tight=True), message)))
        text = min(text, tight, key=gsm.segments)
    value = gsm.fold(said.values[said.trim]) if said.trim else ""
    if value and not gsm.fits(text, 1) and len(text) - len(value) <= _NEARLY_ONE_SEGMENT:
        bare = gsm.fold(wording.marked("sms", wording.say("sms", said, message, **{said.trim: ""})))
        text = bare if gsm.fits(bare, 1) else text
    while value and not gsm.fits(text, 2):
        kept = value.removesuffix("...")[: -max(len(text) - _TWO_SEGMENTS, 1) - 3].rpartition(" ")[0]
        value = kept + "..." if len(kept) >= _WORTH_KEEPING else ""
        text = gsm.fold(wording.marked("sms", wording.say("sms", said, message, **{said.trim: value})))
    valid_for = int(_VALID_FOR[message.priority].total_seconds())
    room = _LONGEST_TEXT - 20
    first, *rest = (
        [text] if len(text) <= _LONGEST_TEXT else re.findall(rf"(?s).{{1,{room}}}(?:\s|$)|.{{{room}}}", text)
    )
    pieces = [first, *(wording.marked("sms", piece) for piece in rest)]
    how = {"valid_for": valid_for, "contact_card": message.contact_card}
    return [{"text": piece.strip(), **how} for piece in pieces]


def _speech(wording: Wording, message: Message) -> list[Payload]:
    written = wording.marked("voice", wording.say("voice", message.words, message))
    payload = {"text": speakable(written), "written_text": written, "ask": message.words.ask}
    if message.prompts and wording.mission and message.words.ask is not None:
        ask = wording.mission.asks[message.words.ask]
        keys = Words(f"keys.{ask.purpose}", {"several": len(ask.ladders) > 1})
        payload["prompt"] = wording.say("voice", keys, message)
    elif message.insist and message.priority <= Priority.PAGE and message.to.channel == "voice":
        payload["receipt"] = wording.say("voice", Words("keys.receipt"), message)
    return [payload]


def _requires(settings: Settings) -> dict[str, object]:
    needed: dict[str, object] = {
        "TWILIO_ACCOUNT_SID": settings.twilio_account_sid,
        "TWILIO_AUTH_TOKEN": settings.twilio_auth_token,
        "TWILIO_FROM_NUMBER": settings.twilio_from_number or settings.twilio_messaging_service_sid,
        "RUNCARD_PUBLIC_URL": settings.runcard_public_url,
    }
    return needed if settings.has_twilio else {}


async def _texts(setup: Setup) -> Texts | None:
    settings = setup.settings
    return Texts(connect(settings, setup.session), settings) if settings.has_twilio else None


async def _calls(setup: Setup) -> Calls | None:
    """A Messaging Service cannot place calls."""
    settings = setup.settings
    return Calls(connect(settings, setup.session), settings) if settings.twilio_from_number else None


async def _check(checkup: Checkup) -> AsyncIterator[Said]:
    settings = checkup.settings
    try:
        if settings.twilio_account_sid and settings.twilio_auth_token:
            async for said in _check_numbers(connect(settings, checkup.session), settings, checkup.patience):
                yield said
    except TwilioException as error:
        response = getattr(error.args[-1] if error.args else None, "status_code", "")  # all that a list gives
        code = error.code or error.status if isinstance(error, TwilioRestException) else response
        mend = "TWILIO_ACCOUNT_SID, TWILIO_AUTH_TOKEN and any TWILIO_MESSAGING_SERVICE_SID"
        yield "fault", f"It answers error {code}. Check {mend}."


async def _check_numbers(client: Client, settings: Settings, patience: float) -> AsyncIterator[Said]:
    number, hook = settings.twilio_from_number, f"{settings.runcard_public_url}/twilio/sms"
    calls = settings.runcard_public_url + KEY_PATH
    numbers = client.incoming_phone_numbers  # the SDK turns off the session's timeout
    hooks: list[tuple[str, str, str]] = []  # whose, its address and its method
    if sid := settings.twilio_messaging_service_sid:
        service = await asyncio.wait_for(client.messaging.v1.services(sid).fetch_async(), patience)
        if not service.use_inbound_webhook_on_number:
            hooks.append(("the Messaging Service", service.inbound_request_url, service.inbound_method))
        elif not number:
            yield "warning", f"The service defers to its numbers' webhooks. Check that each is {hook}."
    if not number:
        yield "warning", "With no TWILIO_FROM_NUMBER nobody can be called when a text fails. Set one."
    elif owned := await asyncio.wait_for(numbers.list_async(phone_number=number, limit=1), patience):
        for ability, act in (("sms", "text"), ("voice", "call")):
            if not (owned[0].capabilities or {}).get(ability):
                yield "fault", f"{number} cannot {act}. Get a number that can do both."
        if (urldefrag(owned[0].voice_url or "").url, owned[0].voice_method) == (calls, "POST"):
            yield "ok", f"Calls to {number} come to {calls}."
        else:
            yield (
                "warning",
                f"Nobody can ring {number} back. In Twilio's console, send calls to POST {calls}.",
            )
        hooks = hooks or [(number, owned[0].sms_url, owned[0].sms_method)]
    else:
        yield "fault", f"{number} is not one of this account's numbers. Correct TWILIO_FROM_NUMBER."
    for whose, url, method in hooks:
        if (urldefrag(url or "").url, method) == (hook, "POST"):
            yield "ok", f"Texts to {whose} come to {hook}."
        else:
            yield "fault", f"Texts to {whose} go to {url or 'nowhere'}. In Twilio's console, set POST {hook}."


CHANNELS = [
    Channel(
        name="sms",
        rank=10,
        connect=_texts,
        traits=Traits(
            addresses=lambda person: [person.mobile],
            is_text=True,
            takes_stop=True,
            falls_back_to="voice",
            is_private=lambda address: True,
        ),
        compose=_text,
        fields=("valid_for", "contact_card"),
        requires=_requires,
        provider="Twilio",
        check=_check,
        is_prompt=True,
        leaves_first=True,
        is_metered=True,
    ),
    Channel(
        name="voice",
        rank=20,
        connect=_calls,
        traits=Traits(
            addresses=lambda person: [person.mobile, person.landline],
            rings=True,
            is_private=lambda address: True,
        ),
        compose=_speech,
        fields=("written_text", "ask", "prompt", "receipt"),
        doubt_pause=45,  # longer than a phone rings
        is_prompt=True,
        is_metered=True,
    ),
    # The call that is under way.
    Channel(
        name=CALL,
        rank=20,
        connect=None,
        traits=Traits(is_private=lambda address: True),
        compose=_speech,
        is_spoken_back=True,
    ),
    # One to the bot's number. A caller ID can be forged, so it carries no code word.
    Channel(name=CALLER, rank=20, connect=None, compose=_speech, is_spoken_back=True),
]
