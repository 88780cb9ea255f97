"""Thanks, good wishes and "ok": texts that need wake nobody. In doubt a text is not chatter."""

import re

from bot.language import noise
from bot.language.shorthand import phrases, spell
from bot.language.signatures import unsigned
from bot.language.tidying import tidy

_WHOM = r"(?:you|your (?:guys|crews?|people|folks|team)|every(?:one|body)|all)"
_KINDNESS = phrases(r"""
    help, assist, assistance, support, updates?, heads[ -]up, info, information, call, work, everything,
    coming out, coming, having us, helping, letting (?:me|us) know, response, hospitality, coffee, food,
    lunch, dinner, pizza, it, that, this, you, them, hand
""")
_THE_KINDNESS = rf"(?:all )?(?:the |your )?(?:quick |fast |hard |good |great )?{_KINDNESS}"
_FINE = "(?:good|great|nice|awesome|excellent|outstanding|strong|solid|amazing|fantastic)"
_PLEASANTRY = phrases(rf"""
    (?:(?:my|our) )?(?:many |big |sincere |heartfelt |deepest |warm )?(?:thanks|thank you|gratitude)(?:
    (?:so|very) much| kindly| a (?:lot|ton|million|bunch)| again| anyway)?,
    for {_THE_KINDNESS}, to (?:each |all |every one )?(?:of )?{_WHOM},
    (?:(?:i|we) (?:am|are) )?(?:most |very |so |truly )?grateful, yes,? (?:ok|sir|got it|sounds good),
    (?:for )?(?:getting (?:out of bed|up)|turning out|showing up|making the (?:trip|drive)|being
    (?:here|there)), (?:(?:i|we) )?(?:really |much |greatly )?appreciated?(?: {_THE_KINDNESS})?, much obliged,
    (?:i|we) owe you(?: one)?, (?:you are )?welcome, any ?time, no (?:problem|worries|sweat), np,
    (?:always )?(?:glad|happy) (?:to|we could) (?:help|assist|do it|hear(?: it| that)?), (?:my|our) pleasure,
    ok, kk?, (?:good )?cop(?:y|ied|ies)(?: that| all)?, (?:10|ten)[ -]?(?:4|four), roger(?: that)?, qsl,
    wilco, (?:message )?received, (?:yes,? )?got it, gotcha, understood, noted, will do, all ?right, alright,
    very (?:good|well), sounds (?:good|great|like a plan), good (?:deal|to know|to hear), perfect, cool,
    sweet, {_FINE}, {_FINE} (?:job|work|stop|save|effort|stuff|working with you), well done, way to go,
    you (?:all |guys )?(?:rock|are the best|did {_FINE}), cannot thank you enough,
    (?:stay|be|drive|travel|get home|keep) safe(?:ly)?, be careful,
    safe (?:travels|trip)(?: home| back)?, good luck, take care, god ?speed, god bless, cheers,
    (?:you|same to you) too, same to you, likewise, (?:good ?)?(?:morning|night), good (?:evening|afternoon),
    have a (?:good|great|safe|quiet) \w+, get some (?:rest|sleep), see you(?: soon| there| later| next time)?,
    (?:talk|catch you) (?:soon|later), bye, merry christmas, happy (?:holidays|new year|thanksgiving), lol,
    lmao, (?:ha){{2,4}}h?, ha
""")
_PADDING = phrases(rf"""
    {_WHOM}, chief, sir, ma'am, cap, capt, captain, boss, brothers?, bro, buddy, bud, man, guys, folks, team,
    crews?, gents, dispatch, and, again, too, as always, out there, today, tonight, then, oh, well, hey, mhm,
    command, fellas, county, central, period, comma, exclamation (?:point|mark), gentlemen, indeed,
    very much, all
""")
_FRIENDLY = (
    "[\U0001f44d\U0001f44c\U0001f44f\U0001f44a\U0001f64f\U0001f64c\U0001f4aa\U0001f91d\U0001f919\U0001fae1"
)
_FRIENDLY += "\U0001f600-\U0001f60e\U0001f642\U0001f923\U0001f4af\u2764\u2705\u2714\u263a]"
_SKIN_TONES = "\U0001f3fb-\U0001f3ff"
_PART = re.compile(
    rf"(?P<pleasantry>{_PLEASANTRY}|{_FRIENDLY}|:-?\))|{_PADDING}|[\s,.!\U0001f692{_SKIN_TONES}-]"
)


def is_chatter(text: str) -> bool:
    """Whether every word is a pleasantry or a form of address, or a phone wrote it for a tap."""
    tidied = tidy(text)
    if noise.is_reaction(text, tidied):
        return True
    plain, at, is_pleasant = spell(unsigned(tidied)).plain, 0, False
    while part := _PART.match(plain, at):
        at, is_pleasant = part.end(), is_pleasant or bool(part["pleasantry"])
    return is_pleasant and at == len(plain)
