"""What an agency's answer does to the positions on its page."""

from datetime import datetime
from typing import Any

from bot.flows.answering import offers, units, waiting
from bot.flows.asking import crews, ladder, pool, reach
from bot.flows.filings import papers
from bot.flows.model.asks import Ask
from bot.flows.model.effects import Block, Button, Words
from bot.flows.model.indexes import unit_key
from bot.flows.model.inputs import Note, Respond
from bot.flows.model.people import Actor
from bot.flows.model.positions import on_page, units_in
from bot.flows.model.rungs import SAID_YES, UNANSWERED, Purpose, Slot, State
from bot.flows.model.vehicles import is_same, vehicle
from bot.flows.permissions import may_skip
from bot.flows.recipients import tell_asked
from bot.flows.running_cards import teams
from bot.flows.step import How, Refusal, Step, words
from bot.flows.underway import notes, orders
from bot.log import events


class Answering:
    """One person's answer to one page."""

    def __init__(self, step: Step, actor: Actor, ask: Ask, command: Respond) -> None:
        self.step, self.mission, self.actor, self.ask = step, step.mission, actor, ask
        self.answer, self.clicked, self.typed = command.answer, command.clicked, command.text
        # A unit that has been released has done with its page.
        self.slots = [s for s in self.mission.slots(ask) if s.rung.stage not in ("released", "home")]
        own = [s for s in self.slots if any(each.key in actor.keys for each in s.rung.in_the_field)]
        self.slots = own if own and not ask.went_to(actor.keys) else self.slots  # a crew answers for itself
        self.named = [slot for slot in self.slots if slot.letter in self.answer.letters]
        self.held = [s for s in self.slots if s.rung.is_working or s.rung.state is State.OFFERED]
        self.unanswered = [s for s in self.slots if s.rung.state in UNANSWERED and not s.rung.told]

    def run(self) -> None:
        verdict = self.answer.verdict
        if self.answer.remark not in ("", str(self.answer.minutes)) and not self._is_for_the_chief:
            self.step.log(events.Note(text=self.answer.remark))
        if self.typed and verdict in ("yes", "offer", "wait"):
            reach.include(self.step, self.ask, self.actor)
        if self.mission.is_over:
            self.step.reply(words("page.over", party=self.ask.party.name))
        elif not self.slots:
            self.step.refuse(Refusal("page.done"))
        elif len(self.named) < len(set(self.answer.letters)):
            self._reply("page.no_such_letter", self.slots)
        elif verdict == "offer" or (verdict == "yes" and self._falls_short()):
            self._propose()
        elif verdict == "yes":
            self._yes()
        elif verdict in ("no", "unable"):
            self._no()
        elif verdict == "wait":
            self._wait()
        elif verdict == "skip":
            self._skip()
        else:
            self._received()

    @property
    def _is_for_the_chief(self) -> bool:
        """Why a unit that had said yes cannot go."""
        is_working = any(slot.rung.is_working for slot in self.slots)
        return (
            is_working and self.answer.verdict in ("no", "unable") and bool(self.answer.remark and self.typed)
        )

    def _yes(self) -> None:
        step, answer = self.step, self.answer
        chosen, spare_units = self._chosen()
        reach.hear(step, self.ask)
        outcomes: dict[str, list[Slot]] = {}
        refused_units, counts = False, crews.counts_for(answer, chosen)
        for slot, unit in chosen:
            if where := self._where_is(unit, slot):
                lines = on_page(self.mission, [slot], self.ask)
                step.refuse(Refusal("page.unit_taken", lines=lines, unit=unit, where=where), self.ask.id)
                refused_units = True
            elif slot.ladder.is_wanted and not pool.may_take(self.mission, slot.ladder, slot.rung):
                self._reply("page.alternate_spent", [slot])
                refused_units = True
            else:
                outcomes.setdefault(self._commit(slot, unit, counts.get(slot.letter)), []).append(slot)
                if slot.rung.state in SAID_YES:
                    slot.rung.instead = units.kind_instead(unit, answer, slot, step.world)
        for event in (events.Committed, events.Updated, events.Offered, events.TooLate):
            if event.kind in outcomes:
                step.log(event(units_in(outcomes[event.kind])))
        if offered := outcomes.get("offered"):
            self._offer(offered)
        if answer.letters and not self.clicked:
            self._decline([slot for slot in self.unanswered if slot not in self.named], announce=False)
        if committed := outcomes.get("committed"):
            teams.send_complete(step)
            papers.ask(step)
            orders.issue(step, self.ask.party.id, undo=bool(answer.remark))
            if gated := [
                slot
                for slot in committed
                if slot.rung.is_working and self.mission.gate_on("orders", slot.ladder)
            ]:
                gate = self.mission.gate_on("orders", gated[0].ladder)
                tell_asked(step, [self.ask], self._words("page.hold", gated, gate=gate))
        says_more = answer.says_more or (answer.head_counts and not counts)
        if says_more and self.typed and not offered and any(s.rung.is_working for s in self.slots):
            notes.relay(step, self.actor, self.typed)
        if (late := outcomes.get("too_late")) and len(outcomes) == 1 and all(s.rung.told for s in late):
            step.reply(orders.stand_down_words(step, late))
        if self.clicked or refused_units:
            if spare_units:
                self._reply("page.left_over", self.slots, spare=spare_units)
            return
        lapsed = [s for s in self.slots if s.ladder.is_wanted] if spare_units and not chosen else []
        if rest := self.mission.still_asking(self.ask) or lapsed:
            fitting = [s for s in rest if spare_units and units.is_of_its_kind(spare_units[0], s.ladder)]
            letter = (fitting or rest)[0].letter
            self._reply("page.rest", rest, spare=spare_units, letter=letter, some=bool(self.held or chosen))
        elif spare_units:
            self._reply("page.spare_units", self.slots, spare=spare_units)
        elif outcomes.keys() <= {"updated", "repeated"} or not (step.replied or "too_late" in outcomes):
            self._standing()

    def _chosen(self) -> tuple[list[tuple[Slot, str]], list[str]]:
        """The positions that a yes is for, each with its unit if one was named; and units with no place."""
        answer, named_units = self.answer, list(dict.fromkeys(units.as_held(self.answer.units, self.held)))
        if answer.letters:
            if len(answer.letters) == len(named_units):
                paired, spare = dict(zip(answer.letters, named_units, strict=True)), list[str]()
            else:
                paired, spare = units.pair(named_units, self.named)
            return [(slot, paired.get(slot.letter, "")) for slot in self.named], spare
        # Once an agency holds part of a page, a plain yes does not reopen what it declined.
        fresh = self.unanswered if self.held else self.slots
        if answer.resources and not named_units:
            room = sorted(self.held + [s for s in fresh if s not in self.held], key=lambda s: s in self.held)
            return [(slot, "") for slot in units.of_kinds(answer.resources, room, self.step.world.plan)], []
        if not named_units:
            is_news_of_held = self.held and (answer.eta is not None or answer.arrival or answer.rolling)
            return [(slot, "") for slot in self.held + ([] if is_news_of_held else fresh)], []
        repeated = [(slot, slot.rung.unit) for slot in self.held if slot.rung.unit in named_units]
        new = [unit for unit in named_units if unit not in [unit for _, unit in repeated]]
        room = [slot for slot in self.held if not slot.rung.unit]
        room += sorted(fresh, key=lambda slot: not slot.ladder.is_wanted)
        if not room and len(self.held) == len(named_units) and self.held[0].rung.by == self.actor.key:
            room = [slot for slot in self.held if slot.rung.unit not in named_units]  # a change of unit
        paired, spare = units.pair(new, room, self.step.world.plan.prefixes)
        return repeated + [(slot, paired[slot.letter]) for slot in room if slot.letter in paired], spare

    def _where_is(self, unit: str, slot: Slot) -> str:
        """The mission on which a named unit already has another position."""
        agency = self.ask.party.id
        transfer = slot.ladder.transfer_of(slot.rung)
        if not unit or any(
            is_same(slot.ladder, unit, own) for own in (slot.rung.unit, transfer.unit if transfer else "")
        ):
            return ""
        names = {unit, vehicle(slot.ladder, unit)}
        for position in self.mission.positions:
            claiming = (r for r in position.rungs_in(*SAID_YES) if r.is_working or r.state is State.OFFERED)
            if any(r.party.id == agency and names & {r.unit, vehicle(position, r.unit)} for r in claiming):
                return self.mission.number
        return "" if self.mission.drill else max(self.step.elsewhere(unit_key(agency, n))[0] for n in names)

    def _commit(self, slot: Slot, unit: str, people: int | None) -> str:
        _, position, rung = slot
        eta, least = self._eta(), crews.minimum(self.mission, position, self.step.world.plan)
        is_short = 0 < (people or max(self.answer.head_counts, default=0)) < least
        is_made_up = 0 < (rung.people or 0) < least <= (people or 0)
        if rung.state is State.OFFERED and rung.terms and (is_made_up or unit not in ("", rung.unit)):
            unit = unit or rung.unit
            rung.move(State.SPARE)  # it has found what was asked for after all
        if rung.state in SAID_YES:
            before = rung.unit, rung.eta, rung.people
            rung.unit, rung.eta, rung.people = unit or rung.unit, eta or rung.eta, people or rung.people
            if eta and rung.ordered:
                orders.expect_next(self.step, slot)
            return "repeated" if before == (rung.unit, rung.eta, rung.people) else "updated"
        rung.by, rung.by_name = self.actor.key, self.actor.name
        if not position.is_wanted:
            if rung.state is not State.SPARE:
                rung.move(State.SPARE)
            return "too_late"
        if is_short or (rung.state is not State.ASKING and self._is_stale(slot)):
            rung.move(State.OFFERED)
            rung.terms = self.typed if is_short else ""
        else:
            ladder.take(self.step, position, rung)
        transfer = position.transfer_of(rung)
        if transfer and (not unit or is_same(position, unit, transfer.unit)):
            unit = transfer.unit
        rung.unit, rung.eta, rung.people, rung.told = unit, eta, people, False
        return "offered" if rung.state is State.OFFERED else "committed"

    def _eta(self) -> datetime | None:
        return units.arrival(self.answer, self.step.now, self.step.world.plan.zone_of(self.ask.party.area))

    def _falls_short(self) -> bool:
        """Whether a typed yes is for something other than was asked, or for much later."""
        if not (self.typed and (wanted := self._open_to_offers())) or any(
            s.rung.is_working for s in self.slots
        ):
            return False
        if any(self._where_is(unit, wanted[0]) for unit in self.answer.units):
            return False  # it is told where that unit is
        is_other = units.are_substitutes(self.answer, self.slots, self.step.world.plan)
        return is_other or offers.is_long_delay(self.step, wanted[0], self._eta())

    def _open_to_offers(self) -> list[Slot]:
        return [
            slot
            for slot in self.named or self.slots
            if slot.ladder.is_wanted and pool.may_take(self.mission, slot.ladder, slot.rung)
        ]

    def _propose(self) -> None:
        """The chief gets it word for word, and the ladder goes on meanwhile."""
        step, answer = self.step, self.answer
        if not (wanted := self._open_to_offers()):
            self._not_needed()
            return
        reach.hear(step, self.ask)
        chosen = units.offered_for(answer, wanted, step.world.plan)
        for slot, unit in chosen:
            rung = slot.rung
            if rung.state is not State.OFFERED:
                rung.move(State.OFFERED)
            rung.by, rung.by_name, rung.told = self.actor.key, self.actor.name, False
            rung.unit = "" if self._where_is(unit, slot) else unit
            rung.eta, rung.people, rung.terms = self._eta(), answer.people, self.typed
            rung.instead = units.kind_instead(unit, answer, slot, step.world)
        slots = [slot for slot, _ in chosen]
        step.log(events.Offered(units_in(slots)))
        self._offer(slots)
        if rest := self.mission.still_asking(self.ask):
            self._reply("page.rest", rest, spare=[], some=True)

    def _not_needed(self) -> None:
        """Terms that come after a yes are the chief's to read, and those that come too late are nobody's."""
        if any(slot.rung.is_working for slot in self.slots):
            notes.take(self.step, self.actor, Note(self.typed))
        else:
            self.step.reply(orders.stand_down_words(self.step, self.slots))

    def _is_stale(self, slot: Slot) -> bool:
        since = slot.ladder.exhausted_at
        waited = since is not None and self.step.now - since >= self.mission.rules.waits.late_yes
        return waited or self.mission.expired or bool(self.mission.gate_on("pages", slot.ladder))

    def _offer(self, slots: list[Slot]) -> None:
        least = crews.minimum(self.mission, slots[0].ladder, self.step.world.plan)
        short = {"least": least} if 0 < (slots[0].rung.people or self.answer.people or 0) < least else {}
        facts: dict[str, Any] = units_in(slots).as_json() | short
        ladder.raise_question(self.step, Purpose.OFFER, **facts, terms=slots[0].rung.terms)
        tell_asked(self.step, [self.ask], self._words("page.offered", slots, **short))

    def _no(self) -> None:
        answer = self.answer
        if self._is_for_the_chief:
            notes.relay(self.step, self.actor, self.typed)
        by_unit = [slot for slot in self.held if slot.rung.unit in units.as_held(answer.units, self.held)]
        # A leader who names a unit is likely to mean one of the team's.
        is_known = all(slot.rung.unit or slot.ladder.leads for slot in self.held)
        is_another = answer.units and self.held and is_known and not by_unit
        if is_another and not self.named and (answer.verdict == "unable" or not self.unanswered):
            leads = any(slot.ladder.leads for slot in self.held)
            self._reply("page.not_that_unit", self.held, units=answer.units, leads=leads)
            return
        if answer.verdict == "unable" and self.held:
            if len(self.held) > 1 and not (self.named or by_unit) and (answer.units or not answer.code):
                self._reply("page.unable_which", self.held)
                return
            chosen = self.named or by_unit or self.held
        else:
            chosen = self.named or by_unit or (self.held and self.unanswered) or self.slots
        reach.hear(self.step, self.ask)
        taken_back = [slot for slot in chosen if slot in self.held]
        self._decline([slot for slot in chosen if slot not in self.held], announce=True)
        disputed = [s for s in taken_back if answer.verdict == "no" and s.rung.by != self.actor.key]
        if given_back := [slot for slot in taken_back if slot not in disputed]:
            orders.give_back(self.step, self.actor, self.ask, given_back)
        if disputed:
            self._query(disputed)
        elif not self.clicked and (rest := self.mission.still_asking(self.ask)):
            self._reply("page.rest", rest, spare=[], some=True)
        elif not self.clicked and not self.step.replied:
            self._standing()

    def _decline(self, slots: list[Slot], announce: bool) -> None:
        slots = [slot for slot in slots if slot.rung.state not in (State.DECLINED, State.PASSED)]
        if not slots:
            return
        news = [slot for slot in slots if not slot.rung.told]
        for _, _, rung in slots:
            rung.move(State.DECLINED)
            rung.by, rung.by_name = self.actor.key, self.actor.name
        self.step.log(events.Declined(units_in(slots)))
        if announce and news:
            said = self._words("page.colleague_declined", news, who=self.actor.name)
            how = How(insist=False, sequel_to=(self.ask.tag,))
            tell_asked(self.step, [self.ask], said, but_actor=True, and_center=False, **how)

    def _query(self, slots: list[Slot]) -> None:
        """A colleague's no does not undo a yes: the unit may be rolling."""
        self.step.log(events.Disputed(units_in(slots)))
        query = self._words("page.disputed", slots, who=self.actor.name)
        buttons = tuple(Button("button.confirm_unable", "unable", self.ask.id, s.letter) for s in slots[:1])
        self.step.reply(query, blocks=(Block("section", query, buttons if self.clicked else ()),))
        tell_asked(self.step, [self.ask], query, but_actor=True, and_center=False)

    def _wait(self) -> None:
        if rest := self.mission.still_asking(self.ask):
            waiting.extend(self.step, self.ask, rest, self.answer.minutes)
        elif still_open := [slot for slot in self.unanswered if slot.ladder.is_wanted]:
            self.step.log(events.PageReceived(party=self.ask.party.name))
            self._reply("page.wait_too_late", still_open)
        else:
            self._standing()

    def _skip(self) -> None:
        if not may_skip(self.actor, self.mission, self.step.world, self.ask):
            self._reply("page.yes_or_no", self.slots, passed_on=False)
            return
        ladder.lapse(self.step, self.ask, events.Skipped)
        if not self.clicked:
            self._standing()

    def _received(self) -> None:
        """ "Copy" means received, not responding."""
        self.step.log(events.PageReceived(party=self.ask.party.name))
        if self.unanswered and not self.ask.nudged:
            self.ask.nudged = True
            self._reply("page.yes_or_no", self.unanswered, passed_on=False)

    def _standing(self) -> None:
        self._reply("page.standing", self.slots)

    def _reply(self, template: str, slots: list[Slot], **values: Any) -> None:
        self.step.reply(self._words(template, slots, **values))

    def _words(self, template: str, slots: list[Slot], **values: Any) -> Words:
        return Words(
            template,
            {"party": self.ask.party.name, "lines": on_page(self.mission, slots, self.ask), **values},
            self.ask.id,
        )
