"""The commands for the renewal R_t, the nowcast, the forecast and its backtest."""

from datetime import datetime
from typing import Annotated, Literal

from typer import Option

from vigia.cli.options import Out, Request, as_date, day_option, source_options, takes
from vigia.cli.terminal import emit, progress_bar
from vigia.translations import t

_MODELS = "ensemble, baseline, potential, trend, renewal or growth"


@takes(request=source_options)
def rt(
    request: Request,
    si_mean: Annotated[float | None, Option(help="Serial interval; 4.8 days for COVID-19.")] = None,
    si_sd: Annotated[float | None, Option(help="Its standard deviation; 2.3 days.")] = None,
    out: Out = None,
) -> None:
    """The renewal R_t, with its 95% credible interval."""
    from vigia.results.daily import rt_table

    selection = request.selection()
    given = {name: days for name, days in (("mean", si_mean), ("sd", si_sd)) if days is not None}
    table = rt_table(selection, selection.serial_interval._replace(**given))
    emit(table, out, *request.reading_report)


@takes(request=source_options)
def nowcast(request: Request, out: Out = None) -> None:
    """What the incomplete last days will come to."""
    from vigia.results.forecasts import nowcast_table

    emit(nowcast_table(request.selection()), out, *request.reading_report)


@takes(request=source_options)
def forecast(
    request: Request,
    model: Annotated[str, Option(metavar="NAME", help=f"One of {_MODELS}.")] = "ensemble",
    layout: Annotated[Literal["hubverse", "plain"], Option("--format")] = "hubverse",
    out: Out = None,
) -> None:
    """Weekly cases and A^14, 1 to 4 weeks ahead, as quantiles. --as-of is repeatable."""
    import pandas as pd

    from vigia.results.forecasts import hubverse_table, outlook_of, plain_table

    tabulate = hubverse_table if layout == "hubverse" else plain_table
    selections, tables = request.selections(), []
    with progress_bar(t("Forecasting")) as progress:
        for selection in selections:
            tables.append(tabulate(selection, outlook_of(selection, [model]), model))
            progress(len(tables), len(selections))
    earlier = [notice for table in tables[:-1] for notice in table.notices]
    rows = pd.concat([table.rows for table in tables], ignore_index=True)
    emit(tables[-1]._replace(rows=rows), out, *request.reading_report, *earlier)


@takes(request=source_options)
def backtest(
    request: Request,
    first: Annotated[datetime | None, day_option("--from", help="The first origin.")] = None,
    last: Annotated[datetime | None, day_option("--to", help="The last origin.")] = None,
    model: Annotated[
        list[str] | None, Option(metavar="NAME", help=f"Any of {_MODELS}; default all.")
    ] = None,
    by: Annotated[Literal["horizon", "region", "origin"], Option(help="Finer rows.")] = "horizon",
    out: Out = None,
) -> None:
    """Score past forecasts: relative WIS, error and coverage, by model and horizon."""
    from vigia.results import scoreboard

    selection = request.selection()
    days = scoreboard.origins(selection, as_date(first), as_date(last))
    with progress_bar(t("Replaying past forecasts")) as progress:
        models = model or scoreboard.models_for(selection)
        scores = scoreboard.backtest(selection, days, models, progress)
    emit(scoreboard.backtest_table(selection, scores, by), out, *request.reading_report)
