"""A request on a box that is open already: is it a new incident, or the same one?"""

from bot.flows.lookup import Incoming, OnlyTalk
from bot.flows.model import inputs
from bot.flows.step import words
from bot.language.arguments import Add, Arguments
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
    more = Add("add", resources=tuple(draft.needs))
    for mission in same:
        text.instruct(mission, more if draft.needs else inputs.Status(repeat=True))
        news = {name: value for name, value in draft.fields.items() if value != mission.fields.get(name)}
        if news.keys() - {"box", "needs", "incident", "agency"}:
            said = Request({name: news[name] for name in news if name != "incident"}, terse=False)
            text.instruct(mission, inputs.Amend(said, "; ".join(news.values())))
    if not same:
        text.reply(words("no_such_mission", about=""))
    return True
