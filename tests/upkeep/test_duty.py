"""OUT, IN, ONCALL, WHO, SERVE, DECLARE and LIFT."""

from datetime import UTC, datetime

APOPKA, OCOEE = ["Apopka Shift Commander"], ["Ocoee Shift Commander"]


async def test_an_agency_that_is_out_is_skipped_until_its_time_is_up(talking):
    async with talking() as say:
        assert "until 16:00 Tue Apr 14" in await say("Apopka Shift", "OUT UNTIL 1600")
        assert await say.paged() == OCOEE
        await say.skip(2)
        assert await say.paged() == APOPKA
        [fact] = await say.history()
        assert (fact.who, fact.channel) == ("Apopka Shift Commander", "sms")


async def test_out_for_one_kind_leaves_the_others(talking):
    async with talking() as say:
        await say("Apopka Shift", "OUT brush truck 2 days")
        assert await say.paged() == APOPKA
        assert await say.paged("5-003", "Seminole Fire Chief") == ["Maitland Shift Commander"]
        await say("APK Fire Chief", "OUT 1h")
        assert "all of Apopka Fire Dept is out" in await say("Apopka Shift", "IN brush truck")
        await say("Apopka Shift", "IN")
        assert await say.paged("5-003", "Seminole Fire Chief") == APOPKA


async def test_out_declines_only_the_open_positions_of_its_kind(talking):
    async with talking() as say:
        await say("Osceola Fire Chief", "BOX 5-001 barn fire at 14 Oak St GO")
        assert "a no to your open page" in await say("Orange County Shift", "OUT engine 6h")
        assert say.last("Airport Shift").startswith("MUTUAL AID")
        said = await say("Orange County Shift", f"YES {say.code('Orange County Shift', 'YES')} A")
        assert "ORDERS" in said
        assert "Respond with A) Strike Team Leader." in said


async def test_a_chiefs_out_ends_the_duty_officers_page(talking):
    async with talking() as say:
        await say("Osceola Fire Chief", "BOX 5-002 barn fire at 14 Oak St GO")
        await say("APK Fire Chief", "OUT 6h")
        assert say.last("Ocoee Shift").startswith("MUTUAL AID")
        assert "said no" in say.last("Apopka Shift")


async def test_out_does_not_take_back_a_commitment(talking):
    async with talking() as say:
        await say("Osceola Fire Chief", "BOX 5-002 barn fire at 14 Oak St GO")
        await say.answer("Apopka Shift", "YES")
        assert "already committed are still expected" in await say("Apopka Shift", "OUT 6h")
        assert not say.stage.texts("Ocoee Shift")


async def test_in_overrides_a_file_that_says_out(talking, files):
    files.swap("agencies", "Slack Channel,Location", "Slack Channel,Location,In Service")
    files.swap("agencies", '"28.68, -81.51"', '"28.68, -81.51",no')
    async with talking() as say:
        assert await say.paged() == OCOEE
        await say("Apopka Shift", "IN")
        assert await say.paged() == APOPKA


async def test_a_command_that_cannot_be_obeyed_changes_nothing_and_says_why(talking, files):
    files.add(
        "contacts",
        "Shared Officer,MFD,duty officer,,2,(407) 555-0105,,,",
        "Shared Officer,OFD,duty officer,,2,(407) 555-0105,,,",
    )
    refused = [
        ("Region 5 Coordinator", "OUT 6h", "OUT is for a chief or a duty officer"),
        ("Orange Emergency", "ONCALL", "ONCALL is for a chief or a duty officer"),
        ("Shared Officer", "OUT", "could mean more than one"),
        ("Apopka Shift", "OUT 90 days", "up to 30 days"),
        ("Apopka Shift", "OUT until 4/13", "a time still to come"),
        ("Apopka Shift", "OUT until 2/29", "a time still to come"),
        ("Apopka Shift", "OUT strike team", "not one kind of unit"),
        ("Apopka Shift", "IN", "in service already"),
        ("Apopka Shift", "WHO Ocoee", "WHO is for a chief or a dispatcher or a coordinator"),
        ("Region 5 Coordinator", "WHO Gotham", 'no department is called "Gotham"'),
        ("Region 5 Coordinator", "WHO Winter", "could be"),
        ("Apopka Shift", "SERVE Orange", "SERVE is for a chief"),
        ("APK Fire Chief", "SERVE Orange, Narnia", 'no county called "Narnia"'),
        ("Apopka Shift", "INVENTORY engine 4 2 1", "is for a chief"),
        ("APK Fire Chief", "INVENTORY engine 4 2 5", "within the total"),
        ("APK Fire Chief", "INVENTORY engine 5000 2 1", "at most 999"),
        ("APK Fire Chief", "INVENTORY spaceship 1 1 0", "not one kind of unit"),
        ("Apopka Shift", "CARD 5-002", "CARD is for a requesting chief or a coordinator"),
        ("APK Fire Chief", "CARD 5-002", "no Box 5-002 in your department or area"),
        ("Orange County Coordinator", "CARD 5-002", "no Box 5-002 in your department or area"),
        ("APK Fire Chief", "TEST NOW", "TEST is for a coordinator"),
        ("Region 5 Coordinator", "TEST OFF", "no test of its own"),
        ("APK Fire Chief", "DECLARE Orange FOR 3 days", "DECLARE is for a coordinator"),
        ("Region 5 Coordinator", "DECLARE state FOR 3 days", "Florida is not within your area"),
        ("Region 5 Coordinator", "DECLARE Leon FOR 3 days", "Leon County is not within your area"),
        ("Region 5 Coordinator", "DECLARE Narnia FOR 3 days", "no county or region called"),
        ("Region 5 Coordinator", "DECLARE Osceola UNTIL 4/13", "give a last day"),
        ("Region 5 Coordinator", "DECLARE Osceola UNTIL 2/29", "give a last day"),
        ("Region 5 Coordinator", "LIFT", "No declaration is recorded for Region 5"),
    ]
    async with talking() as say:
        for who, text, why in refused:
            reply = await say(who, text)
            assert reply.startswith("Nothing changed"), text
            assert why in reply
        assert await say.history() == []
        assert len(say.stage.record.sent("text")) == len(refused)


async def test_a_near_miss_is_shown_how_to_write_the_command(talking):
    near_misses = [
        ("Apopka Shift", "OUT until Friday", "OUT until 0700"),
        ("Apopka Shift", "on call until 0700", "just ONCALL"),
        ("APK Fire Chief", "INVENTORY tanker 2", "INVENTORY engine 4 2 1"),
        ("APK Fire Chief", "Serve?", "SERVE ALL"),
        ("Osceola Fire Chief", "CARD", "CARD 5-001"),
        ("Osceola Fire Chief", "test", "Your text got through"),
        ("Region 5 Coordinator", "DECLARE Osceola", "DECLARE Region 5 UNTIL 4/21"),
        ("Region 5 Coordinator", "LIFT Osceola, Orange", "LIFT and its area"),
        ("Ocoee Shift", "in the area", "MENU lists"),
    ]
    async with talking() as say:
        for who, text, example in near_misses:
            assert example in await say(who, text)
        assert await say.history() == []


async def test_out_through_a_day_and_who_for_ones_own_agency(talking):
    async with talking() as say:
        assert "until 23:59 Mon Apr 20 and will not" in await say("Apopka Shift", "OUT until 4/20 tanker")
        for text in ("WHO", "who Apopka"):
            assert "OUT for Water Tender until 23:59 Mon Apr 20" in await say("Apopka Shift", text)


async def test_serve_limits_an_offer_and_widens_it_again(talking):
    async with talking() as say:
        assert "only to Seminole, St. Johns" in await say(
            "APK Fire Chief", "serve Saint Johns county and seminole"
        )
        assert await say.paged() == OCOEE
        assert await say.paged("5-003", "Seminole Fire Chief") == APOPKA
        await say("APK Fire Chief", "SERVE ALL")
        assert await say.paged() == APOPKA


async def test_oncall_lasts_until_the_next_oncall_or_hand_over(talking, files):
    files.add("contacts", "B Shift Captain,APK,duty officer,,2,(407) 555-0105,,,")
    files.rotate("duty officer,APK,,1,2026-04-15 07:00,2026-04-16 07:00,B Shift Captain")
    async with talking() as say:
        assert "until the hand-over at 07:00 Wed Apr 15" in await say("B Shift Captain", "ONCALL")
        assert await say.paged() == ["B Shift Captain"]
        await say("APK Fire Chief", "on call")
        assert await say.paged() == ["APK Fire Chief"]
        await say.skip(17)
        assert await say.paged() == ["B Shift Captain"]


async def test_who_tells_of_no_mission(talking):
    async with talking(slack="http") as say:
        await say("Osceola Fire Chief", "BOX 5-002 barn fire at 14 Oak St GO")
        await say.answer("Apopka Shift", "YES")
        await say("Apopka Shift", "OUT engine 2h")
        assert await say("Seminole Fire Chief", "WHO Apopka") == (
            "Apopka Fire Dept: Apopka Shift Commander (407) 555-0115.\n"
            "OUT for Engine until 16:00 Tue Apr 14.\nDispatch: Orange County Communications."
        )
        await say.stage.say("#C0ORANGE", "/runcard who Ocoee")
        await say.stage.wait(2)
        assert any(
            "Ocoee Shift Commander (407)" in each.text for each in say.stage.record.sent("post", "C0ORANGE")
        )


async def test_a_declaration_holds_requests_through_its_last_local_day(talking):
    async with talking(start=datetime(2026, 4, 15, 3, 0, tzinfo=UTC)) as say:
        said = await say("State Coordinator", "DECLARE national Osceola UNTIL 4/14")
        assert "a national emergency is declared for Osceola County until 23:59 Tue Apr 14" in said
        assert await say.paged() == []
        assert await say.paged("5-003", "Seminole Fire Chief") == APOPKA
        await say.skip(1)
        assert await say.paged() == APOPKA


async def test_lift_takes_only_what_is_the_coordinators_own(talking):
    async with talking() as say:
        await say("State Coordinator", "DECLARE state FOR 60 days")
        await say("Region 5 Coordinator", "DECLARE Osceola FOR 6 days")
        assert "Say which" in await say("State Coordinator", "LIFT")
        assert "Still declared: Florida" in await say("Osceola County Coordinator", "LIFT")
        assert "all of Florida" in await say("Osceola County Coordinator", "LIFT")
        assert await say.paged() == []
        await say("State Coordinator", "LIFT Florida")
        assert await say.paged() == APOPKA


async def test_the_menu_lists_what_each_may_use(talking):
    words = ("OUT", "ONCALL", "INVENTORY", "SERVE", "CARD", "WHO", "TEST", "DECLARE")
    expected = {
        "Apopka Shift": "OUT ONCALL INVENTORY WHO",
        "Osceola Fire Chief": "OUT ONCALL INVENTORY SERVE CARD WHO",
        "Region 5 Coordinator": "CARD WHO TEST DECLARE",
        "Orange Emergency": "",
    }
    async with talking() as say:
        for who, listed in expected.items():
            menu = await say(who, "MENU")
            assert [word for word in words if word in menu] == listed.split()
