"""Charts of the dengue models."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from vigia.charts.simulation import playing
from vigia.charts.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    RED,
    SERIES,
    band,
    bars,
    faded,
    figure,
    line,
)
from vigia.translations import day, t

if TYPE_CHECKING:
    from analytics.simulation.agents.replicates import Summary
    from analytics.simulation.agents.season import Outcome


def detected_over_reported(name: str, weeks: pd.DataFrame, *, sample: bool) -> go.Figure:
    """The model's detected cases over the reported ones, by week."""
    reported = t("Reported (simulated sample)") if sample else t("Reported")
    traces = [
        bars(weeks.index, weeks["reported"], reported, faded(BLUE, 0.55)),
        line(weeks.index, weeks["detected"], t("Model: detected cases"), ORANGE),
    ]
    title = t("{region}: reported and simulated dengue", region=name)
    return figure(title, traces, t("Week ending"), t("Cases a week"))


def mosquitoes(title: str, counts: Mapping[str, pd.Series]) -> go.Figure:
    """Populations on a log axis; a line stops where there is less than one."""
    colours = (GREEN, RED, GREY, BLUE, ORANGE)
    traces = [
        line(values.index, values.where(values >= 1), name, colour)
        for (name, values), colour in zip(counts.items(), colours, strict=False)
    ]
    return figure(title, traces, y=t("Mosquitoes"), yaxis_type="log", yaxis_dtick=1)


def weather(days: pd.DataFrame) -> go.Figure:
    """Temperature and rain."""
    traces = [
        bars(days.index, days["rain"], t("Rain (mm)"), BLUE, yaxis="y2"),
        line(days.index, days["temperature"], t("Temperature (°C)"), ORANGE, width=1),
    ]
    rain = {"overlaying": "y", "side": "right", "showgrid": False, "title": {"text": "mm"}}
    return figure(t("Daily weather"), traces, y="°C", yaxis2=rain | {"tickmode": "auto"})


def outbreak_curves(dates: pd.Index, summaries: Mapping[str, "Summary"]) -> go.Figure:
    """The mean daily cases of the runs with an outbreak, with one standard deviation each way."""
    traces = []
    for order, (name, summary) in enumerate(summaries.items()):
        colour, mean, sd = SERIES[order % len(SERIES)], summary.daily_mean, summary.daily_sd
        spread = band(dates, np.maximum(mean - sd, 0), mean + sd, "", faded(colour, 0.15))
        traces += [spread | {"showlegend": False}, line(dates, mean, name, colour)]
    title = t("Daily cases in outbreaks (5-day median; mean ± standard deviation)")
    return figure(title, traces, y=t("Cases a day"), yaxis_rangemode="tozero")


def outbreak_chances(
    unit: str, summaries: Mapping[str, "Summary"], paper: Sequence[float]
) -> go.Figure:
    """The probability of an outbreak, with its 95% interval, beside the paper's."""
    ours = bars(list(summaries), [s.probability for s in summaries.values()], "Vigía", BLUE)
    ours["error_y"] = {
        "array": [s.high - s.probability for s in summaries.values()],
        "arrayminus": [s.probability - s.low for s in summaries.values()],
        "color": GREY,
    }
    traces = [ours, bars(list(summaries), paper, t("The paper (30 runs)"), faded(GREY, 0.7))]
    traces = [trace | {"yhoverformat": ".0%"} for trace in traces]
    title = t("Probability of an outbreak")
    return figure(title, traces, unit, yaxis_tickformat=".0%", xaxis_type="category")


def town_map(outcome: "Outcome", dates: pd.Index) -> go.Figure:
    """One run, week by week: adult mosquitoes, and the homes of that week's cases."""
    cases, maps = outcome.cases, outcome.maps
    weeks = cases["day"] // 7
    frames: list[list[Any]] = [
        [{"type": "heatmap", "z": adults}, {"type": "scatter", "x": now["x"], "y": now["y"]}]
        for week, adults in enumerate(maps)
        for now in [cases[weeks == week]]
    ]
    busiest = weeks.mode().min() if len(cases) else maps.sum(axis=(1, 2)).argmax()
    start, block = min(int(busiest), len(maps) - 1), outcome.metres / maps.shape[1]
    density = frames[start][0] | {
        **{"x0": block / 2, "y0": block / 2, "dx": block, "dy": block},
        **{"zmin": 0, "zmax": max(float(np.quantile(maps, 0.999)), 1)},
        "colorscale": [[0, faded(GREEN, 0.05)], [1, GREEN]],
        "colorbar": {"thickness": 12, "title": {"text": t("Mosquitoes")}},
        "name": t("Mosquitoes"),
    }
    homes = frames[start][1] | {"mode": "markers", "marker": {"color": RED, "size": 5}}
    homes |= {"name": t("Homes of the week's cases"), "showlegend": True}
    axis = {"range": [0, outcome.metres], "constrain": "domain", "showgrid": False}
    chart = figure(t("The town, week by week"), [density, homes], height=600, hovermode="closest")
    chart.update_xaxes(axis, title_text=t("Metres"), scaleanchor="y").update_yaxes(axis)
    return playing(chart, [day(when) for when in dates[6::7]], frames, start, t("Week ending"))
