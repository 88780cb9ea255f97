"""The system's Chromium."""

import os
import shutil
from contextlib import asynccontextmanager

import pytest
from axe_playwright_python.async_playwright import Axe
from playwright.async_api import async_playwright, expect

OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

expect.set_options(timeout=30_000)


@asynccontextmanager
async def chromium(origin, width, height, tolerated=()):
    """A page. A script error, a console error or a request to another origin fails the test."""
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    if not (path := os.environ.get("CHROMIUM") or next(found, None)):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "Install Chromium, or set CHROMIUM to its path."
        )
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=path, args=OFFLINE)
        context = await browser.new_context(viewport={"width": width, "height": height})
        faults = []
        context.on("weberror", lambda fault: faults.append(str(fault.error)))
        context.on("console", lambda message: message.type == "error" and faults.append(message.text))
        context.on("request", lambda request: request.url.startswith(origin) or faults.append(request.url))
        yield await context.new_page()
        await browser.close()
    assert [fault for fault in faults if not fault.startswith(tolerated)] == []


async def barriers(page):
    """What axe-core finds on the page as it stands, and any sideways scrolling."""
    found = (await Axe().run(page)).response["violations"]
    is_too_wide = await page.evaluate("document.documentElement.scrollWidth > innerWidth")
    named = [f"{each['id']}: {node['html']}" for each in found for node in each["nodes"]]
    return named + ["it scrolls sideways"] * is_too_wide
