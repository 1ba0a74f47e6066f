"""Charts of deaths and intensive care: their counts, their share of cases, beds, and ages."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.quantiles import MEDIAN, at
from vigia.charts.style import BLUE, GREY, HEAT, ORANGE, RED, band, bars, faded, figure, line, text
from vigia.translations import t
from vigia.wording.severity import band_name

_PERCENT = {"yaxis_tickformat": ".2~%", "yaxis_rangemode": "tozero"}
_HOVER = "%{y:.2~p} (%{customdata[0]:.2~p}–%{customdata[1]:.2~p})"


def weekly_outcomes(title: str, unit: str, weeks: pd.DataFrame) -> go.Figure:
    """Each week's count, with those that are still being loaded apart."""
    complete, loading = weeks[weeks["complete"]], weeks[~weeks["complete"]]
    traces = [bars(complete.index, complete["count"], t("Reported"), faded(BLUE, 0.7))]
    if len(loading):
        traces.append(bars(loading.index, loading["count"], t("Incomplete"), faded(GREY, 0.6)))
    return figure(title, traces, t("Week ending"), unit, barmode="relative", bargap=0.1)


def share_in_time(title: str, unit: str, name: str, shares: pd.DataFrame) -> go.Figure:
    """A share with its interval, beside the uncorrected one if there is one."""
    ends = shares.index
    traces = [
        band(ends, shares["low"], shares["high"], t("95% interval"), faded(BLUE, 0.2)),
        line(ends, shares["share"], name, BLUE, mode="lines+markers", marker_size=3)
        | {"customdata": shares[["low", "high"]], "hovertemplate": _HOVER},
    ]
    if "naive" in shares:
        traces.append(
            line(ends, shares["naive"], t("Uncorrected"), GREY, "dot", yhoverformat=".2~p")
        )
    return figure(title, traces, t("Week ending"), unit, **_PERCENT)


def share_by_age(title: str, shares: pd.DataFrame) -> go.Figure:
    """Each band's share with its interval; a hidden one leaves its place empty."""
    errors = {
        "array": shares["high"] - shares["share"],
        "arrayminus": shares["share"] - shares["low"],
    }
    trace = bars(shares.index.map(text), shares["share"], "", faded(BLUE, 0.7)) | {
        "error_y": errors | {"thickness": 1, "width": 3, "color": GREY},
        "customdata": shares[["low", "high"]],
        "hovertemplate": f"{_HOVER}<extra></extra>",
    }
    return figure(title, [trace], t("Age"), t("Share of cases"), xaxis_type="category", **_PERCENT)


def ages_by_week(title: str, weeks: pd.DataFrame) -> go.Figure:
    """A heat map of weeks x bands; a hidden or unknown cell is left blank."""
    trace = {
        "type": "heatmap",
        "x": weeks.index.strftime("%Y-%m-%d"),
        "y": [text(band_name(band)) for band in weeks.columns],
        "z": weeks.T.to_numpy(),
        "zmin": 0,
        "colorscale": HEAT,
        "colorbar": {"thickness": 10},
        "hoverongaps": False,
        "hovertemplate": "%{x}, %{y}: %{z:,.0f}<extra></extra>",
    }
    axes = {"yaxis_type": "category", "yaxis_showgrid": False, "hovermode": "closest"}
    return figure(title, [trace], t("Week ending"), t("Age"), height=380, **axes)


def against_capacity(title: str, name: str, beds: pd.DataFrame, capacity: float) -> go.Figure:
    """The quantiles of beds in use (columns) on each day ahead (rows), under the capacity."""
    ends, values = beds.index, beds.to_numpy()
    traces = [
        band(
            ends, values[:, at(0.025)], values[:, at(0.975)], t("95% interval"), faded(ORANGE, 0.2)
        ),
        line(ends, values[:, MEDIAN], name, ORANGE, mode="lines+markers"),
        line(ends, np.full(len(ends), capacity), "C", RED, "dash"),
    ]
    axes: dict[str, Any] = {"yaxis_rangemode": "tozero", "xaxis_tickvals": list(ends)}
    return figure(title, traces, y=t("Beds per 100,000"), height=300, **axes)
