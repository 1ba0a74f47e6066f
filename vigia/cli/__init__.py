"""The `vigia` command. Each command imports what it needs when it runs, so that all start fast."""

import sys
from importlib.metadata import version as installed_version
from typing import Annotated

import typer

from analytics.messages import InputError
from data.messages import DataError
from vigia.cli import analysis, forecasting, serving, simulating, storing, training
from vigia.translations import say, t

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
for command in (
    *(serving.serve, storing.fetch, storing.ingest),
    *(analysis.cases, analysis.indicators, analysis.predictions, analysis.errors, analysis.delay),
    *(training.train, forecasting.rt, forecasting.nowcast, forecasting.forecast),
    *(forecasting.backtest, simulating.simulate, analysis.report),
):
    app.command()(command)
app.add_typer(storing.datasets, name="datasets")


@app.callback(invoke_without_command=True)
def vigia(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """COVID-19 risk and forecasts for Argentina. With no command, opens the dashboard."""
    if version:
        print(installed_version("vigia-covid"))
    elif context.invoked_subcommand is None:
        serving.serve()


def run() -> None:
    """Run a command; bad input ends in one plain message."""
    try:
        app(prog_name="vigia")
    except (DataError, InputError) as error:
        print(t("Error: {problem}", problem=say(error)), file=sys.stderr)
        sys.exit(1)
