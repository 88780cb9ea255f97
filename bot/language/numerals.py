"""Numbers as dictation spells them."""

import re

from text_to_num import alpha2digit, text2num

from bot.language.tidying import any_of

# The grammar needs these as patterns. Their values come from text2num.
_ONES = "zero, one, two, three, four, five, six, seven, eight, nine"
_TEENS = "ten, eleven, twelve, thirteen, fourteen, fifteen, sixteen, seventeen, eighteen, nineteen"
_TENS = "twenty, thirty, forty, fifty, sixty, seventy, eighty, ninety"

DIGIT_WORD = any_of(_ONES)
NUMBER_WORD = f"(?:(?:{_TENS.replace(', ', '|')})[ -]{DIGIT_WORD}|{any_of(f'{_ONES}, {_TEENS}, {_TENS}')})"


def number(plain: str) -> int:
    """The value of "25" or "twenty five"."""
    return int(plain) if plain.isdecimal() else int(text2num(re.sub("[ -]zero$", "", plain), "en"))


def in_figures(plain: str) -> str:
    """With "sixty two hundred" as 6200, "tenth" as 10th, and "nine oh five" as 905."""
    figures = re.sub(r"(?<=\d) oh? (?=\d\b)", " 0", alpha2digit(plain, "en", threshold=0))
    return re.sub(r"\b(\d\d?) (\d\d)\b(?= [a-z\d])", r"\1\2", figures)


def digits(plain: str) -> str:
    """The digits of "482", "4 8 2" or "four eight two". Other words are passed over."""
    return "".join(str(number(digit)) for digit in re.findall(rf"\d|\b{DIGIT_WORD}", plain))
