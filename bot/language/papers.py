"""What an agency files by text or on the form: money, hours and the names of a crew."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal

from phonenumbers import PhoneNumberFormat, PhoneNumberMatcher, format_number
from rapidfuzz import fuzz

from bot.language.privacy import REMOVED, redact_personal

_AMOUNT = r"(?:\d{1,3}(?:,\d{3}){1,2}|\d{1,8})(?:\.\d{1,2})?"
_HOURLY = r"hourly|(?:/ ?|per |an )(?:h|hr|hour)\b"
_HOUR, _MINUTE = r"(?:h|hrs?|hours?)\.?", r"(?:m|mins?|minutes?)\.?"
_HOURS = [
    re.compile(way, re.IGNORECASE | re.ASCII)
    for way in (
        rf"(?P<whole>\d\d?(?:\.\d{{0,4}}|,\d\d?)?|\.\d{{1,4}}) ?(?:{_HOUR})?",
        rf"(?P<whole>\d\d?)?:(?P<minutes>[0-5]\d) ?(?:{_HOUR})?",
        rf"(?P<whole>\d\d?) ?{_HOUR},? ?(?:and )?(?P<minutes>[0-5]\d|\d(?= ?m)) ?(?:{_MINUTE})?",
        rf"(?P<minutes>\d{{1,3}}) ?{_MINUTE}",
        rf"(?:(?P<whole>\d\d?)[ -])?(?P<above>1|3(?=/4))/(?P<below>[24]) ?(?:{_HOUR})?",
    )
]
_FRACTIONS = str.maketrans({"¼": " 1/4", "½": " 1/2", "¾": " 3/4"})
_TRANSPORT = r"transport(?:ation)?|travel"
_ROLES = """
    lt, lieutenant, capt, cpt, captain, chief, bc, dc, ac, stl, tfl, leader, officer, en, eng, engineer, de,
    driver, ff, firefighter, pm, medic, paramedic, emt, rn, nurse, pilot, tech
"""
_ROLE = "(?:{})".format("|".join(_ROLES.replace(",", " ").split()))
_PERSON = re.compile(rf"(?:(?P<role>{_ROLE}(?:[/ ]{_ROLE})?)\b[./: ]+)?(?P<name>.*)", re.IGNORECASE)
_MOMENT = re.compile(
    r"(?:(?P<month>\d\d?)/(?P<day>\d\d?)(?:/(?:20)?(?P<year>\d\d))?,? (?:at )?)?"
    r"(?P<hour>\d\d?)(?:[:.]?(?P<minute>\d\d))? ?(?:(?P<half>[ap])\.?m?\.?|h|hrs)?",
    re.IGNORECASE | re.ASCII,
)
_SUFFIXES = ("jr", "sr", "ii", "iii", "iv")
_SUFFIX = re.compile(rf",\s*({'|'.join(_SUFFIXES)})\b", re.IGNORECASE)
_CONTACT = re.compile(
    r"(?i:\b(?:contacts?|next of kin|nok|wife|husband|spouse|mother|father|mom|dad|partner|sister|brother"
    r"|daughter|fiancee?|girlfriend|boyfriend)\b)|\bICE\b|\bson\b"
)


def amount(text: str) -> str:
    """Dollars and cents as decimal text, or nothing if it is not an amount."""
    return _figure(re.sub(r"(?i)^(?:usd|(?:us)?\$) ?| ?(?:\$|usd|dollars?)$", "", text.strip()))


def rate(text: str) -> str:
    """An amount that may say that it is by the hour."""
    return amount(re.sub(rf"(?i) ?(?:hourly|(?:/ ?|per |an? )?{_HOUR})$", "", text.strip()))


def miles(text: str) -> str:
    return _figure(re.sub(r"(?i) ?(?:mi\.?|miles?)$", "", text.strip()))


def _figure(text: str) -> str:
    """A comma before one or two last digits is a decimal point, as some phones' keypads have it."""
    text = re.sub(r"^(\d+),(\d\d?)$", r"\1.\2", text).removesuffix(".")
    is_one = re.fullmatch(rf"{_AMOUNT}|\.\d\d?", text, re.ASCII)
    return f"{Decimal(text.replace(',', '')):.2f}" if is_one else ""


def hours(text: str) -> str:
    """The hours of one day, as 7.5, 7:30, 7 1/2 hrs or 7h 30m, in decimal text to a hundredth. Or nothing."""
    text = " ".join(text.translate(_FRACTIONS).split())
    if not (found := next(filter(None, (way.fullmatch(text) for way in _HOURS)), None)):
        return ""
    said = found.groupdict("0")
    whole, minutes = (Decimal(said.get(part, "0").replace(",", ".")) for part in ("whole", "minutes"))
    count = whole + minutes / 60 + Decimal(said.get("above", 0)) / Decimal(said.get("below", 1))
    return str(count.quantize(Decimal("0.01"), ROUND_HALF_UP)) if count <= 24 else ""


def estimate_in(text: str) -> tuple[str, str] | None:
    """The hourly and the transport cost. Each needs its word, since swapped they would still look right.

    One that is left out is empty.
    """
    text = re.sub(r"(?i)\b(?:and|for|plus|costs?|dollars)\b", " ", text)
    tokens = re.findall(rf"(?i)({_HOURLY})|({_TRANSPORT})|({_AMOUNT})|(-\$?\d|[^\s$:;,.=-])", text)
    kinds = "".join("ht#?"[next(i for i, part in enumerate(token) if part)] for token in tokens)
    amounts = [amount(token[2]) for token in tokens if token[2]]
    kinds = kinds.replace("h#h", "h#")
    if not re.fullmatch("(h#|#h)(t#|#t)?|(t#|#t)(h#|#h)?", kinds):
        return None
    amounts.append("")
    return (amounts[0], amounts[1]) if "h" in kinds[:2] else (amounts[1], amounts[0])


def hours_in(text: str, today: date) -> tuple[date, str] | None:
    """A day, today if none is named, and its hours."""
    when = re.search(r"(?i)\b(?:(today)|(yesterday)|(\d\d?)/(\d\d?))\b", text)
    rest = text.replace(when[0], " ") if when else text
    if not (worked := hours(re.sub(r"(?i)\b(?:on|for|worked)\b|[,;](?!\d)|\.\s*$", " ", rest))):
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
        cell, part = split_phone(part)
        person = _PERSON.fullmatch(" ".join(part.split()).strip(" ,;:()-"))
        assert person is not None
        if re.search(r"\d", person["name"]):
            return []
        if re.search(r"[^\W\d]", person["name"]):
            crew.append((person["name"], person["role"] or "", cell))
        elif cell and crew:
            crew[-1] = (*crew[-1][:2], cell)
    return crew


def split_phone(text: str) -> tuple[str, str]:
    """The first phone number, in E.164 and with any extension behind it; and the rest of the text."""
    if not (match := next(iter(PhoneNumberMatcher(text, "US")), None)):
        return "", text
    number, extension = format_number(match.number, PhoneNumberFormat.E164), match.number.extension
    return number + f" ext. {extension}" * bool(extension), text.replace(match.raw_string, " ", 1)


def phone_as_written(phone: str) -> str:
    return re.sub(r"^\+1(\d{3})(\d{3})(\d{4})", r"(\1) \2-\3", phone)


def moment_in(text: str, near: datetime) -> datetime | None:
    """As 4/14 14:30, 1430 or 2:30 pm. With no date or year, the one nearest to `near`."""
    if not (found := _MOMENT.fullmatch(text.strip())):
        return None
    hour, minute, half = int(found["hour"]), int(found["minute"] or 0), (found["half"] or "").lower()
    if not (1 <= hour <= 12 if half else found["minute"]):
        return None
    days = [near.date() + timedelta(days=step) for step in (0, -1, 1)]
    if found["month"]:
        days = []
        for year in [2000 + int(found["year"])] if found["year"] else range(near.year - 1, near.year + 2):
            with suppress(ValueError):
                days.append(date(year, int(found["month"]), int(found["day"])))
    with suppress(ValueError):
        clock = time(hour % 12 + 12 * (half == "p") if half else hour, minute)
        return min((datetime.combine(day, clock, near.tzinfo) for day in days), key=lambda at: abs(at - near))
    return None


def is_part_of_name(one: str, other: str) -> bool:
    """Whether one has all the words of the other, as "Ann Roe" has of "Roe"."""
    first, second = (set(re.findall(r"[\w'-]+", name.casefold())) for name in (one, other))
    is_within = first <= second or second <= first
    return bool(first and second) and is_within and not (first ^ second) & set(_SUFFIXES)


def is_same_name(one: str, other: str) -> bool:
    """Whether one could be a correction of the other."""
    return is_part_of_name(one, other) or fuzz.token_sort_ratio(one.casefold(), other.casefold()) >= 75


def is_filing(text: str) -> bool:
    """Whether a remark is a roster, an estimate or hours that could not be taken."""
    return bool(re.match(r"(?i)\W*(?:[\d-]+\W+)?(?:roster|estimate|hours)\b", text))


def names_a_contact(text: str) -> bool:
    return bool(_CONTACT.search(text))


def split_reason(text: str) -> tuple[str, str]:
    """Whom an override is for, if it names anyone, and why."""
    found = re.fullmatch(r"(?is)(?:for )?(?:(all)\b[\s:;,-]*|([^:;\n]{1,60})[:;\n]\s*)(.*)", text)
    return ((found[1] or found[2]).strip(), found[3].strip()) if found else ("", text)
