"""Writes the manual's list of commands from their table: python -m tests.command_list"""

from pathlib import Path

from bot.flows.commands import ROWS
from bot.flows.commands.rows import OnMission, Phase

PAGE = Path(__file__).parent.parent / "docs/commands.md"

_OPENING = """\
# Every command

For a dispatcher or coordinator who wants to know what a word does, and who may text it. For example, `SKIP 2`
from regional dispatch stops the wait for position 2 and pages the next agency. From a crew it is refused.

Requests and the replies `GO`, `YES`, `NO`, `WAIT`, `UNABLE`, `ACK`, `APPROVE` and `DENY` are in
[What to text](texting.md), with examples of the commands below. A plan's page has its own words.

A command about a mission works while that mission is open, unless its line says otherwise. With several
open, put the number first. `MENU` shows each person the part of this list that they can use now.

<!-- Written by `python -m tests.command_list` from bot/flows/commands/__init__.py. -->

| Command | Does | Who may |
|---|---|---|
"""


def page():
    lines = {}  # commands that do the same for the same people share a line
    for row in ROWS:
        does = row.handler.__doc__.splitlines()[0]
        if isinstance(row, OnMission) and row.phase is not Phase.OPEN:
            does += f" Works {row.phase.value}."
        who = "; ".join(dict.fromkeys(each.title for each in row.who))
        word = f"`{row.word.upper()}`" if row.word != "secret" else "The plan's own word"
        lines.setdefault((does, who[0].upper() + who[1:]), []).append(word)
    return _OPENING + "".join(
        f"| {', '.join(words)} | {does} | {who} |\n" for (does, who), words in lines.items()
    )


if __name__ == "__main__":
    PAGE.write_text(page())
