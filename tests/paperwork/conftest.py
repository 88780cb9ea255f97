"""Logs written out by hand, and a way to read what a form sets."""

import json
from datetime import UTC, datetime, timedelta

import pytest
import typst

from bot.engine.wording import catalog
from bot.paperwork.facts import Facts
from bot.paperwork.files import TEMPLATES
from bot.paperwork.log import Entry, Heading, Log
from bot.paperwork.timeline import Narrator

START = datetime(2026, 4, 14, 18, 0, tzinfo=UTC)  # 14:00 in Orlando


class Story:
    """A request for two engines. Times are minutes from its start."""

    def __init__(self, start=START, drill=False, requester="Osceola", rules=None, **fields):
        self.start, self.entries = start, []
        heading = Heading(
            id="m",
            number="26-0001",
            requester={"name": requester},
            zone="America/New_York",
            drill=drill,
            rules=rules or {},
        )
        self.log = Log(heading, self.entries)
        fields = {"incident": "brush fire"} | fields
        self.add(0, "opened", "Chief", chief="Chief", fields=fields, remarks="", resources=["Engine"] * 2)

    def add(self, minute, kind, who="", **facts):
        sender = {"sender": who} if who else {}
        at = self.start + timedelta(minutes=minute)
        self.entries.append(Entry(at, kind, who, "sms" if who else "", facts | sender))

    def of(self, minute, kind, agency, units, **facts):
        """Something about an agency's units, which are given by position."""
        theirs = {
            "positions": list(units),
            "units": list(units.values()),
            "resources": ["Engine"] * len(units),
        }
        self.add(minute, kind, agency, agency=agency, party=agency, **{"eta": None} | theirs | facts)

    def page(self, minute, agency, *positions, **facts):
        self.of(minute, "asked", agency, dict.fromkeys(positions, ""), ask=f"ask:{agency}", **facts)

    def report(self, minute, stage, agency, units):
        self.of(minute, "reported", agency, units, stage=stage, unreleased=False, relieves=[])

    def facts(self):
        return Facts(self.log, Narrator(self.log, catalog())).gather()

    def pages(self, form):
        """The text that Typst sets on each page of a form. Spaces in a template's own words are lost."""
        spy = "#show text: it => [#context [#metadata((here().page(), it.text))<said>]#it]\n"
        source = f'{spy}#include "{form}.typ"'.encode()
        inputs = {"mission": json.dumps(self.facts())}
        compiler = typst.Compiler(source, TEMPLATES, sys_inputs=inputs, ignore_system_fonts=True)
        pages = {}
        for page, text in json.loads(compiler.query("<said>", field="value")):
            pages[page] = pages.get(page, "") + text
        return list(pages.values())


@pytest.fixture
def story():
    return Story
