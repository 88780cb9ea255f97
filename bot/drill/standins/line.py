"""The way from the vendors to the bot: what a proxy in front of it would do."""

from dataclasses import dataclass

import aiohttp
from yarl import URL

PUBLIC_URL = "https://runcard.example"  # signed for, and never contacted


@dataclass(frozen=True)
class Reply:
    status: int = 0  # 0: the bot could not be reached
    body: str = ""


def is_public(url: str) -> bool:
    return url.startswith(PUBLIC_URL + "/")


class Line:
    def __init__(self, session: aiohttp.ClientSession) -> None:
        self.bot_url = ""  # empty while the bot is down
        self.session = session

    async def get(self, url: str) -> Reply:
        return await self._send("GET", url, "", {})

    async def post(self, url: str, body: str, headers: dict[str, str]) -> Reply:
        return await self._send("POST", url, body, headers)

    async def _send(self, method: str, url: str, body: str, headers: dict[str, str]) -> Reply:
        if not (self.bot_url and is_public(url)):
            return Reply()
        target = URL(self.bot_url + url.removeprefix(PUBLIC_URL), encoded=True)
        headers = {"Content-Type": "application/x-www-form-urlencoded"} | headers
        try:
            async with self.session.request(
                method, target, data=body.encode(), headers=headers, allow_redirects=False
            ) as response:
                return Reply(response.status, await response.text())
        except (aiohttp.ClientError, TimeoutError):
            return Reply()
