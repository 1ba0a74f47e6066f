"""A model's parameters: from them follow its sliders and the checks on every value."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.indicators import Array
from analytics.messages import InputError, phrase

MAX_DAYS = 36_500
MAX_ROWS = 500_000
Values = dict[str, Any]  # a number for each name or, in a sweep or a fit, an array of them


@dataclass(frozen=True)
class Parameter:
    """A number with its meaning, unit and range.

    `default` may name another parameter, which it then follows. `slider` is the part of the
    range worth exploring, by default all of it, and `symbol` is LaTeX. `starts` is the compartment
    whose people on day 0 this is.
    """

    name: str
    label: str
    default: float | str
    low: float
    high: float
    symbol: str = ""
    slider: tuple[float, float] | None = None
    whole: bool = False
    starts: str = ""

    @property
    def is_switch(self) -> bool:
        """Whether it is off (0) or on (1), and nothing else."""
        return self.whole and (self.low, self.high) == (0, 1)


CHANGE = (
    Parameter(
        "change_day", phrase("Day of a change in transmission"), 0, 0, MAX_DAYS, "", (0, 400)
    ),
    Parameter("change_factor", phrase("Factor on transmission from that day"), 1, 0, 5, "", (0, 2)),
)


_STARTS = {
    "E": ("exposed", phrase("Exposed at the start (people)")),
    "Q": ("quarantined", phrase("In quarantine at the start (people)")),
    "J": ("isolated", phrase("Isolated at the start (people)")),
    "R": ("recovered", phrase("Recovered or immune at the start (people)")),
    "D": ("dead", phrase("Dead at the start (people)")),
}


def people(default: float) -> Parameter:
    """The population."""
    return Parameter("population", phrase("Population (people)"), default, 1, 1e10, "N")


def infected(default: float) -> Parameter:
    """The people who are infectious at the start."""
    label = phrase("Infected at the start (people)")
    return Parameter("infected", label, default, 0, 1e10, "I_0", starts="I")


def at_start(compartment: str, taken: Container[str] = ()) -> Parameter:
    """Another compartment's people on day 0: by its usual name unless that is `taken`."""
    name, label = _STARTS.get(compartment, ("", ""))
    if not name or name in taken:
        name, label = f"initial_{compartment}", phrase("People at the start")
    return Parameter(name, label, 0, 0, 1e10, starts=compartment)


def switch(name: str, label: str) -> Parameter:
    """A choice that is off (0) unless set to 1."""
    return Parameter(name, label, 0, 0, 1, whole=True)


def share(name: str, label: str, default: float, symbol: str = "") -> Parameter:
    """A parameter from 0 to 1."""
    return Parameter(name, label, default, 0, 1, symbol)


def resolve(parameters: Sequence[Parameter], given: Mapping[str, float | str]) -> Values:
    """Every parameter's value, checked: the one given, or its default.

    The susceptible are whoever is left. Giving them instead settles the population.
    """
    known = {parameter.name: parameter for parameter in parameters}
    starts = [parameter.name for parameter in parameters if parameter.starts]
    if starts and "susceptible" in given and "susceptible" not in known:
        given = _with_population(known, starts, given)
    if unknown := [name for name in given if name not in known]:
        raise InputError(
            'Unknown parameter "{name}". This model has: {known}.',
            name=unknown[0],
            known=", ".join(f"{p.name} ({p.low:g}–{p.high:g})" for p in parameters),
        )
    values: Values = {}
    for name, parameter in known.items():
        default = parameter.default
        value = given.get(name, values[default] if isinstance(default, str) else default)
        high = values.get("population") if name in ("infected", *starts) else None
        high = high or parameter.high
        values[name] = checked(name, value, parameter.low, high, whole=parameter.whole)
    if starts and sum(values[name] for name in starts) > values["population"]:
        raise InputError(
            "{names} add up to more than the population, {population}.",
            names=" + ".join(name for name in starts if values[name]),
            population=f"{values['population']:.10g}",
        )
    return values


def _with_population(
    known: Mapping[str, Parameter], starts: list[str], given: Mapping[str, float | str]
) -> dict[str, float | str]:
    sizes = {name: given.get(name, known[name].default) for name in starts}
    sizes["susceptible"] = given["susceptible"]
    total = sum(checked(name, size, 0, 1e10) for name, size in sizes.items())
    if not np.isclose(checked("population", given.get("population", total), 1, 1e10), total, 1e-12):
        raise InputError(
            "The compartments add up to {total}, which is not the population. Leave out either "
            "susceptible or population.",
            total=f"{total:.10g}",
        )
    return {name: given[name] for name in given if name != "susceptible"} | {"population": total}


def checked(
    name: str, value: float | str, low: float, high: float, *, whole: bool = False
) -> float:
    """A value as a number, if it is one within its range."""
    limits = {"name": name, "low": f"{low:.10g}", "high": f"{high:.10g}", "value": value}
    try:
        above, slash, below = str(value).partition("/")
        number = float(above) / float(below) if slash else float(value)
    except (ValueError, ZeroDivisionError):
        raise InputError(
            "{name} must be from {low} to {high}, written as 0.5 or 1/3; got {value}.", **limits
        ) from None
    if not low <= number <= high:
        raise InputError("{name} must be from {low} to {high}; got {value}.", **limits)
    if whole and number % 1:
        raise InputError(
            "{name} must be a whole number from {low} to {high}; got {value}.", **limits
        )
    return int(number) if whole else number


def output_times(days: float, step: float) -> Array:
    """The times of a run's rows: every `step` from 0, and its last day."""
    checked("days", days, 1, MAX_DAYS)
    checked("step", step, days / MAX_ROWS, days)
    times = np.round(np.arange(int(days / step + 1e-9) + 1) * step, 10)
    return times if days - times[-1] < 1e-9 else np.append(times, days)
