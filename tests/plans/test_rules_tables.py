"""Beside each plan's drills is a table of its rules. Every row says what shows it, or why nothing does."""

import re

import pytest

from bot.drill.stage import SAMPLES

TABLES = sorted(SAMPLES.glob("*/rules*.md"))
HEAD = ["Rule", "Section", "Shown by"]
# What a row that names no drill must open with.
EXCUSES = ("Not for software", "Does not hold")


def faults_in(text, drills):
    lines = (line.strip() for line in text.splitlines() if line.startswith("|"))
    rows = [[cell.strip() for cell in line[1:-1].split("|")] for line in lines]
    if rows[:1] != [HEAD]:
        yield f"the columns must be {HEAD}"
    for row in (row for row in rows if row != HEAD and "".join(row).strip("-:")):
        if len(row) != len(HEAD) or not all(row):
            yield f"{row}: three cells must be filled in"
            continue
        named = {name.removesuffix(".drill") for name in re.findall(r"`(\d\d-[a-z][^`]*)`", row[2])}
        yield from (f"{row[0]}: there is no drill {name}" for name in sorted(named - drills))
        if not (named or re.match(rf"\W*(?:{'|'.join(EXCUSES)})\b.{{8}}", row[2])):
            yield f"{row[0]}: name a drill, or give a reason after one of {EXCUSES}"


@pytest.mark.parametrize("table", TABLES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_every_row_names_a_drill_that_exists_or_says_why_not(table):
    drills = {script.stem for script in table.parent.glob("*.drill")}
    assert list(faults_in(table.read_text(encoding="utf-8"), drills)) == []


@pytest.mark.parametrize(
    ("shown_by", "faults"),
    [
        ("`01-one`", 0),
        ("`01-one`, `02-gone`", 1),
        ("see the manual", 1),
        ("Does not hold: nobody is told.", 0),
    ],
)
def test_a_row_with_nothing_behind_it_is_found(shown_by, faults):
    text = f"| Rule | Section | Shown by |\n|---|---|---|\n| Tell the chair | 2 | {shown_by} |"
    assert len(list(faults_in(text, {"01-one"}))) == faults
