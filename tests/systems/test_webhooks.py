import hmac
import json
from base64 import b64decode, b64encode
from contextlib import asynccontextmanager
from types import SimpleNamespace
from xml.etree import ElementTree

from aiohttp import web
from aiohttp.test_utils import TestServer

from bot.channels.cap import NAMESPACE
from bot.directory.model import Contact
from bot.drill.stage import Stage
from tests.scenarios.region import CHIEF, DETAILS, answer, pages, request, sample
from tests.systems.client import conforms, program, schema_of, token


@asynccontextmanager
async def receiving(form, statuses=(), role="state watch office", area=""):
    """A stage, and what an office's server is sent. It answers with `statuses`, and then with 204."""
    got, statuses = [], list(statuses)

    async def take(request):
        got.append(SimpleNamespace(path=request.path, headers=request.headers, body=await request.read()))
        return web.Response(status=statuses.pop(0) if statuses else 204, headers={"Location": "/moved"})

    app = web.Application()
    app.router.add_route("*", "/{path:.*}", take)
    async with TestServer(app, host="127.0.0.1") as server:
        office = Contact(
            "Office", "", (role,), area, webhook=str(server.make_url("/in")), webhook_format=form
        )
        async with Stage(sample(office), runcard_webhooks=True) as stage:
            yield stage, got


def fields(element):
    return {child.tag.removeprefix(f"{{{NAMESPACE}}}"): child.text or child for child in element}


async def test_a_notice_is_signed_and_repeated_in_order_until_it_is_taken(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with receiving("json", [503, 307, 401]) as (stage, got), program(stage) as cad:
        await request(stage)
        assert len(pages(stage, "Apopka Shift")) == 1
        await answer(stage, "Apopka Shift", "YES", "T11")
        await stage.wait(60)

        notices = [json.loads(each.body) for each in got]
        assert [notice["happened"] for notice in notices] == [["activated"]] * 4 + [["filled"]]
        assert len({each.body for each in got[:4]}) == 1
        assert {each.path for each in got} == {"/in"}  # a redirect is not followed
        assert notices[4]["first"]["id"] == notices[0]["id"] != notices[4]["id"]
        assert notices[4]["mission"]["positions"][0]["unit"] == "T11"
        described = schema_of(cad.document["webhooks"]["notice"]["post"]["requestBody"])
        assert all(conforms(notice, described, cad.document) for notice in notices)

        secret = await token(stage, "webhook", stage.directory.contacts[-1].webhook)
        for each, notice in zip(got, notices, strict=True):
            signed = f"{notice['id']}.{each.headers['Webhook-Timestamp']}.".encode() + each.body
            mac = hmac.digest(b64decode(secret.removeprefix("whsec_")), signed, "sha256")
            assert each.headers["Webhook-Signature"] == f"v1,{b64encode(mac).decode()}"
            assert each.headers["Webhook-Id"] == notice["id"]
        assert int(got[0].headers["Webhook-Timestamp"]) < int(got[3].headers["Webhook-Timestamp"])


async def test_a_notice_that_is_refused_is_logged_and_not_repeated():
    async with receiving("json", [422]) as (stage, got), program(stage) as cad:
        await request(stage)
        await stage.wait(60)
        log = (await cad.call("/missions/26-0001"))[1]["log"]
        assert len(got) == 1
        assert "Webhook to Office failed (error 422)" in [entry["text"] for entry in log]


async def test_a_cap_update_and_cancel_refer_to_the_first_alert():
    async with receiving("cap") as (stage, got):
        await request(stage, details="brush fire at 28.57, -81.44; staging: <b>Oak</b> & ]]> Elm")
        await stage.wait(30)
        await answer(stage, "Apopka Shift")
        await stage.text(CHIEF, "DISREGARD")

    first, update, cancel = alerts = [fields(ElementTree.fromstring(each.body)) for each in got]
    assert got[0].headers["Content-Type"] == "application/cap+xml"
    assert [alert["msgType"] for alert in alerts] == ["Alert", "Update", "Cancel"]
    assert {(alert["status"], alert["scope"]) for alert in alerts} == {("Actual", "Restricted")}
    assert len({alert["identifier"] for alert in alerts}) == 3
    assert "references" not in first
    earlier = f"runcard@runcard.example,{first['identifier']},2026-04-14T18:00:00-00:00"
    assert update["references"] == cancel["references"] == earlier
    # The order that CAP 1.2 prescribes.
    assert (
        " ".join(update)
        == "identifier sender sent status msgType scope restriction references incidents info"
    )
    info = fields(first["info"])
    assert " ".join(info) == (
        "category event responseType urgency severity certainty senderName headline description "
        "parameter area"
    )
    assert fields(info["parameter"]) == {"valueName": "staging", "value": "<b>Oak</b> & ]]> Elm"}
    assert fields(info["area"])["circle"] == "28.57000,-81.44000 0"


async def test_a_drill_is_an_exercise():
    async with receiving("cap", role="county emergency manager", area="Osceola") as (stage, got):
        await stage.text(CHIEF, f"DRILL BOX 5-002 {DETAILS}; GO")
    (alert,) = [fields(ElementTree.fromstring(each.body)) for each in got]
    assert alert["status"] == "Exercise"
    assert fields(alert["info"])["headline"].startswith("DRILL")


async def test_a_receiver_that_stays_down_is_reported_and_gets_the_notice_once_it_is_back():
    async with receiving("json", [503] * 16) as (stage, got):
        await request(stage)
        await stage.wait(400)
        told = {entry.text for entry in stage.record.sent("text") if "Runcard cannot" in entry.text}
        assert [text.partition(".")[0] for text in told] == [
            "NOTICE: Runcard cannot send by webhook (error 503)"
        ]
        assert [each.headers["Webhook-Id"] for each in got].count(got[0].headers["Webhook-Id"]) == 17
