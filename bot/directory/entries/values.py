"""Cells in their usual spellings. Each reader gives the one meaning, or says why it cannot."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import cache, lru_cache

import phonenumbers

from bot.directory.model import WebhookFormat
from bot.directory.report import Unreadable

_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"))
_SCIENTIFIC = re.compile(r"\d([.,]\d+)?E\+\d+|\d[.,]\d+E\d+", re.IGNORECASE)
_USUAL_PHONE = re.compile(r"(?:\+?1[ -]?)?\(?([2-9]\d\d)\)?[ .-]?([2-9]\d\d)[ .-]?(\d{4})", re.ASCII)
_RETYPE = "Format the column as Text and type it again"
_YES = {"yes", "y", "true", "t", "1", "1.0", "x", "✓", "✔", "☑", "✅", "on", "opted in", "in service"}
_NO = {"no", "n", "false", "f", "0", "0.0", "☐", "off", "opted out", "out of service"}
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_MADE_A_DATE = re.compile(
    rf"\d{{1,2}}[- ]{_MONTH}([- ]\d+)?|{_MONTH}[- ]\d+|\d+/\d+/\d+.*"
    r"|(19|20)\d\d-\d\d-\d\d.*|\d{{4}}-\d\d-01|\d+:\d\d.*",
    re.IGNORECASE,
)
_DATE_FORMS = ("%m %d %Y", "%m %d %y", "%Y %m %d", "%b %d %Y", "%b %d %y", "%d %b %Y", "%d %b %y", "%Y%m%d")
_EXCEL_DAY_ZERO = date(1899, 12, 30)


def plain(text: str) -> str:
    """With ordinary digits, letters and hyphens, and without the apostrophe that marks text in Excel."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_DASHES).replace("\ufe0f", "")
    return text.replace("\n", " ").lstrip("'")


def parts(text: str, separators: str = ";,\n") -> list[str]:
    return [part.strip() for part in re.split(f"[{separators}]", text) if part.strip()]


@lru_cache
def yes_or_no(text: str) -> bool:
    word = plain(text).casefold().rstrip(".")
    if word not in _YES | _NO:
        raise Unreadable("should be yes or no")
    return word in _YES


@lru_cache
def count(text: str) -> int:
    digits = plain(text)
    if re.fullmatch(r"[0-9]{1,3}(,[0-9]{3})+", digits):
        digits = digits.replace(",", "")
    if re.fullmatch(r"\+?[0-9]+([.,][0-9]{1,2}|(\.[0-9]+)?[eE]\+?[0-9]{1,2})?", digits):
        number = float(digits.replace(",", "."))
        if number.is_integer() and number < 1e6:
            return int(number)
    raise Unreadable("should be a whole number")


@lru_cache
def ordinal(text: str) -> int:
    """An order or an alarm level: 2, 2nd, "second alarm"."""
    word = re.sub(r"alarm|level|(?<=\d)(st|nd|rd|th)|[ #]|\.$", "", plain(text).casefold())
    named = {name: n for n, name in enumerate(_ORDINALS, 1)} | {"box": 1, "primary": 1, "alternate": 2}
    with suppress(Unreadable):
        if 1 <= (number := named.get(word) or count(word)) <= 99:
            return number
    raise Unreadable("should be 1 for the first, 2 for the second, and so on")


def crew(text: str) -> int:
    if not (found := re.fullmatch(r"(?i)(?:min\w*\.? )?(\d\d?)(?:\.0)?\+?(?: [a-z]+)?", plain(text))):
        raise Unreadable("should be a number of people, such as 4")
    return int(found[1])


def minutes(text: str) -> int:
    if not (found := re.fullmatch(r"(?i)(\d{1,4})(?:\.0)? ?(?:m|mins?|minutes?)?\.?", plain(text))):
        raise Unreadable("should be a whole number of minutes, such as 8")
    return int(found[1])


def phone(text: str) -> str:
    """In E.164."""
    if (usual := _USUAL_PHONE.fullmatch(text)) and _is_area_code(usual[1]):  # spares a slow parse
        return f"+1{''.join(usual.groups())}"
    typed = re.sub(r"^(tel|cell|mobile|phone)[:.]? ?| ?\((c|m|cell|mobile)\)$", "", plain(text).casefold())
    if _SCIENTIFIC.fullmatch(typed):
        raise Unreadable(f"is in scientific notation, which loses digits. {_RETYPE}")
    if re.search(r"\d\W*(x|ext|extension|#)\W*\d+$", typed):
        raise Unreadable("has an extension, which cannot be dialed or texted. Give a direct number")
    typed = re.sub(r"(?<=\d{7})\.0+$", "", typed)
    digits = re.sub(r"[ ()./+-]", "", typed)
    if not (digits.isascii() and digits.isdecimal()) or len(digits) > 15:
        raise Unreadable("should be one phone number, such as (407) 555-0100")
    if len(digits) == 7:
        raise Unreadable("has no area code")
    with suppress(phonenumbers.NumberParseException):
        number = phonenumbers.parse(typed, "US")
        if phonenumbers.is_valid_number(number):
            return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)
    raise Unreadable("is not a phone number that can exist. Check its digits and its area code")


@cache
def _is_area_code(code: str) -> bool:
    return phonenumbers.is_valid_number_for_region(phonenumbers.parse(f"+1{code}5550100"), "US")


def email(text: str) -> str:
    address = re.sub(r"^mailto:|^[^<>@]*<(.*)>$", r"\1", plain(text), flags=re.IGNORECASE)
    if not re.fullmatch(r"[\w.!#$%&'*+/=?^`{|}~-]+@[\w-]+(\.[\w-]+)+", address, re.ASCII):
        raise Unreadable("should be one email address")
    return address.lower()


def webhook(text: str) -> str:
    """A notice never crosses a network in the clear."""
    host = r"https://[a-z0-9][a-z0-9.-]*|http://(?:localhost|127\.0\.0\.1)"
    match = re.fullmatch(
        rf"(?:{host})(?::(\d{{1,5}}))?(?:[/?][!-~]*)?", text.strip(), re.IGNORECASE | re.ASCII
    )
    if not match or not 0 < int(match[1] or 1) < 65536:
        raise Unreadable("should be one address that starts with https://, with no user name in it")
    return match[0]


def webhook_format(text: str) -> WebhookFormat:
    if (name := plain(text).casefold()) not in ("json", "cap"):
        raise Unreadable("should be json or cap")
    return "cap" if name == "cap" else "json"


def slack_channel(text: str) -> str:
    if not (match := re.fullmatch(r"(?:https://\S+/)?([CG][A-Z0-9]{2,})/?", plain(text))):
        raise Unreadable(
            "should be a channel ID, such as C024BE91L. It is at the foot of the channel's details"
        )
    return match[1]


def slack_user(text: str) -> str:
    if not (match := re.fullmatch(r"(?:https://\S+/|<?@)?([UW][A-Z0-9]{2,})>?", plain(text))):
        raise Unreadable('should be a member ID, such as U024BE7LH. Use "Copy member ID" in their profile')
    return match[1]


def fdid(text: str) -> str:
    """Always five characters, so zeros that a spreadsheet dropped can be put back."""
    code = plain(text).upper().removesuffix(".0")
    if not re.fullmatch(r"[A-Z0-9-]{1,10}", code):
        raise Unreadable(f"is not an FDID. {_RETYPE}")
    return "" if not code.strip("0") else code.zfill(5) if code.isdecimal() else code


def box(text: str) -> str:
    number = re.sub(r"^((box( alarm)?\b|#)[ :#]*)+", "", plain(text), flags=re.IGNORECASE)
    if _MADE_A_DATE.fullmatch(number):
        raise Unreadable(f"is a date that the spreadsheet made of a box number. {_RETYPE}")
    if _SCIENTIFIC.fullmatch(number):
        raise Unreadable(f"is in scientific notation. {_RETYPE}")
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9 ./-]{0,23}", number):
        raise Unreadable("is not a box number that a chief could text. Use letters, digits and hyphens")
    return re.sub(r" ?- ?", "-", number)


def day(text: str) -> date:
    """Month first, as in the United States."""
    typed = re.sub(r"[ t]\d{1,2}:\d\d.*|^(mon|tue|wed|thu|fri|sat|sun)[a-z]*", "", plain(text).casefold())
    if re.fullmatch(r"[3-6][0-9]{4}(\.0)?", typed):
        return _EXCEL_DAY_ZERO + timedelta(days=float(typed))
    typed = re.sub(rf"{_MONTH}[a-z]*", r" \1 ", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", typed))
    words = " ".join(re.findall(r"\w+", typed))
    for form in _DATE_FORMS if " " in words or len(words) == 8 else ():
        with suppress(ValueError):
            if 1950 <= (found := datetime.strptime(words, form).date()).year < 2200:  # noqa: DTZ007
                return found
    raise Unreadable("should be a date, month first or as 2025-10-14")


def degrees(text: str) -> float:
    match = re.fullmatch(r"([NSEW]?) ?([-+]?[0-9]{1,3}(?:[.,][0-9]+)?)°? ?([NSEW]?)", plain(text).upper())
    if not match:
        raise Unreadable("should be decimal degrees, such as -81.36")
    value = float(match[2].replace(",", "."))
    return -abs(value) if match[1] + match[3] in ("S", "W") else value


def point(text: str) -> tuple[float, float]:
    typed = plain(text).strip("()[]")
    for separator in (";", ", ", ",", "/", r"(?<=[\dNS°]) (?=[-+EW\d])"):
        if len(halves := re.split(separator, typed)) == 2:
            with suppress(Unreadable):
                return degrees(halves[0].strip()), degrees(halves[1].strip())
    raise Unreadable('should be a latitude and a longitude, such as "28.29, -81.36"')
