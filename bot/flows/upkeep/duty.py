"""OUT, IN, ONCALL, WHO and SERVE: whether an agency is paged, and on which phone."""

from __future__ import annotations

from datetime import timedelta
from typing import TYPE_CHECKING

from bot.directory.entries.values import parts
from bot.directory.model import CHIEF, Agency
from bot.flows.model import commands
from bot.flows.model.people import center_of, first_in_order
from bot.flows.model.rungs import State
from bot.flows.naming import find_agencies
from bot.flows.step import words
from bot.flows.underway.picking import Refusal
from bot.flows.upkeep.hours import end_in, shown
from bot.flows.upkeep.senders import OFFICERS, agencies_of, area_named, areas_of, own_agency
from bot.language.utterances import Answer, Order

if TYPE_CHECKING:  # routing imports this
    from bot.flows.routing.inquiry import Inquiry

_USUAL_OUT = timedelta(hours=12)
_LONGEST_OUT = timedelta(days=30)


def go_out(text: Inquiry, order: Order) -> None:
    agency, plan = own_agency(text.sender, text.world, order.word, *OFFICERS), text.world.plan
    kind, zone = _kind(text, order), plan.zone_of(agency.area)
    until = end_in(order, text.now, zone) or text.now + _USUAL_OUT
    if not timedelta(0) < until - text.now <= _LONGEST_OUT:
        raise Refusal("out.how_long", most=_LONGEST_OUT.days)
    text.establish(("out", agency.id, kind), {}, until)
    is_committed = any(
        rung.party.id == agency.id and rung.is_working and kind in ("", plan.kind_of(position.title))
        for mission, ask in text.holdings()
        for _, position, rung in mission.slots(ask)
    )
    text.reply(
        words(
            "out.done",
            agency=agency.name,
            kind=kind,
            until=shown(until, zone),
            usual=None if order.span or order.time or order.day else _USUAL_OUT,
            declined=_decline_pages(text, agency, kind),
            is_committed=is_committed,
        )
    )


def _decline_pages(text: Inquiry, agency: Agency, kind: str) -> bool:
    """Out is a no to whatever the agency is being asked for, so that those ladders go on at once."""
    declined = False
    for mission in text.context.missions:
        for ask in mission.open_asks:
            letters = tuple(
                letter
                for letter, position, rung in mission.slots(ask)
                if position.number
                and (rung.party.id, rung.state, rung.ask) == (agency.id, State.ASKING, ask.id)
                and kind in ("", text.world.plan.kind_of(position.title))
            )
            if letters:
                text.instruct(mission, commands.Respond(ask.id, Answer("no", letters=letters)))
                declined = True
    return declined


def come_in(text: Inquiry, order: Order) -> None:
    agency, kind = own_agency(text.sender, text.world, order.word, *OFFICERS), _kind(text, order)
    outs = text.world.standing.under(text.now, "out", agency.id)
    if kind and (not agency.in_service or any(not fact.key[2] for fact in outs)):
        raise Refusal("in.all_out", agency=agency.name)
    ended = [fact for fact in outs if kind in ("", fact.key[2])]
    if agency.in_service and not ended:
        raise Refusal("in.already", agency=agency.name, kind=kind)
    for fact in ended:
        text.establish(fact.key, None)
    if not agency.in_service:
        text.establish(("in", agency.id), {})
    text.reply(words("in.done", agency=agency, kind=kind, outs=_outs(text, agency)))


def take_call(text: Inquiry, order: Order) -> None:
    agency = own_agency(text.sender, text.world, order.word, *OFFICERS)
    officer = next(c for c in text.sender.contacts if c.agency == agency.id and set(OFFICERS) & set(c.roles))
    before = first_in_order(text.world.directory.duty_officers(agency.id))
    value = {"key": officer.key, "name": officer.name, "since": text.now.isoformat()}
    text.establish(("oncall", agency.id), value)
    ends = text.world.directory.hand_over(agency.id, after=text.now)
    until = shown(ends, text.world.plan.zone_of(agency.area)) if ends else ""
    text.reply(words("oncall.done", agency=agency.name, until=until))
    for relieved in before:
        if relieved.key != officer.key:
            text.tell(relieved, words("oncall.relieved", agency=agency.name, who=officer.name), insist=False)


def may_ask_who(text: Inquiry) -> bool:
    return bool(text.sender.chief_of or text.sender.centers or areas_of(text.sender, text.world.plan))


def say_who(text: Inquiry, order: Order) -> None:
    """A duty officer may ask only about their own agency."""
    directory, own = text.world.directory, agencies_of(text.sender, text.world, *OFFICERS)
    agencies = find_agencies(directory.agencies.values(), order.text) if order.text else own
    if not (may_ask_who(text) or (agencies and all(agency in own for agency in agencies))):
        raise Refusal("upkeep.not_yours", word=order.word, roles=[CHIEF, "dispatcher", "coordinator"])
    if order.text and len(agencies) != 1:
        raise Refusal("refused.which_agency", typed=order.text, agencies=agencies)
    if not agencies:
        raise Refusal("who.which")
    for agency in agencies:
        officers = [officer for officer in directory.duty_officers(agency.id) if text.ways_to(officer)]
        first = first_in_order(officers)
        said = words(
            "who",
            agency=agency,
            first=first,
            then=officers[len(first) :],
            center=center_of(directory, agency.center),
            outs=_outs(text, agency),
        )
        text.reply(said)


def serve(text: Inquiry, order: Order) -> None:
    agency, plan = own_agency(text.sender, text.world, order.word, CHIEF), text.world.plan
    typed = [] if order.everyone else parts(order.text.casefold().replace(" and ", ","))
    areas = sorted({area_named(plan, name.title(), plan.levels[:1])[1] for name in typed})
    as_imported = set(areas) == set(text.world.imported.agencies[agency.id].offers_to)
    text.establish(("serve", agency.id), None if as_imported else {"areas": areas})
    text.reply(words("serve.done", agency=agency, areas=areas, level=plan.levels[0]))


def _kind(text: Inquiry, order: Order) -> str:
    """The kind of unit that a command names; "" for the whole agency."""
    if not order.text:
        return ""
    if len(units := text.world.plan.units_in(order.text)) != 1:
        raise Refusal("upkeep.no_such_resource", typed=order.text)
    return text.world.plan.kind_of(units[0])


def _outs(text: Inquiry, agency: Agency) -> list[tuple[str, str]]:
    zone = text.world.plan.zone_of(agency.area)
    outs = text.world.standing.under(text.now, "out", agency.id)
    return sorted((fact.key[2], shown(fact.until, zone)) for fact in outs if fact.until)
