"""Begins and ends the bot's own troubles. Each stands under a key, such as `channel:sms`.

What a trouble does meanwhile is in bot/flows/telling/troubles.py.
"""

from datetime import timedelta

import structlog

from bot.engine.records import readable
from bot.engine.work import Work
from bot.flows.model.effects import Words
from bot.flows.model.indexes import TROUBLES, trouble_key
from bot.flows.model.inputs import Outlook
from bot.flows.model.state import Mission
from bot.flows.model.troubles import OVER, Trouble
from bot.flows.opening.blank import blank_for_trouble
from bot.flows.step import words
from store import missions, senders
from store.database import Tx

_AN_HOUR = timedelta(hours=1)
_MOST_OF_A_KIND = 5  # a fault in every mission is one fault

log = structlog.get_logger()


async def begin(
    work: Work,
    key: str,
    said: Words,
    *,
    broken: str = "",
    area: str = "",
    is_urgent: bool = False,
    is_passing: bool = False,
) -> None:
    """Does nothing new while one stands under this key. `Trouble` explains the options.

    The values of `said` are stored, so they must be plain JSON. `area` decides whose dispatch is told.
    """
    if found := await work.linked([trouble_key(key)]):
        if not is_passing:
            await work.apply(found[0], Outlook(None))
        return
    kind = trouble_key(key.partition(":")[0] + ":")
    if ":" in key and len(await missions.keys_after(work.tx, kind)) >= _MOST_OF_A_KIND:
        return
    log.error("trouble", kind=key.partition(":")[0], template=said.template)
    trouble = Trouble(key, said.template, dict(said.values), work.now, broken, is_urgent, is_passing)
    mission = blank_for_trouble(work.world, work.new_id(), trouble, area)
    await work.write(None, await work.decide(mission, Outlook(work.now + _AN_HOUR if is_passing else None)))


async def end(work: Work, *keys: str, after: timedelta = timedelta()) -> set[str]:
    """Announces the end of any that stand, and returns their keys.

    One that begins again within `after` has never ended.
    """
    found, at = await work.linked([trouble_key(key) for key in keys]), work.now + after
    for mission in found:
        await work.apply(mission, Outlook(min(at, mission.timers.get(OVER, at))))
    return {mission.trouble.key for mission in found if mission.trouble}


async def stands(work: Work, key: str) -> bool:
    """And has shown no sign of ending."""
    return any(OVER not in mission.timers for mission in await work.linked([trouble_key(key)]))


async def keys_of(work: Work, kind: str) -> frozenset[str]:
    """What follows `kind:` in the keys that stand."""
    return await missions.keys_after(work.tx, trouble_key(f"{kind}:"))


async def standing(tx: Tx) -> list[Mission]:
    """Those that keep the bot from being well, oldest first."""
    found = readable(await missions.read_linked(tx, TROUBLES))
    return sorted(found, key=lambda mission: mission.trouble.since.timestamp() if mission.trouble else 0)


async def report_stuck(work: Work, mission_id: str, reason: str) -> None:
    """It asks nothing of the mission's state, which may be what is wrong. The audit ends it."""
    if TROUBLES not in await missions.links_of(work.tx, mission_id):  # or troubles would breed
        number = await missions.number_of(work.tx, mission_id)
        await begin(work, f"stuck:{mission_id}", words("stuck_mission", number=number, reason=reason))


async def is_worth_telling(work: Work, key: str, most: int = 1) -> bool:
    """For what is said to the sender who met a trouble: only so often in an hour."""
    return await senders.tally(work.tx, f"trouble:{key}", work.now, work.now + _AN_HOUR) <= most
