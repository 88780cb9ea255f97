"""A program that holds every call, and every answer, to the OpenAPI document that the bot serves."""

import asyncio
import json
import re
from contextlib import asynccontextmanager
from itertools import count

import aiohttp
from typer.testing import CliRunner

from bot.cli.tokens import app
from tests.board.looking import issue

_TYPES = {
    "string": str, "integer": int, "number": float | int, "boolean": bool, "null": type(None), "array": list,
    "object": dict,
}  # fmt: skip


def conforms(value, schema, document):
    """Types, choices and keys. It is stricter than JSON Schema in one way: every key must be documented."""
    if "$ref" in schema:
        return conforms(value, document["components"]["schemas"][schema["$ref"].split("/")[-1]], document)
    if "anyOf" in schema:
        return any(conforms(value, each, document) for each in schema["anyOf"])
    if not isinstance(value, _TYPES[schema["type"]]) or value not in schema.get("enum", [value]):
        return False
    if isinstance(value, dict):
        others = next(iter(schema.get("patternProperties", {}).values()), schema.get("additionalProperties"))
        parts = [(each, schema.get("properties", {}).get(key, others)) for key, each in value.items()]
        is_whole = value.keys() >= set(schema.get("required", ()))
        return is_whole and all(part and conforms(each, part, document) for each, part in parts)
    return not isinstance(value, list) or all(conforms(each, schema["items"], document) for each in value)


def schema_of(described):
    return described["content"]["application/json"]["schema"]


class Client:
    _keys = count()

    def __init__(self, session, document):
        self.session, self.document = session, document

    async def call(self, path, body=None, key="new", **headers):
        """GET, or with a body POST. Gives the status and the JSON."""
        method = "get" if body is None else "post"
        if key and body is not None:
            headers["Idempotency-Key"] = f"key-{next(self._keys)}" if key == "new" else key
        data = body if isinstance(body, bytes | None) else json.dumps(body)
        async with self.session.request(method, f"/api{path}", data=data, headers=headers) as response:
            status, answer = response.status, await response.json()
        template = re.sub(r"/\d\d-\d+", "/{id}", path.partition("?")[0])
        operation = self.document["paths"][f"/api{template}"][method]
        assert conforms(answer, schema_of(operation["responses"][str(status)]), self.document), answer
        if body is not None and status < 300:
            assert conforms(body, schema_of(operation["requestBody"]), self.document)
        return status, answer

    async def fault(self, path, body=None, **more):
        """The status, and the fields that it names."""
        status, answer = await self.call(path, body, **more)
        return status, *(fault["field"] for fault in answer["fields"])


@asynccontextmanager
async def program(stage, center="R5DC"):
    await issue(stage, "api", f"cad-{center}", center)
    async with aiohttp.request("GET", f"{stage.bot.url}/api/openapi.json") as response:
        document = await response.json()
    headers = {"Authorization": f"Bearer cad-{center}"}
    async with aiohttp.ClientSession(stage.bot.url, headers=headers) as session:
        yield Client(session, document)


async def token(stage, *arguments):
    """What `runcard token` prints."""
    environment = {"DATABASE_URL": stage.settings.database_url}
    done = await asyncio.to_thread(CliRunner().invoke, app, arguments, env=environment)
    assert done.exit_code == 0, done.exception
    return done.stdout.strip()
