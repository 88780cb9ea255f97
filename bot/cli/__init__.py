"""The `runcard` command. Each command imports what it needs when it runs, so that all start quickly."""

import sys

import typer

from bot.cli import consents, directory, drill, missions, operating, paperwork, rates, serve, tokens
from bot.errors import RuncardError
from store.errors import StoreError

app = typer.Typer(
    help="Fire-service mutual aid by text and Slack.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(serve.serve)
app.command()(drill.demo)
app.command()(drill.drill)
app.command("import")(directory.import_)
app.command()(directory.export)
app.command()(directory.init)
app.command()(directory.check)
app.command()(directory.cards)
app.command()(directory.changes)
app.command()(consents.consent)
app.command()(operating.doctor)
app.command()(operating.dismiss)
app.command()(operating.backup)
app.command()(operating.restore)
app.command()(missions.missions)
app.add_typer(tokens.app, name="token")
app.command()(paperwork.paperwork)
app.add_typer(rates.app, name="rates")
app.command(context_settings={"ignore_unknown_options": True})(missions.locate)  # -81.36 is no option


def main() -> None:
    try:
        app()
    except (RuncardError, StoreError) as error:
        print(error, file=sys.stderr)
        sys.exit(1)
