import re

from bot.board.access import LINK_LIFE, SHIFT, Seal
from bot.directory.storage import save
from store.tokens import signing_key
from tests.board.looking import issue
from tests.scenarios.region import CHIEF, COORDINATOR, last, sample

ACCOUNT, OUT = "/console/account", "/console/account/out"


async def test_walls_and_browsers_of_the_first_release_only_read(stage, sign_in):
    await issue(stage, "wall", "lobby")
    wall, old, linked = await sign_in(stage), await sign_in(stage), await sign_in(stage)
    await wall.get("/board/wall/lobby")
    seal, phone = Seal(await signing_key(stage.bot.engine.database)), "+14075550100"
    old.cookies["runcard_board"] = seal.close("cookie", phone, stage.now() + SHIFT)
    await linked.get(f"/board/in/{seal.close('link', phone, stage.now() + LINK_LIFE)}")
    for screen in (wall, old, linked):
        screen.cookies["runcard_console"] = screen.cookies["runcard_board"]
        board = await screen.get("/board")
        assert (board.status, "/console" in board.html) == (200, False)
        assert [(await screen.get(ACCOUNT)).status, (await screen.post(OUT)).status] == [401, 401]


async def test_no_other_site_can_write(stage, sign_in):
    chief, other = await sign_in(stage, CHIEF), await sign_in(stage, COORDINATOR)
    for headers, token in [
        ({"Sec-Fetch-Site": "cross-site"}, chief.token),
        ({"Sec-Fetch-Site": "same-site"}, chief.token),
        ({"Origin": "https://elsewhere.example"}, chief.token),
        ({"Origin": "null"}, chief.token),
        ({}, ""),
        ({}, "é"),
        ({}, other.token),
    ]:
        refused = await chief.post(OUT, headers, _token=token, everywhere="yes")
        assert (refused.status, "That was not done" in refused.words) == (403, True)
    assert (await chief.get(ACCOUNT)).status == 200
    assert (await chief.post(OUT, {"Origin": "https://runcard.example"})).status == 200
    assert (await chief.get(ACCOUNT)).status == 401


async def test_signing_out_everywhere_or_leaving_the_directory_ends_access(stage_factory, sign_in):
    async with stage_factory() as stage:
        phone, desktop = await sign_in(stage, CHIEF), await sign_in(stage, CHIEF)
        link, other = re.search(r"/board/in/\w+", last(stage, CHIEF))[0], await sign_in(stage, COORDINATOR)
        assert "signed out everywhere" in (await desktop.post(OUT, everywhere="yes")).words
        for path in (ACCOUNT, "/board", link, link.replace("board", "console")):
            refused = await phone.get(path)
            assert (refused.status, "open the link that comes back" in refused.words) == (401, True)
        assert (await other.get(ACCOUNT)).status == 200

        await stage.wait(0.01)
        await stage.text(CHIEF, "console")
        again = await sign_in(stage)
        assert (await again.get(re.search(r"/console/in/\w+", last(stage, CHIEF))[0])).path == "/console"
        await save(stage.bot.engine.database, sample(without=[CHIEF]))
        assert (await again.get(ACCOUNT)).status == 401


async def test_what_was_typed_outlives_the_sign_in(stage, sign_in):
    chief = await sign_in(stage, CHIEF)
    token = chief.token
    await stage.wait(SHIFT.total_seconds())
    refused = await chief.post(OUT, text="</textarea><b>barn fire")
    assert refused.status == 401
    assert "&lt;/textarea&gt;&lt;b&gt;barn fire</textarea>" in refused.html
    assert f'name="_token" value="{token}"' in refused.html
    assert (await (await sign_in(stage, CHIEF)).post(OUT, _token=token)).status == 200


async def test_a_coordinator_gives_a_center_a_desk_and_takes_it_back(stage, sign_in):
    coordinator, far = await sign_in(stage, COORDINATOR), await sign_in(stage, "Region 4 Coordinator")
    page = await coordinator.get("/console/desks")
    made = await coordinator.press(page, "Make its address", center="OCC", name="Fire 1")
    address, desk = re.search(r"/console/desks/at/\w+", made.html)[0], await sign_in(stage)
    assert "Who is at this desk?" in (await desk.get(address)).words
    assert (await desk.post(address, name="<b>")).status == 422
    assert (await desk.post(address, {"Sec-Fetch-Site": "cross-site"}, name="OC 2")).status == 403
    assert not desk.cookies
    assert "OC 2 at Orange County Communications" in (await desk.post(address, name="OC 2")).words

    for screen in (far, desk):
        for fields in ({"center": "OCC", "name": "Fire 2"}, {"revoke": "Fire 1"}):
            assert (await screen.post("/console/desks", **fields)).status in (403, 404)
    await coordinator.press(made, "Revoke")
    assert [(await desk.get(path)).status for path in ("/console", "/board", address)] == [401, 401, 403]
