"""However a grid card says that a unit covers, it is not sent to the fire."""

import pytest

from bot.directory.paper_grids import grid_of
from bot.directory.sheets.card_words import Headings
from tests.directory.grids import due, one_cell


@pytest.mark.parametrize(
    "text",
    [
        "Community: Osceola,Box: 21\nAlarm,Engines to Fire,Ladders to Fire,Engines to Cover\n"
        '1st,Apopka,,Ocoee > 3\n2nd,"(Ocoee), Maitland",Orlando',
        "Osceola County Fire Rescue - Running Card 21\n,TO THE FIRE,,TO COVER\n"
        "Alarm,Engines,Ladders,Engines\n"
        '1,Apopka,,"Ocoee\nSta. 3"\nHEAVY LINE: THE CONTROL CENTER TAKES OVER\n2,(Ocoee); Maitland,Orlando',
        "Town,Osceola\nBox,21\nAlarm,Engines,,Ladders,\n,Scene,Cover,Scene,Cover\n"
        "First Alarm,Apopka,Ocoee to Station 3\nSecond Alarm,(Ocoee) / Maitland,,Orlando",
        "Department,Box #,Level,Engine,Ladder,Move-up,Station\n"
        "Osceola,21,1,Apopka,,Ocoee (Eng),3\n,,2,(Ocoee) & Maitland,Orlando",
        'Fire Department: Osceola,Card No. 21\n,Box,2nd\nEngines,Apopka,"(Ocoee)\nMaitland"\n'
        "Ladders,,Orlando\n"
        "Change of Quarters (Station 3),Ocoee (Engine)",
        "Department: Osceola,Box 21\nTO THE SCENE\nLevel,Engines,Ladders\n1st,Apopka\n"
        '2nd,"(Ocoee),Maitland",Orlando\n'
        "COVER ASSIGNMENTS\nLevel,Engines,Ladders\n1st,Ocoee @ Sta 3\nNotes\n1,Use the side door",
        ",DEPARTMENT,BOX #,AREA\n,Osceola,21,District\n,ALARM,ENGINES,TRUCK,CHANGE OF\n,LEVEL,,,QUARTERS\n"
        ",BOX ALARM,Apopka,LOCAL,Ocoee (Eng.) Sta #3\n,2ND ALARM,(Ocoee)\n,,Maitland,Orlando (Ladder)",
        "Department: Osceola  Box: 21\nAssignment,Alarm,Engines,Ladders\nScene,1st,Apopka\n"
        "Cover Sta 3,1st,Ocoee\nScene,2nd,(Ocoee); Maitland,Orlando",
        '"Department: Osceola\nBox #: 21"\nAlarm,,Engines,Ladders\n1st,To fire,Apopka\n,Station 3,Ocoee\n'
        "2nd,,(Ocoee); Maitland,Orlando",
        "Osceola Box 21\n,Alarm,Engines,Ladders\nScene,1st,Apopka\n,2nd,(Ocoee); Maitland,Orlando\n"
        "Cover,1st,Ocoee > 3\n,2nd",
        "Osceola Box 21\nAlarm,Engines,Ladders\n*1st,Apopka\nCOVER:,Ocoee > 3\n"
        "2nd,(Ocoee); Maitland,Orlando\nCover",
        "Osceola Box 21\nAlarm,Engines,Ladders\n1st,Apopka\n1st Alarm (cover Sta 3),Ocoee\n"
        "2nd - scene,(Ocoee); Maitland,Orlando",
        "Osceola Box 21\nAlarm,Engines,Ladders\nTO THE SCENE\n1st,Apopka\n2nd,(Ocoee); Maitland,Orlando\n"
        "TO COVER\n1st,Ocoee > 3",
        "Osceola Box 21\n,Those at the job,,Those who cover us at Sta 3\nAlarm,Engines,Ladders,Engines\n"
        "1st,Apopka,,Ocoee\n2nd,(Ocoee); Maitland,Orlando",
        "Osceola Box 21\nAlarm,Engines from cover,Engines,Ladders,Change of Quarters\n,,,,Engine\n"
        "1st,,Apopka,,Ocoee > 3\n2nd,Ocoee,Maitland,Orlando",
        "Osceola Box 21\n,,Cover is up to the chief\nAlarm,Engines,Ladders\n1st,Apopka; Ocoee*\n"
        "2nd,(Ocoee); Maitland,Orlando\n* = covers Sta. 3",
    ],
    ids=[
        *("headings", "band above", "band below", "table of cards", "levels across", "two tables", "wrapped"),
        *("column of wheres", "beside the levels", "over the levels", "cover rows", "in the level", "titles"),
        *("wordy band", "kinds below", "footnote"),
    ],
)
def test_scene_and_cover_in_any_arrangement(read, text):
    [card] = read(text)
    assert (card.box, card.requester) == ("21", "OSC")
    assert due(card.rows) == [
        *("1 Engine APK", "1 Engine OCO cover Station 3"),
        *("2 Engine OCO staging from cover", "2 Engine MFD", "2 Ladder OFD"),
    ]


def test_a_note_on_cover_is_pointed_out_where_nobody_covers(read, region):
    note = ["Note: towns in red are cover. If Ocoee covers, say so. Ocoee covers the north side"]
    read([*one_cell("Engines", "Ocoee"), note])
    assert "speaks of cover, but every unit goes to the fire" in region.notes[0]
    read([*one_cell("C of Q", ""), note])
    assert region.notes == []


def test_a_card_may_be_all_cover(read):
    [card] = read([["Type: Change of Quarters"], *one_cell("Engines", "Ocoee")])
    assert due(card.rows) == ["1 Engine OCO cover", "1 Tender APK cover"]


def test_a_station_beside_a_row_or_in_a_footnote_need_not_be_cover(read):
    for heading, cell in (("Rehab", "Sta 1"), ("COQ,Report to", ",Sta 1")):
        [card] = read(f"Osceola Box 7\nAlarm,Engines,{heading}\nBox,Ocoee*,{cell}\n* Station 2")
        assert due(card.rows) == ["1 Engine OCO"]


def test_cover_is_printed_as_cover_under_any_heading(region, clean):
    directory = region.read(region.csv("grid", one_cell("Engines", "Ocoee (cover)")), current=clean)
    [card] = [card for card in directory.cards if card.is_grid]
    assert grid_of(card, directory)["levels"][0]["cells"][0][0]["text"] == "Ocoee to cover"


def test_a_cover_column_under_any_of_its_names(plan):
    names = "C of Q, COQ, C.O.Q., C/Q, CofQ, Chg of Qtrs, Chg. Qtrs., Change Quarters, Move-up, Fill, Fill-in"
    names += ", Standby, Backfill, Station coverage, Station Fill, Quarters, M/U"
    for name in names.split(", "):
        heading = Headings(plan).read(name)
        assert (heading.resource, heading.destination.kind) == ("", "cover"), name


@pytest.mark.parametrize(
    ("footnote", "where"),
    [
        ("* = moves from change of quarters to the scene. The key is inside.", "staging from cover"),
        ("** by boat; * cover company moves up", "staging from cover"),
        ("* does not move from cover", "staging"),
        ("** moves up from cover", "staging"),
    ],
)
def test_a_star_means_what_its_footnote_says(read, footnote, where):
    [card] = read([*one_cell("C of Q", "Eng: Ocoee, Amb: Orlando"), ["2nd", "", "Ocoee*"], [footnote]])
    assert due(card.rows)[:2] == ["1 Engine OCO cover", "1 Ambulance OFD cover"]
    assert str(card.rows[-1].destination) == where
    assert any("Ocoee*" in note.text for note in card.notes) == (where == "staging")
