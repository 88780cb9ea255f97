"""The one error an operator is meant to read."""


class RuncardError(Exception):
    """Its text is a sentence with the cause and the mend, shown without a traceback."""
