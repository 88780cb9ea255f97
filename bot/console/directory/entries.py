"""One entry's form: adding, changing and removing."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from aiohttp import web

from bot.console.directory import history
from bot.console.directory.drafts import Draft, keys_of
from bot.console.directory.fields import Form
from bot.console.directory.shelf import TABLE, Shelf, find, overview_of
from bot.console.site import Console, Refused, Visit
from bot.directory import editing
from bot.directory.changes import Entry, Swap, identity
from bot.directory.columns import tables_for
from bot.directory.editing import Mistake, names_in, owner_of
from bot.directory.model import DISPATCHER, DUTY_OFFICER, Agency, Contact, Stock
from bot.directory.roster import counts_of
from bot.directory.standing import Key
from bot.directory.writing import Cells, rows_for
from bot.engine import area, commanding, edits
from bot.engine.edits import NotYours, Proposal
from bot.flows.model.effects import World
from bot.language.arguments import Inventory

_LARGEST = 2 << 20  # bytes: a card of 200 positions, and the copy that it was typed over
_STARTS = {
    "agencies": {"kind": "department", "opted_in": "yes", "in_service": "yes"},
    "contacts": {"order": "1"},
    "rotations": {"role": DUTY_OFFICER, "order": "1"},
}
_GONE = "That entry has been removed or renamed. The directory's History says by whom."


class _Stale(editing.Refused):
    """The entry is not as it was when its form was opened."""


def mount(console: Console) -> None:
    console.get(f"/directory/{TABLE}/{{entry}}", lambda visit: _Editor(visit).open())
    console.post(f"/directory/{TABLE}/{{entry}}", lambda visit: _Editor(visit).take(), _LARGEST)


class _Editor:
    def __init__(self, visit: Visit) -> None:
        self.visit, self.shelf, self.engine = visit, Shelf(visit), visit.console.engine
        self.table = tables_for(self.shelf.plan)[self.shelf.table]
        self.reference = visit.request.match_info["entry"]
        self.entry: Any = None  # as it stands, with changes by text
        self.swaps: Sequence[Swap] = ()

    async def open(self) -> web.Response:
        await self._look()
        if self.reference != "new" and not self.entry:
            raise Refused(404, _GONE)
        return await self._show(await asyncio.to_thread(self._listed) if self.entry else self._blank())

    async def take(self) -> web.Response:
        await self._look()
        form, wish = self.visit.form, self.visit.form.get("_do", "save")
        seen = Draft.unpacked(form.get("_seen", "")) or Draft({}, {})
        typed = Draft.posted(self.table, form, form.getall("roles", []), seen)
        try:
            if wish == "save":
                return await self._save(typed, seen)
            if wish in ("remove", "remove now"):
                return await self._remove(seen, is_confirmed=wish == "remove now")
        except _Stale:
            return await self._show_stale(typed, seen)
        except editing.Refused as refusal:
            status = 403 if isinstance(refusal, NotYours) else 422
            shown = seen if wish == "remove now" else typed
            return await self._show(shown, seen, status, refusal.mistakes)
        return await self._show(typed, seen, focus=typed.arrange(wish))

    async def _look(self) -> None:
        if self.reference != "new":
            self.entry = await asyncio.to_thread(self.shelf.named, self.table.name)

    # Changing

    async def _save(self, typed: Draft, seen: Draft) -> web.Response:
        def propose(world: World) -> list[Swap]:
            old = self._unchanged(world, seen)
            return editing.typed(world.imported, world.plan, self.table.name, typed.rows(), old)

        if self.table.name == "inventory":
            swaps = await asyncio.to_thread(propose, self.visit.world)
            line = swaps[0].after if swaps else self._under_texts(self.visit.world, self.entry)
            assert isinstance(line, Stock)
            if line.agency in self.shelf.keeper.agencies and not self.shelf.keeper.oversees(line.agency):
                return await self._ask_for(line, typed, seen)
        return await self._make(propose)

    async def _remove(self, seen: Draft, is_confirmed: bool) -> web.Response:
        def propose(world: World) -> list[Swap]:
            old = self._unchanged(world, seen)
            if isinstance(self.entry, Stock) and not self.shelf.keeper.oversees(self.entry.agency):
                raise NotYours("Only a coordinator can remove a line. Ask for a total of 0 instead.")
            swaps = editing.removed(world.imported, self.table.name, old) if old else []
            edits.check(swaps, self.visit.actor, world)
            return swaps

        if self.reference == "new":
            raise web.HTTPBadRequest
        if is_confirmed:
            return await self._make(propose)
        swaps, directory = await asyncio.to_thread(propose, self.visit.world), self.shelf.directory
        return self.shelf.page(
            "remove",
            table=self.table.name,
            title=self.shelf.words(self.entry)[0],
            others=[swap.told(directory, directory).subject for swap in swaps[1:]],
            seen=seen.packed(),
        )

    async def _make(self, propose: Proposal) -> web.Response:
        def noting(world: World) -> Sequence[Swap]:
            self.swaps = propose(world)
            return self.swaps

        version = await edits.edit(self.engine, self.visit.actor, noting, _texts_under(self.entry))
        _, world = await self.engine.latest()
        entry: Any = self.swaps[0].sides[-1] if self.swaps else self.entry
        response = self.visit.see(f"{self._next_page(entry, world)}?saved={version or 0}")
        if not (world.directory.contacts_at(self.visit.actor.sender) or self.visit.actor.centers):
            is_still_in = isinstance(entry, Contact) and entry in world.directory.contacts_at(entry.key)
            # Anybody else could sign in so as whoever is listed with that phone, now or later.
            if not (is_still_in and self.shelf.keeper.is_administrator):
                return self.visit.page(
                    "directory/moved", visit=None, number=self.visit.console.entrance.number
                )
            self.visit.console.sign_in(response, entry.key)
        return response

    async def _ask_for(self, line: Stock, typed: Draft, seen: Draft) -> web.Response:
        """A chief's counts go to a coordinator, exactly as if they had been texted."""
        if self.entry and identity(line) != identity(self.entry):
            raise NotYours("Ask for a total of 0 here, and add the other resource as a line of its own.")
        if line.minimum != (self.entry.minimum if self.entry else 0):
            if not (listed := self._under_texts(self.visit.world, self.entry)):
                raise NotYours("A minimum can be set once a coordinator has listed this line.")
            swaps = [Swap("inventory", listed, replace(listed, minimum=line.minimum))]
            version = await edits.edit(self.engine, self.visit.actor, lambda world: swaps)
            if counts_of(line) == counts_of(self.entry):
                return self.visit.see(f"{self._next_page(line, self.visit.world)}?saved={version or 0}")
        said = f"INVENTORY {line.resource} {line.total} {line.available} {line.emac}"
        command = commanding.Command(
            said, utterance=Inventory("inventory", text=line.resource, counts=counts_of(line))
        )
        outcome = await self.visit.run(lambda work, actor: commanding.give(work, actor, command))
        replies = [text for _, text in outcome.replies]
        if outcome.verdict != "done":
            return await self._show(
                typed, seen, commanding.STATUS[outcome.verdict], list(map(Mistake, replies))
            )
        back = self._next_page(line, self.visit.world)
        return self.shelf.page("asked", table="inventory", replies=replies, back=back)

    def _unchanged(self, world: World, seen: Draft) -> Any:
        """The entry as it is listed in that world, if its form was opened on that."""
        if self.reference == "new":
            return None
        entry = find(world, self.table.name, self.reference)
        if not entry or Draft.of(self.table, rows_for(entry, names_in(world.directory))) != seen:
            raise _Stale
        return self._under_texts(world, entry)

    def _under_texts(self, world: World, entry: Any) -> Any:
        if isinstance(entry, Stock):
            lines = world.imported.stock_of(entry.agency)
            return next((line for line in lines if identity(line) == identity(entry)), None)
        return world.imported.agencies[entry.id] if isinstance(entry, Agency) else entry

    def _next_page(self, entry: Entry, world: World) -> str:
        """The page of the agency that an entry belongs to, or else its table."""
        agency = world.directory.agencies.get(entry.id if isinstance(entry, Agency) else owner_of(entry))
        return (
            overview_of(agency)
            if agency and self.shelf.keeper.keeps(agency)
            else f"/directory/{self.table.name}"
        )

    # Showing

    def _listed(self) -> Draft:
        return Draft.of(self.table, rows_for(self.entry, names_in(self.shelf.directory)))

    def _blank(self) -> Draft:
        shelf, keys, query = self.shelf, keys_of(self.table), self.visit.request.query
        head = dict(_STARTS.get(self.table.name, {}))
        own = shelf.keeper.agencies[0] if shelf.keeper.agencies and not shelf.keeper.areas else ""
        if agency := shelf.directory.agencies.get(query.get("for", own)):
            head |= dict.fromkeys(("agency", "requester"), names_in(shelf.directory).written(agency.id))
            head["roles"] = DUTY_OFFICER if agency.kind == "department" else DISPATCHER
            head["role"] = head["roles"]
        if self.table.name == "agencies":
            if not shelf.keeper.areas:
                raise Refused(403, "Only a coordinator can add an agency.")
            head["area"] = area.in_force(self.visit.console.settings, shelf.world.standing).home
        head |= {key: query[key] for key in ("kind", "roles") if key in query}
        head["effective"] = f"{self.visit.common()['now']:%Y-%m-%d}"
        first_rows: dict[str, list[Cells]] = {"position": [{"level": "1"}], "unit": [{}]}
        lists = {name: first_rows.get(name, []) for name in keys if name}
        return Draft({key: text for key, text in head.items() if key in keys[""] and text}, lists)

    async def _show_stale(self, typed: Draft, seen: Draft) -> web.Response:
        _, world = await self.engine.latest()
        self.shelf = Shelf(replace(self.visit, world=world))
        await self._look()
        if not self.entry:
            self.reference = "new"
            mistake = Mistake(f"{_GONE} What you typed is kept here. Saving it now adds a new entry.")
            return await self._show(typed if typed.head else seen, Draft({}, {}), 409, [mistake])
        now = await asyncio.to_thread(self._listed)
        shown = typed.over(seen, now) if self.visit.form.get("_do") != "remove now" else now
        return await self._show(shown, now, 409, is_stale=True)

    async def _show(
        self,
        draft: Draft,
        seen: Draft | None = None,
        status: int = 200,
        mistakes: Sequence[Mistake] = (),
        focus: str = "",
        is_stale: bool = False,
    ) -> web.Response:
        shelf, entry, table = self.shelf, self.entry, self.table.name
        return shelf.page(
            "entry",
            status,
            table=table,
            action=f"/directory/{table}/{self.reference}",
            title=shelf.words(entry)[0] if entry else "",
            fields=await asyncio.to_thread(Form, shelf, self.table, draft, not entry, mistakes),
            seen=(seen or draft).packed(),
            focus=focus,
            is_stale=is_stale,
            is_asked=table == "inventory" and not shelf.keeper.areas,
            back=self._next_page(entry, shelf.world) if entry else "/directory",
            changes=await history.about(shelf, table, entry) if entry else [],
        )


def _texts_under(entry: Entry | None) -> list[Key]:
    """The changes by text that an entry's form shows, and so takes over."""
    if isinstance(entry, Stock):
        return [("inventory", entry.agency, entry.resource)]
    return [("serve", entry.id), ("in", entry.id)] if isinstance(entry, Agency) else []
