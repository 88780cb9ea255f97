import asyncio

from sqlalchemy import select

from bot.drill.stage import Stage
from store import tables
from tests.board.looking import KEYS_CHIEF, issue, two_regions
from tests.board.plans import with_floods
from tests.scenarios.region import CHIEF, DETAILS, answer, count, last, missions, pages, positions, slack
from tests.systems.client import conforms, program, token

BARN = {
    "agency": "Osceola County Fire Rescue",
    "chief": "Duty chief",
    "box": "5-002",
    "incident": "barn fire",
    "location": "14 Oak St",
    "staging": "the feed store",
}
ANSWERS, REPORTS = "/missions/26-0001/answers", "/missions/26-0001/reports"


async def test_a_mission_from_request_to_staging(stage):
    async with program(stage) as cad:
        status, opened = await cad.call("/missions", BARN)
        assert (status, opened["mission"]["id"], opened["mission"]["status"]) == (201, "26-0001", "filling")
        assert opened["mission"]["to_follow"] == ["officer", "radio_id", "task"]
        await stage.settle()
        assert "barn fire at 14 Oak St" in pages(stage, "Apopka Shift")[0]

        assert (await cad.call(ANSWERS, {"agency": "APK", "answer": "no"}))[0] == 200
        await stage.settle()
        yes = {"agency": "ocoee fire dept", "answer": "yes", "units": ["t 39"], "eta_minutes": 20}
        (tender,) = (await cad.call(ANSWERS, yes))[1]["mission"]["positions"]
        assert (tender["unit"], tender["eta"]) == ("T39", "2026-04-14T18:20:00Z")
        assert [rung["state"] for rung in tender["ladder"]] == ["declined", "holding", "waiting"]
        await stage.settle()
        assert "the feed store" in last(stage, "Ocoee Shift")
        assert "FILLED" in last(stage, CHIEF)

        assert await cad.fault(ANSWERS, {"agency": "APK", "answer": "yes"}) == (409,)
        assert await cad.fault(ANSWERS, yes | {"positions": [2]}) == (422, "positions")
        assert await cad.fault(REPORTS, {"status": "staged", "units": ["E1"]}) == (422, "units")
        assert (await cad.call(REPORTS, {"status": "staged", "units": ["T39"]}, key=None))[0] == 200
        assert await positions(stage) == [("staged", "Ocoee", "T39")]

        _, detail = await cad.call("/missions/26-0001")
        committed = next(entry for entry in detail["log"] if entry["kind"] == "committed")
        assert (committed["channel"], committed["who"][-10:]) == ("api", "(cad-R5DC)")
        assert "by API" in await slack(stage)

        described = {"$ref": "#/components/schemas/MissionDetail"}
        for wrong in ({"status": "lost"}, {"box": 5}, {"secret": ""}, {"positions": [{}]}):
            assert not conforms(detail | wrong, described, cad.document)


async def test_a_repeated_call_pages_nobody_twice(stage_factory):
    async with stage_factory() as stage, program(stage) as cad:
        first, *others = await asyncio.gather(*(cad.call("/missions", BARN, key="a") for _ in range(4)))
        assert (first[0], others) == (201, [first] * 3)
        other_box = BARN | {"box": "5-001"}
        assert await cad.fault("/missions", other_box, key="a") == (422, "Idempotency-Key")
        status, again = await cad.call("/missions", BARN, key="b")
        assert (status, again["mission"]["id"]) == (200, "26-0001")
        await stage.settle()
        assert (len(pages(stage, "Apopka Shift")), len(await missions(stage))) == (1, 1)

        elsewhere = BARN | {"location": "9 Elm St"}
        status, doubt = await cad.call("/missions", elsewhere, key="c")
        assert (status, "26-0001 is already open" in doubt["error"]) == (409, True)
        status, second = await cad.call("/missions", elsewhere | {"confirm": True}, key="c")
        assert (status, second["mission"]["id"]) == (201, "26-0002")


async def test_bad_input_names_its_field_and_leaves_nothing_behind(stage):
    async with program(stage) as cad:
        for change, field in [
            ({"agency": "Osceola"}, "agency"),
            ({"agency": None}, "agency"),
            ({"box": "9-999"}, "box"),
            ({"box": 5002}, "box"),
            ({"box": None}, "box"),
            ({"needs": "1 engine"}, "box"),
            ({"box": None, "needs": "2 zambonis"}, "needs"),
            ({"box": None, "needs": "500 engines"}, "needs"),
            ({"location": None}, "location"),
            ({"location": " "}, "location"),
            ({"location": "a\x00b"}, "location"),
            ({"incident": "fire\nYES 123"}, "incident"),
            ({"staging": "x" * 301}, "staging"),
            ({"drill": "no"}, "drill"),
            ({"stagging": "here"}, "stagging"),
            ({"kind": "naval"}, "kind"),
            ({"mode": "leisurely"}, "mode"),
            ({"details": {"box": "5-001"}}, "details.box"),
        ]:
            assert await cad.fault("/missions", BARN | change | {"confirm": True}) == (422, field), change
        assert await cad.fault("/missions", BARN | {"location": "-81.4, 28.3"}) == (409, "location")
        assert await cad.fault("/missions", BARN, key=None) == (422, "Idempotency-Key")
        for raw in (b"", b"{", b"\xff", b'{"agency": "\\ud800"}', b"[" * 5000):
            assert await cad.fault("/missions", raw) == (400, "body")
        assert await cad.fault("/missions", []) == (422, "body")
        assert await cad.fault("/missions", b" " * 300_000) == (413,)
        assert await cad.fault(REPORTS, {"status": "staged"}) == (422, "units")
        assert await cad.fault(ANSWERS, {"agency": "APK", "answer": "maybe"}) == (422, "answer")
        assert await cad.fault(ANSWERS, {"agency": "APK", "answer": "yes"}) == (404, "id")
        for query in ("limit=0", "limit=x", "after=26-0007", "page=2"):
            assert await cad.fault(f"/missions?{query}") == (422, query.partition("=")[0])

        await stage.wait(3600)
        assert stage.record.sent("text") == stage.record.sent("post") == []
        async with stage.bot.engine.database.snapshot() as tx:
            assert (await tx.execute(select(tables.missions))).all() == []


async def test_a_token_acts_only_for_its_center_and_lists_only_its_area():
    async with Stage(two_regions()) as stage, program(stage) as cad, program(stage, "R7DC") as keys:
        await cad.call("/missions", BARN)
        await stage.text(KEYS_CHIEF, f"BOX 7-001 {DETAILS}; GO")
        await cad.call("/missions", BARN | {"agency": "SCFD", "box": "5-003"})
        await cad.call("/missions", BARN | {"agency": "OCO", "box": None, "needs": "1 engine", "drill": True})

        _, newest = await cad.call("/missions?limit=2")
        _, rest = await cad.call(f"/missions?limit=2&after={newest['next']}")
        listed = [(m["id"], m["box"], m["drill"]) for m in newest["missions"] + rest["missions"]]
        assert listed == [("26-0004", None, True), ("26-0003", "5-003", False), ("26-0001", "5-002", False)]
        assert rest["next"] is None
        assert (await missions(stage))[-1].box is None

        assert await keys.fault("/missions", BARN) == (403, "agency")
        assert await keys.fault("/missions/26-0001") == (404, "id")
        assert await keys.fault(ANSWERS, {"agency": "APK", "answer": "yes"}) == (404, "id")
        async with program(stage, "OCC") as county:  # which may answer for its own county only
            assert (await county.fault(ANSWERS, {"agency": "SCFD", "answer": "yes"}))[0] == 403
            assert (await county.call(ANSWERS, {"agency": "APK", "answer": "yes"}))[0] == 200


async def test_the_plans_own_kinds_fields_and_gates(tmp_path):
    async with Stage(plan=with_floods(tmp_path)) as stage, program(stage) as cad:
        flood = BARN | {"kind": "flood", "mode": "now"}
        assert await cad.fault("/missions", flood) == (422, "details.depth")
        assert await cad.fault("/missions", flood | {"details": {"depth": "wet"}}) == (422, "details.depth")
        mission = (await cad.call("/missions", flood | {"details": {"depth": "Deep"}}))[1]["mission"]
        assert (mission["status"], mission["kind"], mission["mode"]) == ("pending", "flood", "now")
        assert mission["details"] == {"depth": "deep"}
        assert mission["positions"][0]["waiting_for"] == "the tender's release"

        assert await cad.fault(ANSWERS, {"agency": "APK", "answer": "yes"}) == (409,)
        await stage.settle()
        assert stage.texts("Apopka Shift") == []
        await answer(stage, "Region 5 Coordinator", "APPROVE")
        assert count(stage, "Apopka Shift", "MUTUAL AID") == 1


async def test_a_token_is_shown_once_stored_hashed_and_can_be_revoked(stage, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    secret = await token(stage, "api", "County CAD", "--center", "occ")
    await issue(stage, "wall", "lobby")
    async with stage.bot.engine.database.snapshot() as tx:
        assert secret not in str((await tx.execute(select(tables.tokens))).all()) + await token(stage, "list")
    async with program(stage) as cad:
        assert (await cad.call("/missions", Authorization=f"Bearer {secret}"))[0] == 200
        await token(stage, "revoke", "County CAD")
        for given in ("", "Bearer", f"Bearer {secret}", "Bearer lobby", "Basic cad-R5DC", "Bearer é"):
            for path, body in (("/missions", None), ("/missions/26-0001", None), ("/missions", b"{")):
                assert await cad.fault(path, body, Authorization=given) == (401, "Authorization")


async def test_a_command_does_what_typing_it_would(stage):
    path = "/missions/26-0001/commands"
    async with program(stage) as cad, program(stage, "OCC") as county:
        await cad.call("/missions", BARN)
        for _ in range(2):
            status, done = await cad.call(path, {"text": "skip 1"}, key="once")
        assert (status, "Asking Ocoee" in done["replies"][0]) == (200, True)
        assert [rung["state"] for rung in done["mission"]["positions"][0]["ladder"]][:2] == [
            "silent",
            "asking",
        ]

        assert await county.fault(path, {"text": "DISREGARD"}) == (403,)
        assert await cad.fault(path, {"text": "UPGRADE"}) == (409,)
        assert await cad.fault("/missions/26-0009/commands", {"text": "STATUS"}) == (404, "id")
        for text in ("", " ", "flurble the gronk", "YES 999", "x" * 1601, "SKIP\0", 7):
            assert await cad.fault(path, {"text": text}) == (422, "text"), text
        assert (await county.call(path, {"text": "HEARD Ocoee YES T39"}))[0] == 200
        assert (await cad.call(path, {"text": "staging: High School"}))[0] == 200
        await stage.settle()
        assert "High School" in last(stage, "Ocoee Shift")
        assert "/board/in" not in str(await cad.call(path, {"text": "BOARD"}))

        status, done = await cad.call(path, {"text": "DISREGARD"})
        assert (status, done["mission"]["status"], bool(done["replies"])) == (200, "cancelled", True)
        assert await cad.fault(path, {"text": "ADD 1 engine"}) == (409,)
        log = (await cad.call("/missions/26-0001"))[1]["log"]
        assert {(e["who"][-10:], e["channel"]) for e in log if e["kind"] == "skipped"} == {
            ("(cad-R5DC)", "api")
        }
