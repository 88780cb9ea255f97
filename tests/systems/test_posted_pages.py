"""Pages that a dispatch system posts, and addresses that a geocoder places."""

import asyncio
from contextlib import asynccontextmanager
from email import message_from_string, policy
from email.message import EmailMessage

import aiohttp
from aiohttp import web
from aiohttp.test_utils import TestServer

from bot.handlers.geocoding import PATH
from tests.scenarios.region import CHIEF, COORDINATOR, COUNTY, DISPATCH, answer, last, missions, pages, slack
from tests.systems.client import conforms, program, schema_of

PAGE = "CALL: BARN FIRE\nADDR: 14 OAK ST\nBOX: 5-002\nUNIT: E42\nInc# 26-0412"


async def post(stage, cad, body, kind="text/plain"):
    async with cad.session.post(
        "/api/pages", data=body, headers={"Content-Type": kind} if kind else {}
    ) as reply:
        status, said = reply.status, await reply.json()
    described = cad.document["paths"]["/api/pages"]["post"]["responses"][str(status)]
    assert conforms(said, schema_of(described), cad.document)
    await stage.settle()
    return status, said


def mail(html):
    letter = EmailMessage()
    letter["From"], letter["Subject"] = "cad@county.example", "Incident 26-004490"
    letter.set_content(html, subtype="html", cte="base64")
    letter.add_attachment(b"\0" * 400_000, maintype="application", subtype="pdf", filename="map.pdf")
    return letter.as_bytes()


async def test_a_posted_page_waits_for_a_person_and_later_ones_update_it(stage):
    async with program(stage) as cad:
        status, said = await post(stage, cad, PAGE + "\nGO")
        assert (status, said["status"], said["agency"], said["box"], said["incident_number"]) == (
            202, "draft", "Osceola County Fire Rescue", "5-002", "26-0412",
        )  # fmt: skip
        assert "NOT SENT: a dispatch page" in last(stage, CHIEF)
        assert "14 OAK ST" in await slack(stage)
        assert (await post(stage, cad, PAGE))[1]["status"] == "repeated"
        assert (await post(stage, cad, PAGE.replace("14", "41")))[1]["status"] == "updated"
        assert "has changed" in last(stage, CHIEF)
        assert not await missions(stage)

        await stage.text(CHIEF, "just woke up")
        assert "Authorizing chief" not in last(stage, CHIEF)
        await stage.text(CHIEF, "GO")
        assert "BARN FIRE at 41 OAK ST." in pages(stage, "Apopka Shift")[0]
        await answer(stage, "Apopka Shift", rest="T11")
        status, said = await post(stage, cad, "Inc# 26-0412 TAC: 5")
        assert (status, said["status"], said["mission"]) == (200, "updated", "26-0001")
        assert "TAC 5" in last(stage, "Apopka Shift")
        assert (len(await missions(stage)), len(pages(stage, "Apopka Shift"))) == (1, 1)


async def test_a_posted_cancellation_is_put_to_people(stage):
    closed = PAGE + "\nSTATUS: CLOSED"
    async with program(stage) as cad:
        assert (await post(stage, cad, closed))[1]["status"] == "passed on"
        await post(stage, cad, PAGE)
        await post(stage, cad, closed)
        assert 'page for 14 OAK ST now says "CLOSED"' in last(stage, CHIEF)
        await stage.text(CHIEF, "GO")
        assert (await post(stage, cad, closed))[1]["mission"] == "26-0001"
        assert "says that this incident is over" in await slack(stage)


async def test_two_unsent_pages_climb_and_dispatch_sends_one_and_drops_the_other(stage):
    rows = {"Nature": "Brush Fire", "Address": "9 Elm St", "Box": "5-001"}
    table = "".join(f"<tr><td>{label}</td><td>{value}</td></tr>" for label, value in rows.items())
    async with program(stage) as cad:
        await post(stage, cad, PAGE)
        _, said = await post(stage, cad, mail(table), "message/rfc822")
        assert (said["incident"], said["location"], said["incident_number"]) == (
            "Brush Fire",
            "9 Elm St",
            "26-004490",
        )
        await stage.text(CHIEF, "GO")
        assert not await missions(stage)  # it could mean either

        await stage.wait(200)
        assert "9 Elm St" in "".join(stage.texts(COORDINATOR))
        barn = next(each for each in stage.posts(DISPATCH) if "14 OAK ST" in each.text)
        await stage.say(DISPATCH, "chief: Doe; GO", thread=barn)
        assert [each.box for each in await missions(stage)] == ["5-002"]
        await answer(stage, CHIEF, "DENY")
        _, said = await post(stage, cad, mail(table), "message/rfc822")
        assert (said["status"], len(await missions(stage))) == ("repeated", 1)


async def test_a_mail_services_form_and_what_cannot_be_read(stage):
    async with program(stage, "OCC") as cad:
        status, said = await post(stage, cad, "ZZ99 <!channel> @@ 0000")
        assert (status, said["status"]) == (202, "passed on")
        assert "ZZ99" in await slack(stage, COUNTY)
        assert (await post(stage, cad, " "))[0] == 422
        assert (await post(stage, cad, b"%PDF", "application/pdf"))[0] == 415
        assert (await post(stage, cad, "[1", "application/json"))[0] == 400

        async def hook(password, path="pages"):
            form = aiohttp.FormData(
                {"subject": "CAD", "text": "HOUSE FIRE;3 PARK AVE;APOPKA"}, default_to_multipart=True
            )
            login = {"Authorization": aiohttp.encode_basic_auth("cad", password)}
            async with aiohttp.request(
                "POST", f"{stage.bot.url}/api/{path}", data=form, headers=login
            ) as reply:
                return reply.status, (await reply.json()).get("needed")

        assert await hook("wrong") == await hook("cad-OCC", "missions") == (401, None)
        assert await hook("cad-OCC") == (202, ["agency", "box", "chief"])
        assert "3 PARK AVE, APOPKA" in await slack(stage, COUNTY)
        asked = next(each for each in stage.posts(COUNTY) if "3 PARK AVE" in each.text)
        await stage.say(COUNTY, "FOR Apopka; chief: Doe; NEED 1 engine; GO", thread=asked)
        assert [each.requester for each in await missions(stage)] == ["Apopka Fire Dept"]


@asynccontextmanager
async def geocoder(asked, may_answer):
    """The Census geocoder's protocol. It knows an Oak St in Osceola's east, and one in Tampa."""

    async def find(request):
        asked.append(dict(request.query))
        await may_answer.wait()
        if "Elm" in request.query["address"]:
            return web.Response(text="<html>Down for maintenance")
        found = {
            "14 OAK ST, TAMPA, FL, 33602": (-82.45, 27.95),
            "14 OAK ST, SAINT CLOUD, FL, 34769": (-81.25, 28.2),
        }
        matches = [
            {"matchedAddress": name, "coordinates": {"x": x, "y": y}} for name, (x, y) in found.items()
        ]
        return web.json_response({"result": {"addressMatches": matches}})

    app = web.Application()
    app.router.add_get(f"/geocoder{PATH}", find)
    async with TestServer(app) as server:
        yield str(server.make_url("/geocoder"))


async def test_a_geocoder_proposes_a_box_and_paging_never_waits_for_it(stage_factory):
    asked, may_answer = [], asyncio.Event()
    async with geocoder(asked, may_answer) as url, stage_factory(runcard_geocoder_url=url) as stage:
        sending = asyncio.create_task(stage.text(CHIEF, "BOX 5-001 brush fire at 9 Elm St; GO"))
        await stage.until(lambda: pages(stage, "Orlando Shift"))
        may_answer.set()
        await sending
        assert asked == [{"address": "9 Elm St, Florida", "benchmark": "Public_AR_Current", "format": "json"}]

        await stage.text(CHIEF, "DISREGARD")
        await stage.text(CHIEF, "barn fire at 14 Oak St")
        assert last(stage, CHIEF).startswith("READ-BACK Box 5-002")
        assert "14 OAK ST, SAINT CLOUD, FL, 34769 is in this box's area" in last(stage, CHIEF)
        await stage.text(CHIEF, "GO")
        assert "barn fire at 14 Oak St" in pages(stage, "Apopka Shift")[-1]


async def test_a_mail_is_read_without_its_signature_or_its_cover_note(stage):
    signed = "Subject: Barn Fire\n\nBox: 5-002\nAddress: 4 Oak St\n-- \nWe answer day and night"
    cover = EmailMessage()
    cover["Subject"] = "Fwd: Barn Fire"
    cover.set_content("see attached")
    cover.add_attachment(message_from_string(signed, policy=policy.default))
    async with program(stage) as cad:
        said = [
            (await post(stage, cad, body, "message/rfc822"))[1]["status"]
            for body in (signed, cover.as_bytes(), "Subject: Out of office\n\nI am away until Monday.")
        ]
    assert said == ["draft", "repeated", "passed on"]
    assert "Location: 4 Oak St\nReply APPROVE" in stage.texts(CHIEF)[0]
