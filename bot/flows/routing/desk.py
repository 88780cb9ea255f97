"""The desk's commands. Where the plan has no such thing, their words are only words."""

from bot.flows.desk import levels, snapshots
from bot.flows.routing import remarks
from bot.flows.routing.inquiry import Inquiry
from bot.flows.underway.picking import Refusal
from bot.language.utterances import Order

WORDS = {"level": levels.obey, "snap": snapshots.obey}


def route(text: Inquiry, order: Order) -> None:
    if not (text.heard.addressed and open_to(text)[order.word]):
        remarks.route(text, could_fill=True)
        return
    try:
        WORDS[order.word](text, order)
    except Refusal as refusal:
        text.reply(refusal.said)


def open_to(text: Inquiry) -> dict[str, bool]:
    """From a chief or a crew, "level 2" is more likely a floor of the building."""
    plan = text.world.plan
    has_a_post = any(role in plan.roles for contact in text.sender.contacts for role in contact.roles)
    return {"level": bool(plan.desk.levels) and has_a_post, "snap": plan.desk.snapshot is not None}
