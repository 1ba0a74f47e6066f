"""One region through time: cases, reproduction numbers, the prediction, and the forecast."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.cadence import to_weeks
from analytics.indicators import PROVISIONAL_DAYS, Array
from analytics.nowcast import Nowcast
from analytics.quantiles import MEDIAN, at
from analytics.reporting import Mending
from vigia.charts.style import (
    BLUE,
    GREEN,
    GREY,
    LOG_AXIS,
    ORANGE,
    PURPLE,
    RED,
    SERIES,
    band,
    bars,
    faded,
    figure,
    level,
    line,
)
from vigia.results.status.rating import RISK
from vigia.translations import t
from vigia.wording.epidemic import LEAST_CHANCE, chance, kind_word

_NOWCAST_DAYS = 14
_LABELLED_SHARE = 0.07  # a thinner bar has no room for its figure
_TOWERING = 8  # times the highest past week


def daily_cases(
    reported: pd.Series,
    trim: int,
    nowcast: Nowcast | None,
    days: int,
    mending: Mending | None = None,
    weekly: bool = False,
) -> go.Figure:
    """The last `days` of cases, with the incomplete ones apart and any nowcast over them.

    Days with a finding have their own colour, and their mended counts beside them. Weekly data
    has a bar for each week.
    """
    region, period = reported.name, _weeks if weekly else lambda series: series
    settled = reported.iloc[: len(reported) - trim]
    mended = mending.counted[region] if mending else settled
    kinds = mending.flags[region] if mending else pd.Series("", settled.index)
    since = settled.index[-days:].min()
    shown, incomplete = period(settled).loc[since:], period(reported).loc[since:]
    kinds, incomplete = kinds.reindex(shown.index), incomplete.iloc[len(shown) :]
    marked = kinds != ""
    traces = [bars(shown.index, shown.mask(marked), t("Reported"), faded(BLUE, 0.45))]
    if not weekly:
        mean = mended.rolling(7).mean().loc[since:]
        traces.append(line(mean.index, mean, t("7-day mean"), BLUE))
    if marked.any():
        traces += _findings(shown, period(mended).loc[since:], kinds)
    if len(incomplete):
        traces.append(bars(incomplete.index, incomplete, t("Incomplete"), faded(GREY, 0.6)))
    if nowcast:
        frames = (nowcast.median, nowcast.q025, nowcast.q975)
        whole = (period(frame[region].combine_first(reported)) for frame in frames)
        last = len(incomplete) + 1 if weekly else min(_NOWCAST_DAYS, len(nowcast.median))
        median, low, high = (series.tail(max(last, 2)) for series in whole)
        traces.append(band(low.index, low, high, t("95% interval"), faded(ORANGE, 0.22)))
        traces.append(line(median.index, median, t("Nowcast"), ORANGE))
    title, unit = (
        (t("Weekly cases"), t("Cases a week")) if weekly else (t("Daily cases"), t("Cases a day"))
    )
    # Overlaid, each trace would size its own bars, and a lone bar would have no width.
    return figure(title, traces, y=unit, barmode="relative", bargap=0.1)


def _weeks(daily: pd.Series) -> pd.Series:
    """Each whole week's sum on its last day, where the first day starts a week."""
    ending = daily.index[0] - pd.Timedelta(days=1) if len(daily) else None
    return to_weeks(daily.to_frame(), ending).iloc[:, 0]


def _findings(reported: pd.Series, mended: pd.Series, kinds: pd.Series) -> list[dict[str, Any]]:
    """The marked days as reported, as mended, and a cross where the count is unknown."""
    marked = kinds != ""
    days, unknown = kinds.index[marked], kinds.index[marked & mended.isna()]
    named = {"hovertext": [kind_word(kind) for kind in kinds[marked]]}
    dots: dict[str, Any] = {"mode": "markers", "marker": {"size": 5}}
    crosses = dots | {"marker": {"size": 7, "symbol": "x"}, "hoverinfo": "x+name"}
    traces = [bars(days, reported[days], t("Irregular"), faded(PURPLE, 0.5), **named)]
    if len(unknown) < len(days):
        traces.append(line(days, mended[days], t("Mended"), PURPLE, **dots))
    if len(unknown):
        traces.append(line(unknown, [0] * len(unknown), t("No report"), RED, **crosses))
    return traces


def reproduction(
    rt: pd.Series, rt7: pd.Series, renewal: pd.DataFrame, weekly: bool = False
) -> go.Figure:
    """The renewal R_t beside the empirical R_t and its 7-day mean, where those apply.

    `renewal` has `mean`, `low`, `high` and `complete` for each day, and may reach past the others.
    Weekly data is drawn at its weeks' ends, since the days between only show how it was spread.
    """
    if weekly:
        renewal = renewal.iloc[::-7].iloc[::-1]
        rt, rt7 = rt.iloc[:0], rt7[rt7.index.isin(renewal.index)]
    days, provisional = renewal.index, 1 if weekly else PROVISIONAL_DAYS
    firm, last = rt7.iloc[:-provisional], rt7.tail(provisional + 1)
    complete = renewal["complete"]
    settled = renewal.where(complete)
    traces: list[Any] = [
        level(days, 1),
        band(days, settled["low"], settled["high"], t("95% interval"), faded(GREEN, 0.25)),
        line(days, settled["mean"], t("Renewal Rₜ"), GREEN),
    ]
    if not complete.all():
        # The dotted part starts from the last complete day, so that the line has no gap.
        open_ = renewal.where(~complete | ~complete.shift(-1, fill_value=True))
        traces += [
            band(days, open_["low"], open_["high"], "", faded(GREEN, 0.12), showlegend=False),
            line(days, open_["mean"], t("Rₜ, on incomplete counts"), GREEN, "dot"),
        ]
    if rt.notna().any():
        traces.append(line(rt.index, rt, t("Empirical Rₜ"), faded(BLUE, 0.35), width=1))
    if rt7.notna().any():
        traces.append(line(firm.index, firm, "Rₜ⁷", BLUE))
        traces.append(line(last.index, last, t("Rₜ⁷, provisional"), BLUE, "dot"))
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
    title: str,
    unit: str,
    past: pd.Series,
    ahead: pd.DataFrame,
    outcome: pd.Series,
    settled: pd.Timestamp,
    *,
    log: bool = False,
) -> go.Figure:
    """Past weeks, the quantiles of this week and the next four, and any outcome known since.

    The past weeks after the day `settled` are estimates.
    """
    ends = ahead.index
    values: Array = ahead.to_numpy()
    points = np.r_[past, outcome, values[:, MEDIAN]]
    floor = min(points[points > 0], default=1) / 2  # a log axis has no zero
    edges = values.clip(floor) if log else values
    traces = [
        band(
            ends, edges[:, at(0.025)], edges[:, at(0.975)], t("95% interval"), faded(ORANGE, 0.18)
        ),
        band(ends, edges[:, at(0.25)], edges[:, at(0.75)], t("50% interval"), faded(ORANGE, 0.35)),
        line(
            past.index,
            past.where(past.index <= settled),
            t("Known then"),
            BLUE,
            mode="lines+markers",
        ),
        line(ends, values[:, MEDIAN], t("Forecast"), ORANGE, mode="lines+markers"),
    ]
    traces[-1] |= {
        "customdata": values[:, [at(0.025), at(0.975)]],
        "hovertemplate": "%{y:,.0f} (%{customdata[0]:,.0f}–%{customdata[1]:,.0f})",
    }
    if past.index[-1] > settled:
        estimated = past[past.index > settled - pd.Timedelta(weeks=1)]
        hollow: dict[str, Any] = {"mode": "lines+markers", "marker_symbol": "circle-open"}
        traces.append(line(estimated.index, estimated, t("Nowcast"), BLUE, "dot", **hollow))
    if outcome.notna().any():
        traces.append(
            line(outcome.index, outcome, t("Outcome"), GREEN, "dot", mode="lines+markers")
        )
    unit = t("{unit} (log axis)", unit=unit) if log else unit
    drawn = figure(title, traces, t("Week ending"), unit, height=400)
    return drawn.update_yaxes(LOG_AXIS if log else {"rangemode": "tozero"})


def flattens(past: pd.Series, ahead: pd.DataFrame) -> bool:
    """Whether a forecast's band would flatten past weeks that a log axis can show."""
    return bool(past.min() > 0 and ahead[at(0.975)].max() > _TOWERING * past.max())


def band_chances(chances: pd.DataFrame) -> go.Figure:
    """The probability of each risk band (columns) on each target day (rows).

    What lies beyond the last quantile belongs to no known band, and is not drawn.
    """
    traces = [
        bars(
            chances.index,
            column.where(column >= LEAST_CHANCE),
            RISK.word(str(name)),
            RISK.colour(str(name)),
        )
        | {"text": [chance(p) if p >= _LABELLED_SHARE else "" for p in column]}
        | {"yhoverformat": ".0%", "textposition": "inside", "textangle": 0}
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
