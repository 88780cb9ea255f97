"""`runcard token`: what lets wall displays and other programs in, and how they know a webhook is ours."""

import asyncio
import sys
from base64 import b64encode
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime
from typing import Annotated, TypeVar

import typer

from bot.errors import RuncardError
from bot.settings import Settings
from store import tokens
from store.database import Database, opened

app = typer.Typer(help="Let wall displays and other programs in.", no_args_is_help=True)

Name = Annotated[str, typer.Argument(help="What the log and `token list` call it.")]
_T = TypeVar("_T")


@app.command()
def wall(
    name: Name, center: Annotated[str, typer.Option(help="Show only this dispatch center's area.")] = ""
) -> None:
    """Print the address that a wall display opens. It can only read."""
    print(f"{_root()}/board/wall/{_issue(name, 'wall', center or None)}")


@app.command()
def desk(
    name: Name, center: Annotated[str, typer.Option(help="The dispatch center that it acts for.")]
) -> None:
    """Print the address at which a center's dispatchers sign in to the console, by name."""
    print(f"{_root()}/console/desks/at/{_issue(name, 'desk', center)}")


@app.command()
def api(
    name: Name, center: Annotated[str, typer.Option(help="The dispatch center that it acts as.")]
) -> None:
    """Print a token for the API."""
    print(_issue(name, "api", center))


@app.command("list")
def list_() -> None:
    """List the tokens that work."""

    async def read(database: Database) -> list[str]:
        async with database.transaction() as tx:
            rows = await tokens.listed(tx)
        return [f"{r.name:<24} {r.kind:<5} {r.created_at:%Y-%m-%d}  {r.center or 'every area'}" for r in rows]

    print("\n".join(_on_database(read)) or "No tokens yet.")


@app.command()
def revoke(name: Name) -> None:
    """Stop a token from working. A display that is open goes blank within seconds."""

    async def remove(database: Database) -> bool:
        async with database.transaction() as tx:
            return await tokens.revoke(tx, name)

    if not _on_database(remove):
        raise RuncardError(f'No token is called "{name}". `runcard token list` shows their names.')
    print(f"Revoked {name}.")


@app.command()
def webhook(
    url: Annotated[str, typer.Argument(help="As it stands in the contacts' Webhook column.")],
) -> None:
    """Print the secret with which a webhook's receiver checks our signature."""
    from bot.channels.webhook import secret_for
    from bot.directory import storage

    async def read(database: Database) -> bytes:
        _, directory = await storage.load(database)
        if not url or all(contact.webhook != url for contact in directory.contacts):
            raise RuncardError(
                f'No contact has the webhook "{url}". Import it first, and give it exactly as there.'
            )
        return secret_for(await tokens.signing_key(database), url)

    print(f"whsec_{b64encode(_on_database(read)).decode()}")


def _root() -> str:
    settings = Settings.load()
    return settings.runcard_public_url or f"http://{settings.runcard_host}:{settings.port}"


def _issue(name: str, kind: str, center: str | None) -> str:
    from bot.directory import storage

    if not tokens.NAME.fullmatch(name):
        raise RuncardError("A token's name is up to 40 letters, digits, spaces, dots and dashes.")
    token = tokens.draw()

    async def add(database: Database) -> None:
        _, directory = await storage.load(database)
        centers = [agency for agency in directory.agencies.values() if agency.kind != "department"]
        named = [
            c.id for c in centers if center and center.casefold() in (c.id.casefold(), c.name.casefold())
        ]
        if center is not None and len(named) != 1:
            choices = ", ".join(c.id for c in centers[:20]) or "none yet; import the directory first"
            raise RuncardError(f'"{center}" does not name one dispatch center. Their IDs: {choices}.')
        async with database.transaction() as tx:
            if not await tokens.add(tx, name, kind, token, "".join(named), datetime.now(UTC)):
                raise RuncardError(f'A token is already called "{name}". Revoke it, or choose another name.')

    _on_database(add)
    print("Keep this: only its hash is stored, so it cannot be shown again.", file=sys.stderr)
    return token


def _on_database(job: Callable[[Database], Awaitable[_T]]) -> _T:
    async def run() -> _T:
        async with opened(Settings.load().database_url) as database:
            return await job(database)

    return asyncio.run(run())
