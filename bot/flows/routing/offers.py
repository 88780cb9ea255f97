"""A chief takes or leaves an offer, be it of cover, of a stand-in or an agency's own, without its code."""

from bot.directory.naming import bare, find_agencies
from bot.flows.asking import stand_ins
from bot.flows.lookup import Asked, Incoming
from bot.flows.model import inputs
from bot.flows.model.rungs import Purpose
from bot.language.arguments import Arguments, Picked
from bot.language.offers import Pick, is_for_all, read_by_name, read_pick
from bot.language.utterances import Answer, Noise, Reserved

_COVER = ["cover", "coverage", "backfill"]


def take(text: Incoming) -> bool:
    """Cover is taken with the word itself. Other words count only while nothing else waits for them."""
    said, waiting = text.received.utterance, text.questions("decision")
    if not waiting or text.received.is_cut or isinstance(said, Noise | Reserved):
        return False
    covers = [(mission, ask) for mission, ask in waiting if ask.purpose is Purpose.COVER]
    if covers and bare(text.received.text) in ("cover", "coveryes", "yescover"):
        return _answer(text, covers, Pick("yes"))
    is_spoken_for = isinstance(said, Arguments) or (isinstance(said, Answer) and said.code)
    if is_spoken_for or text.draft or text.unanswered_pages() or text.questions("acknowledgement"):
        return False
    if not text.received.addressed:
        return False
    if covers == waiting and not any(ask.ended_at for _, ask in covers):
        return _of_cover(text, covers)
    if all(ask.purpose is Purpose.OFFER for _, ask in waiting):
        return _of_an_agency(text, waiting)
    return all(ask.purpose is Purpose.STAND_IN for _, ask in waiting) and _of_stand_ins(text, waiting)


def _of_cover(text: Incoming, offers: list[Asked]) -> bool:
    pick = _read(text, [mission.ladders[ask.ladders[0]].facts["kind"] for mission, ask in offers], _COVER)
    if not pick and (said := text.received.utterance) in (Answer("yes"), Answer("no")):
        pick = Pick("yes" if said == Answer("yes") else "no")
    return pick is not None and not pick.name and _answer(text, offers, Pick(pick.verdict, rest=pick.rest))


def _of_an_agency(text: Incoming, offers: list[Asked]) -> bool:
    """By its name, where it has made just one."""
    if not (pick := read_by_name(text.received.text)):
        return False
    agencies = text.world.directory.agencies
    makers = [mission.ladders[ask.ladders[0]].facts["agency"] for mission, ask in offers]
    named = {each.id for each in find_agencies((agencies[id] for id in makers if id in agencies), pick.name)}
    theirs = [offer for offer, maker in zip(offers, makers, strict=True) if maker in named]
    return len(theirs) == 1 and _answer(text, theirs, pick)


def _of_stand_ins(text: Incoming, offers: list[Asked]) -> bool:
    """Of several offers, the words must say which."""
    mission = offers[0][0]
    if any(each is not mission for each, _ in offers):
        return False
    standing = [stand_ins.standing(mission, mission.ladders[ask.ladders[0]]) for _, ask in offers]
    picks = [pick for each in standing for pick in each]
    is_cover = all(position.destination.is_cover for position, _, _ in picks)
    if not (picks and (pick := _read(text, [position.title for position, _, _ in picks], _COVER * is_cover))):
        return False
    if not pick.name:
        return (not offers[1:] or is_for_all(text.received.text)) and _answer(text, offers, pick)
    agencies = find_agencies(text.world.directory.agencies.values(), pick.name)
    if len(agencies) != 1 or agencies[0].id == mission.requester.id:
        return False
    theirs = [position.number for position, agency, _ in picks if agency == agencies[0].id]
    if len(theirs) == len(picks):
        return _answer(text, offers, pick)
    numbers = theirs or [position.number for position, _, _ in picks if not picks[1:]]
    text.instruct(mission, Picked("ask", text=agencies[0].id, positions=tuple(numbers)))
    _note(text, offers[0], pick)
    return True


def _read(text: Incoming, resources: list[str], also: list[str]) -> Pick | None:
    plan = text.world.plan
    kinds = set(map(plan.kind_of, resources))
    names = (
        name for name in text.received.text.split() if kinds & set(map(plan.kind_of, plan.units_in(name)))
    )
    return read_pick(text.received.text, [*resources, *names, *also])


def _answer(text: Incoming, offers: list[Asked], pick: Pick) -> bool:
    answer = Answer(pick.verdict, values={stand_ins.SOURCE: pick.source} if pick.source else {})
    for mission, ask in offers:
        text.instruct(mission, inputs.Respond(ask.id, answer))
    _note(text, offers[0], pick)
    return True


def _note(text: Incoming, offer: Asked, pick: Pick) -> None:
    text.is_all_taken = True
    if pick.rest:
        text.instruct(offer[0], inputs.Note(pick.rest, quiet=True, is_aside=True))
