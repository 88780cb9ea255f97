"""Documents may now be of format 2. No table changes, but an older Runcard refuses the database."""

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    pass
