"""The words that a plan adds to the grammar: its kinds of deployment, its modes and its own fields.

They are lifted out of a text, and the fixed grammar reads what is left.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from bot.language import echoes, form_labels, later, needs
from bot.language.arguments import Add, Arguments, Secret
from bot.language.code_words import is_talk
from bot.language.forms import Syntax
from bot.language.numerals import NUMBER_WORD
from bot.language.reading import read
from bot.language.signatures import unsigned
from bot.language.tidying import fold, tidy
from bot.language.utterances import Answer, Known, Noise, Remark, Request, Utterance, Verdict
from bot.plans import Plan

KIND, MODE = "kind", "mode"  # among a request's fields
NUMBER = "#"  # among an approval's values: a number that came without its field's label
SEVERAL = " + "  # between the modes of a text that names more than one

Spellings = tuple[tuple[str, str, str], ...]  # as typed, the field, and the value if the words are one

# What may stand before a keyword or a label in its clause.
_LEAD = r"(?:^|[;\n]|[.,] )\s*(?:drill\W{1,3})?(?:\d\d-\d{4}\W{1,3})?(?:(?:approve|deny) \d{3,5}\W{1,3})?"
_NUMBERED = re.compile(rf" (?:\d+|{NUMBER_WORD})$")
_APPROVAL = re.compile(r"(?is)approved?(?: (?P<code>\d{3,5})(?![\w-]))?(?:[\s;,.:-]+|$)(?P<rest>.*)")
_GIVEN = re.compile(
    r"(?:go ahead|proceed|"
    r"(?:(?:[a-z]{2,9} ){0,3}?(?:mission|tasking|authorization|number|no\.?|#)(?: number)?(?: is)?[ :#]*)?"
    r"(?P<number>(?!\d\d-\d{4}\b)(?:[a-z]{1,5}-)?\d[\w-]{1,20}))[ .!]*",
    re.IGNORECASE,
)
_OF_THE_MISSION = re.compile(r"(?i)mission")
_BY_NUMBER = re.compile(
    r"(?:(?:mission )?(?P<before>\d\d-\d{4})\W{1,3})?(?P<verb>approved?|deny|ack)"
    r"(?(before)\b(?!\W{0,3}\d{3,5}\b(?!-))|\W{1,3}(?:mission )?#?(?P<after>\d\d-\d{4})\b)",
    re.IGNORECASE,
)
_APPROVERS_ADD = {"staging", "officer", "radio_id", "channel", "task"}
_HAS_A_CLOCK = re.compile(r"(?<![/\d])\d\d?:?\d\d(?![/\d])|\d ?[ap]m")
_GLOSS = r"(?: \((?:within|more than|up to) [^()]{1,30}\))?"  # as a form explains a mode
# Most texts are just what a page or a notice asked for, and need no listening to.
_PROMPTED: dict[str, Verdict] = {"yes": "yes", "no": "no", "ack": "ack"}
_AS_PROMPTED = re.compile(rf"(?ai)(?P<word>{'|'.join(_PROMPTED)}) (?P<code>[1-9]\d{{2,4}})")
_ADD = re.compile(r"\badd[:,]?\s")


def understand(text: str, plan: Plan, commands: Sequence[Syntax], known: Known) -> Utterance:
    if (found := _AS_PROMPTED.fullmatch(text)) and not known.expecting:
        return Answer(_PROMPTED[found["word"].lower()], found["code"])
    if found := _BY_NUMBER.match(tidy(text)):  # a mission's number does for a code, so one stands in for it
        coded = understand(f"{found['verb']} 100{found.string[found.end() :]}", plan, commands, known)
        if isinstance(coded, Answer) and coded.code == "100":
            return replace(coded, code="", box=found["before"] or found["after"])
    said = _added(tidy(text), commands, known) or read(text, commands, known)
    is_a_message = isinstance(said, Arguments) and said.is_verbatim
    if is_a_message or isinstance(said, Noise) or echoes.is_echo(rest := tidy(text)):
        return said
    if plan.secret_labels and (about_a_secret := _read_secret(rest, plan.secret_labels)):
        return about_a_secret
    whole = rest
    rest, remarks = (rest, []) if isinstance(said, Arguments) else form_labels.relabel(rest, plan)
    is_a_form = rest != whole
    lifted, rest = _lift(rest, plan)
    if approval := _approval(rest, lifted, remarks, known):
        return approval
    if isinstance(said, Remark | Request) and not lifted and (kind := _kind_among_needs(rest, plan, known)):
        lifted, rest = kind
    if isinstance(said, Remark | Request) and (timed := plan.default_deployment.report_field):
        modes = (rules.modes.get(lifted.get(MODE, "")) for rules in plan.deployments.values())
        is_due = any(mode and timed in mode.blocking for mode in modes)
        lifted, rest = later.lift(timed, lifted, rest, lambda words: read(words, commands, known), is_due)
    match read(rest, commands, known) if lifted or is_a_form else said:
        case Request() as request:
            request = replace(request, loose="; ".join(filter(None, [request.loose, *remarks])))
            return replace(request, fields=request.fields | lifted, hints=_hints(rest, request, plan))
        case _ if not lifted:
            return said
        case Answer(verdict="approve" | "deny") as answer:
            return replace(answer, values=lifted)
        case Noise(kind="empty") if lifted.keys() & plan.default_deployment.secrets:
            return said  # "code word didn't come" is talk
        case Noise(kind="empty") if not isinstance(said, Answer):  # "stand by" alone is still WAIT
            return Request(lifted)
    return said


def _approval(text: str, lifted: dict[str, str], remarks: list[str], known: Known) -> Answer | None:
    """An approval that gives a number, or such details as the radio channel."""
    if not (found := _APPROVAL.fullmatch(text)) or not (found["rest"] or remarks):
        return None
    values, others = dict(lifted), []
    for clause in [*re.split(r" ?[;\n] ?", found["rest"]), *filter(_OF_THE_MISSION.match, remarks)]:
        if not (number := _GIVEN.fullmatch(clause)) or NUMBER in values:
            others.append(clause)
        elif not found["code"] and clause.strip(" .!").isdecimal():  # that is its code
            return None
        elif number["number"]:
            values[NUMBER] = number["number"]
    if any(others):
        more = read("; ".join(others), (), known)
        if not isinstance(more, Request) or more.loose or more.mission or more.fields.keys() - _APPROVERS_ADD:
            return None
        values |= more.fields
    return Answer("approve", found["code"] or "", values=values) if found["code"] or values else None


def _added(text: str, commands: Sequence[Syntax], known: Known) -> Add | None:
    """ADD with names that only the plan knows, which a plain one stands in for while the command is read."""
    found = _ADD.search(plain := fold(text))
    if found and (end := needs.list_end(plain, found.end(), known.resources)) > found.end():
        said = read(f"{text[: found.end()]}1 engine{text[end:]}", commands)
        if isinstance(said, Add):
            return replace(said, text=text[found.end() : end])
    return None


def _hints(text: str, request: Request, plan: Plan) -> tuple[tuple[str, str], ...]:
    """Kinds and modes where they were not taken as such. They are queried, never guessed at."""
    for name in ("location", "staging"):
        text = text.replace(request.fields.get(name) or "\0", ";")
    found = [_meaning(each[0], plan, True) for each in _keywords(plan.spellings).finditer(text)]
    return tuple(dict.fromkeys([*found, *request.hints]))


def _kind_among_needs(text: str, plan: Plan, known: Known) -> tuple[dict[str, str], str] | None:
    """As in "need a statewide strike team"."""
    if found := _keywords(plan.spellings).search(text):
        field, value = _meaning(found[0], plan, True)
        rest = text[: found.start()] + text[found.end() :].lstrip()
        is_in_a_list = re.search(r"(?i)\b(?:need|request\w*|send) (?:\w+ )?$", text[: found.start()])
        request = read(rest, (), known) if field == KIND and is_in_a_list else None
        if isinstance(request, Request) and "needs" in request.fields:
            return {field: value}, rest
    return None


def _meaning(words: str, plan: Plan, is_keyword: bool) -> tuple[str, str]:
    """A field, and its value if the words are one."""
    wanted = re.sub("[ -]", "", words.casefold())
    return next(
        (field, value)
        for typed, field, value in plan.spellings
        if re.sub("[ -]", "", typed) == wanted and bool(value) == is_keyword
    )


def _read_secret(text: str, labels: tuple[str, ...]) -> Secret | None:
    """A secret's label alone asks for it, with NEW replaces it, and with a word or two checks them."""
    label, number = "|".join(map(re.escape, labels)), r"\d\d-\d{4}"
    found = re.fullmatch(
        rf"(?:(?P<before>{number})\W{{1,3}})?"
        r"(?:(?P<new>new )|(?:check|verify|(?:re)?send|what's|what is) (?:the )?)?"
        rf"(?:{label})\b(?: is)?\W{{0,4}}(?P<words>[a-z]{{1,30}}(?:[ -][a-z]{{1,30}})??)??"
        rf"\W{{0,3}}(?:(?:for )?(?P<after>{number}))?(?:\W{{0,3}}\b(?:please|pls|again))?\W{{0,3}}",
        fold(unsigned(text)),
    )
    if not found or (found["words"] and (found["new"] or is_talk(found["words"]))):
        return None
    about = found["before"] or found["after"] or ""
    return Secret("secret", about=about, text=found["words"] or "", agrees=True if found["new"] else None)


def _lift(text: str, plan: Plan) -> tuple[dict[str, str], str]:
    lifted: dict[str, str] = {}
    spellings = plan.spellings
    text = _led_to(spellings).sub("; ", text)
    while spellings and (found := _pattern(spellings).search(text)):
        words = found["keyword"] or found["label"] or found["inline"]
        field, value = _meaning(words, plan, bool(found["keyword"]))
        typed = found["value"] or found["inline_value"] or ""
        if field in lifted and _is_a_time(field, plan) and not _HAS_A_CLOCK.search(lifted[field]):
            typed = f"{lifted[field]} {typed}"  # a form gives the date and the time apart
        elif field == MODE and field in lifted:
            value = SEVERAL.join(dict.fromkeys([*lifted[MODE].split(SEVERAL), value]))
        elif field in lifted:  # said twice: the second stays in the text, to be read back
            break
        typed = re.sub(r"(?i)\b(?:date|time) ?: ?", "", typed) if _is_a_time(field, plan) else typed
        tail = _tail(typed, field, plan)
        lifted[field] = value or re.sub(r"(?i)^is ", "", typed.removesuffix(tail)).strip(" .,")
        start = found.start("keyword" if value else "label" if found["label"] else "inline")
        text = text[:start] + (tail.lstrip(".") + text[found.end() :]).lstrip(" ,:")
    return lifted, re.sub(r"^[\s;.,]+|[\s;,]+$|(?<=;)[ ;]*;", "", text)


def _tail(typed: str, field: str, plan: Plan) -> str:
    """What follows a value in its clause: GO, another field, or after a choice, all past a comma."""
    is_a_choice = any(
        field in rules.fields and rules.fields[field].choices for rules in plan.deployments.values()
    )
    found = re.search(r"[.,] .*", typed) if is_a_choice else None
    last = _keywords(plan.spellings).search(typed)
    if last and last.end() == len(typed) and re.fullmatch(r"\S*\d ", typed[: last.start()]):  # "1234 rapid"
        return last[0]
    return found[0] if found else typed[form_labels.value_end(typed) :]


def _is_a_time(field: str, plan: Plan) -> bool:
    return any(
        field in each.fields and each.fields[field].is_report_time for each in plan.deployments.values()
    )


def _any_of(spellings: Spellings, are_values: bool) -> str:
    """Longest first. A space or a hyphen in one may be either, or left out."""
    words = sorted(
        {typed for typed, _, value in spellings if bool(value) == are_values}, key=len, reverse=True
    )
    # After a comma, "level 2" may be the end of an address.
    loose = (
        ("(?<!, )" if _NUMBERED.search(word) else "") + "[ -]?".join(map(re.escape, re.split("[ -]", word)))
        for word in words
    )
    return "|".join(loose) or "(?!)"


@lru_cache(maxsize=8)
def _keywords(spellings: Spellings) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{_any_of(spellings, True)})\b", re.IGNORECASE | re.ASCII)


@lru_cache(maxsize=8)
def _led_to(spellings: Spellings) -> re.Pattern[str]:
    """A mode of several words may end a clause: "a task force for the next operational period"."""
    modes = _any_of(tuple(each for each in spellings if each[1] == MODE and each[0].count(" ") > 1), True)
    return re.compile(rf" for (?:the |an? )?(?=(?:{modes})\s*(?:$|[;\n]))", re.IGNORECASE | re.ASCII)


@lru_cache(maxsize=8)
def _pattern(spellings: Spellings) -> re.Pattern[str]:
    """A keyword opens the text or is a clause to itself. A label opens a clause, or has a colon after it."""
    keywords, labels = _any_of(spellings, True), _any_of(spellings, False)
    goes_on = rf"(?=\s*(?:$|[;\n,.:])|\s+(?:{keywords}|drill|need|box|for|request\w*|go\b))"
    return re.compile(
        rf"{_LEAD}(?:(?P<keyword>{keywords})\b{_GLOSS}{goes_on}"
        rf"|(?P<label>{labels})\b[ :=#]+(?P<value>[^;\n]*[^;\s]))"
        rf"|\b(?P<inline>{labels}) ?: *(?P<inline_value>[^;\n]*[^;\s])",
        re.IGNORECASE | re.ASCII,
    )
