"""What the providers have from us, newest first, by which a database that was put back is found out."""

from collections.abc import AsyncIterator
from datetime import UTC, datetime, timedelta

from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient
from twilio.rest import Client

from bot.engine.engine import Engine
from bot.engine.gaps import Sent
from bot.settings import Settings

_PAGE, _MOST = 200, 20_000
_CLOCKS_DIFFER = timedelta(seconds=5)
_MOST_CHANNELS = 40  # of the 50 that Slack lets us read in a minute
_NOT_OURS_TO_READ = ("channel_not_found", "not_in_channel", "missing_scope")


async def texts_sent(client: Client, settings: Settings, since: datetime) -> AsyncIterator[list[Sent]]:
    """A page at a time, so that missions are held as soon as the first is read."""
    number, service = settings.twilio_from_number, settings.twilio_messaging_service_sid
    sender, found = {} if service else {"from_": number}, []
    async for each in await client.messages.stream_async(page_size=_PAGE, limit=_MOST, **sender):
        if (each.date_sent or each.date_created) < since - _CLOCKS_DIFFER:
            break
        is_ours = each.from_ == number or (service and each.messaging_service_sid == service)
        if is_ours and each.direction == "outbound-api" and each.body:
            found += [Sent(each.sid, each.to, each.date_created, each.body)]
        if len(found) == _PAGE:
            yield found
            found = []
    yield found


async def posts_made(client: AsyncWebClient, engine: Engine, since: datetime) -> AsyncIterator[list[Sent]]:
    """In the centers' channels, regional dispatch's first."""
    directory = engine.directory
    centers = [*directory.of_kind("regional dispatch"), *directory.of_kind("county dispatch")]
    channels = list(dict.fromkeys(center.slack_channel for center in centers if center.slack_channel))
    oldest, us = f"{(since - _CLOCKS_DIFFER).timestamp():.6f}", ""
    for channel in channels[:_MOST_CHANNELS]:
        try:
            answer = await client.conversations_history(
                channel=channel, oldest=oldest, include_all_metadata=True, limit=_PAGE
            )
        except SlackApiError as error:
            if error.response.get("error") in _NOT_OURS_TO_READ:
                continue
            raise
        posts = [
            p for p in answer["messages"] if (p.get("metadata") or {}).get("event_type") == "runcard_message"
        ]
        if posts:  # a neighboring installation may share the channel
            us = us or (await client.auth_test())["user_id"]
        yield [
            Sent(
                post["metadata"]["event_payload"]["id"],
                channel,
                datetime.fromtimestamp(float(post["ts"]), UTC),
                str(post.get("blocks") or post.get("text")),
            )
            for post in posts
            if post.get("user") == us
        ]
