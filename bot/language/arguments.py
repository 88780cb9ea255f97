"""What may be said beside a command's word. Each row of the table of commands names one of these."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import ClassVar, Literal, dataclass_transform

from bot.language.moments import next_time


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(field,))
class _Frozen:
    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, kw_only=True)(cls)


class Arguments(_Frozen):
    """By itself, for a command that takes at most the number of a mission or a box."""

    word: str = field(kw_only=False)
    about: str = ""
    is_verbatim: ClassVar[bool] = False  # it holds a person's own words, out of which nothing is lifted


class Named(Arguments):
    text: str = ""  # an agency, an area or a resource, as typed


class Quoted(Named):
    """Its text is a message, a reason or a place."""

    is_verbatim = True


class Picked(Named):
    """Some of a mission's positions: by number, by unit, or by the agency or resource in its text."""

    units: tuple[str, ...] = ()
    positions: tuple[int, ...] = ()  # as the mission numbers them, from 1
    everyone: bool = False  # ALL, or the team


class Timed(Arguments):
    span: timedelta | None = None
    time: tuple[int, int] | None = None  # of day: hour and minute

    def moment(self, start: datetime, zone: str, either_half: bool = False) -> datetime | None:
        """The time that it names, counted from `start`."""
        if self.span is not None:
            return start + min(self.span, timedelta(days=3650))
        return next_time(*self.time, start, zone, either_half) if self.time else None


class UnitsAndTime(Picked, Timed): ...


class UnitsAndText(Picked, Quoted): ...


class Until(Named, Timed):
    day: tuple[int, int, int] | None = None  # year, or 0 if none was given, month and day


class Switch(Arguments):
    agrees: bool | None = None  # ON or OFF, YES or NO, NEW


class Upgrade(Arguments):
    level: int | None = None
    named: str = ""  # an alarm level, as a card may call it


class Level(Switch, Upgrade): ...


class Secret(Switch, Named): ...


class Heard(Switch, UnitsAndTime): ...


@dataclass(frozen=True)
class Cover:
    """Units that are wanted at one station."""

    station: str  # empty if it is not said which
    needs: str = ""  # as typed; empty if it is not said what
    resources: tuple[str, ...] = ()  # one for each position, if they are known already
    is_more: bool = False  # besides any that were asked for before


class Add(Named):
    resources: tuple[str, ...] = ()  # one for each position, if they are known already
    covers: tuple[Cover, ...] = ()
    remarks: str = ""  # for the units that cover


class Move(Picked):
    to: Literal["incident", "scene", "staging", "station"] = "incident"
    place: str = ""  # the station, or where the incident is


class Release(UnitsAndTime):
    route: str = ""  # the way home


class Reassign(Picked):
    to: str = ""  # the other mission's number


class Reasoned(Picked):
    reason: str = ""
    is_verbatim = True


class Crew(Picked):
    phone: str = ""  # E.164


class Inventory(Named):
    counts: dict[str, int] = field(default_factory=dict)


class Areas(Named):
    everyone: bool = False


class Snap(Areas, Quoted): ...
