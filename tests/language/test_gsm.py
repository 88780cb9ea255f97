import string

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.language.gsm import fits, fold, segments

GSM = set(string.printable) - set("`\t\v") | set("£¥èéùìòÇØøÅåΔΦΓΛΩΠΨΣΘΞÆæßÉ¤¡ÄÖÑÜ§¿äöñüà€")


@pytest.mark.parametrize(
    ("typed", "folded"),
    [
        ("\u201cO\u2019Brien\u2019s\u201d `barn`", "\"O'Brien's\" 'barn'"),
        ("5\u2011001 \u2014 \u221281.36…", "5-001 - -81.36..."),
        ("a\u00a0b\u202fc\td\u2028e\r\nf", "a b c d\ne\r\nf"),
        ("\ufeffY\u200bE\u00adS\u200e 48\u20602\x00\x1b\u3164", "YES 482"),
        ("\uff22\uff2f\uff38 \uff11\uff12 ٣٤", "BOX 12 34"),
        ("1\ufe0f\u20e32\ufe0f\u20e3", "12"),
        ("Peña Martínez, Cafe\u0301, Łódź, façade", "Peña Martinez, Café, Lodz, facade"),
        ("28°17\u203224\u2033N 81.36° W", "28 deg 17'24\"N 81.36 deg W"),
        ("90ºF, 1º piso", "90 deg F, 1o piso"),
        ("Москва 北京", "Moskva BeiJing"),
        ("ь \ue000 \ud800 ا", "' ? ? ?"),  # noqa: RUF001
        ("\U0001f525 \U0001f44d\U0001f3fd", ":fire: :thumbsup:"),
    ],
)
def test_folding(typed, folded):
    assert fold(typed) == folded


@pytest.mark.parametrize(
    ("typed", "folded"),
    [
        ("1½ story", "1 1/2 story"),
        ("1\u200b¾ line", "1 3/4 line"),
        ("2¹\u2044₂ inch", "2 1/2 inch"),
        ("½ mile", "1/2 mile"),
        ("½5", "1/2 5"),
        ("10² and 900 ft²", "10^2 and 900 ft^2"),
        ("①②", "1 2"),
        ("28·5", "28.5"),
        ("40\u00d760", "40x60"),
    ],
)
def test_a_number_keeps_its_meaning(typed, folded):
    assert fold(typed) == folded


def test_the_whole_alphabet_is_kept_and_sent_as_gsm():
    alphabet = "".join(sorted(GSM))
    assert fold(alphabet + "\u200b") == alphabet
    assert segments(alphabet) == 1


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.text(st.characters()))
def test_any_text_folds_into_the_alphabet(text):
    assert set(fold(text)) <= GSM


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("", 1),
        ("a" * 160, 1),
        ("a" * 161, 2),
        ("a" * 306, 2),
        ("a" * 307, 3),
        ("[" * 80, 1),
        ("a" * 159 + "€", 2),
        ("a" * 152 + "[" + "a" * 152, 3),
        ("a" * 69 + "°", 1),
        ("a" * 70 + "°", 2),
        ("[" * 69 + "°", 1),
        ("°" * 134, 2),
        ("°" * 135, 3),
        ("\U0001f525" * 35, 1),
        ("\U0001f525" * 67, 3),
    ],
    ids=lambda value: f"{len(value)} characters" if isinstance(value, str) else None,
)
def test_segments(text, count):
    assert segments(text) == count
    assert fits(text, count)
    assert not fits(text, count - 1)
