"""What other systems add to a request: a dispatch system's pages, and a geocoder's point."""

import re
from dataclasses import replace

from bot.directory.model import DISPATCHER
from bot.directory.naming import bare
from bot.flows.asking import ladder
from bot.flows.model.effects import TIMED, Priority, Words
from bot.flows.model.inputs import Amend, Describe, Forward, Located
from bot.flows.model.origins import Forwarded
from bot.flows.model.people import Actor, Party, center_of
from bot.flows.model.rungs import Purpose
from bot.flows.opening import details, placing, requests
from bot.flows.recipients import tell_asked
from bot.flows.step import Step, words
from bot.flows.telling import handoff
from bot.language.utterances import DispatchPage, Request
from bot.log import events


def take(step: Step, actor: Actor, given: Forward) -> None:
    """A later page changes only what it says anew, and so never undoes a person's correction."""
    mission, page = step.mission, given.request
    assert isinstance(page, DispatchPage)
    if mission.is_over:  # a person has dropped it, and the system only says the same again
        return
    if page.no_call:
        _query(step, actor, page, given.text)
        return
    known = mission.forwarded = mission.forwarded or Forwarded()
    news = {name: value for name, value in page.fields.items() if _is_news(name, value, known.fields)}
    if page.is_type_guessed and mission.fields.get("incident"):
        news.pop("incident", None)
    remarks = "; ".join(each for each in page.loose.split("; ") if bare(each) not in bare(mission.remarks))
    known.number, known.fields = page.number or known.number, known.fields | news
    if news or remarks:
        step.log(events.Note(given.text))
    if mission.is_open:
        _amend(step, actor, news, remarks, given.text)
        return
    if page.unexplained and not mission.fields.get("incident"):
        step.reply(words("pasted.unexplained", typed=page.unexplained))
    update = replace(page, fields=news, loose=remarks)
    requests.describe(step, actor, Describe(update, given.replaces, parts=given.parts))
    if known.is_posted and not mission.ladders_for(Purpose.HANDOVER):
        _put_to_people(step, actor)
    elif known.is_posted and (news or remarks):
        _tell_of_change(step)


def _query(step: Step, actor: Actor, page: DispatchPage, text: str) -> None:
    """Only a person calls a request off: the system may have closed its own part of a fire that goes on."""
    mission = step.mission
    if actor.via.channel == "api" and mission.is_open:
        handoff.hand_over(step, text, "handoff.ended")
    else:
        step.log(events.Note(text))
    if mission.is_draft and mission.is_posted:
        _tell_of_change(step, words("posted.ended", said=page.no_call))
    step.reply(words("pasted.ended", said=page.no_call))


def _is_news(name: str, value: str, earlier: dict[str, str]) -> bool:
    """An update often gives the address without its town and cross streets."""
    old = earlier.get(name, "")
    return bare(value) != bare(old) and not (name == "location" and _adds_to(value, old))


def _adds_to(short: str, long: str) -> bool:
    """Whether two are one address, of which the second says more."""
    heads = {bare(re.split(r",| \(", each)[0]) for each in (short, long)}
    return len(heads) == 1 and set(re.findall(r"\w+", short.casefold())) <= set(
        re.findall(r"\w+", long.casefold())
    )


def _amend(step: Step, actor: Actor, news: dict[str, str], remarks: str, text: str) -> None:
    """It never pages: another box is put to a person. More on the same address turns nobody around."""
    mission, location = step.mission, news.get("location", "")
    if location and _adds_to(old := mission.fields.get("location", ""), location):
        more = news.pop("location").removeprefix(old).strip(" ,()")
        remarks = "; ".join(filter(None, [more.replace(" (", ", ").replace(")", ""), remarks]))
    if bare(news.pop("box", mission.box)) != bare(mission.box) or news.pop("needs", ""):
        step.reply(words("pasted.other_box", to=handoff.hand_over(step, text, "handoff.other_box")))
    if news or remarks or not step.replied:
        details.amend(step, actor, Amend(Request(news), text, remarks))


def _put_to_people(step: Step, system: Actor) -> None:
    """The chief and the system's own center together, and then the rest of dispatch's ladder."""
    mission, directory = step.mission, step.world.directory
    assert mission.draft is not None
    center = center_of(directory, system.centers[0])
    assert center is not None
    people = [mission.chief, *directory.staff(center.id, DISPATCHER)]
    reached = tuple({person.key: person for person in people if step.ways_to(person)}.values())
    name = f"{mission.chief.name} and {center.name}" if mission.chief in reached else center.name
    rivals = [other.number for other in step.world.rivals if f"open {other.id}" in mission.draft.queried]
    requests.hand_to_dispatch(step)
    first = Party(center.id, name, people=reached, center=center)
    ladder.raise_question(step, Purpose.HANDOVER, first=[first], rivals=rivals)


def _tell_of_change(step: Step, said: Words | None = None) -> None:
    """So that nobody approves what is no longer there."""
    for question in step.mission.ladders_for(Purpose.HANDOVER):
        for ask in (step.mission.ask_of(rung) for rung in question.rungs if rung.ask is not None):
            tell_asked(step, [ask], said or words("posted.changed"), priority=Priority.PAGE, insist=False)


def locate(step: Step, given: Located) -> None:
    """Takes the one address of that name in the requester's areas. A draft that it bears on is read back."""
    mission, box_map = step.mission, step.world.directory.box_map
    ours = [
        spot
        for spot in given.spots
        if spot.location == mission.fields.get("location")
        and any(
            each.area.requester == mission.requester.id
            for each in box_map.around(spot.latitude, spot.longitude, 500)
        )
    ]
    if len({spot.address for spot in ours}) != 1 or mission.spot == ours[0] or mission.is_over:
        return
    mission.spot = ours[0]
    by = mission.reply_to
    if not mission.draft or not (mission.is_posted or by.channel in ("sms", "slack")):
        return  # it is proposed with their next words
    placed = placing.review(step, [mission.requester.id], Request())
    if placed and mission.is_posted:
        if placed.kind == "proposed":
            _tell_of_change(step)
    elif placed:
        # The numbers of the question that was put keep their meaning: an answer may be on its way.
        read_back = words("read_back", doubts=[], question={}, box={}, needs={}, troubles=[])
        said = (read_back if placed.kind == "proposed" else words("placed")).given(placed=placed)
        step.send(by, said, priority=Priority.PAGE, holder=mission.author, tag=TIMED + "read-back")
