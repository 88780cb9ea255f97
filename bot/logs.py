"""One line an event, on standard error, with no secret and no whole phone number in it."""

import logging
import re
import sys
import traceback
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import structlog
from structlog.typing import EventDict

_PHONE = re.compile(r"(?:\+|%2B|(?<![\w.-]))\d{6,11}(\d{4})(?![\w.])")
_TOKEN = re.compile(
    r"\b(?:xox[a-z]|xapp)-[\w-]+|(?<=://)[^/\s@]+(?=@)|(?<=ticket=)[\w-]+|(?<=/commands/)[\w/]+"
)
_SHORTEST_SECRET = 6  # hiding a shorter one would show where it is, in every word that holds it


def configure(secrets: Collection[str] = ()) -> None:
    """Libraries' own warnings go the same way."""
    hidden = sorted((each for each in secrets if len(each) >= _SHORTEST_SECRET), key=len, reverse=True)

    def scrub(logger: object, method: str, line: str) -> str:
        for secret in hidden:
            line = line.replace(secret, "[hidden]")
        return _PHONE.sub(r"***\1", _TOKEN.sub("[hidden]", line))

    steps: list[structlog.typing.Processor] = [
        structlog.processors.TimeStamper(fmt="iso"),
        structlog.processors.add_log_level,
        _where_it_failed,
        structlog.processors.LogfmtRenderer(key_order=["timestamp", "level", "event"]),
        scrub,  # type: ignore[list-item]
    ]
    structlog.configure(processors=steps, logger_factory=lambda *_: _Lines())
    handler = logging.StreamHandler(sys.stderr)
    tidy = structlog.stdlib.ProcessorFormatter.remove_processors_meta
    handler.setFormatter(structlog.stdlib.ProcessorFormatter(processors=[tidy, *steps]))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)


def _where_it_failed(logger: object, method: str, event: EventDict) -> EventDict:
    """An error's kind and place. Its text is left out, for it may quote what somebody typed."""
    given = event.pop("exc_info", None)
    error = sys.exception() if given is True else given[1] if isinstance(given, tuple) else given
    if error:
        frames = traceback.extract_tb(error.__traceback__)[-8:]
        event["error"] = type(error).__name__
        event["at"] = " < ".join(f"{'/'.join(Path(f.filename).parts[-2:])}:{f.lineno}" for f in frames[::-1])
    return event


class _Lines:
    def write(self, line: str) -> None:
        with suppress(OSError):  # a full disk or a closed pipe under the log must not stop a page
            print(line, file=sys.stderr, flush=True)

    debug = info = warning = error = exception = critical = write
