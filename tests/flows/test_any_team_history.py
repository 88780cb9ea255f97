"""The ladder's rules hold for running cards too, and so do their own."""

from collections import Counter

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import initialize, rule

from bot.flows.model import inputs
from bot.flows.model.rungs import SAID_YES, Purpose
from bot.flows.model.teams import Turnout
from bot.language.utterances import Answer
from tests.flows.mobilization import FIRE, Mobilization, phone_of
from tests.flows.tabletop import command, region
from tests.flows.test_any_history import SETTINGS, History, an_index

SENDERS = [a.area for a in region("massachusetts")[1].of_kind("department") if a.id not in ("FRA", "MAR")]
REQUESTS = [
    "NEED ambulance task force",
    "extended; NEED ambulance task force",
    "NEED structural task force",
    "extended; NEED tender task force",
    "NEED 2 ambulance task forces",
    "extended; NEED disaster task force and an ambulance task force",
]


class AnyTeamHistory(History):
    center, sending_center, coordinator = "C0DISTRICT14", "C0DISTRICT13", phone_of("Region 3")
    officers = tuple(phone_of(f"{town} Shift") for town in SENDERS)

    @initialize(asked=st.sampled_from(REQUESTS))
    def request(self, asked):
        self.excused = set()  # the teams that a deviation has let go short
        self.complete = set()
        self.begin(Mobilization(f"{asked}; {FIRE}; GO"))

    @rule(verdicts=st.lists(st.sampled_from(["yes", "yes", "no"]), min_size=1, max_size=4))
    def answer_the_open_pages(self, verdicts):
        pages = [ask for ask in self.table.mission.open_asks if ask.purpose is Purpose.POSITION]
        for ask, verdict in zip(pages, verdicts, strict=False):
            self.do(inputs.Respond(ask.id, Answer(verdict)), self.table.person(ask.party.people[0].mobile))

    @rule(
        who=st.sampled_from(["Region 3", "Region 4", "District 14 Coordinator", "Framingham Fire Chief"]),
        subject=st.sampled_from(
            ["SHORT", "SHORT", "District 4", "District 7", "District 13", "Natick", "Weston"]
        ),
        which=an_index,
    )
    def deviate(self, who, subject, which):
        wanted = [position.number for position in self.table.mission.positions if position.is_wanted] or [1]
        positions = (wanted[which % len(wanted)],) if subject in SENDERS else ()
        order = command("deviate", text=subject, positions=positions, reason="the bridge is out")
        self.do(order, self.table.person(phone_of(who)))
        if who.endswith("Chief"):
            assert self.table.mission == self.table.before

    @rule(word=st.sampled_from(["ask", "heard"]), town=st.sampled_from(SENDERS), which=an_index)
    def ask_out_of_turn(self, word, town, which):
        number = which % len(self.table.mission.positions) + 1
        order = command(word, text=town, positions=(number,), agrees=True)
        self.do(order, self.table.dispatcher(self.center))

    def check(self, command=None, actor=None):
        super().check(command, actor)
        self.only_a_complete_team_moves()
        self.an_alternate_fills_one_position()
        self.each_call_has_one_team_or_has_been_reported()

    def only_a_complete_team_moves(self):
        """Worked out from the plan's make-up, and not from the flows' own reckoning."""
        mission, plan = self.table.mission, self.table.plan
        accepted = [
            e.facts for e in self.table.events if e.kind == "deviated" and e.facts["change"] == "short"
        ]
        for index, muster in enumerate(mission.team_turns):
            held = [p for p in mission.positions_of(muster) if p.holder]
            units = Counter("Task Force Leader" if p.leads else p.title for p in held)
            if units >= Counter(plan.teams[muster.force.kind].units):
                self.complete.add(index)
            if any(each["subject"] == muster.force.name for each in accepted):
                self.excused.add(index)
            is_first = all(earlier.force.kind != muster.force.kind for earlier in mission.team_turns[:index])
            if any(position.holder.ordered for position in held):
                assert index in self.complete | self.excused or (
                    is_first and mission.rules.mode == "immediate"
                )

    def an_alternate_fills_one_position(self):
        mission = self.table.mission
        outsiders = {each.subject for each in mission.deviations if each.what == "unit"}
        for muster in mission.team_turns:
            listed = Counter((member.agency, member.resource) for member in muster.force.members)
            taken = Counter(
                (rung.party.id, position.title)
                for position in mission.positions_of(muster)
                for rung in position.rungs_in(*SAID_YES)
                if rung.party.id not in outsiders
            )
            assert taken <= listed

    def each_call_has_one_team_or_has_been_reported(self):
        mission = self.table.mission
        assert (
            max(Counter(m.call for m in mission.team_turns if m.state is Turnout.GOING).values(), default=0)
            <= 1
        )
        for muster in mission.team_turns if mission.is_open else ():
            positions = mission.positions_of(muster)
            if muster.state is Turnout.MUSTERING:
                assert any(position.asking for position in positions), "a team would wait for ever"
            elif muster.state is Turnout.SHORT:
                assert muster.until > self.table.now
            elif muster.state is not Turnout.GOING:
                assert not any(p.asking or (p.holder and p.holder.is_working) for p in positions)
        if len(mission.unmet_calls) > len(self.table.before.unmet_calls) and mission.is_open:
            told = {said.message.to.to for said in self.table.said if "UNFILLED" in said.text}
            assert told >= {self.table.chief.key, self.coordinator}
            assert mission.status != "filled"


TestAnyTeamHistory = AnyTeamHistory.TestCase
TestAnyTeamHistory.settings = settings(
    SETTINGS, max_examples=SETTINGS.max_examples // 2
)  # its missions are larger
