"""OUT, IN, ONCALL, WHO and SERVE: whether an agency is paged, and on which phone."""

from datetime import timedelta

from bot.directory.entries.values import parts
from bot.directory.model import CHIEF, Agency
from bot.directory.naming import find_agencies
from bot.flows.lookup import Incoming
from bot.flows.model import inputs
from bot.flows.model.people import center_of, first_in_order
from bot.flows.model.rungs import State
from bot.flows.permissions import DIRECTORY_READER, OFFICERS, agencies_of, own_agency, require_post
from bot.flows.picking import area_named, which_agency
from bot.flows.step import Refusal, words
from bot.flows.upkeep.hours import end_in, shown
from bot.language.arguments import Areas, Arguments, Named, Until
from bot.language.utterances import Answer

_USUAL_OUT = timedelta(hours=12)
_LONGEST_OUT = timedelta(days=30)


def go_out(text: Incoming, args: Until) -> None:
    """Takes an agency, or one kind of its units, out of service for a time."""
    agency, plan = own_agency(text.sender, text.world, args.word, *OFFICERS), text.world.plan
    kind, zone = _kind(text, args), plan.zone_of(agency.area)
    until = end_in(args, text.now, zone) or text.now + _USUAL_OUT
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
            usual=None if args.span or args.time or args.day else _USUAL_OUT,
            declined=_decline_pages(text, agency, kind),
            is_committed=is_committed,
        )
    )


def _decline_pages(text: Incoming, agency: Agency, kind: str) -> bool:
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
                text.instruct(mission, inputs.Respond(ask.id, Answer("no", letters=letters)))
                declined = True
    return declined


def come_in(text: Incoming, args: Named) -> None:
    """Puts it back in service."""
    agency, kind = own_agency(text.sender, text.world, args.word, *OFFICERS), _kind(text, args)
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


def take_call(text: Incoming, args: Arguments) -> None:
    """Makes the sender the agency's first duty officer until the next hand-over."""
    agency = own_agency(text.sender, text.world, args.word, *OFFICERS)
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


def say_who(text: Incoming, args: Named) -> None:
    """Says who is paged for an agency. A duty officer may ask only about their own agency."""
    directory, own = text.world.directory, agencies_of(text.sender, text.world, *OFFICERS)
    agencies = find_agencies(directory.agencies.values(), args.text) if args.text else own
    if not agencies or any(agency not in own for agency in agencies):
        require_post(text.sender, text.world, args.word, DIRECTORY_READER)
    if args.text and len(agencies) != 1:
        raise which_agency(directory, args.text, agencies)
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


def serve(text: Incoming, args: Areas) -> None:
    """Sets the areas to which an agency offers aid."""
    agency, plan = own_agency(text.sender, text.world, args.word, CHIEF), text.world.plan
    typed = [] if args.everyone else parts(args.text.casefold().replace(" and ", ","))
    areas = sorted({area_named(plan, name.title(), plan.levels[:1])[1] for name in typed})
    as_imported = set(areas) == set(text.world.imported.agencies[agency.id].offers_to)
    text.establish(("serve", agency.id), None if as_imported else {"areas": areas})
    text.reply(words("serve.done", agency=agency, areas=areas, level=plan.levels[0]))


def _kind(text: Incoming, args: Named) -> str:
    """The kind of unit that a command names; "" for the whole agency."""
    if not args.text:
        return ""
    if len(units := text.world.plan.units_in(args.text)) != 1:
        raise Refusal("upkeep.no_such_resource", typed=args.text)
    return text.world.plan.kind_of(units[0])


def _outs(text: Incoming, agency: Agency) -> list[tuple[str, str]]:
    zone = text.world.plan.zone_of(agency.area)
    outs = text.world.standing.under(text.now, "out", agency.id)
    return sorted((fact.key[2], shown(fact.until, zone)) for fact in outs if fact.until)
