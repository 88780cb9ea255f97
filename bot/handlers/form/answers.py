"""Reads a submitted form into commands. With any fault nothing is taken, and the page comes back as typed."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from bot.flows.model.commands import Claim, File
from bot.flows.model.dossier import Dossier, Estimate, Member, contact_key
from bot.language import papers
from bot.language.phones import phone_in
from bot.language.privacy import REMOVED, redact_personal
from bot.language.tidying import tidy
from bot.paperwork.rates import Schedule
from bot.paperwork.timesheets import Timesheet

LONGEST = 80  # characters in a box
MOST_PEOPLE = 90  # on one unit, which may be a whole task force

_CONTACT = ("contact", "relationship", "phone", "phone2")


@dataclass
class Answers:
    """What is in each box, and the name of each box's fault."""

    values: dict[str, str] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)
    was_redacted: bool = False

    @staticmethod
    def posted(form: Mapping[str, object]) -> "Answers":
        answers = Answers()
        for name, value in form.items():
            typed = " ".join(tidy(str(value)[: 4 * LONGEST]).split())
            # A phone with a digit missing is also nine digits. It is refused as a phone, and so is not kept.
            kept = typed if name.endswith(("cell", "phone", "phone2")) else redact_personal(typed)
            answers.values[name] = " ".join(kept.replace(REMOVED, "").split()) if kept != typed else kept
            answers.was_redacted |= kept != typed
            if len(typed) > LONGEST:
                answers.faults[name] = "long"
        return answers

    def get(self, name: str, read: Callable[[str], str] = str, fault: str = "", needed: bool = False) -> str:
        typed = self.values.get(name, "")
        if not (value := typed and read(typed)) and (typed or needed):
            self.faults.setdefault(name, fault if typed else "needed")
        return value

    def rows(self, position: int) -> int:
        """How many of a unit's people have anything filled in."""
        used = (
            re.fullmatch(rf"{position}\.([0-9]{{1,2}})\.\w+", name) for name, v in self.values.items() if v
        )
        return min(max((int(found[1]) for found in used if found), default=0), MOST_PEOPLE)


def filed(dossier: Dossier) -> Answers:
    """The form as it stands. Emergency contacts are never shown again."""
    values: dict[str, str] = {}
    if dossier.estimate:
        values |= {"hourly": dossier.estimate.hourly, "transport": dossier.estimate.transport}
    for position, crew in dossier.crews.items():
        for row, member in enumerate(crew, 1):
            given = {"role": member.role, "name": member.name, "cell": member.cell.removeprefix("+1")}
            values |= {f"{position}.{row}.{name}": value for name, value in given.items()}
    return Answers(values)


def read_papers(
    answers: Answers, agency: str, positions: list[int], dossier: Dossier
) -> tuple[File, dict[str, dict[str, str]]]:
    """The command, and apart from it the emergency contacts. A part that is left empty stays as it was."""
    estimate, contacts = None, {}
    crews: dict[int, list[Member]] = {}
    if answers.get("hourly") or answers.get("transport"):
        estimate = Estimate(
            *(answers.get(n, papers.amount, "dollars", True) for n in ("hourly", "transport"))
        )
        if answers.values.get("positions") != str(positions):
            answers.faults["hourly"] = "units_changed"
    named = {m.key for p, crew in dossier.crews.items() if not answers.rows(p) for m in crew}
    for position in positions:
        crew = []
        for at in (f"{position}.{row}." for row in range(1, answers.rows(position) + 1)):
            has_contact = any(answers.get(at + name) for name in _CONTACT)
            if not (has_contact or any(answers.get(at + name) for name in ("role", "name", "cell"))):
                continue
            name, cell = answers.get(at + "name", needed=True), answers.get(at + "cell", phone_in, "phone")
            crew.append(member := Member(name, answers.get(at + "role"), cell, has_contact))
            if member.key in named:
                answers.faults.setdefault(at + "name", "twice")
            named.add(member.key)
            if has_contact:
                contacts[contact_key(agency, name)] = {
                    "name": answers.get(at + "contact", needed=True),
                    "relationship": answers.get(at + "relationship"),
                    "phone": answers.get(at + "phone", phone_in, "phone", needed=True),
                    "phone2": answers.get(at + "phone2", phone_in, "phone"),
                }
        crews |= {position: crew} if crew else {}
    return File(agency, estimate, crews), contacts


def claimed(sheets: Mapping[str, Timesheet]) -> Answers:
    values: dict[str, str] = {}
    for key, sheet in sheets.items():
        given = sheet.claimed
        values |= {f"{key}.code": given.code, f"{key}.pay": given.pay, f"{key}.miles": given.miles}
        values |= {f"{key}.{day}.worked": hours for day, hours in given.worked.items()}
        values |= {f"{key}.{day}.travel": hours for day, hours in given.travel.items()}
    return Answers(values)


def read_hours(answers: Answers, sheets: Mapping[str, Timesheet], schedule: Schedule | None) -> list[Claim]:
    """One claim for each unit of which something is new. An empty box changes nothing."""
    rates, claims = schedule.rates if schedule else {}, []
    for key, sheet in sheets.items():
        before, unit = sheet.claimed, sheet.unit
        code = answers.get(f"{key}.code", lambda typed: typed if typed in rates else "", "code")
        given = {name: answers.get(f"{key}.{name}", papers.amount, name) for name in ("pay", "miles")}
        new: dict[str, object] = {n: v for n, v in given.items() if v and v != getattr(before, n)}
        if code and (code, rates[code].equipment) != (before.code, before.equipment):
            new |= {"code": code, "equipment": rates[code].equipment}
        days: dict[str, dict[str, str]] = {"worked": {}, "travel": {}}
        for day in sheet.days:
            hours = {kind: answers.get(f"{key}.{day}.{kind}", papers.hours, "hours") for kind in days}
            if Decimal(hours["worked"] or 0) + Decimal(hours["travel"] or 0) > 24:
                answers.faults[f"{key}.{day}.worked"] = "day"
            for kind, count in hours.items():
                if count and count != getattr(before, kind).get(str(day)):
                    days[kind][str(day)] = count
        if new := new | {kind: changed for kind, changed in days.items() if changed}:
            whose = {"agency": unit.agency, "party": unit.committed.facts["party"], "units": [unit.name]}
            claims.append(
                Claim(
                    new | whose | {"positions": [unit.position.number], "resources": [unit.position.resource]}
                )
            )
    return claims
