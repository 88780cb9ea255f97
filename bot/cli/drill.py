"""`runcard drill` and `runcard demo`."""

from pathlib import Path
from typing import Annotated

import typer

from bot.errors import RuncardError


def drill(
    scripts: Annotated[
        list[Path] | None,
        typer.Argument(help="Drill files, or folders of them. Default: the plan's sample drills."),
    ] = None,
) -> None:
    """Play scripted conversations through the real bot on a fast clock."""
    import asyncio

    from rich.console import Console

    from bot.drill.player import play
    from bot.drill.stage import sample_for
    from bot.settings import Settings

    settings, console = Settings.load(), Console()
    plan = settings.runcard_plan
    wording = settings.runcard_wording if scripts else ""  # the shipped drills expect the shipped words
    paths: list[Path] = []
    for place in scripts or [sample_for(plan)]:
        found = sorted(place.glob("*.drill")) if place.is_dir() else [place]
        if not found:
            raise RuncardError(f"There is no .drill file in {place}.")
        paths += found
    _log_only_errors()
    failures = []
    for path in paths:
        try:
            asyncio.run(play(path, plan, console, runcard_wording=wording))
        except RuncardError as error:
            failures.append(str(error))
    tally = f"{len(paths) - len(failures)} of {len(paths)} {'drills' if paths[1:] else 'drill'} held."
    if failures:
        console.print()
        raise RuncardError("\n\n".join([*failures, tally]))
    console.print(f"\n{tally}", style="bold green", highlight=False)


def demo(
    slack: Annotated[bool, typer.Option(help="Without it, dispatch works at the console.")] = True,
    empty: Annotated[
        bool, typer.Option("--empty", help="Start with no directory, as a new installation.")
    ] = False,
) -> None:
    """Try the bot in a browser, with stand-ins for the phones, Slack and mail. Needs no accounts."""
    import asyncio

    from bot.drill.demo import run
    from bot.engine.area import is_open
    from bot.settings import Settings

    settings = Settings.load()
    _log_only_errors()
    port = settings.port if "port" in settings.model_fields_set else None
    is_plan_open = empty and is_open(settings)
    asyncio.run(run(settings.runcard_plan, port, settings.runcard_wording, slack, empty, is_plan_open))


def _log_only_errors() -> None:
    """The transcript and the page already show each failure that they stage."""
    import logging
    import sys

    import structlog

    structlog.configure(
        wrapper_class=structlog.make_filtering_bound_logger(logging.ERROR),
        logger_factory=structlog.PrintLoggerFactory(sys.stderr),
    )
