"""The commands that need no mission to be open."""

from collections.abc import Iterable
from typing import Any

from bot.flows.commands.rows import OnMission, OnText
from bot.flows.lookup import Incoming, OnlyTalk, current, named, one_of
from bot.flows.model import inputs
from bot.flows.model.state import Mission
from bot.flows.permissions import Post, served_by
from bot.flows.recipients import TEXTS, level_of
from bot.flows.step import Ambiguous, Forbidden, Refusal, words
from bot.language.arguments import Arguments
from bot.language.tidying import fold
from bot.language.utterances import Request


def status(text: Incoming, args: Arguments) -> None:
    """Says where a mission stands, or reads back an unsent request."""
    opened = named([mission for mission in text.missions if mission.opened_at], args.about)
    missions = current(mission for mission in opened if mission.is_open) or opened[-1:]
    if not (missions or _draft(text, args)):
        raise Refusal("no_such_mission", about=args.about)
    for draft in _draft(text, args):
        text.instruct(draft, inputs.Describe(Request()))
    if missions[1:]:
        raise Ambiguous("several_missions", missions=missions, word=args.word)
    for mission in missions:
        text.instruct(mission, inputs.Status())


def list_boxes(text: Incoming, args: Arguments) -> None:
    """Lists a chief's cards, with what each is for and its area."""
    directory = text.world.directory
    agencies = text.sender.chief_of or [agency.id for agency in served_by(text.sender, text.world)]
    cards = [(directory.name_of(agency), directory.cards_of(agency)) for agency in dict.fromkeys(agencies)]
    text.reply(words("boxes", cards=[each for each in cards if each[1]], may_ask=bool(agencies)))


def be_quiet(text: Incoming, args: Arguments) -> None:
    """Stops the sender's routine progress texts. Pages, orders, stand-downs and bad news still come."""
    _set_level(text, "quiet")


def be_verbose(text: Incoming, args: Arguments) -> None:
    """Texts the sender every step as it happens."""
    _set_level(text, "verbose")


def be_normal(text: Incoming, args: Arguments) -> None:
    """Undoes QUIET or VERBOSE."""
    if level_of(text.world, text.sender) == "normal" and "back to" in fold(text.received.text):
        raise OnlyTalk  # it is of something else, such as the water supply
    _set_level(text, "normal")


def _set_level(text: Incoming, level: str) -> None:
    sender, channels = text.sender, text.world.channels
    if not sender.contacts and not text.is_text(sender.via):
        raise Refusal("texts.not_a_person")
    for key in {sender.key, *(contact.key for contact in sender.contacts)}:
        text.establish((TEXTS, key), None if level == "normal" else {"level": level})
    is_informed = any(role in text.world.plan.roles for contact in sender.contacts for role in contact.roles)
    has_other_way = any(
        (contact.email and "email" in channels) or (contact.slack_user and "slack" in channels)
        for contact in sender.contacts
    )
    text.reply(words(f"texts.{level}", is_informed=is_informed, has_other_way=has_other_way), insist=False)


def disregard(text: Incoming, args: Arguments) -> None:
    """Drops an unsent request, or calls off a mission and stands everyone down."""
    if missions := one_of(_draft(text, args) or named(text.open, args.about), args.word):
        text.instruct(missions[0], inputs.CallOff())
    elif any(mission.is_open for mission in named(text.missions, args.about)):
        raise Forbidden("not_yours")
    else:
        raise Refusal("no_such_mission", about=args.about)


def _draft(text: Incoming, args: Arguments) -> list[Mission]:
    return named([text.draft] if text.draft else [], args.about)


def show_menu(text: Incoming, rows: Iterable[OnMission[Any] | OnText[Any]]) -> None:
    """The template gets each part's and post's line by its name, and beside them whether it has one."""
    sender, world, lines = text.sender, text.world, dict[str, list[str]]()
    for row in rows:
        if isinstance(row, OnMission):
            missions = [m for m in text.missions if row.phase.holds_for(m) and row.under(m.rules)]
        else:
            missions = [*text.open, *filter(None, [text.draft])]
        for who, line in row.who.items():
            if isinstance(who, Post):
                is_theirs = who.is_held(sender, world)
            else:
                is_theirs = any(who.is_played(sender, mission, world) for mission in missions)
            lines.setdefault(who.name, []).extend([line] if line and is_theirs else [])
    shown: dict[str, object] = {name: bool(each) for name, each in lines.items()}
    shown |= {
        "commands": {name: "; ".join(each) for name, each in lines.items()},
        "secret": shown["secret"] and world.plan.secret_labels[0],
        "is_dispatcher": bool(sender.centers),
        "cards": [card for agency in sender.chief_of for card in world.directory.cards_of(agency)],
        "example": text.example,
        "draft": text.draft,
        "paged": bool(text.unanswered_pages()),
        "notices": bool(text.questions("acknowledgement")),
        "decisions": bool(text.questions("decision")),
    }
    text.reply(words("menu", **shown, upkeep=shown, desk=shown))
