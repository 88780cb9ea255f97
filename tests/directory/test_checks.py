from datetime import date

import pytest

from bot.directory.checks import audit
from bot.directory.findings import Fault
from bot.directory.model import Directory

TODAY = date(2014, 1, 1)
OCOEE = "Ocoee Shift Commander"


@pytest.fixture
def sound(region):
    region.tables["contacts"].append(
        ["Seminole Coordinator", "", "county coordinator", "Seminole", "", "4075550154"]
    )
    region.tables["contacts"][-1] += [""] * 3
    return region


def test_a_sound_directory_has_no_findings(sound):
    assert audit(sound.read(), sound.plan, TODAY) == []


def test_an_empty_directory_is_not_sound(plan):
    assert [(f.fault, f.is_error) for f in audit(Directory(), plan, TODAY)] == [(Fault.NO_CARDS, True)]


@pytest.mark.parametrize(
    ("cells", "fault", "words"),
    [
        (
            [("agencies", "WGFD", "Opted In", "no")],
            Fault.NOT_ASKED,
            "Winter Garden Fire Dept has not opted in",
        ),
        ([("agencies", "WGFD", "Offers To", "Lake")], Fault.NOT_ASKED, "offers aid only to Lake"),
        ([("agencies", "WGFD", "In Service", "no")], Fault.OUT_OF_SERVICE, "is out of service"),
        ([("contacts", OCOEE, "Mobile", "")], Fault.NO_TEXT, "Ocoee Fire Dept has no duty officer"),
        (
            [("contacts", 14, "Mobile", "")],
            Fault.UNREACHABLE,
            "Seminole County Fire Dept cannot be reached",
        ),
        ([("cards", 7, "Alternate-1", "")], Fault.NO_ALTERNATE, "position 6 (Engine) has no alternate"),
        ([("cards", 7, "Alternate-1", "WPFD")], Fault.NO_ALTERNATE, "position 6 (Engine) has no alternate"),
        (
            [("inventory", 4, "Available", "1")],
            Fault.TOO_FEW_UNITS,
            "primary for 2 Engine positions, but has 1",
        ),
        ([("cards", 7, "Alternate-2", "APK")], Fault.STRETCHED, "2 Engine positions with its alternates"),
        ([("cards", 9, "Alternate-2", "OCO")], Fault.STRETCHED, "has none in the inventory"),
        ([("contacts", OCOEE, "Mobile", "4075550111")], Fault.SHARED_PHONE, "one phone, (407) 555-0111"),
        (
            [("cards", 9, "Local Aid", "Apopka FD")],
            Fault.AIDS_ITSELF,
            "Apopka Fire Dept is also its local mutual aid",
        ),
        (
            [("cards", 9, "Alternate-2", "SCFD"), ("inventory", 19, "Resource Type", "Brush Truck")],
            Fault.AIDS_ITSELF,
            "the requester is on its own card",
        ),
        ([("cards", 7, "Alarm", "2")], Fault.WRONG_TEAM, "it lists 4 units and 1 leader"),
        (
            [
                ("cards", 7, "Individual Resource", "Brush Truck"),
                ("cards", 7, "Primary", "APK"),
                ("cards", 7, "Alternate-1", "MFD"),
            ],
            Fault.WRONG_TEAM,
            "it mixes Engine and Brush Truck",
        ),
        (
            [("cards", 2, "Response Resource Type", "Tender Strike Team")],
            Fault.WRONG_TEAM,
            "lists no Water Tender",
        ),
        ([("cards", 8, "Response Resource Type", "Task Force")], Fault.WRONG_TEAM, "two or more units"),
        ([("cards", 8, "Effective Date", "2/1/2014")], Fault.NOT_YET_EFFECTIVE, "until 2014-02-01"),
        ([("cards", 8, "Effective Date", "12/1/2012")], Fault.UNREVIEWED, "since 2012-12-01"),
        ([("cards", 8, "Effective Date", "")], Fault.UNREVIEWED, "never been reviewed"),
        ([("cards", 8, "Box Alarm #", "North side")], Fault.CANNOT_REQUEST, "would not be understood"),
        ([("contacts", 3, "Role", "duty officer")], Fault.CANNOT_REQUEST, "nobody can ask for it"),
        ([("agencies", "R5DC", "Slack Channel", "")], Fault.NO_DISPATCH, "has no Slack channel"),
        (
            [("contacts", n, "Area", "4") for n in (15, 16)],
            Fault.NOBODY_TOLD,
            "Region 5 has nobody to notify",
        ),
        ([("contacts", n, "Area", "Lake") for n in (18, 21)], Fault.NOBODY_TOLD, "Orange County has nobody"),
        ([("contacts", 23, "Email", "")], Fault.POST_VACANT, "Florida has no state watch office"),
    ],
)
def test_each_fault_is_found_and_nothing_else(sound, cells, fault, words):
    for cell in cells:
        sound.set(*cell)
    findings = audit(sound.read(), sound.plan, TODAY)
    assert {finding.fault for finding in findings} == {fault}
    assert words in findings[0].text


def test_a_landline_behind_both_is_one_phone_too(sound):
    for officer in (OCOEE, "Orlando Shift Commander"):
        sound.set("contacts", officer, "Mobile", "")
        sound.set("contacts", officer, "Landline", "407-555-0190")
    findings = audit(sound.read(), sound.plan, TODAY)
    [shared] = [finding.text for finding in findings if finding.fault is Fault.SHARED_PHONE]
    assert "one phone, (407) 555-0190, is behind both Orlando" in shared


def test_a_whole_team_from_one_agency_is_a_single_resource(sound):
    for heading in ("Response Resource Type", "Individual Resource"):
        sound.set("cards", 8, heading, "Emergency Medical Task Force")
    assert {finding.fault for finding in audit(sound.read(), sound.plan, TODAY)} == {Fault.STRETCHED}


def test_a_review_renews_an_old_card(sound):
    for row in (2, 8, 9):
        sound.set("cards", row, "Last Reviewed", "2024-06-01")
    assert audit(sound.read(), sound.plan, date(2025, 1, 1)) == []


def test_the_worst_comes_first(sound):
    for id in ("WPFD", "WGFD"):
        sound.set("agencies", id, "Opted In", "no")
    sound.set("cards", 9, "Alternate-1", "")
    assert [(finding.fault, finding.is_error) for finding in audit(sound.read(), sound.plan, TODAY)] == [
        (Fault.CANNOT_FILL, True),
        (Fault.NOT_ASKED, True),
        (Fault.NOT_ASKED, True),
        (Fault.NO_ALTERNATE, False),
    ]
