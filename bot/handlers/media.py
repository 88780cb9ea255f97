"""An iPhone shares its location as an attached card, which has to be fetched from Twilio."""

import asyncio
from collections.abc import Mapping
from dataclasses import replace

import structlog
from aiohttp import ClientError, ClientSession, encode_basic_auth
from yarl import URL

from bot.engine.intake import Text
from bot.language import places
from bot.settings import Settings

_CARD_TYPES = {"text/x-vlocation", "text/vcard", "text/x-vcard", "text/directory"}
_LARGEST = 64 * 1024
_PATIENCE = 4  # seconds; the text that came with it is waiting
# Where Twilio's own address redirects: the second unless the account demands a login for media.
_STORES = (URL("https://mms.twiliocdn.com"), URL("https://s3-external-1.amazonaws.com"))


async def with_pin(text: Text, form: Mapping[str, str], settings: Settings, session: ClientSession) -> Text:
    """Adds the location in a text's attachments, as coordinates, or notes that its sender must be told."""
    kinds = (form.get(f"MediaContentType{index}", "").partition(";")[0].lower() for index in range(10))
    cards = [index for index, kind in enumerate(kinds) if kind in _CARD_TYPES]
    for index in cards:
        try:
            async with asyncio.timeout(_PATIENCE):
                card = await _fetch(URL(form.get(f"MediaUrl{index}", "")), settings, session)
        except (ClientError, TimeoutError, ValueError) as error:
            structlog.get_logger().warning("location card not fetched", reason=type(error).__name__)
            break
        if point := places.pin_in_vcard(card.decode(errors="replace")):
            return replace(text, text=f"{text.text}\n{point.latitude:.5f}, {point.longitude:.5f}".strip())
    return replace(text, has_unread_attachment=bool(cards) or not text.text.strip())


async def _fetch(url: URL, settings: Settings, session: ClientSession) -> bytes:
    api = URL(settings.twilio_api_url)
    if url.origin() != api.origin() or not url.path.startswith(
        f"/2010-04-01/Accounts/{settings.twilio_account_sid}/"
    ):
        raise ValueError("not Twilio's media address")
    login = encode_basic_auth(settings.twilio_account_sid, settings.twilio_auth_token.get_secret_value())
    for _ in range(3):
        headers = {"Authorization": login} if url.origin() == api.origin() else {}
        async with session.get(
            url, headers=headers, allow_redirects=False, raise_for_status=True
        ) as response:
            if response.status == 200:
                card = b""
                async for chunk in response.content.iter_any():
                    if len(card := card + chunk) > _LARGEST:
                        raise ValueError("too large for a location card")
                return card
            url = url.join(URL(response.headers.get("Location", ""), encoded=True))  # as it was signed
        if url.origin() not in (api.origin(), *_STORES):
            break
    raise ValueError("redirected away from Twilio")
