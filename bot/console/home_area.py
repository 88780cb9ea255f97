"""Picking the area: whose plan to follow, where home is, and the administrator's own post there."""

from dataclasses import replace

from bot.console.site import Visit
from bot.directory import editing
from bot.directory.changes import Swap, swapped
from bot.directory.editing import Mistake, Refused
from bot.directory.entries import values
from bot.directory.entries.names import Areas
from bot.directory.model import ADMINISTRATOR, Contact
from bot.directory.report import Unreadable, quoted
from bot.directory.rotations import level_of
from bot.directory.sheets.grid import tidy
from bot.engine import area, edits
from bot.engine.area import Choice
from bot.flows.model.effects import World
from bot.flows.permissions import in_role

ANYWHERE = ("county", "division")  # the plans that name no state, and so no time zone
PLANS = {
    "florida": "Florida",
    "massachusetts": "Massachusetts",
    "tennessee": "Tennessee",
    "county": "Anywhere else: box alarms within a county",
    "division": "Anywhere else: a division with grid cards, as in MABAS",
}
ZONES = {
    "America/New_York": "Eastern",
    "America/Chicago": "Central",
    "America/Denver": "Mountain",
    "America/Phoenix": "Arizona",
    "America/Los_Angeles": "Pacific",
    "America/Anchorage": "Alaska",
    "Pacific/Honolulu": "Hawaii",
    "America/Puerto_Rico": "Puerto Rico",
}


class Picker:
    plans, zones = PLANS, ZONES

    def __init__(self, visit: Visit) -> None:
        self._visit, self._engine, self._plan = visit, visit.console.engine, visit.world.plan
        self._choice = area.in_force(visit.console.settings, visit.world.standing)
        self.is_set_outside = not area.is_open(visit.console.settings)
        # Agencies are in the plan's counties, and missions follow its rules.
        self.may_change_plan = not (self.is_set_outside or visit.world.imported.agencies)
        self.post = in_role(visit.actor, self._plan.coordinators)

    async def pick_plan(self) -> None:
        form = self._visit.form
        name, zone = form.get("plan", ""), form.get("timezone", "")
        if not self.may_change_plan:
            raise Refused(
                "The plan can be picked only while RUNCARD_PLAN is not set and no agency is listed."
            )
        if name not in PLANS or (name in ANYWHERE and zone not in ZONES):
            raise Refused("Choose one of the plans, and for anywhere else its time zone.")
        if name != self._choice.plan:
            await edits.edit(self._engine, self._visit.actor, _without_the_plans_own)
        await self._keep(Choice(name, zone if name in ANYWHERE else ""))

    async def pick_home(self) -> None:
        form, local = self._visit.form, self._plan.levels[0]
        if not (typed := tidy(form.get("home", ""))[:100]):
            raise Refused(Mistake(f"Name your {local}.", 1, "home"))
        try:
            home = Areas(self._plan).local(typed)
        except Unreadable as why:
            raise Refused(Mistake(f"{quoted(typed)} {why}".rstrip(".") + ".", 1, "home")) from None

        def propose(world: World) -> list[Swap]:
            swaps = self._placing(home, world) if self._plan.leaves_areas_open else []
            return swaps + self._posting(
                home, replace(world, plan=self._engine.plan, imported=swapped(world.imported, swaps))
            )

        await edits.edit(self._engine, self._visit.actor, propose)
        await self._keep(replace(self._choice, home=home))

    def _placing(self, home: str, world: World) -> list[Swap]:
        """Where the plan does not say what is in each district, the directory must."""
        form, (local, *above) = self._visit.form, self._plan.levels
        within = {level: form.get(f"within.{level}", "") for level in above}
        rows = [within | {local: name} for name in [home, *values.parts(form.get("others", ""))]]
        return editing.placed(world.imported, self._engine.plan, rows)

    def _posting(self, home: str, world: World) -> list[Swap]:
        """A post gives the right to enter a request, and somebody for notices to go to."""
        role, own = self._visit.form.get("post", ""), in_role(self._visit.actor, [ADMINISTRATOR])
        old = self.post if self.post in world.imported.contacts else None
        if role not in self._plan.coordinators or not own:
            return [Swap("contacts", old, None)] if old and len(old.roles) == 1 else []
        covers = world.plan.area_of(role, home)
        if level_of(role, world.plan) and not covers:
            raise Refused(f"Say which {level_of(role, world.plan)} {home} is in, or choose another post.")
        new = replace(own, roles=(role,), area=covers, agency="")
        if old and len(old.roles) > 1:
            old = None  # it holds other posts too, which are not this form's to take
        return [] if new in world.imported.contacts else [Swap("contacts", old, new)]

    async def _keep(self, choice: Choice) -> None:
        await self._visit.run(
            lambda work, actor: work.establish([choice.as_fact(actor.signature, actor.channel)])
        )


def _without_the_plans_own(world: World) -> list[Swap]:
    """Its posts and its areas mean nothing under another."""
    swaps = [Swap("areas", each, None) for each in world.imported.map]
    swaps += (Swap("rotations", turn, None) for turn in world.imported.rotations)
    contact: Contact
    for contact in world.imported.contacts:
        if (roles := tuple(role for role in contact.roles if role not in world.plan.roles)) != contact.roles:
            swaps.append(Swap("contacts", contact, replace(contact, roles=roles, area="") if roles else None))
    return swaps
