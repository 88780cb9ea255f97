"""Notices to other systems, as JSON or CAP, signed in the Standard Webhooks way."""

import hmac
import json
from base64 import b64encode
from urllib.parse import urlsplit

from aiohttp import ClientError, ClientSession, DummyCookieJar

from bot.channels import cap, email, http
from bot.channels.base import (
    Accepted,
    Channel,
    Delayed,
    Outbound,
    Outcome,
    Payload,
    Refused,
    Setup,
    Wording,
)
from bot.clock import Clock
from bot.flows.model.effects import Message
from bot.published import Notice
from bot.settings import Settings

# The receiver has read this message and will never take it. Anything else may be mended at its end.
_FINAL = {400, 410, 413, 415, 422}


def secret_for(key: bytes, url: str) -> bytes:
    """Each webhook has its own, so that no receiver can forge a notice to another."""
    return hmac.digest(key, f"webhook {url}".encode(), "sha256")


class Webhooks:
    timeout = 10.0
    most_at_once = 32
    most_merged = 0

    def __init__(self, session: ClientSession, key: bytes, settings: Settings, clock: Clock) -> None:
        self._session, self._key, self._clock = session, key, clock
        self._sender = f"runcard@{urlsplit(settings.runcard_public_url).hostname or 'localhost'}"

    async def send(self, message: Outbound) -> Outcome:
        notice = message.payload["notice"]
        if message.payload["format"] == "cap":
            body, kind = cap.alert(notice, self._sender), "application/cap+xml"
        else:
            body, kind = json.dumps(notice).encode(), "application/json"
        now = str(int(self._clock.now().timestamp()))
        signed = f"{notice['id']}.{now}.".encode() + body
        signature = b64encode(hmac.digest(secret_for(self._key, message.to), signed, "sha256")).decode()
        headers = {
            "Content-Type": kind,
            "Webhook-Id": notice["id"],
            "Webhook-Timestamp": now,
            "Webhook-Signature": f"v1,{signature}",
        }
        try:
            async with self._session.post(
                message.to, data=body, headers=headers, allow_redirects=False
            ) as response:
                status = response.status
        except ClientError as error:
            return Delayed(type(error).__name__, doubtful=True)
        if 200 <= status < 300:
            return Accepted()
        return Refused(f"error {status}") if status in _FINAL else Delayed(f"error {status}")

    def cost(self, message: Outbound) -> float:
        return 0


def _compose(wording: Wording, message: Message) -> list[Payload]:
    assert wording.mission is not None
    headline, values = email.compose(wording, message)[0]["subject"], message.words.values
    text = wording.marked("webhook", wording.say("webhook", message.words, message))
    notice = Notice.of(wording.mission, message.to.to, values["happened"], headline, text)
    return [{"text": text, "format": values["format"], "notice": notice.model_dump(mode="json")}]


async def _webhooks(setup: Setup) -> Webhooks | None:
    """With connections of its own, so that a receiver that hangs uses up none of Slack's."""
    if not setup.settings.runcard_webhooks:
        return None
    session = await setup.stack.enter_async_context(http.session(cookie_jar=DummyCookieJar()))
    return Webhooks(session, setup.signing_key, setup.settings, setup.clock)


CHANNELS = [
    Channel(name="webhook", rank=60, connect=_webhooks, compose=_compose, fields=("format", "notice"))
]
