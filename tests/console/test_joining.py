"""JOIN by text is a drill too: florida/25-joining.drill."""

import csv
import io
import re

from bot.drill.stage import Stage

CHIEF, COORDINATOR, NEW = "APK Fire Chief", "Orange County Coordinator", "+14075550142"
INVITE = {"name": "<b>B Shift", "mobile": "407-555-0142", "agency": "Apopka", "roles": "duty officer"}


def listed(stage, phone):
    return [contact.name for contact in stage.bot.engine.directory.contacts_at(phone)]


async def test_an_invitation_lists_whoever_consents_and_all_is_on_record(sign_in):
    async with Stage(slack="off") as stage:
        chief, other = await sign_in(stage, CHIEF), await sign_in(stage, "OCO Fire Chief")
        refused = await other.post("/console/joining/invite", **INVITE)
        assert refused.status == 422 and "not yours" in refused.words and "407-555-0142" in refused.html
        assert (await (await sign_in(stage, "Apopka Shift")).get("/console/joining")).status == 403

        for _ in range(2):
            seen = await chief.post("/console/joining/invite", _once="same", **INVITE)
        await stage.text(NEW, "BOARD")
        assert "&lt;b&gt;B Shift" in seen.html and not listed(stage, NEW)
        invitation, reminder = stage.texts(NEW)
        assert "STOP" in invitation and "HELP" in invitation and "not listed yet" in reminder
        await stage.restart()
        await stage.text(NEW, "Join")
        await stage.text(NEW, "Stop")
        assert listed(stage, NEW) == ["<b>B Shift"]

        await chief.post("/console/joining/ask")
        await stage.text("Apopka Shift", "JOIN")
        await stage.text("Apopka Shift", "Join us at the Publix")
        assert "Passed to" in stage.texts("Apopka Shift")[-1]
        rows = list(csv.DictReader(io.StringIO((await chief.get("/console/joining/consent.csv")).html)))
        theirs = [
            (row["Event"], row["Their words"], row["Wording sent"]) for row in rows if row["Phone"] == NEW
        ]
        assert theirs == [
            ("invited", "", invitation),
            ("consent", "Join", invitation),
            ("opt-out", "Stop", ""),
        ]
        assert [row["Event"] for row in rows if "Shift Commander" in row["Name"]] == ["invited", "consent"]
        assert NEW not in (await other.get("/console/joining/consent.csv")).html


async def test_strangers_cannot_flood_a_chief_and_no_request_is_lost(sign_in):
    async with Stage(slack="off") as stage:
        phones = [f"+140755501{number}" for number in range(80, 89)]
        for phone in phones:
            await stage.text(phone, "JOIN Apopka as duty officer")
        for name in "ABCDEFGHIJ":
            await stage.text(phones[-1], f"JOIN Apopka; name: {name} Shift")
        assert len(stage.texts(CHIEF)) == 6 and len(stage.texts(phones[-1])) == 8
        codes = re.findall(r"APPROVE (\d+)", "\n".join(stage.texts(CHIEF)))

        await stage.text(phones[0], "STOP")
        await stage.text(CHIEF, f"APPROVE {codes[0]}")
        assert "no longer needs" in stage.texts(CHIEF)[-1]

        chief = await sign_in(stage, CHIEF)
        page = (await chief.get("/console/joining")).html
        id = re.search(
            rf'name="id" value="(\w+)">\s*<input type="hidden" name="phone" value="\{phones[7]}"', page
        )[1]
        for status in (200, 409):
            seen = await chief.post("/console/joining/decide", id=id, phone=phones[7], verdict="approve")
            assert seen.status == status

        await stage.wait(25 * 3600)
        asked = [text for text in stage.texts(COORDINATOR) if "asks to join" in text]
        assert len(asked) == 4 and not stage.calls(CHIEF)
        await stage.wait(6 * 86400)
        assert "lapsed" in stage.texts(phones[1])[-1]
        assert [phone for phone in phones if listed(stage, phone)] == [phones[7]]
