import re

from bot.board.access import LINK_LIFE, SHIFT
from bot.directory.storage import save
from bot.drill.stage import Stage
from bot.drill.standins.line import PUBLIC_URL
from tests.board.looking import KEYS_CHIEF, events, issue, revoke, status, tiles, two_regions
from tests.scenarios.region import CHIEF, COORDINATOR, DETAILS, DISPATCH, last, request, sample

MISSION = "/board/missions/26-0001"
FILE = f"{MISSION}/files/26-0001-log.csv"
PAGES = ["/board", "/board/", "/board/readiness", MISSION, FILE, "/board/static/board.css"]
STREAMS = ["/board/events", "/board/readiness/events", f"{MISSION}/events"]
NOWHERE = ["/board/missions/26-9999", "/board/nothing", "/board/static/page.html", f"{MISSION}/files/x.pdf"]


def link_in(text):
    return re.search(r"https://\S+", text)[0].removeprefix(PUBLIC_URL)


async def test_without_access_everything_is_the_same_401(stage, visitor):
    await request(stage)
    await issue(stage, "api", "for-a-program", "R5DC")
    member = await visitor(stage, COORDINATOR)
    link, cookie = link_in(last(stage, COORDINATOR)), member.headers["Cookie"].partition("=")[2]
    assert {await status(member, path) for path in PAGES + STREAMS} == {200}
    assert {await status(member, path) for path in NOWHERE} == {404}

    altered = cookie[:40] + ("b" if cookie[40] == "a" else "a") + cookie[41:]
    keys = [f"/board/in/{cookie}", link[:-3], "/board/in/é", "/board/wall/x", "/board/wall/for-a-program"]
    stranger, answers = await visitor(stage), set()
    for given in ("", altered, link.rpartition("/")[2], "%00"):
        for path in PAGES + STREAMS + NOWHERE + keys:
            async with stranger.get(path, headers={"Cookie": f"runcard_board={given}"}) as response:
                answers.add((response.status, await response.text(), response.headers.get("Set-Cookie")))
    assert answers == {(401, "Text BOARD to Runcard for a new link.", None)}
    assert await status(stranger, "/board", "POST") == 401
    assert await status(member, "/board", "POST") == 405


async def test_a_link_outlives_its_preview_and_a_restart_but_not_its_time(stage, visitor):
    preview = await visitor(stage, CHIEF)
    link = link_in(last(stage, CHIEF))
    async with preview.get(link, allow_redirects=False) as response:
        assert {"HttpOnly", "Secure", "SameSite=Lax", "Path=/board"} <= {
            *response.headers["Set-Cookie"].split("; ")
        }
        assert response.headers["Referrer-Policy"] == "no-referrer"
        policy = response.headers["Content-Security-Policy"]
        assert policy.startswith("default-src 'none'")
        assert "unsafe" not in policy

    await stage.restart(after=LINK_LIFE.total_seconds() - 1)
    chief = await visitor(stage, link=link)
    await stage.wait(1)
    assert await status(chief, link) == 401
    assert await status(chief, "/board") == 200
    await stage.wait(SHIFT.total_seconds())
    assert await status(chief, "/board") == 401


async def test_a_stranger_gets_no_link_and_a_channel_never_sees_one(stage, visitor):
    await stage.text("407-555-0199", "BOARD")
    assert "/board" not in "".join(stage.texts("407-555-0199"))

    await request(stage)
    await stage.say(DISPATCH, "/runcard board")
    await stage.say(DISPATCH, "BOARD", thread=stage.posts(DISPATCH)[0])
    await stage.wait(6)
    linked = [post for post in stage.slack.posts.values() if "/board/in/" in post.text]
    assert len(linked) == 2
    assert all(post.ephemeral or post.channel.startswith("D") for post in linked)
    assert await tiles(await visitor(stage, link=link_in(linked[0].text))) == ["26-0001"]


async def test_people_see_their_own_area(visitor):
    async with Stage(two_regions()) as stage:
        await request(stage)
        await stage.text(KEYS_CHIEF, f"BOX 7-001 {DETAILS}; GO")
        await issue(stage, "wall", "keys", "R7DC")
        for who, seen in {
            CHIEF: ["26-0001"],
            COORDINATOR: ["26-0001"],
            "Apopka Shift": ["26-0001"],  # was paged
            "Orange County Coordinator": ["26-0001"],  # its county is sending
            "Maitland Shift": [],
            "Marathon Shift": ["26-0002"],
            "State Coordinator": ["26-0001", "26-0002"],
        }.items():
            assert await tiles(await visitor(stage, who)) == seen, who

        far = await visitor(stage, link="/board/wall/keys")
        assert await tiles(far) == ["26-0002"]
        assert {await status(far, path) for path in (MISSION, f"{MISSION}/events", FILE)} == {404}
        for path in ("/board", "/board/readiness"):
            async with far.get(path) as response:
                assert not re.search("Osceola|Apopka|Seminole", await response.text())


async def test_leaving_the_directory_or_a_revoked_token_ends_even_an_open_stream(stage_factory, visitor):
    async with stage_factory() as stage:
        await issue(stage, "wall", "lobby")
        chief, wall = await visitor(stage, CHIEF), await visitor(stage, link="/board/wall/lobby")
        link = link_in(last(stage, CHIEF))
        async with chief.get("/board/events") as own, wall.get("/board/events") as shared:
            await anext(events(own)), await anext(events(shared))
            await save(stage.bot.engine.database, sample(without=[CHIEF]))
            await own.read()
            assert [await status(chief, "/board"), await status(chief, link)] == [401, 401]
            assert await status(wall, "/board") == 200
            await revoke(stage, "lobby")
            await shared.read()
            assert [await status(wall, "/board"), await status(wall, "/board/wall/lobby")] == [401, 401]
