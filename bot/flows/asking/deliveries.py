"""What follows from a provider's word on a message."""

from bot.flows.asking import reach
from bot.flows.model.asks import Progress
from bot.flows.model.effects import Priority
from bot.flows.model.inputs import Deliveries, Delivery, Input
from bot.flows.model.people import Address
from bot.flows.model.positions import on_card
from bot.flows.recipients import alert_dispatch, dispatch_ladder, tell_coordinator
from bot.flows.step import How, Step, words
from bot.log import events


def delivered(step: Step, news: Delivery | Deliveries) -> None:
    for report in news.reports if isinstance(news, Deliveries) else [news]:
        _note(step, report)


def is_good_news(command: Input) -> bool:
    """Most commands are. It can start a wait, but it moves no ladder."""
    return isinstance(command, Deliveries) and all(each.progress in reach.TAKEN for each in command.reports)


def _note(step: Step, report: Delivery) -> None:
    address, progress = report.address, report.progress
    for ask in step.mission.asks:
        for route in ask.routes:
            if (route.tag, route.address.channel, route.address.to) == (
                report.tag,
                address.channel,
                address.to,
            ):
                route.progress = progress
                if ask.ended_at is None:
                    reach.pursue(step, ask)
    if address.channel != "slack" or report.tag:
        kind = (
            events.Undelivered
            if progress is Progress.FAILED and address.channel != "slack"
            else events.Delivery
        )
        step.record(kind(progress, report.name, address.channel, report.tag, report.reason))
    if report.insist and progress in (Progress.FAILED, Progress.DELAYED):
        _find_another_way(step, report)
    if progress in (Progress.FAILED, Progress.DELAYED) and report.holder in step.mission.news.spared:
        _text_after_all(step, report)


def _text_after_all(step: Step, report: Delivery) -> None:
    """A notice that was left to mail or Slack has not arrived."""
    step.mission.news.spared.remove(report.holder)
    for person in step.world.directory.contacts_at(report.holder)[:1]:
        if any(step.is_text(way) and way != report.address for way in step.ways_to(person)):
            step.tell(person, words("status", lines=on_card(step.mission)))


def _find_another_way(step: Step, report: Delivery) -> None:
    """A text that fails becomes a call. What is urgent and still has not arrived goes to a dispatcher."""
    instead = step.world.channels[report.address.channel].falls_back_to
    has_failed, is_urgent = report.progress is Progress.FAILED, report.priority <= Priority.PAGE
    if instead and (has_failed or (report.needs_mending and is_urgent)):
        how = How(priority=report.priority, holder=report.holder, name=report.name, tag=report.tag)
        said = words("verbatim", text=report.text)
        step.send(Address(instead, report.address.to), said, **how | {"insist": has_failed})
    if not is_urgent or (instead in step.world.channels and has_failed):
        return
    said = words("radio.message", name=report.name, text=report.text)
    helpers = {person.key for party in dispatch_ladder(step) for person in party.people}
    if step.mission.dispatch and report.holder == step.mission.dispatch.id:
        tell_coordinator(step, said)
    elif report.holder not in helpers:
        alert_dispatch(step, said)
