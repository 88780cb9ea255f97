"""Each button and form of the desk as the command that it stands for. The flows decide; this translates.

A button's value says what it does, as in "heard yes 2". The fields beside it give the rest.
"""

import re
from collections.abc import Mapping
from datetime import timedelta

from bot.console.site import Refused
from bot.engine.commanding import Command
from bot.flows.model.inputs import Respond
from bot.language.arguments import Add, Heard, Picked, Quoted
from bot.language.utterances import Answer, Request, Verdict

Form = Mapping[str, str]

LONGEST_FIELD = 300
WAS = "_was."  # before a field's name: its value when the form was drawn

_VERDICTS: dict[str, Verdict] = {
    each: each for each in ("yes", "no", "unable", "skip", "ack", "approve", "deny")
}
_BETWEEN_UNITS = re.compile(r"(?i)\s*(?:[,;&]|\band\b)\s*|(?<=\d)\s+(?=[a-z])")
_UNIT = re.compile(r"[A-Z0-9]{1,20}")


def command_in(form: Form) -> Command:
    mission = form.get("_mission", "")
    match form.get("_do", "line").split():
        case ["line"]:
            return Command(_needed(form, "command", "Type a command first. MENU lists them."), mission)
        case ["say", *words]:
            return Command(" ".join(words), mission)
        case ["answer", verdict, ask, *letters] if verdict in _VERDICTS and _is_a_count(ask):
            return Command(
                "", mission, click=Respond(int(ask), _answer(form, verdict, letters), clicked=True)
            )
        case ["heard", "yes" | "no" as verdict, number] if _is_a_count(number):
            agency, agrees = _needed(form, "agency", "Name the agency that was heard."), verdict == "yes"
            units, minutes = (_units(form), _minutes(form)) if agrees else ((), None)
            span = None if minutes is None else timedelta(minutes=minutes)
            heard = Heard(
                "heard", text=agency, agrees=agrees, positions=(int(number),), units=units, span=span
            )
            return Command(f"HEARD {agency} {verdict.upper()}", mission, heard)
        case ["ask", number] if _is_a_count(number):
            agency = _needed(form, "agency", "Name the agency to ask.")
            if _units(form):
                raise Refused(422, 'Nothing was done. If that unit is going, press "They said yes".')
            return Command(f"ASK {agency}", mission, Picked("ask", text=agency, positions=(int(number),)))
        case ["add"]:
            wanted = one_line(_needed(form, "resources", "Say what to add, like: 1 engine."))
            return Command(f"ADD {wanted}", mission, Add("add", text=wanted))
        case ["tell"]:
            message = _needed(form, "message", "Type what the units are to be told.")
            return Command(f"TELL {message}", mission, Quoted("tell", text=message))
        case ["details"]:
            if not (fields := {name: value for name, value in changed(form).items() if value}):
                raise Refused(422, "Nothing was changed. A detail can be replaced, but not emptied.")
            return Command(
                "; ".join(fields.values()), mission, Request(fields, mission=form.get("_number", ""))
            )
    raise Refused(400, reason="garbled")


def changed(form: Form) -> dict[str, str]:
    """Only what was edited, so that an old page never puts back what somebody has corrected since."""
    names = (name.removeprefix(WAS) for name in form if name.startswith(WAS))
    return {
        n: typed for n in names if (typed := one_line(form.get(n, ""))) != " ".join(form[WAS + n].split())
    }


def one_line(typed: str) -> str:
    if len(line := " ".join(typed.split())) > LONGEST_FIELD:
        raise Refused(
            422, f"Nothing was done: a field takes {LONGEST_FIELD} characters, and one has {len(line)}."
        )
    return line


def _answer(form: Form, verdict: str, letters: list[str]) -> Answer:
    units, minutes = (_units(form), _minutes(form)) if verdict == "yes" else ((), None)
    values = {name: value for name, value in changed(form).items() if value}
    remark = one_line(form.get("reason", ""))
    return Answer(
        _VERDICTS[verdict], letters=tuple(letters), units=units, eta=minutes, remark=remark, values=values
    )


def _needed(form: Form, name: str, otherwise: str) -> str:
    if not (typed := form.get(name, "").strip()):
        raise Refused(422, otherwise)
    return typed


def _units(form: Form) -> tuple[str, ...]:
    typed = filter(None, _BETWEEN_UNITS.split(one_line(form.get("unit", ""))))
    units = tuple(re.sub(r"[ .#-]", "", each).upper() for each in typed)
    if len(units) > 1 or not all(map(_UNIT.fullmatch, units)):
        raise Refused(422, "Nothing was done. Give one unit for a position, like E51, or leave it empty.")
    return units


def _minutes(form: Form) -> int | None:
    if not (typed := form.get("eta", "").strip()):
        return None
    if not (found := re.fullmatch(r"(?i)([0-9]{1,3}) *(?:m|min|mins|minutes)?", typed)):
        raise Refused(422, "Nothing was done. Give the ETA in minutes, like 20, or leave it empty.")
    return int(found[1])


def _is_a_count(typed: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,6}", typed))
