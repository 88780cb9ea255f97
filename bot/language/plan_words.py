"""The words that a plan adds to the grammar: its kinds of deployment, its modes and its own fields.

They are lifted out of a text, and the fixed grammar reads what is left.
"""

import re
from dataclasses import replace
from functools import lru_cache

from bot.language import echoes
from bot.language.reading import read
from bot.language.tidying import tidy
from bot.language.utterances import Answer, Noise, Order, Request, Utterance
from bot.plans import Plan

KIND, MODE = "kind", "mode"  # among a request's fields

Spellings = tuple[tuple[str, str, str], ...]  # as typed, the field, and the value if the words are one

# What may stand before a keyword or a label in its clause.
_LEAD = r"(?:^|[;\n]|[.,] )\s*(?:drill\W{1,3})?(?:\d\d-\d{4}\W{1,3})?(?:(?:approve|deny) \d{3,5}\W{1,3})?"


def understand(text: str, plan: Plan) -> Utterance:
    said = read(text)
    is_a_message = isinstance(said, Order) and said.word in ("tell", "log", "injury", "damage")
    if is_a_message or isinstance(said, Noise) or echoes.is_echo(rest := tidy(text)):
        return said
    lifted, rest = _lift(rest, plan.spellings)
    if not lifted:
        return said
    match read(rest):
        case Request() as request:
            return replace(request, fields=request.fields | lifted)
        case Answer(verdict="approve" | "deny") as answer:
            return replace(answer, values=lifted)
        case Noise(kind="empty"):
            return Request(lifted)
    return said


def _lift(text: str, spellings: Spellings) -> tuple[dict[str, str], str]:
    lifted: dict[str, str] = {}
    while spellings and (found := _pattern(spellings).search(text)):
        words = (found["keyword"] or found["label"] or found["inline"]).casefold()
        field, value = next(
            (field, value)
            for typed, field, value in spellings
            if typed == words and bool(value) == bool(found["keyword"])
        )
        if field in lifted:  # said twice: the second stays in the text, to be read back
            break
        lifted[field] = value or (found["value"] or found["inline_value"]).strip(" .,")
        start = found.start("keyword" if value else "label" if found["label"] else "inline")
        text = text[:start] + text[found.end() :].lstrip(" ,:")
    return lifted, re.sub(r"^[\s;.,]+|[\s;,]+$|(?<=;)[ ;]*;", "", text)


@lru_cache(maxsize=8)
def _pattern(spellings: Spellings) -> re.Pattern[str]:
    """A keyword opens the text or is a clause to itself. A label opens a clause, or has a colon after it."""

    def any_of(are_values: bool) -> str:
        words = sorted(
            {typed for typed, _, value in spellings if bool(value) == are_values}, key=len, reverse=True
        )
        return "|".join(map(re.escape, words)) or "(?!)"

    keywords, labels = any_of(True), any_of(False)
    goes_on = rf"(?=\s*(?:$|[;\n,.:])|\s+(?:{keywords}|need|box|for|request\w*|go\b))"
    return re.compile(
        rf"{_LEAD}(?:(?P<keyword>{keywords})\b{goes_on}|(?P<label>{labels})\b[ :=#]+(?P<value>[^;\n]*[^;\s]))"
        rf"|\b(?P<inline>{labels}) ?: *(?P<inline_value>[^;\n]*[^;\s])",
        re.IGNORECASE | re.ASCII,
    )
