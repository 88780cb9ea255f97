"""From a real mission's close to the thread, the coordinator's mailbox and the command line."""

import asyncio
import json
import re
from dataclasses import replace

import pytest

from bot.channels.base import Accepted, Outbound
from bot.channels.paper import Papers
from bot.cli.paperwork import paperwork
from bot.directory.model import Directory
from bot.directory.reading import read_directory
from bot.drill.stage import sample_for
from bot.drill.standins.faults import Drop, Refuse, slack_error
from bot.errors import RuncardError
from bot.paperwork import files
from bot.plans import load_plan

CHIEF, OFFICER, COORDINATOR = "Osceola Fire Chief", "Orlando Shift", "Region 5 Coordinator"
KINDS = ("request", "ics-211", "ics-213rr", "ics-214", "ics-221", "after-action")
NAMES = [*(f"26-0001-{kind}.pdf" for kind in KINDS), "26-0001-log.csv", "26-0001-log.json"]
SHARE = "files.completeUploadExternal"


@pytest.fixture
async def stage(stage_factory):
    """Two engines at staging."""
    sample = read_directory([sample_for("florida")], load_plan("florida"))
    contacts = [replace(c, email="r5@example.org") if c.name == COORDINATOR else c for c in sample.contacts]
    async with stage_factory(Directory(**sample.tables() | {"contacts": contacts})) as stage:
        await stage.text(
            CHIEF, "BOX 5-001 brush fire at 14 Oak St; staging Park; officer Doe; radio B4; mission water; GO"
        )
        await stage.text(OFFICER, f"YES {re.findall(r'YES ([0-9]+)', stage.texts(OFFICER)[0])[0]} E1 E7")
        await stage.text(OFFICER, "STAGED")
        yield stage


@pytest.fixture
def quick_press(monkeypatch):
    """Counts the sets that are made, and spares a test the wait for Typst."""
    sets = []

    async def typeset(templates, facts):
        sets.append(facts)
        return [b"%PDF"] * len(templates)

    monkeypatch.setattr(files.press, "typeset", typeset)
    return sets


async def close(stage):
    await stage.text(CHIEF, "RELEASE")
    await stage.text(OFFICER, "HOME")
    await stage.wait(10)


def uploads(stage):
    return [post for post in stage.posts("#C0REGION5") if post.message.get("files")]


def attachments(stage):
    return [mail.fields["files"] for mail in stage.record.sent("mail") if mail.fields["files"]]


async def test_the_close_sends_one_set_to_the_thread_and_the_coordinator(stage):
    await close(stage)
    [post], [mailed] = uploads(stage), attachments(stage)
    assert post.thread == stage.posts("#C0REGION5")[0].ts
    assert {file["name"]: stage.slack.files[file["id"]] for file in post.message["files"]} == mailed
    assert list(mailed) == NAMES
    assert all(mailed[name].startswith(b"%PDF") for name in NAMES[:6])
    assert "closed" in [event["kind"] for event in json.loads(mailed[NAMES[-1]])["events"]]
    assert "Paperwork: Box 5-001" in stage.mails(COORDINATOR)[-1]


async def test_retries_neither_double_an_upload_nor_make_the_set_again(stage, quick_press):
    await stage.text(OFFICER, "INJURY E7 a sprained ankle")
    stage.slack.faults.add(Drop(accepted=True), kind=SHARE, times=1)
    stage.slack.faults.add(Refuse(503), kind=SHARE, times=1)
    await close(stage)
    assert (len(uploads(stage)), len(attachments(stage))) == (1, 1)
    [facts] = quick_press
    assert [len(unit["mishaps"]) for unit in facts["units"]] == [0, 1]
    assert facts["outcome"]["review_by"] == "07/13/2026"
    page = next(line for line in facts["timeline"] if line["text"].startswith("Paged Orlando"))
    assert {receipt.partition(",")[0] for receipt in page["receipts"]} == {
        "By text to Orlando Shift Commander",
        "In Slack to Orange County Communications",
    }


async def test_trouble_with_paperwork_is_reported_and_the_upload_waits_for_the_mend(stage, quick_press):
    stage.slack.faults.add(slack_error("missing_scope"), kind="files.getUploadURLExternal")
    await stage.text(CHIEF, "RELEASE")
    stage.mail.faults.add(Refuse(550), to="r5@example.org")
    await stage.text(OFFICER, "HOME")
    assert any("cannot deliver paperwork (missing_scope)" in text for text in stage.texts(COORDINATOR))
    stage.slack.faults.clear()
    await stage.wait(10)
    assert len(uploads(stage)) == 1
    assert any(f"Paperwork to {COORDINATOR} failed" in post.text for post in stage.posts("#C0REGION5"))


async def test_an_upload_that_outlasts_its_attempt_is_not_started_again(monkeypatch):
    async def every_file(*_):
        return [("a.pdf", b"%PDF")]

    class SlowSlack:
        sends, begun, finish = 0, asyncio.Event(), asyncio.Event()

        async def send(self, message):
            self.sends += 1
            self.begun.set()
            await self.finish.wait()
            return Accepted()

    monkeypatch.setattr(files, "every_file", every_file)
    monkeypatch.setattr(files, "has_papers", every_file)
    papers = Papers(None, None, {"slack": (slack := SlowSlack())})
    message = Outbound(1, 1, "C0REGION5", {"number": "26-0001", "written": 0})
    attempt = asyncio.create_task(papers.send(message))
    await slack.begun.wait()
    attempt.cancel()  # as its timeout would
    slack.finish.set()
    assert (await papers.send(replace(message, attempt=2)), slack.sends) == (Accepted(), 1)


async def test_an_open_missions_files_by_name_and_by_command(stage, quick_press, tmp_path, monkeypatch):
    database, catalog = stage.bot.engine.database, stage.bot.engine.catalog
    assert await files.file_names(database, "26-0001") == NAMES
    assert json.loads(await files.one_file(database, "26-0001", catalog, NAMES[-1]))["box"] == "5-001"
    assert not quick_press
    with pytest.raises(RuncardError, match=r"has no file '\.\./x'"):
        await files.one_file(database, "26-0001", catalog, "../x")

    monkeypatch.setenv("DATABASE_URL", stage.settings.database_url)
    await asyncio.to_thread(paperwork, "26-0001", out := tmp_path / "new" / "folder")
    assert {path.name for path in out.iterdir()} == {*NAMES, "26-0001-reimbursement-OFD.xlsx"}
    with pytest.raises(RuncardError, match="There is no mission '26-0002'"):
        await asyncio.to_thread(paperwork, "26-0002", out)
    with pytest.raises(RuncardError, match="Cannot write"):
        await asyncio.to_thread(paperwork, "26-0001", out / NAMES[0])
