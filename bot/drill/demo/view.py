"""What the demo page shows, as plain data."""

from collections import defaultdict
from dataclasses import asdict
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import phonenumbers

from bot.directory.model import CHIEF, Contact, Directory
from bot.directory.writing import shown_phone
from bot.drill.demo.channels import Channels
from bot.drill.demo.hints import commands_for, hints
from bot.drill.demo.opening import YOUR_PHONE, empty_opening, opening_of
from bot.drill.demo.phones import KINDS, Phone
from bot.drill.demo.places import places_to_share
from bot.drill.demo.replies import Conversation
from bot.drill.demo.seats import seats
from bot.drill.stage import Stage, sample_for
from bot.drill.standins.line import PUBLIC_URL
from bot.drill.standins.record import Entry, Json
from bot.drill.standins.workspace import channel_of
from bot.engine.records import readable
from bot.published import MissionView
from store import missions as stored

ANSWER_SECONDS = 45
DISPATCH_PHONE = "+18505550190"
_UNLISTED = "+18505550189"  # from which to try JOIN, or a stranger's call

_TO_BEGIN = f"Nobody is listed yet. Click Set up, and give {shown_phone(YOUR_PHONE)} as your mobile."
_TO_GO_ON = "Go on with Set up. Each phone that you list there, real or not, appears here."


class View:
    def __init__(self, stage: Stage) -> None:
        self._stage, directory = stage, stage.directory
        sample = sample_for(stage.settings.runcard_plan)
        self._opening = opening_of(sample, stage.cast) if directory.contacts else empty_opening()
        home = directory.agencies.get(self._opening.chief.agency)
        self._zone = ZoneInfo(stage.plan.zone_of(home.area if home else ""))
        self._wait = stage.settings.runcard_answer_seconds or ANSWER_SECONDS
        self.channels = Channels(stage, self._opening.channels, self._time)
        self.seats = seats(stage, self._opening.chief) if directory.contacts else {}
        self._listed: Directory | None = None
        self._owners: dict[str, Contact] = {}

    def _follow(self, listed: Directory) -> None:
        """The console changes the directory. Those whom only the demo lists, with no role, are left out."""
        stage, chief = self._stage, self._opening.chief
        tables = listed.tables()
        tables["contacts"] = tuple(each for each in listed.contacts if each.roles)
        self._listed, self._owners = listed, {}
        stage.adopt(Directory(**tables))
        chiefs = [each for each in stage.directory.holders(CHIEF) if each.mobile]
        chiefs.sort(key=lambda each: each.name != chief.name)
        self.seats = seats(stage, chiefs[0]) if chiefs else {}
        first = [each for each in (chief, *self._opening.people) if each in stage.directory.contacts]
        for contact in (*stage.directory.contacts_at(chief.mobile), *first, *stage.directory.contacts):
            for number in filter(None, (contact.mobile, contact.landline)):
                self._owners.setdefault(number, contact)

    async def now(self) -> Json:
        stage, chief, missions = self._stage, self._opening.chief, await self._missions()
        assert stage.bot is not None
        if stage.bot.engine.directory is not self._listed:
            self._follow(stage.bot.engine.directory)
        has_slack = stage.settings.has_slack
        phones, channels = self._phones(missions), self.channels.now(missions) if has_slack else []
        start = "" if self._opening.requests else _TO_GO_ON if stage.directory.contacts else _TO_BEGIN
        hint = next(hints(phones, channels, missions, self._wait, start))
        setup = (
            "/console/setup" if stage.directory.contacts else stage.bot.first_link.removeprefix(PUBLIC_URL)
        )
        return {
            "run": stage.home.name,
            "plan": stage.bot.engine.plan.name,
            "setup": "" if self._opening.requests else setup,
            "hint": asdict(hint),
            "requests": self._opening.requests,
            "places": list(places_to_share(stage.directory)),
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
        numbers = self._opening.chief.mobile, *self._owners, _UNLISTED
        entries = defaultdict[str, list[Entry]](list, {number: [] for number in numbers})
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
