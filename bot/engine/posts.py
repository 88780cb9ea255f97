"""A live Slack post is put into words only as it leaves, from the mission as it then stands.

So no page waits while its posts are worded, and edits that pile up behind Slack's rate limit cost nothing.
"""

from collections.abc import Callable
from dataclasses import replace

from bot.channels.base import Outbound
from bot.engine.wording import Wording
from bot.engine.work import Work
from bot.flows.telling import views
from store import codes, missions


async def wording_of(work: Work, message: Outbound) -> Callable[[], Outbound]:
    """Reads what is needed now, and leaves the wording until after the commit.

    The row is locked, so whoever changes the mission after this finds it gone, and writes another.
    """
    if "shows" not in message.payload:
        return lambda: message
    mission_id, tag = message.payload["shows"]
    states, issued = await missions.read(work.tx, [mission_id]), await codes.of_mission(work.tx, mission_id)

    def worded() -> Outbound:
        mission = work.cache.revive(mission_id, *states)
        posts = work.cache.posts_of(mission) or views.posts(mission)
        (payload,) = Wording(work.catalog, mission, issued).payloads(posts[message.to, tag])
        return replace(message, payload={**message.payload, **payload})

    return worded
