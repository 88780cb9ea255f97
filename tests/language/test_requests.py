"""Requests with their fields in any order, and places that come back as they were typed."""

from hypothesis import example, given, settings
from hypothesis import strategies as st

from bot.flows.commands import read

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)

NAMES = """
    Oak, O\u2019Brien, Pi\u00f1\u00f3n, McCoy, St. John's, Dr. King, 42nd, Mission, Radio, Stage,
    Stage Coach, Channel, Box Elder, Drill, Go Kart, Officer, Staging, Location, Status, Fire Tower, Yes,
    No Name, Cancel, Old Mission
"""
streets = st.builds(
    "{} {}{} {}{}".format,
    st.integers(1, 99999),
    st.sampled_from(["", "N. ", "SW "]),
    st.sampled_from([name.strip() for name in NAMES.split(",")]),
    st.sampled_from(["St", "Rd", "Avenue", "Dr", "Way", "Trail"]),
    st.sampled_from(["", ", Kissimmee", " Apt. 4", ", St. Cloud, FL"]),
)
points = st.sampled_from(
    [
        "17R MM 55 30",
        "17rmm55123012",
        "28.2919, -81.4076",
        "28-17.514 N 81-24.456 W",
        "https://maps.apple.com/?ll=28.2919,-81.4076&q=Box%2012",
        "geo:28.2919,-81.4076",
    ]
)
places = (
    streets
    | points
    | st.sampled_from(["Heritage Park", "the high school", "Mission Inn", "Hwy 192 & Oak St"])
)
separators = st.sampled_from(["; ", ", ", ". ", "\n", " "])


@seeded
@given(places, places, separators, st.sampled_from([" ", ": "]), st.permutations(range(7)), st.booleans())
def test_labelled_fields_come_back_as_typed_in_any_order(location, staging, separator, joiner, order, go):
    labelled = [
        ("box", "box", "5-001"),
        ("incident", "incident type", "brush fire"),
        ("location", "location", location),
        ("staging", "staging", staging),
        ("officer", "officer", "Capt. J. Doe"),
        ("radio_id", "radio", "B4"),
        ("task", "mission", "structure protection"),
    ]
    pieces = [labelled[at][1] + joiner + labelled[at][2] for at in order]
    request = read(separator.join(pieces + ["GO"] * go))
    assert (request.fields, request.go, request.loose) == (
        {name: value for name, _, value in labelled},
        go,
        "",
    )


@seeded
@given(places, places, separators, st.sampled_from([str, str.upper, str.lower]))
@example("17R MM 55 30", "1 Fire Tower St", "; ", str)
@example("2 Fire Tower Rd", "3 Ladder Ln", "; ", str)
def test_places_in_a_sentence_come_back_as_typed(location, staging, separator, case):
    request = read(case(f"need box 5-001 for a house fire at {location}{separator}stage at {staging}"))
    typed = {"box": "5-001", "incident": "house fire", "location": location, "staging": staging}
    assert request.fields == {name: case(value) for name, value in typed.items()}
    assert not (request.go or request.drill or request.terse or request.loose)


@seeded
@given(
    places,
    st.sampled_from(["staging ", "staging: ", "Staging at ", "staging moved to ", "change staging to "]),
)
def test_a_label_and_a_place_alone_are_terse(place, label):
    request = read(label + place)
    assert (request.fields, request.terse) == ({"staging": place}, True)
