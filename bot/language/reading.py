"""What a text means, whoever sent it."""

from collections.abc import Sequence

from bot.language import echoes, noise
from bot.language.commands import read_command, read_reserved
from bot.language.forms import Syntax
from bot.language.messages import leading_number, read_message
from bot.language.replies import Reply
from bot.language.requests import read_request
from bot.language.tidying import tidy
from bot.language.utterances import NOTHING_KNOWN, Known, Noise, Request, Unclear, Utterance


def read(text: str, commands: Sequence[Syntax], known: Known = NOTHING_KNOWN) -> Utterance:
    """Reads any text, and never raises.

    The order matters. Reactions and forwards quote our own "Box 5-001" and "YES 482", so they are set aside
    before anything is looked for, except that a message for the team or the log may quote what it likes.
    Commands and answers must account for the whole text, so they come before a request, which takes what
    it can.
    """
    tidied = tidy(text)
    if not tidied:
        return Noise("empty")
    if noise.is_automatic(tidied):
        return Noise("auto-reply")
    if noise.is_reaction(text, tidied):
        return Noise("reaction")
    if not echoes.opens_as_ours(tidied) and (message := read_message(tidied, commands)):
        return message
    if echoes.is_echo(tidied):
        return Unclear(echoes.code_in(tidied))
    if command := read_reserved(tidied) or read_command(tidied, commands):
        return command
    if known.expecting and (request := read_request(tidied, known)):  # no page awaits an answer
        return request
    reply = Reply(tidied)
    number = leading_number(tidied)  # which says what mission the rest is about
    if answer := reply.answer() or (Reply(tidied.partition(number)[2]).answer() if number else None):
        return answer
    request = read_request(tidied, known)
    return request if request and not _answers_a_page(request, reply) else reply.otherwise()


def _answers_a_page(request: Request, reply: Reply) -> bool:
    """Tells "YES 482 staging at the school" and "yes for box 5-001" from "no, 1600 Oak St"."""
    if {"box", "incident"} <= request.fields.keys():
        return False
    if code := reply.opening_code():
        return not request.fields.get("location", "").startswith(f"{code} ")
    return request.fields.keys() == {"box"} and reply.answers_for_a_box()
