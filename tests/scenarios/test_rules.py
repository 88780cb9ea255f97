"""The twelve rules of the ladder, through the real bot."""

from dataclasses import replace

from bot.directory.model import Card, CardRow
from bot.directory.storage import save
from bot.drill.standins.faults import NoAnswer, Refuse, Undelivered
from bot.plans.loading import SHIPPED
from tests.scenarios.region import (
    APOPKA_CAPTAIN,
    CHIEF,
    COORDINATOR,
    COUNTY,
    DETAILS,
    DISPATCH,
    answer,
    code,
    count,
    last,
    missions,
    pages,
    positions,
    request,
    sample,
    slack,
)

APOPKA, OCOEE, SEMINOLE, ORANGE, ORLANDO = (
    f"{name} Shift" for name in ("Apopka", "Ocoee", "Seminole", "Orange County", "Orlando")
)


async def test_rule_1_all_positions_climb_at_once_each_in_card_order(stage_factory):
    async with stage_factory() as stage:
        await request(stage, "5-001")
        assert [agency for _, agency, _ in await positions(stage)] == ["Orange"] * 3 + ["Orlando"] * 2 + [
            "Winter"
        ]
        await answer(stage, ORANGE, "NO")
        asked = [agency for _, agency, _ in await positions(stage)]
        assert asked == ["Orlando", "Orlando", "Apopka", "Orlando", "Orlando", "Winter"]
        assert len(pages(stage, "Airport Shift")) == 1
        assert not stage.texts("Reedy Creek")


async def test_rule_2_one_page_goes_to_every_officer_and_the_center_and_the_first_answer_counts(
    stage_factory,
):
    async with stage_factory(sample(APOPKA_CAPTAIN)) as stage:
        await request(stage)
        assert pages(stage, APOPKA) == pages(stage, "Apopka Captain")
        assert stage.posts(COUNTY)[0].labelled("Responding")
        await answer(stage, APOPKA, rest="T3")
        assert "Apopka Shift Commander said yes" in last(stage, "Apopka Captain")
        await answer(stage, "Apopka Captain", rest="T4")
        assert "T4: no position for it, do not send" in last(stage, "Apopka Captain")
        assert await positions(stage) == [("committed", "Apopka", "T3")]


async def test_rule_2_a_colleagues_no_is_queried_and_ones_own_gives_the_position_back(stage_factory):
    async with stage_factory(sample(APOPKA_CAPTAIN)) as stage:
        await request(stage)
        await answer(stage, APOPKA)
        await answer(stage, "Apopka Captain", "NO")
        assert "had said yes, and that stands" in last(stage, "Apopka Captain")
        assert await positions(stage) == [("committed", "Apopka", None)]
        await answer(stage, APOPKA, "NO")
        assert await positions(stage) == [("asking", "Ocoee", None)]
        assert "DO NOT RESPOND" in last(stage, "Apopka Captain")


async def test_rule_2_a_yes_after_a_no_is_a_late_yes(stage_factory):
    async with stage_factory(sample(APOPKA_CAPTAIN)) as stage:
        await request(stage)
        await answer(stage, APOPKA, "NO")
        assert "said no" in last(stage, "Apopka Captain")
        await answer(stage, "Apopka Captain")
        assert await positions(stage) == [("committed", "Apopka", None)]
        assert "DO NOT RESPOND" in last(stage, OCOEE)


async def test_rule_3_the_wait_runs_from_when_the_provider_took_the_page(stage_factory):
    async with stage_factory() as stage:
        stage.twilio.faults.add(Refuse(503))
        await request(stage)
        await stage.wait(60)
        stage.twilio.faults.clear()
        await stage.wait(5)
        taken = stage.record.sent("text", stage.cast.phone(APOPKA))[-1].at
        await stage.wait(200)
        (next_page,) = stage.record.sent("text", stage.cast.phone(OCOEE))
        assert 180 <= (next_page.at - taken).total_seconds() <= 181


async def test_rule_3_a_rung_ends_at_once_when_nobody_can_be_reached(stage_factory):
    async with stage_factory(sample(APK={"center": ""})) as stage:
        stage.twilio.faults.add(Undelivered(), to=stage.cast.phone(APOPKA))
        stage.twilio.faults.add(NoAnswer("failed"), to=stage.cast.phone(APOPKA))
        await request(stage)
        await stage.wait(3)
        assert await positions(stage) == [("asking", "Ocoee", None)]


async def test_rule_3_an_agency_with_no_phone_is_waited_for_in_slack(stage_factory):
    async with stage_factory(sample(without=["Apopka Shift Commander"])) as stage:
        await request(stage)
        await stage.wait(179)
        assert not stage.texts(OCOEE)
        await stage.wait(2)
        assert len(pages(stage, OCOEE)) == 1


async def test_rule_4_an_outage_is_not_a_no_and_dispatch_can_answer_by_radio(stage_factory):
    async with stage_factory(runcard_answer_seconds=10) as stage:
        stage.twilio.faults.add(Refuse(503))
        await request(stage)
        await stage.wait(30)
        assert await positions(stage) == [("asking", "Apopka", None)]
        (radio,) = [post for post in stage.posts(DISPATCH) if "our page to Apopka" in post.text]
        await stage.click(DISPATCH, "Responding", post=radio)
        assert await positions(stage) == [("committed", "Apopka", None)]
        await stage.wait(10)
        assert "this has not reached Apopka Shift Commander.\nORDERS" in await slack(stage)


async def test_rule_5_a_late_yes_takes_only_a_position_that_nobody_holds(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await stage.wait(181)
        await answer(stage, OCOEE)
        await answer(stage, APOPKA)
        assert await positions(stage) == [("committed", "Ocoee", None)]
        assert "DO NOT RESPOND" in last(stage, APOPKA)
        assert not count(stage, APOPKA, "ORDERS")


async def test_rule_5_after_fifteen_minutes_unfilled_a_yes_is_an_offer(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        for agency in (APOPKA, OCOEE, SEMINOLE):
            await answer(stage, agency, "NO")
        await stage.restart(after=15 * 60)
        await answer(stage, OCOEE)
        assert await positions(stage) == [("unfilled", None, None)]
        await answer(stage, CHIEF, "DENY")
        assert "DO NOT RESPOND" in last(stage, OCOEE)
        await answer(stage, APOPKA)
        await slack(stage)
        await stage.click(DISPATCH, "Accept")
        assert await positions(stage) == [("committed", "Apopka", None)]
        assert count(stage, APOPKA, "ORDERS") == 1


async def test_rule_6_orders_wait_for_the_plans_gates(stage_factory, tmp_path):
    gate = """
        [[deployments.regional.gates]]
        name = "a mission number"
        holds = "orders"
        approvers = ["state coordinator"]
    """
    (plan := tmp_path / "florida.toml").write_text(f"{(SHIPPED / 'florida.toml').read_text()}\n{gate}")
    async with stage_factory(plan=str(plan)) as stage:
        await request(stage)
        await answer(stage, APOPKA)
        assert "Do not move yet" in last(stage, APOPKA)
        await answer(stage, "State Coordinator", "APPROVE")
        assert last(stage, APOPKA).startswith("ORDERS")


async def test_rule_6_an_unacknowledged_change_of_staging_goes_to_the_radio(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await answer(stage, APOPKA)
        await stage.text(CHIEF, "staging: Lakefront Park")
        assert "RADIO Apopka" not in await slack(stage)
        await stage.wait(180)
        assert "RADIO Apopka Fire Dept now" in await slack(stage)


async def test_rule_7_all_who_were_paged_and_did_not_say_no_hear_the_end_once(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await stage.wait(181)
        await answer(stage, OCOEE, "NO")
        await answer(stage, SEMINOLE)
        await stage.text(CHIEF, "DISREGARD")
        assert [count(stage, agency, "DO NOT RESPOND") for agency in (APOPKA, OCOEE, SEMINOLE)] == [1, 0, 1]


async def test_rule_8_never_itself_nor_one_that_has_not_opted_in_or_is_out_of_service(stage_factory):
    rows = (CardRow("Engine", ("OSC", "LCFR", "APK")), CardRow("Engine", ("OCO", "MFD")))
    directory = sample(Card("5-009", "OSC", rows), APK={"in_service": False}, OCO={"offers_to": ("Lake",)})
    async with stage_factory(directory) as stage:
        await request(stage, "5-009")
        assert await positions(stage) == [("unfilled", None, None), ("asking", "Maitland", None)]
        assert not any(pages(stage, who) for who in (CHIEF, "Lake Fire Chief", APOPKA, OCOEE))
        assert "Lake County Fire Rescue for Engine: it has not opted in" in await slack(stage)


async def test_rule_8_a_busy_agency_is_asked_and_told_so_but_one_unit_holds_one_position(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await answer(stage, APOPKA, rest="T3")
        await stage.text("Seminole Fire Chief", f"BOX 5-003 {DETAILS}; GO")
        assert "You also have units on 26-0001" in last(stage, APOPKA)
        await answer(stage, APOPKA, rest="T3")
        assert "T3 is NOT committed" in last(stage, APOPKA)
        await answer(stage, APOPKA, rest="BR2")
        assert await positions(stage) == [("committed", "Apopka", "BR2")]


async def test_rule_9_an_exhausted_ladder_is_reported_at_once_even_while_others_climb(stage_factory):
    async with stage_factory() as stage:
        await request(stage, "5-001")
        await answer(stage, "Winter Park Shift", "NO")
        await answer(stage, "Winter Garden Shift", "NO")
        assert "UNFILLED" in last(stage, CHIEF)
        assert "UNFILLED" in last(stage, COORDINATOR)
        assert "UNFILLED Box 5-001" in await slack(stage)
        assert (await missions(stage))[0].status == "filling"


async def test_rule_10_a_mission_keeps_the_card_and_plan_it_started_with(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        tables = sample().tables()
        tables["cards"] = [
            replace(card, rows=(CardRow("Engine", ("APK", "MFD")),)) for card in tables["cards"]
        ]
        await save(stage.bot.engine.database, type(stage.directory)(**tables))
        stage.settings = stage.settings.model_copy(update={"runcard_answer_seconds": 5})
        await stage.restart()
        await answer(stage, APOPKA, "NO")
        await stage.wait(60)
        assert await positions(stage) == [("asking", "Ocoee", None)]
        assert "Water Tender" in last(stage, OCOEE)


async def test_rule_11_after_downtime_each_deadline_fires_once_and_the_next_rung_has_its_full_wait(
    stage_factory,
):
    async with stage_factory() as stage:
        await request(stage)
        await stage.restart(after=3600)
        await stage.wait(175)
        assert await positions(stage) == [("asking", "Ocoee", None)]
        assert not stage.calls(APOPKA)
        await stage.wait(10)
        assert await positions(stage) == [("asking", "Seminole", None)]


async def test_rule_11_past_its_limit_a_mission_pages_only_on_a_persons_word(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await stage.restart(after=12 * 3600)
        assert not stage.texts(OCOEE)
        assert count(stage, COORDINATOR, "It has passed its time limit") == 1
        await stage.text(COORDINATOR, "ASK Ocoee")
        assert len(pages(stage, OCOEE)) == 1
        await stage.wait(200)
        assert not stage.texts(SEMINOLE)


async def test_rule_12_a_bare_yes_counts_only_with_exactly_one_page_open_or_lately_lapsed(stage_factory):
    async with stage_factory() as stage:
        await request(stage)
        await stage.wait(181)
        await stage.text("Seminole Fire Chief", f"BOX 5-003 {DETAILS}; GO")
        await stage.text(APOPKA, "yes")
        assert "Which one?" in last(stage, APOPKA)
        assert not count(stage, APOPKA, "ORDERS")
        await answer(stage, APOPKA, "NO")
        await stage.restart(after=31 * 60)
        await stage.text(APOPKA, "yes")
        assert last(stage, APOPKA).startswith("Nothing changed")
        await stage.text(OCOEE, "yes")
        assert (await positions(stage, 0)) == [("committed", "Ocoee", None)]


async def test_rule_12_a_code_works_only_for_its_holder_and_is_not_given_to_them_again(stage_factory):
    async with stage_factory() as stage:
        codes = []
        for street in range(8):
            await request(stage, details=f"brush fire at {street + 1}0 Oak St")
            codes.append(code(stage, APOPKA))
            await stage.text(CHIEF, "DISREGARD")
        assert len(set(codes)) == 8
        await request(stage)
        await stage.text("Maitland Shift", f"YES {code(stage, APOPKA)}")
        assert "you have nothing with code" in last(stage, "Maitland Shift")
        await stage.text(APOPKA, f"YES {codes[0]}")
        assert "was called off" in last(stage, APOPKA)
        assert await positions(stage) == [("asking", "Apopka", None)]
