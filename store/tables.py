"""The tables as they are today. `migrations/` builds them; a test holds the two together."""

from datetime import UTC, datetime, timedelta
from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Dialect,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    TypeDecorator,
)

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)


def to_microseconds(moment: datetime) -> int:
    return (moment - _EPOCH) // _MICROSECOND


def from_microseconds(count: int) -> datetime:
    return _EPOCH + count * _MICROSECOND


class Moment(TypeDecorator[datetime]):
    """A UTC time as whole microseconds, which every database stores and compares alike."""

    impl = BigInteger
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> int | None:
        return None if value is None else to_microseconds(value)

    def process_result_value(self, value: int | None, dialect: Dialect) -> datetime | None:
        return None if value is None else from_microseconds(value)


Serial = BigInteger().with_variant(Integer, "sqlite")

metadata = MetaData()

# Named numbers: versions, the last mission number of each year, and when some things were last done.
counters = Table(
    "counters",
    metadata,
    Column("name", Text, primary_key=True),
    Column("value", BigInteger, nullable=False),
)

directory_entries = Table(
    "directory_entries",
    metadata,
    Column("version", BigInteger, primary_key=True),
    Column("kind", Text, primary_key=True),
    Column("part", Integer, primary_key=True),
    Column("body", Text, nullable=False),
)

# Who made each version. An import is its own base; an edit is its swaps, on top of the versions since one.
directory_changes = Table(
    "directory_changes",
    metadata,
    Column("version", BigInteger, primary_key=True, autoincrement=False),
    Column("base", BigInteger, nullable=False),
    Column("who", Text, nullable=False),
    Column("channel", Text, nullable=False),
    Column("at", Moment, nullable=False),
    Column("files", Text, nullable=False),  # of an import
    Column("size", Integer, nullable=False),  # how many entries it changed
    Column("undoes", BigInteger),
)

directory_swaps = Table(
    "directory_swaps",
    metadata,
    Column("version", BigInteger, primary_key=True),
    Column("place", Integer, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("subject", Text, nullable=False, index=True),  # by which an entry's history is found
    Column("before", Text),
    Column("after", Text),
    Column("is_guarded", Boolean, nullable=False, index=True),  # an edit that no import has caught up with
)

# Every webhook taken, so that a repeat does nothing.
inputs = Table(
    "inputs",
    metadata,
    Column("id", Text, primary_key=True),
    Column("at", Moment, nullable=False),
    Column("spoken", Text),  # what a key press was answered with
)

# Inputs that raised an error, kept for whoever mends it.
set_aside = Table(
    "set_aside",
    metadata,
    Column("id", Text, primary_key=True),
    Column("at", Moment, nullable=False),
    Column("facts", JSON, nullable=False),
)

missions = Table(
    "missions",
    metadata,
    Column("id", Text, primary_key=True),
    Column("number", Text, unique=True),  # drafts have none
    Column("opened_at", Moment),
    Column("state", Text, nullable=False),
)

deadlines = Table(
    "deadlines",
    metadata,
    Column("mission", Text, primary_key=True),
    Column("due", Moment, nullable=False, index=True),
)

# How a live mission is found: by its box, its people, its agencies.
links = Table(
    "links",
    metadata,
    Column("key", Text, primary_key=True),
    Column("mission", Text, primary_key=True),
    Column("weight", Integer, nullable=False),  # how many, where that matters
)

# What only one mission can have at a time: a request, a named unit, a chief's draft.
claims = Table(
    "claims",
    metadata,
    Column("key", Text, primary_key=True),
    Column("mission", Text, nullable=False),
)

codes = Table(
    "codes",
    metadata,
    Column("holder", Text, primary_key=True),
    Column("code", Text, primary_key=True),
    Column("mission", Text, nullable=False, index=True),
    Column("ask", Integer, nullable=False),
    Column("issued_at", Moment, nullable=False),
)

log = Table(
    "log",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("mission", Text, nullable=False, index=True),
    Column("at", Moment, nullable=False),
    Column("kind", Text, nullable=False),
    Column("who", Text, nullable=False),
    Column("channel", Text, nullable=False),
    Column("facts", JSON, nullable=False),
)

# Beside the log: what few may see, or must be erased.
secrets = Table(
    "secrets",
    metadata,
    Column("mission", Text, primary_key=True),
    Column("kind", Text, primary_key=True),
    Column("name", Text, primary_key=True),
    Column("value", JSON, nullable=False),
)

# Equipment rates. The rate is decimal text, and empty where the file had none.
rates = Table(
    "rates",
    metadata,
    Column("as_of", Text, primary_key=True),
    Column("code", Text, primary_key=True),
    Column("equipment", Text, nullable=False),
    Column("unit", Text, nullable=False),
    Column("rate", Text, nullable=False),
)

outbox = Table(
    "outbox",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("channel", Text, nullable=False),
    Column("address", Text, nullable=False),
    Column("mission", Text, nullable=False),  # empty for a reply that concerns none
    Column("person", Text, nullable=False),
    Column("tag", Text, nullable=False),  # the page or post that this is a copy of
    Column("line", Text, nullable=False),  # empty, or for an edit the tag of what it edits
    Column("pace", Text, nullable=False),  # the rate limit that it counts against
    Column("batch", Text, nullable=False),  # waiting messages with the same one may be merged
    Column("priority", Integer, nullable=False),
    Column("payload", JSON, nullable=False),
    Column("state", Text, nullable=False),
    Column("withdrawn", Boolean, nullable=False),
    Column("doubtful", Boolean, nullable=False),  # an attempt may have gone through unseen
    Column("delayed", Boolean, nullable=False),  # its mission has been told that it is stuck
    Column("attempts", Integer, nullable=False),
    Column("created_at", Moment, nullable=False),
    Column("tried_at", Moment),
    Column("due", Moment, nullable=False),  # the next attempt; while sending, the end of the lease
    Column("merged_into", BigInteger),
    Column("provider_id", Text),
    Index("outbox_ready", "state", "channel", "priority", "id", "pace", "due"),
    Index("outbox_due", "state", "due"),
    Index("outbox_line", "mission", "address", "state"),
    Index("outbox_batch", "address", "batch", "state"),
    Index("outbox_merged", "merged_into"),
)

lanes = Table(
    "lanes",
    metadata,
    Column("channel", Text, primary_key=True),
    Column("spent", JSON, nullable=False),
)

# Slack messages that are edited in place or have a thread.
posts = Table(
    "posts",
    metadata,
    Column("mission", Text, primary_key=True),
    Column("address", Text, primary_key=True),
    Column("tag", Text, primary_key=True),
    Column("channel", Text, nullable=False),  # differs from the address for a direct message
    Column("ts", Text, nullable=False),
    Index("posts_thread", "channel", "ts"),
)


def _fact_columns() -> list[Column[Any]]:
    return [
        Column("value", JSON),
        Column("until", Moment),
        Column("who", Text, nullable=False),
        Column("channel", Text, nullable=False),
        Column("at", Moment, nullable=False),
    ]


# What people have set by text, and every change to it.
standing = Table("standing", metadata, Column("key", Text, primary_key=True), *_fact_columns())
standing_log = Table(
    "standing_log",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("key", Text, nullable=False),
    *_fact_columns(),
)

# Who agreed to be texted or opted out, and in what words.
consents = Table(
    "consents",
    metadata,
    Column("id", Serial, primary_key=True),
    Column("at", Moment, nullable=False),
    *(
        Column(name, Text, nullable=False)
        for name in ("phone", "event", "name", "agency", "said", "wording", "source")
    ),
)

# Counts of things that must not be said too often.
tallies = Table(
    "tallies",
    metadata,
    Column("key", Text, primary_key=True),
    Column("count", Integer, nullable=False),
    Column("until", Moment, nullable=False),
)

# What lets a wall display or another program in. Only a hash of each token is kept.
tokens = Table(
    "tokens",
    metadata,
    Column("name", Text, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("digest", Text, nullable=False, unique=True),
    Column("center", Text, nullable=False),  # empty for a display that shows every area
    Column("created_at", Moment, nullable=False),
)

# The installation's own signing key, made when it is first needed.
keys = Table("keys", metadata, Column("name", Text, primary_key=True), Column("value", Text, nullable=False))
