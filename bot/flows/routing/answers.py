"""An answer goes to the ask that its code names. With no code, only one thing may be waiting for it."""

from dataclasses import replace
from datetime import timedelta

from bot.flows.answering.units import as_held
from bot.flows.lookup import BY_NUMBER, Asked, Incoming, named
from bot.flows.model import inputs
from bot.flows.model.rungs import UNANSWERED, Purpose, State
from bot.flows.model.state import Mission
from bot.flows.opening import repeats
from bot.flows.routing import command_words, field, remarks, requests, unread
from bot.flows.step import words
from bot.language.arguments import UnitsAndTime
from bot.language.chatter import is_chatter
from bot.language.reports import read_report
from bot.language.utterances import Answer

_FITS = {"acknowledgement": ("ack", "copy", "yes"), "decision": ("approve", "deny")}


def route(text: Incoming, answer: Answer) -> None:
    if answer.code:
        _coded(text, answer)
    elif answer.every:
        notices = text.questions("acknowledgement")
        for mission, ask in notices:
            text.instruct(mission, inputs.Respond(ask.id, answer))
        text.reply(words("acknowledged_all", count=len(notices)))
    elif text.received.addressed or text.sender.contacts:
        _bare(text, answer)
    elif answer.verdict in ("yes", "no") and any(ask.ended_at is None for _, ask in text.unanswered_pages()):
        text.reply(words("use_the_buttons"))  # between dispatchers, "no" is conversation


def _coded(text: Incoming, answer: Answer) -> None:
    asks = {(mission.id, ask): mission for mission, ask in text.context.coded}
    if len(asks) > 1:  # the same code, once as a person and once as a center
        asks = {key: mission for key, mission in asks.items() if mission.asks[key[1]].ended_at is None}
    if len(asks) == 1:
        ((_, ask), mission), *_ = asks.items()
        text.instruct(mission, inputs.Respond(ask, answer, text=text.received.text))
    elif not asks and text.world.restored_at and answer.verdict not in ("ack", "copy"):
        unread.hand_over(text, words("hold.lost_code", typed=answer.code))
    elif answer.verdict in ("ack", "copy") and not _awaits_an_answer(text):
        text.reply(words("nothing_to_acknowledge"), insist=False)
    elif not _is_anothers(text, answer):
        text.reply(words("no_such_code", code=answer.code))


def _bare(text: Incoming, answer: Answer) -> None:
    """A wrong commitment is worse than a question."""
    meant, rivals = _candidates(text, answer)
    about_draft = text.draft is not None and answer.verdict in ("yes", "no")
    holdings = text.holdings()
    answer = replace(answer, units=as_held(answer.units, [s for m, a in holdings for s in m.slots(a)]))
    is_another = not set(answer.units) <= _units(holdings) and text.unanswered_pages()
    if answer.rolling and holdings and not (answer.letters or is_another):
        _responding(text, answer)
    elif about_draft and not text.unanswered_pages():
        agrees = answer.verdict == "yes"
        if not (requests.answer_question(text, agrees) or repeats.decide_if_new(text, is_new=agrees)):
            text.reply(words("draft.say_go", draft=text.draft))
    elif len(meant) == 1 and not (rivals or about_draft):
        mission, ask = meant[0]
        is_secondhand = not ask.went_to(text.sender.keys) and ask.purpose is Purpose.POSITION
        if (
            is_secondhand
            and answer.verdict in ("yes", "no")
            and not (answer.box or answer.units or answer.resources)
        ):
            ask_if(text, meant[0], answer.verdict)
        else:
            text.instruct(mission, inputs.Respond(ask.id, answer, text=text.received.text))
    elif answer.box and (pages := text.unanswered_pages()) and not meant:
        _ask_which(text, answer, pages)
    elif meant or rivals:
        _ask_which(text, answer, meant + rivals)
    elif answer.verdict == "no" and holdings:
        if not (answer.remark and read_report(answer.remark).trouble == "out" and field.report(text)):
            remarks.pass_on(text, quiet=True)
            text.reply(words("no_or_unable", asked=text.listed(holdings)))
    elif not (_for_upkeep(text, answer) or _is_anothers(text, answer)):
        # It says more than yes or no, or it may answer a question from the other end of the fireground.
        is_a_reply = answer.verdict in ("yes", "no", "wait") and text.is_in_the_field
        if (answer.remark or (is_a_reply and text.received.addressed)) and not is_chatter(text.received.text):
            remarks.pass_on(text, quiet=False)
            return
        logged = [] if text.context.thread else unread.about(text)
        for mission in logged:
            text.instruct(mission, inputs.Note(text.received.text, quiet=True, log_only=True))
        if answer.verdict not in ("ack", "copy"):
            text.expected("nothing_open")
        elif answer.verdict == "ack" and (decisions := text.questions("decision")):
            text.reply(words("which_code", asked=text.listed(decisions)))
        elif answer.verdict == "ack" and not (logged or text.context.thread):
            text.expected("nothing_to_acknowledge")


def _ask_which(text: Incoming, answer: Answer, asked: list[Asked]) -> None:
    """An offer may never be sent again, so a person reads it meanwhile."""
    passed_on = answer.verdict == "offer" and not unread.is_before_dispatch(text)
    if passed_on:
        unread.hand_over(text, quiet=True)
    text.reply(words("which_code", asked=text.listed(asked), passed_on=passed_on))


def _awaits_an_answer(text: Incoming) -> bool:
    return bool(text.unanswered_pages() or text.questions("acknowledgement") or text.questions("decision"))


def ask_if(text: Incoming, page: Asked, likely: str) -> None:
    text.instruct(page[0], inputs.Query(page[1].id, likely, text.received.text))


def live(pages: list[Asked]) -> list[Asked]:
    """A page that has been filled is meant only when there is no other, and one that was stood down last."""
    best = min(map(_staleness, pages), default=None)
    return [page for page in pages if _staleness(page) == best]


def _staleness(page: Asked) -> tuple[bool, bool, bool]:
    mission, ask = page
    slots = mission.slots(ask)
    unanswered = [slot.rung for slot in slots if slot.rung.state in UNANSWERED]
    is_stood_down = all(rung.state is State.SPARE or rung.told for rung in unanswered)
    return not mission.is_open, is_stood_down, not any(slot.ladder.is_wanted for slot in slots)


def only_offer(text: Incoming) -> list[Asked]:
    """An offer may be taken or left without its code, while nothing else waits for a yes or a no."""
    decisions = text.questions("decision")
    is_alone = len(decisions) == 1 and not (
        text.draft or text.unanswered_pages() or text.questions("acknowledgement")
    )
    return decisions if is_alone and decisions[0][1].purpose in (Purpose.OFFER, Purpose.STAND_IN) else []


def _responding(text: Incoming, answer: Answer) -> None:
    """From an agency that has a unit committed, "responding" reports that unit. It offers no other."""
    if (pages := text.unanswered_pages()) and not answer.units:
        text.reply(words("enroute_or_yes", asked=text.listed(pages)))
    else:
        span = None if answer.eta is None else timedelta(minutes=answer.eta)
        command_words.route(text, UnitsAndTime("enroute", units=answer.units, span=span, time=answer.arrival))


def _units(holdings: list[Asked]) -> set[str]:
    return {slot.rung.unit for mission, ask in holdings for slot in mission.slots(ask)}


def _is_anothers(text: Incoming, answer: Answer) -> bool:
    """Tells someone who approves out of turn whose approval the plan requires."""
    gates = [(mission, mission.rules.gate(name)) for mission in text.open for name in _awaited(mission)]
    if answer.verdict not in ("approve", "deny") or not gates or text.questions("decision"):
        return False
    text.reply(words("refused.not_the_approver", waiting=gates, typed=answer.code))
    return True


def _awaited(mission: Mission) -> list[str]:
    return [question.facts["gate"] for question in mission.ladders_for(Purpose.GATE) if not question.verdict]


def _candidates(text: Incoming, answer: Answer) -> tuple[list[Asked], list[Asked]]:
    """What an answer could be meant for; and what else is waiting, which would make that a guess."""
    pages, notices, decisions = (
        text.unanswered_pages(),
        text.questions("acknowledgement"),
        text.questions("decision"),
    )
    if answer.verdict in ("yes", "no", "wait", "offer") and not (pages or notices or decisions or text.open):
        pages = text.colleagues_pages()
    if answer.box and answer.verdict not in BY_NUMBER:
        about = named([mission for mission, _ in pages], answer.box)
        return live([(mission, ask) for mission, ask in pages if any(mission is each for each in about)]), []
    pages = live(pages)
    match answer.verdict:
        case "yes" | "no" if offer := only_offer(text):
            return offer, []
        case "unable":
            return list({(m.id, ask.id): (m, ask) for m, ask in text.holdings() + pages}.values()), []
        case "ack":
            return notices or pages, []
        case "copy":
            return notices + [(mission, ask) for mission, ask in pages if ask.ended_at is None], []
        case "approve" | "deny":
            return decisions, []
        case "skip":
            return [], pages
        case "yes" if not pages:
            return notices, decisions
        case _:
            return pages, decisions + (notices if pages else [])


def _for_upkeep(text: Incoming, answer: Answer) -> bool:
    """For a bare answer that no mission is waiting for. False if no upkeep is either."""
    waiting = list(
        {
            (job.id, ask.ladders[0]): (job, ask)
            for job in text.context.upkeep
            for ask in job.asks
            if ask.went_to(text.sender.keys) and not job.ladders[ask.ladders[0]].verdict
        }.values()
    )
    fitting = [(job, ask) for job, ask in waiting if answer.verdict in _FITS[ask.purpose.wants]]
    decisions = [(job, ask) for job, ask in waiting if ask.purpose.wants == "decision"]
    if decisions and (answer.verdict in ("yes", "no") or (len(fitting) > 1 and fitting == decisions)):
        text.reply(words("errand.add_the_code"))
        return True
    for job, ask in fitting:
        text.instruct(job, inputs.Respond(ask.id, answer))
    return bool(fitting)
