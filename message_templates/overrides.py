"""Reads an installation's own wording from a folder, and says what is wrong with it."""

import tomllib
from collections.abc import Collection, Iterator, Mapping
from difflib import get_close_matches
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import Environment, Template, TemplateSyntaxError, meta, nodes

Key = tuple[str, str]  # a channel and a template's name

# What a message cannot do without, by the value that shows it.
ESSENTIALS = {"code": "its reply code, {{ code }}", "revealed": "the code word, {{ say('secrets') }}"}
# Messages that ask nothing, and show a code only to save a question. A release worded them without.
MAY_OMIT_THE_CODE = {"chase", "page.offered", "page.spare_units", "page.standing"}
# Values that a release's templates named and today's do not. Wording copied from it must still load.
_FORMER_VALUES = {"given"}


class Faulty(Exception):
    """Its text gives each fault's file, key and reason."""


@lru_cache(10_000)
def compiled(jinja: Environment, source: str) -> Template:
    return jinja.from_string(source)


def read(
    folder: Path, shipped: Mapping[Key, str], jinja: Environment, of_a_mission: Collection[str]
) -> dict[Key, str]:
    """The sources that replace shipped ones. `of_a_mission` is what may follow "mission." in one."""
    if not (paths := sorted(folder.rglob("*.toml"))):
        raise Faulty(
            f"{folder}: {'it holds no .toml file' if folder.is_dir() else 'there is no such folder'}."
        )
    faults: list[str] = []
    own: dict[Key, str] = {}
    where: dict[Key, Path] = {}
    channels = sorted({channel for channel, _ in shipped})
    for path in paths:
        channel = "/".join(path.relative_to(folder).parts[:-1]) or "text"
        try:
            table = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        except (OSError, tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
            faults.append(f"{path}: it cannot be read as TOML in UTF-8: {error}.")
            continue
        if channel not in channels:
            faults.append(f"{path}: its folder must be one of {', '.join(channels)}.")
            continue
        for name, source in _flat(table):
            if reason := _misplaced((channel, name), source, shipped, where):
                faults.append(f"{path}, {name}: {reason}.")
            else:
                own[channel, name], where[channel, name] = source, path
    check = _Check(jinja, shipped, own, of_a_mission)
    faults += [f"{where[key]}, {key[1]}: {reason}." for key in own for reason in check.faults(key)]
    if faults:
        raise Faulty("\n  ".join(faults))
    return own


def _flat(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Without its quotes, TOML takes "page.prompt" for a table."""
    for name, value in table.items():
        yield from _flat(value, f"{prefix}{name}.") if isinstance(value, dict) else [(prefix + name, value)]


def _misplaced(key: Key, source: object, shipped: Mapping[Key, str], where: Mapping[Key, Path]) -> str:
    if key not in shipped and ("text", key[1]) not in shipped:
        if homes := [channel for channel, name in shipped if name == key[1]]:
            return f"that belongs in a folder named {homes[0]}"
        return f"there is no such message{_nearest(key[1], [name for _, name in shipped])}"
    if key in where:
        return f"it is also in {where[key]}"
    return "" if isinstance(source, str) else "it must be text, in quotes"


def _nearest(name: str, among: Collection[str]) -> str:
    return "".join(f"; the nearest is {near}" for near in get_close_matches(name, among, n=1))


class _Outline(NamedTuple):
    """What a template names."""

    values: frozenset[str]
    given: list[str]  # those of them that it does not set itself
    of_the_mission: list[str]
    included: list[str]


@lru_cache(10_000)
def _outline(jinja: Environment, source: str) -> _Outline:
    """Own wording is mostly copied from the shipped, and parsing all of that takes a second."""
    tree = jinja.parse(source)
    calls = (call for call in tree.find_all(nodes.Call) if getattr(call.node, "name", "") == "say")
    return _Outline(
        frozenset(name.name for name in tree.find_all(nodes.Name)),
        sorted(meta.find_undeclared_variables(tree)),
        [each.attr for each in tree.find_all(nodes.Getattr) if getattr(each.node, "name", "") == "mission"],
        [arg.value for call in calls for arg in call.args[:1] if isinstance(arg, nodes.Const)],
    )


class _Check:
    def __init__(
        self,
        jinja: Environment,
        shipped: Mapping[Key, str],
        own: Mapping[Key, str],
        of_a_mission: Collection[str],
    ) -> None:
        self._of_a_mission = of_a_mission
        self._before = {key: _outline(jinja, source) for key, source in shipped.items()}
        self._after, self._broken = dict(self._before), {}
        self._values = {value for outline in self._before.values() for value in outline.values}
        for key, source in own.items():
            try:
                compiled(jinja, source)
                self._after[key] = _outline(jinja, source)
            except TemplateSyntaxError as error:
                self._broken[key] = f"line {error.lineno}: {str(error.message).rstrip('.')}"

    def faults(self, key: Key) -> Iterator[str]:
        if key in self._broken:
            yield self._broken[key]
            return
        outline = self._after[key]
        for name in outline.given:
            if name not in self._values and name not in _FORMER_VALUES:
                yield f"no message has a value named {name}{_nearest(name, self._values)}"
        for name in outline.of_the_mission:
            if name not in self._of_a_mission:
                yield f"a mission has no {name}{_nearest(name, self._of_a_mission)}"
        for name in outline.included:
            if (key[0], name) not in self._before and ("text", name) not in self._before:
                yield f"say('{name}') names no message{_nearest(name, [name for _, name in self._before])}"
        essentials = ESSENTIALS.keys() - ({"code"} if key[1] in MAY_OMIT_THE_CODE else set())
        for value in sorted(essentials & (_used(self._before, key) - _used(self._after, key))):
            yield f"it must keep {ESSENTIALS[value]}"


def _used(outlines: Mapping[Key, _Outline], key: Key) -> set[str]:
    """The values that a template names, itself or through those that it includes."""
    values: set[str] = set()
    names = [key[1]]
    for name in names:
        if outline := outlines.get((key[0], name)) or outlines.get(("text", name)):
            values |= outline.values
            names += [each for each in dict.fromkeys(outline.included) if each not in names]
    return values
