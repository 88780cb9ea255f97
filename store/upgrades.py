"""The version of the stored format, and the steps that bring an older document up to it.

A step changes one document in place, as plain dicts and lists. It never imports a model, since the models
will have changed again. A field that is new and has a default needs no step. See docs/stored-format.md.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

VERSION = 2

Document = dict[str, Any]


class Upgrade(NamedTuple):
    to: int  # the version that it leads to
    format: str  # a name in store/formats.py
    change: Callable[[Document, str], None]  # also gets the row's kind or channel, if it has one
    replaces: tuple[str, ...] = ()  # the paths in the previous version's pin that it does away with
    renames: Mapping[str, str] = {}  # and those that it only moves, each with its new path


def _identify(crew: list[Document]) -> None:
    """A member was known by name, and their emergency contact is kept under it."""
    for member in crew:
        member.setdefault("id", member["name"].casefold())


def _identify_crews(mission: Document, kind: str) -> None:
    for dossier in mission.get("dossiers", {}).values():
        for crew in dossier["crews"].values():
            _identify(crew)


def _identify_rostered(facts: Document, kind: str) -> None:
    if kind == "rostered":
        _identify(facts["crew"])


def _plain_names(mission: Document, kind: str) -> None:
    mission["upkeep"], mission["team_turns"] = mission.pop("errand"), mission.pop("musters")
    for ladder in mission["ladders"]:
        ladder["team_turn"] = ladder.pop("muster")


# In the order in which they run.
UPGRADES: list[Upgrade] = [
    Upgrade(
        2,
        "mission",
        _plain_names,
        renames={
            "mission.errand": "mission.upkeep",
            "mission.musters": "mission.team_turns",
            "mission.ladders[].muster": "mission.ladders[].team_turn",
        },
    ),
    Upgrade(2, "mission", _identify_crews),
    Upgrade(2, "log entry", _identify_rostered),
]
