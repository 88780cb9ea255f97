"""Command words, and the words that Twilio keeps for itself."""

from collections.abc import Callable

from bot.flows.model import commands
from bot.flows.model.state import Mission
from bot.flows.opening import secrecy
from bot.flows.parties import is_coordinator, oversees, speaks_for
from bot.flows.routing import desk, reassignment, remarks, requests, upkeep
from bot.flows.routing.inquiry import Inquiry, current, named
from bot.flows.running_cards import deviations
from bot.flows.step import words
from bot.flows.telling import systems
from bot.flows.underway import directing, tracking
from bot.language.papers import names_a_contact
from bot.language.utterances import Order, Request, Reserved
from bot.plans import Deployment

# The words that mean something only under some rules.
_NEEDS: dict[str, Callable[[Deployment], object]] = {
    **dict.fromkeys(("estimate", "roster", "contacts", "waive", "override"), lambda rules: rules.papers),
    "hours": lambda rules: rules.billing,
    "papers": lambda rules: rules.papers or rules.billing,
}


def route(text: Inquiry, order: Order) -> None:
    draft = next(iter(named([text.draft] if text.draft else [], order.about)), None)
    if order.word == "secret":
        _secret(text, order)
    elif order.word in _NEEDS and not any(_NEEDS[order.word](mission.rules) for mission in text.missions):
        _without_papers(text, order)
    elif order.word in directing.WORDS:
        _direct(text, order)
    elif order.word in upkeep.WORDS:
        upkeep.route(text, order)
    elif order.word in desk.WORDS:
        desk.route(text, order)
    elif order.word == "reassign":
        reassignment.route(text, order)
    elif order.word == "menu":
        _menu(text)
    elif order.word == "board":
        systems.offer_board(text, text.sender)
    elif order.word == "status":
        _status(text, order, draft)
    elif order.word == "disregard":
        _disregard(text, order, draft)
    elif order.word not in ("new", "same") or not requests.decide_if_new(text, is_new=order.word == "new"):
        remarks.route(text, could_fill=False)


def _without_papers(text: Inquiry, order: Order) -> None:
    """It is passed on as a remark, unless it may hold somebody's emergency contact."""
    if order.word in ("papers", "contacts") or names_a_contact(order.text):
        text.expected("no_papers")
    else:
        remarks.route(text, could_fill=False)


def route_reserved(text: Inquiry, said: Reserved) -> None:
    if said.effect == "help":
        _menu(text)
    elif text.sender.via.channel != "sms":
        remarks.route(text, could_fill=False)
    elif said.effect == "opt out":
        for mission in [*filter(None, [text.draft]), *text.open]:
            if mission.requester.id in text.sender.chief_of:
                text.instruct(mission, commands.OptedOut(said.word))


def _direct(text: Inquiry, order: Order) -> None:
    """A unit's report is about the mission that it is on; the rest, about the one that the sender runs."""
    is_report = order.word in (*tracking.REPORTS, *tracking.NOTES, *directing.FILINGS, "crew", "sitrep")
    if is_report and order.word in tracking.REPORTS and not text.holdings() and text.unanswered_pages():
        remarks.route(text, could_fill=False)  # rolling, but it has not said yes
        return
    opened = named([mission for mission in text.missions if mission.opened_at], order.about)
    opened = [mission for mission in opened if _NEEDS.get(order.word, bool)(mission.rules)]
    live = [mission for mission in opened if mission.is_open]
    if order.word == "deviation report":
        live = [mission for mission in opened if mission.reports_owed_by(text.sender.keys)]
    if with_unit := [
        m for m in live if any(slot.rung.unit in order.units for slot in m.held if slot.rung.stage != "home")
    ]:
        live = with_unit
    theirs = [mission for mission in live if _has_units_out(text, mission)]
    run = [mission for mission in live if any(mission is each for each in text.directed)]
    missions = (theirs or run if is_report else run or theirs) or live or opened[-1:]
    if is_report:  # it moves nobody, so the likeliest will do
        missions = current([mission for mission in missions if not mission.drill] or missions)
    if order.word in ("injury", "damage") and missions:
        missions = missions[-1:]  # better in the wrong log than held up by a question
    if not missions:
        if text.heard.addressed:
            text.reply(words("no_such_mission", about=order.about))
    elif mission := text.one_of(missions, order.word):
        text.instruct(mission, commands.Direct(order))


def _secret(text: Inquiry, order: Order) -> None:
    """One staging area may serve several missions, so words to check are tried on each of the sender's."""
    missions = named([mission for mission in text.missions if mission.is_open], order.about)
    known = [mission for mission in missions if secrecy.knows(text.sender, mission, text.world)]
    meant = known or missions[-1:]
    if order.text:
        meant = [mission for mission in known if secrecy.is_one_of(mission, order.text)] or meant[-1:]
    if not meant:
        text.reply(words("no_such_mission", about=order.about))
    elif not order.agrees or text.one_of(meant, f"new {text.world.plan.secret_labels[0]}"):
        for mission in meant:
            text.instruct(mission, commands.Direct(order))


def _has_units_out(text: Inquiry, mission: Mission) -> bool:
    return any(
        slot.rung.stage != "home" and speaks_for(text.sender, mission, slot.rung) for slot in mission.held
    )


def _status(text: Inquiry, order: Order, draft: Mission | None) -> None:
    opened = named([mission for mission in text.missions if mission.opened_at], order.about)
    missions = current(mission for mission in opened if mission.is_open) or opened[-1:]
    if draft:
        text.instruct(draft, commands.Describe(Request()))
    if len(missions) == 1:
        text.instruct(missions[0], commands.Status())
    elif missions:
        text.reply(words("several_missions", missions=missions, word="status"))
    elif not draft:
        text.reply(words("no_such_mission", about=order.about))


def _disregard(text: Inquiry, order: Order, draft: Mission | None) -> None:
    missions = [draft] if draft else named(text.open, order.about)
    if not missions:
        is_paged = any(mission.is_open for mission in named(text.missions, order.about))
        text.reply(words("not_yours") if is_paged else words("no_such_mission", about=order.about))
    elif mission := text.one_of(missions, "disregard"):
        text.instruct(mission, commands.CallOff())


def _menu(text: Inquiry) -> None:
    sender = text.sender
    open_to_them = {
        "is_chief": bool(sender.chief_of),
        "is_dispatcher": bool(sender.centers),
        "cards": [card for agency in sender.chief_of for card in text.world.directory.cards_of(agency)],
        "example": text.example,
        "draft": text.draft,
        "directs": bool(text.open),
        "oversees": any(oversees(sender, mission, text.world) for mission in text.open),
        "deviates": any(deviations.may_propose(sender, mission, text.world) for mission in text.open),
        "owes": any(mission.reports_owed_by(sender.keys) for mission in text.missions),
        "reassigns": any(mission.rules.escalates_to for mission in text.open),
        "leads": any(tracking.is_leader(sender, mission) for mission in text.missions if mission.is_open),
        "paged": bool(text.unanswered_pages()),
        "holds": any(_has_units_out(text, mission) for mission in text.missions if mission.is_open),
        "secret": any(m.secrets and secrecy.knows(sender, m, text.world) for m in text.missions if m.is_open)
        and text.world.plan.secret_labels[0],
        "files": any(m.rules.papers and text.has_units_on(m) for m in text.missions),
        "excuses": any(m.rules.papers and is_coordinator(sender, m, text.world) for m in text.open),
        "notices": bool(text.questions("acknowledgement")),
        "decisions": bool(text.questions("decision")),
        "upkeep": upkeep.open_to(text),
        "desk": desk.open_to(text),
    }
    text.reply(words("menu", **open_to_them))
