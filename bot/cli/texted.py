"""What people have changed by text, for the commands that import, audit and print the directory."""

import asyncio
import getpass
from collections import Counter
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Self

from bot.cli.changes_in_words import describe, local_time, overrides
from bot.directory.changes import Change
from bot.directory.model import Directory
from bot.directory.report import counted
from bot.directory.roster import Roster
from bot.directory.standing import Standing
from bot.engine import texted_changes
from bot.engine.texted_changes import Dated
from bot.plans import Plan
from bot.settings import Settings
from store.database import Tx, opened

_WAYS = {"sms": "by text", "voice": "by phone", "slack": "in Slack", texted_changes.CHANNEL: "by import"}


@dataclass(frozen=True)
class Texted:
    facts: list[Dated]
    plan: Plan
    now: datetime

    @classmethod
    def load(cls, plan: Plan) -> Self:
        return cls(_read(texted_changes.in_force), plan, datetime.now(UTC))

    def over(self, directory: Directory, but: Sequence[Dated] = ()) -> Directory:
        standing = Standing(fact for at, fact in self.facts if (at, fact) not in but)
        return Roster(directory, standing, self.now, self.plan)

    def settle(self, files: Directory, tables: set[str], files_win: bool) -> tuple[list[Dated], list[str]]:
        """The changes that an import of these tables clears, and what to say of them and of the rest."""
        made = {fact.key: at for at, fact in self.facts}
        found = overrides(Standing(fact for _, fact in self.facts), files, tables, self.plan, self.now)
        differing = (
            "Undo {}, as the files win:"
            if files_win
            else "Keep {}, though the files differ (--files-win undoes this):"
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
                lines.append(f"  {_line((made[fact.key], fact), files, self.plan)}")
                lines += [f"      the files: {files_say}"] if files_say else []
        return [(made[fact.key], fact) for fact, files_say in found if files_win or not files_say], lines

    def recorder(
        self, paths: list[Path], changes: list[Change], cleared: list[Dated]
    ) -> Callable[[Tx], Awaitable[None]]:
        verbs = Counter(change.verb for change in changes)
        summary = {verb: verbs[verb] for verb in ("add", "change", "remove")}
        files = {"files": [path.resolve().name for path in paths]}
        return partial(
            texted_changes.record_import, summary=summary | files, cleared=cleared, who=_user(), now=self.now
        )


def history(directory: Directory, plan: Plan) -> list[str]:
    return [line for dated in _read(texted_changes.history) if (line := _line(dated, directory, plan))]


def _line(dated: Dated, directory: Directory, plan: Plan) -> str:
    at, fact = dated
    what = describe(fact, directory, plan)
    who = ", ".join(filter(None, [fact.who, _WAYS.get(fact.channel, fact.channel)]))
    return what and f"{local_time(at, plan)}  {what} ({who})"


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return "an unnamed user"


def _read(query: Callable[[Tx], Awaitable[list[Dated]]]) -> list[Dated]:
    async def read() -> list[Dated]:
        async with opened(Settings.load().database_url) as database, database.transaction() as tx:
            return await query(tx)

    return asyncio.run(read())
