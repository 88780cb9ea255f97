"""A call type in words that a neighbor can read, from the codes and short forms of a dispatch system."""

import re

from bot.language.dispatch.glossary import Glossary
from bot.language.tidying import word_set
from bot.language.vocabulary import INCIDENT

_SHORT = {
    "structure": "struc struct stru str strc strct",
    "structure fire": "sf strf sfire stfire fstr stf",
    "building": "bldg bld bldng",
    "residential": "res resd resid resi",
    "commercial": "com comm coml comml cmrcl",
    "dwelling": "dwel dwell dwlg dwl",
    "apartment": "apt apts",
    "house": "hse",
    "vehicle": "veh vehic",
    "vehicle fire": "vf vfire",
    "brush": "brsh bru brus",
    "grass": "grs gras",
    "woods": "wds",
    "garage": "gar",
    "vegetation": "veg",
    "wildland": "wild wldlnd",
    "chimney": "chim chmny",
    "electrical": "elec",
    "fire": "fir fre",
    "working": "wkg wrk wrkg",
    "working fire": "wf wsf",
    "alarm": "alm alrm",
    "fire alarm": "afa falm",
    "smoke": "smk",
    "investigation": "inv invest",
    "accident": "acc accid",
    "injuries": "inj",
    "entrapment": "entrap entrp ent",
    "rescue": "resc rsq",
    "explosion": "expl explo",
    "hazmat": "haz hzmt",
    "medical": "med",
    "possible": "poss",
    "unknown": "unk",
}
_IN_FULL = {short: words for words, shorts in _SHORT.items() for short in shorts.split()}
_BURNS = word_set("""
    structure building residential commercial dwelling apartment house home barn shed garage vehicle car truck
    auto boat brush grass woods field forest wildland vegetation chimney electrical trash dumpster rubbish
    outside kitchen attic mobile trailer warehouse school industrial church hay silo rv roof deck tank semi
""")
_WORDS = _BURNS | word_set(f"""
    {" ".join(_SHORT)} mva mvc mci ems als bls co gas leak odor wire wires down tree water crash spill fuel
    with and or of in on at to no not non for from by high low rise multi family large small major minor lines
    line pole lift assist cover move up standby stand test drill page man person pin ice oil air rail train
    bus bomb burn open lost sick fall pain arrest cpr mutual aid tanker tender box task force trap farm
    traffic motor collision rollover collapse smell swift search missing aircraft plane flood storm reported
    confirmed fully involved trapped rekindle inside outbuilding propane natural carbon monoxide out road
    room oven shop camp mill pump pile bale corn coal tire cell lake pond cave rope wall hole
""")
_ENDS_A_WORD = ("ent", "and", "ice", "man")  # RESIDENT is no residential entrapment
_MUTUAL_AID = re.compile(
    r"(?i)\b(?:(?:request(?:ing)?|req) (?:for )?)?"
    r"(?:mut(?:ual|l)?[ ._-]?aid?|auto(?:matic)?[ -]aid|m/a|maid|ma"
    r"|assist (?:other|outside) (?:agency|dept))\b(?: (?:request(?:ed)?|req|given|call|needed))?"
    r"(?: (?:to|for|from) (?:\w+ ){1,2}?(?:co|county|fd|vfd|twp)\b\.?)?(?: for(?: an?)?\b)?"
)
_HAPPENS = re.compile(rf"(?i)\b(?:{INCIDENT}|alarm\b|rescue\b|stand-?by\b|move[ -]?up\b|cover\b|medical\b)")
_TOKEN = re.compile(r"(?i)w/o?(?= ?[a-z])|[^\W_]+(?:['.][^\W_]+)*|&")
_COUNTS = re.compile(r"(?i)\d(?:st|nd|rd|th)|\d\d?")
_COUNTED = re.compile(r"(?i)alarm|alm|stor[yi]|cars?$|veh|acre|famil|patient|people")
_SAYABLE = re.compile(
    r"(?i)(?:s?[bcfgkpt]?[hlrw]?|[sdjmnvyz][hmnrw]?|s?qu|kn)[aeiouy](?!.*[^aeiouy]{5}|.*(?:ss|[cgkt])[lmv]$)"
)
_NAMED = re.compile(rf"(?i)\b(?:(?:working|{'|'.join(sorted(_BURNS))}) ){{0,3}}{INCIDENT}")


def is_a_word(token: str) -> bool:
    return token.casefold() in _WORDS


def is_sayable(token: str) -> bool:
    """Whether it may be a word or a name, as KISSIMMEE may and STRF may not."""
    return is_a_word(token) or bool(_SAYABLE.match(token) and not any(map(str.isdecimal, token)))


def goes_on_with(words: str, following: str) -> bool:
    """Whether a call type lacks the word that follows it: BARN, FIRE; or FIRE, ALARM."""
    last = "".join(re.findall(r"[a-z]+", words.casefold())[-1:])
    last = _IN_FULL.get(last, last)
    if following.casefold() == "fire":
        return last in (*_BURNS, "working", "on", "aid")
    return following.casefold() == "alarm" and last in ("fire", "smoke", "co", "automatic")


def is_a_type(text: str, glossary: Glossary) -> bool:
    """Of words with no label."""
    if _MUTUAL_AID.match(text) or glossary.words_for(text):
        return True
    said = in_words(text, glossary)
    return bool(_HAPPENS.search(said) or (said and all(each in _BURNS for each in said.casefold().split())))


def named_in(prose: str) -> str:
    """The first incident that some notes speak of, unless they deny it."""
    found = _NAMED.search(prose)
    is_denied = found and re.search(r"(?i)\b(?:no|not|neg\w*)\b(?: \w+)? $", prose[: found.start()])
    return found[0] if found and not is_denied else ""


def in_words(typed: str, glossary: Glossary) -> str:
    """Empty if it is only a code that nobody has explained, or only says "mutual aid"."""
    if words := glossary.words_for(typed):
        return words
    typed, is_aid = _MUTUAL_AID.subn(" ", typed)
    tokens, said = _TOKEN.findall(typed), list[str]()
    for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
        if _COUNTS.fullmatch(token) and _COUNTED.match(following):
            said.append(token)
        else:
            said += _spelled_out(token, glossary, is_alone=len(tokens) == 1).split()
    while is_aid and said and not (is_a_word(said[0]) or _HAPPENS.match(said[0]) or said[0][0].isdecimal()):
        del said[0]  # whom the aid is for
    # A code is often followed by its own meaning: STRF - STRUCTURE FIRE.
    last = {word.casefold(): at for at, word in enumerate(said)}
    said = [word for at, word in enumerate(said) if last[word.casefold()] == at]
    if len(said) > 1 and said[0].casefold() == "fire" and all(w.casefold() in _BURNS for w in said[1:]):
        said.append(said.pop(0))
    whole = " ".join(said)
    return whole.upper() if typed.isupper() else whole


def _spelled_out(token: str, glossary: Glossary, is_alone: bool) -> str:
    plain = token.casefold()
    if words := glossary.words_for(token) or _IN_FULL.get(plain):
        return words.upper() if token.isupper() else words
    if plain in _WORDS or plain in ("&", "w/", "w/o") or _HAPPENS.fullmatch(plain):
        return {"w/": "with", "w/o": "without"}.get(plain, token)
    if words := _run_together(plain.rstrip("0123456789")):
        return words.upper() if token.isupper() else words
    return token if is_sayable(token) and len(token) > (4 if is_alone or token.isupper() else 2) else ""


def _run_together(code: str) -> str:
    """FBARN, STRUCF, BRUSHFIRE and GASLEAK."""

    def word(piece: str) -> str:
        return _IN_FULL.get(piece) or (piece if piece[2:] and piece in _WORDS else "")

    for rest in (code.removeprefix("f"), code.removesuffix("f"), code.removeprefix("fire")):
        if rest != code and (what := word(rest)):
            return f"{what} fire" if what in _BURNS else what
    cuts = (at for at in range(3, min(len(code), 14) - 2) if code[at:] not in _ENDS_A_WORD)
    pairs = ((word(code[:at]), word(code[at:])) for at in cuts)
    return word(code) or next((f"{first} {second}" for first, second in pairs if first and second), "")
