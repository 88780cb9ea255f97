"""The papers that are owed before orders, on Florida's statewide deployment."""

from copy import deepcopy
from datetime import timedelta

import pytest

from bot.flows.commands import understand
from bot.flows.model import inputs
from bot.flows.model.dossier import Estimate, Member
from bot.flows.model.rungs import Purpose
from bot.language.utterances import Answer, Request
from tests.flows.tabletop import Tabletop

CHIEF, OCOEE, APOPKA = "+14075550100", "+14075550117", "+14075550115"
MANAGER, DESK, REGION_5, REGION_4 = "+18505550162", "+18505550161", "+14075550150", "+18135550154"
APPROVERS = ("+14075550170", DESK, "+18505550160")


class Table(Tabletop):
    """Ocoee and Apopka have each said yes to a tender."""

    def __init__(self, place="17R MM 60 30"):
        details = "staging Heritage Park; officer BC Doe; mission water supply"
        super().__init__(CHIEF, f"STATEWIDE NEED 2 tankers; barn fire at {place}; {details}; GO")
        self.at_first = self.heard(CHIEF)
        for approver in APPROVERS:
            self.answer(approver, Purpose.GATE, Answer("approve"))
        self.answer(OCOEE, Purpose.POSITION, Answer("yes", units=("T39",)))
        self.answer(APOPKA, Purpose.POSITION, Answer("yes", units=("T1",)))

    def answer(self, phone, purpose, answer):
        ask = next(a for a in reversed(self.mission.asks) if a.purpose is purpose and a.went_to({phone}))
        self.do(inputs.Respond(ask.id, answer), self.person(phone))

    def text(self, phone, text):
        said = understand(text, self.plan)
        self.do(
            inputs.Amend(said, text) if isinstance(said, Request) else said,
            self.person(phone),
        )
        return self.heard(phone)

    def file(self, *crew, estimate=Estimate("200.00", "100.00")):  # noqa: B008
        number = self.mission.holdings()["OCO"][0].ladder.number
        dossier = deepcopy(self.mission.dossiers["OCO"])
        if estimate:
            dossier.estimate, dossier.estimated = estimate, [number]
        for member in crew:
            dossier.place(member, number)
        self.do(inputs.File("OCO", dossier), self.person(OCOEE))

    def heard(self, phone):
        return "\n".join(said.text for said in self.said if said.message.to.to == phone)

    def wait(self, **span):
        """The events of every deadline on the way."""
        end, events = self.now + timedelta(**span), []
        while self.deadline and self.deadline <= end:
            self.now = self.deadline
            self.do(inputs.Tick())
            events += self.events
        self.now = end
        return events

    @property
    def moving(self):
        return {slot.rung.unit for slot in self.mission.held if slot.rung.ordered}


DOE, ROE = Member("p1", "Doe", has_contact=True), Member("p2", "Roe")


def test_orders_wait_for_the_last_paper_and_for_every_members_contact():
    table = Table()
    table.file(DOE, ROE, estimate=None)
    table.file()
    assert not table.moving
    table.file(Member("p2", "Roe", has_contact=True))
    assert table.moving == {"T39"}
    assert "1 km grid: 17R MM 60 30" in table.heard(OCOEE) and "FL-26-0001 / OCO / T39" in table.heard(OCOEE)


def test_a_request_with_no_grid_holds_everyone_until_the_chief_gives_one():
    table = Table("14 Oak St")
    assert "lacks the incident's grid" in table.at_first
    table.file(DOE)
    assert not table.moving
    table.wait(minutes=15)
    assert "no unit gets orders without" in table.heard(CHIEF)
    table.text(CHIEF, "location: 14 Oak St 17R MM 6012 3045")
    assert table.moving == {"T39"}


def test_a_waiver_lets_units_go_ahead_of_the_request_and_the_estimate_which_are_then_chased():
    table = Table("14 Oak St")
    table.file(DOE, estimate=None)
    table.text(MANAGER, "WAIVE people are trapped")
    assert table.moving == {"T39"} and "1 km grid: to follow" in table.heard(OCOEE)

    def chased(hours):
        events = table.wait(hours=hours)
        return [e.facts["papers"] for e in events if e.kind == "papers_chased" and e.facts["agency"] == "OCO"]

    assert chased(25) == [["request (RFA)", "cost estimate (RTAR)"]] * 2
    table.text(OCOEE, "ESTIMATE $250/h, $400 transport")
    table.text(CHIEF, "location: 17R MM 60 30")
    assert chased(25) == []


@pytest.mark.parametrize(
    ("phone", "text", "reason"),
    [
        (DESK, "WAIVE it is urgent", "only this mission's incident manager may waive"),
        (CHIEF, "OVERRIDE ALL: it is urgent", "regional coordinator or state coordinator may override"),
        (REGION_4, "OVERRIDE ALL: it is urgent", "only this mission's regional coordinator"),
        (REGION_5, "OVERRIDE it is urgent", "like: OVERRIDE Ocoee: it is urgent"),
        (REGION_5, "OVERRIDE Ocoee:", "your reason"),
        (OCOEE, "ESTIMATE $250 and $400", "each with its word"),
        (OCOEE, "ROSTER T39 Doe, doe", "each person once"),
        (OCOEE, "ROSTER T1 Doe", "Which one?"),
        (OCOEE, "HOURS T39 8", "no orders yet"),
    ],
)
def test_a_refusal_gives_its_reason_and_keeps_what_was_typed(phone, text, reason):
    table = Table()
    assert reason in table.text(phone, text)
    assert table.mission == table.before
    assert [(event.kind, event.facts["text"]) for event in table.events] == [("note", text)]


def test_an_override_is_logged_and_covers_neither_the_estimate_nor_another_agency():
    table = Table()
    assert "still waits for the cost estimate" in table.text(REGION_5, "OVERRIDE Ocoee: no signal")
    (event,) = table.events
    assert (event.kind, event.who, event.facts["reason"]) == (
        "overridden",
        "Region 5 Coordinator",
        "no signal",
    )
    assert not table.moving
    table.text(MANAGER, "WAIVE")
    assert table.moving == {"T39"}


def test_papers_do_not_pass_to_the_unit_that_follows_one_that_dropped_out():
    table = Table()
    table.file(DOE)
    table.answer(OCOEE, Purpose.POSITION, Answer("unable"))
    table.answer(OCOEE, Purpose.POSITION, Answer("yes", units=("T40",)))
    assert "T40" in table.heard(OCOEE) and not table.moving


@pytest.mark.parametrize("text", ["ROSTER T39 Doe, wife 407-555-0190", "CONTACTS Doe household 407-555-0190"])
def test_an_emergency_contact_by_text_is_refused_and_not_kept(text):
    table = Table()
    assert "only on the form" in table.text(OCOEE, text)
    assert table.events == [] and table.mission == table.before


def test_a_mission_that_nobody_closes_still_loses_its_contacts_and_moves_nobody():
    table = Table()
    assert "contacts_erased" not in [event.kind for event in table.wait(days=36)]
    assert "contacts_erased" in [event.kind for event in table.wait(days=2)]
    assert not table.moving and not table.mission.timers


def test_an_agency_whose_unit_broke_down_is_still_invited_to_claim():
    table = Table()
    table.file(DOE)
    table.answer(OCOEE, Purpose.POSITION, Answer("unable"))
    assert "You owe none" in table.text(OCOEE, "PAPERS")
    table.do(inputs.CallOff(), table.chief)
    assert "reimbursement workbook" in table.heard(OCOEE) and "workbook" not in table.heard(APOPKA)
