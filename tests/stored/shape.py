"""The shape of what is stored, as lines of `path: what may stand there`. No class or module is named."""

import json
import re
from dataclasses import fields
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from typing import get_args

import bot.channels.registry
import bot.log
from bot.directory.storage import CODECS
from bot.engine.records import CODEC
from bot.log import Event, Facts
from store import formats
from store.upgrades import UPGRADES, VERSION
from tests.stored import facts

PINS = Path(__file__).parent / "pins"

# The SHA-256 of each released version's pins and fixtures. A release adds a line; none ever changes.
RELEASED = {
    1: "621c4063ae5fe7615f9f28c649b317fba06e8d5f2d0aa8f8ae27cbb45b47cc7e",
}
NEW_VERSION = f"Format {VERSION} is released. Start format {VERSION + 1} as docs/stored-format.md says."


def pinned(version, part=""):
    path = PINS / f"{version}{part}.txt"
    return set(path.read_text().splitlines()) if path.exists() else set()


def digest(version):
    files = [PINS / f"{version}.txt", PINS / f"{version}-facts.txt", PINS.parent / f"format-{version}.tar.xz"]
    return sha256(b"".join(path.read_bytes() for path in files)).hexdigest()


def check_facts(database):
    """Holds what no model describes to the last release's keys. An unreleased version may add to them."""
    last = max(RELEASED)
    pin = carried_over(pinned(last, "-facts"), [step for step in UPGRADES if step.to > last])
    changes = facts.changes(facts.found_in(database), pin, may_add=last < VERSION)
    mend = "Keep those keys, or add an Upgrade to store/upgrades.py whose `renames` or `replaces` has them."
    assert not changes, f"Stored facts have changed: {changes}. {mend if last < VERSION else NEW_VERSION}"


def declared():
    """All that a model or a list of fields describes."""
    lines = set(_of(CODEC, "mission"))
    for kind, codec in CODECS.items():  # these are stored without their defaults, so those matter too
        lines |= set(_of(codec, f"directory.{kind}", defaults=True))
    for each in vars(formats).values():
        if isinstance(each, formats.Format):
            lines |= {f"{each.name}.{field}: any" for field in each.fields or ()}
    return lines | logged()


def logged():
    for module in iter_modules(bot.log.__path__):
        import_module(f"bot.log.{module.name}")
    events = [event for event in _heirs(Event) if event.kind and event.__module__.startswith("bot.")]
    typed = [event for event in events if event.as_json is Facts.as_json]  # the others choose their own keys
    keys = {f"log entry.{event.kind}.{key}: any" for event in typed for key in _keys(event)}
    return keys | {f"log entry.{event.kind}: object" for event in events}


def _heirs(base):
    return [heir for child in base.__subclasses__() for heir in (child, *_heirs(child))]


def _keys(group):
    for field in fields(group):
        inner = next((each for each in (field.type, *get_args(field.type)) if each in _heirs(Facts)), None)
        yield from _keys(inner) if inner else [field.name]


def _of(codec, path, defaults=False):
    schema = codec.adapter.json_schema()
    return lines_of(schema, path, schema.get("$defs", {}), defaults)


def lines_of(schema, path, named, defaults=False):
    def within(inner, step=""):
        return lines_of({} if inner is True else inner, path + step, named, defaults)

    if defaults and "default" in schema:
        yield f"{path}: by default {json.dumps(schema['default'])}"
    if "$ref" in schema:
        yield from within(named[schema["$ref"].rpartition("/")[2]])
    elif choices := schema.get("anyOf") or schema.get("oneOf"):
        for choice in choices:
            yield from within(choice)
    elif "enum" in schema or "const" in schema:
        yield from (f"{path}: {json.dumps(value)}" for value in schema.get("enum") or [schema["const"]])
    elif "properties" in schema:
        for name, inner in schema["properties"].items():
            yield from within(inner, f".{name}")
    elif "prefixItems" in schema:
        for index, inner in enumerate(schema["prefixItems"]):
            yield from within(inner, f"[{index}]")
    elif schema.get("type") == "array":
        yield from within(schema.get("items", {}), "[]")
    elif schema.get("type") == "object":
        yield from within(schema.get("additionalProperties", {}), "{}")
        if keys := schema.get("propertyNames"):
            yield from within(keys, "{key}")
    else:
        yield f"{path}: {schema.get('format', schema.get('type', 'any'))}"


def carried_over(lines, upgrades):
    """A pin as these upgrades say that they leave it."""

    def is_under(line, path):
        return line.startswith(tuple(path + mark for mark in ":.[{"))

    for step in upgrades:
        lines = {line for line in lines if not any(is_under(line, path) for path in step.replaces)}
        for old, new in step.renames.items():
            lines = {new + line.removeprefix(old) if is_under(line, old) else line for line in lines}
    return lines


def unaccounted(before, after, upgrades):
    """What could be stored before and cannot be now, even once it is upgraded. Any string holds a literal."""
    gone = carried_over(before, upgrades) - after
    return sorted(line for line in gone if re.sub(r': ".*"$', ": string", line) not in after)
