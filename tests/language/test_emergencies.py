"""Calls for help and chatter, on model-labelled texts."""

import pytest

from bot.language.chatter import is_chatter
from bot.language.emergencies import is_emergency

EMERGENCIES = """
    MAYDAY MAYDAY MAYDAY
    may day e51
    maydya
    E41 was in a wreck on 951, 2 firefighters hurt
    we wrecked, no injuries
    nobody hurt but we hit a pole
    my driver is having chest pains
    Lt can't breathe
    cant breath
    firefighter down
    FF dwn, unresponsve
    we're traped behind the barn
    fire jumped the road and we are cut off
    no way out
    deploying shelters
    T11 rolled
    tanker is on its side in the ditch
    got t-boned at 192 and Main
    car just pulled out and hit us
    one of my guys passed out
    Smith fell off the ladder
    he twisted his ankle
    need an ambulance at staging now
    start EMS to our location
    roof came down with the crew inside
    can't find one of my guys
    low on air
    shots fired
    driver doesn't look good, gray and sweating
    HELP US
    tree came down on the cab
    our engine caught fire
    working a wreck and one of ours got hit
    Ayuda, tenemos un herido
    Thanks chief. Jones got burned
    Mayday - Capt. Doe
"""
CALM = """
    enroute with 3
    T11 rolling
    on scene, no injuries
    back in quarters, nobody hurt
    stuck behind a wreck on I-4, 15 late
    no, we're working a bad crash on 441
    flat tire on 192
    the truck is down, pump failed
    hit the road at 1410
    we hit traffic
    crew is down at the ramp
    sorry, sent that by accident
    emergency contact is on the roster
    let me know if you need help
    glad to help
    staged at the hospital lot
    running non-emergency
    need a wrecker
    thanks
"""
CHATTER = """
    thanks
    Thx chief!
    ok
    10-4
    Copy that, thank you sir
    Thanks for all the help tonight guys, stay safe out there
    appreciate it brother
    no problem, anytime
    good job everyone \U0001f44f
    \U0001f44d\U0001f3fd
    Liked "ORDERS Box 5-001, mission 26-0001."
    Thanks - Capt. Doe
"""
MORE_THAN_CHATTER = """
    ok?
    not ok
    thanks, we need fuel
    ok but the bridge is out
    copy, turning around
    chief
    yes
    no
    482
    \U0001f44e
    \U0001f198
    thanks for nothing
    be careful, wires down
    help
"""


def lines(texts):
    return [line.strip() for line in texts.strip().splitlines()]


@pytest.mark.parametrize("text", lines(EMERGENCIES))
def test_a_call_for_help_is_heard_however_it_is_typed(text):
    assert all(map(is_emergency, (text, text.upper(), text.lower())))
    assert not is_chatter(text)


@pytest.mark.parametrize("text", lines(CALM))
def test_an_ordinary_report_rings_nobody(text):
    assert not is_emergency(text)


@pytest.mark.parametrize("text", lines(CHATTER))
def test_thanks_and_ok_are_chatter(text):
    assert is_chatter(text)


@pytest.mark.parametrize("text", ["", *lines(MORE_THAN_CHATTER)])
def test_anything_more_is_not_chatter(text):
    assert not is_chatter(text)
