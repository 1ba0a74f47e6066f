"""Charts of a model's runs: through time, in phase space, and over two parameters."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from analytics.simulation.run import Run
from analytics.simulation.sweep import Sweep
from vigia.charts.style import (
    BLUE,
    GREEN,
    GREY,
    HEAT,
    ORANGE,
    PURPLE,
    RED,
    SERIES,
    bars,
    faded,
    figure,
    fixed_margins,
    line,
)
from vigia.translations import t

if TYPE_CHECKING:
    from analytics.simulation.compartments.fitting import Fits

_COLOURS = {"S": BLUE, "E": ORANGE, "I": RED, "R": GREEN, "Q": SERIES[5], "J": PURPLE, "D": GREY}
_MOST_POINTS = 500
_SMALL_OUTBREAK = 0.01  # of the susceptible
_TITLE_PIXELS, _DIGIT_PIXELS = 32, 6


def colour_of(compartment: str) -> str:
    """A compartment's colour, the same in every chart."""
    return _COLOURS.get(compartment, SERIES[sum(map(ord, compartment)) % len(SERIES)])


def thinned(run: Run) -> pd.DataFrame:
    """As many of a run's rows as a chart can show."""
    return run.table.iloc[:: 1 + len(run.table) // _MOST_POINTS]


def margins_for(traces: list[dict[str, Any]]) -> dict[str, Any]:
    """Margins that hold the longest label, for a chart that a slider has to redraw quickly."""
    highest = max(np.nanmax(trace["y"], initial=1000) for trace in traces)
    return fixed_margins(_TITLE_PIXELS + _DIGIT_PIXELS * len(f"{2 * highest:,.0f}"))


def compartments(title: str, run: Run, only: Sequence[str] = ()) -> go.Figure:
    """Each compartment through time, or `only` some.

    The first is left out of a very small outbreak, which it would flatten against the axis.
    """
    rows, first = thinned(run), run.table[run.compartments[0]]
    small = 0 < np.ptp(first) < _SMALL_OUTBREAK * first.iloc[0]
    names = only or run.compartments[int(small) :]
    traces = [line(rows["t"], rows[name], name, colour_of(name)) for name in names]
    return figure(title, traces, t("Day"), t("People"), **margins_for(traces))


def by_scenario(title: str, unit: str, runs: Mapping[str, Run], column: str) -> go.Figure:
    """One column of each named run, through time."""
    traces = [
        line(rows["t"], rows[column], name, colour)
        for name, rows, colour in zip(runs, map(thinned, runs.values()), cycle(SERIES))
    ]
    return figure(title, traces, t("Day"), unit, **margins_for(traces))


def phase_plane(runs: Mapping[str, Run]) -> go.Figure:
    """Susceptible against infectious people, for each named run."""
    traces = [
        line(rows.iloc[:, 1], rows["I"], name, SERIES[order % len(SERIES)])
        for order, (name, rows) in enumerate(zip(runs, map(thinned, runs.values()), strict=True))
    ]
    title = t("Phase diagram: S against I")
    return figure(title, traces, t("S (people)"), t("I (people)"), hovermode="closest")


def derivatives(run: Run) -> go.Figure:
    """Each compartment against its change per day."""
    rows = thinned(run)
    traces = [
        line(rows[name], run.derivative(name)[rows.index], name, colour_of(name))
        for name in run.compartments
    ]
    title = t("Each compartment against its derivative")
    return figure(title, traces, t("People"), t("People a day"), hovermode="closest")


def fitted(name: str, observed: pd.Series, fits: "Fits") -> go.Figure:
    """Reported cases under both fitted models."""
    days = observed.index
    traces = [
        bars(days, observed, t("Reported"), faded(GREY, 0.5)),
        line(days, fits.classic.cases, t("Classic SIR"), BLUE),
        line(days, fits.feedback.cases, t("SIR with feedback"), ORANGE),
    ]
    return figure(t("{region}: cases and fitted models", region=name), traces, y=t("Cases a day"))


def sweep_animation(
    result: Sweep, compartment: str, labels: tuple[str, str], *, surface: bool
) -> go.Figure:
    """A compartment over two parameters, as a contour or a surface that plays through time."""
    people = result.people[compartment].astype(np.float32)
    most, start = max(float(people.max()), 1), int(people.sum(axis=(1, 2)).argmax())
    shared: dict[str, Any] = {"x": result.x, "y": result.y, "z": people[start], "colorscale": HEAT}
    shared["colorbar"] = {"thickness": 12, "title": {"text": t("People")}}
    if surface:
        trace = go.Surface(cmin=0, cmax=most, **shared)
    else:
        levels = {"start": most / 20, "end": most, "size": most / 20}
        trace = go.Contour(contours=levels, line_width=0, zmin=0, zmax=most, **shared)
    title = t("{compartment} over two parameters, through time", compartment=compartment)
    scene = {"xaxis_title_text": labels[0], "yaxis_title_text": labels[1], "zaxis_range": [0, most]}
    chart = figure(title, [trace], *labels, height=520, hovermode="closest")
    chart.update_scenes(zaxis_title_text=t("People"), **scene)
    frames = [[{"type": trace.type, "z": z}] for z in people]
    return playing(chart, [f"{day:.0f}" for day in result.times], frames, start, t("Day"))


def playing(
    chart: go.Figure, names: list[str], frames: list[list[Any]], start: int, unit: str
) -> go.Figure:
    """Give a chart frames, a button that plays them and a slider."""
    chart.frames = [go.Frame(data=data, name=str(at)) for at, data in enumerate(frames)]
    motion = {"frame": {"duration": 150, "redraw": True}, "mode": "immediate"}
    motion["transition"] = {"duration": 0}
    steps = [
        {"label": name, "method": "animate", "args": [[str(at)], motion]}
        for at, name in enumerate(names)
    ]
    buttons = [
        {"label": "▶", "method": "animate", "args": [None, motion]},
        {"label": "❚❚", "method": "animate", "args": [[None], motion]},
    ]
    place = {"y": 0, "yanchor": "top", "xanchor": "left"}
    controls = {"type": "buttons", "direction": "left", "showactive": False, "font_color": GREY}
    return chart.update_layout(
        updatemenus=[{"buttons": buttons, "x": 0, "pad": {"t": 70}, **controls, **place}],
        sliders=[
            {"steps": steps, "active": start, "x": 0, "pad": {"t": 100}, **place}
            | {"currentvalue": {"prefix": f"{unit} ", "xanchor": "right"}}
        ],
    )
