"""Words of warning, which must reach the units whatever else their text is taken for."""

import re
from collections.abc import Iterator
from itertools import islice

from bot.language.shorthand import phrases, spell
from bot.language.tidying import fold, tidy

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

_OF_AN_ALARM = re.compile(r"\b(?:alarm|upgrade|level|second|third|fourth|fifth|[2-9](?:nd|rd|th))\b")
# Few words open a clause so surely that they need no comma before them.
_OPENS = r"(?:(?:give|get|send) me|i need|i want|and (?:give|get|send|strike|upgrade|add|stag\w+))\b"
_CLAUSE = re.compile(rf"\b(?!and )\w(?:(?! - |(?<!ahead) {_OPENS})[^,.;:!\n])*")
_MOST_CLAUSES = 8
_HEDGES = re.compile(
    r"\?|\b"
    + phrases("""
        if, unless, when, once, until, in case, maybe, might, may, probably, later, soon, wait, standby,
        hold (?:off|on|that), cancel, disregard, never ?mind, scratch that, said, says, asked, told, tomorrow,
        yesterday, last (?:night|time|week), in \\d+ min\\w*
    """)
)
_TAKES_BACK = re.compile(
    r"\b(?:but|only|except|without|minus|after|not yet|just (?!jumped)|actually)\b"
    r"|\b(?:no|not|hold)(?: \w+)?\W*$|\b(?:alarm|level)\b|^\W*(?:\d\w*|third|fourth)\W*$|\bmake (?:it|that)\b"
)
_UNSAYS = re.compile(r"(?:n'?t|\b(?:not|never|to|they|he|will|would|did|do|think|before))\W*$")
# After other words, a bare "second alarm" may be a report.
_ONLY_NAMES_IT = re.compile(r"(?:an? |the )?\w+ alarm(?: level)?\W*")
_CALL_SIGNS = re.compile(r"(?i)^(?:[\w ]{0,20}command to )?(?:dispatch|runcard|control)\b(?=\W*$)")
_OF_A_BUILDING = phrases(r"""
    attic, cockloft, loft, roof, eaves, walls?, ceiling, basement, cellar, crawl ?space, garage, kitchen,
    floors?, windows?, house, barn, building, exposures?, apartments?, upstairs, downstairs, next door
""")
_SIZE_UP = re.compile(
    r"(?i)(?:^|(?<=[,.;!] ))(?:the |heavy )?(?:fire|flames|smoke|it)(?:'?s| is| are| has)?"
    r"(?: (?:now|already|up|got|gotten|spread|spreading|extended|extending|running|showing|coming))*"
    r"(?: (?:in|into|through|thru|to|on|from|out|out of))? (?:the )?(?:\w+ )??"
    rf"{_OF_A_BUILDING}(?: now)?(?=$|[,.;!]| - | {_OPENS})"
)
_MARKS = " ,.;:!-\n"


def warns(text: str) -> bool:
    return bool(_WARNING.search(spell(tidy(text)).plain))


def without_size_up(text: str) -> str:
    """Without the clauses that only say where in a building the fire is."""
    return _SIZE_UP.sub("", tidy(text)).strip(_MARKS)


def apart(text: str) -> tuple[str, str] | None:
    """The first clause and the rest, if the rest leaves the first to stand: "RELEASE, watch the wires"."""
    found = _FIRST_CLAUSE.fullmatch(tidy(text))
    return None if not found or qualifies(found["rest"]) else (found["first"], found["rest"])


def qualifies(rest: str) -> bool:
    return bool(_QUALIFIES.search(_ROAD.sub("", spell(rest).plain)))


def around_an_alarm(text: str) -> Iterator[tuple[str, str]]:
    """Each clause that may call for a higher alarm, with the rest of a text that leaves it to stand."""
    typed = tidy(text)
    plain = fold(typed)
    if not _OF_AN_ALARM.search(plain) or _HEDGES.search(spell(typed).plain):
        return
    for found in islice(_CLAUSE.finditer(plain), _MOST_CLAUSES):
        before, after = typed[: found.start()], typed[found.end() :]
        if not _OF_AN_ALARM.search(found[0]) or _TAKES_BACK.search(spell(after).plain):
            continue
        is_run_on = before.rstrip()[-1:].isalnum()
        if before and (_ONLY_NAMES_IT.fullmatch(found[0]) or (is_run_on and _UNSAYS.search(fold(before)))):
            continue
        rest = (_CALL_SIGNS.sub("", before), re.sub(r"(?i)^\W*and ", "", after))
        if before or after.strip(_MARKS):
            yield typed[slice(*found.span())], ", ".join(filter(None, (each.strip(_MARKS) for each in rest)))
