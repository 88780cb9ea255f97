"""Brings every live mission in line with the directory and the plan, whenever either has changed."""

from collections.abc import Mapping
from functools import partial
from zlib import crc32

import structlog

from bot.directory.model import ROLES, Contact
from bot.engine import troubles
from bot.engine.work import Run, Work
from bot.flows.model import indexes
from bot.flows.model.inputs import Refit
from bot.flows.model.state import Mission
from bot.flows.resuming import people
from bot.flows.step import words
from bot.plans import Plan
from bot.plans.renaming import fit
from store import codes, counters, missions, outbox
from store.errors import Unavailable
from store.upgrades import VERSION

_FITTED = "missions fitted to"

log = structlog.get_logger()


def fingerprint(plan: Plan, directory_version: int) -> int:
    return crc32(f"{VERSION} {directory_version} {plan.model_dump_json()}".encode())


async def refit(run: Run, wanted: int, unless_done: bool) -> None:
    """Every process does it for a new directory: until it had that, it may have written the old phones."""
    if unless_done and await run(lambda work: counters.read(work.tx, _FITTED)) == wanted:
        return
    for mission_id in await run(lambda work: missions.live(work.tx)):
        try:
            await run(partial(_refit, mission_id=mission_id))
        except Unavailable:
            raise
        except Exception as error:
            log.exception("refit failed", mission=mission_id)
            reason, wanted = f"following the directory fails with {type(error).__name__}", 0
            await run(partial(troubles.report_stuck, mission_id=mission_id, reason=reason))
    await run(partial(_finish, fitted=wanted))


async def _refit(work: Work, mission_id: str) -> None:
    tx, plan = work.tx, work.world.plan
    for mission in await work.readable([mission_id]):
        # What is stored may have been worked out under another plan, or by an earlier release.
        if missions.SET_ASIDE in (stored := await missions.links_of(tx, mission_id)):
            return
        if stored != (links := indexes.links(mission, plan)):
            await missions.relink(tx, mission_id, stored, links)
            await missions.replace_claims(tx, mission_id, indexes.claims(mission))
        names = fit(mission.kind, mission.rules, plan)
        heirs = people.heirs_in(mission, work.world, names.roles)
        await _forward(work, mission, people.moves_in(mission, heirs))
        await work.apply(mission, Refit(names, heirs))
        if names.lost and mission.is_open:
            values = {"number": mission.number, "roles": names.lost, "instead": names.roles[names.lost[0]]}
            await troubles.begin(work, f"plan:{mission_id}", words("plan.lost", **values), is_passing=True)


async def _forward(work: Work, mission: Mission, moves: Mapping[str, Contact | None]) -> None:
    """An heir has the codes, the record of what was sent, and whatever has yet to leave."""
    if not moves:
        return
    await codes.bequeath(work.tx, mission.id, {old: new.key for old, new in moves.items() if new})
    changes = []
    for row in await outbox.to_people(work.tx, mission.id, moves):
        heir, address, is_dropped = moves[row.person], row.address, False
        if row.state in (outbox.QUEUED, outbox.SENDING):
            ways = work.world.channels.ways_to(heir, work.world.takes_texts) if heir else []
            options = [way.to for way in ways if way.channel == row.channel]
            options += [heir.email] if heir and heir.email and "@" in address else []
            is_theirs = row.channel != "slack" or not address.startswith(("C", "G", "D"))
            if is_theirs and address not in options:
                is_dropped = bool(row.payload.get("asks") or row.payload.get("live")) or not options
                address = address if is_dropped else options[0]  # the mission asks again by itself
        state = outbox.DROPPED if is_dropped and row.state == outbox.QUEUED else row.state
        how = {"address": address, "state": state, "withdrawn": row.withdrawn or is_dropped}
        changes.append({"row": row.id, "person": heir.key if heir else ""} | how)
        work.outbox.to_serve.add(row.channel)
    await outbox.change(work.tx, changes)


async def _finish(work: Work, fitted: int) -> None:
    listed = {role for contact in work.world.imported.contacts for role in contact.roles}
    if unknown := sorted(listed - {*ROLES, *work.world.plan.roles}):
        await troubles.begin(work, "plan", words("plan.misfit", roles=unknown))
    else:
        await troubles.end(work, "plan")
    await counters.write(work.tx, _FITTED, fitted)
