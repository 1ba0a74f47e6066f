"""Charts of past forecasts against their outcomes."""

import pandas as pd
import plotly.graph_objects as go

from analytics.forecast.ensemble import MODELS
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
    """A model keeps its colour, whichever others the data allows."""
    orders = [MODELS.index(name) if name in MODELS else at for at, name in enumerate(columns)]
    return [
        line(columns.index, values, model_name(str(name)), SERIES[order % len(SERIES)])
        | {"mode": "lines+markers", "marker_size": 5}
        for order, (name, values) in zip(orders, columns.items(), strict=True)
    ]
