"""The player holds the real bot to a script. Only wording that the bot promises is relied on."""

import io
import re
import shutil
from pathlib import Path
from textwrap import dedent

import pytest
from rich.console import Console

from bot.cli.drill import drill
from bot.drill.player import play
from bot.drill.script import DrillError
from bot.drill.stage import sample_for
from bot.errors import RuncardError

OPENING = """\
ignore Slack, mail, Coordinator, Emergency Manager, Fire Chief
Osceola Fire Chief > BOX 5-002 brush fire at 14 Oak St; staging Heritage Park; officer BC Doe radio B4; mission exposures; GO
"""  # noqa: E501
PAGED = OPENING + "Apopka Shift < YES {code}\n"


@pytest.fixture
def run(tmp_path):
    async def run(*parts):
        (tmp_path / "a.drill").write_text("".join(map(dedent, parts)))
        console = Console(file=io.StringIO(), width=200)
        await play(tmp_path / "a.drill", console=console)
        return console.file.getvalue()

    return run


async def test_the_manuals_example_holds(run):
    manual = (Path(__file__).parents[2] / "docs" / "drills.md").read_text()
    transcript = await run(re.search(r"```drill\n(.*?)```", manual, re.DOTALL)[1])
    assert re.search(r"14:00:00 +Osceola Fire Chief > BOX 5-002", transcript)


async def test_waits_add_up_exactly_however_slack_is_paced(run):
    transcript = await run(
        PAGED,
        """\
        ignore calls
        wait 179 s
        wait 1 s
        Ocoee Shift < YES {code}
        """,
    )
    assert re.search(r"14:03:00 .*Ocoee Shift Commander < ", transcript, re.DOTALL)


async def test_a_failed_text_is_shown_and_the_call_takes_a_key(run):
    transcript = await run(
        "texts to Apopka Shift fail\n",
        OPENING,
        """\
        Apopka Shift by phone < ...
        Apopka Shift presses 1
        Apopka Shift by phone < Heritage Park
        ignore Apopka
        """,
    )
    assert "(not delivered)" in transcript


@pytest.mark.parametrize("mode", ["", "socket mode\n"])
async def test_slack_is_clicked_typed_in_and_read(run, mode):
    await run(
        mode,
        PAGED,
        """\
        #C0ORANGE < Apopka ... [Responding]
        #C0ORANGE clicks Responding on Apopka
        Apopka Shift < Heritage Park
        #C0ORANGE does not show Ocoee
        #C0REGION5 thread of 5-002 > staging Lakefront Park
        Apopka Shift < Lakefront Park
        #C0REGION5 shows Lakefront Park
        """,
    )


async def test_a_form_is_submitted_while_a_channel_is_archived(run):
    transcript = await run(
        """\
        only slack
        ignore Slack, mail
        #C0ORANGE is archived
        Osceola Fire Chief in Slack > /runcard
        Osceola Fire Chief in Slack < Location
        Osceola Fire Chief in Slack submits Box: 5-002; Incident: barn fire; Location: 14 Oak St
        #C0REGION5 < 5-002 ... barn fire
        #C0ORANGE is back
        Osceola Fire Chief in #C0REGION5 > @runcard STATUS
        #C0REGION5 thread < 5-002
        """
    )
    assert "is_archived" in transcript and "Osceola Fire Chief in #C0REGION5 > " in transcript


async def test_a_page_follows_an_outage_and_a_deadline_follows_downtime(run):
    transcript = await run(
        "Twilio is down\n",
        OPENING,
        """\
        ignore calls
        wait 20 s
        Twilio is back
        Apopka Shift < YES {code}
        restart after 10 min
        Ocoee Shift < YES {code}
        ignore Apopka
        """,
    )
    assert "(refused: Twilio 20503)" in transcript


@pytest.mark.parametrize(
    ("script", "line", "reason"),
    [
        (
            OPENING + "Apopka Shift < UNFILLED",
            3,
            r"expected\n    UNFILLED\nbut got\n    Apopka Shift Commander < .*YES \d",
        ),
        (OPENING + "Ocoee Shift < YES", 3, "got nothing. Others got"),
        (OPENING + "wait 1 s", 3, "no line expected:\n    Apopka Shift Commander < "),
        (OPENING, 2, "Before the drill ended"),
        (PAGED + "Apopka Shift < YES {code}", 4, "taken by an earlier line"),
        (PAGED + "stop ignoring mail\nwait 1 s", 5, "State Watch Office by mail < "),
        (PAGED + "#C0ORANGE shows Ocoee is responding", 4, "should show"),
        (PAGED + "#C0ORANGE does not show Apopka", 4, "should not show"),
        (PAGED + "#C0ORANGE clicks Responding 2", 4, 'no button "Responding" number 2'),
        (PAGED + "Ocoee Shift > YES {code}", 4, "{code} is not known yet"),
        ("Shift > MENU", 1, '"Shift" could be .* Shift Commander'),
        ("ignore Nobody\nApopka > MENU", 1, 'No contact\'s name holds "Nobody"'),
        ("#C0TYPO > hello", 1, "The directory lists .*#C0REGION5"),
        ("Apopka presses 1", 1, "No call to .* is in progress"),
        ("Apopka in Slack > MENU", 1, "has no Slack user"),
        ("only slack\nApopka > MENU", 2, "did not take this"),
        ("start: noon\nApopka > MENU", 1, "not a date and time"),
    ],
)
async def test_a_failure_names_the_line_and_the_cause(run, script, line, reason):
    with pytest.raises(DrillError) as raised:
        await run(script)
    assert raised.value.line == line
    assert re.search(reason, raised.value.reason, re.DOTALL), raised.value.reason


async def test_the_csv_files_beside_a_script_are_its_directory(run, tmp_path):
    for file in sample_for("florida").glob("*.csv"):
        shutil.copy(file, tmp_path)
    contacts = tmp_path / "contacts.csv"
    contacts.write_text(contacts.read_text().replace("Apopka Shift Commander", "[red]Battalion 9"))
    transcript = await run("start: 2026-12-24 23:59\n", OPENING, "Battalion 9 < YES {code}")
    assert "23:59:00" in transcript and "[red]Battalion 9 < " in transcript


def test_the_command_plays_every_script_and_reports_those_that_fail(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("RUNCARD_PLAN", raising=False)
    (tmp_path / "a.drill").write_text(OPENING)
    (tmp_path / "b.drill").write_text(PAGED)
    with pytest.raises(RuncardError, match=r"(?s)a\.drill, line 2: .*1 of 2 drills held"):
        drill([tmp_path])
    drill([tmp_path / "b.drill"])
    assert "1 of 1 drill held." in capsys.readouterr().out


async def test_a_fault_of_the_bots_own_fails_a_drill_that_ignores_everything(run, monkeypatch):
    monkeypatch.setattr("bot.engine.intake.understand", lambda *_: 1 / 0)
    with pytest.raises(DrillError, match=r'The bot failed on "STATUS": ZeroDivisionError'):
        await run("ignore texts, calls, Slack, mail\nOsceola Fire Chief > STATUS\n")
