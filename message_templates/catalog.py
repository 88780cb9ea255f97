"""Loads the templates and fills them in. Values are only ever data: nothing typed is run as a template."""

import re
import tomllib
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from copy import copy
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import structlog
from jinja2 import Environment, StrictUndefined, pass_context
from jinja2.runtime import Context

from message_templates import overrides

_FOLDER = Path(__file__).parent
_SPACES = re.compile(r"[ \t]{2,}|\t")
_BREAKS = re.compile(r" ?\n[ \n]*")
_BLANK_LINE = "\f"  # which a template writes as {{ gap }}; its own empty lines are dropped


class _Context(Context):
    def call(self, function: Any, /, *given: Any, **named: Any) -> Any:
        """Hands `say` the values of its caller. Jinja's own way takes longer than most templates do."""
        if function is not self.parent["say"]:
            return super().call(function, *given, **named)
        if any(name[0] == "_" for name in named):  # in a loop Jinja adds its own, which only it can read
            return super().call(_with_values, function, *given, **named)
        return function(self.parent, *given, **named)


@pass_context
def _with_values(context: Context, say: Callable[..., str], /, *given: Any, **named: Any) -> str:
    return say(context.parent, *given, **named)


class Catalog:
    def __init__(self, filters: Mapping[str, Callable[..., object]]) -> None:
        jinja = Environment(undefined=StrictUndefined, autoescape=False)
        jinja.filters |= {
            "a": _a,
            "clock": _clock,
            "counted": _counted,
            "phone": _phone,
            "short": _short,
            "span": _span,
            **filters,
        }
        self.filters = jinja.filters
        self._jinja = jinja
        self.templates = {
            (path.parent.name, name): source
            for path in sorted(_FOLDER.glob("*/*.toml"))
            for name, source in tomllib.loads(path.read_text(encoding="utf-8")).items()
        }
        self._shipped: Catalog | None = None  # to fall back on, if these are not
        self._known: dict[str, object] = jinja.globals | {"say": self._include, "gap": _BLANK_LINE}

    def compile_all(self) -> None:
        """It takes seconds, so a server does it before the first page, and a command only what it uses."""
        for source in self.templates.values():
            overrides.compiled(self._jinja, source)
        if self._shipped:
            self._shipped.compile_all()

    def knowing(self, **values: object) -> "Catalog":
        """The same templates, each of which also gets these values of one installation."""
        other: Catalog = copy(self)
        other._known = self._known | values
        return other

    def reworded(self, folder: Path, of_a_mission: Collection[str]) -> "Catalog":
        """With an installation's own wording in place of some. Raises `overrides.Faulty`."""
        own = overrides.read(folder, self.templates, self._jinja, of_a_mission)
        other: Catalog = copy(self)
        other.templates = self.templates | own
        other._known, other._shipped = self._known | {"say": other._include}, self
        return other

    def say(self, channel: str, name: str, values: Mapping[str, Any]) -> str:
        """Own wording that fails, or leaves out something vital, gives way to the shipped."""
        values = {**self._known, **values, "channel": channel}
        if self._shipped is None:
            return self._tidily(channel, name, values)
        shipped: Catalog = self._shipped
        usual = shipped._tidily(channel, name, values | {"say": shipped._include})
        try:
            text = self._tidily(channel, name, values)
        except Exception as error:
            fault = type(error).__name__  # its text may quote what somebody typed
        else:
            code = "" if name in overrides.MAY_OMIT_THE_CODE else values.get("code", "")
            vital = [code, *(values.get("revealed") or {}).values()]
            if (text or not usual) and all(each in text for each in vital if each in usual):
                return text
            fault = "it left out a code" if text else "it came out empty"
        structlog.get_logger().error("own wording set aside", message=name, channel=channel, reason=fault)
        return usual

    def _tidily(self, channel: str, name: str, values: dict[str, Any]) -> str:
        text = self._render(channel, name, values)
        return _BREAKS.sub("\n", _SPACES.sub(" ", text)).strip().replace(_BLANK_LINE, "")

    def _include(
        self, outer: Mapping[str, Any], what: Any, more: Mapping[str, Any] | None = None, /, **values: Any
    ) -> str:
        """Another template, by name or as a flow's `Words`, with all the values of this one."""
        name, own = (what, more or {}) if isinstance(what, str) else (what.template, what.values)
        return self._render(outer["channel"], name, {**outer, **own, **values}).strip(" \n")

    def _render(self, channel: str, name: str, values: dict[str, Any]) -> str:
        """`Template.render` would copy the values twice more, which takes as long as a short template."""
        key = (channel, name) if (channel, name) in self.templates else ("text", name)
        template = overrides.compiled(self._jinja, self.templates[key])
        return "".join(template.root_render_func(_Context(template.environment, values, name, {})))


@pass_context
def _clock(context: Context, moment: datetime | str, pattern: str = "") -> str:
    """Local 24-hour time, where the mission is; with its zone, once units of another are involved."""
    pattern = pattern or ("%H:%M %Z" if getattr(context["mission"], "spans_zones", False) else "%H:%M")
    moment = datetime.fromisoformat(moment) if isinstance(moment, str) else moment
    return moment.astimezone(ZoneInfo(context["mission"].zone)).strftime(pattern)


@pass_context
def _short(context: Context, agency: str) -> str:
    return str(context.get("short_names", {}).get(agency, agency))


def _a(noun: str) -> str:
    return f"{'an' if noun[:1].casefold() in 'aeiou' else 'a'} {noun}"


def _counted(names: Iterable[str]) -> str:
    return ", ".join(name if count == 1 else f"{count} x {name}" for name, count in Counter(names).items())


def _phone(number: str) -> str:
    return re.sub(r"(?<!\S)\+1(\d{3})(\d{3})(\d{4})\b", r"(\1) \2-\3", number)


def _span(length: timedelta) -> str:
    seconds = length.total_seconds()
    size, unit = next((s, u) for s, u in ((3600, "h"), (60, "min"), (1, "s")) if seconds % s == 0 or s == 1)
    return f"{seconds / size:g} {unit}"
