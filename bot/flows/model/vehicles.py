"""When two names are one vehicle."""

import re

from bot.flows.model.rungs import Ladder

# Prefixes that are said for another. The rest go by their first letter: TK11, TANKER11 and T11 are one.
_SAID_FOR = {"W": "T", "WT": "T", "WATERTENDER": "T", "PUMPER": "E", "BRUSHTRUCK": "B", "WOODS": "B"}
_SAID_FOR |= {"AMB": "A", "AMBULANCE": "A", "TRK": "T", "RES": "R"}
_PARTS = re.compile(r"([A-Z]+)-?0*(\d.*)")


def vehicle(position: Ladder, unit: str) -> str:
    """One spelling for a unit that fits a position. Truck 11 is not Tender 11, nor Medic 1 Rescue 1."""
    if not (parts := _PARTS.fullmatch(unit)):
        return unit
    prefix, number = parts.groups()
    usual = _SAID_FOR.get(prefix, "")
    if usual not in position.prefixes and prefix not in position.prefixes:
        return unit
    return f"{position.kind} {usual if usual in position.prefixes else prefix[0]}{number.replace('-', '')}"


def is_same(position: Ladder, unit: str, other: str) -> bool:
    return bool(unit) and vehicle(position, unit) == vehicle(position, other)
