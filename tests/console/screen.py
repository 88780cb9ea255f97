"""Working the console without a browser."""

import re
from dataclasses import dataclass
from itertools import count

from bot.drill.standins.line import PUBLIC_URL
from tests.board.looking import words

_ONCE = count()


@dataclass
class Seen:
    status: int
    path: str
    html: str

    @property
    def words(self):
        return words(self.html)


class Screen:
    def __init__(self, stage, session):
        self.stage, self.session, self.cookies, self.token = stage, session, {}, ""

    async def follow(self, link):
        await self.get(link.removeprefix(PUBLIC_URL))
        await self.get("/console/account")

    async def get(self, path):
        return await self.request("GET", path)

    async def post(self, path, headers=None, **fields):
        fields = {"_token": self.token, "_once": str(next(_ONCE))} | fields
        return await self.request("POST", path, headers, data=fields)

    @property
    def headers(self):
        cookies = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
        return {"Cookie": cookies, "Accept": "text/html"}

    async def request(self, method, path, headers=None, **how):
        url, headers = self.stage.bot.url + path, self.headers | (headers or {})
        async with self.session.request(method, url, headers=headers, allow_redirects=False, **how) as answer:
            self.cookies |= {name: cookie.value for name, cookie in answer.cookies.items()}
            seen = Seen(answer.status, path, await answer.text())
        if answer.status == 303:
            return await self.get(answer.headers["Location"].partition("#")[0])
        if seen.status == 200 and (token := re.search(r'name="_token" value="(\w+)"', seen.html)):
            self.token = token[1]
        return seen
