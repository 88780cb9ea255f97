"""Signature lines, which may be left unread.

"YES 482 - Mike" is a yes and "YES 482 - Tomorrow" is not, so capitals alone never make a name: it takes a
rank, an initial, a common given name or a sign-off mark as well, set off from the answer by punctuation.
"""

import re
from functools import lru_cache

from bot.language.tidying import any_of, fold
from bot.language.vocabulary import PHONE, RANK, STATE, TALK

_LONGEST = 200

_DEVICE_WORD = any_of(r"""
    iphone, ipad, ios, android, phone, cell, smartphone, galaxy, samsung, pixel, google, apple, mobile,
    device, watch, siri, car, verizon, at&t, t-mobile, firstnet, wireless, network, outlook, mail, yahoo,
    gmail, lte, note, plus, pro, ultra, an?, on, for, [a-z]?\d{1,2}[a-z]?\+?,
    (?:please )?excuse (?:any )?typos
""")
_DEVICE = re.compile(
    r"(?<!\w)(?:sent (?:from|via|with|using)(?: my [\w&-]{1,15}| the)?|get outlook)"
    rf"(?:[,.]? {_DEVICE_WORD}){{0,10}}[.)]?$"
)
_GIVEN = any_of("""
    al, alex, amy, andy, ann, anna, ben, beth, bill, bob, brad, brian, bruce, carl, carlos, chad, charlie,
    chris, chuck, craig, dan, dana, daniel, dave, david, dennis, don, doug, ed, eric, frank, fred, gary,
    george, greg, jack, james, jane, jason, jeff, jen, jennifer, jerry, jim, joe, john, jon, jose, josh, juan,
    justin, karen, kate, keith, kelly, ken, kevin, kim, kyle, larry, laura, lisa, luis, maria, mark, mary,
    matt, michael, mike, nick, pat, paul, pete, phil, randy, ray, rich, rick, rob, robert, ron, ryan, sam,
    sarah, scott, sean, steve, sue, susan, ted, tim, todd, tom, tony
""")
# A surname can be any word, so this is the one place where we must list what is not allowed.
_MEANS_SOMETHING = any_of("""
    yes, only, just, except, or, after, before, once, then, instead, also, one, two, both, all, half, partial,
    leader, engines?, tankers?, tenders?, brush, ladder, trucks?, crew, sorry, negative, nope, wait, standby,
    hold, today, tonight, morning, \\w{3,6}day, possibly, probably, approv\\w{1,3}, permitting, willing,
    deciding, checking, asking, (?:un)?available, unable, unsure, delayed, late, declined?s?, denied,
    refuse[sd], must, will, go, un\\w{4,12}, \\w{5,12}ed, staging, eta, test, drill, kidding, oops
""")
_NAME = rf"(?!{TALK}|{STATE}|{_MEANS_SOMETHING})[a-z][a-z'-]{{1,20}}(?![\w'-])(?! ?\d{{1,2}}\b)"
_INITIAL = r"[a-z]\. ?"
_PERSON = (
    rf"{RANK}\.? (?:{_INITIAL}|[a-z] )?{_NAME}(?: {_INITIAL}{_NAME}| {_NAME})?"
    rf"|{_GIVEN}(?: [a-z]\b\.?| {_NAME})?|(?:{_INITIAL}){{1,2}}(?<![a-h]\. ){_NAME}"
)
_SERVICE = r"(?:fire[ /-]rescue(?: \w{4,10})?|fire (?:dept|department|district)|v?fd)\b"
_AGENCY = rf"(?:{_NAME}\.? ){{1,5}}{_SERVICE}"
_CONTACT = rf"(?:(?:cell|office|phone|tel|[cmop])\b\W{{1,2}})?{PHONE}|[\w.+-]{{1,40}}@[\w.-]{{3,40}}"
_POST = rf"(?:{RANK}|station|sta|battalion|batt|district) \d{{1,3}}|{RANK}|[abc][ -]shift|shift commander"
_GAP = r"[\s,.|/~()\N{EM DASH}-]"

_SET_OFF = r"(?:(?<=[\n,(~\N{EM DASH}-])|(?<=[,.!|~\N{EM DASH}-] )|(?<=thanks ))"
_OPENING = re.compile(
    rf"{_SET_OFF}(?:{_PERSON}|{_CONTACT}|{_AGENCY})"
    rf"|(?:(?:~|--|\n[-\N{{EM DASH}}])\s?|(?<= )[-\N{{EM DASH}}])(?![a-h]{{2,3}}\b){_NAME}(?: {_NAME})?"
)
_MORE = re.compile(rf"{_GAP}{{1,6}}(?:{_AGENCY}|{_PERSON}|{_CONTACT}|{_POST}|{_NAME} fire\b|stay safe)")
_LOWER_CASE_WORD = re.compile(r"(?<!\S)\W?(?!of |safe|cell|office)[a-z]{2,}(?!\S*@)")
_END = re.compile(rf"{_GAP}*")


def without_device(text: str) -> str:
    """The text without its "Sent from my iPhone"."""
    found = _DEVICE.search(fold(text), max(1, len(text) - _LONGEST))
    return text[: found.start()].rstrip(" \n-") if found else text


@lru_cache(8)  # each reader asks
def unsigned(text: str) -> str:
    """The text without its signature of any kind."""
    text = without_device(text)
    plain = fold(text)
    for start in range(max(1, len(plain) - _LONGEST), len(plain)):
        if _signs_off(plain, start) and not _LOWER_CASE_WORD.search(text[start:]):
            return text[:start].rstrip(" \n,|(~\N{EM DASH}-")
    return text


def _signs_off(plain: str, start: int) -> bool:
    """Whether the text from here to its end is all names, ranks, departments and ways to reach them."""
    part = _OPENING.match(plain, start)
    while part and not _END.fullmatch(plain, part.end()):
        part = _MORE.match(plain, part.end())
    return bool(part)
