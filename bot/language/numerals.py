"""Numbers as dictation spells them."""

import re

from bot.language.tidying import any_of

_ONES = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
_TEENS = ["ten", "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen"]
_TENS = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"]
_VALUES = {word: value for value, word in enumerate([*_ONES, *_TEENS, "nineteen"])}
_VALUES |= {word: 20 + 10 * step for step, word in enumerate(_TENS)}

DIGIT_WORD = any_of(", ".join(_ONES))
NUMBER_WORD = f"(?:(?:{'|'.join(_TENS)})[ -]{DIGIT_WORD}|{any_of(', '.join(_VALUES))})"


def number(plain: str) -> int:
    """The value of "25" or "twenty five"."""
    return int(plain) if plain.isdecimal() else sum(_VALUES[word] for word in re.split("[ -]", plain))


def digits(plain: str) -> str:
    """The digits of "482", "4 8 2" or "four eight two". Other words are passed over."""
    return "".join(str(number(digit)) for digit in re.findall(rf"\d|\b{DIGIT_WORD}", plain))
