"""INVENTORY: a chief reads the agency's counts, or asks for a change, which waits for a coordinator."""

from __future__ import annotations

from dataclasses import replace
from datetime import timedelta
from typing import TYPE_CHECKING

from bot.directory.entries.names import name_key
from bot.directory.model import CHIEF, Agency, Stock
from bot.flows.asking import ladder
from bot.flows.model import commands
from bot.flows.model.people import Party, party_of
from bot.flows.model.roster import counts_of
from bot.flows.model.rungs import Ladder, Purpose
from bot.flows.model.state import Errand
from bot.flows.parties import role_ladder, tell_asked
from bot.flows.step import words
from bot.flows.underway.picking import Refusal
from bot.flows.upkeep.chore import Chore, new_errand
from bot.flows.upkeep.hours import held_until
from bot.flows.upkeep.senders import OFFICERS, agencies_of, own_agency
from bot.language.utterances import Order

if TYPE_CHECKING:  # routing imports this
    from bot.flows.routing.inquiry import Inquiry

_WAIT = timedelta(days=1)
_LIFE = timedelta(days=7)
_MOST = 999


def subject(agency: str) -> str:
    return f"inventory:{agency}"


def obey(text: Inquiry, order: Order) -> None:
    if order.counts:
        _propose(text, order)
        return
    if not (agencies := agencies_of(text.sender, text.world, *OFFICERS)):
        raise Refusal("upkeep.not_yours", word=order.word, roles=OFFICERS)
    for agency in agencies:
        waiting = [e.errand.facts for e in text.context.errands if e.errand and e.requester.id == agency.id]
        stock = text.world.directory.stock_of(agency.id)
        is_chief = agency.id in text.sender.chief_of
        text.reply(words("inventory", agency=agency.name, stock=stock, waiting=waiting, is_chief=is_chief))


def _propose(text: Inquiry, order: Order) -> None:
    world = text.world
    agency = own_agency(text.sender, world, "an inventory change", CHIEF)
    old = _stock_named(text, agency, order.text)
    new = counts_of(old) | order.counts
    if new["total"] > _MOST or max(new["available"], new["emac"]) > new["total"]:
        raise Refusal("inventory.does_not_add_up", resource=old.resource, new=new, most=_MOST)
    earlier = [e for e in text.context.errands if e.errand and e.errand.facts["resource"] == old.resource]
    for errand in earlier:
        text.instruct(errand, commands.CallOff())
    facts = {"party": agency.name, "resource": old.resource, "old": counts_of(old), "new": new}
    if new == facts["old"]:
        text.reply(words("inventory.unchanged", **facts, withdrawn=bool(earlier)))
        return
    chief = next(contact for contact in text.sender.contacts if contact.agency == agency.id)
    what, party = Errand("inventory", subject(agency.id), facts), party_of(world.directory, agency.id)
    errand = new_errand(
        text.context.new_id, what, world, chief, party, world.plan.zone_of(agency.area), _WAIT
    )
    text.instruct(errand, commands.Direct(order), is_new=True)


def _stock_named(text: Inquiry, agency: Agency, typed: str) -> Stock:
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


class Approval(Chore):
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
