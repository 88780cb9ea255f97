"""The table of operations, from which come both the routes and the OpenAPI document."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from bot.handlers.api import acts, mail
from bot.handlers.api.models import (
    MissionDetail,
    MissionList,
    NewMission,
    PageAnswer,
    PageResult,
    Paging,
    Problem,
    Report,
    Result,
    Typed,
)
from bot.published import Notice

KEY = "Idempotency-Key"
KEY_PATTERN = "^[!-~]{1,200}$"


@dataclass(frozen=True)
class Act:
    path: str
    summary: str
    body: type[BaseModel]
    run: Callable[[acts.Call, Any], Awaitable[acts.Reply]]
    opens: bool = False


ACTS = (
    Act("/missions", "Open a request and page at once", NewMission, acts.open_mission, opens=True),
    Act("/missions/{id}/answers", "Answer a page for an agency", PageAnswer, acts.answer_page),
    Act("/missions/{id}/reports", "Report a unit's status", Report, acts.report_status),
    Act("/missions/{id}/commands", "Give a command, as by typing it", Typed, acts.give_command),
)

_PROBLEMS = {
    400: "The body is not JSON.",
    401: "The token is missing, unknown or revoked.",
    403: "That is not this dispatch center's to do.",
    404: "This center's area has no such mission.",
    409: "The rules refuse it as things stand, or have a doubt to put to a person.",
    413: "The body is too large.",
    422: "A field is wrong.",
    503: "The database is not answering. Repeat the call with the same key.",
}


def _content(model: type[BaseModel], description: str) -> dict[str, Any]:
    schema = {"$ref": f"#/components/schemas/{model.__name__}"}
    return {"description": description, "content": {"application/json": {"schema": schema}}}


def _operation(
    name: str, summary: str, path: str, gives: type[BaseModel], *parameters: object
) -> dict[str, Any]:
    mission = {
        "name": "id",
        "in": "path",
        "required": True,
        "schema": {"type": "string"},
        "example": "26-0001",
    }
    problems = {str(status): _content(Problem, meaning) for status, meaning in _PROBLEMS.items()}
    return {
        "operationId": name,
        "summary": summary,
        "parameters": [*([mission] if "{id}" in path else []), *parameters],
        "responses": {"200": _content(gives, "Done."), **problems},
    }


def _page_operation() -> dict[str, Any]:
    post = _operation("take_page", "Put a dispatch system's page to a person, as a draft", "", PageResult)
    content = {kind: {"schema": {"type": "string"}} for kind in mail.MEDIA_TYPES}
    post["responses"]["202"] = _content(PageResult, "A person is being asked to take it.")
    post["responses"]["415"] = _content(Problem, "The body is no text and no mail.")
    return post | {
        "requestBody": {"content": content, "required": True},
        "security": [{"token": []}, {"password": []}],
    }


@cache
def document() -> dict[str, Any]:
    paging = [
        {"name": n, "in": "query", "schema": s} for n, s in Paging.model_json_schema()["properties"].items()
    ]
    paths: dict[str, dict[str, Any]] = {
        "/api/missions": {
            "get": _operation("list_missions", "List missions, newest first", "", MissionList, *paging)
        },
        "/api/missions/{id}": {
            "get": _operation("read_mission", "Read a mission and its log", "{id}", MissionDetail)
        },
    }
    for act in ACTS:
        key = {
            "name": KEY,
            "in": "header",
            "required": act.opens,
            "schema": {"type": "string", "pattern": KEY_PATTERN},
        }
        post = _operation(act.run.__name__, act.summary, act.path, Result, key)
        post["requestBody"] = _content(act.body, act.summary) | {"required": True}
        if act.opens:
            post["responses"]["200"] = _content(
                Result, "That box is open at that place already. Nobody is paged."
            )
            post["responses"]["201"] = _content(Result, "Opened.")
        paths.setdefault(f"/api{act.path}", {})["post"] = post
    paths["/api/pages"] = {"post": _page_operation()}
    models: list[type[BaseModel]] = [Result, PageResult, MissionList, MissionDetail, Problem, Notice]
    models += [act.body for act in ACTS]
    _, schemas = models_json_schema(
        [(m, "validation") for m in models], ref_template="#/components/schemas/{model}"
    )
    notice = {"requestBody": _content(Notice, "A notice."), "responses": {"2XX": {"description": "Taken."}}}
    return {
        "openapi": "3.1.0",
        "info": {"title": "Runcard", "version": "1"},
        "security": [{"token": []}],
        "paths": paths,
        "webhooks": {"notice": {"post": notice}},
        "components": {
            "schemas": schemas["$defs"],
            "securitySchemes": {
                "token": {"type": "http", "scheme": "bearer"},
                "password": {"type": "http", "scheme": "basic"},
            },
        },
    }
