"""Calls to the bot's number. Whatever goes wrong, Twilio gets something to say and somebody to ring."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import structlog
from aiohttp import web

from bot.channels.twilio_calls import Script, Spot
from bot.engine.calls import Turn
from bot.engine.inputs import Inputs
from bot.flows.model.people import center_of
from bot.settings import Settings
from store.errors import Unavailable

_PATIENCE = 8  # seconds; Twilio waits 15

log = structlog.get_logger()


async def answer(inputs: Inputs, settings: Settings, at: str, form: Mapping[str, str]) -> str:
    if not form.get("CallSid"):
        raise web.HTTPBadRequest(text="CallSid is required.")
    turn = Turn(
        form["CallSid"],
        form.get("From") or "anonymous",
        Spot.read(at),
        settings.runcard_public_url,
        settings.runcard_go_code,
        keys=form.get("Digits", "").removesuffix("#")
        or form.get("Digits", "")
        or form.get("FinishedOnKey", ""),
        speech=(form.get("SpeechResult") or form.get("TranscriptionText", "")).strip(),
        confidence=_confidence(form.get("Confidence", "")),
        dialled=form.get("DialCallStatus", ""),
        recording=form.get("RecordingUrl", ""),
        is_over=form.get("CallStatus") == "completed",
    )
    try:
        async with asyncio.timeout(_PATIENCE):
            if twiml := await inputs.take(turn):
                return twiml
    except (Unavailable, TimeoutError) as error:
        log.error("call not taken", reason=type(error).__name__)
        if turn.spot.stage == "transcript":  # nobody is listening, and Twilio tries again
            raise web.HTTPServiceUnavailable(text="The database is unavailable.") from None
    return _without_the_database(inputs, settings, turn)


def _confidence(given: str) -> float | None:
    """Some recognisers give none, and some give 0 for none."""
    with suppress(ValueError):
        return float(given) or None
    return None


def _without_the_database(inputs: Inputs, settings: Settings, turn: Turn) -> str:
    script, directory = Script(settings.runcard_public_url), inputs.engine.directory
    centers = (center_of(directory, each.id) for each in directory.of_kind("regional dispatch"))
    lines = [settings.runcard_dispatch_phone, *(center.line for center in centers if center)]
    line = next((each for each in lines if each and each != turn.sender), "")
    will_dial = bool(line) and turn.spot.stage in ("menu", "check")
    template = "call.goodbye" if turn.is_joined else "call.broken"
    script.say(inputs.engine.catalog.say("voice", template, {"will_dial": will_dial}))
    return script.dial(line, replace(turn.spot, tried=1)) if will_dial else script.end()
