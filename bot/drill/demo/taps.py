"""Does what is tapped on the page, as the person whose phone or Slack it is."""

from typing import Literal

from pydantic import BaseModel, Field

from bot.drill.demo.channels import Channels, form_of, key_of
from bot.drill.demo.places import places_to_share
from bot.drill.stage import Stage
from bot.drill.standins.faults import Undelivered
from bot.drill.standins.line import Reply
from bot.drill.standins.record import Json
from bot.errors import RuncardError


class PhoneTap(BaseModel):
    do: Literal["text", "share", "ring", "answer", "press", "speak", "hang up", "fail", "mend"]
    at: str = Field(pattern=r"^\+[0-9]{8,15}$")
    text: str = Field(default="", max_length=1600)
    call: str = ""  # its sid, so that a key meant for one call cannot answer the next
    place: str = ""  # one that the page offers to share


class SlackTap(BaseModel):
    do: Literal["say", "click", "submit"]
    at: str  # a channel
    text: str = Field(default="", max_length=1600)
    post: str = ""  # the ts of the post that is clicked or replied to
    button: str = ""
    answers: dict[str, str] = {}  # a form's, by block id


async def on_phone(stage: Stage, tap: PhoneTap) -> None:
    twilio = stage.twilio
    match tap.do:
        case "text":
            _check(await twilio.text(tap.at, tap.text))
        case "share":
            if not (place := places_to_share(stage.directory).get(tap.place)):
                raise RuncardError("Choose where the phone is.")
            _check(await twilio.share(tap.at, *place, tap.text))
        case "ring":
            _check(await twilio.ring(tap.at))
        case "speak":
            await twilio.speak(tap.at, tap.text, tap.call)
        case "answer":
            await twilio.answer(tap.at, tap.call)
        case "press":
            await twilio.press(tap.at, tap.text, tap.call)
        case "hang up":
            await twilio.hang_up(tap.at, tap.call)
        case "fail" | "mend":
            twilio.faults.remove(to=tap.at, kind="sms")
            if tap.do == "fail":
                twilio.faults.add(Undelivered(), to=tap.at)
            stage.record.touch()


async def in_slack(stage: Stage, channels: Channels, tap: SlackTap) -> Json | None:
    """The form that this opened, if any. Only the browser that asked is shown it."""
    slack, user = stage.slack, channels.user_in(tap.at)
    post, before = slack.posts.get((tap.at, tap.post)), slack.forms.get(user)
    match tap.do:
        case "say":
            _check(await slack.say(user, tap.at, tap.text, post.ts if post else ""))
        case "click":
            buttons = [b for b in post.buttons if key_of(b) == tap.button] if post else []
            if not (post and buttons):
                raise RuncardError("That button is gone: someone has answered already.")
            _check(await slack.click(user, post, buttons[0]))
        case "submit":
            _check(await slack.submit(user, tap.answers))
            if before and slack.forms.get(user) is before:  # the bot has kept it open, and said why
                raise RuncardError([e.text for e in stage.record.sent("form") if e.id == before["id"]][-1])
    opened = slack.forms.get(user)
    return form_of(opened) if opened and opened is not before else None


def _check(reply: Reply) -> None:
    if reply.status != 200:
        raise RuncardError(f"Runcard did not take that ({reply.status or 'no answer'}). {reply.body}".strip())
