"""The rotations table: reading and writing it, checking it, and who is on when."""

from datetime import date, datetime, time, timedelta

import pytest
from openpyxl import Workbook

from bot.directory.checks import audit
from bot.directory.findings import Fault
from bot.directory.reading import read_directory
from bot.directory.roster import Roster
from bot.directory.standing import Standing
from bot.directory.workbook import write_workbook
from bot.directory.writing import export_csv
from bot.errors import RuncardError
from bot.plans import load_plan

PLAN = load_plan("florida")
at = datetime.fromisoformat


def roster(files, now):
    return Roster(files.read(), Standing(), at(now), PLAN)


def names(contacts):
    return [contact.name for contact in contacts]


@pytest.mark.parametrize(
    ("cells", "starts", "ends"),
    [
        ("2026-11-01 07:00,2026-11-02T07:00:00", "2026-11-01 07:00", "2026-11-02 07:00"),
        ("11/1/26 0700,11/2/2026 7:00 AM", "2026-11-01 07:00", "2026-11-02 07:00"),
        ('"Sun, Nov 1, 2026 at 7 pm",2 Nov 2026 noon', "2026-11-01 19:00", "2026-11-02 12:00"),
        ("46327.2916666667,46328.5", "2026-11-01 07:00", "2026-11-02 12:00"),
        ("11/1/2026,11/30/2026", "2026-11-01", "2026-12-01"),
        ("November 2026,", "2026-11-01", "2026-12-01"),
        ("2026-11,Feb 2027", "2026-11-01", "2027-03-01"),
        ("2026-11-01 12:00,2026-11-01 24:00", "2026-11-01 12:00", "2026-11-02"),
        ("2026-11-01,", "2026-11-01", None),
    ],
)
def test_periods_in_their_usual_spellings_survive_an_export(files, tmp_path, cells, starts, ends):
    files.rotate(f"Duty Officer,Apopka FD,,,{cells},apk fire chief")
    directory = files.read()
    [turn] = directory.rotations
    assert (turn.holder, turn.starts, turn.ends) == ("APK Fire Chief", at(starts), ends and at(ends))
    assert read_directory(export_csv(directory, PLAN, tmp_path / "out"), PLAN).tables() == directory.tables()


def test_a_workbook_with_its_own_headings_and_real_dates(files, tmp_path):
    book = Workbook()
    for row in (
        ["Apopka on-call list"],
        [],
        ["Date", "Start Time", "End Time", "Dept", "Post", "Name"],
        [date(2026, 11, 1), time(7), time(7), "Apopka Fire Department", "on call", "APK Fire Chief"],
        [date(2026, 11, 2), time(19), time(7), '"', '"', "Apopka Shift Commander"],
    ):
        book.active.append(row)
    book.save(tmp_path / "list.xlsx")
    directory = read_directory([tmp_path / "list.xlsx"], PLAN, files.read())
    assert [(turn.starts, turn.ends) for turn in directory.rotations] == [
        (at("2026-11-01 07:00"), at("2026-11-02 07:00")),
        (at("2026-11-02 19:00"), at("2026-11-03 07:00")),
    ]
    write_workbook(directory, PLAN, tmp_path / "all.xlsx")
    in_a_workbook = directory.tables() | {"box_areas": ()}  # a map is a file of its own
    assert read_directory([tmp_path / "all.xlsx"], PLAN).tables() == in_a_workbook


def test_every_doubtful_row_is_refused_at_once(files):
    files.add(
        "contacts",
        "Captain,OFD,duty officer,,2,(407) 555-0105,,,",
        "Captain,MFD,duty officer,,2,(407) 555-0106,,,",
    )
    wrong = {
        "duty officer,APK,,,2026-11-01,,APK Fire Cheif": 'The nearest is "APK Fire Chief"',
        "duty officer,APK,,,2026-11-01,,Captain": "several contacts",
        "duty officer,,,,2026-11-01,,APK Fire Chief": "must be filled in for a duty officer",
        "duty officer,APK,,,2026-11-01 07:00,2026-11-02,APK Fire Chief": "needs a time",
        "duty officer,APK,,,2026-11-03,2026-11-01,APK Fire Chief": "is not after the start",
        "duty officer,APK,,,2026-11-01 07:00 UTC,,APK Fire Chief": "with no time zone",
        "duty officer,APK,,,2026-11-01 25:00,,APK Fire Chief": "local time of day",
        "duty officer,APK,,,soon,,APK Fire Chief": "should be a date",
        "regional dispatch,,5,,2026-11-01,,Apopka Fire Dept": "a dispatch center is needed",
        "regional coordinator,,,,2026-11-01,,APK Fire Chief": "must name the region",
        "mascot,,,,2026-11-01,,APK Fire Chief": "is not a post",
    }
    files.rotate(*wrong, "duty officer,OFD,,,2026-11-01,,Captain")
    with pytest.raises(RuncardError) as error:
        files.read()
    for line, why in zip(str(error.value).splitlines()[1:], wrong.values(), strict=True):
        assert why in line


def test_a_contact_with_a_turn_cannot_be_dropped(files):
    files.rotate("duty officer,APK,,,2026-11-01,,APK Fire Chief")
    current = files.read()
    files.swap("contacts", "APK Fire Chief", "New Chief")
    with pytest.raises(RuncardError, match='"APK Fire Chief" has a turn'):
        read_directory([files.folder / "contacts.csv"], PLAN, current)


@pytest.mark.parametrize(
    ("county", "local", "instant"),
    [
        ("Orange", "2026-03-07 07:00", "2026-03-07 12:00Z"),
        ("Orange", "2026-03-08 07:00", "2026-03-08 11:00Z"),
        ("Orange", "2026-03-08 02:30", "2026-03-08 07:30Z"),  # which the clocks skip
        ("Orange", "2026-11-01 01:30", "2026-11-01 05:30Z"),  # which they show twice
        ("Orange", "2026-11-01 07:00", "2026-11-01 12:00Z"),
        ("Escambia", "2026-11-01 23:30", "2026-11-02 05:30Z"),
    ],
)
def test_a_turn_hands_over_at_local_time_and_only_once(files, county, local, instant):
    files.swap("agencies", "Apopka Fire Dept,department,Orange", f"Apopka Fire Dept,department,{county}")
    files.rotate(
        "duty officer,APK,,,2026-01-01,,APK Fire Chief", f"duty officer,APK,,,{local},,OCO Fire Chief"
    )
    directory = files.read()
    for minutes, first in ((-1, "APK"), (0, "OCO"), (45, "OCO")):
        now = at(instant) + timedelta(minutes=minutes)
        officers = Roster(directory, Standing(), now, PLAN).duty_officers("APK")
        assert [(c.name, c.order) for c in officers] == [
            (f"{first} Fire Chief", 1),
            ("Apopka Shift Commander", 2),
        ]


def test_a_backups_turn_does_not_displace_the_first(files):
    files.rotate("regional coordinator,,Region 5,backup,2026-01-01,,APK Fire Chief")
    assert names(roster(files, "2026-02-01 00:00Z").holders("regional coordinator", "5")) == [
        "Region 5 Coordinator",
        "APK Fire Chief",
        "Region 5 Alternate Coordinator",
    ]


async def test_the_state_desk_and_the_dispatch_centers_rotate(talking, files):
    files.add("agencies", "R5B,Seminole Communications,regional dispatch,Seminole,,,C0SEMINOLE,")
    files.rotate(
        "state coordinator,,,,April 2026,,OCO Fire Chief",
        "regional dispatch,,5,primary,2026-04-01,2026-04-14,Seminole Communications",
        "regional dispatch,,5,backup,2026-04-01,2026-04-14,R5DC",
    )
    april, may = roster(files, "2026-05-01 03:59Z"), roster(files, "2026-05-01 04:00Z")
    assert names(april.holders("state coordinator")) == ["OCO Fire Chief", "State Coordinator"]
    assert names(may.holders("state coordinator")) == ["State Coordinator"]
    async with talking(slack="http") as say:
        assert "Recorded" in await say("OCO Fire Chief", "DECLARE Leon FOR 3 days")
        await say("Osceola Fire Chief", "BOX 5-002 barn fire at 14 Oak St GO")
        await say.stage.wait(2)
        assert say.stage.posts("#C0SEMINOLE")
        assert not say.stage.posts("#C0REGION5")
    assert may.regional_centers("5", "R5DC") == ["R5DC", "R5B"]


def test_check_finds_gaps_overlaps_and_an_end_but_not_those_gone_by(files):
    files.rotate(
        "duty officer,APK,,,2026-01-01,2026-01-05,APK Fire Chief",
        "duty officer,APK,,,2026-02-01,2026-04-15,APK Fire Chief",
        "duty officer,APK,,,2026-04-17,2026-04-20,Apopka Shift Commander",
        "duty officer,APK,,,2026-04-20,2026-04-22,APK Fire Chief",
        "state coordinator,,,,April 2026,,OCO Fire Chief",
        "state coordinator,,,,May 2026,,APK Fire Chief",
    )
    found = [f.text for f in audit(files.read(), PLAN, date(2026, 4, 14)) if f.fault is Fault.BROKEN_ROTATION]
    assert [text.removeprefix("The duty officer rotation of Apopka Fire Dept ") for text in found] == [
        "has a gap from 2026-04-16 00:00 to 2026-04-17 00:00, in which the listed order applies.",
        "has an overlap from 2026-04-20 00:00: Apopka Shift Commander and APK Fire Chief are both on.",
        "runs out at 2026-04-23 00:00, after which the listed order applies.",
    ]
