"""A compartmental model as a value."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from analytics.indicators import Array
from analytics.messages import InputError, phrase
from analytics.simulation.compartments.expressions import compile_rates, to_latex
from analytics.simulation.parameters import (
    CHANGE,
    Parameter,
    Values,
    at_start,
    infected,
    people,
    switch,
)


def rate(
    name: str, label: str, default: float | str, symbol: str = "", top: float = 1
) -> Parameter:
    """A rate per day, whose slider goes up to `top`."""
    return Parameter(name, label, default, 0, 20, symbol, (0, top))


POPULATION, INFECTED = people(1_000_000), infected(100)
BETA = rate("beta", phrase("Transmission rate (per day)"), 0.2, r"\beta", 3)
GAMMA = rate("gamma", phrase("Recovery rate (per day)"), 0.1, r"\gamma")
CURRENT_N = switch("current_n", phrase("N is those now alive, not the starting population"))


class Flow(NamedTuple):
    """People per day from one compartment to another; None is birth, or death.

    The rate is arithmetic on compartments, parameters, the population `N` and the day `t`.
    """

    source: str | None
    target: str | None
    rate: str


@dataclass(frozen=True, eq=False)
class Model:
    """Compartments, flows and parameters, from which all else follows.

    Every model has `population`, `infected`, `beta`, `change_day`, `change_factor` and the other
    compartments' starting values without listing them; the first compartment gets whoever is left.
    `carriers` are the compartments that hold the infection, and `dead` those that CURRENT_N omits.
    """

    name: str
    title: str
    compartments: tuple[str, ...]
    flows: tuple[Flow, ...]
    own_parameters: tuple[Parameter, ...]
    carriers: tuple[str, ...] = ("I",)
    presets: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    feedback: bool = False
    dead: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        ends = {end for flow in self.flows for end in flow[:2]} - {None}
        if missing := {*ends, *self.carriers, *self.dead, "I"} - set(self.compartments):
            raise InputError(
                "The model {model} uses compartments that it does not list: {names}.",
                model=self.name,
                names=", ".join(sorted(map(str, missing))),
            )
        _ = self._rates  # a faulty rate is named now, not at the first run

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        """The common parameters and the model's own."""
        listed = (POPULATION, INFECTED, BETA, *self.own_parameters, *CHANGE)
        named = {parameter.name: parameter for parameter in listed}
        starts = (at_start(name, named) for name in self.compartments[1:] if name != "I")
        return (*named.values(), *starts)

    @cached_property
    def balance(self) -> Array:
        """How each flow changes each compartment and, in the last row, the count of infections."""
        rows = [[(f.target == c) - (f.source == c) for f in self.flows] for c in self.compartments]
        infects = [f.target in self.carriers and f.source not in self.carriers for f in self.flows]
        return np.array([*rows, infects], dtype=float)

    @property
    def is_seasonal(self) -> bool:
        """Whether a rate depends on the day, so that the model never settles."""
        return any(re.search(r"\bt\b", flow.rate) for flow in self.flows)

    def start(self, values: Values) -> Array:
        """The compartments on day 0."""
        names = {p.starts: p.name for p in self.parameters} | {"I": "infected"}
        others = [values[names[compartment]] for compartment in self.compartments[1:]]
        return np.array(np.broadcast_arrays(values["population"] - sum(others), *others), float)

    def people(self, state: Array, values: Values) -> Any:
        """N: the starting population or, with `current_n`, those now alive."""
        if not values.get(CURRENT_N.name):
            return values["population"]
        alive = [name not in self.dead for name in self.compartments]
        return np.maximum(state[alive].sum(axis=0), np.finfo(float).tiny)

    def flow_rates(self, day: float, state: Array, values: Values) -> Array:
        """Each flow's people per day."""
        rates = self._rates(day, self.people(state, values), *state, *map(values.get, self._names))
        return np.array(rates if state.ndim == 1 else np.broadcast_arrays(*rates))

    def rate_latex(self, flow: Flow) -> str:
        """One flow's rate, typeset."""
        return to_latex(flow.rate, self._symbols)

    def equations(self) -> list[str]:
        """The differential equations in LaTeX, with `&` before each equals sign."""
        lines = []
        for name, signs in zip(self.compartments, self.balance, strict=False):
            terms = [
                f"{'+' if sign > 0 else '-'} {self.rate_latex(flow)}"
                for sign, flow in zip(signs, self.flows, strict=True)
                if sign
            ]
            lines.append(rf"\frac{{d{name}}}{{dt}} &= {' '.join(terms).removeprefix('+ ') or 0}")
        law = (
            r"\tilde\beta(t) &= \max\left(0,\; \beta - \frac{\alpha}{N} \frac{dI}{dt}(t - d)\right)"
        )
        return [*lines, law] if self.feedback else lines

    @cached_property
    def _names(self) -> list[str]:
        return [parameter.name for parameter in self.parameters]

    @cached_property
    def _rates(self) -> Callable[..., tuple[Any, ...]]:
        names = ["t", "N", *self.compartments, *self._names]
        return compile_rates([flow.rate for flow in self.flows], names)

    @cached_property
    def _symbols(self) -> dict[str, str]:
        symbols = {name: name for name in ("t", "N", *self.compartments)}
        for p in self.parameters:
            symbols[p.name] = p.symbol or r"\mathrm{" + p.name.replace("_", r"\_") + "}"
        return symbols | ({"beta": r"\tilde\beta"} if self.feedback else {})
