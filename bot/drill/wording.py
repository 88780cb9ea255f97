"""What a script expects a message to say, and the codes that it remembers from one."""

import re

from bot.errors import RuncardError

_BLANK = re.compile(r"\{([A-Za-z_]\w*)\}")


def find(expected: str, message: str, start: int = 0) -> re.Match[str] | None:
    """Finds the pieces between each `...` in order, whatever the spacing. Each `{name}` becomes a group."""
    named: set[str] = set()

    def piece(words: str) -> str:
        pattern = ""
        for index, part in enumerate(_BLANK.split(words.strip())):
            if index % 2 == 0:
                pattern += r"\s+".join(map(re.escape, re.split(r"\s+", part)))
            else:
                shape = r"\b[A-Z]{3,} [A-Z]{3,}\b" if part.isupper() else r"\d{3,5}"  # a code word, or a code
                shape = r"\d{6}" if part == "go" else shape
                digits = f"(?P={part})" if part in named else f"(?P<{part}>{shape})"
                pattern += rf"(?<!\d){digits}(?!\d)"
                named.add(part)
        return f"(?>.*?{pattern})"  # the first place will do, so a miss takes linear time

    return re.compile("".join(map(piece, expected.split("..."))), re.DOTALL).match(message, start)


class Codes:
    """`{code}` is each party's own. Any other name is shared, so that one party can use another's."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, str], str] = {}

    def remember(self, party: str, found: re.Match[str]) -> None:
        self._known |= {self._key(party, name): code for name, code in found.groupdict().items()}

    def fill(self, party: str, text: str) -> str:
        def code(blank: re.Match[str]) -> str:
            if (key := self._key(party, blank[1])) not in self._known:
                whose = " of this party" if key[0] else ""
                raise RuncardError(f"{blank[0]} is not known yet. Put it in an earlier < line{whose}.")
            return self._known[key]

        return _BLANK.sub(code, text).replace(r"\n", "\n")

    @staticmethod
    def _key(party: str, name: str) -> tuple[str, str]:
        return (party if name == "code" else "", name)
