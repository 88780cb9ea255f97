"""What people have changed by text, for the commands that import, audit and print the directory."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from bot.directory.model import Directory
from bot.directory.report import counted
from bot.directory.roster import Roster
from bot.directory.standing import Standing
from bot.engine.changes_in_words import describe, overrides, signed
from bot.engine.texted_changes import Dated
from bot.plans import Plan

FILES_WIN = " (--files-win undoes this)"


@dataclass(frozen=True)
class Texted:
    facts: list[Dated]
    plan: Plan
    now: datetime

    def over(self, directory: Directory, but: Sequence[Dated] = ()) -> Directory:
        standing = Standing(fact for at, fact in self.facts if (at, fact) not in but)
        return Roster(directory, standing, self.now, self.plan)

    def settle(self, files: Directory, tables: set[str], files_win: bool) -> tuple[list[Dated], list[str]]:
        """The changes that an import of these tables clears, and what to say of them and of the rest."""
        made = {fact.key: at for at, fact in self.facts}
        found = overrides(Standing(fact for _, fact in self.facts), files, tables, self.plan, self.now)
        differing = (
            "Undo {}, as the files win:" if files_win else f"Keep {{}}, though the files differ{FILES_WIN}:"
        )
        groups = {
            differing: [each for each in found if each.files_say],
            "Clear {} that the files have caught up with:": [each for each in found if not each.files_say],
        }
        lines = []
        for heading, group in groups.items():
            lines += (
                [heading.format(counted(len(group), "change by text", "changes by text"))] if group else []
            )
            for fact, files_say in group:
                lines.append(f"  {line_for((made[fact.key], fact), files, self.plan)}")
                lines += [f"      the files: {files_say}"] if files_say else []
        return [(made[fact.key], fact) for fact, files_say in found if files_win or not files_say], lines


def line_for(dated: Dated, directory: Directory, plan: Plan) -> str:
    """Empty for a fact that is not about the directory."""
    at, fact = dated
    what = describe(fact, directory, plan)
    return what and signed(what, fact.who, fact.channel, at, plan)
