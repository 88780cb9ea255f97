"""Plays a script on a stage, and holds the bot to it."""

from collections.abc import Awaitable, Callable, Iterable
from datetime import datetime, timedelta
from pathlib import Path
from textwrap import indent
from typing import Any
from zoneinfo import ZoneInfo

from rich.console import Console

from bot.directory.model import Directory
from bot.directory.report import counted
from bot.drill.arrivals import MEDIA, Arrivals
from bot.drill.cast import Cast, addresses_of
from bot.drill.script import SECONDS, DrillError, Script, read_script
from bot.drill.stage import SAMPLES, START, SlackMode, Stage
from bot.drill.standins.faults import NoAnswer, Refuse, Undelivered, slack_error
from bot.drill.standins.line import Reply
from bot.drill.standins.record import Entry
from bot.drill.standins.workspace import Post
from bot.drill.transcript import Transcript
from bot.drill.wording import Codes, find
from bot.errors import RuncardError
from bot.language import gsm
from bot.plans import load_plan
from store import senders

GRACE = 5  # seconds that an expected message may take: the bot retries a page this often
_SLACK_PACE = timedelta(seconds=1.5)  # with no post for this long, the bot is holding none back


async def play(path: Path, plan: str = "florida", console: Console | None = None, **settings: Any) -> None:
    """Prints the transcript, and raises DrillError at the first line that does not hold."""
    script = read_script(path)
    async with _stage_for(script, plan, settings) as stage:
        transcript = Transcript(stage, console or Console())
        transcript.title(script.heading("title", path.stem))
        player, began = Player(stage, transcript), stage.now()
        for step in script.steps:
            try:
                await getattr(player, step.verb)(**step.arguments)
                if step is script.steps[-1]:
                    player.account("the drill ended")
                    await _require_no_fault(stage, began)
            except RuncardError as error:
                raise DrillError(path, step.line, str(error)) from None
            finally:
                transcript.catch_up()


async def _require_no_fault(stage: Stage, since: datetime) -> None:
    """The bot's apology for a fault of its own may have gone to somebody who is ignored."""
    if stage.bot:
        for row in await stage.bot.engine.run(lambda work: senders.aside_since(work.tx, since)):
            raise RuncardError('The bot failed on "{text}": {error}'.format_map(row.facts))


def _stage_for(script: Script, plan: str, settings: dict[str, Any]) -> Stage:
    folder = script.path.resolve().parent
    plan = script.heading("plan", folder.name if folder.parent == SAMPLES.resolve() else plan)
    start = START
    if given := script.heading("start"):
        try:
            start = datetime.fromisoformat(given).replace(tzinfo=ZoneInfo(load_plan(plan).timezone))
        except ValueError:
            reason = f'"{given}" is not a date and time such as 2026-11-01 01:58.'
            raise DrillError(script.path, script.headings["start"].line, reason) from None
    only = script.heading("only").lower()
    slack: SlackMode = "off" if only == "twilio" else "socket" if script.heading("socket") else "http"
    if script.heading("code"):
        settings = settings | {"runcard_go_code": True}
    if phone := script.heading("dispatch"):
        settings = settings | {"runcard_dispatch_phone": Cast(Directory()).phone(phone)}
    directory = folder if any(folder.glob("*.csv")) else None
    return Stage(directory, plan=plan, twilio=only != "slack", slack=slack, start=start, **settings)


class Player:
    """One method for each verb of the script's grammar."""

    def __init__(self, stage: Stage, transcript: Transcript) -> None:
        self._stage, self._cast, self._transcript = stage, stage.cast, transcript
        self._arrivals, self._codes = Arrivals(stage.record), Codes()
        # Waits count from the last action or wait, not from the seconds since spent on slow messages.
        self._mark = stage.now()

    # Actions

    async def text(self, who: str, text: str = "") -> None:
        await self._act(lambda: self._stage.text(who, self._codes.fill(self._party(who), text)))

    async def share(self, who: str, north: str, east: str, text: str = "") -> None:
        await self._act(lambda: self._stage.share(who, float(north), float(east), text))

    async def press(self, who: str, digits: str) -> None:
        await self._act(lambda: self._stage.press(who, self._codes.fill(self._party(who), digits)))

    async def ring(self, who: str) -> None:
        await self._act(lambda: self._stage.ring(who))

    async def speak(self, who: str, text: str = "", how: str = "") -> None:
        await self._act(lambda: self._stage.speak(who, text, 0.1 if how.lower() == "mumbles" else 0.9))

    async def hang_up(self, who: str) -> None:
        await self._act(lambda: self._stage.hang_up(who))

    async def say(self, where: str, text: str = "", who: str = "", thread: str = "", on: str = "") -> None:
        def saying() -> Awaitable[Reply]:
            tops = (post for post in self._stage.posts(where) if not (post.thread or post.ephemeral))
            root = _latest(where, tops, on) if thread else None
            return self._stage.say(
                where, self._codes.fill(self._party(who or where), text), who=who, thread=root
            )

        await self._act(saying)

    async def edit(self, where: str, text: str, who: str = "") -> None:
        await self._act(
            lambda: self._stage.edit(where, self._codes.fill(self._party(who or where), text), who=who)
        )

    async def click(self, where: str, label: str, nth: str = "1", on: str = "", who: str = "") -> None:
        def clicking() -> Awaitable[Reply]:
            offering = (post for post in self._stage.posts(where) if post.labelled(label))
            post = _latest(where, offering, on, f' with the button "{label}"')
            return self._stage.click(where, label, int(nth), post=post, who=who)

        await self._act(clicking)

    async def submit(self, who: str, text: str = "") -> None:
        await self._act(lambda: self._stage.submit(who, _answers(text)))

    async def fill_in(self, who: str, page: str, text: str = "") -> None:
        path = "/hours" if page.lower() == "hours" else ""
        await self._act(lambda: self._stage.fill_in(who, _answers(text), path))

    async def _act(self, action: Callable[[], Awaitable[Reply]]) -> None:
        self.account()
        self._mark = self._stage.now()
        reply = await action()
        if reply.status != 200 and self._stage.bot:
            raise RuncardError(f"The bot did not take this: it answered {reply.status or 'nothing'}.")
        await self._let_slack_catch_up()

    # Time and trouble

    async def wait(self, amount: str, unit: str) -> None:
        self.account()
        self._transcript.note(f"wait {amount} {unit}")
        self._mark += timedelta(seconds=float(amount) * SECONDS[unit.lower()])
        await self._stage.wait((self._mark - self._stage.now()).total_seconds())
        await self._let_slack_catch_up()

    async def restart(self, amount: str = "", unit: str = "") -> None:
        await self.run("stops")
        if amount:
            await self.wait(amount, unit)
        await self.run("starts")

    async def run(self, state: str) -> None:
        self.account()
        self._transcript.note(f"the bot {state}")
        await (self._stage.stop() if state.lower() == "stops" else self._stage.start())
        await self._let_slack_catch_up()

    async def outage(self, vendor: str, state: str) -> None:
        self._transcript.note(f"{vendor} is {state}")
        stage, name = self._stage, vendor.lower()
        faults = {"twilio": stage.twilio.faults, "slack": stage.slack.faults, "mail": stage.mail.faults}[name]
        faults.remove()
        if state.lower() == "down":
            faults.add(Refuse(451 if name == "mail" else 503))

    async def reach(self, kind: str, who: str, state: str) -> None:
        self._transcript.note(f"{kind} to {self._cast.person(who).name} {state}")
        texts, faults = kind.lower() == "texts", self._stage.twilio.faults
        fault = Undelivered() if texts else NoAnswer("failed" if state.lower() == "fail" else "no-answer")
        for number in self._cast.phones(who):
            faults.remove(to=number, kind="sms" if texts else "call")
            if state.lower() != "work again":
                faults.add(fault, to=number)

    async def archive(self, where: str, state: str) -> None:
        self._transcript.note(f"{where} is {state}")
        faults, channel = self._stage.slack.faults, self._cast.channel(where)
        faults.remove(to=channel)
        if state.lower() == "archived":
            faults.add(slack_error("is_archived"), to=channel)

    async def _let_slack_catch_up(self) -> None:
        """Lets out what the bot's pacing holds back, so that no script depends on how posts are spaced."""
        stage = self._stage
        for _ in range(10):
            writes = [entry.at for entry in self._arrivals.since() if entry.kind in ("post", "edit")]
            if not writes or stage.now() >= writes[-1] + _SLACK_PACE:
                return
            await stage.wait((writes[-1] + _SLACK_PACE - stage.now()).total_seconds())

    # Expectations

    async def ignore(self, names: str, stop: str = "") -> None:
        for name in filter(None, map(str.strip, names.split(","))):
            if name.lower() in MEDIA.values():
                meant = {name.lower()}
            elif name.startswith("#") or name.lower().endswith(" in slack"):
                meant = {self._cast.channel(name if name.startswith("#") else name[: -len(" in slack")])}
            else:
                meant = {
                    address for contact in self._cast.matching(name) for address in addresses_of(contact)
                }
            self._arrivals.ignored = (
                self._arrivals.ignored - meant if stop else self._arrivals.ignored | meant
            )

    async def expect(self, who: str, text: str = "", by: str = "") -> None:
        medium = {"": "texts", "phone": "calls", "mail": "mail"}[by.lower()]
        addresses = [self._cast.mailbox(who)] if medium == "mail" else self._cast.phones(who)
        await self._expect(
            who, text, lambda entry: entry.address in addresses and MEDIA.get(entry.kind) == medium
        )

    async def expect_post(self, where: str, text: str = "", who: str = "", thread: str = "") -> None:
        channel = self._cast.channel(where)

        def fits(entry: Entry) -> bool:
            placed = not thread or "thread_ts" in entry.fields
            return entry.address == channel and MEDIA.get(entry.kind) == "slack" and placed

        await self._expect(who or where, text, fits)

    async def _expect(self, name: str, text: str, fits: Callable[[Entry], bool]) -> None:
        if await self._soon(name, lambda: self._arrivals.claim(fits, text)):
            return
        came = [entry for entry in self._arrivals.since() if entry.kind in MEDIA]
        theirs = [entry for entry in came if fits(entry)]
        if theirs:
            instead = f"but got\n{self._listed(theirs)}"
        elif others := [entry for entry in came if not self._arrivals.is_claimed(entry)]:
            instead = f"but got nothing. Others got\n{self._listed(others)}"
        else:
            instead = "but got nothing."
        raise RuncardError(f"{name} expected\n    {text or '...'}\n{instead}")

    async def shows(self, where: str, text: str, who: str = "", absent: str = "") -> None:
        def showing() -> Any:
            return next(
                filter(None, (find(text, post.text) for post in self._stage.posts(where)[::-1])), None
            )

        if absent:
            if found := showing():
                raise RuncardError(
                    f"{where} should not show\n    {text}\nbut shows\n{indent(found.string, '    ')}"
                )
        elif not await self._soon(who or where, showing):
            posts = "\n\n".join(post.text for post in self._stage.posts(where) if not post.thread)
            raise RuncardError(
                f"{where} should show\n    {text}\nbut shows\n{indent(posts or 'nothing', '    ')}"
            )

    async def budget(self, most: str, what: str, who: str = "") -> None:
        await self._stage.wait(GRACE)  # for notices that are still merging
        texts = self._stage.record.sent("text", *(self._cast.phones(who) if who else ()))
        spent = sum(gsm.segments(each.text) for each in texts) if what.lower() == "segment" else len(texts)
        tally = f"{counted(spent, what.lower())} so far" + (f" to {who}" if who else "")
        self._transcript.note(tally)
        if spent > int(most):
            raise RuncardError(f"That makes {tally}, and the budget is {most}:\n{self._listed(texts)}")

    async def _soon(self, name: str, look: Callable[[], Any]) -> bool:
        found = look()
        for _ in range(GRACE):
            if found:
                break
            await self._stage.wait(1)
            await self._let_slack_catch_up()
            found = look()
        if found:
            self._codes.remember(self._party(name), found)
        return bool(found)

    def account(self, moment: str = "this line") -> None:
        if unexpected := self._arrivals.close():
            raise RuncardError(
                f"Before {moment}, there came what no line expected:\n{self._listed(unexpected)}"
            )

    def _party(self, name: str) -> str:
        return self._cast.channel(name) if name.startswith("#") else self._cast.person(name).key

    def _listed(self, entries: list[Entry]) -> str:
        """As lines that could be pasted into the script."""
        return "\n".join(
            f"    {self._transcript.party(entry)} < {' '.join(entry.text.split())}"
            + (" (not delivered)" if entry.lost else "")
            + (" (taken by an earlier line)" if self._arrivals.is_claimed(entry) else "")
            for entry in entries
        )


def _answers(text: str) -> dict[str, str]:
    pairs = [part.partition(":") for part in text.split(";") if part.strip()]
    if not all(colon for _, colon, _ in pairs):
        raise RuncardError("Write a form's answers as Label: answer; Label: answer")
    return {key.strip(): value.strip() for key, _, value in pairs}


def _latest(where: str, posts: Iterable[Post], reading: str, described: str = "") -> Post:
    if found := [post for post in posts if find(reading, post.text)]:
        return found[-1]
    raise RuncardError(f"{where} has no post{described}" + (f' that reads "{reading}".' if reading else "."))
