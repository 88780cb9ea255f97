"""Command words, and the words that Twilio keeps for itself."""

from bot.flows import commands
from bot.flows.commands.rows import OnMission
from bot.flows.lookup import Incoming, OnlyTalk, named
from bot.flows.model import inputs
from bot.flows.model.state import Mission
from bot.flows.routing import near_misses, own_words, remarks
from bot.flows.step import Forbidden, Refusal
from bot.language.arguments import Add, Arguments, Upgrade
from bot.language.papers import names_a_contact
from bot.language.utterances import Request, Reserved


def route(text: Incoming, args: Arguments) -> None:
    row = commands.BY_WORD[args.word]
    try:
        if isinstance(row, OnMission):
            _give(text, row, args)
        elif text.received.addressed or row.in_threads or near_misses.is_meant(text):
            row.obey(text, args)
    except OnlyTalk as talk:
        remarks.route(text, talk.could_fill)


def _give(text: Incoming, row: OnMission[Arguments], args: Arguments) -> None:
    fitting = [mission for mission in text.missions if row.under(mission.rules)]
    if row.under is not bool and not fitting:
        # It is passed on as a remark, unless it may hold somebody's emergency contact.
        if not (args.word in ("papers", "contacts") or names_a_contact(text.received.text)):
            raise OnlyTalk
        text.expected("no_papers")
    elif missions := row.finds(text, args, named([m for m in fitting if m.opened_at], args.about)):
        for mission in missions:
            text.instruct(mission, args)
    elif text.draft and isinstance(args, Add | Upgrade) and not args.about:
        text.instruct(text.draft, inputs.Describe(_for_a_draft(args, text.draft)))
    elif own_words.overhear(text, if_it_says_what=not isinstance(args, Upgrade)):
        return
    elif text.received.addressed and text.context.thread and not (text.missions or args.about):
        raise Forbidden("not_yours")
    elif text.received.addressed or args.about:
        raise Refusal("no_such_mission", about=args.about)


def _for_a_draft(args: Add | Upgrade, draft: Mission) -> Request:
    """With no mission open, more is wanted on the request that is not sent yet."""
    if isinstance(args, Add):
        return Request({"needs": args.text}, adds=True)
    if args.level or args.named:
        return Request(alarm=args.level or 1, level=args.named)
    card = draft.card
    level = max(draft.draft.alarm if draft.draft else 0, card.first_level if card else 1)
    following = (card and card.level_after(level)) or level + 1
    return Request(alarm=following, level=card.level_name(following) if card else "")


def route_reserved(text: Incoming, said: Reserved) -> None:
    if said.effect == "help":
        commands.menu(text)
    elif not text.world.channels[text.sender.via.channel].takes_stop:
        remarks.route(text, could_fill=False)
    elif said.effect == "opt out":
        for mission in [*filter(None, [text.draft]), *text.open]:
            if mission.requester.id in text.sender.chief_of:
                text.instruct(mission, inputs.OptedOut(said.word))
