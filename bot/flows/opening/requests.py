"""A request, from the chief's first words through the read-back to GO."""

from dataclasses import replace
from datetime import timedelta

from bot.directory.model import CHIEF, Card, Contact
from bot.directory.naming import (
    cards_sending,
    find_cards,
    resources_in,
    short_name,
    unknown_in,
)
from bot.flows.asking import ladder
from bot.flows.model.covers import on_cover
from bot.flows.model.effects import TIMED, World
from bot.flows.model.indexes import box_key, same_place, similar_place
from bot.flows.model.inputs import Describe, Input
from bot.flows.model.people import Actor, party_of
from bot.flows.model.positions import on_card
from bot.flows.model.rungs import Ladder, Purpose
from bot.flows.model.state import Draft, Mission
from bot.flows.opening import alarms, choices, covers, details, kinds, owners, packages, placing, repeats
from bot.flows.recipients import dispatch_ladder, tell_chief
from bot.flows.running_cards import teams
from bot.flows.step import Refusal, Step, words
from bot.flows.underway import ending
from bot.language import needs
from bot.language.code_words import HIDDEN
from bot.language.emergencies import is_emergency
from bot.language.utterances import Answer, Request
from bot.log import events

IDENTITY = ("box", "needs", "incident", "location")  # the fields that tell one request from another
_UNCOUNTED: dict[str, object] = {"kind": "uncounted"}
_PIECES = timedelta(seconds=20)  # within which two texts are taken for the shuffled halves of one


def new_draft(mission_id: str, world: World, actor: Actor, agency: str, drill: bool) -> Mission:
    rules = world.plan.default_deployment
    themselves = [c for c in actor.contacts if c.agency == agency and CHIEF in c.roles]
    chief = next(
        iter(themselves + world.directory.staff(agency, CHIEF)), Contact(world.directory.name_of(agency))
    )
    mission = Mission(
        id=mission_id,
        rules=rules,
        kind=next(iter(world.plan.deployments)),
        zone=world.plan.timezone,
        requester=party_of(world.directory, agency),
        chief=chief,
        author=chief.key if themselves else actor.key,
        reply_to=replace(actor.via, respond_url=""),
        dispatch=None,
        draft=Draft(idle_at=world.now + rules.waits.draft),
        drill=drill,
    )
    owners.belong(mission, world, agency)
    return mission


def rival_keys(mission: Mission, command: Input, actor: Actor | None, world: World) -> set[str]:
    """The links of the open missions that a draft may turn out to repeat."""
    if not (mission.is_draft and actor):
        return set()
    fields = command.request.fields if isinstance(command, Describe) else {}
    agencies = [mission.requester.id]
    if isinstance(command, Describe) and ("agency" in fields or not mission.requester.id):
        agencies += [agency.id for agency in owners.candidates(mission, command.request, actor, world)[:1]]
    cards = find_cards(
        world.directory, [*agencies, *actor.chief_of], (mission.fields | fields).get("box", "")
    )
    keys = {box_key(card.requester, card.box) for card in [*filter(None, [mission.card]), *cards]}
    return keys | {box_key(agency, "") for agency in (*agencies, *(card.requester for card in cards))}


def describe(step: Step, actor: Actor, command: Describe) -> None:
    mission, request, draft = step.mission, command.request, step.mission.draft
    if draft is None or mission.is_over:
        step.reply(words("request.over" if mission.is_over else "request.repeated", lines=on_card(mission)))
        return
    if not draft.handed_over:
        draft.idle_at = step.now + mission.rules.waits.draft
    was_headless = not mission.asked_for
    # Another fire, perhaps, which would inherit what an old draft holds. So it is read back first.
    is_reused = draft.handed_over and any(
        mission.fields.get(name, typed) != typed for name in IDENTITY if (typed := request.fields.get(name))
    )
    whose = owners.settle(step, actor, request)
    request = covers.set_aside(mission, request)
    was_asked = bool(draft.choices)
    choices.take(step, command.answer)
    draft.parts = list(command.parts) or draft.parts
    draft.adds |= request.adds and was_headless
    troubles: dict[str, object] = {"box": _take_box(step, actor, request)}
    alarms.take(step, request)
    troubles["needs"] = _take_needs(step, request)
    troubles["needs"] = covers.take(step, request) or troubles["needs"]
    unfit = kinds.choose(step, request.fields) + teams.troubles(step, mission.needs)
    given, refused = kinds.vet(step, actor, request.fields)
    mission.fields |= {name: value for name, value in given.items() if name not in ("box", "needs")}
    troubles["troubles"] = unfit + refused
    details.remark(mission, request.loose)
    details.remark(mission, kinds.day_alone(mission, request.fields))
    if request.fields or request.loose:
        step.log(events.Described(fields=dict(request.fields), remarks=request.loose))
    if command.replaces:
        step.reply(words("draft.replaced", box=command.replaces))
    placed = placing.review(step, owners.cardholders(mission, actor, request), request)
    if placed and placed.is_unseen:
        alarms.take(step, Request())
    _drop_if_repeated(step, unless_more=True)

    overtaken = was_headless and draft.early_go_at is not None and step.now - draft.early_go_at <= _PIECES
    is_tail = request.go and request.fields and not request.fields.keys() & {"box", "needs"}
    draft.early_go_at = step.now if is_tail and was_headless else None
    draft.hints += request.hints
    doubts = _doubts(step) | kinds.doubts(step) | alarms.doubts(step) | packages.doubts(step, request)
    unheard = [key for key in doubts if key not in draft.queried]
    draft.queried += unheard
    is_held = (
        mission.blocked_by or any(troubles.values()) or unheard or is_reused or choices.in_doubt(mission)
    )
    if (request.go or overtaken) and not (is_held or (placed and placed.is_unseen)):
        go(step)
        if placed and placed.is_unheard:
            step.reply(words("placed", placed=placed))
        return
    if request.go and draft.unknown and not mission.asked_for:
        packages.refer(step, draft.unknown)
    uncounted = request.fields["needs"] if troubles["needs"] == _UNCOUNTED else ""
    if mission.requester.id:
        cards = (placed and placed.choices) or _cards_of(step, actor, request)
        question = choices.offer(step, cards, uncounted, request.likely)
    else:
        question = owners.ask(step, whose, request.fields.get("agency", ""))
    is_stuck = was_asked and not (request.fields or request.covers or command.answer)
    is_grave = is_emergency(request.loose) and "location" in request.fields
    if (is_stuck or is_grave) and not mission.asked_for and all(draft.parts):
        choices.hand_over(step)
    if command.answer != choices.DISPATCH or draft.handed_over:
        shown = troubles | {
            "own": alarms.unpaged(step),
            "placed": placed,
            "referrals": packages.referred(step, draft.unknown),
        }
        said = words("read_back", doubts=list(doubts.values()), question=question, **shown)
        step.reply(said, tag=TIMED + "read-back")


def check_for_dispatch(step: Step, actor: Actor, question: Ladder, answer: Answer) -> None:
    """Refuses to let dispatch send a draft that cannot go as it stands."""
    owners.authorize(step.mission, actor)
    troubles = kinds.choose(step, {}) + teams.troubles(step, step.mission.needs)
    if step.mission.blocked_by or troubles:
        raise Refusal("draft.cannot_go", troubles=troubles)
    _drop_if_repeated(step)


def go(step: Step) -> None:
    mission, draft = step.mission, step.mission.draft
    assert draft is not None
    mission.draft = None
    mission.opened_at, mission.ends_at = step.now, (mission.report_at or step.now) + mission.rules.time_limit
    mission.first_location = mission.fields.get("location", "")
    details.note_doubts(step)
    kinds.keep_gates_that_apply(step)
    alarms.strike(step, max(draft.alarm, mission.card.first_level if mission.card else 0))
    units, whole = teams.split(step, mission.for_the_incident)
    packages.raise_positions(step, units, mission.fields.get("needs", ""))
    covers.open_with(step)
    step.log(
        events.Opened(
            chief=mission.fields.get("chief") or mission.chief.name,
            fields=dict(mission.fields),
            remarks=mission.remarks,
            deployment=mission.kind,
            mode=mission.rules.mode,
            resources=[position.label for position in mission.positions],
        )
    )
    for kind in whole:
        teams.call(step, kind)
    packages.give_to_a_person(step, draft.unknown)
    details.chase(step)


def left_alone(step: Step) -> None:
    """A chief who stops half-way is busy, not finished."""
    draft = step.mission.draft
    assert draft is not None
    if draft.handed_over:
        tell_chief(step, words("draft.lapsed"))
        ending.call_off(step, quiet=True)
        return
    hand_to_dispatch(step)
    if parties := dispatch_ladder(step):
        tell_chief(step, words("draft.handed_over", party=parties[0].name))
    ladder.raise_question(step, Purpose.HANDOVER)


def hand_to_dispatch(step: Step) -> None:
    draft = step.mission.draft
    assert draft is not None
    draft.handed_over, draft.idle_at = True, step.now + step.mission.rules.waits.draft_life
    step.record(events.HandedOver())


def _take_box(step: Step, actor: Actor, request: Request) -> dict[str, object]:
    """Takes the card that a request names. Returns what to tell the chief if it names none, or several."""
    mission, directory = step.mission, step.world.directory
    is_anothers = not mission.card or mission.card.requester != mission.requester.id
    is_kept = (
        is_anothers and not (mission.draft and mission.draft.is_proposed) and "needs" not in request.fields
    )
    box = request.fields.get("box") or (mission.fields.get("box", "") if is_kept else "")
    if not (box or ("needs" in request.fields and not request.adds)):
        return {}
    # Never page the old box on a GO that was meant for something else.
    placing.drop_card(mission)
    if not (box and mission.requester.id):
        mission.fields |= {"box": box} if box else {}  # until it is known whose it is
        return {}
    theirs = _cards_of(step, actor, request)
    cards = find_cards(directory, [card.requester for card in theirs], box)
    if not cards and len(sending := cards_sending(theirs, step.world.plan, box)) == 1:
        cards = sending
    if len(cards) != 1:
        names = [short_name(directory, card.requester) for card in cards]
        return {"typed": box, "cards": cards or theirs, "several": bool(cards), "names": names}
    placing.take_card(step, cards[0])
    return {}


def _cards_of(step: Step, actor: Actor, request: Request) -> list[Card]:
    agencies = owners.cardholders(step.mission, actor, request)
    cards = [card for agency in agencies for card in step.world.directory.cards_of(agency)]
    stem = request.fields.get("box", "").casefold() + "-"  # 410-N and 410-S lead, for one who has said 410
    return sorted(cards, key=lambda card: not card.box.casefold().startswith(stem))


def _take_needs(step: Step, request: Request) -> dict[str, object]:
    mission, plan, typed = step.mission, step.world.plan, request.fields.get("needs", "")
    assert mission.draft is not None
    if not (typed or "box" in request.fields):
        return {}
    earlier = mission.fields.pop("needs", "")
    # A box that answers "what should be sent?" does not take the place of what a person must find.
    mission.needs, mission.draft.unknown = [], [] if typed or earlier else mission.draft.unknown
    if not typed:
        return {}
    if any(count is None for count, _ in needs.items(typed, plan.resource_names)):
        return _UNCOUNTED
    typed = f"{earlier}, {typed}" if earlier and request.adds else typed
    mission.needs, trouble = resources_in(typed, step.world.directory, plan, mission.rules.most_units)
    mission.draft.unknown = unknown_in(trouble)
    if mission.card and not request.adds:
        # "Box 5-001, need 2 engines" says why the box is wanted. Only what its card lacks is more.
        on_it = {plan.kind_of(each) for each in mission.card.resources_at(mission.draft.alarm)}
        more = [each for each in mission.needs if plan.kind_of(each) not in on_it]
        details.remark(mission, f"need {typed}" if more != mission.needs else "")
        mission.needs = more
        if not (more or trouble):
            return {}
    if mission.needs or (mission.card and mission.draft.unknown):
        mission.fields["needs"] = typed
        return {}
    return trouble


def _rivals(step: Step) -> list[Mission]:
    """A drill never stands in the way of a real mission. Nor does one that has expired or let everyone go."""
    mission = step.mission
    return [
        other
        for other in step.world.rivals
        if (other.requester.id, other.drill) == (mission.requester.id, mission.drill)
        and (other.kind, other.rules.mode) == (mission.kind, mission.rules.mode)
        and other.is_open
        and not (other.expired or other.is_winding_down)
    ]


def _drop_if_repeated(step: Step, unless_more: bool = False) -> None:
    mission = step.mission
    for other in _rivals(step):
        is_more = mission.draft and (mission.draft.adds or repeats.is_higher(mission, other))
        is_same = other.asked_for == mission.asked_for and same_place(
            other, mission.fields.get("location", "")
        )
        is_same &= not (other.has_let_go or (mission.is_cover and mission.draft and mission.draft.adds))
        if is_same and not (unless_more and is_more and f"open {other.id}" not in _queried(mission)):
            ending.call_off(step, quiet=True)
            raise Refusal("request.repeated", mission=other, lines=on_card(other))


def _queried(mission: Mission) -> list[str]:
    return mission.draft.queried if mission.draft else []


def _doubts(step: Step) -> dict[str, dict[str, object]]:
    """What must be put to the chief once before a GO counts, each under a key that changes with its cause."""
    mission, location = step.mission, step.mission.fields.get("location", "")
    doubts = details.doubts_about(mission.fields, step.world.plan)
    if HIDDEN in mission.remarks:
        doubts[f"remarks {mission.remarks}"] = {"kind": "withheld", "field": "rest"}
    if not (location or mission.blocked_by) and "location" in mission.missing:
        doubts["no location"] = {"kind": "no location"}
    others = [other for other in _rivals(step) if _may_be_one(mission, other, location)]
    return doubts | {
        f"open {other.id}": {"kind": "open", "other": other, "more": repeats.beyond(other, mission)}
        | ({"kind": "cover", "had": [p.label for p in on_cover(other.positions)]} if mission.is_cover else {})
        for other in others[-1:]
    }


def _may_be_one(mission: Mission, other: Mission, location: str) -> bool:
    """Whether a draft may be for the incident of an open mission."""
    if mission.is_cover or other.is_cover:
        return bool(mission.is_cover and mission.draft and mission.draft.adds)
    if not mission.card:
        return bool(mission.needs) and (not location or similar_place(other, location))
    if other.box == mission.box:  # one box covers half a county
        return bool(location)
    return other.author != mission.author and similar_place(other, location)
