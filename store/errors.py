"""The ways in which a transaction fails that are not the fault of what it was doing."""


class StoreError(Exception):
    """The database cannot be used. Its text is for the operator."""


class Unavailable(StoreError):
    """It may pass: a restart, a full disk, a lost connection. A commit that ends so may yet have held."""


class Conflict(Exception):
    """Another transaction took a unique key or a lock first. Run this one again and it will see that."""
