"""JSON columns by pydantic's parser. The slower `json` is kept for half an emoji, which that refuses."""

import json
from typing import Any

import pydantic_core


def _dump(value: Any) -> str:
    try:
        return pydantic_core.to_json(value).decode()
    except ValueError:
        return json.dumps(value)


def _load(text: str) -> Any:
    try:
        return pydantic_core.from_json(text)
    except ValueError:
        return json.loads(text)


OPTIONS = {"json_serializer": _dump, "json_deserializer": _load}  # for an engine
