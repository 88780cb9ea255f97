"""One kind of resource that is shared out between the fire and a station, and is named only once."""

import re

from bot.language import needs, stations
from bot.language.numerals import NUMBER_WORD, number
from bot.language.tidying import fold

FOR_THE_FIRE = re.compile(
    r" (?:(?:to|at|for|on) (?:the |my |our )?"
    r"(?:scene|fire(?! ?(?:sta|house|hall))|fire ?ground|incident|staging)"
    r"|(?:(?:over|out|up|down) )?here(?= ?(?:$|[,.;&]|and|also|plus)))\b"
)
_FOR_COVER = (
    rf" (?:(?:to|for|as|on) (?:{stations.SURE}|{stations.LIKELY}|{stations.WITH_A_STATION})"
    r"|(?:to|at|for) (?:our |my |the )?sta(?:tion)?\b)"
)
_SHARE = re.compile(
    rf"(?:[,:;&-]|\band|\bplus|\balso) (?:(?:and|also|need|send) )*"
    rf"(?P<share>(?P<count>\d\d?|{NUMBER_WORD}|another|the other)(?: one| more| of them)?)"
    rf"(?={FOR_THE_FIRE.pattern}|{_FOR_COVER})"
)
_OPENS = re.compile(
    r"(?:^|[,.;:!\n] ?|\b(?:we |i )?(?:need|want|request(?:ing)?|(?:send|get|give)(?: me| us)?) )$"
)
_MORE = re.compile(r"\b(?:more|another|additional)\b")
_CLOSES = re.compile(r" ?(?:$|[,.;!\n])")


def with_each_share_named(typed: str, resources: tuple[str, ...]) -> str:
    """ "3 engines, 2 to the fire and one to cover 54" is 2 engines to the fire and 1 engine to cover 54."""
    plain = fold(typed)
    if not (shares := list(_SHARE.finditer(plain))):
        return typed
    lists = [each for each in needs.Lists(typed, plain, resources) if each[-1].known]
    if not (earlier := [each[-1] for each in lists if each[-1].end <= shares[0].start()]):
        return typed
    item = earlier[-1]
    counts = [1 if "other" in each["count"] else number(each["count"]) for each in shares]
    for share, count in reversed(list(zip(shares, counts, strict=True))):
        typed = f"{typed[: share.start('share')]}{count} {item.name}{typed[share.end('share') :]}"
    is_their_total = not plain[item.end : shares[0].start()].strip() and plain[shares[0].start()] in ",:;-"
    if not (is_their_total and (left := (item.tally or 0) - sum(counts)) >= 0):
        return typed
    unplaced = f"{left} {item.name} to the scene and " if left else ""
    return typed[: item.start] + unplaced + typed[shares[0].start("share") :]


def for_the_fire(typed: str, resources: tuple[str, ...]) -> tuple[str, str]:
    """The counted lists that open a clause and are said to be more, or for the scene; and the other words."""
    plain, wanted, rest, at = fold(typed), [], [], 0
    for listed in needs.Lists(typed, plain, resources):
        start, end = listed[0].start, listed[-1].end
        opens = _OPENS.search(plain, at, start) if start >= at else None
        closes = FOR_THE_FIRE.match(plain, end) or (
            _MORE.search(plain, start, end) and _CLOSES.match(plain, end)
        )
        if opens and closes and all(item.known and item.counted and item.tally for item in listed):
            wanted += [f"{item.tally} {item.name}" for item in listed]
            rest.append(typed[at : opens.start()])
            at = closes.end()
    return ", ".join(wanted), "; ".join(
        filter(None, (each.strip(" ,.;:!\n") for each in [*rest, typed[at:]]))
    )
