"""What a unit under orders says of itself: how far it has got, or that it has broken down."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal, get_args

from bot.language import leanings
from bot.language.apparatus import RESOURCE
from bot.language.chatter import is_chatter
from bot.language.emergencies import is_emergency
from bot.language.shorthand import phrases, spell
from bot.language.signatures import unsigned
from bot.language.tidying import tidy
from bot.language.tokens import Lexicon, Token, arrival_in, of, units_in

Progress = Literal["assembled", "enroute", "staged", "returning", "home"]  # in order


@dataclass(frozen=True)
class Report:
    progress: tuple[Progress, ...] = ()  # each that it claims, in order
    trouble: Literal["out", "perhaps out", ""] = ""
    units: tuple[str, ...] = ()
    eta: int | None = None
    arrival: tuple[int, int] | None = None
    copies: bool = False  # it opens by saying that our last text was received
    says_more: bool = False  # there are other words, which a person must read


_HOUSE = r"(?:(?:the|our) )?(?:station(?: \d{1,3})?|quarters|(?:fire ?)?house|firehall|hall|base|bay|hq)"
_THERE = r"(?:(?:the|your) )?(?:staging(?: area)?|scene|location|site|incident|fire|command post|icp)"
_CREW = r"(?:crews?|every(?:one|body)|guys|driver|personnel|all|team|boys|squad|gang)"
_PART = phrases("""
    transmission, trans, tranny, motor, engine, pump, brakes?, clutch, axle, drive ?(?:shaft|line), radiator,
    belt, alternator, turbo, steering, (?:air|fuel|coolant|hydraulic) line, batter(?:y|ies), starter,
    rear end, wheel, tank
""")
_ARRIVE = phrases("""
    make it, continue, keep going, go on, go any further, go, get there, respond, come, be there, finish,
    proceed, move, drive(?: it)?, roll
""")

_LEXICON = Lexicon(
    {
        "assembled": rf"""
            assembled, mustered, manned, staffed(?: up)?, crewed(?: up)?,
            (?:loaded|loading|geared|suited|saddled|formed) up, loaded,
            {_CREW} (?:is |are |has |have )?(?:all |now |both )?(?:here|(?:at|on) (?:the
            )?(?:station|firehouse)|in(?!
            (?:staging|quarters|route|service))|together|aboard|on ?board|ready|set|accounted for|showed
            up|in the (?:truck|rig)), (?:ready|set|good) to (?:roll|go|leave|depart|respond|head out|move),
            (?:have|got) (?:a|my|our|the) (?:full )?(?:crew|guys|driver), full crew, all aboard, dressed,
            in the (?:truck|rig|cab),
            (?:at|in) (?:the )?(?:assembly|rally|meeting|rendezvous)(?: point| area| spot)?, gathered
        """,
        "enroute": rf"""
            enroute, responding, rolling(?: out)?(?! up| in(?:to)? (?!\d)| hose), rolled out,
            on (?:the|our|my|it is) way, on the (?:road|move|highway|turnpike), under ?way,
            wheels (?:up|rolling|turning), out the door, (?:pulling|pulled|heading|headed|moving) out,
            departed, departing, (?:left|leaving|departed|departing|cleared|out of|clear of) {_HOUSE},
            (?:left|leaving)(?! (?:lane|side|turn|at|on|the|our|my|a)\b)(?<!the left)(?<!a left),
            (?:heading|headed|coming|proceeding|driving|going)
            (?:(?:to|for|toward|towards) (?:you|{_THERE})|(?:your|that)
            way|there|over|down|south|north|east|west),
            (?:heading|headed) to(?! (?:get|fuel|fill|refill|the (?:fill|hydrant|shop))), ^driving,
            (?:we are|i am|still) (?:driving|moving|off|coming), (?:in|north|south|east|west)bound,
            10-?(?:51|76|17), hit(?:ting)? the road,
            took off, taking off, en camino, saliendo
        """,
        "staged": rf"""
            (?:level (?:1|2|one|two) )?staged, arrived, arriving(?= now|\W*$),
            (?:at|in|on|reached|made|got to|made it to|arrived(?: at| in| on)?) ?-?{_THERE}, onscene,
            (?:we are|i am|we) (?:now )?(?:here|there), ^here, (?<=\d )(?:is )?here,
            (?:just )?got (?:here|there), made it(?: here)?,
            (?:pulled|pulling|rolled|rolling) (?:up|in|into)(?! \d), parked, checked in,
            checking in (?:at|with), 10-?(?:97|23), in position, (?:we are|now) staging,
            ^staging(?=$|[.,!]| now\W*$), await(?:s|ing) (?:an |your )?assignment, llegamos
        """,
        "returning": rf"""
            returning(?: to {_HOUSE}| home)?,
            (?:heading|headed|going|enroute|driving|rolling|coming|on (?:the|our|my) way|turning)
            (?:back|home)(?: home)?, (?:heading|headed|going|enroute) (?:back )?to {_HOUSE},
            turn(?:ing|ed) around, (?:left|leaving|cleared|clearing|clear of) {_THERE}, rtb, rtq
        """,
        "home": rf"""
            (?:back |made it |made it back |got |arrived |are |safely )?home(?! depot| owner),
            (?:in|at) quarters, returned(?: safely)?(?: to {_HOUSE})?,
            (?:back|backed|backing|parked|arrived(?: back)?|made
            it(?: back)?|pulled|pulling|got(?: back)?|safe) (?:at|in|into|to|on) (?:{_HOUSE}|(?:it
            is|our|her) (?:own )?(?:bay|station)|the
            barn|town|(?:our )?district),
            (?:made it|got|we are|arrived) back(?! on| up| to (?:staging|the scene)),
            back(?:ed|ing) in(?! (?:staging|route|line|\d)), back safe(?:ly)?,
            back (?:in service|in(?= [a-z]{{3}})(?! staging| route| the| line)),
            (?<=\d )(?:is )?back(?! on| at| up| to| in), in (?:station|house), 10-?19, en casa
        """,
        "out": rf"""
            (?:cannot|will not|not going to|unable to|not able to|will not be able to|not going to be able
            to) {_ARRIVE}(?! (?:by|until|on time|in time|before|through|down|over|up|past|across|under)\b),
            not (?:coming|making it|going any(?:where| f[au]rther)|drivable|driveable), unable(?! to| for),
            out of (?:service|commission), 10-?7, disabled, broke ?down, broken ?down, break ?down,
            (?:we are|i am) (?:out|done)(?=$|[.,!]| for| of (?:it|this)| sorry),
            (?:scratch|cancel|replace) us, (?:count|take) us (?:out|off),
            (?:need|needs|getting|being|calling|called|waiting (?:on|for)|call)
            (?:for )?(?:an? |the )?(?:tow|towed|wrecker|hook),
            (?:have|got|going) to (?:bail|drop out|back out|scratch|turn (?:back|around)), dead (?:on|in) the,
            undriv\w+, dropping out
        """,
        "fault": rf"""
            {_PART} (?:is |are |has |have |just )*(?:went(?: out)?|gone|out|failed|failure|blew|blown|let
            go|seized|shot|locked(?:
            up)?|quit|died|dead|broke|broken|snapped|slipping|problems?|trouble|issues?|smoking|leak\w*|toast),
            (?:blew|blown|lost|threw|dropped|snapped|broke|cracked|shredded|no)
            (?:an? |the |our )?(?!drop|dump|portable)(?:\w+ )?(?:{_PART}|tire|rod|gasket|hose|(?:air|oil)
            pressure|power),
            flat(?: tire)?, blow ?out, overheat\w+,
            (?:will|would) not (?:start|restart|crank|turn over|move|shift|run|pump|go in\w* gear|build
            air|engage), limp mode, check engine(?: light)?, under the hood, took a dump, derated?,
            mechanical, stalled, died, crapped out, quit(?: on us| running)?, shut (?:it |itself )?down,
            conked out, (?:is|are) (?:dead|down|toast|broke|broken)(?! down), stuck in (?:the )?(?:mud|sand),
            (?:send|get|find|page|need|call) (?:another|the next)(?=\W*$|[,.!]| (?:one|unit|{RESOURCE})\b),
            (?:send|get|find|page|need|call) (?:a replacement|some(?:one|body) else)(?! (?!inst)[a-z]),
            (?:out of|no) (?:fuel|diesel)
        """,
        "mended": """
            fixed, repaired, changing it, changed it,
            still (?:coming|enroute|going|rolling|responding|good|able), continuing, back (?:on the road|up),
            late, delay(?:ed)?, (?:can|will) (?:still )?(?:make it|continue), running again, good now, not us,
            all good, thought, false alarm
        """,
        "unreal": """
            not, never, cannot, almost, nearly, about to, going to, will, should, would, might, may, maybe,
            when, once, if, until, before, after, waiting, trying, need, needs, getting ready, fixing to,
            close to, were, was, tell, nobody, no, as soon as, have to, want
        """,
        "soon": r"""
            soon, shortly, momentarily, yet, later, tomorrow, in (?:a )?(?:few|bit|minute|min|sec|couple),
            (?:by|around) \d[\d:]{0,4}
        """,
        "filler": r"""
            we, i, am, is, are, has, have, it, now, just, and, the, an?(?= ), our, my, all, at, in, to, from,
            for, with, of, on, this, that, chief, sir, ok, copy, roger, 10-?4, yes, please, thanks, thank you,
            show, us, mark, be advised, fyi, out with, out(?= at), both, sitting, posted up, set up, holding,
            waiting(?= at| in), she, well, so, hey, alright, command, dispatch, crew, tender, tanker, truck,
            rig, unit, safe, safely, safe and sound, finally, officially, currently, already, at this time,
            in service, available, ready, period, comma, to (?:the )?(?:staging(?: area)?|scene), staging,
            station, see you(?: there| soon)?, standing by, full(?: tank)?, topped off, back,
            [\U0001f692\U0001f4a8\U0001f44d\u2705\u270c\U0001f3e0\U0001f634]
        """,
    }
)
_NEUTRAL = ("filler", "unit", "resource", "people", "arrival", "box", "code")
_PASSED_OVER = (*_NEUTRAL, "soon", *get_args(Progress))
_SAID_OF_ANYTHING = re.compile(r"is |are |out of|broke|disabled|died|stalled|dead|shut|quit")
_COPIES = re.compile(
    r"\W*" + phrases("cop(?:y|ies), 10-?4, roger, received, understood, got it, ack(?:nowledged)?")
)
_GOT_TO = re.compile(r"\b(?:got|made it) to$")
_NEARLY_SURE, _WORTH_ASKING, _WORTH_RINGING = 0.7, 0.5, 0.55
_REACH = 4  # how many tokens back a "not" or a subject may stand


def read_report(text: str, own_name: str = "", staging: str = "") -> Report:
    """`own_name` is the agency's, and `staging` is where it was sent: "at the park" may be an arrival.

    Where the rules hear nothing, the model may, unless they saw the words for it and found them not meant.
    Its guess always goes to the chief with the text.
    """
    report, tokens = _by_rule(text, own_name, staging)
    if report.progress or report.trouble:
        return report
    chances = leanings.model("field").chances(_clues(text, report, tokens))
    if chances["breakdown"] >= _WORTH_ASKING and not of(tokens, "out", "fault", "mended"):
        return replace(report, trouble="perhaps out", says_more=True)
    stages = [stage for stage in get_args(Progress) if chances.get(stage, 0) >= _NEARLY_SURE]
    # A crew that has "not left yet" is assembled.
    is_hedged = of(tokens, "unreal", "soon", *stages) and stages != ["assembled"]
    return replace(report, progress=tuple(stages), says_more=True) if stages and not is_hedged else report


def sounds_grave(text: str) -> bool:
    """Whether a text from the field reads like a call for help, though it has none of the words for one."""
    return leanings.model("field").chances(clues(text))["emergency"] >= _WORTH_RINGING


def clues(text: str, own_name: str = "", staging: str = "") -> list[str]:
    return _clues(text, *_by_rule(text, own_name, staging))


def _clues(text: str, report: Report, tokens: list[Token]) -> list[str]:
    found = [*report.progress, report.trouble, "emergency" * is_emergency(text)]
    return leanings.clues_in(tokens, filter(None, found))


def _by_rule(text: str, own_name: str, staging: str) -> tuple[Report, list[Token]]:
    spelled = spell(unsigned(tidy(text)))
    own, there = (set(spell(name).plain.split()) - {"the", "at", "of", "and"} for name in (own_name, staging))
    tokens = _placed(_LEXICON.scan(spelled.plain), own, there)
    claimed: list[Token] = []
    says_more = False
    for _, group in groupby(tokens, lambda token: token.clause):
        clause = list(group)
        claims = [token for at, token in enumerate(clause) if _is_claimed(clause, at)]
        claimed += claims
        if any(token.kind not in _NEUTRAL and token not in claims for token in clause) or clause[0].is_asked:
            says_more = says_more or not is_chatter(spelled.typed(clause[0].start, clause[-1].end))
    progress = tuple(each for each in get_args(Progress) if of(claimed, each))
    trouble = _trouble(claimed, tokens)
    eta, arrival = arrival_in(tokens)
    copies = bool(_COPIES.match(spelled.plain)) and "?" not in text
    return Report(
        () if trouble else progress,
        trouble,
        units_in(tokens),
        eta,
        arrival,
        copies,
        says_more or bool(trouble),
    ), tokens


def _placed(tokens: list[Token], own: Collection[str], there: Collection[str]) -> list[Token]:
    """The agency's name says nothing new. The staging area's is an arrival, after "at"."""
    placed: list[Token] = []
    for token in tokens:
        kind = token.kind
        if kind == "stray" and token.plain in own:
            kind = "filler"
        elif kind == "stray" and token.plain in there:
            before = [each for each in placed[-3:] if each.plain != "the"]
            is_at = (
                bool(before)
                and (
                    before[-1].plain in ("at", "reached") or _GOT_TO.search(" ".join(t.plain for t in before))
                )
                and not of(placed[-_REACH:], "enroute", "arrival")
                and not (before[-1].plain == "at" and _names_a_thing(before))
            )
            kind = "staged" if is_at else "filler"
            if is_at and placed[-1].plain == "reached":
                placed[-1] = placed[-1]._replace(kind="filler")
        placed.append(token._replace(kind=kind))
    return placed


def _names_a_thing(before: list[Token]) -> bool:
    """As in "the hydrant at the park"."""
    return len(before) > 1 and before[-2].kind == "stray" and before[-2].clause == before[-1].clause


def _is_claimed(clause: list[Token], at: int) -> bool:
    """Whether a phrase is said of the sender, as a fact, and of now."""
    token, before = clause[at], clause[max(0, at - _REACH) : at]
    if token.is_asked or token.kind not in (*get_args(Progress), "out", "fault"):
        return False
    leading = next((each for each in reversed(before) if each.kind not in _PASSED_OVER), None)
    if token.kind in ("out", "fault"):
        is_denied = leading is not None and leading.plain in ("not", "if", "no", "might", "may", "almost")
        return not is_denied and not (_SAID_OF_ANYTHING.match(token.plain) and _is_of_another(before, token))
    has_a_subject = at <= _REACH or token.plain.startswith(("at ", "in "))  # dictation runs on
    if (leading and leading.kind == "unreal") or (has_a_subject and _is_of_another(before, token)):
        return False
    after = next((each for each in clause[at + 1 : at + _REACH] if each.kind != "filler"), None)
    if after and (after.kind == "soon" or (after.kind == "arrival" and after.plain.startswith("in "))):
        return False
    return token.kind not in ("staged", "home") or not of(clause[max(0, at - 1) : at + 2], "arrival")


def _is_of_another(before: list[Token], token: Token) -> bool:
    """Whether the nearest subject is a stranger: "PD on scene", "the hydrant is out of service"."""
    if token.plain.startswith(("we ", "i ")):
        return False
    for each in reversed(before):
        if each.kind in ("unit", "resource") or each.plain in (
            "we",
            "i",
            "us",
            "it",
            "she",
            "truck",
            "rig",
            "crew",
        ):
            return False
        if each.kind in ("stray", "code") or each.plain in ("a", "an"):
            return True
    return False


def _trouble(claimed: list[Token], tokens: list[Token]) -> Literal["out", "perhaps out", ""]:
    """A unit is out on its own word. A fault alone may be mended at the roadside."""
    is_mended = bool(of(tokens, "mended"))
    if of(claimed, "out"):
        return "perhaps out" if is_mended or of(claimed, "home") else "out"
    return (
        "perhaps out" if of(claimed, "fault") and not is_mended and not of(claimed, "staged", "home") else ""
    )
