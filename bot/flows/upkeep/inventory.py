"""INVENTORY: a chief reads the agency's counts, or asks for a change, which waits for a coordinator."""

from dataclasses import replace
from datetime import timedelta

from bot.directory.entries.names import name_key
from bot.directory.model import CHIEF, Agency, Stock
from bot.directory.roster import counts_of
from bot.flows.asking import ladder
from bot.flows.lookup import Incoming
from bot.flows.model import inputs
from bot.flows.model.indexes import inventory_subject
from bot.flows.model.people import Party, party_of
from bot.flows.model.rungs import Ladder, Purpose
from bot.flows.model.state import Upkeep
from bot.flows.permissions import OFFICERS, agencies_of, own_agency
from bot.flows.recipients import role_ladder, tell_asked
from bot.flows.step import Refusal, words
from bot.flows.upkeep.hours import held_until
from bot.flows.upkeep.step import UpkeepStep, new_upkeep
from bot.language.arguments import Inventory

_WAIT = timedelta(days=1)
_LIFE = timedelta(days=7)
_MOST = 999


def obey(text: Incoming, args: Inventory) -> None:
    """Lists an agency's units, or asks a coordinator to approve new counts."""
    if args.counts:
        _propose(text, args)
        return
    for agency in agencies_of(text.sender, text.world, *OFFICERS):
        waiting = [e.upkeep.facts for e in text.context.upkeep if e.upkeep and e.requester.id == agency.id]
        stock = text.world.directory.stock_of(agency.id)
        is_chief = agency.id in text.sender.chief_of
        text.reply(words("inventory", agency=agency.name, stock=stock, waiting=waiting, is_chief=is_chief))


def _propose(text: Incoming, args: Inventory) -> None:
    world = text.world
    agency = own_agency(text.sender, world, "an inventory change", CHIEF)
    old = _stock_named(text, agency, args.text)
    new = counts_of(old) | args.counts
    if new["total"] > _MOST or max(new["available"], new["emac"]) > new["total"]:
        raise Refusal("inventory.does_not_add_up", resource=old.resource, new=new, most=_MOST)
    earlier = [e for e in text.context.upkeep if e.upkeep and e.upkeep.facts["resource"] == old.resource]
    for job in earlier:
        text.instruct(job, inputs.CallOff())
    facts = {"party": agency.name, "resource": old.resource, "old": counts_of(old), "new": new}
    if new == facts["old"]:
        text.reply(words("inventory.unchanged", **facts, withdrawn=bool(earlier)))
        return
    chief = next(contact for contact in text.sender.contacts if contact.agency == agency.id)
    what, party = (
        Upkeep("inventory", inventory_subject(agency.id), facts),
        party_of(world.directory, agency.id),
    )
    job = new_upkeep(text.context.new_id, what, world, chief, party, world.plan.zone_of(agency.area), _WAIT)
    text.instruct(job, inputs.Begin(), is_new=True)


def _stock_named(text: Incoming, agency: Agency, typed: str) -> Stock:
    """The agency's line for a resource, or an empty one for a kind that it does not list yet."""
    plan, stock = text.world.plan, text.world.directory.stock_of(agency.id)
    if exact := [line for line in stock if name_key(line.resource) == name_key(typed)]:
        return exact[0]
    if len(units := plan.units_in(typed)) != 1:
        raise Refusal("upkeep.no_such_resource", typed=typed)
    alike = [s for s in stock if plan.can_fill(s.resource, units[0])]
    if len(alike) > 1:
        raise Refusal("inventory.which", names=[line.resource for line in alike])
    return alike[0] if alike else Stock(agency.id, units[0])


class Approval(UpkeepStep):
    def begin(self) -> None:
        mission = self.mission
        if not (approvers := self._approvers()):
            mission.retired = True
            self.reply(words("inventory.nobody_to_approve"))
            return
        mission.retire_at = self.now + _LIFE
        ladder.raise_ladder(self, Purpose.CONSENT, approvers, "errand.inventory", **self.about)
        at = held_until(self.now, mission.zone)
        self.reply(words("inventory.asking", **self.about, approver=approvers[0].name, at=at))

    def _approvers(self) -> list[Party]:
        """Nearest first. A chief who also coordinates approves their own change only if nobody else can."""
        plan, chief = self.world.plan, self.mission.chief
        roles = [role for role in plan.coordinators if not plan.is_state_office(role)] or plan.coordinators
        parties = role_ladder(self, roles, self.mission.requester.area)
        others = [[person for person in party.people if person.key != chief.key] for party in parties]
        return [
            replace(party, name=" and ".join(person.name for person in people), people=tuple(people))
            for party, people in zip(parties, others, strict=True)
            if people
        ] or parties

    def answered(self, question: Ladder) -> None:
        if question.verdict == "yes":
            key = ("inventory", self.mission.requester.id, self.about["resource"])
            self.establish(key, {"counts": self.about["new"], "asked_by": self.mission.chief.name})
        self.reply(words("inventory.decided", **question.facts, agrees=question.verdict == "yes", by=""))

    def review(self) -> None:
        mission, question = self.mission, self.mission.ladders[0]
        if decider := question.holder:
            mission.retired = True
            said = words(
                "inventory.decided", **question.facts, agrees=question.verdict == "yes", by=decider.by_name
            )
            if decider.by != mission.chief.key:
                self.tell(mission.chief, said)
            for ask in mission.asks:
                if not ask.went_to({decider.by}) or len(ask.party.people) > 1:
                    tell_asked(self, [ask], said, but_actor=True, sequel_to=(ask.tag,))
        elif question.exhausted_at and self.is_news(question, "silent"):
            self.tell(mission.chief, words("inventory.unanswered", **self.about))
