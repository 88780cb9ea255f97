"""Gives each person a reply code for each thing that they are asked."""

from datetime import datetime
from random import Random

from store import codes
from store.database import Tx

_RECENT = 20  # codes from which a new one differs by more than one slip of the thumb
_TRIES = 40


async def codes_for(
    tx: Tx,
    mission: str,
    wanted: set[tuple[str, int]],
    now: datetime,
    rng: Random,
    is_new: bool,
    shortest: int,
) -> dict[tuple[str, int], str]:
    """The code for each holder and ask. Everyone on one page has the same one, where it is free for them."""
    if not wanted:
        return {}
    known = {} if is_new else await codes.of_mission(tx, mission)
    if not (lacking := sorted(wanted - known.keys())):
        return known
    held = await codes.held_by(tx, {holder for holder, _ in lacking})
    for ask in dict.fromkeys(ask for _, ask in lacking):
        holders = [holder for holder, each in lacking if each == ask]
        shared = next((code for (_, each), code in known.items() if each == ask), None)
        if shared is None or any(shared in held[holder] for holder in holders):
            shared = draw([held[holder] for holder in holders], rng, shortest)
        for holder in holders:
            known[holder, ask] = shared
            held[holder].append(shared)
    rows = [
        {"holder": h, "ask": a, "code": known[h, a], "mission": mission, "issued_at": now} for h, a in lacking
    ]
    await codes.issue(tx, rows)
    return known


def draw(held: list[list[str]], rng: Random, shortest: int = 3) -> str:
    """As short a code as is easy to find."""
    used = {code for each in held for code in each}
    recent = {code for each in held for code in each[-_RECENT:]}
    for digits in range(shortest, 6):
        for _ in range(_TRIES):
            code = str(rng.randrange(10 ** (digits - 1), 10**digits))
            if code not in used and code != "911" and not any(_is_a_slip(code, other) for other in recent):
                return code
    return next(code for code in map(str, range(100, 100_000)) if code not in used)


def _is_a_slip(code: str, other: str) -> bool:
    """One digit wrong, missed or doubled, or the same digits in another order."""
    if len(code) == len(other):
        return sum(a != b for a, b in zip(code, other, strict=True)) <= 1 or sorted(code) == sorted(other)
    short, long = sorted((code, other), key=len)
    return any(long[:index] + long[index + 1 :] == short for index in range(len(long)))
