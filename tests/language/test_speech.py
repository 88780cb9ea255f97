import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.language.speech import speakable


def test_a_page():
    page = (
        "MUTUAL AID: Osceola County BOX 5-001. A) Strike Team Leader B) Engine\n"
        "Brush fire at 1400 N OAK ST (17R MM 55 30); officer BC Doe radio B4. Reply YES 482"
    )
    assert speakable(page) == (
        "mutual aid: Osceola County box five dash zero zero one. Alpha, Strike Team Leader. Bravo, Engine. "
        "Brush fire at 1400 north oak Street, one seven Romeo, Mike Mike, five five, three zero. "
        "officer B C Doe radio Bravo four. Reply yes four eight two"
    )


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("17rmm5530", "one seven Romeo, Mike Mike, five five, three zero"),
        ("17R MM 551 0", "one seven Romeo, Mike Mike, five five one, zero"),
        ("28.29, -81.36", "two eight point two nine, minus eight one point three six"),
        (
            "28°17'24\"N 81°21'36\"W",
            "two eight degrees, one seven point four zero zero minutes north, "
            "zero eight one degrees, two one point six zero zero minutes west",
        ),
        ("See https://maps.google.com/?q=28.29000,-81.36000.", "See a map link."),
        ("Box 0510", "Box zero five one zero"),
        ("box A123", "box Alpha one two three"),
        ("BOX 12-A", "box one two dash Alpha"),
        ("PO Box 120", "P O box 120"),
        ("Mission 26-0001", "Mission two six dash zero zero zero one"),
        ("26-0012 is filled", "two six dash zero zero one two, is filled"),
        ("E51 & Engine 120", "Echo five one, and Engine one two zero"),
        ("TANKER15", "tanker one five"),
        ("(407) 555-0100", "four zero seven, five five five, zero one zero zero"),
        ("Rescue +14075550100", "Rescue four zero seven, five five five, zero one zero zero"),
        ("Rescue 407-555-0100", "Rescue four zero seven, five five five, zero one zero zero"),
        ("03:05", "zero three zero five hours"),
        ("14:00 hrs", "14 hundred hours"),
        ("0300", "zero three hundred hours"),
        ("by 1430", "by 14 30 hours"),
        ("Staged at 1430.", "Staged at 14 30 hours."),
        ("DO NOT RESPOND", "do not respond"),
        ("ETA 20, EMS at O'BRIEN PARK", "E T A 20, E M S at o'brien park"),
        ("I-75 MM 55.5", "interstate 75 mile marker 55.5"),
        ("US27 at SR-50", "U S 27 at state road 50"),
        ("I-4 EB at CR 532", "interstate 4 eastbound at county road 532"),
        ("1450 N Main St & E 5th Ave", "1450 north Main Street and east 5th Avenue"),
        ("fire at W Oak Rd and NE Pine Blvd", "fire at west Oak Road and northeast Pine Boulevard"),
        ("Strike Team (Type-II)", "Strike Team, type 2"),
        ("Oak St/S Elm Dr", "Oak Street and south Elm Drive"),
        ("Orlando and Port St. Lucie", "Orlando and Port St. Lucie"),
        ("10 SW 5th Ave Apt 4", "10 southwest 5th Avenue apartment 4"),
        ("Rescue 1400 Oak St", "Rescue 1400 Oak Street"),
        ("14 E St", "14 E Street"),
        ("100 St. Cloud Rd", "100 St. Cloud Road"),
    ],
)
def test_what_a_voice_would_garble_is_reworded(text, said):
    assert speakable(text) == said


@pytest.mark.parametrize(
    "text",
    [
        "Staging at 1400 Oak Street.",
        "Staging by 1430 Broadway.",
        "2 engines, 2,000 gallons, 40 acres, .5 miles.",
        "3rd alarm at 2:30 pm in St. Cloud.",
        "Press 1 for yes, 2 for no, 9 to repeat.",
    ],
)
def test_what_a_voice_reads_well_is_left_alone(text):
    assert speakable(text) == text


PIECES = [*"0159 ,.-:()<>\nANE", "box ", "Engine ", "17R MM 55 30", "28.29, -81.36", " Oak St", "14:05", "É"]


@settings(derandomize=True, deadline=None, database=None, max_examples=200)
@given(st.text(max_size=60) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_text_comes_out_as_one_line_with_no_markup_and_nothing_after_it_lost(text):
    said = speakable(f"{text} staging")
    assert not re.search(r"[<>&\n]", said)
    assert said.endswith("staging")
