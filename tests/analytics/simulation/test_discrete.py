from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.simulation.discrete import fitting
from analytics.simulation.discrete.epidemics import Vectors
from analytics.simulation.discrete.model import simulate_discrete
from analytics.simulation.discrete.models import (
    DENGUE_WEATHER,
    DISCRETE_MODELS,
    DISCRETE_SEIR,
    DISCRETE_SIR,
)
from analytics.simulation.discrete.populations import (
    AgeingPopulation,
    ClosedAgeingPopulation,
    fraction,
)
from data.weather import simulated_weather

WEATHER = simulated_weather(date(2018, 7, 1), 730)


@given(st.integers(1, 12), st.lists(st.floats(0, 1e6), min_size=15, max_size=30))
def test_everyone_stays_exactly_the_lifetime(lifetime, births):
    population, left = ClosedAgeingPopulation(0.0, lifetime), []
    for born in births:
        left.append(population.leaving)
        population.advance(born)
    assert left == [0] * lifetime + births[:-lifetime]


@given(st.lists(st.tuples(st.floats(0, 100), st.floats(0, 500)), max_size=20))
def test_departures_never_drive_a_cohort_negative(days):
    population = AgeingPopulation(50.0, 4)
    for births, departures in days:
        expected = population.size + births - population.leaving
        population.advance(births)
        gone = population.depart(departures).sum()
        assert population.cohorts.min() >= 0
        assert gone <= departures + 1e-9
        assert population.size == pytest.approx(expected - gone, abs=1e-9)


def test_infection_does_not_change_a_mosquitos_age():
    vectors, sizes = Vectors(0.0, 0.0, 5, 0.4), []
    for day in range(7):
        vectors.advance(infections=30.0, births=100.0 * (day == 0))
        sizes.append(vectors.size)
    assert sizes == pytest.approx([100] * 5 + [0] * 2)
    assert fraction(0.0, 0.0) == 0


def test_seir_follows_its_difference_equations():
    values = {
        "population": 1000,
        "infected": 0,
        "imported": 2,
        "beta": 0.5,
        "latent_days": 3,
        "infectious_days": 4,
    }
    s, e, i, r, new, rows = 1000, 0, 0, 0, [0] * 7, []
    for _ in range(41):
        rows.append([s, e, i, r])
        local = 0.5 * i * s / 1000
        new.append(local + 2)
        s, e, i, r = s - local, e + new[-1] - new[-4], i + new[-4] - new[-8], r + new[-8]
    np.testing.assert_allclose(
        simulate_discrete(DISCRETE_SEIR, values, 40).table[list("SEIR")], rows, atol=1e-9
    )


def test_sir_ends_near_the_final_size_equation_and_tracing_lowers_it():
    assert simulate_discrete(DISCRETE_SIR, {"r0": 2}, 500).table["R"].iloc[-1] == pytest.approx(
        796_812, rel=0.02
    )
    sizes = [
        simulate_discrete(DISCRETE_SEIR, preset, 900).table["R"].iloc[-1]
        for preset in DISCRETE_SEIR.presets.values()
    ]
    assert sizes == pytest.approx([796_812, 371_370], rel=0.02)  # R0 = 2 and 1.25


@pytest.mark.parametrize("model", DISCRETE_MODELS, ids=lambda model: model.name)
@given(strength=st.floats(0, 10), stay=st.integers(1, 20), imported=st.floats(0, 5))
def test_people_are_conserved(model, strength, stay, imported):
    values = {
        "r0": strength,
        "beta": strength,
        "bites": strength,
        "infectious_days": stay,
        "imported": imported,
    }
    values = {p.name: values[p.name] for p in model.parameters if p.name in values}
    table = simulate_discrete(model, values, 120, WEATHER.iloc[150:]).table
    assert table.to_numpy().min() >= 0
    total = 1e6 + values.get("imported", 0) * table["t"]
    np.testing.assert_allclose(table[list(model.compartments)].sum(axis=1), total)


@given(st.floats(0.4, 2), st.floats(0.1, 5))
def test_infected_mosquitoes_die_out_in_winter_and_imports_restart_them(bmax, imported):
    seasons = pd.DataFrame({"temperature": np.repeat([26, 12, 26], [60, 30, 60]), "rain": 8.0})
    infected = simulate_discrete(
        DENGUE_WEATHER, {"bmax": bmax, "imported": imported}, 150, seasons
    ).table["mosquitoes_infected"]
    assert infected[79] > 0
    assert (infected[80:91] == 0).all()
    assert infected[150] > 0


def test_without_imports_winter_ends_the_epidemic():
    seasons = pd.DataFrame({"temperature": np.repeat([26, 12, 26], [60, 30, 60]), "rain": 8.0})
    table = simulate_discrete(DENGUE_WEATHER, {"imported": 0}, 150, seasons).table
    assert table["cumulative_cases"][80] == table["cumulative_cases"][150] > 0


def test_fit_reproduces_planted_cases(monkeypatch):
    monkeypatch.setattr(fitting, "GENERATIONS", 25)
    weather = WEATHER.head(364)
    planted = simulate_discrete(DENGUE_WEATHER, {"bmax": 0.7, "detection": 0.1}, 364, weather)
    reported = pd.Series(planted.table["detected_cases"].to_numpy()[1:], weather.index)
    assert fitting.fit_dengue(reported, weather, {}).r_squared > 0.95
