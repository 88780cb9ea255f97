"""JOIN and invitations. A phone is listed once its owner has consented and a keeper has agreed."""

from dataclasses import asdict
from datetime import timedelta
from typing import Any

from bot.directory import editing
from bot.directory.changes import Swap
from bot.directory.model import DUTY_OFFICER, Contact
from bot.flows.asking import ladder
from bot.flows.model.effects import Edit, Words, World
from bot.flows.model.people import Actor, Address, identify, party_of
from bot.flows.model.rungs import Ladder, Purpose
from bot.flows.model.state import Mission, Upkeep
from bot.flows.recipients import tell_asked
from bot.flows.step import words
from bot.flows.upkeep.applicants import approvers, is_listed_as
from bot.flows.upkeep.keepers import Keeper
from bot.flows.upkeep.step import UpkeepStep, new_upkeep

SUBJECT = "join:"  # and the phone
LIFE = timedelta(days=7)
_WAIT = timedelta(days=1)


def new_joining(
    id: str, contact: Contact, world: World, inviter: str = "", wording: str = "", asks: bool = False
) -> Mission:
    """`inviter` is a contact's key. With neither that nor `asks`, it waits in the console."""
    facts = {
        "contact": asdict(contact) | {"roles": list(contact.roles)},
        "inviter": inviter,
        "wording": wording,
        "asks": asks,
    }
    party = party_of(world.directory, contact.agency)
    what, zone = Upkeep("join", SUBJECT + contact.mobile, facts), world.plan.zone_of(party.area)
    job = new_upkeep(id, what, world, Contact(contact.name), party, zone, _WAIT)
    job.retire_at = world.now + LIFE
    return job


def contact_of(job: Mission) -> Contact:
    assert job.upkeep is not None
    stored = job.upkeep.facts["contact"]
    return Contact(**stored | {"roles": tuple(stored["roles"])})


def inviter_of(job: Mission) -> str:
    return str(job.upkeep.facts["inviter"]) if job.upkeep else ""


def wording_of(invitation: Mission) -> str:
    return str(invitation.upkeep.facts["wording"]) if invitation.upkeep else ""


def described(contact: Contact, world: World) -> dict[str, Any]:
    """For the templates."""
    where = world.directory.name_of(contact.agency) if contact.agency else contact.area
    return {
        "name": contact.name,
        "role": " and ".join(contact.roles),
        "where": where,
        "phone": contact.mobile,
    }


def objection(contact: Contact, by: Actor, world: World) -> str:
    """Why somebody cannot have it listed now."""
    swaps = [Swap("contacts", None, contact)]
    try:
        editing.require_whole(world.imported, swaps)
    except editing.Refused as refusal:
        return str(refusal)
    return " ".join(Keeper(by, world).objections(swaps))


class Joining(UpkeepStep):
    @property
    def contact(self) -> Contact:
        return contact_of(self.mission)

    def begin(self) -> None:
        """Its owner has consented."""
        if inviter := inviter_of(self.mission):
            by = identify(self.world.directory, inviter, Address("console", inviter))
            if not objection(self.contact, by, self.world):
                self._list(by)
                return
            self.about |= {"inviter": "", "asks": True}  # they have since left their post
            self._tell_applicant(words("join.waiting", **self._facts))
        if self.about["asks"]:
            is_first = DUTY_OFFICER in self.contact.roles and not self.world.directory.staff(
                self.contact.agency, DUTY_OFFICER
            )
            parties = approvers(self.contact, self.world)
            ladder.raise_ladder(
                self, Purpose.CONSENT, parties, "errand.join", **self._facts, is_first=is_first
            )

    def answered(self, question: Ladder) -> None:
        self.ruled(question.verdict == "yes")

    def ruled(self, agrees: bool) -> None:
        actor = self.actor
        assert actor is not None
        if self.mission.retired:
            return
        why = objection(self.contact, actor, self.world) if agrees else ""
        if is_listed_as(self.contact, self.world) or (agrees and not why):
            self._list(actor)
        else:
            self.mission.retired = True
            self._tell_applicant(words("join.denied", **self._facts))
        said = words("join.decided", **self._facts, agrees=agrees and not why, why=why)
        if actor.via.channel != "console":
            self.reply(said.given(by=""))
        for ask in self.mission.asks if self.is_daytime else ():
            tell_asked(self, [ask], said.given(by=actor.name), but_actor=True, sequel_to=(ask.tag,))

    def review(self) -> None:
        for ask in self.mission.open_asks:
            ask.press_at = None  # a stranger does not make a silent chief's phone ring
        if is_listed_as(self.contact, self.world):  # by an edit or an import
            self.mission.retired = True
        elif self.mission.retire_at and self.mission.retire_at <= self.now and not inviter_of(self.mission):
            self._tell_applicant(words("join.lapsed", **self._facts))

    @property
    def _facts(self) -> dict[str, Any]:
        return described(self.contact, self.world)

    def _list(self, by: Actor) -> None:
        self.mission.retired = True
        if not is_listed_as(self.contact, self.world):
            self.edits.append(Edit((Swap("contacts", None, self.contact),), by.signature, by.channel))
        self._tell_applicant(words("join.listed", **self._facts))

    def _tell_applicant(self, said: Words) -> None:
        contact = self.contact
        if self.world.takes_texts(contact.mobile):
            self.send(Address("sms", contact.mobile), said, holder=contact.key, name=contact.name)
