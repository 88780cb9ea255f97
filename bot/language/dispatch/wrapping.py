"""What mail, gateways and phones put around a page, and the parts into which they cut it."""

import html
import re
from collections.abc import Sequence

from bot.language.dispatch.call_types import is_a_word, is_sayable
from bot.language.dispatch.glossary import Glossary
from bot.language.dispatch.shapes import OWN
from bot.language.parts import Part, all_parts
from bot.language.tidying import tidy
from bot.language.vocabulary import INCIDENT, LANDMARK, STREET

_LONGEST_PASTE = 1600  # characters, as a text may have
_COLUMNS = re.compile(r"\t+|(?<=[^\d\s]) {3,}(?=\S)")
_FORWARDED = re.compile(
    r"(?im)^(?:[> ]+|\W*(?:begin )?(?:forwarded|original) message\W*$|on .{5,80} wrote:$"
    r"|(?:from|to|cc|reply-to): ?[^:\n]*@[^:\n ]*$|(?:fwd?: ?)+|\[ext(?:ernal)?\] ?)"
)
_FOOTER = re.compile(
    r"(?i)\(?\b(?:(?:reply|te?xt|send) \"?stop\b|stop ?(?:to|2|=) ?(?:end|opt|stop|quit|unsub)|to unsubscribe"
    r"|msg ?(?:&|and) ?data|(?:please )?do not reply|this (?:is an|message (?:is|was)) (?:auto|sent|gen)"
    r"|sent (?:from my|via|by|using)|powered by)[^\n]*"
    r"|(?:confidentiality notice|disclaimer:|if you are not the intended"
    r"|this (?:e-?mail|message|communication)"
    r" (?:and any|may contain|(?:is|contains) (?:intended|confidential|privileged)))(?s:.*)"
)
_ADDRESSES = re.compile(r"<?[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+>?|<?https?://\S+")
_MARKUP = re.compile(r'"\w[\w ]*" ?: ?["\d\[{]|^"[^"]*", ?"|</\w+>|<br ?/?>')
_LAID_OUT = re.compile(r'(?m)(?:^|: ) ?[{\[<"]|<br ?/?>')
_KEY = re.compile(r'"(\w[\w ]*)" ?:')
_TAG = re.compile(r"<(\w+)(?: [^<>]*)?>(?=[^<>]*</\1>)")
_SCAFFOLD = re.compile(r'</?\w+(?: [^<>]*)?/?>|<\?.*?\?>|"\s?,\s?"|[{}"\[\]]')
_LAYOUT = ("p", "div", "span", "td", "th", "b", "i", "strong", "li", "font", "pre")
# An update may speak of a field and not label it: "location changed from 9 Elm Ct to 19 Elm Ct".
_CHANGED = re.compile(
    r"(?i)\b(call) upgraded to(?! (?:an? )?(?:\d|second|third))(?: an?\b)?"
    r"|\b(location|loc|address|addr|type|nature|problem|box|channel|comments?|notes?|remarks?|narrative)"
    r" (?:(?:has been|was) )?(?:added|changed?|updated?|corrected|upgraded)"
    r"(?::? from:? [^\n;]{1,80}? to\b:?| to\b:?|:)"
)
_ADDRESS = rf"(?i:\d (?:[\w.']+ ){{1,4}}{STREET})"
# A bare CROSS is a label only straight after the address or its town, and not in CROSS CREEK RD.
_BARE_CROSS = re.compile(
    rf"(?i)({_ADDRESS}[\s;,/*|.-]+"
    r"(?:(?!x|near|btwn|between)(?:st |[a-z]{4,} )?[a-z]{4,}[\s;,/*|-]+)?cross) "
    r"(?!(?:of|sts?|streets?|creek|keys?|timbers?|county|country|island|bay|roads?|hill|point|ridge)\b)"
    rf"(?=(?:[\w.']+ ){{1,3}}{STREET})"
)
_QUOTED = re.compile(r"""(?s)(?<![^\s:])(?:["\u201c]([^"]{25,})["\u201d]|['\u2018](.{25,})['\u2019])(?!\w)""")
_REMARK = re.compile(r"[A-Za-z']+ [a-z][A-Za-z ,.'!]*")
_NO_CROSS_STREET = re.compile(r"(?i)\bno (?:cross|x)[ -]?(?:streets?|sts?)\b(?: found| available)?(?!:)")

_COUNT = r"(?:(?:part|pt|msg|page) )?(?P<number>[1-9]) ?(?:/|of) ?(?P<total>[2-9])(?![\d/])"
_GOES_ON = r"\(con(?:'|\u2019)?t(?:'?d|inued)?\.?\)"
_PARTS = [
    re.compile(form, re.IGNORECASE | re.DOTALL)
    for form in (
        rf"\s*(?:{_GOES_ON}\s?)?[(\[]?{_COUNT}(?:[)\]]:?\s?|:\s?|\.?\s(?:- )?)(?P<text>.+)",
        rf"(?P<text>.+?)\s?[(\[]{_COUNT}[)\]]\s*",
        rf"(?P<text>.+?)\s{_COUNT}\s*",
    )
]
_ENDING = re.compile(rf"(?i)\s?(?:{_GOES_ON}|\((?:end|more)\))\s*$|^\.{{3}}|\.{{3}}$")
_NAMES_THE_NEXT = re.compile(rf"(?i)\s?{_GOES_ON}\s?{_COUNT}\s*$")
_WHOLE_WORD = re.compile(
    rf"(?i){STREET}|{LANDMARK}|{INCIDENT}|[ns][ew]?|[ew]|and|of|at|to|in|on|the|hills?|valley|grove|springs"
)


def unwrapped(text: str) -> str:
    """With a line break wherever columns stood apart."""
    text = (
        joined([_ENDING.sub("", part) for part in all_parts(text)], Glossary()) if all_parts(text) else text
    )
    text = _without_markup(text) if has_markup(text) else _unquoted(text)
    text = _FORWARDED.sub("", tidy(_COLUMNS.sub("\n", text)))
    return _FOOTER.sub("", text).strip()


def _unquoted(text: str) -> str:
    """Quote marks part a paste from the words that a person put around it."""
    found = _QUOTED.search(text[:_LONGEST_PASTE])
    if not found or re.search(_ADDRESS, text[: found.start()]):
        return text  # the page quotes a caller
    after = text[found.end() :].lstrip(" ,.")
    is_a_remark = _REMARK.fullmatch(after) and not OWN.match(after)
    return f"{text[: found.start()]}\n{found[1] or found[2]}\n{'notes: ' * bool(is_a_remark)}{after}"


def reworded(text: str) -> str:
    """What it says of a field in a phrase, as a label and a value."""
    text = _BARE_CROSS.sub(r"\1 of ", text)
    return _NO_CROSS_STREET.sub("\nnone\n", _CHANGED.sub(lambda found: f"{found[1] or found[2]}:", text))


def has_markup(text: str) -> bool:
    """That of JSON, XML, HTML or a row of CSV. A tag in the midst of a person's words is only text."""
    return ('"' in text or "<" in text) and bool(_MARKUP.search(text) and _LAID_OUT.search(text))


def _without_markup(text: str) -> str:
    """A key or a tag becomes a label. The text may have been cut short, so nothing is parsed."""
    text = _TAG.sub(lambda tag: "" if tag[1].lower() in _LAYOUT else f"\n{tag[1]}: ", text)
    text = _KEY.sub(r"\n\1:", text.replace("\\n", " ").replace("\\/", "/"))
    return html.unescape(_SCAFFOLD.sub("\n", text))


def without_addresses(text: str) -> str:
    """Of mailboxes and web pages."""
    return _ADDRESSES.sub("", text)


def page_part(text: str) -> Part | None:
    """It keeps the spaces at its ends, which say whether the cut fell inside a word."""
    text = _NAMES_THE_NEXT.sub("", text) if "(" in text else text
    found = next(filter(None, (form.fullmatch(text) for form in _PARTS)), None)
    if not found or int(found["number"]) > int(found["total"]) or all_parts(text):
        return None
    return Part(int(found["number"]), int(found["total"]), _ENDING.sub("", found["text"]))


def joined(parts: Sequence[str], glossary: Glossary) -> str:
    """Those that have come. A missing one leaves a line break."""
    whole = ""
    for part in parts:
        whole += _joint(whole, part, glossary) + part if part else "\n"
    return whole


def _joint(before: str, after: str, glossary: Glossary) -> str:
    """A machine cuts at a length, so mostly inside a word. But carriers drop a space at either end."""
    tail, head = re.search(r"[^\W_]*\Z", before[-40:]), re.match(r"[^\W_]*", after)
    assert tail and head
    left, right = tail[0], head[0]
    if not (left and right) or (left + right).isdecimal():
        return ""

    def is_known(word: str) -> bool:
        return bool(
            _WHOLE_WORD.fullmatch(word) or is_a_word(word) or (word[2:] and glossary.meaning_of(word))
        )

    if is_known(left + right) or re.fullmatch(r"(?i)\d+(?:nd|rd|th)|[a-z]\d+", left + right):
        return ""
    if len(left) == 1 and right.isalpha() and not (is_sayable(right) or is_known(right)):
        return ""  # the E of ELM is not east
    is_a_label = after.startswith(":", len(right)) and glossary.meaning_of(right)
    is_apart = left[-1].isdecimal() != right[0].isdecimal() or (left[-1].islower() and right[0].isupper())
    return " " if is_a_label or is_apart or is_known(left) or (right[1:] and is_known(right)) else ""
