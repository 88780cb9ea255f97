"""Slack's three steps to share a file: ask for an address, send the bytes there, and complete."""

from aiohttp import web

from bot.drill.standins.blocks import require
from bot.drill.standins.record import Json
from bot.drill.standins.workspace import Workspace

_PATH = "/slack/upload/"


class Uploads:
    def __init__(self, workspace: Workspace, url: str) -> None:
        self._workspace, self._url = workspace, url
        self._promised: list[tuple[str, int]] = []  # each file's name and length

    def route(self) -> web.RouteDef:
        return web.post(_PATH + "{id}", self._receive)

    def begin(self, form: Json) -> Json:
        require(
            bool(form.get("filename")) and int(form.get("length", 0)) > 0, "a file needs a name and a length"
        )
        id = f"F{len(self._promised)}"
        self._promised.append((form["filename"], int(form["length"])))
        return {"file_id": id, "upload_url": self._url + _PATH + id}

    def complete(self, form: Json) -> Json:
        """The message that shares the files."""
        files = []
        for id in (file["id"] for file in form["files"]):
            require(id in self._workspace.files, f"{id} was never uploaded", "file_not_found")
            name, length = self._promised[int(id[1:])]
            require(len(self._workspace.files[id]) == length, f"{name} is not of the length given")
            files.append({"id": id, "name": name})
        return {"text": form.get("initial_comment", ""), "files": files}

    async def _receive(self, request: web.Request) -> web.Response:
        self._workspace.files[request.match_info["id"]] = await request.content.read()
        return web.Response(text="OK")
