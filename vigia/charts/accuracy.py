"""Charts of errors: by R_t^7, by delay, in training, and on the scoreboard."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.errors import Slope
from vigia.charts.style import (
    BLUE,
    GREY,
    ORANGE,
    SERIES,
    UNLISTED,
    bars,
    error_bars,
    faded,
    figure,
    line,
)
from vigia.translations import number, t


def error_histogram(name: str, bins: pd.DataFrame) -> go.Figure:
    """Bars as wide as their bins, with the error of "no change" as a yardstick.

    The last of the bins of equal count can reach so far as to squeeze the others, and is then cut.
    """
    low, end, axis = bins["rt7_low"], bins["rt7_high"].max(), "Rₜ⁷"
    reach = low.max() + (low.max() - low.min()) / 4 if len(bins) > 5 else end
    if reach < end:
        axis = t("Rₜ⁷ (the last bin runs on to {end})", end=number(end, 2))
    high = bins["rt7_high"].clip(upper=reach)
    centres = (low + high) / 2
    errors = bars(centres, bins["mae"], t("Error of P"), faded(BLUE, 0.45)) | {
        "width": np.maximum(high - low, 0.002),
        "marker_line": {"width": 1, "color": BLUE},
        "error_y": error_bars(bins["sem"]),
        "customdata": bins[["rt7_low", "rt7_high", "n"]],
        "hovertemplate": "%{customdata[0]:.2f}–%{customdata[1]:.2f}: %{y:,.1f} "
        "(n = %{customdata[2]})",
    }
    yardstick = line(centres, bins["mae_no_change"], t("No change"), ORANGE, mode="markers")
    return figure(
        t("{region}: error against Rₜ⁷", region=name),
        [errors, yardstick | {"marker_size": 5}],
        axis,
        t("Mean error per 100,000"),
        hovermode="closest",
    )


def log_log(name: str, sides: Mapping[str, tuple[pd.DataFrame, Slope | None]]) -> go.Figure:
    """The error against the distance from the worst bin, with each side's fitted line."""
    traces = []
    for (side, (points, fit)), colour in zip(sides.items(), (BLUE, ORANGE), strict=True):
        x = points["distance"].sort_values()
        dots = line(points["distance"], points["mae"], side, colour, mode="markers")
        traces.append(dots | {"error_y": error_bars(points["sem"])})
        if fit:
            traces.append(line(x, 10**fit.intercept * x**fit.slope, "", colour, "dash", **UNLISTED))
    return figure(
        t("{region}: log-log view", region=name),
        traces,
        t("Distance in Rₜ⁷ from the bin of greatest error"),
        t("Mean error per 100,000"),
        hovermode="closest",
        xaxis_type="log",
        yaxis_type="log",
        xaxis_minorloglabels="complete",
        yaxis_minorloglabels="complete",
        yaxis_dtick="D2",
    )


def error_by_delay(title: str, tables: Mapping[str, pd.DataFrame]) -> go.Figure:
    """Each named table's error with its standard error; a lone one gets the yardstick too."""
    traces = [
        line(rows["delay"], rows["mae"], name, SERIES[order % len(SERIES)], mode="lines+markers")
        | {"error_y": error_bars(rows["sem"])}
        for order, (name, rows) in enumerate(tables.items())
    ]
    for rows in tables.values() if len(tables) == 1 else ():
        traces.append(line(rows["delay"], rows["mae_no_change"], t("No change"), GREY, "dot"))
    return figure(title, traces, t("Delay r (days)"), t("Mean error per 100,000"), xaxis_dtick=1)


def loss_curves(losses: Sequence[tuple[int, int, float]]) -> go.Figure:
    """Each run's error on the training period, epoch by epoch."""
    rows = pd.DataFrame(losses, columns=["run", "epoch", "loss"])
    traces = [
        line(run["epoch"], run["loss"], str(order + 1), faded(BLUE, 0.6), showlegend=False)
        for order, (_, run) in enumerate(rows.groupby("run"))
    ]
    title = t("Loss of each run")
    return figure(title, traces, t("Epoch"), t("Mean error per 100,000"), hovermode="closest")
