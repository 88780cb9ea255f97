"""The form that a bare /runcard opens: the chief's own boxes, and the plan's fields."""

import asyncio
from typing import Any

from aiohttp import ClientError
from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient

from bot.channels.slack_blocks import plain
from bot.engine.engine import Engine
from bot.flows.model.people import Address, identify
from bot.language.utterances import Request

NAME = "request"
_MOST_OPTIONS = 100
_PATIENCE = 2  # seconds, of the three that Slack allows


async def open_for(user: str, trigger_id: str, engine: Engine, client: AsyncWebClient) -> bool:
    """False if this person has no boxes, or Slack would not show the form."""
    agencies = identify(engine.directory, user, Address("slack", user)).chief_of
    if not (cards := [card for agency in agencies for card in engine.directory.cards_of(agency)]):
        return False
    rules = engine.plan.default_deployment

    def say(template: str, **values: object) -> dict[str, Any]:
        return plain(engine.catalog.say("slack", template, values)[: 75 if template == "form.box" else None])

    def entry(name: str, label: dict[str, Any], element: dict[str, Any]) -> dict[str, Any]:
        element = element | {"action_id": "value"}
        optional = name not in rules.blocking
        return {"type": "input", "block_id": name, "label": label, "element": element, "optional": optional}

    boxes = [{"text": say("form.box", card=card), "value": card.box} for card in cards]
    typed = {"type": "plain_text_input", "max_length": 500}
    chooser = {"type": "static_select", "options": boxes} if len(boxes) <= _MOST_OPTIONS else typed
    blocks = [
        entry(name, say("form.label", field=name, rules=rules), chooser if name == "box" else typed)
        for name in dict.fromkeys([*rules.required, "channel"])
    ]
    drill = {"type": "checkboxes", "options": [{"text": say("form.drill"), "value": "drill"}]}
    blocks += [
        entry("drill", say("form.exercise"), drill),
        {"type": "context", "elements": [say("form.affirms", rules=rules)]},
    ]
    view = {"type": "modal", "callback_id": NAME, "title": say("form.title"), "submit": say("form.submit")}
    try:
        async with asyncio.timeout(_PATIENCE):
            await client.views_open(trigger_id=trigger_id, view=view | {"blocks": blocks})
    except (SlackApiError, ClientError, TimeoutError):
        return False
    return True


def request_in(view: dict[str, Any]) -> Request:
    entries = {name: block["value"] for name, block in view["state"]["values"].items()}
    drill = bool(entries.pop("drill", {}).get("selected_options"))
    values = {
        name: (entry.get("selected_option") or entry).get("value") or "" for name, entry in entries.items()
    }
    return Request(
        {name: " ".join(value.split()) for name, value in values.items() if value.strip()},
        go=True,
        drill=drill,
    )
