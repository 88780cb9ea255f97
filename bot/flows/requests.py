"""A request, from the chief's first words through the read-back to GO."""

import re
from dataclasses import replace
from datetime import timedelta

from bot.directory.model import Card, Directory
from bot.flows import details, ending, ladder
from bot.flows.commands import Describe
from bot.flows.effects import World
from bot.flows.indexes import same_place
from bot.flows.lines import on_card
from bot.flows.parties import dispatch_ladder
from bot.flows.people import Actor, Center, Party, center_of
from bot.flows.rungs import Purpose
from bot.flows.state import Draft, Mission
from bot.flows.step import Step, words
from bot.language.utterances import Request

_PIECES = timedelta(seconds=20)  # within which two texts are taken for the shuffled halves of one


def find_cards(directory: Directory, agencies: list[str], box: str) -> list[Card]:
    """The agencies' cards with a box number: as written, or else as dictation runs it together."""
    cards = [card for agency in agencies for card in directory.cards_of(agency)]
    exact = [card for card in cards if card.box.casefold() == box.casefold()]
    return exact or [card for card in cards if bare(card.box) == bare(box)]


def bare(number: str) -> str:
    return re.sub(r"[\W_]", "", number).casefold()


def new_draft(mission_id: str, world: World, actor: Actor, drill: bool) -> Mission:
    rules = world.plan.default_deployment
    agency = actor.chief_of[0]
    via = actor.via
    mission = Mission(
        id=mission_id,
        rules=rules,
        zone=world.plan.timezone,
        requester=Party(agency, agency),
        chief=next(contact for contact in actor.contacts if contact.agency == agency),
        reply_to=replace(via, respond_url=""),
        dispatch=None,
        draft=Draft(idle_at=world.now + rules.waits.draft),
        drill=drill,
    )
    _belong(mission, world, agency)
    return mission


def describe(step: Step, actor: Actor, command: Describe) -> None:
    mission, request, draft = step.mission, command.request, step.mission.draft
    if draft is None or mission.is_over:
        step.reply(words("request.over" if mission.is_over else "request.repeated", lines=on_card(mission)))
        return
    if not draft.handed_over:
        draft.idle_at = step.now + mission.rules.waits.draft
    had_card = mission.card is not None
    box_trouble = _take_box(step, actor, request)
    mission.fields |= {name: value for name, value in request.fields.items() if name != "box"}
    mission.remarks = "; ".join(dict.fromkeys(filter(None, [*mission.remarks.split("; "), request.loose])))
    if request.fields or request.loose:
        step.log("described", fields=dict(request.fields), remarks=request.loose)
    if command.replaces:
        step.reply(words("draft.replaced", box=command.replaces))
    if _is_repeat(step):
        return

    overtaken = not had_card and draft.early_go_at is not None and step.now - draft.early_go_at <= _PIECES
    draft.early_go_at = step.now if request.go and request.fields and not mission.card else None
    doubts = _doubts(step)
    unheard = [key for key in doubts if key not in draft.queried]
    draft.queried += unheard
    if (request.go or overtaken) and not (mission.blocked_by or box_trouble or unheard):
        go(step)
    else:
        _read_back(step, list(doubts.values()), box_trouble)


def may_go(step: Step) -> bool:
    """Whether dispatch can send a draft as it stands. If not, it is told why."""
    if step.mission.blocked_by:
        step.reply(words("draft.cannot_go"))
        return False
    return not _is_repeat(step)


def go(step: Step) -> None:
    mission, world, card = step.mission, step.world, step.mission.card
    assert card is not None
    mission.draft = None
    mission.opened_at, mission.ends_at = step.now, step.now + mission.rules.time_limit
    mission.first_location = mission.fields.get("location", "")
    for row in card.rows:
        center = center_of(world.directory, row.center)
        parties = [_party(world.directory, agency, center) for agency in row.agencies]
        position = ladder.raise_ladder(step, Purpose.POSITION, parties, row.resource)
        position.prefixes = world.plan.prefixes_of(row.resource)
    step.log("opened", chief=mission.chief.name, fields=dict(mission.fields), remarks=mission.remarks)
    details.chase(step)


def left_alone(step: Step, draft: Draft) -> None:
    """A chief who stops half-way is busy, not finished."""
    if draft.handed_over:
        step.tell_chief(words("draft.lapsed"))
        ending.call_off(step, quiet=True)
        return
    draft.handed_over = True
    draft.idle_at = step.now + step.mission.rules.waits.draft_life
    step.record("handed_over")
    if parties := dispatch_ladder(step):
        step.tell_chief(words("draft.handed_over", party=parties[0].name))
    ladder.raise_ladder(step, Purpose.HANDOVER, parties, "handover")


def _take_box(step: Step, actor: Actor, request: Request) -> dict[str, object]:
    """Takes the card that a request names. Returns what to tell the chief if it names none, or several."""
    mission, directory = step.mission, step.world.directory
    if not (box := request.fields.get("box")):
        return {}
    agencies = actor.chief_of if mission.chief.key in actor.keys else [mission.requester.id]
    cards = find_cards(directory, agencies, box)
    if len(cards) > 1:  # a chief of two departments adds the ID of one
        cards = [
            card for card in cards if card.requester.casefold() in request.loose.casefold().split()
        ] or cards
    if mission.card and mission.fields.get("staging") == mission.card.staging:
        del mission.fields["staging"]
    if len(cards) != 1:
        mission.card = None  # never page the old box on a GO that was meant for the new one
        mission.fields.pop("box", None)
        return {
            "typed": box,
            "cards": cards or [c for agency in agencies for c in directory.cards_of(agency)],
            "several": bool(cards),
        }
    mission.card = card = cards[0]
    mission.fields["box"] = card.box
    if card.staging:
        mission.fields.setdefault("staging", card.staging)
    _belong(mission, step.world, card.requester)
    return {}


def _belong(mission: Mission, world: World, agency: str) -> None:
    """Sets all that follows from which agency is asking."""
    directory, plan, role = world.directory, world.plan, mission.rules.coordinator
    mission.requester = _party(directory, agency)
    mission.zone = plan.zone_of(mission.requester.area)
    region = plan.area_of(role, mission.requester.area)
    named = [mission.card.dispatch] if mission.card else []
    nearby = [c.id for c in directory.of_kind("regional dispatch") if plan.area_of(role, c.area) == region]
    usual = [card.dispatch for card in directory.cards_of(agency)]
    mission.dispatch = center_of(directory, next(filter(None, named + nearby + usual), ""))


def _party(directory: Directory, agency_id: str, center: Center | None = None) -> Party:
    agency = directory.agencies.get(agency_id)
    return Party(
        agency_id, agency.name if agency else agency_id, agency.area if agency else "", center=center
    )


def _rivals(step: Step) -> list[Mission]:
    """A drill or an expired mission never stands in the way of a real one."""
    mission = step.mission
    return [
        other
        for other in step.world.rivals
        if (other.requester.id, other.box, other.drill) == (mission.requester.id, mission.box, mission.drill)
        and other.is_open
        and not other.expired
    ]


def _is_repeat(step: Step) -> bool:
    location = step.mission.fields.get("location", "")
    for other in _rivals(step):
        if same_place(other, location):
            step.reply(words("request.repeated", mission=other, lines=on_card(other)))
            ending.call_off(step, quiet=True)
            return True
    return False


def _doubts(step: Step) -> dict[str, dict[str, object]]:
    """What must be put to the chief once before a GO counts, each under a key that changes with its cause."""
    doubts = details.doubts_about(step.mission.fields, step.world.plan)
    if "location" in step.mission.fields:
        for other in _rivals(step):
            doubts[f"open {other.id}"] = {"kind": "open", "other": other}
    return doubts


def _read_back(step: Step, doubts: list[dict[str, object]], box: dict[str, object]) -> None:
    doubts = [d for d in doubts if d["kind"] != "open"] + [d for d in doubts if d["kind"] == "open"][-1:]
    step.reply(words("read_back", doubts=doubts, box=box))
