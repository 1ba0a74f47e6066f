"""A model over a grid of two parameters, through time."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.indicators import Array
from analytics.messages import InputError
from analytics.simulation.compartments.model import Model
from analytics.simulation.compartments.solver import adaptive, integrate, simulate
from analytics.simulation.discrete.model import DiscreteModel, run_days
from analytics.simulation.parameters import Parameter, Values, checked, resolve

MAX_DAYS = 3650
_FIXED = ("population", "infected", "change_day", "change_factor")


class Sweep(NamedTuple):
    """For each compartment, its people as times x `y` x `x`."""

    x: Array
    y: Array
    times: Array
    people: dict[str, Array]


def sweepable(model: Model | DiscreteModel) -> list[Parameter]:
    """The parameters that can be an axis."""
    return [p for p in model.parameters if p.name not in _FIXED and not p.is_switch]


def sweep(
    model: Model | DiscreteModel,
    parameters: Mapping[str, float | str],
    x: tuple[str, Array],
    y: tuple[str, Array],
    times: Array,
    weather: pd.DataFrame | None = None,
) -> Sweep:
    """Run every pair of values of two named parameters; `times` start at 0."""
    names = [parameter.name for parameter in sweepable(model)]
    if x[0] == y[0] or not {x[0], y[0]} <= set(names):
        raise InputError("A sweep needs two different ones of: {names}.", names=", ".join(names))
    checked("days", times[-1], 1, MAX_DAYS)
    checked("x × y × times", len(x[1]) * len(y[1]) * len(times), 1, 5e6)
    points = [
        resolve(model.parameters, {**parameters, x[0]: across, y[0]: up})
        for up in y[1]
        for across in x[1]
    ]
    if isinstance(model, DiscreteModel):
        paths = _discrete(model, points, times, weather)
    elif model.feedback:
        step = times[-1] / max(len(times) - 1, 1)
        tables = (simulate(model, point, times[-1], step).table for point in points)
        runs = [[np.interp(times, t["t"], t[c]) for c in model.compartments] for t in tables]
        paths = np.transpose(runs, (2, 1, 0))
    else:
        # All points are one system of equations, so each solver step serves them all.
        paths = integrate(model, _stacked(points), times, adaptive("DOP853", 1e-8, 1e-8))
    if not np.isfinite(paths).all():
        raise InputError("Some of these runs grow without bound. Narrow the ranges, or the days.")
    shaped = np.maximum(paths, 0).reshape(len(times), -1, len(y[1]), len(x[1]))
    return Sweep(x[1], y[1], times, {c: shaped[:, at] for at, c in enumerate(model.compartments)})


def _stacked(points: list[Values]) -> Values:
    columns = {name: np.array([point[name] for point in points]) for name in points[0]}
    return {name: values if np.ptp(values) else values[0] for name, values in columns.items()}


def _discrete(
    model: DiscreteModel, points: list[Values], times: Array, weather: pd.DataFrame | None
) -> Array:
    """Points that share their lengths of stay run together."""
    stays = [parameter.name for parameter in model.parameters if parameter.whole]
    groups: dict[tuple[int, ...], list[int]] = {}
    for at, point in enumerate(points):
        groups.setdefault(tuple(point[name] for name in stays), []).append(at)
    paths = np.empty((len(times), len(model.compartments), len(points)))
    for members in groups.values():
        values = _stacked([points[at] for at in members])
        columns = run_days(model, values, int(times[-1]), weather)
        for at, name in enumerate(model.compartments):
            paths[:, at, members] = columns[name][times.astype(int)].reshape(len(times), -1)
    return paths
