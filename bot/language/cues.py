"""The words around a box or a resource that show whether it is asked for.

The sets hold single words as they are typed. The patterns match text whose shorthand is spelled out.
"""

import re

from bot.language.shorthand import phrases
from bot.language.tidying import word_set
from bot.language.vocabulary import INCIDENT, POINT, STREET

ASKS = word_set("""
    need needs needed needing send request requests requesting requested req reqs reqd rqst want wants give
    gimme get dispatch start roll respond strike activate page pull transmit tone fill drop call bring add
    upgrade appreciate like use spare grateful require requires asking looking order launch make take borrow
    provide love calling put deploy assign throw necesito necesitamos manda
""")
SLIPPED = ("need", "send", "request", "requesting", "please", "dispatch")
SUBJECTS = word_set("i we i'll we'll they you he she")
OFFERS = word_set("send give bring roll respond start spare dispatch provide")  # after "we", no request
NEGATES = word_set("""
    no not don't doesn't didn't won't can't cannot never cancel cancelled canceled disregard scratch
    without instead hold stop skip forget except nix remove
""")
DOUBTS = word_set(
    "might mite may maybe probably prob possibly perhaps potentially thinking considering almost"
)
TELLS = word_set("""
    have has had got with sent sending using used lost released release releasing returning bringing took
    borrowed my our your their those all both of by from about thanks thank thx there's tell told offer
    offering offered bought holding
""")
ADDS = word_set("plus and also + & add addition additionally n along well special")
NEUTRAL = word_set("""
    i'm we're i'd we'd we've am are is be do does will would could can should going gonna to go ahead me us a
    an the for on out up over in please pls plz really still just now urgently immediately definitely at least
    about like mutual aid another so then ok okay yes yeah hey yo um uh let's let lemme that it think : units
    resources resource apparatus equipment assistance help backup response if able possible chance any along
    as well kindly someone somebody ask only but very much greatly new - , addl additional longer sure
""")


def _anywhere(words: str) -> re.Pattern[str]:
    return re.compile(r"\b" + phrases(words))


def _leading_up(words: str, gap: int = 0) -> re.Pattern[str]:
    """At the end of the words before a name, but for so many others."""
    return re.compile(rf"\b{phrases(words)}(?: [\w']+){{0,{gap}}}(?: the| an?| your| their)?[ :]*$")


def _following(words: str) -> re.Pattern[str]:
    return re.compile(r"[ ,]{0,2}" + phrases(words))


# Asking.

_INQUIRES = phrases("""
    tell, know, if, still, need, want, check, confirm, say, explain, remind, list, update, remove, cancel,
    release, hold, keep, fit, think, be, change, fix, look, mind if, ever, even, not, recommend, believe
""")
POLITE = _anywhere(rf"""
    (?:can|could|would|will|think|if) (?:you|ya|someone|somebody|anyone|anybody|dispatch)
    (?:(?:guys|all|folks|please|kindly|possibly|maybe|just|can|could|would)
    ){{0,3}}+(?!{_INQUIRES}|have|got)\w+,
    (?:can|could|may|might) (?:i|we)(?: \w+){{0,2}}? (?:get|have|borrow|request|trouble|ask|bother|bum|order),
    (?:can|could|would) (?:\w+ ){{1,4}}(?:send|lend|spare|give|get) (?:us|me),
    if (?:\w+ ){{1,3}}(?:can|could) spare, (?:can|could|would) you (?:be (?:able|so kind|willing)|have),
    could do with, any (?:chance|way), how about, possible to (?:get|send|have),
    (?:wonder(?:ing)?|see) if(?! (?:i|we) (?:should|need|will|might|ought)), are you able to,
    mind (?:send|start|roll)ing, (?:grateful|obliged|appreciate it|appreciated|great|helpful) if,
    you (?:can|could) (?:send|give|get) (?:me|us), is possible (?:send|get)
""")
ASKING = _leading_up(r"""
    (?:need|want|require|request(?:ing)?|asking for|looking for)(?: \w+){0,3} (?:is|are|would be),
    (?:need|want)(?: \w+){1,3} so,
    (?:need|form|balance|rest|remainder|assistance|dispatch|response|total|loan|use|consisting) of,
    (?:request\w*|need\w*|requir\w+|order\w*|authoriz\w+|ask\w* for)(?: \w+){0,2}
    (?:activation|transmission|deployment|initiation|implementation|mobilization|assignment|provision) of,
    (?:fill|balance|augment|supplement|reinforce)(?: \w+){1,3} with, (?:supplement|augment|reinforc)\w+ by,
    do not wait send, back (?:us|me) up with,
    (?:go|going|ahead|start|starting|(?<!ed )up|help|assist|us|me) with,
    (?:to|let us|let's|let me|i will|we will) have, (?:better|best|to) (?:send|start|roll|get), time for,
    (?:just|only)(?= the), calls for, i said, (?:order|request|call)(?:ing)? (?:for|out),
    (?:^|(?<=[,.] )|(?<=and )|(?<=please ))(?!\w+(?:ed|ing) |thank|told|sent|gave|owe)\w{3,8} (?:me|us)(?:
    out| up)?
""")
ASKS_AFTER = _following(r"""
    (?:(?:is|are) )?(?:\w+ly |also |hereby |being |now |still )?(?:needed|requested|required|wanted),
    (?:(?:is|are) to|should|must|needs? to) (?:respond|report|proceed),
    (?:is|are) (?:what|all) (?:i|we) (?:need|want|lack|(?:am|are) after),
    please, asap,
    (?:would|will|should|ought to|oughta) (?:(?!not)\w+ )?(?:help|do|work|suffice|save|cover it|get
    it|handle it),
    (?:would|will) (?:\w+ )?be(?: (?!too|no)\w+){0,2}
    (?:welcome|great|good|appreciated|help\w*|nice|plenty|enough|ideal|perfect|fine|\w*saver|godsend|blessing)
""")
# What makes a question of a request, after the name: "got an engine you could send?"
POLITE_AFTER = re.compile(
    r" (?:that )?you(?: guys| all)? (?:can|could) (?:send|spare|lend|loan|roll|start)"
    r"| (?:to|at|for|\d)[^?]* (?:can|could) you (?:do|manage|swing|help|handle|make)\b"
)
# Two negatives that ask.
ASKS_BY_DENYING = re.compile(
    r"\b(?:(?:will not|cannot|no way)(?: (?!have)\w+){1,6} without|unless (?:i|we) get"
    r"|why (?:do not you|not) (?:send|start|roll)"
    r"(?: me| us)?) $"
)
BIDDEN = _following("respond, come, report, go, head, meet, sent, start, dispatched, roll")
ONLY_LISTS = _leading_up(
    "along with, on top of, in addition to, any(?:body|one) with, (?:cover|backfill) [^,]{1,30} with"
)
# At a fire these ask. Anywhere else they may only tell.
IMPLIES = _leading_up("""
    (?:he|she|they) (?:needs?|wants?|would like|(?:is|are) (?:asking|calling) for), to tell you, short
""")

# Holding back.

QUESTION = re.compile(
    r"\W*(?:(?:hey|hi|so|ok|and|but|um|uh|quick question|question)\W+)*"
    + phrases(r"""
        what(?! (?:i|we) |:| -), who, which, why, whose, how (?!about)\w+,
        (?:where|when) (?:is|are|was|will|do|does|did), (?:is|are|was|did|does|should) \w+, has (?!mat)\w+,
        (?:do|have|would|shall) (?:we|i|you|they|it), would (?:box|\d+),
        (?:can|could|will) (?!use|n|really|sure|also|want)\w+,
        any(?:body|one) (?:got|have|know|want), any (?:word|update|eta|news), remind me
    """)
)
_ONLY_COURTEOUS = phrases(r"""
    possible, poss, able, avail\w*, at all, you (?:do not mind|please), you'd,
    (?:you|they|anyone|anybody|someone)(?: guys)? (?:can|could|have|has|got|would|will|are able),
    (?:it|that)(?: is)? (?:not too much|allowed|ok|possible), (?:we|i) (?:can|could) (?:get|have),
    you hear otherwise,
    there is an?(?: \w+){1,2} (?:anywhere|around|avail\w*|free|nearby|close|handy),
    (?:they|one|it|any|there)(?:'s| is| are)(?: not| one| any)?
    (?:avail\w*|free|around|handy|close|nearby|in service|tied up|busy|committed)
""")
CONDITION = re.compile(
    r"\b"
    + phrases("""
        if, unless, in case, in the event, when (?:i|we) (?:call|say|text), on my (?:word|call), depending,
        should (?:it|we|this|the|things|conditions), until (?:i|we) (?:call|say|text|know|confirm)
    """)
    + rf"(?! {_ONLY_COURTEOUS})"
)
FORESEEN = _leading_up(
    r"""
    (?:could|would) (?:need|want|be \w+ing), (?:i|we) (?:may|might)(?! as well),
    (?:may|might|could) (?:turn|become|grow|wind up|warrant|require|mean|go to|get to),
    (?:may|might) (?:be|have to), (?:could be|chances are|odds are|i reckon) (?:i|we)(?= will|'ll),
    (?:ready|prepared?|standby) (?:to|for|on|with), end up, doubt,
    expect(?:ing)?, anticipat\w+, likely, (?:chance|possible|possibility|bet|suspect) (?:we|i|that),
    not sure (?:yet )?(?:we|i|whether|about), thought, was (?:going|about) to, whether, eventually,
    (?:close|closer) to \w+ing, on the fence, almost, nearly,
    (?:debating|contemplating|leaning|planning|plan (?:on|to)|tempted), next time, thinking ahead,
    (?:confirm|decide|determine|assess)\w*, in the future, usually, normally
    """,
    gap=4,
)
CALLED_OFF = _leading_up(r"""
    (?:stand|shut) down, call(?:ing)? off, turn (?:around|back), send (?:back|home), return, recall,
    releas\w+, (?:hold|back) (?:off|up)(?: on)?(?: those| that)?, abort, withdraw\w*, rescind\w*, kill,
    cancel\w*, done with, nobody (?:needs|has) to \w+,
    (?:cancell?ation|termination|demobilization|withdrawal|release|return) of,
    not (?:going to )?(?:be )?need(?:ing)? (?:them|those|no)
""")
DOUBTED_AFTER = re.compile(r" (?:possibly|maybe|probably|perhaps|(?:may|might|could) be|in mind)\b")
_MONTH = "jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec"
ANOTHER_DAY = re.compile(
    r"(?<!until )(?<!thru )(?<!through )(?<!since )(?<!last )(?<!from )\b"
    + phrases(rf"""
        tomorrow, (?:on|for|this|next) (?:mon|tues|wednes|thurs|fri|satur|sun)day, next (?:week|month|year),
        (?:this|next) weekend, in (?:{_MONTH})(?:r?uary|ch|il|e|y|ust|ember|ober)?(?! [a-z]),
        (?:{_MONTH})(?:r?uary|ch|il|e|y|ust|ember|ober)? \d\d?(?:th|st|nd|rd)?(?!\d)
    """)
    + rf"(?! (?:\w+ )?{STREET}| school| engine| tanker| tender)"
)
NOT_YET = _anywhere("""
    later, not yet, just yet, eventually, at some point, next time, down the road,
    would be (?:overkill|too (?:much|many)), (?:is|was|has been) (?:withdrawn|rescinded|cancell?ed),
    (?<!we )(?<!ours )(?<!crew )(?<!crews )(?<!guys )(?<!they )can (?:go home|go back|stand down|be released)
""")
NOT_AFTER = re.compile(
    r" (?:(?:is|are) )?(?:not|no longer) (?:needed|required|necessary)| to (?:call|phone|text)\b"
    r"| (?:back )?home\b(?! depot)| around\b(?! the| back| to)| can "
    r"(?:cancel|disregard|stand down|turn around|go (?:back|home))| in (?:your back pocket|reserve)"
    r"| (?:on deck|ready|lined up|teed up|queued up|warmed up|in the hole)\b(?! to| for (?!\d))"
)
ON_NOTICE = re.compile(r" on (?:standby|alert|notice)(?! at| to)")  # after NEED, it is a plan's mode
CLAUSE_ENDS = re.compile(r",| " + phrases("but, and, now, asap, might, may, maybe, we, i, more, will"))
# These take back whatever was asked before them. They match the text as it is typed.
TAKEN_BACK = _anywhere(r"""
    do(?:n't| not) (?:send|page|dispatch|roll|start|tone)(?: it| them| any\w*| out)*+(?! ?(?!yet|un)\w),
    (?:never ?mind|nvm|hold off)(?! (?:on )?(?:the|a|an) ), (?:disregard|cancel|scratch) that(?=\W*$),
    (?:could|may|might|probably)(?: be| is)? nothing(?! left| but| we| to), belay that,
    but (?:hold|keep) (?:them|em|it)(?=\W*$| (?:for now|until|till|back|home|in quarters)),
    not (?:a request|requesting), nothing needed, just a heads up, wait for my,
    no (?:response|action|units?|aid|help) (?:is )?(?:required|needed), (?<!but )not yet(?=\W*$),
    we (?:got|have) it(?: handled| covered)?(?=\W*$), (?:disregard|cancel)(?=\W*$)
""")

# Telling.

TELLING = _leading_up(r"""
    (?:down|left) (?:to|with), (?:our|my|their) own,
    (?:be|been|was|is) (?!upgrad|rais|bump)\w+ed (?:to|from|on|in), lend, loan, offer,
    (?:that|it|this|rd|road|st|street|ave|one) was, (?:council|commission|board) \w+ed,
    (?:asked|called|paid|billed)(?: us| me)? for, short, without, waiting (?:on|for),
    (?:i|we|they|he|she)(?: just| already| have| had)* (?!need)\w+[^e]ed(?: out| up| off| back)?
""")
TELLS_AFTER = re.compile(
    r" (?:(?:just|already|still|all|now) )?"
    + phrases(rf"""
        collided, crashed, wrecked, rolled, flipped, overturned, committed, dispatched(?! to),
        is(?! for| at), are, was, were, has, have, had,
        (?:will|would) (?:not|be (?:too|overkill|\w+ing|[aoi]\w?\b(?<! a))), can, did, does,
        needs? (?:to|fuel|updat\w+|a new), on (?:scene|location|fire|it|(?:the|their) way(?! to)), o/s,
        enroute(?! to), in service, out of, already, down(?! to| here| on| at), back(?! at| to| out| here),
        here(?! at| to| now| asap| on| {POINT}), vs, v, versus, into, hit, struck, broke, went, came, left,
        ran, got, blew, looks?, lists?, shows?, responding(?! to),
        (?!trapp|injur|pinn|stag|locat|unaccount|need|request|start|head|ton|rout|pag)\w{{3,}}[^e]ed(?:(?!
        ?[a-z])|(?= (?:and|at|on|in|to|by|for|from|over|up|out|off|near)\b)), burning, involved,
        on (?:its|their) side, working(?! \w* ?fire| structure), coming, returning, leaking, blocking,
        should be able, used, remain(?:s|ing)?, review, revisions?, updates?, changes?, audit,
        available, done, from (?:my|our), of (?:mine|ours), from (?:\w+ ){{1,3}}(?:already|is|are|on scene)
    """)
)
# Somebody does or will do something with it, and the verb is none that is known to ask.
SPOKEN_OF = re.compile(
    r"\b(?:i|we|they|he|she|will|would|could|was|were|been)(?: (?!at |on scene)[a-z']+){0,4} $"
)

FORETOLD = re.compile(r" (?:will|would(?! you)|should|could)\b")

# The text as a whole.

_INFORMS = r"fyi, heads up, info(?:rmation)? only, for your (?:info\w*|awareness), yesterday"
ONLY_INFORMS = _anywhere(_INFORMS)
NEWS = _anywhere(rf"""
    {_INFORMS},
    (?<!as )(?<!from )last (?:night|nite|week|month), (?:thanks|thank you) (?:\w+ ){{0,3}}for,
    (?<!not )under control, knocked down, is contained, (?:fire|it) is out,
    (?:good|great|nice) (?:job|work|save|stop),
    reminder, parade(?! crowd| float| route),
    next (?:week|month), (?<!until )(?<!through )tomorrow, invoice, paperwork, no need,
    (?:we are|i am) (?:good|fine|ok|all set)(?! with| on), false alarm, (?<!per )(?<!per the )pre-?plan\w*,
    sit tight, for the (?:report|record|log), final (?:for|count|tally), after action,
    meeting(?! hall| house| room| place| point),
    (?:prescribed|controlled) burn (?:today|at|on), got it handled, no further, cleared,
    (?:good|fine|ok|set|it|this|enough|own|needed|holding|covered|handled|us) for now
""")
# After news of a fire that was over, these say that it is not.
TURNS = _anywhere(r"""
    rekindled, reignited, flared, (?:going|burning|took off|lit off|up|fire) again,
    but (?:now )?(?:it|the fire|fire|the wind|wind) (?:is in|is into|got|has|took|jumped|picked|shifted),
    (?:jumped|escaped|got away|got out)
""")
_TROUBLE = rf"""
    {INCIDENT}, trapped, pinned, involved, burning, on fire, flames, showing, spreading, rekindled, leaking,
    afire, ablaze, lit up, casualties, derailed, in trouble, cannot (?:handle|hold|stop|keep up),
    over our heads, victims, patients, collapsed, exploded, blew up, evacuat\w+,
    (?:is|are|it|house|barn|\w+s) going(?! to), going (?:good|up), getting away, out of control, overwhelmed,
    (?:out of|short on|no|low on) water, mess, (?:big|bad) one, worker, w/f, losing, jumped
"""
URGENT = _anywhere(rf"{_TROUBLE}, asap, right now, right away, hurry, urgent\w*, immediate\w*")
_AID = phrases("""
    help, assistance, mutual aid, backup, manpower, units, apparatus, resources, hands?, people, bodies,
    water, crews, everything, everybody, everyone, anything, whatever, what you, cavalry, trucks, box,
    companies, personnel, cover(?:age)?, backfill, assignment, support
""")
CALLS_FOR_AID = _anywhere(rf"""
    (?:need|send|request|require|want|use|start|(?:give|get) (?:me|us)|calling for)(?:s|ing)?(?:
    [\w']+){{0,3}}? {_AID},
    mutual aid (?:to|at|please), (?:more|additional) (?:resources|units|apparatus|help|manpower), hurry,
    {_AID} (?:is |are )?(?:needed|requested|required), (?:anyone|anybody|someone|you) help, all available,
    (?:need|send)(?: (?:you|to|send|me|us|the|an?|some)){{0,5}}$, sos,
    (?:whatever|everything|anything) you (?:can|have|got), need(?: \w+)? (?:a lot|lots|more),
    (?:get|send|start) (?:somebody|someone|some people)(?= headed| coming| rolling| out| over| here| to),
    add(?:'?l|itional) units,
    more than (?:we|i) can, make it (?:quick|fast), ^(?:\d|two|three|four) more to
""")
PLEA = _anywhere(
    rf"{_TROUBLE}, help, assistance, mutual aid, backup, needs?, send, req(?:uest(?:ing)?)?, box"
)
