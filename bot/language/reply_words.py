"""The phrases by which an answer is heard, as `shorthand` spells them.

The longest phrase wins, so a figure of speech such as "no problem" hides the words inside it.
"""

from bot.language.numerals import NUMBER_WORD
from bot.language.shorthand import phrases
from bot.language.vocabulary import COURTESY, STREET

_N = rf"(?:\d\d?|{NUMBER_WORD})"
_IT = r"(?:it|this|that|(?:this|that) one|the (?:call|box|run|request|assignment|job))"
_DO = phrases("""
    respond, assist, help(?: out)?, send, fill, cover, go, come, commit, continue, do, make, take, roll,
    provide, supply, spare, handle, bring, dispatch, deploy, support, furnish, accommodate, swing, staff, run,
    give you, get you, offer, fulfil+, start, drive, lend, loan, mobilize, be of (?:help|assistance|service),
    jump on, grab, haul, pick (?:it|this|that) up, head (?:out|over|there|that way|your way),
    get (?:one |it )?(?:out|there)
""")
_SURELY = r"(?:(?:certainly|definitely|absolutely|gladly|sure|also|still|go ahead and) )?"
_CREW = phrases("""
    crews?, staff, staffing, manpower, personnel, people, drivers?, operators?, engineers?, guys, bodies,
    volunteers
""")
_RIG = r"(?:units?|engines?|(?:brush |ladder )?trucks?|ladders?|(?:water )?t(?:ank|end)ers?|rigs?|apparatus)"
_MEANS = rf"(?:(?:qualified|available|spare|extra|certified|cdl|tanker|tender) )?(?:{_CREW}|{_RIG}|resources)"
_CALL = r"(?:(?!we |and |but )\w{2,12} ){0,2}" + phrases(
    "calls?, fires?, jobs?, runs?, incidents?, scenes?, wreck, crash, mva, mvc, worker, medical"
)
_WHERE = rf"(?: (?:on|at) (?:\w{{1,15}} ){{1,3}}{STREET})?"
_A_WHILE = (
    rf"(?:(?:about|like|just) )?(?:(?:a|a few|a couple(?: of)?|another|{_N}(?: more)?) ?"
    r"(?:secs?|seconds?|moments?|mins?|minutes?|bit)|a few|a couple)"
)
_SOON = (
    r"(?: (?:in|within) (?:about )?(?:1?\d|two|three|five|ten|a few|a couple)(?: ?min(?:ute)?s?)?"
    r"(?![\d:.]\d| ?h|\d))?"
)
_TELL = r"(?:advise|(?:let you know|update(?: you)?|call(?: you)?|text(?: you)?|confirm))"
_FIND = r"(?:find|get|raise|round up|scrounge|scrape|muster|locate|line up|reach|put|pull|rustle up)"

_AGREEING = {
    "yes": r"""
        yess?, y, (?<![a-z] )ya, yessir, si, (?<![a-z] )sure(?: thing)?, sure thing, then sure, absolutely,
        affirmative, accept, accepted, accepts, accepting, of course, you bet, you betcha, definitely,
        certainly, claro, hell yes, ^fs, ye, yar, uh huh, 100 ?%, aye(?: aye)?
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
        (?:can|will) have(?= (?:it|one|them|her|our|the|an? (?:crew|tanker|tender|engine|truck|unit))\b| \w+
        ?\d)
    """,
    "could": rf"""
        (?:could|would) {_SURELY}(?:{_DO}|leave|be there|have)(?: {_IT})?, (?:we|i) could, able to,
        would (?:love|like) to,
        (?:we|i) (?:do |only )?(?:have got|have|got)(?! (?:an?|our own) {_CALL}| our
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
        to|have|got) (?:another|our own|a different) {_CALL}{_WHERE},
        (?:out )?(?:on|working|fighting|running|assigned to) an? {_CALL}{_WHERE},
        (?:have|got) an? {_CALL}(?: going| working)?{_WHERE}, (?:responding|enroute) to an {_CALL},
        (?:responding|enroute) to a (?!barn){_CALL}, short an? {_CREW}, (?:zero|no) availability,
        already (?:in|at|on)(?! (?:scene|the way|it|the road|our way|staging|route)),
        (?:working|on|got|have|with) our own, of our own, (?:units|crews) (?:are )?(?:committed|out),
        on calls, on (?:a )?(?:deployment|loan|mutual aid (?:to|in|with)), loaned,
        already (?:out(?! the)|assigned|gone), (?<=is )deployed, (?<=are )deployed, slammed, swamped,
        maxed out, tapped out, stripped, hands (?:are )?full, all out,
        (?:keep|keeping|hold|holding) (?:\w+ ){{1,2}}(?:here|home|in (?:town|the city|district|house)),
        need (?:it|ours|them|her) (?:here|in|at|for), (?:our|my) (?:only|last) {_RIG}, uncovered,
        (?:only|just) (?:me|one guy) (?:here|on)(?! it| board), by myself, called (?:out|in) sick,
        stay(?:s|ing) (?:home|put|here), toast, sold, down an? {_CREW}, in pieces, junk, shot(?=$|[,.!]),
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
        ok)|{_FIND}|wake|text|tone|page), (?:give (?:me|us)|allow (?:me|us)|(?<!in )just) {_A_WHILE},
        hold that thought, give (?:me|us) {_N}, (?<!in )(?<!in just )(?:a|one|1) ?(?:sec|second|moment), ^sec,
        ^one min(?:ute)?, ^1 min(?:ute)?$, working on (?:it|that|(?:a |getting |finding )?(?:a )?{_CREW}),
        bear with, (?:un )?momento, espera, (?:trying|attempting|working) to,
        (?:looking|searching|hunting) (?:for|into), still (?:looking|trying|working),
        (?:seeing|see) (?:if|who|what|whether), finding (?:out|an?), confirming(?! yes| no\b), verifying,
        (?<!for )asking, ^trying, be right back, polling, waiting (?:on|for|to hear)(?! orders| your),
        awaiting (?:approval|word|confirmation|an? ),
        (?:get|getting|be|call|text) (?:right )?back (?:to|with) you, (?:text|call) you right back, brb,
        (?:answer|word) (?:to follow|shortly|soon|in), have an answer, (?:will|should) know,
        give (?:me|us) (?:some |more )?time, (?:not sure|do not know|unsure|unknown|no answer|no word) yet,
        do not (?:skip|pass|move on|go to the next|give (?:it|up)|count us out)(?: us| me)?,
        cannot (?:say|commit|confirm|promise|answer)(?: \w+){{0,2}} (?:yet|until),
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
        (?:will )?(?:let you know|advise|update you|confirm)(?<!please advise)(?<!^advise), keep you posted,
        need (?:{_A_WHILE}|{_N}(?= to)), need (?:some |more )?time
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
        (?:for|max|up to) (?:about |only )?(?:{_N}|an?|a (?:few|couple)(?: of)?) ?(?:hours?|hrs?|h), hours,
        hrs, (?:back|home|released?|returned|out of there|done) (?:by|before), (?:it|them|us|her) back,
        coverage, back ?fill\w*, move[ -]?up, cover (?:our|us|my|for us|the station|station),
        cover (?:unit|engine|crew|company), last resort, (?:sit|stand) (?:in|at) our,
        needs?(?! (?:an? |the )?(?:address|directions|channel|staging|location|gate)), must,
        (?:have|has|got) to, require[sd]?, half, partial\w*, smaller, small, mini, limited, empty,
        reimburs\w+, paid, pay, in exchange, without (?:an? )?{_CREW}, not before, no (?:sooner|earlier),
        caveat, catch, best (?:i|we) can do, earliest, for standby, finish\w*, wrapping up, clearing
    """,
    "but": "but, however, though, although",
    "only": "only, just",
    "instead": r"""
        instead, in (?:lieu|place|it is place), substitut\w+, sub, alternat\w+, (?:how|what) about, rather,
        (?:want|take|use|accept|like) (?=an? (?!\d)|[a-z]{1,2}-?\d|engine|brush),
        want (?:it|that|one|them)(?! on| at| to| parked| staged),
        (?:that|it|this) (?:work|help|do)s?(?=$|\W\W|\?| for), (?<=\d )(?:work|help|ok)(?=\?| for),
        (?:(?<=engine )|(?<=truck ))(?:work|help|do|ok)\b, all (?:i|we) (?:have got|have|got|can \w+)
    """,
    "doubt": r"""
        maybe, perhaps, possibl[ey], probably, might, may, not sure, unsure, not yet, yet, think, believe,
        guess, suppose, should, ought, depends, or, doubt\w*, hope so, hopefully, try, (?:un)?likely,
        do not know, tentative\w*, iffy, chance, pretty sure, no (?:promises|guarantees?),
        [\U0001f44e\U0001f937\U0001f914\u274c\U0001f6ab],
        if (?:it is |really |absolutely |still )?(?:needed|necessary|required|need be),
        if you (?:\w+ )?need (?:us|me|it|one|to)
    """,
    # The text may be about something else, or not meant at all.
    "astray": r"""
        through \w+ (?:fd|fire), mistake\w*, oops, kidding, jk, disregard, cancel\w*, ignore, never ?mind,
        nvm, scratch that, disagrees?, wrong, yes right(?=$|[.!,]),
        (?:say|meant|told you|(?:already|i|we|never) said)(?= yes| no),
        (?:got|saw|see|get|read|getting) (?:your|the) (?:message|text|page), home, prayers, thoughts,
        to (?:bed|work|church|dinner|the (?:store|hospital|gym|office)), on vacation,
        off (?:duty|today|tonight|shift), out of (?:town|state|the office), retired, test,
        (?:chief|he|she) is not (?:responding|answering), last (?:time|night|week), honey, babe, sweetie,
        love you, yesterday, we will see(?=\W*$), no (?:idea|clue), leaning, dear, for now, negative contact,
        standing by, on standby
    """,
}

_ASIDES = {
    "skip": "skip",
    "ack": "ack, acknowledge[ds]?",
    "approve": "approved?, page anyway",
    "deny": "deny, denied",
    "all": "all, all (?:positions|of them)",
    "filler": rf"""
        {COURTESY}, chief, sorry, sorry for the (?:delay|wait), unfortunately, guys, drill, stay safe,
        be safe, good luck, we, i(?= [a-z]{{2}}), am, are, is, be, and, with, w, positions?,
        (?:that|it) is(?: an?)?, now, right now, asap, at this time, today, tonight, currently, i am driving,
        for, on, to, code, can, will, our, my, both, too, already, due to, everyone, everybody, to staging,
        from station \d{{1,3}}, [\U0001f692\U0001f691\U0001f6a8\U0001f525\U0001f64f]
    """,
    # It changes nothing, but it is more than a bare answer holds.
    "talk": rf"""
        (?:will|they will|can) {_TELL}
        (?:you )?(?:with |of |on )?(?:an? |our |the )?(?:eta|unit|crew|head ?count|when|once|as soon
        as|if)(?: \w+){{0,4}}, (?:standby|wait) for (?:an? |the |our )?(?:eta|unit|times?),
        (?:waiting|standing by) (?:on|for) (?:your )?orders,
        (?:let (?:me|us) know|call(?: me| us)?|text(?: me| us)?|holler|advise)
        (?:if|when|where|what|how)(?: \w+){{0,7}},
        if (?:you need )?(?:anything|something|that) (?:else|changes|more|frees up), whatever you need,
        cannot wait, oh no, after all, no kidding, say no more, once again,
        no conditions, not (?:busy|doing anything), nothing going on,
        not sure (?:on|of|about) (?:the |an |our )?(?:eta|time|crew|unit)(?: yet)?,
        (?:no|do not have an?) eta(?: yet)?, (?:was|were) just (?:on|at) an? {_CALL},
        in (?:just )?a (?:sec|second|moment|minute|few|bit), directions, myself, confirming, thanks for \w+,
        send(?= directions| the| an address), that is a (?:10-?4|roger),
        (?:if|when) you (?:get|have) a (?:chance|sec|second|moment|minute),
        (?:our|my) own (?:coverage|back ?fill), no need to \w+,
        (?:do not|no) need (?:for )?(?:coverage|back ?fill), (?:are|is) covered,
        (?:please )?send (?:me|us|along|over)(?! an?\b), take it or leave it, (?:love|like) to know,
        if not (?:sooner|less),
        (?:give (?:me|us)|need|just need) (?:{_A_WHILE}|{_N})
        (?:and|to (?:get (?:out|dressed|rolling|going|on the road|moving)|gear up|roll|load)),
        just (?:got back|cleared|finished)(?: up)?(?: from| on)?(?: an? {_CALL})?,
        just (?:got|woke|saw|seeing|left|pulled|filled|topped|now|need (?:the|an) address|tell|let|send),
        (?:hang|hold) (?:on|tight)(?=\W+(?:we are|help is) (?:coming|on)),
        as soon as (?:\w+ ){{1,3}}(?:dressed|geared up|loaded|boots on), as soon as (?:possible|we can),
        hang in there, no (?:worries|sweat|delay|restrictions|issues|charge), do not worry, not far,
        or (?:so|less|sooner), more or less, give or take,
        (?:sorry|apologies) (?:for|about) the \w+(?: reply| response)?,
        (?:good )?(?:morning|evening|afternoon), (?:was|were) (?:on an? {_CALL}|busy|tied up),
        (?:back )?in service, thinking of us,
        (?:getting|get) (?:dressed|ready|geared up|(?:\w+ )?(?:boots|gear) on),
        (?:gearing|suiting|warming) up, this is, the (?:assignment|mission), wheels,
        what you (?:asked for|need), not committed(?: to anything)?, [abc][ -]shift,
        fire (?:rescue|dept|department), (?:the|a|our) (?:truck|rig|unit),
        \d[\d,]{{2,5}} ?(?:gal|gals|gallons?), station \d{{1,3}}, (?:this|that) one, say less, help is,
        be advised, full(?: tank| load)?, topped off, right away, from home, the, an?(?= ), it, that, this,
        you, your, us, me, them, they, he, she, there, here, of, in, at, from, by, as, so, up, out, over, was,
        has, have, got, been, do, would, going to, about, around, like, then, also, well, oh, um+, uh+, mm+,
        ah, ugh, hey, hi, hello, yo, lol, bet, man, bro, brother, buddy, boss, cap, capt, captain, lt,
        lieutenant, folks, boys, crew, driver, fire, barn, box, call, page, request, scene, staging, station,
        quarters, water, help, mutual aid, dispatch, command, fd, show, mark, put, tell, shortly, momentarily,
        immediately, soon, quick, glad, happy, good, great, alright, sounds good, always, anytime, asleep,
        sleeping, awake, loaded, staffed, ready, way, period, comma, eta, tops, traffic, confirm(?:ed)?,
        [\U0001f300-\U0001faff]
    """,
}

PHRASES = _AGREEING | _REFUSING | _WAITING | _QUALIFYING | _ASIDES
