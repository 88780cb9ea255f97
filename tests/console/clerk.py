"""Working the directory's pages by their links and forms, as a browser without scripts does."""

import re
from html import unescape
from html.parser import HTMLParser

from aiohttp import FormData

from bot.directory.model import Contact
from tests.board.looking import words

ADMIN = Contact("Region 5 Webmaster", roles=("administrator",), mobile="+14075550198")


class _Forms(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.forms, self._open, self._button = [], None, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        it = {name: value or "" for name, value in attributes}
        if tag == "form":
            self.forms.append({"action": it.get("action"), "fields": [], "buttons": []})
        elif not self.forms:
            return
        fields = self.forms[-1]["fields"]
        if tag == "button":
            self.forms[-1]["buttons"].append(button := ["", it.get("name"), it.get("value")])
            self._button = button
        elif tag in ("select", "textarea"):
            fields.append([it["name"], None if tag == "select" else ""])
            self._open = tag
        elif tag == "option" and self._open and ("selected" in it or fields[-1][1] is None):
            fields[-1][1] = it["value"]
        elif tag == "input" and (it.get("type") not in ("checkbox", "radio", "file") or "checked" in it):
            fields.append([it["name"], it.get("value", "")])

    def handle_endtag(self, tag):
        self._open = None if tag == self._open else self._open
        self._button = None if tag == "button" else self._button

    def handle_data(self, text):
        if self._button:
            self._button[0] += text
        elif self._open == "textarea":
            self.forms[-1]["fields"][-1][1] += text


class Clerk:
    def __init__(self, screen):
        self.screen, self.page = screen, None

    async def go(self, path, *links):
        self.page = await self.screen.get(f"/console{path}")
        return await self.click(*links)

    async def click(self, *links):
        for text in links:
            found = re.findall(r'(?s)<a [^>]*href="([^"]*)"[^>]*>(.*?)</a>', self.page.html)
            self.page = await self.screen.get(
                unescape(next(to for to, label in found if text in words(label)))
            )
        return self.page

    def value(self, name):
        return next(
            value for form in _Forms(self.page.html).forms for key, value in form["fields"] if key == name
        )

    async def press(self, label, typed=None, /, **more):
        """A list is the boxes to tick."""
        typed, forms = (typed or {}) | more, _Forms(self.page.html).forms
        form, (_, *pressed) = next((f, b) for f in forms for b in f["buttons"] if b[0].strip() == label)
        data = [(name, value) for name, value in form["fields"] if name not in typed]
        data += [
            (name, v) for name, each in typed.items() for v in (each if isinstance(each, list) else [each])
        ]
        self.page = await self.screen.request(
            "POST", form["action"], data=data + [tuple(pressed)] * all(pressed)
        )
        return self.page

    async def upload(self, files, **fields):
        data = FormData({"_token": self.screen.token, **fields}, quote_fields=False)
        for name, content in files.items():
            data.add_field("files", content, filename=name)
        self.page = await self.screen.request("POST", "/console/directory/files", data=data)
        return self.page

    async def download(self, name):
        url = f"{self.screen.stage.bot.url}/console/directory/files/{name}"
        async with self.screen.session.get(url, headers=self.screen.headers, raise_for_status=True) as answer:
            return await answer.read()
