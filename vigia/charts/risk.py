"""Risk diagrams: A^14 across, R_t^7 up, and the background coloured by their product P."""

from collections.abc import Mapping, Sequence
from math import isnan
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.indicators import Array
from analytics.risk import BAND_EDGES, BANDS
from data.regions import PROVINCES
from vigia.charts.labels import label_sides
from vigia.charts.style import (
    BLUE,
    GREY,
    PURPLE,
    UNLISTED,
    band,
    faded,
    figure,
    fixed_margins,
    level,
    line,
    text,
)
from vigia.results.status.rating import RISK
from vigia.results.status.regions import Status
from vigia.translations import day, place, t

_MOST_LABELS = 30
_FEW_DECADES = 2000  # a log axis of a smaller ratio is labelled at 1, 2 and 5
_LABEL_WIDTH, _LABEL_HEIGHT = 0.3, 0.07  # of an end's label, as shares of the path's extent
_LEAST_WIDTH = 60  # of the A^14 axis, so that a second band is always in view
_HOVER = "%{customdata}<br>A¹⁴ %{x:,.1f}<br>Rₜ⁷ %{y:.2f}<extra></extra>"


def risk_paths(
    title: str, paths: Mapping[str, tuple[pd.Series, pd.Series]], *, log: bool = False
) -> go.Figure:
    """Each named (A^14, R_t^7) through time; the first has its start and end labelled."""
    traces, points = [], []
    for order, (name, (a14, rt7)) in enumerate(paths.items()):
        path = pd.DataFrame({"x": a14, "y": rt7})
        path = path.where(path["x"] > 0, axis=0)
        colour, drawn = (BLUE, PURPLE, GREY)[order % 3], path.dropna()
        when = [_when(moment) for moment in path.index]
        trace = line(path["x"], path["y"], name, colour, customdata=when, hovertemplate=_HOVER)
        style = {"mode": "lines+markers" if len(drawn) <= 100 else "lines", "marker_size": 4}
        traces.append(trace | style | {"showlegend": len(paths) > 1})
        points.append(drawn)
        if len(drawn):
            traces.append(_ends(drawn, colour, labelled=order == 0))
    return _diagram(title, traces, pd.concat(points), log)


def last_days(
    a14: pd.Series, rt7: pd.Series, days: int, weekly: bool
) -> tuple[pd.Series, pd.Series]:
    """A region's A^14 and R_t^7 in the last `days`. Weekly data keeps only its weeks' last days."""
    step = -7 if weekly else -1
    return a14.tail(days).iloc[::step].iloc[::-1], rt7.tail(days).iloc[::step].iloc[::-1]


def squeezed(a14: pd.Series) -> bool:
    """Whether a linear A^14 axis would press the end of the path against the left edge."""
    if 0 < a14.max() < BAND_EDGES[0] / 5:  # the axis always reaches the first bands
        return True
    return bool(0 < a14.iloc[-1] < max(a14.max(), _LEAST_WIDTH) / 20)


def risk_positions(regions: Sequence[Status], *, log: bool = False) -> go.Figure:
    """A dot for each region, with a tail from where it was a week before.

    A dot is hollow where cases are few or R_t^7 is unsteady.
    """
    drawn = [one for one in regions if one.a14.now > 0 and not isnan(one.rt7.now)]
    shown = pd.DataFrame(
        [(place(one.name), one.a14.now, one.rt7.now) for one in drawn],
        [one.region for one in drawn],
        ["name", "a14", "rt7"],
    )
    tails = (
        [x for one in drawn for x in (one.a14.before, one.a14.now, np.nan)],
        [y for one in drawn for y in (one.rt7.before, one.rt7.now, np.nan)],
    )
    symbols = ["circle-open" if one.few_cases or one.unsteady else "circle" for one in drawn]
    dots = line(shown["a14"], shown["rt7"], "", BLUE, mode="markers+text", showlegend=False) | {
        "textfont_size": 10,
        "marker": {
            "size": 8,
            "color": BLUE,
            "symbol": symbols,
            "line": {"width": 2, "color": BLUE},
        },
        "ids": list(shown.index),
        "customdata": [text(name) for name in shown["name"]],
        "hovertemplate": _HOVER,
    }
    traces = [line(tails[0], tails[1], "", faded(BLUE, 0.25), width=1, **UNLISTED), dots]
    title = t(
        "Risk diagram of all regions on {day}, with tails from a week before",
        day=day(regions[0].settled_day),
    )
    chart = _diagram(title, traces, pd.DataFrame({"x": shown["a14"], "y": shown["rt7"]}), log)
    heights = [0.9, 1.1, *shown["rt7"]]  # close in, to leave room for the labels
    chart.layout.yaxis.range = [max(min(heights) - 0.15, 0), min(max(heights) + 0.15, 4.4)]
    chart.data[-1].update(_labels(shown, chart.layout))
    return chart


def _labels(regions: pd.DataFrame, layout: go.Layout) -> dict[str, list[str]]:
    """Label the first regions where there is room; the others show their names on hover."""
    names = [PROVINCES[r].short if r in PROVINCES else name for r, name in regions["name"].items()]
    across = np.log10(regions["a14"]) if layout.xaxis.type == "log" else regions["a14"]
    low, high = np.transpose([layout.xaxis.range, layout.yaxis.range])
    shares = (np.column_stack([across, regions["rt7"]]) - low) / (high - low)
    sides = label_sides(shares, names[:_MOST_LABELS])
    return {
        "text": [text(name) if side else "" for name, side in zip(names, sides, strict=False)],
        "textposition": [side or "top center" for side in sides],
    }


def _when(moment: Any) -> str:
    return day(moment) if isinstance(moment, pd.Timestamp) else t("Day {n}", n=moment)


def _ends(path: pd.DataFrame, colour: str, labelled: bool) -> dict[str, Any]:
    ends = path.iloc[[0, -1]]
    first, last = map(_when, ends.index)
    labels = [t("Start: {day}", day=first), t("End: {day}", day=last)]
    sides = ["left" if x >= 0.6 * path["x"].max() else "right" for x in ends["x"]]
    heights = [
        _free_side(path, x, y, side)
        for (x, y), side in zip(ends[["x", "y"]].to_numpy(), sides, strict=True)
    ]
    return line(ends["x"], ends["y"], "", colour, mode="markers+text", **UNLISTED) | {
        "text": labels if labelled else None,
        "textposition": [f"{height} {side}" for height, side in zip(heights, sides, strict=True)],
        "marker": {
            "size": 12,
            "color": colour,
            "symbol": ["circle-open", "circle"],
            "line_width": 2,
        },
        "cliponaxis": False,
    }


def _free_side(path: pd.DataFrame, x: float, y: float, side: str) -> str:
    """Whether a label to one side of a point covers less of the path above it or below."""
    along = (path["x"] - x) * (1 if side == "right" else -1) / path["x"].max()
    up = (path["y"] - y)[along.between(_LABEL_WIDTH / 20, _LABEL_WIDTH)] / max(path["y"].max(), 2)
    above, below = (offsets.between(0, _LABEL_HEIGHT).sum() for offsets in (up, -up))
    return "top" if above < below else "bottom"


def _diagram(title: str, traces: list[Any], points: pd.DataFrame, log: bool) -> go.Figure:
    right = max([_LEAST_WIDTH, *points["x"] * (1.6 if log else 1.15)])
    left = max(min([25, *points["x"] / 1.5]), right / 1e5) if log else 0
    top = max([2, *points["y"] * 1.12 + 0.05])
    x: Array = np.geomspace(left or min(right / 1e4, 1), right, 60)
    edges = [0 * x, *(np.minimum(edge / x, top) for edge in BAND_EDGES), 0 * x + top]
    background = [
        band(x, edges[at], edges[at + 1], RISK.word(name), faded(RISK.colour(name), 0.33))
        for at, name in enumerate(BANDS)
    ]
    return figure(
        title,
        [*background, level(x, 1), *traces],
        t("A¹⁴: cases in 14 days per 100,000"),
        t("Rₜ⁷: reproduction number"),
        height=470,
        hovermode="closest",
        xaxis_type="log" if log else "linear",
        xaxis_dtick="D2" if log and right / left < _FEW_DECADES else None,
        xaxis_minorloglabels="complete",
        xaxis_exponentformat="none",
        xaxis_range=np.log10([left, right]) if log else [0, right],
        yaxis_range=[0, top],
        yaxis_showgrid=False,
        **fixed_margins(),
    )
