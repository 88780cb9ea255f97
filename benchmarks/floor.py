"""The least that any such bot could do: check the signature, commit one synced row, send one text."""

import asyncio
import os

import aiosqlite
import asyncpg
from aiohttp import web
from twilio.http.async_http_client import AsyncTwilioHttpClient
from twilio.request_validator import RequestValidator
from twilio.rest import Client


async def open_table(url: str):
    """Returns a function that commits a row."""
    if url.startswith("sqlite"):
        database = await aiosqlite.connect("floor.db", isolation_level=None)
        await database.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL")
        await database.execute("CREATE TABLE floor (id TEXT PRIMARY KEY, body TEXT)")
        return lambda *row: database.execute("INSERT INTO floor VALUES (?, ?)", row)
    connection = await asyncpg.connect(url)
    await connection.execute("CREATE TABLE floor (id TEXT PRIMARY KEY, body TEXT)")
    return lambda *row: connection.execute("INSERT INTO floor VALUES ($1, $2)", *row)


async def main() -> None:
    env = os.environ
    commit, validator = await open_table(env["DATABASE_URL"]), RequestValidator(env["TWILIO_AUTH_TOKEN"])
    client = Client(env["TWILIO_ACCOUNT_SID"], env["TWILIO_AUTH_TOKEN"], http_client=AsyncTwilioHttpClient())
    client.api.base_url = env["TWILIO_API_URL"]

    async def text(request: web.Request) -> web.Response:
        form = dict(await request.post())
        signature = request.headers["X-Twilio-Signature"]
        if not validator.validate(env["RUNCARD_PUBLIC_URL"] + request.raw_path, form, signature):
            raise web.HTTPForbidden
        await commit(form["MessageSid"], form["Body"])
        await client.messages.create_async(to=form["From"], from_=form["To"], body=f"FLOOR {form['Body']}")
        return web.Response(text="<Response/>", content_type="text/xml")

    site = web.Application()
    site.add_routes([web.post("/twilio/sms", text)])
    runner = web.AppRunner(site, access_log=None)
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", int(env["PORT"])).start()
    await asyncio.Event().wait()


if __name__ == "__main__":
    asyncio.run(main())
