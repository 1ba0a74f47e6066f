"""A discrete-time model as a value, and running it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from types import SimpleNamespace

import numpy as np
import pandas as pd

from analytics.indicators import Array
from analytics.messages import InputError
from analytics.simulation.discrete.epidemics import Hosts, Vectors
from analytics.simulation.parameters import MAX_DAYS, Parameter, Values, checked, resolve
from analytics.simulation.run import Run

Days = Iterator[tuple[Hosts | Vectors, ...]]


@dataclass(frozen=True, eq=False)
class DiscreteModel:
    """`law` takes the parameters as attributes, and yields the populations on day 0, 1, 2...

    A model that `needs_weather` also finds `temperature` and `rain`, by day, among them.
    """

    name: str
    title: str
    compartments: tuple[str, ...]
    law: Callable[[SimpleNamespace], Days]
    parameters: tuple[Parameter, ...]
    needs_weather: bool = False
    latex: tuple[str, ...] = ()
    r0: Callable[[Values], float] | None = None
    presets: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    def equations(self) -> list[str]:
        """The difference equations in LaTeX, with `&` before each equals sign."""
        return list(self.latex)


def simulate_discrete(
    model: DiscreteModel,
    parameters: Mapping[str, float | str] | None = None,
    days: float = 365,
    weather: pd.DataFrame | None = None,
) -> Run:
    """Run a model for whole days; `weather` has a row for each of them."""
    values = resolve(model.parameters, parameters or {})
    count = int(checked("days", days, 1, MAX_DAYS, whole=True))
    columns = run_days(model, values, count, weather)
    table = pd.DataFrame({"t": np.arange(count + 1), **columns})
    if not np.isfinite(table.to_numpy()).all():
        raise InputError("The mosquitoes multiply without bound. Lower bmax, or use fewer days.")
    if "detection" in values:
        table["detected_cases"] = values["detection"] * table["cumulative_cases"].diff().fillna(0)
    return Run(table, model.compartments, values, "1-day steps")


def run_days(
    model: DiscreteModel, values: Values, days: int, weather: pd.DataFrame | None = None
) -> dict[str, Array]:
    """Each count on days 0 to `days`, with one more axis if any value is an array."""
    shape = np.broadcast_shapes(*map(np.shape, values.values()))
    sizes = {"population", "infected", "mosquitoes", "mosquitoes_infected"} & set(values)
    given = SimpleNamespace(**values | {name: np.full(shape, values[name]) for name in sizes})
    if model.needs_weather:
        if weather is None or len(weather) < days:
            raise InputError("This model needs the weather of each of its {days} days.", days=days)
        given.temperature, given.rain = weather["temperature"].to_numpy(), weather["rain"]
    with np.errstate(over="ignore", invalid="ignore"):
        rows = [
            {name: size for group in groups for name, size in group.counts().items()}
            for groups in islice(model.law(given), days + 1)
        ]
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}
