"""Charts of past forecasts against their outcomes."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from analytics.forecast.ensemble import BASELINE, ENSEMBLE, MODELS
from vigia.charts.style import GREY, SERIES, UNLISTED, figure, level, line
from vigia.translations import t
from vigia.wording.forecasts import model_name


def scores_by(title: str, unit: str, x: str, scores: pd.DataFrame, ideal: float) -> go.Figure:
    """A line for each model (columns), against the level that a score is judged by."""
    ticks = {"xaxis_dtick": 1} if pd.api.types.is_integer_dtype(scores.index) else {}
    return figure(title, [level(scores.index, ideal), *_lines(scores)], x, unit, **ticks)


def calibration_curves(title: str, below: pd.DataFrame) -> go.Figure:
    """The share of outcomes under each quantile (rows), against the diagonal that is ideal."""
    diagonal = line([0, 1], [0, 1], "", GREY, "dot", width=1, **UNLISTED)
    percent = {"xaxis_tickformat": ".0%", "yaxis_tickformat": ".0%", "xaxis_hoverformat": ".1~%"}
    traces = [trace | {"yhoverformat": ".0%"} for trace in _lines(below)]
    return figure(
        title, [diagonal, *traces], t("Predicted quantile"), t("Outcomes under it"), **percent
    )


def _lines(columns: pd.DataFrame) -> list[dict[str, object]]:
    """A model keeps its colour, whichever others the data allows. The ensemble stands out."""
    orders = [MODELS.index(name) if name in MODELS else at for at, name in enumerate(columns)]
    traces = []
    for order, (name, values) in zip(orders, columns.items(), strict=True):
        colour = GREY if name == BASELINE else SERIES[order % len(SERIES)]
        marks: dict[str, Any] = {"mode": "lines+markers", "marker_size": 5}
        marks["width"] = 4 if name == ENSEMBLE else 1.5
        traces.append(line(columns.index, values, model_name(str(name)), colour, **marks))
    return traces
