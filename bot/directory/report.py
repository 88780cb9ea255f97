"""What an import has to say about its files."""

from collections.abc import Iterable

from bot.errors import RuncardError

_MOST = 1_000  # problems, or notes


class Unreadable(ValueError):
    """Why a file or a cell cannot be taken, worded to follow its name: "has no area code"."""


class Report:
    """Problems stop an import, all at once. Notes say what was left out or how it was read."""

    def __init__(self) -> None:
        self._problems: dict[str, tuple[str, int]] = {}
        self.notes: list[str] = []
        self.tables: set[str] = set()  # those among the files

    def problem(self, text: str, sheet: str = "", row: int = 0) -> None:
        self._problems[text] = (sheet, row)
        if len(self._problems) >= _MOST:  # nobody reads more, and each may cost a search for what was meant
            self.stop_on_problems()

    def note(self, text: str) -> None:
        if len(self.notes) == _MOST:
            self.notes.append("There is more to note, which is not listed.")
        elif len(self.notes) < _MOST and text not in self.notes:
            self.notes.append(text)

    def stop_on_problems(self) -> None:
        if self._problems:
            lines = (f"  {text}" for text in sorted(self._problems, key=self._problems.__getitem__))
            count = ("the first " if len(self._problems) >= _MOST else "") + counted(
                len(self._problems), "problem"
            )
            heading = f"Nothing was loaded. Mend {count} and import again:"
            raise RuncardError("\n".join([heading, *lines]))


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def listed(items: Iterable[str], last: str = "and", most: int = 8) -> str:
    """Such as "a, b and c"."""
    words = list(items)
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1:,} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def quoted(text: str) -> str:
    line = " ".join(text.split())
    return f'"{line}"' if len(line) <= 80 else f'"{line[:77]}..."'
