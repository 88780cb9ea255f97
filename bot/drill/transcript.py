"""Prints what passed in a drill, in the plan's local time and in the script's own words."""

from zoneinfo import ZoneInfo

from rich.console import Console
from rich.table import Table
from rich.text import Text

from bot.drill.stage import Stage
from bot.drill.standins.record import Entry

_BY = {"call": " by phone", "speech": " by phone", "mail": " by mail"}
_COLORS = {"text": "green", "call": "yellow", "speech": "yellow", "mail": "blue", "breach": "red"}
_VERBS = {"key": "presses ", "dial": "calls", "words": "says ", "click": "clicks ", "form": "submits "}


class Transcript:
    def __init__(self, stage: Stage, console: Console) -> None:
        self._stage, self._console = stage, console
        self._zone = ZoneInfo(stage.plan.timezone)
        self._printed = 0
        self._above = ("", Text())  # the time and text of the last row
        self._posts: dict[tuple[str, str], list[str]] = {}
        self._refusals: set[tuple[str, str]] = set()

    def title(self, title: str) -> None:
        day = self._stage.now().astimezone(self._zone)
        self._console.print()
        self._console.rule(Text.assemble((title, "bold"), (f"  {day:%a %d %b %Y, %Z}", "dim")), align="left")

    def note(self, words: str) -> None:
        self.catch_up()
        self._console.print(Text(f"\n{'':9}-- {words} --", "italic cyan"))

    def party(self, entry: Entry) -> str:
        """As a script would name it."""
        name = self._stage.cast.name_of(entry.address)
        if name.startswith("#"):
            place = name + (" thread" if entry.fields.get("thread_ts") else "")
            return f"{self._stage.cast.name_of(entry.by)} in {place}" if entry.by else place
        return name + (
            " in Slack"
            if entry.address.startswith("D") and "@" not in entry.address
            else _BY.get(entry.kind, "")
        )

    def catch_up(self) -> None:
        fresh = self._stage.record.entries[self._printed :]
        self._printed += len(fresh)
        # Sends to different parties race each other; a transcript should read the same every time.
        for entry in sorted(fresh, key=lambda entry: (entry.at, not entry.by, _lane(entry), entry.address)):
            if text := self._text(entry):
                self._row(entry, text)

    def _text(self, entry: Entry) -> Text:
        if entry.by:
            said = entry.text or "nothing" * (entry.kind == "words")
            return Text(_VERBS.get(entry.kind, "") + said or "(nothing)", "bold")
        if entry.kind == "refusal":
            repeated = (entry.address, entry.text) in self._refusals
            self._refusals.add((entry.address, entry.text))
            return Text("" if repeated else f"(refused: {entry.text})", "red")
        self._refusals = {refusal for refusal in self._refusals if refusal[0] != entry.address}
        if entry.lost:
            return Text.assemble(("(not delivered) ", "red"), (entry.text, "dim"))
        if entry.kind == "mail":
            attached = (f"Attached: {name}" for name in entry.fields["files"])
            return Text("\n".join([entry.text.partition("\n")[0], *attached]))
        if entry.kind not in ("post", "edit"):
            return Text(entry.text)
        before, lines = self._posts.get((entry.address, entry.id), []), entry.text.splitlines()
        self._posts[entry.address, entry.id] = lines
        if entry.kind == "post":
            return Text(entry.text)
        changed = "\n".join(line for line in lines if line not in before)
        return Text(changed and f"(edited) {changed}", "dim")

    def _row(self, entry: Entry, text: Text) -> None:
        time = f"{entry.at.astimezone(self._zone):%H:%M:%S}"
        above, self._above = self._above, (time, text)
        if entry.by:
            self._console.print()
        elif time == above[0]:
            time, text = "", Text("(the same)", "dim") if text == above[1] else text
        row = Table.grid(padding=(0, 1))
        row.add_column(width=8, style="dim")
        row.add_column(width=min(38, self._console.width // 3), justify="right", overflow="fold")
        row.add_column(width=1)
        row.add_column(overflow="fold")
        style = "bold" if entry.by else _COLORS.get(entry.kind, "magenta")
        row.add_row(time, Text(self.party(entry), style), Text(">" if entry.by else "<", style), text)
        self._console.print(row)


def _lane(entry: Entry) -> int:
    """Phones, then Slack, then mail."""
    return 2 if "@" in entry.address else 0 if entry.address.startswith("+") else 1
