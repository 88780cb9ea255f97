"""Notices to other systems, as JSON or CAP, signed in the Standard Webhooks way."""

import hmac
import json
from base64 import b64encode
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from urllib.parse import urlsplit

from aiohttp import ClientError, ClientSession, DummyCookieJar

from bot.channels import cap, http
from bot.channels.base import Accepted, Delayed, Outbound, Outcome, Refused
from bot.clock import Clock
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


@asynccontextmanager
async def posting(key: bytes, settings: Settings, clock: Clock) -> AsyncIterator[Webhooks]:
    """With connections of its own, so that a receiver that hangs uses up none of Slack's."""
    async with http.session(cookie_jar=DummyCookieJar()) as session:
        yield Webhooks(session, key, settings, clock)
