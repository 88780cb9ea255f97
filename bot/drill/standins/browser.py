"""A phone's browser, as far as a drill needs one: it reads a form's boxes and sends them back."""

import re
from dataclasses import dataclass
from html.parser import HTMLParser
from urllib.parse import urlencode, urljoin

from bot.drill.standins.line import PUBLIC_URL, Line, Reply
from bot.errors import RuncardError

LINK = re.compile(rf"{re.escape(PUBLIC_URL)}/papers/\w+")
_NUMBER = re.compile(r" #\d+")  # which tells units without names apart, and may be left out


@dataclass
class _Box:
    name: str
    value: str
    label: str
    legend: str


class Page(HTMLParser):
    """A form as it was opened, to be typed in."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.boxes: list[_Box] = []
        self.faults: list[str] = []
        self.action = ""
        self._tag = self._label = self._legend = ""
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        self._tag = "fault" if given.get("class") == "fault" else tag
        if tag in ("input", "select"):
            self.boxes.append(_Box(given["name"], given.get("value", ""), self._label, self._legend))
        elif tag == "form":
            self.action = given["action"]
        elif tag == "option" and "selected" in given:
            self.boxes[-1].value = given["value"]

    def handle_endtag(self, tag: str) -> None:
        self._tag, self._legend = "", "" if tag == "fieldset" else self._legend

    def handle_data(self, data: str) -> None:
        if self._tag == "fault":
            self.faults.append(f"{self._legend} {self._label}: {data}".strip())
        self._label = data if self._tag == "label" else self._label
        self._legend = data if self._tag == "legend" else self._legend

    def type(self, answers: dict[str, str]) -> None:
        """An answer goes in the box whose label starts so; or, parted by commas, under such a legend.

        A dash empties its box.
        """
        for label, answer in answers.items():
            starts = re.compile(rf"{re.escape(label)}(?!\w)", re.IGNORECASE).match
            alone = [box for box in self.boxes if not box.legend and starts(box.label)]
            under = [box for box in self.boxes if starts(box.legend) or starts(_NUMBER.sub("", box.legend))]
            group, parts = (alone, [answer]) if alone else (under, answer.split(","))
            if len(parts) > len(group):
                known = ", ".join(
                    dict.fromkeys(filter(None, (box.legend or box.label for box in self.boxes)))
                )
                raise RuncardError(
                    f'The form has no room for "{label}: {answer}". It has: {known or "no boxes"}.'
                )
            for box, part in zip(group, map(str.strip, parts), strict=False):
                box.value = "" if part == "-" else part or box.value

    @property
    def values(self) -> dict[str, str]:
        return {box.name: box.value for box in self.boxes}


async def fill_in(line: Line, url: str, answers: dict[str, str]) -> Reply:
    if (opened := await line.get(url)).status != 200:
        raise RuncardError(f"The form did not open: the bot answered {opened.status or 'nothing'}.")
    page = Page(opened.body)
    page.type(answers)
    reply = await line.post(urljoin(url, page.action), urlencode(page.values), {})
    if reply.status != 303:
        raise RuncardError(f"The form was refused. {' '.join(Page(reply.body).faults) or reply.status}")
    return Reply(200)
