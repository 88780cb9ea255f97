"""What the demo page shows, as plain data."""

from collections import defaultdict
from dataclasses import asdict
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import phonenumbers

from bot.directory.model import Contact
from bot.drill.demo.channels import Channels
from bot.drill.demo.hints import commands_for, hints
from bot.drill.demo.opening import opening_of
from bot.drill.demo.phones import KINDS, Phone
from bot.drill.demo.replies import Conversation
from bot.drill.demo.seats import seats
from bot.drill.stage import Stage, sample_for
from bot.drill.standins.record import Entry, Json
from bot.drill.standins.workspace import channel_of
from bot.engine.records import readable
from bot.published import MissionView
from store import missions as stored

ANSWER_SECONDS = 45
DISPATCH_PHONE = "+18505550190"
_UNLISTED = "+18505550189"  # from which to try JOIN, or a stranger's call


class View:
    def __init__(self, stage: Stage) -> None:
        self._stage, directory = stage, stage.directory
        self._opening = opening_of(sample_for(stage.settings.runcard_plan), stage.cast)
        home = directory.agencies.get(self._opening.chief.agency)
        self._zone = ZoneInfo(stage.plan.zone_of(home.area if home else ""))
        self._wait = stage.settings.runcard_answer_seconds or ANSWER_SECONDS
        self.channels = Channels(stage, self._opening.channels, self._time)
        self.seats = seats(stage, self._opening.chief)
        self._owners: dict[str, Contact] = {}
        for contact in (self._opening.chief, *self._opening.people, *directory.contacts):
            for number in filter(None, (contact.mobile, contact.landline)):
                if contact.name != number:
                    self._owners.setdefault(number, contact)

    async def now(self) -> Json:
        stage, chief, missions = self._stage, self._opening.chief, await self._missions()
        has_slack = stage.settings.has_slack
        phones, channels = self._phones(missions), self.channels.now(missions) if has_slack else []
        hint = next(hints(phones, channels, missions, self._wait))
        return {
            "run": stage.home.name,
            "plan": stage.plan.name,
            "hint": asdict(hint),
            "requests": self._opening.requests,
            "commands": commands_for(missions),
            "form": channel_of(chief.slack_user)
            if has_slack and stage.directory.cards_of(chief.agency)
            else "",
            "seats": [
                {"id": key, "title": seat.title, "name": seat.name} for key, seat in self.seats.items()
            ],
            "phones": [phone.shown(self._time) for phone in phones],
            "channels": channels,
            "mail": [self._mail(*numbered) for numbered in enumerate(stage.record.sent("mail"))],
        }

    async def _missions(self) -> list[MissionView]:
        assert self._stage.bot is not None
        async with self._stage.bot.engine.database.snapshot() as tx:
            states = await stored.opened(tx)
        return [MissionView.of(mission) for mission in readable(states.values())]

    def _time(self, moment: datetime) -> str:
        return f"{moment.astimezone(self._zone):%H:%M}"

    def _phones(self, missions: list[MissionView]) -> list[Phone]:
        """The directory's, then any other that has texted or been texted or rung."""
        entries = defaultdict[str, list[Entry]](list, {number: [] for number in [*self._owners, _UNLISTED]})
        for entry in self._stage.record.entries:
            if entry.kind in KINDS:
                entries[entry.address].append(entry)
        return [self._phone(number, its, missions) for number, its in entries.items()]

    def _phone(self, number: str, entries: list[Entry], missions: list[MissionView]) -> Phone:
        twilio, owner = self._stage.twilio, self._owners.get(number)
        agency = self._stage.directory.agencies.get(owner.agency) if owner else None
        if owner is None and number == DISPATCH_PHONE:
            name, detail = "Dispatch's line", "Callers are connected to it"
        elif owner is None:
            name, detail = _national(number), "Not in the directory"
        else:
            name = owner.name + (" (landline)" if owner.mobile and owner.mobile != number else "")
            detail = agency.name if agency else _national(number)
        lapsed = self._stage.now() - timedelta(seconds=self._wait)
        is_chief, is_official = number == self._opening.chief.mobile, owner and not agency
        return Phone(
            number,
            name,
            detail,
            "chief" if is_chief else "officials" if is_official else "agencies",
            entries,
            Conversation(entries, agency.name if agency else "", missions, lapsed),
            twilio.calls_to(number),
            twilio.faults.is_on(to=number, kind="sms"),
        )

    def _mail(self, index: int, entry: Entry) -> Json:
        subject, _, body = entry.text.partition("\n")
        names = list(entry.fields["files"])
        return {
            "id": index,
            "to": self._stage.cast.name_of(entry.address),
            "subject": subject,
            "body": body.removesuffix("".join(f"\nAttached: {name}" for name in names)),
            "files": [{"name": name, "url": f"attachments/mail/{index}/{name}"} for name in names],
            "time": self._time(entry.at),
        }


def _national(number: str) -> str:
    return phonenumbers.format_number(phonenumbers.parse(number), phonenumbers.PhoneNumberFormat.NATIONAL)
