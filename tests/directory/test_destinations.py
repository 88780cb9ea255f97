import pytest

from bot.directory.destinations import Destination, read_destination
from bot.directory.report import Unreadable


@pytest.mark.parametrize(
    ("cell", "meant"),
    [
        ("Staging", Destination()),
        ("To Fire", Destination("scene")),
        ("scene (from cover)", Destination("scene", from_cover=True)),
        ("staging from cover", Destination(from_cover=True)),
        ("Cover", Destination("cover")),
        ("cover 54", Destination("cover", "Station 54")),
        ("Change of Quarters: Sta. #2", Destination("cover", "Station 2")),
        ("move-up to Kissimmee Central", Destination("cover", "Kissimmee Central")),
        ("Station 54", Destination("cover", "Station 54")),
    ],
)
def test_a_cell_says_where_a_unit_goes_and_is_written_so_that_it_reads_the_same(cell, meant):
    assert read_destination(cell) == meant == read_destination(str(meant))


@pytest.mark.parametrize("cell", ["Heritage Park", "stage at Station 54"])
def test_a_place_is_not_guessed_to_be_a_station_to_cover(cell):
    with pytest.raises(Unreadable, match="cover Station 54"):
        read_destination(cell)
