"""Integrating a model: by SciPy, by fixed-step RK4, or by the delay equation's own stepper."""

from collections.abc import Callable, Iterator, Mapping
from typing import Literal

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

from analytics.indicators import Array
from analytics.messages import InputError, Remark
from analytics.simulation.compartments.model import Model
from analytics.simulation.parameters import Values, output_times, resolve
from analytics.simulation.run import Run

Method = Literal["scipy", "rk4"]
Slope = Callable[[float, Array], Array]
Stepper = Callable[[Slope, Array, Array], Array]


def simulate(
    model: Model,
    parameters: Mapping[str, float | str] | None = None,
    days: float = 400,
    step: float = 1.0,
    method: Method = "scipy",
) -> Run:
    """Run a model, with a row every `step` days. Only RK4's accuracy depends on the step."""
    values, times = resolve(model.parameters, parameters or {}), output_times(days, step)
    if model.feedback:
        return _with_feedback(model, values, times)
    path = integrate(model, values, times, _rk4 if method == "rk4" else _lsoda)
    if not (np.isfinite(path).all() and path.min() > -1e-6 * values["population"]):
        raise InputError(
            "The run breaks down: a compartment turns negative or infinite. With RK4, use a step "
            "under {step}; in a model of your own, check that no flow drains an empty compartment.",
            step=f"{step / 2:g}",
        )
    table = pd.DataFrame(np.maximum(path, 0), columns=[*model.compartments, "cumulative_cases"])
    table.insert(0, "t", times)
    return Run(table, model.compartments, values, "RK4" if method == "rk4" else "LSODA")


def integrate(model: Model, values: Values, times: Array, stepper: Stepper) -> Array:
    """Times x (compartments and infections), with one more axis if the values are arrays."""
    shape = np.broadcast_shapes(*map(np.shape, values.values()))
    start = model.start(values | {"infected": np.broadcast_to(values["infected"], shape)})
    state = np.concatenate([start, np.zeros((1, *shape))])
    path = np.empty((len(times), state.size))
    last = state.ravel()
    for begin, end, current in _stages(values, times[-1]):
        inside = (times >= begin) & (times <= end)
        nodes = np.union1d(times[inside], [begin, end])

        def slope(day: float, flat: Array, current: Values = current) -> Array:
            people = np.maximum(flat.reshape(state.shape)[:-1], 0)
            return (model.balance @ model.flow_rates(day, people, current)).ravel()

        with np.errstate(all="ignore"):
            piece = stepper(slope, last, nodes)
        path[inside], last = piece[np.isin(nodes, times)], piece[-1]
    return path.reshape(len(times), *state.shape)


def adaptive(method: str, rtol: float, atol: float) -> Stepper:
    """A stepper over SciPy's `solve_ivp`; if that fails, its path is NaN."""

    def stepper(slope: Slope, start: Array, nodes: Array) -> Array:
        if not np.isfinite(start).all():
            return np.full((len(nodes), len(start)), np.nan)
        found = solve_ivp(slope, nodes[[0, -1]], start, method, nodes, rtol=rtol, atol=atol)
        return found.y.T if found.success else np.full((len(nodes), len(start)), np.nan)

    return stepper


_lsoda = adaptive("LSODA", rtol=1e-9, atol=1e-12)


def _stages(values: Values, days: float) -> Iterator[tuple[float, float, Values]]:
    """Before and after the change of transmission, so that no step straddles the jump."""
    change = min(values["change_day"], days) if values["change_day"] > 1e-9 else 0
    if change > 0:
        yield 0, change, values
    if change < days:
        yield change, days, values | {"beta": values["beta"] * values["change_factor"]}


def _rk4(slope: Slope, start: Array, nodes: Array) -> Array:
    path = [start]
    for day, h in zip(nodes, np.diff(nodes), strict=False):
        k1 = slope(day, path[-1])
        k2 = slope(day + h / 2, path[-1] + h / 2 * k1)
        k3 = slope(day + h / 2, path[-1] + h / 2 * k2)
        k4 = slope(day + h, path[-1] + h * k3)
        path.append(path[-1] + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4))
    return np.array(path)


def _with_feedback(model: Model, values: Values, times: Array) -> Run:
    from analytics.simulation.compartments.feedback import solve_feedback

    s, i, transmission, floor_days = solve_feedback(values, times)
    shares = {"S": s, "I": i, "R": np.maximum(1 - s - i, 0), "cumulative_cases": s[0] - s}
    columns = {name: values["population"] * share for name, share in shares.items()}
    table = pd.DataFrame({"t": times, **columns, "beta_effective": transmission})
    remarks = []
    if floor_days:
        floor = Remark(
            "Transmission would have been negative, and was held at 0, on {n} days: {days}.",
            n=len(floor_days),
            days=_spans(floor_days),
        )
        remarks.append(floor)
    return Run(table, model.compartments, values, "RK4, method of steps", remarks)


def _spans(days: list[int]) -> str:
    runs = np.split(np.array(days), np.flatnonzero(np.diff(days) > 1) + 1)
    spans = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return ", ".join(spans[:12]) + ("…" if len(spans) > 12 else "")
