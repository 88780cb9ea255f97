"""LibreOffice works a claim out afresh from the workbook's hours and rates."""

import asyncio
import io
import shutil

import openpyxl
import pytest

from tests.paperwork.filing import CHIEF, OCOEE, deploy, get

OFFICE = shutil.which("soffice") or shutil.which("libreoffice")
BY_HAND = {
    "Equipment": 1420.00,  # at $80: 1 h there, 6.5 h and 9 h worked, 1.25 h home
    # Roe at $31.15, or $46.73: 5 h 155.75, 2.5 h over 116.83, 10.25 h 319.29. Loe at $28.45: 7 h 199.15,
    # 10.25 h 291.61.
    "Personnel": 1082.63,
    "Backfill": 529.20,  # 12 h at $44.10
    "Total": 3031.83,
}


async def recalculated(book, folder):
    book.save(path := folder / "claim.xlsx")
    profile, out = f"-env:UserInstallation={(folder / 'profile').as_uri()}", folder / "out"
    office = await asyncio.create_subprocess_exec(
        OFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", out, path
    )
    assert await office.wait() == 0
    return openpyxl.load_workbook(out / path.name, data_only=True)


@pytest.mark.skipif(not OFFICE, reason="Install LibreOffice Calc.")
async def test_libreoffice_the_workbook_and_a_sum_by_hand_agree(stage, tmp_path):
    await deploy(stage)
    for who, text, hours in ((OCOEE, "ENROUTE", 1), (OCOEE, "STAGED", 20), (CHIEF, "RELEASE", 1.25)):
        await stage.text(who, text)
        await stage.wait(hours * 3600)
    await stage.text(OCOEE, "HOME")
    claim = {
        "T39 rates": "8691",
        "T39 4/14": "6.5",
        "T39 4/15": "9",
        "Driver Roe pay": "31.15, 46.73",
        "Driver Roe 4/14": ", 2.5",
        "Medic Loe pay": "28.45",
        "Medic Loe 4/14": "7",
        "T39 backfill 1": "Engineer Moe, Driver Roe, , 44.10",
        "T39 backfill 1 4/14": "12, 12",
        "T39 approval": "=1+1",
    }
    await stage.fill_in(OCOEE, claim, "/hours")
    _, body = await get(stage, stage.link(OCOEE) + "/files/26-0001-reimbursement-OCO.xlsx")

    book = openpyxl.load_workbook(io.BytesIO(body))
    check = book.create_sheet("Check")
    for name in list(BY_HAND)[:-1]:
        lines = (f"ROUND({name}!E{row}*{name}!F{row},2)" for row in range(2, book[name].max_row))
        check.append([name, "=" + "+".join(lines)])
    check.append(["Total", "=SUM(B1:B3)"])
    book = await recalculated(book, tmp_path)

    summary = {row[0]: row for row in book["Summary"].values}
    assert dict(book["Check"].values) == pytest.approx(BY_HAND, abs=1e-6)
    assert {name: summary[name][5] for name in BY_HAND} == BY_HAND
    assert (summary["Status"][1], summary["Backfill approved by"][1]) == ("Complete", "=1+1")
