"""What an agency files by text or on the form: money, hours and the names of a crew."""

import re
from datetime import date, timedelta
from decimal import Decimal

from phonenumbers import PhoneNumberFormat, PhoneNumberMatcher, format_number

from bot.language.privacy import REMOVED, redact_personal

_AMOUNT = r"(?:\d{1,3}(?:,\d{3}){1,2}|\d{1,8})(?:\.\d{1,2})?"
_HOURLY = r"hourly|(?:/ ?|per |an )(?:h|hr|hour)\b"
_TRANSPORT = r"transport(?:ation)?|travel"
_ROLES = """
    lt, lieutenant, capt, cpt, captain, chief, bc, dc, ac, stl, tfl, leader, officer, en, eng, engineer, de,
    driver, ff, firefighter, pm, medic, paramedic, emt, rn, nurse, pilot, tech
"""
_ROLE = "(?:{})".format("|".join(_ROLES.replace(",", " ").split()))
_PERSON = re.compile(rf"(?:(?P<role>{_ROLE}(?:[/ ]{_ROLE})?)\b[./: ]+)?(?P<name>.*)", re.IGNORECASE)
_SUFFIX = re.compile(r",\s*(jr|sr|ii|iii|iv)\b", re.IGNORECASE)
_CONTACT = re.compile(
    r"(?i:\b(?:contacts?|next of kin|nok|wife|husband|spouse|mother|father|mom|dad|partner|sister|brother"
    r"|daughter|fiancee?|girlfriend|boyfriend)\b)|\bICE\b|\bson\b"
)


def amount(text: str) -> str:
    """Dollars and cents as decimal text, or nothing if it is not an amount."""
    found = re.fullmatch(rf"\$? ?({_AMOUNT})", text.strip(), re.ASCII)
    return f"{Decimal(found[1].replace(',', '')):.2f}" if found else ""


def hours(text: str) -> str:
    """The hours of one day, as 7.5 or 7:30, in decimal text to a hundredth. Nothing if it is not that."""
    found = re.fullmatch(r"(\d\d?(?:\.\d\d?)?|\.\d\d?)|(\d\d?):([0-5]\d)", text.strip(), re.ASCII)
    if not found:
        return ""
    count = Decimal(found[1]) if found[1] else Decimal(found[2]) + Decimal(found[3]) / 60
    return f"{count:.2f}" if count <= 24 else ""


def estimate_in(text: str) -> tuple[str, str] | None:
    """The hourly and the transport cost. Each needs its word, since swapped they would still look right."""
    text = re.sub(r"(?i)\b(?:and|for|plus|costs?|dollars)\b", " ", text)
    tokens = re.findall(rf"(?i)({_HOURLY})|({_TRANSPORT})|({_AMOUNT})|(-\$?\d|[^\s$:;,.=-])", text)
    kinds = "".join("ht#?"[next(i for i, part in enumerate(token) if part)] for token in tokens)
    amounts = [amount(token[2]) for token in tokens if token[2]]
    kinds = kinds.replace("h#h", "h#")
    if not re.fullmatch("(h#|#h)(t#|#t)|(t#|#t)(h#|#h)", kinds):
        return None
    return (amounts[0], amounts[1]) if "h" in kinds[:2] else (amounts[1], amounts[0])


def hours_in(text: str, today: date) -> tuple[date, str] | None:
    """A day, today if none is named, and its hours."""
    when = re.search(r"(?i)\b(?:(today)|(yesterday)|(\d\d?)/(\d\d?))\b", text)
    rest = text.replace(when[0], " ") if when else text
    if not (worked := hours(re.sub(r"(?i)(?<![a-z])(?:h|hrs?|hours?|on|for|worked)\b|[,;]\s|\.$", "", rest))):
        return None
    if not when or not when[3]:
        return today - timedelta(days=bool(when and when[2])), worked
    month, day = int(when[3]), int(when[4])
    try:
        return date(today.year - (month > today.month), month, day), worked
    except ValueError:
        return None


def crew_in(text: str) -> list[tuple[str, str, str]]:
    """Each person's name, position and cell. Semicolons or lines part them, or else commas."""
    text = _SUFFIX.sub(r" \1", redact_personal(text).replace(REMOVED, ""))
    crew: list[tuple[str, str, str]] = []
    for part in re.split(r"[;\n]" if re.search(r"[;\n]", text.strip("; \n")) else r",| and | & ", text):
        cell = ""
        for match in list(PhoneNumberMatcher(part, "US"))[:1]:
            cell = format_number(match.number, PhoneNumberFormat.E164)
            part = part.replace(match.raw_string, " ")
        person = _PERSON.fullmatch(" ".join(part.split()).strip(" ,;:()-"))
        assert person is not None
        if re.search(r"\d", person["name"]):
            return []
        if re.search(r"[^\W\d]", person["name"]):
            crew.append((person["name"], person["role"] or "", cell))
        elif cell and crew:
            crew[-1] = (*crew[-1][:2], cell)
    return crew


def names_a_contact(text: str) -> bool:
    return bool(_CONTACT.search(text))


def split_reason(text: str) -> tuple[str, str]:
    """Whom an override is for, if it names anyone, and why."""
    found = re.fullmatch(r"(?is)(?:for )?(?:(all)\b[\s:;,-]*|([^:;\n]{1,60})[:;\n]\s*)(.*)", text)
    return ((found[1] or found[2]).strip(), found[3].strip()) if found else ("", text)
