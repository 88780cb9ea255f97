"""Who may change which entries of the directory. Nobody can give out a right that they lack."""

from collections.abc import Iterator, Sequence
from functools import cache

from bot.directory.box_areas import BoxArea
from bot.directory.changes import Entry, Swap, describe
from bot.directory.editing import owner_of
from bot.directory.model import ADMINISTRATOR, Agency, Card, Contact, RunningCard, Stock, TaskForce, Turn
from bot.directory.rotations import WHOLE_STATE, Area, holds, level_of
from bot.directory.writing import shown_phone
from bot.flows.model.effects import World
from bot.flows.model.people import Actor
from bot.flows.permissions import OFFICERS, areas_of, in_role


class Keeper:
    """An administrator keeps everything, a coordinator their area, and a chief their agency and its cards."""

    def __init__(self, actor: Actor, world: World) -> None:
        self._directory, self._plan = world.imported, world.plan
        self.is_administrator = bool(in_role(actor, [ADMINISTRATOR]))
        self.areas = [WHOLE_STATE] if self.is_administrator else areas_of(actor, world.plan)
        self.agencies = actor.chief_of
        self._covers = cache(lambda inner: any(holds(world.plan, area, inner) for area in self.areas))

    def __bool__(self) -> bool:
        return bool(self.areas or self.agencies)

    def keeps(self, entry: Entry) -> bool:
        """Whether it is theirs to see in full and to change."""
        if self.is_administrator:
            return True
        match entry:
            case Agency():
                return entry.id in self.agencies or self._coordinates(entry)
            case Card() | BoxArea():
                return entry.requester in self.agencies or self.oversees(entry.requester)
            case Stock():
                return entry.agency in self.agencies or self.oversees(entry.agency)
            case Contact():
                return all(
                    self._fills(role, entry.agency, entry.area) for role in entry.roles or [ADMINISTRATOR]
                )
            case Turn():
                return self._fills(entry.role, entry.agency, entry.area)
            case TaskForce() | RunningCard():
                return self._covers((self._plan.card_level, entry.area))
            case _:
                return WHOLE_STATE in self.areas

    def oversees(self, agency: str) -> bool:
        """As its coordinator, and not merely as its chief."""
        return agency in self._directory.agencies and self._coordinates(self._directory.agencies[agency])

    def objections(self, swaps: Sequence[Swap]) -> Iterator[str]:
        if self.is_administrator:
            return
        # What belongs to a new agency is judged with that agency.
        sides = [entry for swap in swaps if not swap.before for entry in swap.sides]
        new = {each.id: each for each in sides if isinstance(each, Agency)}
        ours = {id for id, agency in new.items() if self._coordinates(agency)}
        for swap in swaps:
            name = describe(swap.sides[0], self._directory.name_of)
            if not all(self.keeps(entry) or self._belongs(entry, ours) for entry in swap.sides):
                yield f"{name} is not yours to change like that. {self._reach()}"
            elif reason := self._reserved(swap, ours):
                yield f"{name}: {reason}"

    def _reach(self) -> str:
        if self.areas:
            return "A coordinator keeps the agencies and posts within their own area."
        return "A chief keeps their own agency, its chiefs and duty officers, and its cards."

    def _belongs(self, entry: Entry, agencies: set[str]) -> bool:
        roles = entry.roles if isinstance(entry, Contact) else [entry.role] if isinstance(entry, Turn) else []
        return owner_of(entry) in agencies and not any(
            r == ADMINISTRATOR or r in self._plan.roles for r in roles
        )

    def _reserved(self, swap: Swap, new: set[str]) -> str:
        """Why a change to one's own entry needs somebody else."""
        entry = swap.sides[-1]
        if isinstance(entry, Agency) and {"kind", "area"} & set(swap.fields):
            if not all(isinstance(side, Agency) and self._coordinates(side) for side in swap.sides):
                return (
                    f"only a coordinator can remove an agency, or change its kind or {self._plan.levels[0]}."
                )
        elif isinstance(entry, Stock) and swap.fields != ["minimum"]:
            if not all(owner_of(side) in new or self.oversees(owner_of(side)) for side in swap.sides):
                return "a coordinator approves a change of inventory. Ask for it on that line's own page."
        elif isinstance(entry, Contact) and swap.after:
            return self._borrowed(entry, swap.before if isinstance(swap.before, Contact) else Contact(""))
        return ""

    def _borrowed(self, new: Contact, old: Contact) -> str:
        """Contacts that share a mobile are one person, with the roles and turns of them all."""
        if new.webhook not in ("", old.webhook):
            return "only an administrator can set a webhook."
        if _addresses(new) == _addresses(old):
            return ""
        if not all(map(self.keeps, self._directory.turns_of(old))):
            return "they have a turn at a post that you do not keep. Ask a coordinator."
        others = [each for each in self._directory.contacts_at(new.key) if not self.keeps(each)]
        others += [
            each
            for each in self._directory.contacts_at(new.key)
            if not all(map(self.keeps, self._directory.turns_of(each)))
        ]
        known = {address for each in others for address in _addresses(each)}
        if others and set(_addresses(new)) - known - {""}:
            address = new.key if new.key == new.slack_user else shown_phone(new.key)
            return (
                f"{address} is also listed for a contact that you do not keep. "
                "Leave out the other phone and the Slack user, or ask a coordinator."
            )
        return ""

    def _coordinates(self, agency: Agency) -> bool:
        area: Area = self._plan.levels[0], agency.area
        if agency.kind == "regional dispatch":  # it directs the missions of its whole region
            level = level_of(self._plan.default_deployment.coordinator, self._plan)
            area = (level, self._plan.area_at(level, agency.area)) if level else WHOLE_STATE
        return self._covers(area)

    def _fills(self, role: str, agency: str, area: str) -> bool:
        if role == ADMINISTRATOR:
            return False
        if role in self._plan.roles or not agency:
            level = level_of(role, self._plan)
            return self._covers((level, area) if level else WHOLE_STATE)
        return (role in OFFICERS and agency in self.agencies) or self.oversees(agency)


def _addresses(contact: Contact) -> tuple[str, str, str]:
    return contact.mobile, contact.landline, contact.slack_user
