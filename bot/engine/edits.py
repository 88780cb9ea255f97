"""The one way to change the directory short of an import: checked, signed, and in force for the next page."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator, Sequence
from functools import partial

from bot.directory import editing, storage
from bot.directory.changes import Swap, swapped
from bot.directory.editing import Refused
from bot.directory.model import Agency, Stock
from bot.directory.standing import Fact, Key
from bot.directory.storage import Overtaken, Record
from bot.engine.engine import Engine
from bot.engine.work import Work
from bot.flows.model.effects import World
from bot.flows.model.people import Actor
from bot.flows.upkeep.keepers import Keeper
from store import journal

_MOST_TRIES = 8

Proposal = Callable[[World], Sequence[Swap]]  # raises `Refused`
Writer = Callable[[int, World, Sequence[Swap]], Awaitable[int | None]]


class NotYours(Refused):
    pass


async def edit(engine: Engine, actor: Actor, propose: Proposal, clears: Sequence[Key] = ()) -> int | None:
    """Returns the new version once this process follows it, or None if there was nothing to change.

    `propose` runs outside any transaction, and again if somebody else's change gets in first.
    `clears` are changes by text that the edit replaces, besides those that `commit` finds.
    """

    async def write(version: int, world: World, swaps: Sequence[Swap]) -> int | None:
        async def job(work: Work) -> int | None:
            await _clear(work, clears, actor)
            return await commit(work, swaps, actor, replacing=version) if swaps else None

        return await engine.run(job)

    return await _change(engine, actor, propose, write)


async def undo(engine: Engine, actor: Actor, version: int) -> int | None:
    """Takes back an edit or an import, as a change of its own."""
    async with engine.database.snapshot() as tx:
        change, rows = (
            await journal.change(tx, version),
            await journal.swaps_between(tx, version - 1, version),
        )
        if done := await journal.undoing(tx, version):
            raise Refused(f"{done.who} has already undone that.")
    if not (change and rows):
        raise Refused("That change is too large to undo. Import the earlier files again.")

    async def write(current: int, world: World, swaps: Sequence[Swap]) -> int | None:
        if change.base != version:
            return await engine.run(partial(commit, swaps=swaps, by=actor, replacing=current, undoes=version))
        # Like the import itself, this is written in short transactions, and guards nothing from the next.
        record = Record(swaps, actor.signature, actor.channel, world.now, change.files, version)
        directory = await asyncio.to_thread(swapped, world.imported, swaps)
        return await storage.save(engine.database, directory, current, record=record)

    return await _change(
        engine, actor, lambda world: editing.undone(world.imported, map(storage.swap_in, rows)), write
    )


def check(swaps: Sequence[Swap], by: Actor, world: World) -> None:
    """Raises `NotYours` or `Refused`."""
    if objections := list(Keeper(by, world).objections(swaps)):
        raise NotYours(*objections)
    editing.require_whole(world.imported, swaps)
    editing.require_an_administrator(world.imported, swaps)


async def commit(
    work: Work, swaps: Sequence[Swap], by: Actor, replacing: int | None = None, undoes: int | None = None
) -> int:
    """Within a transaction, for swaps that have been checked. Every later input sees them."""
    record = Record(swaps, by.signature, by.channel, work.now, undoes=undoes)
    version = await storage.amend(work.tx, record, replacing)
    await _clear(work, [key for swap in swaps for key in _overridden(swap)], by)
    return version


async def _change(engine: Engine, actor: Actor, propose: Proposal, write: Writer) -> int | None:
    def checked(world: World) -> Sequence[Swap]:
        check(swaps := propose(world), actor, world)
        return swaps

    for _ in range(_MOST_TRIES):
        version, world = await engine.latest()
        try:
            made = await write(version, world, await asyncio.to_thread(checked, world))
        except Overtaken:
            continue
        await engine.latest()
        return made
    raise Refused("Many people are changing the directory at once, and nothing was saved. Try again.")


def _overridden(swap: Swap) -> Iterator[Key]:
    """The changes by text that would hide this one."""
    for entry in swap.sides:
        if isinstance(entry, Stock):
            yield "inventory", entry.agency, entry.resource
        elif isinstance(entry, Agency):
            kinds = {"offers_to": "serve", "in_service": "in"}
            yield from ((kind, entry.id) for name, kind in kinds.items() if name in swap.fields)


async def _clear(work: Work, keys: Sequence[Key], by: Actor) -> None:
    standing = (key for key in dict.fromkeys(keys) if work.world.standing.get(work.now, *key))
    await work.establish([Fact(key, None, who=by.signature, channel=by.channel) for key in standing])
