"""Working the console without a browser."""

import json
import re
from dataclasses import dataclass
from html import unescape
from itertools import count

from bot.drill.standins.line import PUBLIC_URL
from tests.board.looking import issue, words

_ONCE = count()


def attributes(tag):
    return {name: unescape(value) for name, value in re.findall(r'([\w-]+)="([^"]*)"', tag)}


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

    async def sit_down(self, center, name):
        """At a center's own desk, which is then open."""
        await issue(self.stage, "desk", center, center)
        await self.post(f"/console/desks/at/{center}", name=name)
        await self.watch()
        return self

    async def watch(self, page="desk"):
        """The page's live lists, as its script would fetch them."""
        news = json.loads((await self.post("/console/watch", _page=page)).html)
        await self.stage.settle()
        return Seen(200, "", "".join(news["lists"].values()))

    async def queue(self):
        """Each item, by its kind and in order."""
        items = re.findall(r'(?s)<li id="[^"]+" class="item (\w+)(.*?)</li>', (await self.watch()).html)
        return [(kind, Seen(200, "", f"<li {html}")) for kind, html in items]

    async def press(self, seen, label, nth=0, **typed):
        """Submits the form of a button, as it stood when it was seen."""
        forms = re.findall(r'(?s)<form[^>]*? action="([^"]+)"[^>]*>(.*?)</form>', seen.html)
        action, form, button = [
            (action, form, attributes(tag))
            for action, form in forms
            for tag, text in re.findall(r"(?s)<button([^>]*)>(.*?)</button>", form)
            if words(text) == label
        ][nth]
        inputs = [attributes(tag) for tag in re.findall(r"<input([^>]*)>", form)]
        inputs = [each for each in [*inputs, button] if "name" in each and each.get("type") != "checkbox"]
        fields = {each["name"]: each.get("value", "") for each in inputs} | {"_once": str(next(_ONCE))}
        answer = await self.post(action, **fields | typed)
        await self.stage.settle()
        return answer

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
