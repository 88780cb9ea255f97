"""Who may read an agency's roster, estimate and hours, by every way that they could be read."""

import re
from dataclasses import replace

import pytest

from bot.directory.model import Directory
from bot.directory.storage import save
from bot.paperwork import files
from tests.board.looking import issue, read, source
from tests.paperwork.filing import APOPKA, CHIEF, COORDINATOR, OCOEE, answer, deploy, get, tab

POLK = "Polk Shift"
# What is in the papers of each: a name, the estimate, and a text that could not be taken.
MARKS = {"OCO": ("Driver Roe", "215.50"), "APK": ("Zoe", "191.00"), "POLK": ("Noe", "172.00")}
UNTAKEN = "Moe 4"


@pytest.fixture
async def mission(stage, monkeypatch):
    """Ocoee and Apopka are in Region 5 and Orange County. Polk is in Region 4."""

    async def typeset(templates, facts):
        return [str(facts).encode() for _ in templates]

    monkeypatch.setattr(files.press, "typeset", typeset)
    await deploy(stage, need="4 tankers")
    await answer(stage, APOPKA, "T1")
    await answer(stage, POLK, "T7")
    for who, text in (
        *((APOPKA, text) for text in ("ROSTER Zoe", "ESTIMATE $191/h, $0 transport", f"ROSTER {UNTAKEN}")),
        *((POLK, text) for text in ("ROSTER Noe", "ESTIMATE $172/h, $0 transport")),
    ):
        await stage.text(who, text)
    return stage


def whose(text):
    return {agency for agency, marks in MARKS.items() if any(mark in text for mark in marks)}


async def test_the_board_shows_each_reader_only_their_own(mission, visitor):
    await issue(mission, "wall", "hall")
    everyone = set(MARKS)
    for who, theirs in {
        CHIEF: set(),
        "Osceola Emergency Manager": set(),
        "": set(),
        OCOEE: {"OCO"},
        "APK Fire Chief": {"APK"},
        "Orange County Coordinator": {"OCO", "APK"},
        "Region 4 Coordinator": {"POLK"},
        "Region 5 Coordinator": everyone,
        "ESF 4/9 Desk": everyone,
    }.items():
        session = await visitor(mission, who, "" if who else "/board/wall/hall")
        page = await source(session, "/board/missions/26-0001")
        links = re.findall(r'href="([^"]*/files/[^"]*)"', page)
        seen = page + "".join([await source(session, link) for link in links])
        assert (whose(seen), UNTAKEN in seen) == (theirs, theirs == everyone), who
        assert any("form-2" in link for link in links) == bool(theirs), who


async def test_a_wall_has_the_log_and_its_files_without_anybodys_words(mission, visitor):
    await issue(mission, "wall", "hall")
    said = ("MAYDAY Smithers is trapped", "INJURY Jonesy burned his hand", "Brownlee has gone home")
    for text in said:
        await mission.text(OCOEE, text)
    await mission.text(CHIEF, "ACK")
    names = {"Smithers", "Jonesy", "Brownlee"}
    for who, shown in ((CHIEF, names), ("", set()), ("Osceola Emergency Manager", names)):
        session = await visitor(mission, who, "" if who else "/board/wall/hall")
        page = await source(session, "/board/missions/26-0001")
        links = re.findall(r'href="([^"]*/files/[^"]*)"', page)
        papers = "".join([await source(session, link) for link in links])
        for seen in (page, papers):
            assert "INJURY" in seen and {name for name in names if name in seen} == shown, who


async def test_a_unit_that_never_had_orders_is_stood_down_and_not_home(mission, visitor):
    for who, text in ((OCOEE, "STAGED"), (CHIEF, "RELEASE T1"), (CHIEF, "RELEASE T39"), (OCOEE, "HOME")):
        await mission.text(who, text)
    page = await read(await visitor(mission, COORDINATOR), "/board/missions/26-0001")
    assert "Ocoee T39 home" in page and "Apopka T1 stood down" in page
    await mission.text(CHIEF, "STATUS")
    await mission.wait(30)
    assert "(T1), stood down" in mission.texts(CHIEF)[-1]
    assert "T1, stood down" in " ".join(post.text for post in mission.posts("#C0REGION5"))


async def test_the_board_has_no_emergency_contacts_and_says_where_they_are(mission, visitor):
    session, page = await visitor(mission, COORDINATOR), "/board/missions/26-0001"
    assert "a coordinator texts PAPERS 26-0001" in await read(session, page)
    assert (await session.get(f"{page}/files/26-0001-form-3.pdf")).status == 404


async def test_links_the_api_and_the_thread(mission, visitor):
    await mission.text("Region 4 Coordinator", "PAPERS")
    for who, theirs in ((OCOEE, {"OCO"}), ("Region 4 Coordinator", {"POLK"})):
        _, page = await get(mission, link := mission.link(who))
        names = re.findall(r'(/files/[^"]*pdf)"', page.decode())
        assert whose(str([await get(mission, link + name) for name in names])) == theirs
    assert (await tab(mission, "/files/26-0001-reimbursement-OCO.xlsx", "Region 4 Coordinator")).status == 404

    await issue(mission, "api", "cad", "R5DC")
    session = await visitor(mission)
    session.headers["Authorization"] = "Bearer cad"
    said = await source(session, "/api/missions/26-0001")
    assert "filed its estimate" in said and not whose(said) and UNTAKEN not in said

    await mission.wait(30)
    thread = " ".join(post.text for post in mission.posts("#C0REGION5"))
    assert not whose(thread) and UNTAKEN in thread  # for a dispatcher to take up


async def test_at_the_close_only_the_coordinators_mail_holds_them(mission):
    tables = mission.directory.tables()
    tables["contacts"] = [
        replace(each, email=f"{each.name.replace(' ', '.')}@example.org") for each in tables["contacts"]
    ]
    await save(mission.bot.engine.database, Directory(**tables))
    await mission.text(COORDINATOR, "OVERRIDE ALL: no signal")
    agencies = (OCOEE, APOPKA, POLK)
    for who, text in (*((each, "STAGED") for each in agencies), (CHIEF, "RELEASE ALL")):
        await mission.text(who, text)
    for who in agencies:
        await mission.text(who, "HOME")
    await mission.wait(60)

    mails = mission.record.sent("mail")
    shown = {mail.address: found for mail in mails if (found := whose(mail.text + str(mail.fields)))}
    assert shown == {"Region.5.Coordinator@example.org": set(MARKS)}
    assert len({mail.address for mail in mails}) > 1
    uploaded = str(mission.slack.files)
    assert "Heritage Park" in uploaded and not whose(uploaded) and UNTAKEN not in uploaded
    for entry in (*mission.record.sent("text"), *mission.record.sent("post")):
        theirs = {"OCO": OCOEE, "APK": APOPKA, "POLK": POLK}
        assert {mission.cast.phone(theirs[each]) for each in whose(entry.text)} <= {entry.address}
