"""One person's copy of a form, and the rule by which it is saved.

A page carries what each box showed when it was opened. A box that still shows that is left alone, whatever
has happened since. Any other is a change, an emptied one too. A change is taken unless it cannot be read, or
somebody else has changed the same box meanwhile; then it is held, and comes back as typed.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from pydantic import TypeAdapter, ValidationError

from bot.language.papers import split_phone
from bot.language.privacy import REMOVED, redact_personal
from bot.language.tidying import tidy

LONGEST = 80  # characters in a box
SHOWN = "shown"  # the hidden box

Boxes = dict[str, str]

_BOXES = TypeAdapter(Boxes)
_PHONES = (".cell", ".phone", ".phone2")


class Fault(NamedTuple):
    kind: str  # see parts.html. Empty for a box that is held only because another is
    detail: str = ""


@dataclass
class Copy:
    """With nothing `shown`, it is from a page that did not say: then an empty box changes nothing."""

    values: Boxes
    shown: Boxes | None
    faults: dict[str, Fault] = field(default_factory=dict)
    was_redacted: bool = False
    _seen: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, boxes: Mapping[str, str], unseen: Mapping[str, str] | None = None) -> Self:
        """A fresh one. `unseen` is what the page must remember and has no box for."""
        values = {name: plain(value) for name, value in boxes.items() if value}
        return cls(values, values | dict(unseen or {}))

    @classmethod
    def posted(cls, form: Mapping[str, object]) -> Self:
        try:
            copy = cls({}, _BOXES.validate_json(str(form.get(SHOWN))))
        except ValidationError:
            copy = cls({}, None)
        for name in filter(SHOWN.__ne__, form):
            typed = plain(str(form[name]))
            # A phone with a digit missing is also nine digits. It is refused as a phone, and so is not kept.
            kept = typed if name.endswith(_PHONES) or typed == copy.was(name) else _redacted(typed)
            copy.values[name] = kept
            copy.was_redacted |= kept != typed
        return copy

    @property
    def changes(self) -> Boxes:
        return {name: typed for name, typed in self.values.items() if self.is_changed(name)}

    @property
    def strays(self) -> Boxes:
        """The changes that nothing has taken, held or drawn."""
        return {name: typed for name, typed in self.changes.items() if name not in self._seen}

    @property
    def storable(self) -> Boxes:
        """To be kept unread. What is in a phone's box and is no phone may be something private."""
        return {
            name: _redacted(typed) if name.endswith(_PHONES) and not split_phone(typed)[0] else typed
            for name, typed in self.values.items()
            if typed or self.was(name)
        }

    def typed(self, name: str) -> str:
        return self.values.get(name, self.was(name))

    def was(self, name: str) -> str:
        return (self.shown or {}).get(name, "")

    def is_changed(self, name: str) -> bool:
        return self.typed(name) != self.was(name)

    def use(self, name: str) -> str:
        """What is in a box, for whoever reads it or draws it."""
        self._seen.add(name)
        return self.typed(name)

    def take(self, name: str, now: str, read: Callable[[str], str] = str, fault: str = "") -> str | None:
        """A box's new value, or None to leave it. `read` writes it as the page would, and so is `now`."""
        typed, was = self.use(name), self.was(name)
        value = typed and read(typed)
        if typed == was or (value == now and bool(value) == bool(typed)):
            return None
        if len(typed) > LONGEST or (typed and not value):
            self.hold(name, "long" if len(typed) > LONGEST else fault)
        elif value != was and self.shown is not None and plain(now) != was:
            self.hold(name, "changed", now)
        elif value != was:
            return value
        return None

    def hold(self, name: str, kind: str = "", detail: str = "") -> None:
        self._seen.add(name)
        if not self.faults.get(name, Fault("")).kind:
            self.faults[name] = Fault(kind, detail)

    def carry_to(self, fresh: "Copy", rename: Callable[[str], str] = str) -> "Copy":
        """Puts what was not taken on a page that shows things as they now are."""
        for name in self.strays:
            self.hold(name, "unsaved")
        for name, fault in self.faults.items():
            fresh.values[rename(name)], fresh.faults[rename(name)] = self.typed(name), fault
        fresh.was_redacted = self.was_redacted
        return fresh


def _redacted(typed: str) -> str:
    kept = redact_personal(typed)
    return typed if kept == typed else plain(kept.replace(REMOVED, ""))


def plain(typed: str) -> str:
    return " ".join(tidy(typed[: 25 * LONGEST]).split())
