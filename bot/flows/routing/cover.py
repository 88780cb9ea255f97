"""Words about cover. They are read here, where it is known who speaks: from an agency that has been paged,
"cover our station" is a condition, and from a unit on cover "in quarters" is an arrival.
"""

from dataclasses import replace

from bot.directory.naming import bare, find_agencies
from bot.flows.commands import understand
from bot.flows.lookup import Incoming, named, one_of
from bot.flows.model import inputs
from bot.flows.model.indexes import same_place, similar_place
from bot.flows.model.rungs import Ladder, Transfer
from bot.flows.model.state import Mission
from bot.flows.model.vehicles import is_same
from bot.flows.opening.covers import USUAL_COVER
from bot.flows.routing import command_words, drafts, on_cover, requests
from bot.flows.step import Ambiguous, Refusal
from bot.language import needs
from bot.language.arguments import Add, Arguments, Cover, Move, Picked, Release, Upgrade
from bot.language.cover_orders import (
    CoverOrder,
    Whom,
    asks_after_cover,
    read_order,
)
from bot.language.cover_requests import CoverRequest, read_cover
from bot.language.echoes import is_echo
from bot.language.shares import FOR_THE_FIRE, for_the_fire
from bot.language.stations import STATION, is_same_station
from bot.language.tidying import fold, tidy
from bot.language.utterances import Answer, Noise, Request, Reserved, Utterance

_OF_A_FIRE = ("incident", "location", "staging")
_Covering = tuple[Mission, Ladder]


def take(text: Incoming) -> bool:
    """False if the text is not about cover."""
    said = text.received.utterance
    is_spoken_for = (
        isinstance(said, Noise | Reserved)
        or (isinstance(said, Answer) and said.code)
        or (isinstance(said, Arguments) and said.is_verbatim)
        or (
            isinstance(said, Request) and said.go and "; ".join(said.fields.values()) == text.received.text
        )  # a form
    )
    if is_spoken_for or text.received.is_cut:
        return False
    text.is_all_taken = True  # even if it is refused
    text.is_all_taken = any(each(text) for each in (on_cover.take, _question, _order, _station, _request))
    return text.is_all_taken


def _question(text: Incoming) -> bool:
    """ "Who's covering my station?" is answered by the mission's status."""
    covered = [m for m in text.open if any(position.destination.is_cover for position in m.positions)]
    if not (covered and text.received.addressed and asks_after_cover(text.received.text)):
        return False
    for mission in one_of(covered[-1:] if text.sender.chief_of else covered, "status"):
        text.instruct(mission, inputs.Status())
    return True


def _order(text: Incoming) -> bool:
    """The chief moves a unit that is on cover, or lets it go."""
    covers = [
        (mission, position)
        for mission in text.open
        for position in mission.positions
        if position.destination.is_cover
        and (position.holder.is_working if position.holder else position.is_wanted)
    ]
    if not (covers and (order := read_order(text.received.text))):
        return False
    if not (text.received.addressed or fold(text.received.text).startswith(("move", "release", "drop"))):
        return False
    if order.to == "home" and not order.whom.says_cover and isinstance(text.received.utterance, Arguments):
        return False  # RELEASE and a unit needs no help
    covers = [(mission, p) for mission, p in covers if order.about in ("", mission.number)]
    meant = [(mission, position) for mission, position in covers if _fits(text, order.whom, position)]
    if order.place and order.to != "station":
        meant = [
            (mission, position) for mission, position in meant if _is_the_incidents(text, mission, order)
        ]
    if not meant:
        if order.whom.station and not (order.whom.name or order.place):
            raise Refusal("cover.which", covers=covers, word="RELEASE" if order.to == "home" else "MOVE")
        return False
    if order.to == "home":
        _release(text, order, meant)
    else:
        _move(text, order, meant)
    if order.rest:  # without the order, which nobody need carry out again
        text.instruct(text.instructions[0].mission, inputs.Note(order.rest, quiet=True, is_aside=True))
    return True


def _is_the_incidents(text: Incoming, mission: Mission, order: CoverOrder) -> bool:
    """A unit on cover also takes the station's calls, so "send E8 to 9 Elm St" need not take it off cover."""
    if order.to == "staging":
        staging = bare(mission.fields.get("staging", ""))
        return bool(staging) and bare(order.place).removeprefix("the") == staging.removeprefix("the")
    if mission.is_cover:
        return order.to == "incident" or "move" in fold(text.received.text)
    return similar_place(mission, order.place)


def _fits(text: Incoming, whom: Whom, position: Ladder) -> bool:
    rung, plan, agencies = position.holder, text.world.plan, text.world.directory.agencies
    station = position.destination.station
    if whom.station and station and not is_same_station(whom.station, station):
        return False
    if whom.positions or whom.units:
        is_named = rung and any(is_same(position, rung.unit, unit) for unit in whom.units)
        return bool(is_named or position.number in whom.positions)
    telling = [
        word for word in whom.name.split() if position.kind not in map(plan.kind_of, plan.units_in(word))
    ]
    if not telling:
        return whom.says_cover
    if position.kind in map(plan.kind_of, plan.units_in(whom.name)):
        return whom.says_cover
    own = [agencies[rung.party.id]] if rung and rung.party.id in agencies else []
    is_its_only = rung and all(
        slot.ladder.destination.is_cover for m in text.open for slot in m.holdings().get(rung.party.id, ())
    )
    return bool(find_agencies(own, " ".join(telling)) and (whom.says_cover or is_its_only))


def _release(text: Incoming, order: CoverOrder, meant: list[_Covering]) -> None:
    own = [(mission, p) for mission, p in meant if mission.requester.id in text.sender.chief_of] or meant
    missions = list({mission.id: mission for mission, _ in own}.values())
    if len({mission.requester.id for mission in missions}) > 1:
        raise Ambiguous("cover.which", covers=own, word="RELEASE")
    for mission in missions:
        positions = [position for each, position in own if each is mission]
        left = [p for p in mission.positions if p.is_wanted or (p.holder and p.holder.is_working)]
        if len(left) == len(positions):
            text.instruct(mission, Release("release"))
            continue
        if held := tuple(position.number for position in positions if position.holder):
            text.instruct(mission, Release("release", positions=held))
        if unheld := tuple(position.number for position in positions if not position.holder):
            text.instruct(mission, Picked("drop", positions=unheld))


def _move(text: Incoming, order: CoverOrder, meant: list[_Covering]) -> None:
    assert order.to != "home"
    meant = [(mission, p) for mission, p in meant if p.holder or order.to == "station"] or meant[:1]
    whom = order.whom
    if meant[1:] and not (whom.is_all or len(whom.units + whom.positions) == len(meant)):
        raise Ambiguous("cover.which", covers=meant, word="MOVE", order=order)
    for mission in {mission.id: mission for mission, _ in meant}.values():
        positions = [position for each, position in meant if each is mission]
        fires = [
            m for m in text.incidents if (m.requester.id, m.drill) == (mission.requester.id, mission.drill)
        ]
        fires = [fire for fire in fires if not order.place or same_place(fire, order.place)]
        if order.to == "station" or not (mission.is_cover and fires and positions[0].holder):
            numbers = tuple(position.number for position in positions)
            text.instruct(mission, Move("move", positions=numbers, to=order.to, place=order.place))
            continue
        if fires[1:]:
            raise Ambiguous("cover.which_fire", mission=mission, number=positions[0].number, fires=fires)
        for position in positions:
            rung = position.holder
            assert rung is not None
            unit = Transfer(
                mission.id, mission.number, position.number, rung.party.id, position.title, rung.unit
            )
            text.instruct(fires[0], inputs.CallUp(unit, order.to))


def _station(text: Incoming) -> bool:
    """A station by itself corrects a draft that is nothing but cover."""
    typed = tidy(text.received.text).strip(".")
    if not (text.draft and text.draft.is_cover and STATION.fullmatch(fold(typed))):
        return False
    text.instruct(text.draft, inputs.Describe(Request({"location": typed})))
    return True


def _request(text: Incoming) -> bool:
    sender, plan = text.sender, text.world.plan
    if not (heard := read_cover(text.received.text, plan.resource_names)) or is_echo(text.received.text):
        return False
    names = (name for cover in heard.covers for _, name in needs.items(cover.needs, plan.resource_names))
    if plan.running_cards and any(map(plan.team_named, names)):
        return False  # a whole task force goes where its own request says
    beside = _understood(text, heard.rest)
    details = _details_of(text, heard)
    may_ask = sender.chief_of or text.open or text.draft or "agency" in details.fields
    is_free = may_ask and text.received.addressed and not text.unanswered_pages()
    if not (heard.is_plain or is_free or (may_ask and heard.go)):
        return False
    wanted, other_words = for_the_fire(heard.rest, plan.resource_names)
    if isinstance(beside, Add | Upgrade) and (
        missions := one_of(named(text.incidents, beside.about), beside.word)
    ):
        command_words.route(text, beside)
        _ask(text, heard, Request(mission=missions[0].number, go=heard.is_sure))
    elif wanted and not _names_a_fire(beside):
        more = _details_of(text, replace(heard, rest=other_words))
        more = replace(more, fields={**more.fields, "needs": wanted}, adds=bool(text.incidents))
        requests.route(text, replace(more, covers=heard.covers, terse=False))
    elif isinstance(beside, Request) and (beside.alarm or beside.fields.keys() & {"box", "needs"}):
        _ask_with_more(text, heard, replace(beside, go=heard.is_sure and (heard.go or beside.go)))
    else:
        _ask(text, heard, details)
    return True


def _names_a_fire(said: Utterance) -> bool:
    """Otherwise than as "the fire" or "the scene"."""
    if not isinstance(said, Request):
        return False
    place = said.fields.get("location", "")
    return bool(
        said.alarm or "box" in said.fields or (place and not FOR_THE_FIRE.match(f" at {fold(place)}"))
    )


def _understood(text: Incoming, typed: str) -> Utterance:
    cards = (card for agency in text.sender.chief_of for card in text.world.directory.cards_of(agency))
    return understand(typed, text.world.plan, tuple(card.box for card in cards))


def _details_of(text: Incoming, heard: CoverRequest) -> Request:
    """All else that a request for cover says. What it says of a fire is why, and goes along as a remark."""
    said = _understood(text, f"{heard.rest}; NEED 1 engine") if heard.rest else Request()
    said = said if isinstance(said, Request) else Request(loose=heard.rest)
    fields = {name: value for name, value in said.fields.items() if name not in ("needs", *_OF_A_FIRE)}
    fire = " at ".join(said.fields[name] for name in _OF_A_FIRE if name in said.fields)
    is_all_talk = fire and not (fields or said.drill or said.mission)
    loose = heard.rest if is_all_talk else "; ".join(filter(None, [fire, said.loose]))
    is_go = heard.go or bare(heard.rest.rpartition(";")[2]) == "go"
    loose = "; ".join(each for each in loose.split("; ") if bare(each) != "go")
    return replace(said, fields=fields, loose=loose, go=is_go and heard.is_sure, adds=False)


def _ask_with_more(text: Incoming, heard: CoverRequest, request: Request) -> None:
    """Beside a box or other resources. If that request is open already, the cover goes on its mission."""
    box, place = request.fields.get("box", ""), request.fields.get("location", "")
    same = [m for m in named(text.incidents, request.mission or box) if request.mission or box]
    same = [mission for mission in same if not place or same_place(mission, place)]
    if text.draft or len(same) != 1:
        requests.route(text, replace(request, covers=heard.covers, terse=False))
        return
    if request.alarm or request.fields.keys() - {"box", "incident", "location"}:
        requests.route(text, request)
    _ask(text, heard, Request(mission=same[0].number, go=request.go or heard.is_sure))


def _ask(text: Incoming, heard: CoverRequest, request: Request) -> None:
    """A plain command or a GO adds it to the sender's mission at once. Anything else is read back."""
    missions = [m for m in named(text.open, request.mission) if not (m.expired or m.is_winding_down)]
    if request.mission and not (missions := missions or named(text.open, request.mission)):
        raise Refusal("no_such_mission", about=request.mission)
    if text.context.thread:
        missions = text.open
    elif not request.mission:
        is_theirs = not (text.draft or request.hints or "agency" in request.fields)
        missions = [
            m for m in missions if is_theirs and m.requester.id in (text.sender.chief_of or [m.requester.id])
        ]
        missions = [m for m in missions if m.drill == request.drill] or [m for m in missions if m.drill]
        missions = [mission for mission in missions if not mission.is_cover] or missions[-1:]
    is_pointed = bool(missions) and bool(request.mission or text.context.thread or not text.sender.chief_of)
    if is_pointed or (len(missions) == 1 and (heard.is_plain or request.go)):
        (mission,) = one_of(missions, "cover")
        if not (heard.is_plain or request.go):
            raise Refusal("cover.say_it_plainly", mission=mission, covers=heard.covers)
        text.instruct(mission, Add("cover", covers=heard.covers, remarks=request.loose))
    elif text.draft and not (request.drill and not text.draft.drill):
        text.instruct(text.draft, inputs.Describe(replace(request, covers=heard.covers)))
    else:
        is_vague = heard.covers == (Cover(""),)
        request = replace(request, pleads=is_vague, likely=USUAL_COVER * is_vague)
        drafts.start(text, replace(request, covers=heard.covers, adds=bool(missions), mission=""))
