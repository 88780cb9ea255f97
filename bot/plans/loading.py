"""Reads a plan file, by the name of a shipped one or by path."""

import tomllib
from datetime import timedelta
from pathlib import Path
from typing import Any

from pydantic import ValidationError

import message_templates
from bot.errors import RuncardError
from bot.plans.model import Plan

SHIPPED = Path(__file__).parent
_FORMS = Path(message_templates.__file__).parent / "paper"


def load_plan(name: str, answer_seconds: float | None = None) -> Plan:
    """`answer_seconds` replaces every wait for an answer or an acknowledgement."""
    path = _path_of(name, Path())
    try:
        plan = Plan.model_validate(_read(path, name, ()))
    except ValidationError as error:
        faults = (
            f"{'.'.join(map(str, fault['loc'])) or 'the file'}: {fault['msg'].removeprefix('Value error, ')}"
            for fault in error.errors()
        )
        raise RuncardError(f"The plan {path} needs mending. {'; '.join(faults)}.") from None
    for kind, rules in plan.deployments.items():
        if rules.billing and rules.billing.rates and not (SHIPPED / rules.billing.rates).is_file():
            raise RuncardError(
                f"The plan {path} needs mending. deployments.{kind}.billing.rates: no such table ships with "
                "Runcard. Leave it out, and use `runcard rates import`."
            )
        for form in rules.forms:
            if not (_FORMS / f"{form}.typ").is_file():
                raise RuncardError(
                    f"The plan {path} needs mending. deployments.{kind}.forms: {_FORMS} has no {form}.typ."
                )
    return plan if answer_seconds is None else _waiting(plan, timedelta(seconds=answer_seconds))


def _path_of(name: str, folder: Path) -> Path:
    return next((path for path in SHIPPED.glob("*.toml") if path.stem == name.lower()), folder / name)


def _read(path: Path, name: str, heirs: tuple[Path, ...]) -> dict[str, Any]:
    """A file's keys, over those of the plan that it `extends`. `heirs` are the files that extend this one."""
    try:
        own = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError:
        mend = f"Set `extends` in {heirs[-1]}" if heirs else "Set RUNCARD_PLAN"
        shipped = ", ".join(sorted(each.stem for each in SHIPPED.glob("*.toml")))
        raise RuncardError(f"There is no plan {name!r}. {mend} to {shipped} or a file's path.") from None
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise RuncardError(f"The plan {path} is not valid TOML in UTF-8: {error}.") from None
    if (parent := own.pop("extends", None)) is None:
        return own
    heirs, source = (*heirs, path), _path_of(str(parent), path.parent)
    if source.resolve() in (heir.resolve() for heir in heirs):
        raise RuncardError(f"The plan {path} needs mending. extends: {parent!r} leads back to this file.")
    return dict(_merged(_read(source, str(parent), heirs), own))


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
