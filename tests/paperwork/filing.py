"""A statewide mission on which Ocoee has units, and tabs open on its forms."""

import html
import io
import re

import aiohttp
import openpyxl

from bot.drill.standins.browser import Page
from bot.drill.standins.line import PUBLIC_URL
from bot.flows.model.dossier import CONTACTS
from bot.paperwork.facts import Facts
from bot.paperwork.log import read
from bot.paperwork.timeline import Narrator
from store import secrets

CHIEF, OCOEE, APOPKA = "Osceola Fire Chief", "Ocoee Shift", "Apopka Shift"
ORLANDO, COORDINATOR = "Orlando Shift", "Region 5 Coordinator"  # Orlando is asked for three of eight engines
COSTS = {"Hourly": "215.50", "Transport": "180"}
ROE = "Driver Roe, EN, 407-555-0140, Roe household, family, 407-555-0190"
LOE = "Medic Loe, PM, , Loe household, family, 407-555-0191"
POE = "Captain Poe, CPT, , Poe household, family, 407-555-0192"


async def commit(stage, need="1 tanker", yes="T39", more="", by=OCOEE):
    details = f"staging Heritage Park; officer BC Doe; mission water supply; {more}"
    await stage.text(CHIEF, f"STATEWIDE NEED {need}; fire at 17R MM 60 30; {details} GO")
    for who in ("Osceola Emergency Manager", "ESF 4/9 Desk", "State Coordinator"):
        await answer(stage, who)
    await answer(stage, by, yes)


async def answer(stage, who, more=""):
    await stage.text(who, re.findall(r"(?:APPROVE|YES) \d+", "\n".join(stage.texts(who)))[-1] + " " + more)


async def deploy(stage, **request):
    """T39 has its orders, with Roe and Loe."""
    await commit(stage, **request)
    await stage.fill_in(OCOEE, COSTS | {"T39 person 1": ROE, "T39 person 2": LOE})


async def get(stage, link):
    async with aiohttp.request("GET", link.replace(PUBLIC_URL, stage.bot.url)) as response:
        return response.status, await response.read()


class Tab:
    def __init__(self, stage):
        self.stage = stage

    async def _go(self, method, path, data=None):
        async with aiohttp.request(method, self.stage.bot.url + path, data=data) as response:
            self.status, body = response.status, await response.text()
        await self.stage.settle()
        self.page, self.text = Page(body), " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())
        return self

    async def save(self, answers=None):
        self.page.type(answers or {})
        return await self._go("POST", self.page.action, self.page.values)

    def under(self, legend):
        return [box.value for box in self.page.boxes if box.legend.startswith(legend)]

    @property
    def faults(self):
        return "\n".join(" ".join(fault.split()) for fault in self.page.faults)


async def tab(stage, page="", who=OCOEE, link=None, post=None):
    path = (link or stage.link(who)).removeprefix(PUBLIC_URL) + page
    return await Tab(stage)._go("GET" if post is None else "POST", path, post)


async def facts(stage):
    """What Form 3 and the other forms are given."""
    engine = stage.bot.engine
    log = await read(engine.database, "26-0001")
    async with engine.database.snapshot() as tx:
        contacts = await secrets.read(tx, log.heading.id, CONTACTS)
    return Facts(log, Narrator(log, engine.catalog)).gather(contacts)


async def rung_for(stage):
    """Whose phone rings for each member of a crew."""
    return {row["member"]: row["phone"] for row in (await facts(stage))["contacts"]["rows"]}


async def workbook(stage):
    _, body = await get(stage, stage.link(OCOEE) + "/files/26-0001-reimbursement-OCO.xlsx")
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(body))}


def status(book):
    return next(row[1] for row in book["Summary"] if row[0] == "Status")


def has_orders(stage, who=OCOEE):
    return any("ACTIVATION ORDERS" in text for text in stage.texts(who))
