"""Where a grid card could be read in two ways, the import says which it took."""

import pytest

from tests.directory.grids import due, one_cell

CARD = "Osceola Box 7\nAlarm,Engines,EMS\nBox,Apopka\n2nd,Maitland\n"


@pytest.mark.parametrize("name", ["Change of Quarters", "\uff23\uff4f\uff56\uff45\uff52", "COQ:"])
def test_the_only_row_of_cover_goes_with_the_level_above_it(read, region, name):
    [card] = read(f"{CARD}{name},Ocoee,Orlando\nApproved by the chief")
    assert due(card.rows)[2:] == ["2 Engine OCO cover", "2 Ambulance OFD cover"]
    assert 'is asked for with "2nd"' in region.notes[0]


def test_a_row_of_cover_with_no_town_is_the_foot(read):
    [card] = read(f"{CARD}Change of Quarters,use the side door")
    assert [(note.level, note.text) for note in card.notes] == [
        (None, "Change of Quarters: use the side door")
    ]


def test_a_row_of_cover_that_is_merged_across_counts_once(read, region):
    rows = [*one_cell("Engines", "Maitland"), ["Cover", "Ocoee"]]
    [card] = read(region.workbook({"7": rows}, lambda book: book["7"].merge_cells("B4:C4")))
    assert due(card.rows)[2:] == ["1 Engine OCO cover"]


def test_an_unknown_name_for_a_level_is_pointed_out(read, region):
    read(f"{CARD}Relief,Ocoee\n3rd,Orlando")
    assert ['"Relief" is taken for an alarm level' in note for note in region.notes] == [True]


@pytest.mark.parametrize(("cell", "notes"), [("Ocoee", 1), ("(Ocoee)", 0)])
def test_a_town_on_cover_that_is_later_due_at_the_fire_is_pointed_out(read, region, cell, notes):
    read([*one_cell("C of Q", "Ocoee (Tender)"), ["2nd", "", cell]])
    assert ["is asked for another Tender" in note for note in region.notes] == [True] * notes


def test_a_ditto_asks_for_no_more_cover(read, region):
    [card] = read([*one_cell("C of Q", "Ocoee (Engine)"), ["2nd", "Same as above", "Orlando"]])
    assert due(card.rows) == ["1 Engine OCO cover", "1 Tender APK", "2 Tender OFD"]
    assert '"Same as above" under "C of Q" pages nobody' in region.notes[0]


def test_an_index_does_not_stop_a_book_of_cards_but_a_broken_table_does(read, region, clean):
    index, card = [["Box", "Type", "Area"], ["7", "Structure", "North"]], one_cell("Engines", "Ocoee")
    assert len(read(region.workbook({"Index": index, "7": card}))) == 1
    assert '"Index" was left out: it is no card' in region.notes[0]
    [problem] = region.problems(region.workbook({"Agencies": index, "7": card}), current=clean)
    assert 'has no column "Name"' in problem


def test_hidden_rows_are_pointed_out(read, region):
    def hide(book):
        book["7"].row_dimensions[3].hidden = book["7"].row_dimensions[9].hidden = True

    assert len(read(region.workbook({"7": one_cell("Engines", "Ocoee")}, hide))[0].rows) == 2
    assert region.notes == ['book.xlsx has hidden rows on sheet "7", which were read: 3.']
