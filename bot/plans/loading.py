"""Reads a plan file, by the name of a shipped one or by path."""

import tomllib
from datetime import timedelta
from pathlib import Path

from pydantic import ValidationError

import message_templates
from bot.errors import RuncardError
from bot.plans.model import Plan

SHIPPED = Path(__file__).parent
_FORMS = Path(message_templates.__file__).parent / "paper"


def load_plan(name: str, answer_seconds: float | None = None) -> Plan:
    """`answer_seconds` replaces every wait for an answer or an acknowledgement."""
    shipped = {path.stem: path for path in SHIPPED.glob("*.toml")}
    path = shipped.get(name.lower(), Path(name))
    try:
        plan = Plan.model_validate(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except OSError:
        raise RuncardError(
            f"There is no plan {name!r}. Set RUNCARD_PLAN to {', '.join(sorted(shipped))} or a file's path."
        ) from None
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise RuncardError(f"The plan {path} is not valid TOML in UTF-8: {error}.") from None
    except ValidationError as error:
        faults = (
            f"{'.'.join(map(str, fault['loc'])) or 'the file'}: {fault['msg'].removeprefix('Value error, ')}"
            for fault in error.errors()
        )
        raise RuncardError(f"The plan {path} needs mending. {'; '.join(faults)}.") from None
    for kind, rules in plan.deployments.items():
        for form in rules.forms:
            if not (_FORMS / f"{form}.typ").is_file():
                raise RuncardError(
                    f"The plan {path} needs mending. deployments.{kind}.forms: {_FORMS} has no {form}.typ."
                )
    return plan if answer_seconds is None else _waiting(plan, timedelta(seconds=answer_seconds))


def _waiting(plan: Plan, wait: timedelta) -> Plan:
    deployments = {
        name: rules.model_copy(
            update={"waits": rules.waits.model_copy(update={"answer": wait, "acknowledge": wait})}
        )
        for name, rules in plan.deployments.items()
    }
    return plan.model_copy(update={"deployments": deployments})
