"""The phrases in a reply to a page that say neither yes nor no."""

from bot.language.reply_words import A_WHILE, CALL, FEW, PERMITTED
from bot.language.vocabulary import COURTESY

_TELL = r"(?:advise|(?:let you know|update(?: you)?|call(?: you)?|text(?: you)?|confirm))"
_KIT = r"(?:boots|keys|pants|coat|gear|shoes|jacket|hat|helmet|glasses|coffee|clothes|stuff|dressed)"

ASIDES = {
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
        (?:no|do not have an?) eta(?: yet)?, (?:was|were) just (?:on|at) an? {CALL},
        in (?:just )?a (?:sec|second|moment|minute|few|bit), directions, myself, confirming, thanks for \w+,
        send(?= directions| the| an address), that is a (?:10-?4|roger),
        (?:if|when) you (?:get|have) a (?:chance|sec|second|moment|minute),
        (?:our|my) own (?:coverage|back ?fill), no need to \w+,
        (?:do not|no) need (?:for )?(?:coverage|back ?fill), (?:are|is) covered,
        (?:please )?send (?:me|us|along|over)(?! an?\b), take it or leave it, (?:love|like) to know,
        if not (?:sooner|less), if (?:the )?(?:traffic|turnpike|roads?|lights|weather)(?: \w+){{1,2}},
        if we (?:catch|make|hit) the lights, (?:does not|will not) (?:affect|matter)(?: the)?,
        (?:give (?:me|us)|need|just need) (?:{A_WHILE}|{FEW})
        (?:and|to (?:get (?:out|dressed|rolling|going|on the road|moving)|gear up|roll|load)),
        just (?:got back|cleared|finished)(?: up)?(?: from| on)?(?: an? {CALL})?,
        just (?:got|woke|saw|seeing|left|pulled|filled|topped|now|need (?:the|an) address|tell|let|send),
        (?:hang|hold) (?:on|tight)(?=\W+(?:we are|help is) (?:coming|on)),
        as soon as (?:\w+ ){{1,3}}(?:dressed|geared up|loaded|boots on), as soon as (?:possible|we can),
        (?:tell \w+ )?not to worry, you kidding(?: me)?, never fails, never mind my last(?: text| message)?,
        if you (?:need|want) more(?: \w+){{0,4}}, (?:already|i) (?:said|told you)(?= yes\W+\w),
        hang in there, no (?:worries|sweat|delay|restrictions|issues|charge), do not worry, not far,
        or (?:so|less|sooner), more or less, give or take,
        (?:sorry|apologies) (?:for|about) the \w+(?: reply| response)?,
        (?:good )?(?:morning|evening|afternoon), (?:was|were) (?:on an? {CALL}|busy|tied up),
        (?:back )?in service, thinking of us,
        (?:getting|get) (?:dressed|ready|geared up|(?:\w+ )?(?:boots|gear) on),
        (?:gearing|suiting|warming) up, this is, the (?:assignment|mission), wheels,
        what you (?:asked for|need), not committed(?: to anything)?, [abc][ -]shift,
        fire (?:rescue|dept|department), (?:the|a|our) (?:truck|rig|unit),
        \d[\d,]{{2,5}} ?(?:gal|gals|gallons?), station \d{{1,3}}, (?:this|that) one, say less, help is,
        be advised, full(?: tank| load)?, topped off, right away, from home, the, an?(?= ), it, that, this,
        you, your, us, me, them, they, he, she, there, here, of, in, at, from, by, as, so, up, out, over, was,
        has, have, got, been, do, would, going to, about, around, like, then, also, well, oh, um+, uh+, mm+,
        ah, ugh, hey, hi, yo, lol, bet, man, bro, brother, buddy, boss, cap, capt, captain, lt,
        lieutenant, folks, boys, crew, driver, fire, barn, box, call, page, request, scene, staging, station,
        quarters, water, help, mutual aid, dispatch, command, fd, show, mark, put, tell, shortly, momentarily,
        immediately, soon, quick, glad, happy, good, great, alright, sounds good, always, anytime, asleep,
        sleeping, awake, loaded, staffed, ready, way, period, comma, eta, tops, traffic, confirm(?:ed)?,
        ^dear \w+, to whom it may concern, (?:kind |best |warm )?regards, sincerely, respectfully, kindly,
        duty officer,
        may(?= {PERMITTED}), tell \w+ (?:to )?(?:hang|hold) (?:on|tight), that works(?=[,.]),
        (?:was|were) on an? {CALL} but, do not (?:need|have) to ask twice, (?:do not|cannot) see a problem,
        would not miss it, (?:the|our|my) answer(?= is| to), you require,
        no (?:stress|limit\w*|strings|biggie|doubt|complaints), nothing else going on,
        (?:from|since) this \w+, could not sleep, where do you want (?:it|them|us|her), at once, at all,
        fine, a?ight, okay then, anyway, fam, no
        (?:objections?|trouble|hesitation|difficulty|bother|cap|delay expected|questions? asked),
        (?:have|see) no (?:objections?|trouble|difficulty|problem|issue),
        without (?:question|delay|hesitation), (?:as|so) long as (?:you (?:need|want|like)(?: it| her| us|
        them)?|needed|it takes), (?:let me|(?:have|need|got) to|give me a \w+ to) (?:just
        )?(?:find|get|grab|put on|throw on) (?:my )?{_KIT}, (?:we )?have our own (?:coverage|back ?fill),
        no (?:coverage|back ?fill) (?:needed|required|necessary),
        already (?:in|at|on) the (?:tanker|tender|engine|truck|rig|cab|hall|station|firehouse),
        (?:the|your) first (?:page|text|tones?), first time, will not be long, no lights(?: or sirens?)?,
        code [123], (?:asleep|sleeping|late|tired|far|early) but, [\U0001f300-\U0001faff]
    """,
}
