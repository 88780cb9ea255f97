"""Whatever is said, repeated or left unsaid, in whatever order, the ladder's rules hold."""

import os
import re
from collections import Counter
from datetime import timedelta
from functools import cache

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule

from bot.flows.commands import read
from bot.flows.model import inputs
from bot.flows.model.asks import Progress
from bot.flows.model.rungs import Purpose, State
from bot.language.utterances import Answer, Noise, Remark, Request, Unclear
from bot.plans import Gate
from tests.flows.tabletop import Tabletop, command, region

CHIEF, COORDINATOR, CREW = "+14075550100", "+14075550150", "+14075550161"
DETAILS = "brush fire at 17R MM 55 30; staging Heritage Park; GO"
OFFICERS = [f"+140755501{n}" for n in range(10, 20)]
STOPS_A_UNIT = {"recall", "release", "released", "page.given_back"}
ASKS_FOR_YES = {
    "page", "page.rest", "page.yes_or_no", "page.no_such_letter", "page.unit_taken", "page.waiting",
    "page.waited_already", "stand_down", "radio.ask",
}  # fmt: skip

an_index = st.integers(0, 60)
units = st.lists(st.sampled_from(["E1", "E2", "BC4", "T3", "X9"]), max_size=3, unique=True).map(tuple)
positions = st.lists(st.integers(1, 8), max_size=2, unique=True).map(tuple)
names = st.sampled_from(["", "Apopka", "Orlando", "Ocoee", "Lake", "Winter", "tanker", "nobody"])
spans = st.sampled_from([None, timedelta(minutes=20), timedelta(hours=4)])


@cache
def is_inert(text):
    return isinstance(read(text), Unclear | Remark | Noise)


def gated(plan):
    gate = Gate(name="a mission number", holds="orders", approvers=("regional coordinator",))
    rules = plan.default_deployment.model_copy(update={"gates": (gate,)})
    return plan.model_copy(update={"deployments": {"regional": rules}})


class History(RuleBasedStateMachine):
    """A subclass names its people and makes the request."""

    def begin(self, table):
        self.table = table
        assert self.table.mission.opened_at
        self.moving = Counter()  # by agency: the units that, going by its texts alone, it has on the road
        self.endings = Counter()  # by page and position
        self.check()

    def do(self, command, actor=None):
        self.table.do(command, actor)
        self.check(command, actor)

    @rule(
        which=an_index,
        verdict=st.sampled_from(["yes", "yes", "yes", "no", "no", "wait", "unable", "copy", "skip"]),
        letters=st.lists(st.sampled_from("ABC"), max_size=2, unique=True).map(tuple),
        units=units,
        in_slack=st.booleans(),
    )
    def answer_a_page(self, which, verdict, letters, units, in_slack):
        pages = [ask for ask in self.table.mission.asks if ask.purpose is Purpose.POSITION]
        ask = pages[which % len(pages)]
        actor = (
            self.table.dispatcher(self.sending_center)
            if in_slack
            else self.table.person(ask.party.people[0].mobile)
        )
        self.do(inputs.Respond(ask.id, Answer(verdict, "123", letters, units), clicked=in_slack), actor)

    @rule(which=an_index)
    def say_yes_to_an_open_page(self, which):
        if pages := [ask for ask in self.table.mission.open_asks if ask.purpose is Purpose.POSITION]:
            ask = pages[which % len(pages)]
            self.do(inputs.Respond(ask.id, Answer("yes")), self.table.person(ask.party.people[0].mobile))

    @rule(which=an_index, verdict=st.sampled_from(["ack", "approve", "approve", "deny"]))
    def answer_a_question(self, which, verdict):
        asks = [ask for ask in self.table.mission.asks if ask.purpose is not Purpose.POSITION]
        ask = asks[-1 - which % len(asks)]
        people = ask.party.people
        actor = self.table.person(people[0].mobile) if people else self.table.dispatcher(self.center)
        self.do(inputs.Respond(ask.id, Answer(verdict)), actor)

    @rule(
        word=st.sampled_from(
            ["upgrade", "add", "skip", "ask", "heard", "drop", "release", "extend", "relief", "tell"]
        ),
        who=st.sampled_from(["chief", "dispatch", "dispatch", "officer"]),
        positions=positions,
        text=names,
        span=spans,
        agrees=st.booleans(),
    )
    def direct(self, word, who, positions, text, span, agrees):
        table = self.table
        actor = {"chief": table.chief, "dispatch": table.dispatcher(self.center)}.get(who) or table.person(
            self.officers[9]
        )
        order = command(word, positions=positions, text=text, span=span, agrees=agrees)
        self.do(order, actor)
        if who == "officer" and word != "tell":
            assert table.mission == table.before, "somebody with no say changed the mission"

    @rule(
        word=st.sampled_from(["assembled", "enroute", "staged", "home", "log", "injury", "assembly", "crew"]),
        which=an_index,
        everyone=st.booleans(),
    )
    def report(self, word, which, everyone):
        held = self.table.mission.held
        phone = (
            self.table.mission.ask_of(held[which % len(held)].rung).party.people[0].mobile if held else CREW
        )
        order = command(word, everyone=everyone, text="the barn", phone=CREW)
        self.do(order, self.table.person(phone))

    @rule(place=st.sampled_from(["Lakefront Park", "Station 51"]))
    def move_staging(self, place):
        self.do(inputs.Amend(Request({"staging": place}), place), self.table.chief)

    @precondition(lambda self: len(self.table.mission.asks) > 5)
    @rule()
    def call_off(self):
        self.do(inputs.CallOff(), self.table.chief)

    @rule(which=an_index, progress=st.sampled_from(list(Progress)[1:]))
    def hear_from_a_provider(self, which, progress):
        if routes := self.table.waiting_routes():
            self.table.report(routes[which % len(routes)], progress)
            self.check()

    @rule(downtime=st.sampled_from([0, 0, 0, 600, 1200, 11 * 3600]))
    def let_time_pass(self, downtime):
        table = self.table
        while routes := table.waiting_routes():
            table.report(routes[0], Progress.ACCEPTED)
            self.check()
        assert all(ask.deadline for ask in table.mission.open_asks), "an ask would wait for ever"
        if table.deadline:
            table.now = max(table.now, table.deadline) + timedelta(seconds=downtime)
            self.do(inputs.Tick())
            assert table.deadline is None or table.deadline > table.now, "a deadline would fire twice"

    def teardown(self):
        if not hasattr(self, "table"):
            return
        self.do(inputs.CallOff(), self.table.chief)
        mission = self.table.mission
        for position in mission.positions:
            for rung in position.rungs_in(State.SILENT, State.SPARE, State.REFUSED):
                assert self.endings[rung.ask, position.number] or mission.retired, "rule 7: never told"
        assert mission.retired or not +self.moving, "rule 6: a unit is still rolling"

    def check(self, command=None, actor=None):
        self.rule_5(command)
        self.rule_6(actor)
        self.rule_7(command, actor)
        self.rule_9()
        self.our_texts_are_safe()

    def rule_5(self, command):
        table = self.table
        for position in table.mission.positions:
            assert len(position.rungs_in(State.HOLDING)) <= 1
            assert not (position.holder and position.rungs_in(State.ASKING, State.OFFERED))
        for was, now in zip(table.before.positions, table.mission.positions, strict=False):
            is_stale = was.exhausted_at and table.now - was.exhausted_at >= timedelta(minutes=15)
            if is_stale and now.holder and isinstance(command, inputs.Respond):
                assert was.rung_of(now.holder.party.id).state is State.OFFERED
        named = [
            (s.rung.party.id, s.rung.unit) for s in table.mission.held if s.rung.unit and s.rung.is_working
        ]
        assert len(named) == len(set(named))

    def rule_6(self, actor):
        table, mission = self.table, self.table.mission
        for agency, template, values in self.to_officers():
            if template == "orders":
                assert not any(
                    mission.gate_on("orders", mission.positions[n.number - 1]) for n in values["lines"]
                )
                self.moving[agency] += len(values["lines"])
            elif template in STOPS_A_UNIT:
                self.moving[agency] = max(self.moving[agency] - len(values["released"]), 0)
        ordered = Counter(s.rung.party.id for s in mission.held if s.rung.is_working and s.rung.ordered)
        for facts in (e.facts for e in table.events if e.kind == "reported" and e.facts["unreleased"]):
            self.moving[facts["agency"]] -= len(facts["positions"])
        assert +self.moving == ordered
        for _, position, rung in mission.held if mission.is_open else ():
            assert rung.ordered or not rung.is_working or mission.gate_on("orders", position)

        asked_to_confirm = {
            q.facts["agency"]
            for q in mission.ladders[len(table.before.ladders) :]
            if q.purpose is Purpose.CONFIRM
        }
        moved = (
            table.before.fields["staging"] != mission.fields["staging"] if table.before.opened_at else False
        )
        for _, position, rung in table.before.held:
            is_rolling = rung.ordered and rung.is_working and rung.stage != "staged"
            stopped = not mission.positions[position.number - 1].rung_of(rung.party.id).is_working
            by_itself = actor and (
                actor.key == CREW or any(c.agency == rung.party.id for c in actor.contacts)
            )
            if is_rolling and (moved or (stopped and not by_itself)):
                assert rung.party.id in asked_to_confirm

    def rule_7(self, command, actor):
        mission = self.table.mission
        for agency, template, values in self.to_officers():
            if template == "stand_down":
                lines = (*values["filled"], *values["refused"], *values["unfilled"], *values["dropped"])
                for line in lines:
                    key = mission.positions[line.number - 1].rung_of(agency).ask, line.number
                    rung = mission.positions[line.number - 1].rung_of(agency)
                    assert not self.endings[key] or rung.by, "rule 7: told twice without having spoken again"
                    self.endings[key] += 1
            elif template == "recall":
                self.endings.update(
                    (r.ask, p.number) for p in mission.positions for r in p.rungs if r.party.id == agency
                )
        for position in mission.positions:
            if position.holder or position.exhausted_at:
                assert all(r.told for r in position.rungs_in(State.SPARE) if mission.ask_of(r).routes)

    def rule_9(self):
        table = self.table
        was_exhausted = {p.number: p.exhausted_at for p in table.before.positions}
        needed = [p for p in table.mission.positions if not table.mission.is_forgone(p)]
        if any(p.exhausted_at and p.exhausted_at != was_exhausted.get(p.number) for p in needed):
            told = {said.message.to.to for said in table.said if "UNFILLED" in said.text}
            assert told >= {self.table.chief.key, self.coordinator, self.center}
        for position in table.mission.positions:
            assert position.asking or position.exhausted_at or not position.is_wanted or table.mission.is_over

    def our_texts_are_safe(self):
        """Forwarded back to us they do nothing, and only a question holds the form of its answer."""
        for said in self.table.said:
            if said.message.to.channel == "sms":
                assert is_inert(said.text), said.text
                if re.search(r"\bYES \d{3}", said.text):
                    assert said.message.words.template in ASKS_FOR_YES, said.text

    def to_officers(self):
        for said in self.table.said:
            if said.message.to.channel == "sms" and said.message.to.to in self.officers:
                agency = self.table.directory.contacts_at(said.message.to.to)[0].agency
                if said.message.words.values.get("climbed"):
                    continue
                yield agency, said.message.words.template, said.message.words.values


class AnyHistory(History):
    center, sending_center, coordinator, officers = "C0REGION5", "C0ORANGE", COORDINATOR, OFFICERS

    @initialize(
        asked=st.sampled_from(["BOX 5-001", "BOX 5-002", "NEED 2 engines, 1 tanker;"]), gate=st.booleans()
    )
    def request(self, asked, gate):
        self.begin(Tabletop(CHIEF, f"{asked} {DETAILS}", plan=gated(region("florida")[0]) if gate else None))


SETTINGS = settings(
    max_examples=int(os.environ.get("HISTORIES", "40")),
    stateful_step_count=30,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
TestAnyHistory = AnyHistory.TestCase
TestAnyHistory.settings = SETTINGS
