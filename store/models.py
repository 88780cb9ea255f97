"""Stored JSON that a model describes: a mission, or a part of the directory."""

import json
from typing import Any, Generic, TypeVar

from pydantic import TypeAdapter, ValidationError

from store.errors import Unreadable
from store.formats import STAMP, Format
from store.upgrades import VERSION

_T = TypeVar("_T")
_CURRENT = f'{{"{STAMP}":{VERSION},'


class Codec(Generic[_T]):
    def __init__(self, format: Format, model: type[_T], kind: str = "") -> None:
        self.format, self.kind, self.adapter = format, kind, TypeAdapter(model)

    def dump(self, value: _T, **how: Any) -> str:
        return _CURRENT + self.adapter.dump_json(value, by_alias=True, **how).decode()[1:]

    def load(self, text: str) -> _T:
        """Raises `Unreadable`. What this version wrote is parsed only once."""
        if text.startswith(_CURRENT):
            text = "{" + text[len(_CURRENT) :]
        else:
            text = json.dumps(self.format.parse(text, self.kind))
        try:
            return self.adapter.validate_json(text, extra="forbid")
        except ValidationError as error:
            raise Unreadable(self.format.name, _reason(error)) from None  # pydantic's would quote secrets


def _reason(error: ValidationError) -> str:
    fault = error.errors()[0]
    field = ".".join(str(step) for step in fault["loc"] if isinstance(step, str))
    if fault["type"] in ("unexpected_keyword_argument", "extra_forbidden"):
        return f"it has the unknown field {field}"
    if fault["type"] == "missing":
        return f"it lacks the field {field}"
    return f"its field {field} has a value that is not allowed" if field else "it is damaged"
