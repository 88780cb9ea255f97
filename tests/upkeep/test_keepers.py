"""Who may change what."""

from dataclasses import replace
from datetime import datetime

import pytest

from bot.directory.changes import Swap, swapped
from bot.directory.model import Agency, Contact, Turn
from bot.drill.cast import Cast
from bot.drill.stage import START
from bot.flows.model.effects import World
from bot.flows.model.people import Address, identify
from bot.flows.upkeep.keepers import Keeper
from bot.plans import load_plan
from tests.scenarios.region import sample

CHIEF, COUNTY, REGION, ADMIN = (
    "APK Fire Chief",
    "Orange County Coordinator",
    "Region 5 Coordinator",
    "Webmaster",
)
OTHER = "+14075550199"
TURN = Turn("state coordinator", "Ocoee Shift Commander", datetime.fromisoformat("2026-05-01"))
WEBMASTER = Contact(ADMIN, roles=("administrator",), mobile="+14075550198")
LISTED = swapped(sample(WEBMASTER), [Swap("rotations", None, TURN)])
WORLD = World(START, load_plan("florida"), LISTED, None)
person = Cast(LISTED).person


def change(entry, **fields):
    return Swap("", entry, replace(entry, **fields))


def add(*fields, **more):
    return Swap("", None, Contact("New", *fields, **{"mobile": OTHER} | more))


@pytest.mark.parametrize(
    ("swap", "least"),
    [
        (change(LISTED.agencies["APK"], in_service=False), CHIEF),
        (change(person("Apopka Shift"), mobile=OTHER), CHIEF),
        (add("APK", ("duty officer",)), CHIEF),
        (add("APK", ("duty officer",), mobile=person(REGION).mobile), CHIEF),
        (change(LISTED.agencies["APK"], kind="county dispatch"), COUNTY),
        (change(LISTED.agencies["OCO"], in_service=False), COUNTY),
        (Swap("", LISTED.agencies["APK"], None), COUNTY),
        (change(LISTED.stock_of("APK")[0], available=0), COUNTY),
        (change(person("Apopka Shift"), agency="OCO"), COUNTY),
        (add("APK", ("chief", "county coordinator"), "Orange"), COUNTY),
        (Swap("", None, Agency("NEW", "New", "regional dispatch", "Orange")), REGION),
        (change(LISTED.agencies["APK"], area="Osceola"), REGION),
        (change(LISTED.cards_of("OSC")[0], staging="The park"), REGION),
        (add("", ("regional coordinator",), "5"), REGION),
        # The landline would ring, and sign in, with the coordinator's rights.
        (add("APK", ("chief",), mobile=person(REGION).mobile, landline=OTHER), REGION),
        (change(person("Ocoee Shift"), mobile=OTHER), ADMIN),  # who has a turn at the state's desk
        (add("", ("regional coordinator",), "7"), ADMIN),
        (add("APK", ("chief", "administrator")), ADMIN),
        (add("APK", ("chief",), webhook="https://cad.example/hook"), ADMIN),
    ],
)
def test_each_change_needs_its_rank(swap, least):
    ranks = ["Apopka Shift", CHIEF, COUNTY, REGION, ADMIN]
    actors = {who: identify(WORLD.directory, person(who).mobile, Address("console", "")) for who in ranks}
    allowed = [who for who in ranks if not list(Keeper(actors[who], WORLD).objections([swap]))]
    assert allowed == ranks[ranks.index(least) :]
