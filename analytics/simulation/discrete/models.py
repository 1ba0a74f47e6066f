"""The discrete-time models. Each is its law of contagion, and its parameters."""

from collections.abc import Iterable
from itertools import count
from types import SimpleNamespace

import numpy as np

from analytics.messages import InputError, phrase
from analytics.simulation.discrete.epidemics import Hosts, Vectors
from analytics.simulation.discrete.model import Days, DiscreteModel
from analytics.simulation.discrete.populations import Size
from analytics.simulation.parameters import (
    CHANGE,
    Parameter,
    at_start,
    infected,
    people,
    share,
    switch,
)


def _sir(p: SimpleNamespace) -> Days:
    hosts = Hosts(p.population, p.infected, p.infectious_days, recovered=p.recovered)
    while True:
        yield (hosts,)
        hosts.advance(p.r0 / p.infectious_days * hosts.I.size * hosts.S.size / hosts.size)


def _seir(p: SimpleNamespace) -> Days:
    stays = p.infectious_days, p.latent_days
    hosts = Hosts(p.population, p.infected, *stays, exposed=p.exposed, recovered=p.recovered)
    for day in count():
        yield (hosts,)
        beta = p.beta * (p.change_factor if day >= p.change_day else 1)
        hosts.advance(beta * hosts.I.size * hosts.S.size / p.population, p.imported)


def _dengue(p: SimpleNamespace, birth_rates: Iterable[Size], crowding: bool) -> Days:
    if np.any(p.mosquitoes_infected > p.mosquitoes):
        raise InputError("mosquitoes_infected must be from 0 to the value of mosquitoes.")
    hosts = Hosts(p.population, p.infected, p.infectious_days, recovered=p.recovered)
    vectors = Vectors(p.mosquitoes, p.mosquitoes_infected, p.lifetime, p.vertical)
    yield hosts, vectors
    for rate in birth_rates:
        bitten = hosts.S.size / hosts.size * vectors.I.size * p.bites * p.to_host
        biting = hosts.I.size / hosts.size * vectors.S.size * p.bites * p.to_vector
        mothers = np.minimum(vectors.size, hosts.size / 5) if crowding else vectors.size
        # With an egg every day, as the paper lists it, no winter can quite end the chain.
        eggs = p.hatching * np.logical_or(rate > 0, p.always_hatch)
        vectors.advance(biting, mothers * rate + eggs)
        hosts.advance(bitten, p.imported)
        yield hosts, vectors


def _seasonal(p: SimpleNamespace) -> Days:
    rates = (p.bmax * (1 + np.sin(2 * np.pi * day / 365)) / 2 for day in count())
    return _dengue(p, rates, crowding=False)


def _weather(p: SimpleNamespace) -> Days:
    rain = p.rain.rolling(p.rain_days, min_periods=1).mean()
    rates = (
        p.bmax * _tent(warmth, p.t_opt, p.t_width) * _tent(wet, p.rain_opt, p.rain_width)
        for warmth, wet in zip(p.temperature, rain, strict=True)
    )
    return _dengue(p, rates, crowding=True)


def _tent(value: float, best: Size, width: Size) -> Size:
    return np.maximum(0, 1 - np.abs(value - best) / width)


def _stay(name: str, label: str, default: int, symbol: str = "") -> Parameter:
    return Parameter(name, label, default, 1, 365, symbol, (1, 21), whole=True)


def _imported(default: float) -> Parameter:
    return Parameter("imported", phrase("Imported cases (per day)"), default, 0, 1e6, "u", (0, 20))


def _dengue_parameters(mosquitoes: float, bmax: float, imported: float) -> tuple[Parameter, ...]:
    return (
        *(people(1e6), infected(1), _stay("infectious_days", _INFECTIOUS, 5), _imported(imported)),
        Parameter("mosquitoes", phrase("Mosquitoes at the start"), mosquitoes, 0, 1e10),
        Parameter("mosquitoes_infected", phrase("Infected mosquitoes at the start"), 1, 0, 1e10),
        Parameter("lifetime", phrase("Mosquito lifetime (days)"), 20, 2, 365, "", (5, 40), True),
        Parameter("hatching", phrase("Eggs that hatch on a breeding day"), 1, 0, 1e6, "", (0, 20)),
        Parameter("bites", phrase("Bites by a mosquito (per day)"), 0.3, 0, 10, "", (0, 1)),
        share("to_host", phrase("Chance that a bite infects a person"), 0.75),
        share("to_vector", phrase("Chance that a bite infects a mosquito"), 0.75),
        share("vertical", phrase("Share of young that inherit the virus"), 0.4),
        Parameter("bmax", phrase("Highest birth rate (per day)"), bmax, 0, 5, "", (0, 2)),
        share("detection", phrase("Share of cases detected"), 0.06),
        switch("always_hatch", phrase("Eggs hatch every day, as in the paper's listing")),
        at_start("R"),
    )


_INFECTIOUS = phrase("Infectious period (days)")

DISCRETE_SIR = DiscreteModel(
    "discrete-sir",
    phrase("SIR in discrete time"),
    ("S", "I", "R"),
    _sir,
    (
        *(people(1e6), infected(1), _stay("infectious_days", _INFECTIOUS, 10)),
        Parameter("r0", phrase("Basic reproduction number"), 2, 0, 50),
        at_start("R"),
    ),
    r0=lambda values: values["r0"],
)

DISCRETE_SEIR = DiscreteModel(
    "discrete-seir",
    phrase("SEIR in discrete time, with exact delays"),
    ("S", "E", "I", "R"),
    _seir,
    (
        *(people(1e6), infected(100)),
        Parameter("beta", phrase("Transmission rate (per day)"), 0.25, 0, 20, r"\beta", (0, 3)),
        _stay("latent_days", phrase("Latent period (days)"), 4, r"\tau_E"),
        _stay("infectious_days", _INFECTIOUS, 8, r"\tau_I"),
        _imported(0),
        *(*CHANGE, at_start("E"), at_start("R")),
    ),
    latex=(
        r"x_{t+1} &= \beta\, I_t\, S_t / N + u",
        r"S_{t+1} &= S_t - \beta\, I_t\, S_t / N",
        r"E_{t+1} &= E_t + x_{t+1} - x_{t+1-\tau_E}",
        r"I_{t+1} &= I_t + x_{t+1-\tau_E} - x_{t+1-\tau_E-\tau_I}",
        r"R_{t+1} &= R_t + x_{t+1-\tau_E-\tau_I}",
    ),
    r0=lambda values: values["beta"] * values["infectious_days"],
    presets={
        phrase("No contact tracing: 8 infectious days"): {"infectious_days": 8},
        phrase("Contact tracing: isolated after 5 days"): {"infectious_days": 5},
    },
)

DENGUE_SEASONAL = DiscreteModel(
    "dengue-seasonal",
    phrase("Dengue with seasonal births"),
    ("S", "I", "R"),
    _seasonal,
    _dengue_parameters(mosquitoes=1, bmax=0.098, imported=0),
)

DENGUE_WEATHER = DiscreteModel(
    "dengue-weather",
    phrase("Dengue with weather"),
    ("S", "I", "R"),
    _weather,
    (
        *_dengue_parameters(mosquitoes=1000, bmax=0.6, imported=2),
        Parameter("t_opt", phrase("Best temperature for breeding (°C)"), 26, 15, 35),
        Parameter("t_width", phrase("Degrees away at which it stops"), 7, 1, 20),
        Parameter("rain_opt", phrase("Best rain for breeding (mm a day)"), 8, 0, 30),
        Parameter("rain_width", phrase("Millimetres away at which it stops"), 10, 1, 40),
        _stay("rain_days", phrase("Days over which rain is averaged"), 14),
    ),
    needs_weather=True,
)

DISCRETE_MODELS = (DISCRETE_SIR, DISCRETE_SEIR, DENGUE_SEASONAL, DENGUE_WEATHER)
