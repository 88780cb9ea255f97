import pytest

from bot.engine.wording import catalog
from bot.errors import RuncardError
from bot.paperwork import files
from bot.plans.deployment import ICS_FORMS
from bot.plans.loading import SHIPPED, load_plan

TYPED = '#panic("x") *a* _b_ $c$ <d> @e // f ] -- \\ {{ 7*7 }}'


@pytest.mark.parametrize("form", ICS_FORMS)
def test_typed_text_stays_text_and_a_drill_says_so_on_every_page(story, form):
    s = story(drill=True, incident=TYPED)
    s.of(1, "committed", "Orlando", {1: "E1", 2: "E7"})
    for minute in range(2, 50):
        s.add(minute, "activity", "Orlando", what="damage", text="a hose", positions=[1], units=["E1"])
    pages = s.pages(form)
    assert TYPED in pages[0]
    assert all("DRILL:NOTAREALINCIDENT" in page.replace(" ", "") for page in pages)


def test_each_activity_log_starts_a_page_and_numbers_its_own(story):
    s = story()
    s.of(1, "committed", "Orlando", {1: "E1", 2: "E7"})
    for minute in range(2, 42):
        s.add(minute, "activity", "Orlando", what="log", text=f"house {minute}.", positions=[1], units=["E1"])
    first, second, other = s.pages("ics-214")
    assert "Page1of2" in first and "Page2of2" in second and "Page1of1" in other
    assert all(f"house {minute}." in first + second for minute in range(2, 42))
    assert "house" not in other and "DRILL" not in other


def test_a_line_longer_than_a_page_runs_on_to_the_next(story):
    s = story()
    s.of(1, "committed", "Orlando", {1: "E1"})
    s.add(2, "activity", "Orlando", what="log", text="line\n" * 250, positions=[1], units=["E1"])
    assert "Page1of5" in s.pages("ics-214")[0]


def test_a_unit_that_never_arrived_is_not_checked_in(story):
    s = story()
    s.of(1, "committed", "Orlando", {1: "E1", 2: "E7"})
    s.report(30, "staged", "Orlando", {1: "E1"})
    s.add(40, "called_off", "Chief")
    listed, _, absent = s.pages("ics-211")[0].partition("No check-in on record")
    assert "Engine E1" in listed and "04/14/2026 14:30" in listed and "E7" not in listed
    assert "Engine E7, Orlando (called off 04/14/2026 14:40)" in absent


async def test_a_mission_with_no_unit_has_no_unit_forms(story):
    made = dict(await files.make(story(drill=True).log, catalog()))
    forms = ["request.pdf", "ics-211.pdf", "ics-213rr.pdf", "after-action.pdf"]
    assert list(made) == [f"DRILL-26-0001-{name}" for name in (*forms, "log.csv", "log.json")]
    assert all(made[f"DRILL-26-0001-{name}"].startswith(b"%PDF") for name in forms)


async def test_a_broken_template_is_named(story, tmp_path, monkeypatch):
    (tmp_path / "request.typ").write_text("#nonsense")
    monkeypatch.setattr(files, "TEMPLATES", tmp_path)
    with pytest.raises(RuncardError, match=r"cannot be set: request\.typ: unknown variable"):
        await files.make(story().log, catalog())


async def test_a_deployment_names_its_forms_and_they_show_its_own_fields(story):
    rules = {"title": "Statewide", "mode": "rapid", "fields": {"task_no": {"title": "Tasking number"}}}
    s = story(rules=rules | {"forms": ["request", "ics-214"]}, task_no="T-77")
    assert list(dict(await files.make(s.log, catalog()))) == [
        f"26-0001-{name}" for name in ("request.pdf", "log.csv", "log.json")
    ]
    assert all(text in s.pages("request")[0] for text in ("Statewide, rapid", "TASKING NUMBER", "T-77"))


def test_a_plan_cannot_name_a_form_that_does_not_exist(tmp_path):
    plan, heading = (SHIPPED / "florida.toml").read_text(), "[deployments.regional]\n"
    (tmp_path / "plan.toml").write_text(plan.replace(heading, heading + 'forms = ["ics-999"]\n'))
    with pytest.raises(
        RuncardError, match=r"deployments\.regional\.forms: 'ics-999' is not one of the forms"
    ):
        load_plan(str(tmp_path / "plan.toml"))


def deployed(story):
    rules = {"activation_order": {"number": "state"}, "fields": {"state": {"title": "No."}}}
    s = story(rules=rules, incident=TYPED, location="17R MM 6012 3045", state="1234", staging="the park")
    order = {"number": "1234", "area": "Orange", "contact": ["Chief", "+14075550100"], "coordinators": {}}
    order |= {"leave_by": "2026-04-14T21:00Z", "until": "2026-04-21T18:00Z"}
    s.of(1, "committed", "Orlando", {1: "E1", 2: "E7"})
    s.of(2, "estimated", "Orlando", {1: "E1"}, hourly="310.00", transport="450.00", doubted=["hourly"])
    s.of(2, "rostered", "Orlando", {1: "E1"}, crew=[{"name": "Doe", "role": "LT", "cell": "+14075550142"}])
    s.of(3, "ordered", "Orlando", {1: "E1"}, order=order)
    s.add(99, "activity", "Orlando", what="sitrep", text="40 moved. Objectives: rest", positions=[], units=[])
    return s


FLORIDA_FORMS = {
    "rfa": ["17R MM 60 30", "the park", "Not yet given"],
    "rtar": ["$310.00", "$450.00", "CHECK: unusual"],
    "form-2": ["Doe", "(407) 555-0142", "Not yet given"],
    "activation-order": [
        "1234 / Orlando / E1",
        "17R MM 60 30",
        "(407) 555-0100",
        "04/14/2026 17:00",
        "04/21/2026",
    ],
    "mission-book": ["1234 / Orlando / E1", "(407) 555-0142", "ICS 214", "ICS 221"],
    "daily-report": ["40 moved.", "PERIODrest", "Engine E1"],
}


@pytest.mark.parametrize("form", FLORIDA_FORMS)
def test_a_deployments_forms_hold_what_was_filed(story, form):
    text = "".join(deployed(story).pages(form))
    assert [words for words in (TYPED, *FLORIDA_FORMS[form]) if words not in text] == []
    assert ("E7" in text) == (form in ("rtar", "form-2", "mission-book")), "E7 has no orders"


def test_ics_211_gives_the_place_where_each_unit_checked_in(story):
    s = story(staging="Heritage Park")
    s.of(2, "committed", "Orlando", {1: "E1", 2: "E7"})
    s.report(20, "staged", "Orlando", {1: "E1"})
    s.add(30, "amended", "Chief", fields={"staging": "Lakefront School"})
    s.report(40, "staged", "Orlando", {2: "E7"})
    s.add(50, "amended", "Chief", fields={"staging": "Fairgrounds"})
    (page,) = s.pages("ics-211")
    assert "14:20Heritage Park" in page and "14:40Lakefront School" in page and "Fairgrounds" not in page
