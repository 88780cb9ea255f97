"""Labels as a plan's forms print them, put into the words that the reader knows."""

import re
from functools import lru_cache

from bot.language.phones import phone_in
from bot.plans import Plan
from bot.plans.model import COUNT, MORE_OF_A_PLACE, REMARKS, UNLABELLED

_OURS = {"box": "box", "needs": "need", "task": "mission:", "radio_id": "radio ID:", UNLABELLED: ""}
_BUILT_IN = (
    r"staging(?: area| location| officer)?|stage|officer|(?:incident )?location|incident(?: type)?|mission|"
    r"(?:radio )?channel|radio(?: id)?|chief|agency|needs?"
)
_NEXT_FIELD = re.compile(
    rf"[.,] (?=(?:staging|stage|officer|location|mission|channel|radio|need|box) )"
    rf"|[.,]? (?=(?:{_BUILT_IN}) ?:)",
    re.IGNORECASE,
)
_OPENS = r"(?:^|(?<=[;\n|])|(?<=[;,.|] ))"
_COLON = r"(?: ?:|(?<=#)| ?\?:?(?= ?(?:y|n|yes|no)\b))"
_EDGE = " ,;\n"
_LAST_GO = re.compile(r"(?i)[.,] go\W{0,3}$")


def relabel(text: str, plan: Plan) -> tuple[str, list[str]]:
    """The text with each label opening a clause; and the entries for which there is no field."""
    labels = [(typed, name) for typed, name, value in plan.spellings if not value]
    labels += [(typed, name) for name, each in plan.labels.items() for typed in each]
    found = list(_pattern(tuple(typed for typed, _ in labels)).finditer(text)) if labels else []
    if not found:
        return text, []
    fields = {_bare(typed): name for typed, name in labels}
    titles = {
        name: extra.title for rules in plan.deployments.values() for name, extra in rules.fields.items()
    }
    kept, remarks = [text[: found[0].start()]], []
    previous = ""
    for label, following in zip(found, [*found[1:], None], strict=False):
        name, rest = fields[_bare(label[0])], text[label.end() : following.start() if following else None]
        end = value_end(rest)
        if name == MORE_OF_A_PLACE:
            if previous in ("staging", "location") and not kept[-1].strip(" ;\n").count(";"):
                kept[-1] = f"{kept[-1].strip(_EDGE)}, {rest}"
                continue
            name = "location" if re.match(r"\d+ [a-zA-Z]", rest) else REMARKS
        if name == REMARKS and previous == "officer" and phone_in(rest[:end]):
            kept[-1] = f"{kept[-1].strip(_EDGE)} {rest}"
        elif name == COUNT and previous == "needs" and (count := rest[:end].strip(" ,")).isdecimal():
            kept[-1:] = [kept[-1].replace("need ", f"need {count} ", 1), rest[end:].lstrip(" .,")]
        elif name in (REMARKS, COUNT):
            remarks += [label[0] + rest[:end].strip(" ,")] if rest[:end].strip(" ,") else []
            kept.append(rest[end:].lstrip(" .,"))
        elif name in titles or not rest[:end].strip(" ,"):  # a box of the form may be left empty
            kept.append(f"{titles[name]}: {rest}" if rest[:end].strip(" ,") else rest)
        else:
            rest = _as_teams(rest[:end], plan) + rest[end:] if name == "needs" else rest
            kept.append(f"{_OURS.get(name, f'{name}:')} {rest}")
        previous = name
    return "; ".join(filter(None, (each.strip(_EDGE) for each in kept))), remarks


def value_end(typed: str) -> int:
    """A value runs to the end of its clause, to another field's label, or to a last GO."""
    ends = (re.search(r"[;\n]", typed), _NEXT_FIELD.search(typed), _LAST_GO.search(typed))
    return min((end.start() for end in ends if end), default=len(typed))


def _as_teams(typed: str, plan: Plan) -> str:
    """Where teams come by running card, a form names their type alone: "Ambulance" is no single unit."""
    pieces = re.split(r"(?i)(,? and(?:/or)? |, )", typed.rstrip())
    return "".join((plan.running_cards and plan.team_named(f"{each} task force")) or each for each in pieces)


def _bare(label: str) -> str:
    return re.sub(r"[^a-z\d#&]", "", label.casefold())


@lru_cache(maxsize=8)
def _pattern(labels: tuple[str, ...]) -> re.Pattern[str]:
    """Most need a colon or the like. One word must open a clause: "FOR Lake County: ..." has no label."""
    loose = (
        ("" if " " in label else _OPENS)
        + _spelled(label)
        + (rf"(?:{_COLON}|(?= \d))" if label.endswith(" number") else _COLON)
        + (rf"|{_OPENS}{_spelled(label)}(?= \w)" if label.count(" ") > 1 else "")
        for label in sorted(labels, key=len, reverse=True)
    )
    return re.compile(rf"\b(?:{'|'.join(loose)}) ?(?! ?\d\d-\d{{4}}\b)", re.IGNORECASE | re.ASCII)


def _spelled(label: str) -> str:
    return "[ /,('\u2019-]{0,3}".join(re.findall(r"[a-z\d]+|[#&]", label.casefold())) + r"\)?"
