"""In the county's sample, Box 102 takes Stony Creek's only tanker, of which it wants one at home."""

from dataclasses import replace
from datetime import timedelta

import pytest

from bot.board import stripped
from bot.board.scope import Scope
from bot.directory.model import Contact
from bot.flows.model.effects import World
from tests.flows.tabletop import CHANNELS
from tests.flows.test_cover import BOX, CHIEF, county, covered, positions

CREEK = "Stony Creek Fire Chief"


def stripped_creek(everyone=None, drill=""):
    everyone = everyone or county()
    everyone.text(CHIEF, f"{drill}{BOX}; GO")
    everyone.text("Stony Creek Duty", "YES {code} T9")
    return everyone


def on_the_board(everyone):
    world = World(everyone.now, everyone.plan, everyone.directory, CHANNELS)
    return [(each.name, each.is_covered) for each in stripped.among(everyone.opened, world, Scope(True))]


@pytest.mark.parametrize(
    "reply", ["APPROVE {code}", "YES {code}", "COVER", "yes", "yes please, send a tanker"]
)
def test_a_stripped_departments_chief_gets_cover_with_one_reply(reply):
    everyone = stripped_creek()
    assert "STRIPPED" in everyone.to(CREEK) and on_the_board(everyone) == [("Stony Creek Fire Dept", False)]
    assert "PAGING" in everyone.text(CREEK, reply)
    everyone.text("Lakeside Duty", "YES {code} T7")
    assert positions(everyone.opened[1]) == [("Tanker to cover the station", "LAK")]
    assert on_the_board(everyone) == [("Stony Creek Fire Dept", True)]


def test_nothing_moves_on_silence_or_a_no_and_a_drill_strips_nobody():
    everyone = stripped_creek()
    everyone.wait(timedelta(minutes=20))
    everyone.text(CREEK, "DENY {code}")
    assert len(everyone.opened) == 1
    assert not stripped_creek(drill="DRILL ").ever_to(CREEK)


def test_cover_is_left_in_the_chiefs_own_words():
    everyone = stripped_creek()
    assert "denied" in everyone.text(CREEK, "no we're fine, calling back off duty guys")
    assert len(everyone.opened) == 1


def test_cover_is_never_taken_from_a_department_that_it_would_strip():
    everyone = stripped_creek(county(inventory=lambda all: [replace(s, minimum=s.total) for s in all]))
    assert "UNFILLED" in everyone.text(CREEK, "COVER")
    assert not everyone.to("Lakeside Duty")


def test_two_departments_whose_cards_name_each_other_do_not_cover_each_other():
    def mutual(cards):
        card = next(each for each in cards if each.box == "102")
        return [
            *cards,
            replace(card, requester="PIN", rows=(replace(card.rows[2], agencies=("MIL", "EAS")),)),
        ]

    chief = Contact("Pine Ridge Chief", "PIN", ("chief",), mobile="+19705550102")
    everyone = covered(
        county(
            cards=mutual,
            contacts=lambda all: [*all, chief],
            inventory=lambda all: [replace(s, minimum=s.total * (s.agency == "PIN")) for s in all],
        )
    )
    everyone.text("Pine Ridge Chief", "COVER")
    assert positions(everyone.opened[1]) == [("Engine to cover the station", "EAS")]
