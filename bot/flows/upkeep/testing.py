"""TEST: each contact in a coordinator's area is asked to answer, and those who do not are reported."""

from collections import defaultdict
from datetime import datetime, timedelta

from bot.directory.model import Contact
from bot.directory.rotations import WHOLE_STATE, Area, area_title, holds, zone_at
from bot.flows.asking import ladder
from bot.flows.lookup import Incoming
from bot.flows.model import inputs
from bot.flows.model.people import Address, Party
from bot.flows.model.rungs import Ladder, Purpose, State
from bot.flows.model.state import Upkeep
from bot.flows.permissions import own_areas
from bot.flows.recipients import coordinators_over
from bot.flows.step import How, Refusal, words
from bot.flows.upkeep.hours import held_until, next_test, shown
from bot.flows.upkeep.step import UpkeepStep, new_upkeep
from bot.language.arguments import Switch

_WAIT = timedelta(hours=4)
_LIFE = timedelta(days=2)
# Small rounds, one after another, so that a test is never much work for the bot at any one moment.
_MOST_IN_A_ROUND = 25
_BETWEEN_ROUNDS = timedelta(minutes=1)


def obey(text: Incoming, args: Switch) -> None:
    """Tests every phone in the sender's area: once, or each month."""
    plan = text.world.plan
    areas = own_areas(text.sender, plan)
    titles = [area_title(plan, *area) for area in areas]
    on = [(fact.key[1], fact.key[2]) for fact in text.world.standing.under(text.now, "test")]
    if args.agrees is False:
        wider = [area_title(plan, *a) for a in on if a not in areas and any(holds(plan, a, b) for b in areas)]
        if not set(on) & set(areas):
            raise Refusal("test.not_on", areas=titles, wider=wider)
        for area in sorted(set(on) & set(areas)):
            text.establish(("test", *area), None)
        text.reply(words("test.off", areas=titles, wider=wider))
        return
    for number, (area, title) in enumerate(zip(areas, titles, strict=True)):
        id, zone = f"{text.context.new_id}{number:02}", zone_at(plan, *area)
        at = next_test(text.now, zone) if args.agrees else text.now
        if args.agrees:
            text.establish(("test", *area), {"schedule": id})
            text.reply(words("test.on", area=title, at=shown(at, zone)))
        what = Upkeep("schedule", "test", {"area": area, "at": at.isoformat(), "repeats": bool(args.agrees)})
        job = new_upkeep(id, what, text.world, text.sender.contacts[0], Party("", title), zone, _WAIT)
        text.instruct(job, inputs.Begin(), is_new=True)


class Schedule(UpkeepStep):
    """Sets off an area's rounds: once, or each month for as long as the standing fact names it."""

    @property
    def area(self) -> Area:
        level, name = self.about["area"]
        return level, name

    def starts_at(self) -> datetime:
        return datetime.fromisoformat(self.about["at"])

    def begin(self) -> None:
        if not self.about["repeats"]:
            count, at = sum(map(len, self._people().values())), held_until(self.now, self.mission.zone)
            self.reply(words("test.now", area=self.mission.requester.name, count=count, at=at, wait=_WAIT))

    def review(self) -> None:
        if self.starts_at() > self.now:
            return
        on = {(f.key[1], f.key[2]): f.value for f in self.world.standing.under(self.now, "test")}
        if not self.about["repeats"]:
            self._set_off()
            self.mission.retired = True
        elif on.get(self.area) != {"schedule": self.mission.id}:
            self.mission.retired = True
        else:
            if not any(other != self.area and holds(self.world.plan, other, self.area) for other in on):
                self._set_off()
            self.about["at"] = next_test(self.now, self.mission.zone).isoformat()

    def _set_off(self) -> None:
        mission, plan = self.mission, self.world.plan
        for area, people in self._people().items():
            for first in range(0, len(people), _MOST_IN_A_ROUND):
                at = self.now + len(self.set_off) * _BETWEEN_ROUNDS
                keys = [person.key for person in people[first : first + _MOST_IN_A_ROUND]]
                what = Upkeep(
                    "test", "test", {"at": at.isoformat(), "people": keys, "once": not self.about["repeats"]}
                )
                id = f"{mission.id}{self.now:%y%m%d}{len(self.set_off):04}"
                about = Party("", area_title(plan, *area))
                self.set_off.append(
                    new_upkeep(id, what, self.world, mission.chief, about, zone_at(plan, *area), _WAIT)
                )

    def _people(self) -> dict[Area, list[Contact]]:
        """Everyone with a phone or a Slack user, once, under the area that they work in."""
        plan, directory = self.world.plan, self.world.directory
        found: dict[str, tuple[Area, Contact]] = {}
        for contact in directory.contacts:
            agency = directory.agencies.get(contact.agency)
            level = next((plan.roles[role] for role in contact.roles if role in plan.roles), "")
            if agency and agency.area:
                area = plan.levels[0], agency.area
            else:
                area = (level, contact.area) if contact.area else WHOLE_STATE
            if (contact.mobile or contact.landline or contact.slack_user) and holds(plan, self.area, area):
                found.setdefault(contact.key, (area, contact))
        people = defaultdict(list)
        for area, contact in found.values():
            people[area].append(contact)
        return dict(sorted(people.items()))


class Round(UpkeepStep):
    def starts_at(self) -> datetime | None:
        return None if self.mission.retire_at else datetime.fromisoformat(self.about["at"])

    def answered(self, question: Ladder) -> None:
        self.reply(words("test.thanks"))
        if self.world.standing.get(self.now, *(missed := ("missed test", question.rungs[0].party.id))):
            self.establish(missed, None)

    def review(self) -> None:
        mission = self.mission
        if start := self.starts_at():
            if start <= self.now:
                self._ask_everyone()
        elif all(question.verdict or question.exhausted_at for question in mission.ladders):
            self._report()
            mission.retired = True

    def _ask_everyone(self) -> None:
        self.mission.retire_at = self.now + _LIFE
        for key in self.about["people"]:
            for person in [c for c in self.world.directory.contacts_at(key) if c.key == key][:1]:
                is_textable = Address("sms", person.mobile) in self.ways_to(person)
                party = Party(key, person.name, people=(person,))
                ladder.raise_ladder(self, Purpose.CONFIRM, [party], "errand.test", party=person.name)
                if is_textable:  # on its own, so that a phone which takes no MMS does not fail the test
                    how = How(holder=key, name=person.name, contact_card=True)
                    self.send(Address("sms", person.mobile), words("test.contact_card"), **how)

    def _report(self) -> None:
        """To each one's coordinator. Whoever texted TEST NOW hears of all, and of a clean sheet too."""
        mission = self.mission
        missing = [question.rungs[0] for question in mission.ladders if not question.verdict]
        for rung in missing:  # for the board, until they answer one
            self.establish(("missed test", rung.party.id), {"at": self.about["at"]})
        readers = {mission.chief.key: mission.chief} if self.about["once"] else {}
        lists = {key: list(missing) for key in readers}
        for rung in missing:
            for reader in coordinators_over(self.world, rung.party.people[0]) or [mission.chief]:
                readers.setdefault(reader.key, reader)
                if rung not in lists.setdefault(reader.key, []):
                    lists[reader.key].append(rung)
        for key, rungs in lists.items():
            said = words(
                "test.report",
                answered=len(mission.ladders) - len(missing),
                count=len(mission.ladders),
                unreached=[rung.party.people[0] for rung in rungs if rung.state is State.UNREACHED],
                silent=[rung.party.people[0] for rung in rungs if rung.state is not State.UNREACHED],
            )
            self.tell(readers[key], said)
