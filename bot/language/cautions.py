"""Words of warning, which must reach the units whatever else their text is taken for."""

import re

from bot.language.shorthand import phrases, spell
from bot.language.tidying import tidy

_WARNING = re.compile(
    r"\b"
    + phrases(r"""
        watch, careful, caution, beware, avoid, look out, heads up, be advised, mind the, danger\w*,
        hazard\w*, (?:stay|keep) (?:off|out|away|clear|back), do not (?:use|take|cross|enter|drive|come),
        slow down, (?:wires?|lines?|trees?|poles?) (?:is |are )?(?:down|across), live wires?, downed, icy?,
        fog\w*, slick, flood\w*, washed out, (?:bridge|road) (?:is )?(?:out|closed|blocked), propane,
        collapse\w*, wind (?:is |has )?shift\w*, jumped
    """)
)
# Words with which the rest of a text may narrow, put off or take back the command that opens it.
_QUALIFIES = re.compile(
    r"\?|\d|\b"
    + phrases("""
        not(?! (?:use|take|cross|enter|drive)), no, if, unless, when(?! (?:you )?(?:leav|pull|back|go)\\w*),
        once, after, until, except, but, only, just(?! jumped), maybe, might, may, later, soon, wait, hold,
        cancel, disregard, never ?mind, keep(?! (?:off|out|away|clear|back))
    """)
)
_ROAD = re.compile(r"\b(?:on|hwy|highway|route|sr|us|cr|i)[ -]\d{1,4}\b")
_FIRST_CLAUSE = re.compile(r"(?P<first>[^,.;!\n]{1,60}?)(?:[,.;!\n]| - )\W*(?P<rest>\w.*)", re.DOTALL)


def warns(text: str) -> bool:
    return bool(_WARNING.search(spell(tidy(text)).plain))


def apart(text: str) -> tuple[str, str] | None:
    """The first clause and the rest, if the rest leaves the first to stand: "RELEASE, watch the wires"."""
    found = _FIRST_CLAUSE.fullmatch(tidy(text))
    if not found or _QUALIFIES.search(_ROAD.sub("", spell(found["rest"]).plain)):
        return None
    return found["first"], found["rest"]
