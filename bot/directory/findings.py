"""What an audit of the directory can find, and the tests that its parts share."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from enum import IntEnum, auto

from bot.directory.model import DISPATCHER, Agency, Directory

REVIEW_EVERY = timedelta(days=365)  # our figure


class Fault(IntEnum):
    """Worst first. Up to `NOBODY_TOLD` they are errors: a card would not do what it says."""

    NO_CARDS = auto()
    CANNOT_REQUEST = auto()
    CANNOT_FILL = auto()
    NOT_ASKED = auto()
    REFUSED = auto()
    UNREACHABLE = auto()
    AIDS_ITSELF = auto()
    TOO_FEW_UNITS = auto()
    WRONG_TEAM = auto()
    NO_DISPATCH = auto()
    NOBODY_TOLD = auto()
    NO_CARD_OF_A_KIND = auto()
    NO_ALTERNATE = auto()
    SHARED_PHONE = auto()
    NO_TEXT = auto()
    OUT_OF_SERVICE = auto()
    STRETCHED = auto()
    POST_VACANT = auto()
    BROKEN_ROTATION = auto()
    UNMAPPED = auto()
    UNAPPROVED = auto()
    NOT_YET_EFFECTIVE = auto()
    UNREVIEWED = auto()


@dataclass(frozen=True, order=True)
class Finding:
    fault: Fault
    text: str

    @property
    def is_error(self) -> bool:
        return self.fault <= Fault.NOBODY_TOLD


Faults = Iterator[tuple[Fault, str]]
Doubts = Mapping[str, str]  # why a page may not reach an agency, though the directory is in order


def is_listening(directory: Directory, center: Agency) -> bool:
    return bool(center.slack_channel) or any(each.key for each in directory.staff(center.id, DISPATCHER))


def can_be_paged(directory: Directory, agency: Agency, center_id: str) -> bool:
    center = directory.agencies.get(center_id)
    return any(o.mobile or o.landline or o.slack_user for o in directory.duty_officers(agency.id)) or bool(
        center and is_listening(directory, center)
    )


def overdue_review(last: date | None, today: date) -> Faults:
    if last is None or today - last > REVIEW_EVERY:
        when = f"has not been reviewed since {last}" if last else "has never been reviewed"
        yield Fault.UNREVIEWED, f"it {when}. Go over it and fill in Last Reviewed."
