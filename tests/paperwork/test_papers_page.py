"""The papers page, from several copies at once."""

import re

import pytest

from bot.drill.stage import Stage
from tests.paperwork.filing import (
    CHIEF,
    COORDINATOR,
    COSTS,
    LOE,
    OCOEE,
    ORLANDO,
    POE,
    ROE,
    answer,
    commit,
    deploy,
    facts,
    has_orders,
    rung_for,
    tab,
)

ROES, LOES, POES = (f"(407) 555-019{n}" for n in range(3))


@pytest.fixture
async def stage():
    async with Stage(slack="off") as stage:
        yield stage


async def test_a_corrected_name_keeps_its_contact(stage):
    await commit(stage)
    await stage.fill_in(OCOEE, {"T39 person 1": ROE})
    page = await (await tab(stage)).save(COSTS | {"T39 person 1": "Driver Rowe"})
    assert await rung_for(stage) == {"Driver Rowe": ROES} and has_orders(stage)
    assert "given for" not in page.text


async def test_a_contact_that_may_be_another_persons_is_marked_until_it_is_replaced(stage):
    await deploy(stage)
    page = await (await tab(stage)).save({"T39 person 1": "Captain Poe"})
    assert "Captain Poe has the emergency contact that was given for Driver Roe" in page.text
    assert (await facts(stage))["contacts"]["rows"][0]["given_for"] == "Driver Roe"
    await page.save({"T39 person 1": POE})
    assert "given for" not in page.text and (await rung_for(stage))["Captain Poe"] == POES


@pytest.mark.parametrize(
    ("typed", "rung"),
    [
        (["Medic Loe", "Driver Roe"], {"Medic Loe": LOES, "Driver Roe": ROES}),
        (["Medic Loe", "-"], {"Medic Loe": LOES}),
        (["Captain Poe", "", "Driver Roe"], {"Captain Poe": "", "Medic Loe": LOES, "Driver Roe": ROES}),
        (["-", "", "Driver Roe"], {"Medic Loe": LOES, "Driver Roe": ROES}),
        (["-", "-"], {}),
    ],
)
async def test_a_name_that_moves_to_another_row_takes_its_contact_along(stage, typed, rung):
    await deploy(stage)
    page = await (await tab(stage)).save({f"T39 person {n}": name for n, name in enumerate(typed, 1)})
    assert page.status == 200 and list((await rung_for(stage)).items()) == list(rung.items())


async def test_a_stale_copy_takes_nobody_off_and_sends_no_orders(stage):
    await commit(stage)
    one, other = await tab(stage), await tab(stage)
    await one.save({"T39 person 1": "Medic Loe", "T39 person 2": "Captain Poe"})
    await other.save(COSTS | {"T39 person 1": ROE})
    assert await rung_for(stage) == {"Medic Loe": "", "Captain Poe": "", "Driver Roe": ROES}
    assert "T39 lacks: emergency contacts (for Medic Loe; Captain Poe)" in other.text and not has_orders(
        stage
    )


async def test_the_same_person_from_two_copies_or_a_second_tap_is_one_person(stage):
    await commit(stage)
    one, other = await tab(stage), await tab(stage)
    await one.save({"T39 person 1": "driver roe, , 407-555-0140"})
    other.page.type({"T39 person 1": "Driver Roe, EN, , Roe household, family, 407-555-0190"})
    for _ in range(2):
        page = await tab(stage, post=other.page.values)
        assert page.status == 200 and page.under("T39 person 1")[:3] == ["driver roe", "EN", "(407) 555-0140"]
    assert await rung_for(stage) == {"driver roe": ROES}


async def test_two_changes_to_one_box_are_put_to_the_second_author(stage):
    await deploy(stage)
    one, other = await tab(stage), await tab(stage)
    await one.save(
        {"Hourly": "300", "T39 person 1": ", , , Roe parents, , 407-555-0195", "T39 person 2": "-"}
    )
    typed = {"T39 person 1": ", LT, , Roe neighbors, , 407-555-0196", "T39 person 2": ", EMT"}
    await other.save({"Hourly": "250", "Transport": "0"} | typed)
    for said in ("somebody made this 300.00", "somebody gave a contact", "somebody took this person off"):
        assert said in other.faults
    assert "$300.00 an hour, $0.00 transport" in other.text
    assert await rung_for(stage) == {"Driver Roe": "(407) 555-0195"}
    await other.save()
    assert "$250.00 an hour" in other.text and other.under("T39 person 2")[:2] == ["Medic Loe", "EMT"]
    assert await rung_for(stage) == {"Driver Roe": "(407) 555-0196", "Medic Loe": LOES}


async def test_an_emptied_estimate_or_only_person_is_owed_again(stage):
    await commit(stage)
    page = await (await tab(stage)).save(COSTS | {"T39 person 1": "Driver Roe, EN"})
    await page.save({"Hourly": "-", "Transport": "-", "T39 person 1": "-"})
    assert "T39 lacks: cost estimate (RTAR), crew roster, emergency contacts" in page.text
    (agency,) = (await facts(stage))["papers"]["agencies"]
    assert (agency["estimate"]["hourly"], agency["units"][0]["crew"]) == ("", [])


async def test_what_is_good_is_saved_and_the_rest_comes_back_named(stage):
    await commit(stage)
    page = await (await tab(stage)).save(
        {
            "Hourly": "215.50",
            "T39 person 1": "Driver Roe, EN, 555-0140, Roe household, family, 407-555-0190 x12",
            "T39 person 2": ", PM, , Loe household, family, 407-555-0191",
            "T39 person 3": "Captain Poe, , , Poe household, , 407-555-0192 ask for the nurse",
            "T39 person 4": "Probie Moe, , , Moe household",
        }
    )
    assert await rung_for(stage) == {"Driver Roe": ROES + " ext. 12", "Captain Poe": POES, "Probie Moe": ""}
    assert "$215.50 an hour, NO transport cost yet" in page.text
    assert page.faults.splitlines() == [
        "T39 person 1 Cell (optional): Give 10 digits, with the area code.",
        "T39 person 2 24-hour phone: Only (407) 555-0192 can be kept here. Take out the rest.",
        "T39 person 3 24-hour phone: This is needed too.",
        "T39 person 4 Full name: This is needed too.",
    ]
    mended = [", , -", ", , , , , -", ", , , , , 407-555-0193", "Medic Loe"]
    await page.save({"Transport": "0"} | {f"T39 person {n}": each for n, each in enumerate(mended, 1)})
    assert has_orders(stage) and (await rung_for(stage))["Medic Loe"] == LOES


async def test_one_phone_of_a_contact_can_be_corrected_alone(stage):
    await deploy(stage)
    await stage.fill_in(OCOEE, {"T39 person 1": ", , , , , , +44 20 7946 0958"})
    row = (await facts(stage))["contacts"]["rows"][0]
    assert (row["name"], row["phone"], row["phone2"]) == ("Roe household", ROES, "+442079460958")


async def test_a_roster_by_text_keeps_what_it_leaves_out_and_names_whom_it_takes_off(stage):
    await deploy(stage)
    await stage.text(OCOEE, "ROSTER T39 LT Roe")
    assert "Taken off: Medic Loe" in stage.texts(OCOEE)[-1]
    assert (await tab(stage)).under("T39 person 1")[:3] == ["Driver Roe", "LT", "(407) 555-0140"]
    await stage.text(OCOEE, "ROSTER T39 Driver Roe, Medic Loe, Roe Jr")
    assert await rung_for(stage) == {"Driver Roe": ROES, "Medic Loe": LOES, "Roe Jr": ""}


async def test_typing_outlives_its_link_and_the_new_link_goes_only_to_the_holder(stage):
    await commit(stage)
    old, one, other = stage.link(OCOEE), await tab(stage), await tab(stage)
    await stage.wait(24 * 3600 + 60)
    sent = len(stage.texts(OCOEE))
    await one.save(COSTS | {"T39 person 1": ROE + ", 078-05-1120"})
    await other.save({"T39 person 1": LOE})
    assert one.status == 401 and "nothing is lost" in one.text and await rung_for(stage) == {}
    assert len(stage.texts(OCOEE)) == sent + 1 and "Roe" not in (await tab(stage, link=old)).text

    page = await tab(stage)
    assert "not saved yet" in page.text and page.under("T39 person 1") == [*ROE.split(", "), ""]
    await page.save()
    assert page.under("T39 person 1")[0] == "Medic Loe"
    await page.save()
    assert "not saved yet" not in page.text
    assert await rung_for(stage) == {"Driver Roe": ROES, "Medic Loe": LOES}


async def test_typing_for_a_unit_that_has_gone_is_shown_and_not_given_to_the_next(stage):
    await commit(stage)
    one, other = await tab(stage), await tab(stage)
    await stage.text(OCOEE, "UNABLE")
    await one.save(COSTS | {"T39 person 1": ROE})
    assert "no place for it now 215.50 180 Driver Roe EN" in one.text
    await answer(stage, OCOEE, "T40")
    await other.save(COSTS | {"T39 person 1": ROE})
    assert "This position now has T40" in other.faults and not has_orders(stage)
    await other.save()
    assert has_orders(stage)


async def test_a_post_from_the_first_releases_page_adds_and_takes_nobody_off(stage):
    await commit(stage)
    await stage.fill_in(OCOEE, {"T39 person 1": LOE})
    boxes = zip(("name", "role", "cell", "contact", "relationship", "phone"), ROE.split(", "), strict=True)
    old = {"positions": "[1]", "hourly": "215.50", "transport": "180", "1.2.name": ""}
    assert (await tab(stage, post=old | {f"1.1.{box}": typed for box, typed in boxes})).status == 200
    assert await rung_for(stage) == {"Medic Loe": LOES, "Driver Roe": ROES} and has_orders(stage)


async def test_units_without_names_can_be_told_apart_and_the_one_that_lacks_papers_is_named(stage):
    await commit(stage, "8 engines", "", by=ORLANDO)
    page = await tab(stage, who=ORLANDO)
    first, second, third = re.findall(r"Crew of (Engine #\d)", page.text)
    await page.save(COSTS | {f"{first} person 1": ROE, f"{third} person 1": LOE})
    assert f"sent for {first}, {third}. {second} must not move yet" in page.text
    assert f"{second} lacks: crew roster" in page.text
    assert [row["unit"] for row in (await facts(stage))["contacts"]["rows"]] == [first, third]
    assert f"Respond with A) {first} C) {third}." in "".join(stage.texts(ORLANDO))
    await stage.text(ORLANDO, f"ENROUTE {third.split()[1]}")
    assert f": {third} en route." in stage.texts(ORLANDO)[-1]
    assert f"{third} rates" in (await tab(stage, "/hours", ORLANDO)).text


async def test_a_namesake_on_another_unit_is_another_person(stage):
    await commit(stage, "8 engines", "E1 E2 E3", by=ORLANDO)
    await stage.fill_in(ORLANDO, {"E1 person 1": "Roe, , , Roe household, , 407-555-0190"})
    await stage.text(ORLANDO, "ROSTER E2 Roe")
    page = await (await tab(stage, who=ORLANDO)).save(
        {"E3 person 1": "Roe, , , Kin, , 407-555-0191", "E3 person 2": "roe"}
    )
    assert (
        "on more than one unit" in page.text
        and "E3 person 2 Full name: This name is on this unit twice" in page.faults
    )
    rows = (await facts(stage))["contacts"]["rows"]
    assert [(row["unit"], row["phone"]) for row in rows] == [("E1", ROES), ("E2", ""), ("E3", LOES)]


@pytest.mark.parametrize("by_text", [False, True])
async def test_somebody_on_two_units_who_is_taken_off_one_keeps_their_contact(stage, by_text):
    await commit(stage, "8 engines", "E1 E2", by=ORLANDO)
    await stage.fill_in(ORLANDO, {"E1 person 1": ROE, "E1 person 2": LOE})
    page = await (await tab(stage, who=ORLANDO)).save(COSTS | {"E2 person 1": "Driver Roe"})
    assert "take them off the wrong one" in page.text
    await (stage.text(ORLANDO, "ROSTER E1 Medic Loe") if by_text else page.save({"E1 person 1": "-"}))
    assert await rung_for(stage) == {"Medic Loe": LOES, "Driver Roe": ROES}
    page = await tab(stage, who=ORLANDO)
    assert "Your papers are in. Your orders have been sent" in page.text and "given for" not in page.text
    assert page.under("E2 person 1")[:3] == ["Driver Roe", "EN", "(407) 555-0140"]

    await page.save(
        {"E2 person 1": ", , , , , 407-555-0195", "E1 person 2": "Driver Roe, , , Kin, , 407-555-0196"}
    )
    rows = (await facts(stage))["contacts"]["rows"]
    assert [(row["unit"], row["phone"][-4:]) for row in rows[1:]] == [("E1", "0196"), ("E2", "0195")]


@pytest.mark.parametrize(("name", "cell"), [("Roe", ""), ("Driver Roe", "407-555-0141")])
async def test_a_contact_does_not_pass_to_one_who_may_be_somebody_else(stage, name, cell):
    await commit(stage, "8 engines", "E1 E2", by=ORLANDO)
    people = {"E1 person 1": ROE.replace("Driver Roe", name), "E2 person 1": f"{name}, , {cell}"}
    page = await (await tab(stage, who=ORLANDO)).save(people)
    await page.save({"E1 person 1": "-"})
    assert await rung_for(stage) == {name: ""}


async def test_a_report_moves_the_units_with_orders_and_names_the_one_that_waits(stage):
    await commit(stage, "8 engines", "E1 E2", by=ORLANDO)
    await stage.fill_in(ORLANDO, COSTS | {"E1 person 1": ROE})
    await stage.text(ORLANDO, "ENROUTE")
    said = stage.texts(ORLANDO)[-1]
    assert "E1 en route" in said
    assert "E2 has no orders yet and must not move: it waits for the crew roster" in said
    await stage.text(ORLANDO, "ENROUTE")
    assert "no orders yet for E2" in stage.texts(ORLANDO)[-1]
    await stage.text(ORLANDO, "PAPERS")
    assert re.search("(?s)Do not move E2 yet.*ROSTER E2", stage.texts(ORLANDO)[-1])
    await stage.text(CHIEF, "RELEASE E1")
    assert "Still committed: Engine E2" in stage.texts(ORLANDO)[-1]
    assert "Orders stand" not in "".join(stage.texts(ORLANDO))


async def test_a_held_unit_that_lets_another_page_lapse_is_not_told_that_orders_stand(stage):
    await commit(stage, "1 tanker")
    await stage.text(CHIEF, "ADD 1 engine")
    for who in ("Osceola Emergency Manager", "ESF 4/9 Desk", "State Coordinator"):
        await stage.text(who, "APPROVE")
    await stage.text(COORDINATOR, "ASK Ocoee FOR 2")
    await stage.wait(4 * 3600)
    (said,) = [text for text in stage.texts(OCOEE) if "DO NOT RESPOND" in text]
    assert "Still committed: Water Tender T39" in said and "Orders stand" not in said
