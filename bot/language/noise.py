"""Texts that nobody typed: reactions, auto-replies and carriers' notices."""

import re

from bot.language.echoes import is_echo
from bot.language.tidying import any_of, fold
from bot.language.vocabulary import INCIDENT

# Google Messages wraps the emoji in zero-width characters and the quotation in hair spaces.
_GOOGLE_REACTION = re.compile(r"[\u200b\u200c][^\w\s]{1,16}[\u200b\u200c][^\u200a]{0,40}\u200a")
_REACTED = any_of("""
    liked, loved, disliked, laughed at, emphasi[sz]ed, questioned, reacted [^"]{1,20} to,
    removed [^"]{1,20} from, le gusto?a?, no le gusto?a?, le encant[ao], reacciono con [^"]{1,20} a
""")
_ATTACHMENT = any_of("image, photo, movie, video, contact, attachment, link, location, (?:audio )?message")
_KNOWN_REACTION = re.compile(rf'(?:{_REACTED}|[^\w\s"]{{1,16}} to):? (?:"|an? {_ATTACHMENT}\.?$)')
# In any other language: a few words before or after a quotation, which may have been cut short.
_QUOTATION = re.compile(
    r'(?P<before>[^"\u300c\d\n]{0,60}(?:"[^"\d]{1,12}"[^"\d]{1,12})?)["\u300c]'
    r'(?P<quoted>.*?)(?:["\u300d](?P<after>[^"\d\n]{0,40}))?',
    re.DOTALL,
)
_OUR_WORD = any_of("""
    yes, yeah, ok, copy, fwd?, fyi, re, stag(?:e|ing), location, mission, officer, box, tell, team, log,
    injur(?:y|ed), damaged?
""")
_TYPED_LEAD = re.compile(
    rf"^\W{{0,3}}(?:{_OUR_WORD}|no\W{{0,3}}$)|\b{INCIDENT}|\b(?:at|said|says|saying|them|him|her):? ?$"
    r"|\b(?:cad|dispatch|page|county)\b|[={\[] ?$"
)
_SHORTEST_OF_OURS = 40  # a shorter quotation is taken for a name unless it holds an answer form

_AUTOMATIC = re.compile(
    r"\b"
    + any_of(r"""
        i'm not receiving notifications, with focus turned on, do not disturb while driving, powered by truce,
        auto(?:mat(?:ic|ed))?[- ]?(?:reply|response|responder|message), free ?msg, message blocking,
        (?:phone|number|device|line) (?:can ?not|can't|is unable to|does not) (?:receive|accept),
        unable to (?:send|deliver|receive) (?:your |the )?(?:message|text), message (?:failed|not delivered),
        shortcode may have expired, is a landline (?:#|number), text to landline, msg ?\d{4},
        (?:^|i'm |i am |i will be )(?:currently )?out of (?:the )?office,
        (?:number|inbox|mailbox|line) is (?:not monitored|no longer in service)
    """)
)
# A person may begin like this too, so these count only in a text that says nothing of its own.
_DRIVING = re.compile(
    r"\W{0,3}(?:sorry\W{1,3})?"
    + any_of("""
        (?:i'm |i am )?(?:currently )?driving, (?:i )?can't (?:talk|text), estoy (?:conduciendo|manejando),
        i'm in a meeting, can i call you later, i'll call you (?:back|later)
    """)
    + r"(?: right now| now| at the moment)?(?:$| ?[^\w\s]| and\b| sent from\b)"
)
_OWN_WORDS = re.compile(r"\d|\b(?:yes|no|unable|responding|staging|box)\b")
_ANSWER_OR_BOX = re.compile(r"\b(?:yes|no|ack) ?\d{3}|\bbox\W{0,2}\d")


def is_reaction(raw: str, text: str) -> bool:
    """Whether a phone wrote this for a tap on one of our texts. `raw` still has its invisible characters."""
    plain = fold(text)
    if _GOOGLE_REACTION.search(raw) or _KNOWN_REACTION.match(plain):
        return True
    shape = _QUOTATION.fullmatch(plain)
    if not shape or _TYPED_LEAD.search(shape["before"]):
        return False
    verb = (shape["before"] + (shape["after"] or "")).strip(" .!*_")
    quoted = shape["quoted"]
    return bool(verb) and (len(quoted) >= _SHORTEST_OF_OURS or is_echo(quoted))


def is_automatic(text: str) -> bool:
    """Whether a phone, a car or a carrier answered for its owner."""
    plain = fold(text)
    if _AUTOMATIC.search(plain):
        return is_echo(text) or not _ANSWER_OR_BOX.search(plain)  # noise gets no reply, so never drop these
    return bool(_DRIVING.match(plain)) and not _OWN_WORDS.search(plain)
