"""Starting a draft, for the agency that its sender may ask for."""

from collections.abc import Iterable

from bot.directory.model import Agency
from bot.directory.naming import find_agencies, short_name
from bot.flows.lookup import Incoming
from bot.flows.model import inputs
from bot.flows.model.effects import Words
from bot.flows.opening.requests import new_draft
from bot.flows.permissions import served_by
from bot.flows.routing import unread
from bot.flows.step import words
from bot.flows.telling import housekeeping
from bot.language.utterances import Request


def start(text: Incoming, request: Request, parts: tuple[str, ...] = (), goes_on: bool = False) -> None:
    """It takes the place of any that the sender has; without a word, if it `goes_on` from that one."""
    sender, typed = text.sender, request.fields.get("agency", "")
    served = served_by(sender, text.world)
    agencies = [agency.id for agency in find_agencies(served, typed)] if typed else sender.chief_of[:1]
    if len(agencies) != 1:
        is_dispatcher = bool(served) and (not sender.chief_of or bool(typed))
        if is_dispatcher:
            text.reply(_for_whom(text, typed, agencies, served))
        else:
            unread.hand_over(text, words("not_a_chief", phone=housekeeping.number_to_call(text.world)))
        return
    replaces = ""
    if old := text.draft:
        text.instruct(old, inputs.CallOff(quiet=True))
        replaces = "" if old.drill or goes_on else old.box or old.fields.get("needs", "")
    draft = new_draft(text.context.new_id, text.world, sender, agencies[0], request.drill)
    text.instruct(draft, inputs.Describe(request, replaces, parts=parts), is_new=True)


def _for_whom(text: Incoming, typed: str, could_be: list[str], served: Iterable[Agency]) -> Words:
    directory = text.world.directory
    departments = could_be or [agency.id for agency in served if agency.kind == "department"]
    one = sorted(departments, key=lambda agency: not directory.cards_of(agency))[:1]
    return words(
        "for_whom",
        typed=typed,
        names=[directory.name_of(agency) for agency in could_be],
        name="".join(short_name(directory, agency) for agency in one),
        example=text.example_for(one),
    )
