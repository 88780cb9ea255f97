"""A command that is one clause of a text. The rest goes first, while the units are still under orders."""

import re
from dataclasses import replace

from bot.flows import commands
from bot.flows.lookup import Incoming
from bot.flows.model import inputs
from bot.flows.model.indexes import same_place
from bot.flows.routing import command_words, field
from bot.language import cautions
from bot.language.apparatus import RESOURCE
from bot.language.arguments import Add, Arguments, Upgrade
from bot.language.tidying import fold
from bot.language.utterances import Request
from bot.language.vocabulary import ADDRESS


def take(text: Incoming) -> bool:
    return bool(text.open) and (_upgrade(text) or _release(text))


def _upgrade(text: Incoming) -> bool:
    """ "We're losing it, give me the next alarm". Another box or address may be another fire."""
    plan, whole = text.world.plan, text.received
    for clause, rest in cautions.around_an_alarm(whole.text):
        if not isinstance(args := commands.understand(clause, plan), Upgrade):
            continue
        beside = commands.understand(rest, plan)
        given = beside.fields if isinstance(beside, Request) else {}
        place = given.get("location", "")
        is_elsewhere = ADDRESS.search(fold(place)) and not any(same_place(m, place) for m in text.incidents)
        if is_elsewhere or given.keys() & {"box", "agency"} or (isinstance(beside, Request) and beside.drill):
            return False
        if isinstance(beside, Arguments) and not isinstance(beside, Add):
            return False
        command_words.route(text, args)
        upgrades, text.instructions, text.is_all_taken = text.instructions, [], True
        text.received = replace(whole, text=rest, utterance=beside)
        if isinstance(beside, Add):
            command_words.route(text, beside)
        elif rest and not field.redirection(text):
            for each in upgrades:
                text.instruct(each.mission, inputs.Note(rest, quiet=True, is_aside=True))
        text.received = whole
        text.instructions += upgrades
        return True
    return False


def _release(text: Incoming) -> bool:
    """ "RELEASE, watch the wires". Any other words may say whom."""
    if not (parts := cautions.apart(text.received.text)):
        return False
    args, rest = commands.understand(parts[0], text.world.plan), parts[1]
    if not (isinstance(args, Arguments) and args.word == "release"):
        return False
    beside = commands.understand(rest, text.world.plan)
    given = beside.fields.keys() if isinstance(beside, Request) else set[str]()
    if isinstance(beside, Arguments) or given - {"incident", "location"}:
        return False
    if not (cautions.warns(rest) and _names_nobody(text, rest)):
        return False
    command_words.route(text, args)
    text.instructions[:0] = [
        replace(each, command=inputs.Note(rest, quiet=True))
        for each in text.instructions
        if each.command is args
    ]
    return True


def _names_nobody(text: Incoming, typed: str) -> bool:
    names = (slot.rung.party.name for mission in text.open for slot in mission.under_orders)
    said = fold(typed)
    return not (re.search(rf"\b{RESOURCE}", said) or any(fold(name).split()[0] in said for name in names))
