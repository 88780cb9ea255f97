"""A request like one that is open already: is it a new incident, the same one, or a change to it?"""

from collections import Counter
from dataclasses import replace

from bot.directory.naming import bare, find_agencies, resources_in
from bot.flows.lookup import Incoming, OnlyTalk
from bot.flows.model import inputs
from bot.flows.model.covers import Covering
from bot.flows.model.indexes import same_place
from bot.flows.model.state import Mission
from bot.flows.opening import covers
from bot.flows.step import words
from bot.language.arguments import Add, Arguments, Upgrade
from bot.language.plan_words import KIND, MODE
from bot.language.utterances import Request


def settle(text: Incoming, args: Arguments) -> None:
    """Answers the read-back's question: is this a new incident, or the one that is open?"""
    if not decide_if_new(text, is_new=args.word == "new"):
        raise OnlyTalk


def decide_if_new(text: Incoming, is_new: bool) -> bool:
    """Takes the answer to "is this a new incident?". False if that was not the question."""
    draft = text.draft
    asked = [key for key in draft.draft.queried if key.startswith("open ")] if draft and draft.draft else []
    if not (draft and asked):
        return False
    if is_new:
        text.instruct(draft, inputs.Describe(Request(go=True)))
        return True
    text.instruct(draft, inputs.CallOff(quiet=True))
    same = [mission for mission in text.open if f"open {mission.id}" == asked[-1]]
    for mission in same:
        more = _more_than(mission, draft)
        text.instruct(mission, more or inputs.Status(repeat=True))
        if draft.is_cover:
            continue
        if remarks := _news_in(draft.remarks, mission):
            text.instruct(mission, inputs.Amend(Request(), remarks, remarks))
        news = {name: value for name, value in draft.fields.items() if value != mission.fields.get(name)}
        if news.keys() - {"box", "needs", "incident", "agency"}:
            said = Request({name: news[name] for name in news if name != "incident"}, terse=False)
            text.instruct(mission, inputs.Amend(said, "; ".join(news.values())))
    if not same:
        text.reply(words("no_such_mission", about=""))
    return True


def beyond(mission: Mission, draft: Mission) -> list[str]:
    """Where a draft is a mission's list sent again with more on it, what is more."""
    asked, wanted = Counter(mission.for_the_incident), Counter(draft.for_the_incident)
    is_resent = draft.draft and not draft.draft.adds and draft.box == mission.box and asked and asked < wanted
    return list((wanted - asked).elements()) if is_resent else []


def is_higher(draft: Mission, mission: Mission) -> bool:
    """By the mission's own card: one that began on an own level has yet to reach its box."""
    assert draft.draft is not None
    card = mission.card
    if card and card.levels and draft.box == mission.box:
        return (card.level_called(draft.draft.level or "1") or 0) > mission.level
    return draft.draft.alarm > mission.level


def _more_than(mission: Mission, draft: Mission) -> Add | Upgrade | None:
    """What a draft for the same incident asks for that the mission has not."""
    assert draft.draft is not None
    if draft.is_cover and draft.covers:
        asked = tuple(replace(each, is_more=True) for each in covers.as_asked(draft.covers))
        return Add("cover", covers=asked, remarks=draft.remarks)
    if draft.asked_for == mission.asked_for and not draft.draft.adds:
        higher = Upgrade("upgrade", level=draft.draft.alarm or 1, named=draft.draft.level)
        return higher if is_higher(draft, mission) else None
    if more := beyond(mission, draft):
        return Add("add", resources=tuple(more), covers=covers.as_asked(draft.covers))
    card = draft.card if draft.box != mission.box else None
    rows = [row for row in card.rows if row.level <= max(draft.draft.alarm, card.first_level)] if card else []
    resources = (*(row.resource for row in rows if not row.destination.is_cover), *draft.for_the_incident)
    covering = [Covering(row.resource, row.destination) for row in rows if row.destination.is_cover]
    asked = covers.as_asked([*covering, *draft.covers])
    return Add("add", resources=resources, covers=asked) if resources or asked else None


def take_as_change(text: Incoming, request: Request) -> bool:
    """A request that is sent again changes what it says anew. False if it is none, or says nothing new."""
    resent = [mission for mission in text.open if _is_sent_again(text, mission, request)]
    if len(resent) != 1:
        return False
    (mission,) = resent
    # Its incident in other words is no news.
    settled = {"box", "needs", "location", "agency", "chief", *({"incident"} & mission.fields.keys())}
    news = {
        name: value
        for name, value in request.fields.items()
        if name not in settled and bare(value) != bare(mission.fields.get(name, ""))
    }
    if (remarks := _news_in(request.loose, mission)) or news:
        text.instruct(mission, inputs.Amend(Request(news), text.received.text, remarks))
    if _raises(request, mission):
        text.instruct(mission, Upgrade("upgrade", level=request.alarm, named=request.level))
    return bool(text.instructions)


def _raises(request: Request, mission: Mission) -> bool:
    level = mission.card.level_called(request.level or str(request.alarm)) if mission.card else request.alarm
    return (level or 0) > mission.level


def _news_in(remarks: str, mission: Mission) -> str:
    known = bare("".join([mission.remarks, *mission.fields.values()]))
    return "; ".join(each for each in remarks.split("; ") if bare(each) not in known)


def _is_sent_again(text: Incoming, mission: Mission, request: Request) -> bool:
    fields, world = request.fields, text.world
    if mission.expired or mission.has_let_go or mission.is_cover or request.covers:
        return False
    if mission.drill != request.drill or request.adds or request.hints:
        return False
    # "BOX 410 to the 2nd alarm" needs no place while that box is open.
    is_raised = "box" in fields and not fields.keys() & {"location", "incident"} and _raises(request, mission)
    if fields.keys() & {KIND, MODE} or not (is_raised or same_place(mission, fields.get("location", ""))):
        return False
    if "agency" in fields and not find_agencies(
        [world.directory.agencies[mission.requester.id]], fields["agency"]
    ):
        return False
    if "box" in fields:
        return bare(fields["box"]) == bare(mission.box) and "needs" not in fields
    wanted, _ = resources_in(fields.get("needs", ""), world.directory, world.plan, mission.rules.most_units)
    return bool(wanted) and not mission.card and sorted(wanted) == sorted(mission.needs)
