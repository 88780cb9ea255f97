import io

import pytest
from rich.console import Console

from bot.drill.player import play
from bot.drill.stage import SAMPLES


@pytest.mark.parametrize(
    "script", sorted(SAMPLES.glob("*/*.drill")), ids=lambda p: f"{p.parent.name}/{p.stem}"
)
async def test_every_shipped_drill_holds(script, db_settings):
    """`play` raises at the first line that does not hold, and at any message that no line expected."""
    transcript = io.StringIO()
    await play(script, console=Console(file=transcript), **db_settings)
    assert " < " in transcript.getvalue()
