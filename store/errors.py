"""The ways in which a transaction fails that are not the fault of what it was doing."""


class StoreError(Exception):
    """The database cannot be used. Its text is for the operator."""


class Unavailable(StoreError):
    """It may pass: a restart, a full disk, a lost connection. A commit that ends so may yet have held."""


class Conflict(Exception):
    """Another transaction took a unique key or a lock first. Run this one again and it will see that."""


class Unreadable(StoreError):
    """A stored document is damaged, has a field that we do not know, or comes from a newer Runcard."""

    def __init__(self, what: str, reason: str) -> None:
        super().__init__(f"The stored {what} cannot be read: {reason}. Upgrade Runcard, or restore a backup.")
        self.reason = reason
