"""Uploading files and downloading the export. Both are the command line's own, in a process apart."""

import asyncio
import mimetypes
import re
import shutil
import tempfile
from collections.abc import AsyncIterator, Callable
from concurrent.futures import Executor, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import get_context
from pathlib import Path
from secrets import token_hex
from typing import Any, TypeVar

from aiohttp import web

from bot.console.directory.shelf import TABLES, Shelf
from bot.console.site import Console, Refused, Visit
from bot.directory.sheets.limits import MAX_FILE_MB
from bot.directory.writing import MAP
from bot.engine import area, uploads
from bot.engine.uploads import Choices, Errand

LARGEST_UPLOAD = 2 * MAX_FILE_MB << 20  # bytes, of all the files together
_MOST_FILES = 500
_EXPORT = f"{{name:directory\\.xlsx|boxes\\.geojson|(?:{'|'.join(TABLES)})\\.csv}}"

_T = TypeVar("_T")


def executor() -> Executor:
    """A large import takes seconds of processor, which in this process would hold up pages."""
    return ProcessPoolExecutor(1, get_context("spawn"))


def mount(console: Console) -> None:
    desk = _Spreadsheets()
    console.app.cleanup_ctx.append(desk.lifetime)
    console.get("/directory/files", desk.show)
    console.post("/directory/files", desk.upload, LARGEST_UPLOAD)
    console.post("/directory/files/again", desk.review)
    console.get(f"/directory/files/{_EXPORT}", desk.download)


class _Spreadsheets:
    def __init__(self) -> None:
        self._held: dict[str, tuple[str, list[Path]]] = {}  # each person's latest, with its folder's name
        self._turn = asyncio.Lock()  # each may take hundreds of megabytes

    async def lifetime(self, app: web.Application) -> AsyncIterator[None]:
        with tempfile.TemporaryDirectory(prefix="runcard-uploads-", ignore_cleanup_errors=True) as home:
            self._home = Path(home)
            yield

    async def show(self, visit: Visit, status: int = 200, problems: list[str] | None = None) -> web.Response:
        return Shelf(visit).page("files", status, table="files", problems=problems, most_mb=MAX_FILE_MB)

    async def upload(self, visit: Visit) -> web.Response:
        Shelf(visit)
        files = visit.files.getall("files", [])
        if not 0 < len(files) <= _MOST_FILES:
            return await self.show(visit, 422, [f"Choose at least one file, and at most {_MOST_FILES}."])
        self._forget(visit)
        name = token_hex(8)
        self._held[visit.actor.key] = name, await asyncio.to_thread(_keep, files, self._home / name)
        return await self._read(visit, None)

    async def review(self, visit: Visit) -> web.Response:
        """With other choices; or, given the version that was previewed, to load it."""
        Shelf(visit)
        if self._held.get(visit.actor.key, ("", []))[0] != visit.form.get("_upload", "?"):
            why = "Those files are loaded already, or no longer held. See History, or upload them again."
            return await self.show(visit, 409, [why])
        version = visit.form.get("_version", "")
        return await self._read(visit, int(version) if re.fullmatch("[0-9]{1,15}", version) else None)

    async def download(self, visit: Visit) -> web.Response:
        name = visit.request.match_info["name"]
        if name.endswith(".csv") and name.removesuffix(".csv") not in Shelf(visit).tables:
            raise web.HTTPNotFound
        if name == MAP and not Shelf(visit).has_a_map:
            raise web.HTTPNotFound
        body = await self._apart(uploads.export, _errand(visit), name)
        headers = {"Content-Disposition": f'attachment; filename="{name}"'}
        return web.Response(body=body, content_type=mimetypes.guess_type(name)[0], headers=headers)

    async def _read(self, visit: Visit, load_onto: int | None) -> web.Response:
        shelf, (name, paths) = Shelf(visit), self._held[visit.actor.key]
        may_remove = shelf.keeper.is_administrator
        choices = Choices(
            may_remove and "remove" in visit.form,
            "files_win" in visit.form,
            visit.form.get("box_property", ""),
        )
        preview = await self._apart(uploads.upload, _errand(visit), paths, choices, load_onto)
        if preview.loaded:
            self._forget(visit)
            await visit.console.engine.latest()
            return visit.see(f"/directory/changes?saved={preview.loaded}")
        return shelf.page(
            "preview",
            422 if preview.problems else 409 if load_onto is not None else 200,
            table="files",
            preview=preview,
            choices=choices,
            upload=name,
            names=[path.name for path in paths],
            is_overtaken=load_onto is not None and not preview.problems,
            most_mb=MAX_FILE_MB,
        )

    async def _apart(self, job: Callable[..., _T], *arguments: Any) -> _T:
        async with self._turn:
            pool = executor()
            try:
                return await asyncio.get_running_loop().run_in_executor(pool, job, *arguments)
            except BrokenProcessPool:
                why = "That was cut off, perhaps for want of memory. See History, or try smaller files."
                raise Refused(503, why) from None
            finally:
                pool.shutdown(wait=False)

    def _forget(self, visit: Visit) -> None:
        if earlier := self._held.pop(visit.actor.key, None):
            shutil.rmtree(self._home / earlier[0], ignore_errors=True)


def _errand(visit: Visit) -> Errand:
    Shelf(visit)
    settings = visit.console.settings
    return Errand(
        settings.database_url, area.in_force(settings, visit.world.standing), visit.actor, visit.world.now
    )


def _keep(files: list[web.FileField], folder: Path) -> list[Path]:
    """Under their own names, by which the import speaks of them, as far as those are safe."""
    folder.mkdir(parents=True)
    paths: list[Path] = []
    for file in files:
        name = (
            re.sub(r"[^\w ().,&#+-]", "_", re.split(r"[/\\]", file.filename)[-1])[-60:].lstrip(". ") or "file"
        )
        paths.append(folder / (f"{len(paths) + 1} {name}" if (folder / name).exists() else name))
        with paths[-1].open("wb") as kept:
            shutil.copyfileobj(file.file, kept)
    return paths
