"""Checks an installation, and says how to mend what it finds. It sends nobody anything."""

import asyncio
from collections.abc import AsyncIterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from email.utils import parseaddr
from typing import Literal
from urllib.parse import urldefrag

import aiosmtplib
from aiohttp import ClientError, ClientTimeout
from slack_sdk.errors import SlackApiError
from slack_sdk.http_retry.builtin_async_handlers import AsyncRateLimitErrorRetryHandler
from slack_sdk.web.async_client import AsyncWebClient
from twilio.base.exceptions import TwilioException, TwilioRestException
from twilio.rest import Client

from bot.channels import email, http, slack, twilio
from bot.directory import storage
from bot.directory.model import ADMINISTRATOR, Agency, Directory
from bot.engine.wording import catalog_for
from bot.errors import RuncardError
from bot.plans import load_plan
from bot.settings import Settings
from store import outbox, senders
from store.database import opened
from store.errors import StoreError

_PATIENCE = 10  # seconds, for each request
_LATELY = timedelta(days=7)
_LONG = timedelta(minutes=10)

Level = Literal["ok", "warning", "fault"]
Said = tuple[Level, str]


@dataclass(frozen=True)
class Finding:
    level: Level
    part: str
    text: str


async def examine(settings: Settings, environment: Mapping[str, str]) -> list[Finding]:
    found = _settings(settings, environment)
    directory, about_data = await _database(settings)
    async with http.session(timeout=ClientTimeout(_PATIENCE)) as session:
        checks = {}
        if settings.twilio_account_sid and settings.twilio_auth_token:
            checks["Twilio"] = _twilio(twilio.connect(settings, session), settings)
        if settings.slack_bot_token:
            checks["Slack"] = _slack(slack.connect(settings, session), settings, directory)
        checks["mail"] = _mail(settings)
        outside = await asyncio.gather(*(_findings(part, check) for part, check in checks.items()))
    return [*found, *about_data, *(finding for each in outside for finding in each)]


async def _findings(part: str, check: AsyncIterator[Said]) -> list[Finding]:
    """A provider that turns us away ends its own checks only."""
    said: list[Said] = []
    try:
        async for each in check:
            said.append(each)
    except TwilioException as error:
        response = getattr(error.args[-1] if error.args else None, "status_code", "")  # all that a list gives
        code = error.code or error.status if isinstance(error, TwilioRestException) else response
        mend = "TWILIO_ACCOUNT_SID, TWILIO_AUTH_TOKEN and any TWILIO_MESSAGING_SERVICE_SID"
        said.append(("fault", f"It answers error {code}. Check {mend}."))
    except SlackApiError as error:
        reason = slack.error_in(error.response) or "with an error"
        said.append(("fault", f"It answers {reason}. Reinstall the app and set its tokens again."))
    except aiosmtplib.SMTPResponseException as error:
        said.append(("fault", f"It answers {error.code}. Check SMTP_URL's login, and RUNCARD_MAIL_FROM."))
    except (ClientError, OSError, aiosmtplib.SMTPException, *twilio.FAULTS) as error:
        said.append(
            ("fault", f"It cannot be reached ({type(error).__name__}). Check its address and the network.")
        )
    return [Finding(level, part, text) for level, text in said]


def _settings(settings: Settings, environment: Mapping[str, str]) -> list[Finding]:
    try:
        settings.require_a_way_in()
        catalog_for(settings.runcard_wording)
        said: list[Said] = [("ok", f"Complete, for {load_plan(settings.runcard_plan).name}.")]
    except RuncardError as error:
        said = [("fault", str(error))]
    if warning := settings.disk_warning(environment):
        said.append(("warning", warning))
    if settings.runcard_public_url.startswith("http:"):
        said.append(("warning", "RUNCARD_PUBLIC_URL is not https, so texts cross the internet in the clear."))
    return [Finding(level, "settings", text) for level, text in said]


async def _database(settings: Settings) -> tuple[Directory, list[Finding]]:
    now = datetime.now(UTC)
    try:
        async with opened(settings.database_url) as database:
            _, directory = await storage.load(database)
            async with database.snapshot() as tx:
                aside, backlog = await senders.aside_since(tx, now - _LATELY), await outbox.backlog(tx)
    except StoreError as error:
        return Directory(), [Finding("fault", "database", str(error))]
    said: list[Said] = [("ok", f"{database.name} is up to date, with {len(directory.agencies)} agencies.")]
    if not directory.contacts:
        said.append(("fault", "The directory is empty, so nobody can ask for aid. Run `runcard import`."))
    elif not directory.holders(ADMINISTRATOR):
        said.append(("warning", "No contact is an administrator, so coordinators hear of faults. Add one."))
    for row in backlog:
        if now - row.since > _LONG:
            when = f"{row.since:%Y-%m-%d %H:%M} UTC"
            said.append(("warning", f"A message by {row.channel} has waited since {when}. Read the log."))
    for row in aside:
        what = f"{row.at:%Y-%m-%d %H:%M} UTC from {row.facts['sender']}: {row.facts['text']!r}"
        said.append(("warning", f"Set aside at {what}. Report this fault: {row.facts['error']}"))
    return directory, [Finding(level, "database", text) for level, text in said]


async def _twilio(client: Client, settings: Settings) -> AsyncIterator[Said]:
    number, hook = settings.twilio_from_number, f"{settings.runcard_public_url}/twilio/sms"
    numbers = client.incoming_phone_numbers  # the SDK turns off the session's timeout
    hooks: list[tuple[str, str, str]] = []  # whose, its address and its method
    if sid := settings.twilio_messaging_service_sid:
        service = await asyncio.wait_for(client.messaging.v1.services(sid).fetch_async(), _PATIENCE)
        if not service.use_inbound_webhook_on_number:
            hooks.append(("the Messaging Service", service.inbound_request_url, service.inbound_method))
        elif not number:
            yield "warning", f"The service defers to its numbers' webhooks. Check that each is {hook}."
    if not number:
        yield "warning", "With no TWILIO_FROM_NUMBER nobody can be called when a text fails. Set one."
    elif owned := await asyncio.wait_for(numbers.list_async(phone_number=number, limit=1), _PATIENCE):
        for ability, act in (("sms", "text"), ("voice", "call")):
            if not (owned[0].capabilities or {}).get(ability):
                yield "fault", f"{number} cannot {act}. Get a number that can do both."
        hooks = hooks or [(number, owned[0].sms_url, owned[0].sms_method)]
    else:
        yield "fault", f"{number} is not one of this account's numbers. Correct TWILIO_FROM_NUMBER."
    for whose, url, method in hooks:
        if (urldefrag(url or "").url, method) == (hook, "POST"):
            yield "ok", f"Texts to {whose} come to {hook}."
        else:
            yield "fault", f"Texts to {whose} go to {url or 'nowhere'}. In Twilio's console, set POST {hook}."


async def _slack(client: AsyncWebClient, settings: Settings, directory: Directory) -> AsyncIterator[Said]:
    client.retry_handlers = [AsyncRateLimitErrorRetryHandler(max_retry_count=3)]
    headers = {name.lower(): value for name, value in (await client.auth_test()).headers.items()}
    if missing := slack.SCOPES - set(headers.get("x-oauth-scopes", "").replace(" ", "").split(",")):
        yield "fault", f"The app lacks {', '.join(sorted(missing))}. Apply the manifest and reinstall it."
    else:
        yield "ok", "The token works and has every scope."
    if token := settings.slack_app_token.get_secret_value():
        await client.apps_connections_open(app_token=token)
        yield "ok", "The app token can open a socket."
    for center in {a.slack_channel: a for a in directory.agencies.values() if a.slack_channel}.values():
        yield await _channel(client, center)


async def _channel(client: AsyncWebClient, center: Agency) -> Said:
    which = f"{center.name}'s channel {center.slack_channel}"
    try:
        channel = (await client.conversations_info(channel=center.slack_channel))["channel"]
    except SlackApiError as error:
        reason = slack.error_in(error.response)
        return "fault", f"{which} cannot be seen ({reason}). Invite the bot, or correct the directory."
    if channel.get("is_archived"):
        return "fault", f"{which} is archived. Unarchive it, or correct the directory."
    if not channel.get("is_member"):
        return "fault", f"The bot is not in {which}. Type /invite @Runcard there."
    if not channel.get("is_private") and center.kind != "department":
        return "warning", f"{which} is public, and whoever joins it can commit units. Make it private."
    return "ok", f"The bot is in {which}."


async def _mail(settings: Settings) -> AsyncIterator[Said]:
    if not settings.smtp_url:
        yield "warning", "With no SMTP_URL, offices that have only a mailbox are told nothing. Set it."
        return
    async with aiosmtplib.SMTP(**email.connection(settings), timeout=_PATIENCE) as server:
        await server.mail(parseaddr(settings.runcard_mail_from)[1])
    yield "ok", f"The server takes mail from {settings.runcard_mail_from}."
