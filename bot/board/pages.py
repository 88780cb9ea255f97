"""Fills in the HTML templates. Everything is escaped; nothing is ever marked safe but our own output."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from datetime import datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from jinja2 import Environment, FileSystemLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from markupsafe import Markup

import message_templates
from bot.board.attention import standing
from bot.directory.report import counted
from bot.flows.model.positions import on_card
from bot.flows.model.state import Mission
from bot.language import places
from message_templates import Catalog
from message_templates.html import COMPILED

FOLDER = Path(message_templates.__file__).parent / "board"

Parts = Mapping[str, Markup]  # a page's live pieces in order, each one element with its key as its id

_STYLE = re.compile(
    r"(?: (?:volunteer|vol\.?|fire|rescue|fire[-/]rescue|and|&|emergency|services?|protection|district"
    r"|division|department|dept\.?|v?fd))+$",
    re.IGNORECASE,
)


class Pages:
    def __init__(self, catalog: Catalog, root: str, zone: Callable[[], str], folder: Path = FOLDER) -> None:
        @pass_context
        def say(context: Context, name: str, **values: Any) -> str:
            return catalog.say("text", name, {"mission": context.get("mission"), **values})

        @pass_context
        def clock(context: Context, moment: datetime, pattern: str = "", of: Mission | None = None) -> str:
            """Where the mission is. A time says its zone if that is not the plan's usual one."""
            own = mission.zone if (mission := of or context.get("mission")) else zone()
            return moment.astimezone(ZoneInfo(own)).strftime(
                pattern or ("%H:%M" if own == zone() else "%H:%M %Z")
            )

        self._jinja = Environment(
            loader=FileSystemLoader([folder, FOLDER]),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
            bytecode_cache=COMPILED,
        )
        self._jinja.globals |= {"say": say, "on_card": on_card, "short_names": short_names}
        self._jinja.globals["standing"] = standing
        self._jinja.globals["root"] = root
        self._jinja.filters |= {
            "clock": clock,
            "point": places.point_in,
            "minutes": _minutes,
            "tally": counted,
        }
        self._jinja.filters |= {name: catalog.filters[name] for name in ("counted", "phone")}

    def render(self, template: str, **values: Any) -> Markup:
        return Markup(self._jinja.get_template(f"{template}.html").render(values))

    def blocks(self, template: str, **values: Any) -> Parts:
        """Each block of a template as a part, so that a change sends only the blocks that it touches."""
        page = self._jinja.get_template(f"{template}.html")
        return {name: Markup("".join(block(page.new_context(values)))) for name, block in page.blocks.items()}


def short_names(mission: Mission) -> dict[str, str]:
    """Each agency as it is called on the radio, "Apopka", unless that could be two of this mission's."""
    names = {rung.party.name for position in mission.positions for rung in position.rungs}
    short = {name: _STYLE.sub("", name) for name in names}
    uses = Counter(short.values())
    return {name: each if uses[each] == 1 else name for name, each in short.items()}


def _minutes(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(round(seconds), 60))
