"""Reads a .drill file into steps. docs/drills.md describes the language."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from bot.errors import RuncardError

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400}

_SPAN = r"(?P<amount>\d{1,6}(?:\.\d+)?) ?(?P<unit>s|min|h|d)"
_NAME = r"(?:(?! (?:shows|clicks|presses|submits|fills in|says) )[^<>#])+?"
_SLACK = rf"(?:(?P<who>{_NAME}) in (?=#))?(?P<where>#\w+|{_NAME}(?= in Slack))(?: in Slack)?"
_DEGREES = r"-?\d{1,3}\.\d+"
_TEXT = r"(?: (?P<text>.*))?"

# Tried in order. A verb is the name of the player's method, and the groups are its arguments.
_GRAMMAR = {
    "title": r"drill: ?(?P<value>.+)",
    "plan": r"plan: ?(?P<value>.+)",
    "start": r"start: ?(?P<value>.+)",
    "only": r"only (?P<value>twilio|slack)",
    "dispatch": r"dispatch phone: ?(?P<value>.+)",
    "code": r"(?P<value>GO) needs its code",
    "socket": r"(?P<value>socket) mode",
    "ignore": r"(?P<stop>stop )?ignor(?:e|ing) (?P<names>[^<>]+)",
    "wait": rf"wait {_SPAN}",
    "restart": rf"restart(?: after {_SPAN})?",
    "run": r"the bot (?P<state>stops|starts)",
    "outage": r"(?P<vendor>Twilio|Slack|mail) is (?P<state>down|back)",
    "reach": rf"(?P<kind>texts|calls) to (?P<who>{_NAME}) (?P<state>fail|go unanswered|work again)",
    "archive": r"(?P<where>#\w+) is (?P<state>archived|back)",
    "budget": rf"at most (?P<most>\d{{1,6}}) (?P<what>text|segment)s?(?: to (?P<who>{_NAME}))? so far",
    "edit": rf"{_SLACK} edits to (?P<text>.+)",
    "expect_post": rf"{_SLACK}(?P<thread> thread)? <{_TEXT}",
    "say": rf"{_SLACK}(?P<thread> thread(?: of (?P<on>[^<>]+?))?)? >{_TEXT}",
    "shows": rf"{_SLACK} (?:shows|(?P<absent>does not show)) (?P<text>.+)",
    "click": rf"{_SLACK} clicks (?P<label>.+?)(?: (?P<nth>\d{{1,2}}))?(?: on (?P<on>.+))?",
    "submit": rf"(?P<who>{_NAME}) in Slack submits{_TEXT}",
    "fill_in": rf"(?P<who>{_NAME}) fills in the (?P<page>papers|hours):{_TEXT}",
    "press": rf"(?P<who>{_NAME}) presses (?P<digits>(?:[\d*#]|{{\w+}})+)",
    "ring": rf"(?P<who>{_NAME}) calls",
    "speak": rf"(?P<who>{_NAME}) (?:says nothing|(?P<how>says|mumbles) (?P<text>.+))",
    "share": rf"(?P<who>{_NAME}) shares (?P<north>{_DEGREES}), ?(?P<east>{_DEGREES})(?: with (?P<text>.+))?",
    "hang_up": rf"(?P<who>{_NAME}) hangs up",
    "expect": rf"(?P<who>{_NAME})(?: by (?P<by>mail|phone))? <{_TEXT}",
    "text": rf"(?P<who>{_NAME}) >{_TEXT}",
}
_HEADINGS = ("title", "plan", "start", "only", "socket", "dispatch", "code")


@dataclass(frozen=True)
class Step:
    line: int
    verb: str
    arguments: dict[str, str]


@dataclass(frozen=True)
class Script:
    path: Path
    headings: dict[str, Step]
    steps: tuple[Step, ...]

    def heading(self, verb: str, default: str = "") -> str:
        return self.headings[verb].arguments["value"] if verb in self.headings else default


class DrillError(RuncardError):
    """A script has a mistake, or the bot did not do as it says."""

    def __init__(self, path: Path, line: int, reason: str) -> None:
        super().__init__(f"{path}, line {line}: {reason}")
        self.line, self.reason = line, reason


def read_script(path: Path) -> Script:
    try:
        source = path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise RuncardError(f"The drill {path} cannot be read: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise RuncardError(f"The drill {path} is not UTF-8 text. Save it as UTF-8.") from None
    headings: dict[str, Step] = {}
    steps: list[Step] = []
    for number, line in _lines(source):
        step = _step(path, number, line)
        if step.verb not in _HEADINGS:
            steps.append(step)
        elif step.verb in headings or any(earlier.verb != "ignore" for earlier in steps):
            raise DrillError(path, number, f'"{line}" belongs at the top of the drill, once.')
        else:
            headings[step.verb] = step
    if all(step.verb == "ignore" for step in steps):
        raise RuncardError(f"Nothing happens in the drill {path}. Add a line such as: Chief > MENU")
    return Script(path, headings, tuple(steps))


def _lines(source: str) -> Iterator[tuple[int, str]]:
    """Each line with its number, joined to the indented lines that continue it."""
    start, whole = 0, ""
    for number, line in enumerate(source.split("\n"), 1):
        if not line.strip() or re.match(r"\s*#(\s|#|$)", line):
            continue
        if whole and line[0] in " \t":
            whole += " " + line.strip()
            continue
        if whole:
            yield start, whole
        start, whole = number, line.strip()
    if whole:
        yield start, whole


def _step(path: Path, number: int, line: str) -> Step:
    # Spacing before the arrow is free, so that a script can be set in columns.
    head, *rest = re.split(r"([<>])", line, maxsplit=1)
    tidy = " ".join([*head.split(), *filter(None, (part.strip() for part in rest))])
    for verb, pattern in _GRAMMAR.items():
        if found := re.fullmatch(pattern, tidy, re.IGNORECASE):
            return Step(number, verb, {name: part for name, part in found.groupdict().items() if part})
    raise DrillError(
        path,
        number,
        f'"{line}" is not a line of a drill. Write NAME > what they send, NAME < what they get, '
        "or wait 3 min. A comment starts with # and a space.",
    )
