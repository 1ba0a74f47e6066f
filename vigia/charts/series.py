"""One region through time: cases, reproduction numbers, the prediction, and the forecast."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from analytics.indicators import PROVISIONAL_DAYS, Array
from analytics.nowcast import Nowcast
from analytics.quantiles import MEDIAN, at
from vigia.charts.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RISK_COLOURS,
    SERIES,
    band,
    bars,
    faded,
    figure,
    level,
    line,
)
from vigia.translations import t
from vigia.wording.epidemic import chance, risk_word


def daily_cases(reported: pd.Series, trim: int, nowcast: Nowcast | None, days: int) -> go.Figure:
    """The last `days` of daily cases, with the incomplete ones apart and any nowcast over them."""
    settled = reported.iloc[: len(reported) - trim]
    mean = settled.rolling(7).mean().tail(days)
    incomplete, settled = reported.iloc[len(settled) :], settled.tail(days)
    traces = [
        bars(settled.index, settled, t("Reported"), faded(BLUE, 0.45)),
        line(mean.index, mean, t("7-day mean"), BLUE),
    ]
    if trim:
        traces.append(bars(incomplete.index, incomplete, t("Incomplete"), faded(GREY, 0.6)))
    if nowcast:
        median, low, high = (
            frame[reported.name].tail(14) for frame in (nowcast.median, nowcast.q025, nowcast.q975)
        )
        traces.append(band(low.index, low, high, t("95% interval"), faded(ORANGE, 0.22)))
        traces.append(line(median.index, median, t("Nowcast"), ORANGE))
    return figure(t("Daily cases"), traces, y=t("Cases a day"), barmode="overlay", bargap=0.1)


def reproduction(rt: pd.Series, rt7: pd.Series, renewal: pd.DataFrame) -> go.Figure:
    """The empirical R_t and its 7-day mean, where they apply, beside the reliable renewal R_t."""
    posterior = renewal.set_index("date").reindex(rt.index)
    posterior = posterior[["mean", "q025", "q975"]].where(posterior["reliable"].eq(True), axis=0)
    days, firm, last = rt.index, rt7.iloc[:-PROVISIONAL_DAYS], rt7.tail(PROVISIONAL_DAYS + 1)
    traces: list[Any] = [
        level(days, 1),
        band(days, posterior["q025"], posterior["q975"], t("95% interval"), faded(GREEN, 0.25)),
        line(days, posterior["mean"], t("Renewal Rₜ"), GREEN),
    ]
    if rt.notna().any():
        traces += [
            line(days, rt, "Rₜ", faded(BLUE, 0.35), width=1),
            line(firm.index, firm, "Rₜ⁷", BLUE),
            line(last.index, last, t("Rₜ⁷, provisional"), BLUE, "dot"),
        ]
    return figure(t("Reproduction number"), traces, y=t("New cases for each case"))


def prediction(a14: pd.Series, predictions: pd.DataFrame, delay: int) -> go.Figure:
    """A^14 against the rows of the predictions table that aim at its days, or beyond."""
    rows = predictions.set_index("target_date").asfreq("D").loc[a14.index[0] :]
    traces = [
        line(a14.index, a14, "A¹⁴", BLUE),
        line(rows.index, rows["prediction_real_time"], t("P, in real time"), ORANGE),
        line(rows.index, rows["prediction"], t("P, with hindsight"), GREY, "dot"),
    ]
    title = t("A¹⁴ against the prediction made {delay} days before", delay=delay)
    return figure(title, traces, y=t("Cases in 14 days per 100,000"))


def comparison(title: str, unit: str, series: Mapping[str, pd.Series], x: str = "") -> go.Figure:
    """A line for each named series."""
    traces = [
        line(values.index, values, name, SERIES[order % len(SERIES)], showlegend=len(series) > 1)
        for order, (name, values) in enumerate(series.items())
    ]
    return figure(title, traces, x, unit)


def fan(
    title: str, unit: str, past: pd.Series, ahead: pd.DataFrame, outcome: pd.Series
) -> go.Figure:
    """Past weeks, the quantiles of this week and the next four, and any outcome known since."""
    ends = ahead.index
    values: Array = ahead.to_numpy()
    traces = [
        band(
            ends, values[:, at(0.025)], values[:, at(0.975)], t("95% interval"), faded(ORANGE, 0.18)
        ),
        band(
            ends, values[:, at(0.25)], values[:, at(0.75)], t("50% interval"), faded(ORANGE, 0.35)
        ),
        line(past.index, past, t("Known then"), BLUE, mode="lines+markers"),
        line(ends, values[:, MEDIAN], t("Forecast"), ORANGE, mode="lines+markers"),
    ]
    traces[-1] |= {
        "customdata": values[:, [at(0.025), at(0.975)]],
        "hovertemplate": "%{y:,.0f} (%{customdata[0]:,.0f}–%{customdata[1]:,.0f})",
    }
    if outcome.notna().any():
        traces.append(
            line(outcome.index, outcome, t("Outcome"), GREEN, "dot", mode="lines+markers")
        )
    return figure(title, traces, t("Week ending"), unit, height=400, yaxis_rangemode="tozero")


def band_chances(chances: pd.DataFrame) -> go.Figure:
    """The probability of each risk band (columns) on each target day (rows)."""
    traces = [
        bars(chances.index, column, risk_word(str(name)), RISK_COLOURS[str(name)])
        | {"text": [chance(p) if p >= 0.05 else "" for p in column], "yhoverformat": ".0%"}
        for name, column in chances.items()
    ]
    return figure(
        t("Probability that A¹⁴ falls in each risk band"),
        traces,
        t("Week ending"),
        barmode="stack",
        yaxis_tickformat=".0%",
        xaxis_tickvals=list(chances.index),
    )
