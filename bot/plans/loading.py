"""Reads a plan file, by the name of a shipped one or by path."""

import re
import tomllib
from datetime import timedelta
from functools import lru_cache, reduce
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from bot.errors import RuncardError
from bot.plans.deployment import Table
from bot.plans.faults import Key, faults_in, nearest
from bot.plans.model import Plan

SHIPPED = Path(__file__).parent
_parsed = lru_cache(16)(tomllib.loads)
_PLAINER = {
    "greater_than": "it must be more than zero",
    "missing": "it is missing",
    "tuple_type": "it must be a list, in square brackets",
    "string_type": "it must be text, in quotes",
    "dict_type": "it must be a table",
    "model_type": "it must be a table",
}


def load_plan(name: str, answer_seconds: float | None = None) -> Plan:
    """`answer_seconds` replaces every wait for an answer or an acknowledgement."""
    path = _path_of(name, Path())
    plan = _checked(path, _read(path, name, ()))
    return plan if answer_seconds is None else _waiting(plan, timedelta(seconds=answer_seconds))


@lru_cache(16)
def _checked(path: Path, texts: tuple[str, ...]) -> Plan:
    keys = reduce(_merged, map(_parsed, texts))
    try:
        plan = Plan.model_validate({key: value for key, value in keys.items() if key != "extends"})
    except ValidationError as error:
        raise _refusal(path, [(fault["loc"], _reason(fault)) for fault in error.errors()]) from None
    if faults := list(faults_in(plan)):
        raise _refusal(path, faults)
    return plan


def _reason(fault: ErrorDetails) -> str:
    if fault["type"] == "extra_forbidden":
        keys = {key for table in Table.__subclasses__() for key in table.model_fields}
        return f"there is no such key{nearest(str(fault['loc'][-1]), keys)}"
    return _PLAINER.get(fault["type"], fault["msg"].removeprefix("Value error, "))


def _refusal(path: Path, faults: list[tuple[Key, str]]) -> RuncardError:
    """What deployments inherit is at fault in each of them, and is said only where it first stands."""
    lines: dict[tuple[Key, str], str] = {}
    for key, reason in faults:
        own = key[2:] if key[:1] == ("deployments",) else key
        lines.setdefault((own, reason), f"{_written(key)}: {reason}." if key else f"{reason}.")
    return RuncardError("\n  ".join([f"The plan {path} needs mending:", *lines.values()]))


def _written(key: Key) -> str:
    """As in the file, with a list's entries counted from 1."""
    parts = (
        f"[{part + 1}]"
        if isinstance(part, int)
        else f".{part}"
        if re.fullmatch(r"[\w-]+", part)
        else f'."{part}"'
        for part in key
    )
    return "".join(parts).removeprefix(".")


def _path_of(name: str, folder: Path) -> Path:
    return next((path for path in SHIPPED.glob("*.toml") if path.stem == name.lower()), folder / name)


def _read(path: Path, name: str, heirs: tuple[Path, ...]) -> tuple[str, ...]:
    """A file's text, after those of the plans that it `extends`. `heirs` are the files that extend it."""
    try:
        own = _parsed(text := path.read_text(encoding="utf-8-sig"))
    except OSError:
        mend = f"Set `extends` in {heirs[-1]}" if heirs else "Set RUNCARD_PLAN"
        shipped = ", ".join(sorted(each.stem for each in SHIPPED.glob("*.toml")))
        raise RuncardError(f"There is no plan {name!r}. {mend} to {shipped} or a file's path.") from None
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise RuncardError(f"The plan {path} is not valid TOML in UTF-8: {error}.") from None
    if (parent := own.get("extends")) is None:
        return (text,)
    heirs, source = (*heirs, path), _path_of(str(parent), path.parent)
    if source.resolve() in (heir.resolve() for heir in heirs):
        raise RuncardError(f"The plan {path} needs mending. extends: {parent!r} leads back to this file.")
    return (*_read(source, str(parent), heirs), text)


def _merged(under: Any, over: Any) -> Any:
    """Tables merge key by key. Any other value, a list too, replaces what was there."""
    if not (isinstance(under, dict) and isinstance(over, dict)):
        return over
    return under | {key: _merged(under.get(key), value) for key, value in over.items()}


def _waiting(plan: Plan, wait: timedelta) -> Plan:
    deployments = {
        name: rules.model_copy(
            update={"waits": rules.waits.model_copy(update={"answer": wait, "acknowledge": wait})}
        )
        for name, rules in plan.deployments.items()
    }
    return plan.model_copy(update={"deployments": deployments})
