"""Whatever the bot tells somebody to type works when they type it back.

The scenes in hints/*.scenes only provoke hints. The stage finds them in what was sent, and types them back.
"""

import pytest

from bot.directory.model import Agency, Directory
from bot.directory.naming import short_name
from bot.flows.commands import ROWS, read
from bot.flows.picking import agency_named
from tests.scenarios.hints.finding import hinting_templates, on_menu
from tests.scenarios.hints.scenes import SCENES
from tests.scenarios.region import CHIEF, DISPATCH, in_thread, last, request, slack

# Templates that look as if they held a hint for a scene to provoke, and why they do not.
NO_SCENE = {
    "menu": "it has a test of its own",
    "lift.usage": "it gives a pattern, and no one thing to type",
    "edit.not_taken": "it names commands, and no one thing to type",
    "papers.where": "its hint is spoken on a call; refused.contacts_by_text has the same",
    "posted.details": "it takes the API; tests/systems/test_posted_pages.py types its hints back",
    "form.affirms": "its GO is a button",
    "refused.empty_log": "no wording reads as LOG without words",
    "refused.relief_when": "no wording reads as RELIEF without a time",
}


def test_every_template_that_holds_a_hint_has_a_scene():
    provoked, hinting = {name for scene in SCENES for name in scene.provokes}, hinting_templates()
    assert hinting - provoked - NO_SCENE.keys() == set(), (
        "These templates tell somebody what to type. In tests/scenarios/hints/*.scenes, add the texts that "
        "make the bot send each, and after them a line with < and the template's name."
    )
    assert NO_SCENE.keys() <= hinting - provoked


@pytest.mark.parametrize("scene", SCENES, ids=str)
async def test_every_hint_works_when_it_is_typed_back(scene):
    async with scene.stage() as stage:
        await scene.play(stage)
        assert not stage.faults, "\n\n".join(stage.faults)


async def test_every_command_that_menu_gives_whole_works_at_some_point():
    """Not all at once: there is no HOME before a release."""
    faults = {}
    for scene in (each for each in SCENES if each.shows_the_menu):
        async with scene.stage() as stage:
            stage.menu = faults
            await scene.play(stage)
    listed = {each for row in ROWS for line in row.who.values() for each in on_menu(line)}
    assert listed - faults.keys() == set(), "Add a scene in which somebody who is shown these texts MENU."
    assert {command: fault for command, fault in faults.items() if fault} == {}


async def test_a_hint_repeats_what_was_said(stage):
    await request(stage, "5-001")
    await in_thread(stage, "HEARD Apopka YES E11 ETA 20")
    assert "like: HEARD Apopka YES E11 FOR 2 ETA 20 min\n" in await slack(stage, DISPATCH)
    await request(stage, "5-002", "barn fire at 9 Elm St")
    await stage.text(CHIEF, "TELL use the north gate")
    assert "like: 26-0002 TELL use the north gate\n" in last(stage, CHIEF)


async def test_a_hint_never_repeats_an_emergency_contact(stage):
    await request(stage, "5-001")
    await request(stage, "5-002", "barn fire at 9 Elm St")
    await stage.text(CHIEF, "TELL emergency contact is wife Jane 407-555-0142")
    assert "such as 26-0002, in front" in last(stage, CHIEF) and "0142" not in last(stage, CHIEF)


CALLED = {
    Agency("NORTH-COLLIER-FCRD", "North Collier Fire Control and Rescue District"): "North Collier",
    Agency("20012", "City of St. Augustine Fire Department"): "St. Augustine",
    Agency("13011", "Chaires-Capitola Volunteer Fire Department, Inc."): "Chaires-Capitola",
    Agency("18122", "Matlacha/Pine Island Fire Control District"): "Matlacha/Pine Island",
    Agency("22071", "Pomona Park & Lake Como VFD"): "Pomona Park Lake Como",
    Agency("L3", "Lee County Fire District No. 3"): "Lee County Fire District No. 3",
    Agency("L4", "Lee County Fire District No. 4"): "Lee County Fire District No. 4",
    Agency("TP", "29 Palms Fire Dept"): "29 Palms",
    Agency("GH", "Good Hope Fire Dept"): "Good Hope",
    Agency("OFD", "Orlando Fire Dept"): "Orlando Fire Dept",
    Agency("OIA", "Orlando Airport Fire Rescue"): "Orlando Airport",
    Agency("M1", "Midway Fire Dept", area="Gadsden"): "Midway of Gadsden",
    Agency("33101", "Midway Fire Dept", area="Santa Rosa"): "33101",
    Agency("M3", "Midway Fire Dept", area="Santa Rosa"): "M3",
}


@pytest.mark.parametrize(
    "form", ["ASK {} FOR 2", "26-0001 HEARD {} YES E11 FOR 2", "DEVIATE {} FOR 2: nearer"]
)
def test_what_a_hint_calls_an_agency_is_read_as_that_agency(form):
    directory = Directory(agencies=list(CALLED))
    assert {agency: short_name(directory, agency.id) for agency in CALLED} == CALLED
    for agency, name in CALLED.items():
        said = read(form.format(name))
        others = [each for each in CALLED if each != agency]  # even if only they are on the mission
        assert (agency_named(directory, said.text, others), said.positions) == (agency, (2,))
