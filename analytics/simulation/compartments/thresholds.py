"""R0 and the equilibrium of any model, worked out from its flows."""

import numpy as np
from scipy.optimize import least_squares

from analytics.indicators import Array
from analytics.simulation.compartments.model import CURRENT_N, Model
from analytics.simulation.compartments.solver import adaptive, integrate, simulate
from analytics.simulation.parameters import Values

_FOREVER = np.array([0, 5e5, 1e6])


def basic_reproduction_number(model: Model, values: Values) -> float:
    """The spectral radius of the next-generation matrix, before any change of transmission.

    It is taken at the infection-free equilibrium, so steady vaccination lowers it.
    """
    healthy = values | {p.name: 0.0 for p in model.parameters if p.starts}
    healthy |= {"infected": 0.0, "change_factor": 1.0}
    free = _long_run(model, healthy)
    return _next_generation(model, model.start(healthy) if free is None else free, values)


def starting_reproduction_number(model: Model, values: Values) -> float:
    """The same on day 0, when some may be immune or already ill: in the SIR, R0 S(0) / N."""
    return _next_generation(model, model.start(values), values)


def _next_generation(model: Model, state: Array, values: Values) -> float:
    """The spectral radius of F V^-1: new infections F, and moves V, per carrier added."""
    values = values | {"population": model.people(state, values), CURRENT_N.name: 0}
    carriers = [model.compartments.index(name) for name in model.carriers]
    nudge = 1e-9 * values["population"]
    nudged = state[:, None] + nudge * np.eye(len(state))[:, carriers]
    at_rest = model.flow_rates(0, state, values)[:, None]
    responses = (model.flow_rates(0, nudged, values) - at_rest) / nudge
    infections = model.balance[carriers] * model.balance[-1]
    new, moves = infections @ responses, (infections - model.balance[carriers]) @ responses
    # The tiny exit rate makes an infection that never ends give a huge R0, not a singular matrix.
    generation = new @ np.linalg.inv(moves + 1e-13 * np.eye(len(moves)))
    r0 = float(np.abs(np.linalg.eigvals(generation)).max())
    return r0 if r0 < 1e9 else np.inf


def equilibrium(model: Model, values: Values) -> dict[str, float] | None:
    """Where the compartments settle, after any change of transmission; None if they do not."""
    if model.feedback:
        last = simulate(model, values, 3650, 3650).table.iloc[-1][list(model.compartments)]
        state = last.to_numpy() if last["I"] < 1e-6 * values["population"] else None
    else:
        changed = values | {"beta": values["beta"] * values["change_factor"]}
        start = dict(zip(model.compartments, model.start(values), strict=True))
        lasting = (
            any(map(start.get, model.carriers)) and basic_reproduction_number(model, changed) > 1
        )
        state = _endemic(model, changed) if lasting else None
        state = _long_run(model, values) if state is None else state
    return None if state is None else dict(zip(model.compartments, state.tolist(), strict=True))


def _restless(model: Model, values: Values) -> bool:
    """Whether rates change with the day, or the population grows or shrinks without end."""
    change = model.balance[:-1] @ model.flow_rates(0, model.start(values), values)
    drifts = values.get(CURRENT_N.name) and abs(change.sum()) > 1e-12 * values["population"]
    return model.is_seasonal or bool(drifts)


def _long_run(model: Model, values: Values) -> Array | None:
    if _restless(model, values):
        return None
    path = integrate(model, values, _FOREVER, adaptive("LSODA", 1e-9, 1e-12))[:, :-1]
    settled = np.abs(path[-1] - path[-2]).max() < 1e-4 * values["population"]
    return np.maximum(path[-1], 0) if settled else None


def _endemic(model: Model, values: Values) -> Array | None:
    """Balance each compartment's inflow and outflow, on the log scale.

    Simply running on would not do: between waves, infections fall below any tolerance.
    """
    balance, people = model.balance[:-1], values["population"]
    even = np.full(len(balance), -np.log(len(balance)))
    active = model.flow_rates(0, people * np.exp(even), values) > 0
    closed = bool(values.get(CURRENT_N.name)) or not balance[:, active].sum(axis=0).any()
    through = (balance[:, active] > 0).any(axis=1) & (balance[:, active] < 0).any(axis=1)
    if not through.all() or _restless(model, values):
        return None

    def imbalance(logs: Array) -> Array:
        rates = model.flow_rates(0, people * np.exp(logs), values)
        gaps = np.log((balance > 0) @ rates + 1e-300) - np.log((balance < 0) @ rates + 1e-300)
        return np.append(gaps, closed * np.log(np.exp(logs).sum()))

    found = least_squares(imbalance, even, bounds=(-60, 30), xtol=1e-14, ftol=1e-14, gtol=1e-14)
    return people * np.exp(found.x) if found.cost < 1e-14 else None
