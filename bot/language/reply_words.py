"""The phrases by which an answer is heard, as `shorthand` spells them.

The longest phrase wins, so a figure of speech such as "no problem" hides the words inside it.
"""

from bot.language.numerals import NUMBER_WORD
from bot.language.shorthand import phrases
from bot.language.vocabulary import STREET

FEW = rf"(?:\d\d?|{NUMBER_WORD})"
_IT = r"(?:it|(?:this|that) (?:one|request)|this|that|the (?:call|box|run|request|assignment|job))"
_DO = phrases("""
    respond, assist, help(?: out)?, send, fill, cover, go, come, commit, continue, do, make, take, roll,
    provide, supply, spare, handle, bring, dispatch, deploy, support, furnish, accommodate, swing, staff, run,
    give you, get you, offer, fulfil+, start, drive, lend, loan, mobilize, be of (?:help|assistance|service),
    jump on, grab, haul, pick (?:it|this|that) up, oblige, attend, depart, proceed, honor,
    head (?:right |straight |on )?(?:out|over|there|that way|your way), swing (?:over|by),
    get (?:one |it )?(?:out|there)
""")
_ONE = r"(?:[a-z]{1,2}-?\d{1,4}|(?:the |our |an? |one )?(?:t(?:ank|end)er|engine|ladder)(?: \d{1,4})?)"
PERMITTED = r"(?:expect|count on|rely on|consider (?:it|the|this)|tell|inform|show|list|mark)\b"  # "you may"
_SURELY = r"(?:(?:certainly|definitely|absolutely|gladly|sure|also|still|go ahead and) )?"
_CREW = phrases("""
    crews?, staff, staffing, manpower, personnel, people, drivers?, operators?, engineers?, guys, bodies,
    volunteers
""")
_RIG = r"(?:units?|engines?|(?:brush |ladder )?trucks?|ladders?|(?:water )?t(?:ank|end)ers?|rigs?|apparatus)"
_MEANS = rf"(?:(?:qualified|available|spare|extra|certified|cdl|tanker|tender) )?(?:{_CREW}|{_RIG}|resources)"
CALL = r"(?:(?!we |and |but )\w{2,12} ){0,2}" + phrases(
    "calls?, fires?, jobs?, runs?, incidents?, scenes?, wreck, crash, mva, mvc, worker, medical"
)
_WHERE = rf"(?: (?:on|at) (?:\w{{1,15}} ){{1,3}}{STREET})?"
A_WHILE = (
    rf"(?:(?:about|like|just) )?(?:(?:a|a few|a couple(?: of)?|another|{FEW}(?: more)?) ?"
    r"(?:secs?|seconds?|moments?|mins?|minutes?|bit)|a few|a couple)"
)
_SOON = (
    r"(?: (?:in|within) (?:about )?(?:1?\d|two|three|five|ten|a few|a couple)(?: ?min(?:ute)?s?)?"
    r"(?![\d:.]\d| ?h|\d))?"
)
_FIND = r"(?:find|get|raise|round up|scrounge|scrape|muster|locate|line up|reach|put|pull|rustle up)"

_AGREEING = {
    "yes": r"""
        yess?, y, (?<![a-z] )ya, yessir, si, (?<![a-z] )sure(?: thing)?, sure thing, then sure, absolutely,
        affirmative, accept, accepted, accepts, accepting, of course, you bet, you betcha, definitely,
        certainly, claro, hell yes, ^fs, ye, yar, uh huh, 100 ?%, aye(?: aye)?,
        ofc, fa ?sho, yuh, by all means, with pleasure, (?:request (?:is )?)?granted, ^course(?= we| i)
    """,
    "willing": rf"""
        responding,
        (?:can|will|able to|going to|(?:would be )?(?:glad|happy|pleased) to)
        {_SURELY}(?!go\b|(?<=will )do\b(?! it| th)){_DO}(?: {_IT})?(?: happen| work)?,
        (?:count|put|mark|sign|show|pencil)
        (?:\w{{2,12}} ){{1,2}}(?:in|down|up)(?! (?:quarters|the|service))(?! as (?:un|not|out|a
        no))(?: for {_IT})?, sending, will be there
    """,
    "going": rf"""
        (?:enroute|rolling(?: out)?|leaving|departing|pulling out|out the door|wheels
        up|(?:head|roll)(?:ing|ed)? out){_SOON}, on (?:the|our|my|it is|their|his) way,
        (?:heading|headed) (?:there|over|(?:your|that) way|to(?! bed)),
        coming(?! (?:back|up|off|from a|from home)), (?<!it )goes, rolls, responds, book (?:it|us), add us,
        starting(?= [a-z]{{1,6}} ?-?\d| (?:an?|the|our|one) ), you will have,
        expect (?:us|(?=[a-z]{{1,6}} ?-?\d|our|a tanker|a tender)), good for(?= one| an? | it| that| \d| the),
        wilco(?=.), (?:do not|no need to) (?:call|page|ask|try) (?:anyone|anybody) else, we have got it,
        cannot say no, no reason (?:we cannot|not to|why not),
        (?:is|are) (?:moving|out the door|on it|assigned to you|committed to you), committing,
        will be (?:going|out|on scene), all yours, we are off,
        (?<!fire )(?<!call )(?<!one )going(?! (?:to|on|back|off|through|down)\b), for sure, launching,
        getting in the (?:truck|rig|tanker|tender), (?:is|are) (?:clear|fueled|all set),
        (?:loading|saddling|mounting) up, (?:has|have|got) (?:it|you|this) covered, gotchu, can and will,
        ^fill, grabbing(?= the (?:tanker|tender|engine|truck)), have one for you,
        going to (?:staging|the (?:scene|fire|box)), on the road, under ?way, hitting the road,
        wheels (?:are )?turning, (?:will )?head (?:down|that way), pointed (?:your way|north|south|east|west),
        (?:is|are|been) (?:being )?(?:sent(?! to(?! you))|assigned(?! to (?:an?|our)\b)), filled by,
        look for us, gladly, (?:head(?:ed|ing)) (?:down|your direction|north|south|east|west),
        will (?:do|have)(?=\W+(?:t-?\d|tanker|tender)), inbound, 10-?(?:51|76|17),
        available, (?:is|are) (?:free|ready|yours|all yours|a go|up(?! on| in| at| for)|good),
        ready to (?:go|roll|respond),
        good to go, (?:it|that) is a go, we are (?:in|on)(?=$|\W\W|[,.!]| chief| for| with),
        i am in(?=$|[,.!]), on it,
        you (?:have )?got (?:it|us|one|em|them|(?=the |our |a |an |t-?\d|tanker|tender)),
        (?:we|i) (?:have )?got (?:you|ya|this|your back|(?:it|you) covered), you can have, count on, bringing,
        taking(?! a look), dispatch(?:ed|ing), deploying, filling, attach, assign(?:ing)?(?! to),
        (?:have )?sent(?! (?:from|by|that|this|it by|out|to(?! you)|an? (?:\w+ )?(?:text|page|message))),
        starting (?:your|that) way, be (?:right )?there, commits, agree to send, will participate,
        see you (?:there|soon|shortly|in), consider it (?:done|filled|covered),
        (?:we|i) (?:sure )?(?:can|will)(?=$|[,.!]| \d| but| if| chief), we are able, en camino, vamos,
        saliendo, (?:let us|lets|let's) (?:go|roll|do it)(?! to), down to go,
        (?:can|will|able to|going to|glad to|happy to) {_SURELY}go,
        (?:can|will) (?:leave|get (?:you|it|one|that|this|moving|going))(?! back| an answer),
        (?:can|will) have(?= (?:it|one|them|her|our|(?:the|an?)
        (?:crew|guys|tanker|tender|engine|truck|rig|unit))\b| \w+ ?\d),
        (?:mark|put|add|place|log|carry|list|show|start|expect|cutting|kicking)(?= {_ONE} (?:on
        (?:the|it|this|that|box)|to (?:the|your|it|box)|for (?:the|it|box)|loose|out the|in (?:about )?\w+
        min)), put us on(?! standby| hold| the list), (?:pulling|backing|firing up|starting up)(?= {_ONE}),
        running (?:hot|code), departs, departed, leaves(?= now| in \d), (?:just|has|have) left, outbound,
        proceeding, incoming, turning out, mobile to, on the (?:roll|street|move),
        you (?:shall |will )?have(?: got)?(?= {_ONE}| it\W), rely on (?:us|our), leave it to us,
        at your disposal, (?:released|committed|deployed|assigned) to you, fills(?= \d| the| it| box| your),
        ^filled, ^done(?=[.,!]), (?:about|fixing|going) to (?:roll|leave|pull out),
        (?:finna|boutta|bouta) (?:roll|leave|head out), ^we in(?=$|[.,!]),
        (?:ordered|instructed|directed|authorized)(?= (?:the (?:crew|release) of )?{_ONE}), green light,
        will be with you, (?:just )?pulled out, (?:north|south|east|west)bound, (?<=\d )(?:is )?76,
        (?:10-?8|code 3|up and running) to, confirmed(?=\W+{_ONE}), confirm(?:ing)?(?= {_ONE} for),
        covers(?= the t(?:ank|end)er), (?:it|she) is (?:all )?yours, committed to your, (?<=\d )filled,
        will take care of it, confirm(?:s|ing)(?= (?:one|an?) (?:water )?t(?:ank|end)er),
        (?<=one tender )(?:confirmed|coming up), (?<=one tanker )(?:confirmed|coming up), ^authorized,
        (?:mark|put|list) us (?:down )?as (?:going|responding),
        (?:do not bother|stop) (?:calling|paging|looking)
        (?:any\w+ else)?, (?:is|has) gone(?= down the road| to you),
        shall (?:respond|leave|go|send|be there|attend|proceed|come), got you(?=$|[.,!]), (?:we )?got this one
    """,
    "could": rf"""
        (?:could|would) {_SURELY}(?:{_DO}|leave|be there|have)(?: {_IT})?, (?:we|i) could, able to,
        would (?:love|like) to,
        (?:we|i) (?:do |only )?(?:have got|have|got)(?! (?:an?|our own) {CALL}| our
        own)(?= (?:an?|one|the|our) | [a-z]{{1,2}}-?\d| engine| brush),
        (?:no|not a|(?:will|would) not be a) (?:problem|issue), np, (?:do not|cannot) see why not, why not,
        [\u2705\u2714]
    """,
}

_REFUSING = {
    "no": rf"""
        no, n(?!/a), negative, declin(?:e|es|ed|ing), no can do, no dice,
        no way(?: (?:we|i) (?:can|could) \w+)?, would if (?:we|i) could,
        not (?:going to work|an option|doable|feasible),
        (?:is not|have not|do not) (?:got|have got)(?: one| an?y\w*)?, no luck, no joy, unavailable,
        (?:not|no longer) (?:available|responding), no (?:podemos|puedo|tenemos),
        (?:cannot|will not|not going to|(?:not|no longer)(?: going to be)? able to)(?: be able to)?
        {_DO}(?: {_IT})?,
        cannot(?! (?:hear|talk|text|see|read|open|tell|believe|wait|remember|receive|understand|reach)\b),
        (?:not|not going to be|will not be) able,
        (?:have )?(?:(?:no|zero|0) {_MEANS}|nothing|none|nobody) (?:available|to send),
        nothing (?:to (?:give|spare|offer)|left|from us|here), (?:got|have) nothing,
        do not (?:have|own|run) (?:anyone|anybody|anything|one|it|(?:(?:any|the|an?|enough) )?{_MEANS}),
        pass(?! (?:it|this|that|along|on to|the word)\b), passing on,
        (?:count|leave|mark|show) \w{{2,12}} out, sit(?:ting)? (?:this|that|it)(?: one)? out,
        (?:skip|scratch|bypass) (?:us|me), ^skip(?= [a-z]{{3}}), take (?:us|me) off, lo siento,
        (?:we are|i am) out(?! the| of| on| at), (?:go|move|skip)(?: on)? (?:to )?(?:the |your )?next,
        (?:try|call|page|ask|hit) (?:the |your )?next, next due, move on,
        (?:try|ask|find|get|call|page) (?:someone|somebody) else, try (?:another|elsewhere), look elsewhere,
        not (?:tonight|today|this time|this one|right now|at this time|happening|possible|going to happen|us),
        (?:maybe|catch you|get you) next time, turn (?:it|this|this one|you) down, wish (?:we|i) could,
        afraid not, not in a position, do not count on, regret, refuse[sd]?, (?:said|says) no,
        (?:will|would|did) not (?:approve|allow|let|release|authorize),
        (?:cannot|will not) (?:release|get (?:an?|the) {_CREW}|find (?:an? )?{_CREW}),
        (?:could not|unable to|not able to) {_FIND},
        no (?:response|answer|takers) (?:to|from|on) (?:the |our )?(?:tones?|page), no (?:response|takers),
        hard (?:no|pass), passes, (?:cross|mark) us off, do not wait (?:on|for) us, bow out,
        neither(?: \w+){{1,4}} nor(?: \w+){{1,4}} (?:can|is|are|will)(?: be)?(?: \w+)?, 10-74,
        (?:to|on to) the next (?:dep\w+|due|one|agency)
    """,
    "unable": rf"unable, unable to {_DO}(?: {_IT})?",
    "busy": rf"""
        tied up, busy, no go, committed(?! to (?:you|your|box|it|this)),
        out of (?:service|commission|the county|county), (?:in|at|to) the (?:shop|dealer|garage|mechanic),
        (?:in|out|down) for (?:\w+ )?(?:repairs?|maintenance|service|pm), broken?(?: down)?,
        (?:is|are|went|still) (?:down|dead|out)(?! the door| to go| for| of| on| at| sick),
        (?<=tender |tanker |engine )(?:down|dead|out)(?! the| in| to go| for| of| on| at),
        (?<=\d )(?:down|dead), 10-?7, mechanical,
        (?:will not|does not) (?:even )?(?:start|crank|pump|run|hold), flat(?: tire)?, leak(?:s|ing)?, blew,
        blown, torn (?:apart|down), red[ -]?tagged, inop\w*, dead batter\w+,
        being (?:repaired|serviced|worked on|fixed), short[ -]?(?:staffed|handed),
        (?:are|too) (?:short|thin)(?![ -]?(?:staffed|handed)), short on, under ?staffed, unstaffed, unmanned,
        (?:at|below|under) min(?:imums?)?(?: staffing| manning)?, minimum (?:staffing|manning),
        stretched(?: too)? thin, (?:have )?(?:no|zero|not enough|lack of|insufficient) {_MEANS},
        nobody(?! else| is hurt),
        (?:out )?(?:on|at|working|fighting|running|(?:responding|enroute|assigned|going|headed|dispatched)
        to|have|got) (?:another|our own|a different) {CALL}{_WHERE},
        (?:out )?(?:on|working|fighting|running|assigned to) an? {CALL}{_WHERE},
        (?:have|got) an? {CALL}(?: going| working)?{_WHERE}, (?:responding|enroute) to an {CALL},
        (?:responding|enroute) to a (?!barn){CALL}, short an? {_CREW}, (?:zero|no) availability,
        already (?:in|at|on)(?! (?:scene|the way|it|the road|our way|staging|route)),
        (?:working|on|got|have|with) our own, of our own, (?:units|crews) (?:are )?(?:committed|out),
        on calls, on (?:a )?(?:deployment|loan|mutual aid (?:to|in|with)), loaned,
        already (?:out(?! the)|assigned|gone), (?<=is )deployed, (?<=are )deployed, slammed, swamped,
        maxed out, tapped out, stripped, hands (?:are )?full, all out,
        (?:keep|keeping|hold|holding) (?:\w+ ){{1,2}}(?:here|home|in (?:town|the city|district|house)),
        need (?:it|ours|them|her) (?:here|in|at|for), (?:our|my) (?:only|last) {_RIG}, uncovered,
        (?:only|just) (?:me|one guy) (?:here|on)(?! it| board), by myself, called (?:out|in) sick,
        (?:stay|remain)(?:s|ing)? (?:home|put|here|in (?:town|quarters|(?:the|our) (?:city|district))),
        toast, sold, down an? {_CREW}, in pieces, junk, shot(?=$|[,.!]),
        kaput, failed, sidelined, off the (?:road|run), (?:is|are) gone, spoken for, in use, occupied,
        status (?:zero|0), out sick, (?:is|are) sick, just me(?! and)(?= here| so|$),
        not (?:cleared|qualified|certified|checked off|signed off|allowed|authorized|staffed|manned|in
        service|running|going anywhere), against (?:our )?policy, too far, out of (?:our )?(?:range|area),
        got (?:our )?hands full, (?:stuck|out) (?:on|at) (?:something|an?)
    """,
    "not": "not, never, without, no longer, cannot, nothing, none, neither",
}

_WAITING = {
    "wait": rf"""
        (?<!can )(?<!cannot )wait(?: one)?, standby(?: one)?, (?:hold|hang) (?:on|up|tight|one),
        (?:please )?hold(?=$|[,.!]| \d| please),
        (?:checking|chking)(?: (?:with |on )?(?:the |my )?(?:chief|crew|station|staffing|availability))?,
        (?:let me|will|going to|(?:have|need|got) to|need|(?<=to ))(?: just| go)?
        ?(?:check|chk|see(?! you)|look|ask|verify|find out|make (?:a|some) calls?),
        (?:let me|(?:have|need|got) to)
        (?:call|confirm|talk|run (?:it|this)|get (?:back|with|a hold|ahold|approval|the
        ok)|{_FIND}|wake|text|tone|page), (?:give (?:me|us)|allow (?:me|us)|(?<!in )just) {A_WHILE},
        hold that thought, give (?:me|us) {FEW}, (?<!in )(?<!in just )(?:a|one|1) ?(?:sec|second|moment),
        ^sec, ^one min(?:ute)?, ^1 min(?:ute)?$, working on (?:it|that|(?:a |getting |finding )?(?:a
        )?{_CREW}), bear with, (?:un )?momento, espera, (?:trying|attempting|working) to,
        (?:looking|searching|hunting) (?:for|into), still (?:looking|trying|working),
        (?:seeing|see) (?:if|who|what|whether), finding (?:out|an?),
        confirming(?! yes| no\b| \w+ will| {_ONE} (?:for|to|is|enroute|responding)), verifying,
        (?<!for )asking, ^trying, be right back, polling, waiting (?:on|for|to hear)(?! orders| your),
        awaiting (?:approval|word|confirmation|an? ),
        (?:get|getting|be|call|text) (?:right )?back (?:to|with) you, (?:text|call) you right back, brb,
        (?:answer|word) (?:to follow|shortly|soon|in), have an answer, (?:will|should) know,
        give (?:me|us) (?:some |more )?time, (?:not sure|do not know|unsure|unknown|no answer|no word) yet,
        do not (?:skip|pass|move on|go to the next|give (?:it|up)|count us out)(?: us| me)?,
        cannot (?:say|commit|confirm|promise|answer)(?: \w+){{0,2}} (?:yet|until), 10-?12, qrx,
        (?:an? )?yes or (?:an? )?no (?:shortly|soon|in|to follow), reviewing, hol (?:up|on),
        calling (?:around|the chief|my chief|him|her|chief)
    """,
    # By itself each asks for time. Beside a yes it only tells how the unit is getting out.
    "mustering": rf"""
        (?:toning|paging|toned|paged)(?: (?:it|them|us))?(?: out)?,
        (?:dropping|dropped|setting off|sending|putting out) (?:the |a )?(?:tones?|page),
        tones (?:are |went |just )?(?:out|dropped|dropping), calling(?! on| us| for us),
        (?:waking|rounding|scrounging)(?: up)?,
        (?:getting|putting|pulling|gathering|assembling|mustering)
        (?:an? |the |my |some )?{_CREW}(?: together| up)?,
        (?:on (?:my|the) way|heading|headed|going|driving|walking|running) (?:in |out |down )?to the
        (?:station|firehouse|bay|hall), ^pending, (?<=\d )pending(?<!yes \d{{3}} pending),
        (?:will )?(?:reply|answer) (?:yes or no|shortly|soon|in a),
        will respond to you(?:r \w+)? (?:shortly|soon),
        (?:will )?(?:let you know|advise|update you|confirm(?! that we| {_ONE} for))(?<!please
        advise)(?<!^advise), keep you posted, need (?:{A_WHILE}|{FEW}(?= to)), need (?:some |more )?time
    """,
    "copy": r"""
        cop(?:y|ied|ies)(?: that)?, ok, ^kk?, (?:10|ten)[ \N{EM DASH}-]?(?:4|four)(?!\d)(?<!104), received,
        message received, roger(?: that)?, got it, understood, noted, will do(?! it| that| this),
        [\U0001f44d\U0001f44c][\U0001f3fb-\U0001f3ff]?
    """,
}

# What keeps a yes from being a plain one.
_QUALIFYING = {
    "limit": rf"""
        if, unless, until, except, provided, providing, (?:as|so) long as, assuming, contingent,
        conditional\w*, condition, pending, permitting, subject to, depending, once, after(?:wards?)?, when,
        as soon as, (?<!at )first(?! due| thing), tomorrow,
        (?:in the|this) (?:morning|afternoon|evening)(?! chief),
        at (?:shift change|daylight|sunrise|dawn|noon|midnight), first thing, later,
        (?:mon|tues|wednes|thurs|fri|satur|sun)day, a while, awhile, delayed,
        (?:long|big|extended) (?:eta|delay|response), (?:after|until|before|by) \d{{3,4}},
        (?:for|max|up to) (?:about |only )?(?:{FEW}|an?|a (?:few|couple)(?: of)?) ?(?:hours?|hrs?|h), hours,
        hrs, (?:back|home|released?|returned|out of there|done) (?:by|before), (?:it|them|us|her) back,
        coverage, back ?fill\w*, move[ -]?up, cover (?:our|us|my|for us|the station|station),
        cover (?:unit|engine|crew|company), last resort, (?:sit|stand) (?:in|at) our,
        needs?(?! (?:an? |the )?(?:address|directions|channel|staging|location|gate|cross street|fill
        site|tac)), must, (?:have|has|got) to, require[sd]?, half, partial\w*, smaller, small, mini, limited,
        empty, reimburs\w+, paid, pays?, without (?:an? )?{_CREW}, not before, no (?:sooner|earlier),
        caveat, catch, best (?:i|we) can do, earliest, for standby, finish\w*, wrap(?:s|ping) up, clearing,
        soon as, insofar, liab\w+, reservation, (?:on|with) the (?:understanding|proviso|stipulation),
        in the event, in case, upon, in return, in exchange, should (?:you|no|nobody),
        (?:you|they) (?:supply|provide|pay|cover|furnish|staff),
        (?:send|get|give|find) (?:us|me) an? (?:driver|operator|crew|fill|cover), daybreak, sunup,
        from 0\d{{3}}, (?:from|at) \d\d?(?::\d\d)? ?[ap]m,
        (?:(?<=free )|(?<=available )|(?<=send )|(?<=go )|(?<=leave ))at \d{{1,4}}, in a pickup
    """,
    "but": "but, however, though, although",
    "only": "only, just",
    "instead": r"""
        instead, serve(?= the purpose|\?), in (?:lieu|place|it is place), substitut\w+, sub, alternat\w+,
        (?:how|what) about, rather, (?:want|take|use|accept|like) (?=an? (?!\d)|[a-z]{1,2}-?\d|engine|brush),
        want (?:it|that|one|them)(?! on| at| to| parked| staged),
        (?:that|it|this) (?:work|help|do)s?(?=$|\W\W|\?| for), (?<=\d )(?:work|help|ok)(?=\?| for),
        (?:(?<=engine )|(?<=truck ))(?:work|help|do|ok)\b, all (?:i|we) (?:have got|have|got|can \w+)
    """,
    "doubt": rf"""
        maybe, perhaps, possibl[ey], probably, might, may(?! {PERMITTED}), not sure, unsure, not yet, yet,
        think, believe, guess, suppose, should, ought, depends, or, doubt\w*, hope so, hopefully, try,
        (?:un)?likely, do not know, tentative\w*, iffy, chance, pretty sure, no (?:promises|guarantees?),
        [\U0001f44e\U0001f937\U0001f914\u274c\U0001f6ab],
        if (?:it is |really |absolutely |still )?(?:needed|necessary|required|need be),
        if you (?:\w+ )?need (?:us|me|it|one|to)
    """,
    # The text may be about something else, or not meant at all.
    "astray": r"""
        through \w+ (?:fd|fire), mistake\w*, oops, kidding, jk, disregard, cancel\w*, ignore, never ?mind,
        nvm, scratch that, disagrees?, wrong, yes right(?=$|[.!,]),
        (?:say|says(?: to)? (?:reply|text|type)|meant|told you|(?:already|i|we|never) said)(?= yes| no),
        (?:got|saw|see|get|read|getting) (?:your|the) (?:message|text|page), home, prayers, thoughts,
        to (?:bed|work|church|dinner|the (?:store|hospital|gym|office)), on vacation,
        off (?:duty|today|tonight|shift), out of (?:town|state|the office), retired, test,
        (?:chief|he|she) is not (?:responding|answering), last (?:time|night|week), honey, babe, sweetie,
        love you, yesterday, we will see(?=\W*$), no (?:idea|clue), leaning, (?<=.)dear, for now,
        negative contact, standing by, on standby, hello, for (?:dinner|lunch|supper),
        tell her, their, typed, texted, almost, usually, normally, ordinarily
    """,
}

PHRASES = _AGREEING | _REFUSING | _WAITING | _QUALIFYING
