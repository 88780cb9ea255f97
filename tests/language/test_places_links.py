import pytest

from bot.language.places import PlaceError, Point, find, locate, pin_in_vcard, spans

HERE = Point.at(28.29, -81.36)
GOOGLE = "https://www.google.com/maps"


def card(*lines):
    return "\r\n".join(["BEGIN:VCARD", "VERSION:3.0", "FN:Dropped Pin", *lines, "END:VCARD"])


@pytest.mark.parametrize(
    "link",
    [
        "https://maps.apple.com/?ll=28.29,-81.36&q=Dropped%20Pin",
        "https://maps.apple.com/?sll=27.1,-80.1&amp;ll=28.29,-81.36",
        "https://maps.apple.com/?saddr=27.1,-80.1&daddr=28.29,-81.36",
        "https://maps.apple.com/place?address=14%20Oak%20St&coordinate=28.29%2C-81.36&name=Barn",
        "https://maps.apple.com/search?span=0.05,0.08&center=28.29,-81.36",
        "https://maps.google.com/?q=28.29,-81.36&entry=gps",
        "https://maps.google.com?q=loc:28.29,+-81.36+(Barn)&ll=27.1,-80.1",
        "maps.google.com/?q=28.29, -81.36",
        "HTTPS://MAPS.GOOGLE.COM/?Q=28.29,-81.36",
        f"{GOOGLE}/search/?api=1&query=28.29%2C-81.36",
        f"{GOOGLE}/search/28.29,+-81.36",
        f"{GOOGLE}/@28.29,-81.36,15z",
        f"{GOOGLE}/place/28.29,+-81.36/@27.1,-80.1,9z",
        f"{GOOGLE}/place/28%C2%B017'24.0%22N+81%C2%B021'36.0%22W/@27.1,-80.1,9z",
        f"{GOOGLE}/place/Barn/@27.1,-80.1,9z/data=!1m2!3d26.1!4d-80.5!8m2!3d28.29!4d-81.36!16s",
        f"{GOOGLE}/dir/27.1,-80.1/28.29,-81.36/@27.7,-80.7,9z/data=!3m1",
        f"{GOOGLE}/dir/?api=1&origin=27.1,-80.1&destination=28.29,-81.36",
        f"{GOOGLE}?f=d&daddr=14+Oak+St+@28.29,-81.36",
        f"{GOOGLE}?f=d&daddr=Barn+(rear)+@28.29,-81.36",
        "https://ul.waze.com/ul?ll=28.29%2C-81.36&navigate=yes",
        "geo:28.29,-81.36",
        "geo:28.29,-81.36,20;u=35",
        "geo:0,0?q=28.29, -81.36(Barn)",
        "geo:27.1,-80.1?z=9&q=28.29,-81.36(Barn)",
    ],
)
def test_the_pin_is_read_and_not_the_view_or_the_start(link):
    assert locate(link) == locate(f"<{link}>") == HERE
    for text in (f"the barn ({link}).", f"{link}; staging at the school", f"at {link}, 2 engines"):
        assert find(text) == HERE
        assert [text[start:end] for start, end in spans(text)] == [link]


@pytest.mark.parametrize(
    ("link", "reason"),
    [
        ("https://maps.app.goo.gl/Ab12?g_st=ic", "short link"),
        ("goo.gl/maps/Ab12", "short link"),
        ("https://maps.apple/p/Ab12", "short link"),
        ("https://maps.apple.com/place?place-id=I12", "no pin"),
        ("https://maps.apple.com/?address=14%20Oak%20St", "no pin"),
        ("https://maps.apple.com/?q=Barn&sll=27.1,-80.1", "no pin"),
        (f"{GOOGLE}/place/Barn/@27.1,-80.1,9z", "no pin"),
        (f"{GOOGLE}/dir/27.1,-80.1/Barn/@27.7,-80.7,9z", "no pin"),
        (f"{GOOGLE}/dir/27.1,-80.1//@27.1,-80.1,9z", "no pin"),
        ("geo:0,0?q=14+Oak+St", "no pin"),
        ("geo:0,0", "no pin"),
        ("https://example.org/?q=28.2900,-81.3600", "not to an Apple, Google or Waze map"),
        ("https://maps.google.com.example.org/?q=28.29,-81.36", "not to an"),
        ("https://[maps", "not a web address"),
    ],
)
def test_a_link_without_a_pin_passes_as_text(link, reason):
    with pytest.raises(PlaceError, match=reason):
        locate(link)
    assert find(link) is None
    assert spans(link) == [(0, len(link))]


def test_a_pin_off_the_globe_is_refused():
    with pytest.raises(PlaceError, match="latitude"):
        find("https://maps.google.com/?q=128.29,-81.36")


def test_a_link_ends_where_the_next_field_is_run_on():
    assert spans("geo:28.29,-81.36,staging at the school") == [(0, 16)]


@pytest.mark.parametrize(
    "lines",
    [
        ["URL;type=pref:http://maps.apple.com/?ll=28.290000\\,-81.360000&q=28.290000\\,-81.360000"],
        ["item1.URL;type=pref:http://maps.apple.com/?ll=28.29\\,-81.", " 36&q=Pin"],
        ["URL:https://example.org", "url:https://maps.apple.com/place?coordinate=28.29\\,-81.36"],
    ],
)
def test_a_location_card(lines):
    assert pin_in_vcard(card(*lines)) == locate(card(*lines)) == HERE


@pytest.mark.parametrize("line", ["TEL:+14075550100", "URL:http://maps.apple.com/?ll=128\\,-81", "URL:"])
def test_a_card_without_a_pin(line):
    assert pin_in_vcard(card(line)) is None
    with pytest.raises(PlaceError, match="no map pin"):
        locate(card(line))
