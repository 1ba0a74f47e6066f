import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.simulation.discrete.linked import PARAMETERS, distances, gravity, run_linked
from analytics.simulation.discrete.model import simulate_discrete
from analytics.simulation.discrete.models import DISCRETE_SEIR
from analytics.simulation.parameters import resolve

PEOPLE = np.array([1000.0, 4000.0])


def run(mixing, days, people=PEOPLE, **values):
    return run_linked(people, np.array(mixing), 0, resolve(PARAMETERS, values), days)


def test_distances_are_along_the_globe():
    found = distances(np.array([0, 0, 90, 60, 60]), np.array([0, 90, 0, 0, 180]))
    np.testing.assert_allclose(found[[0, 0, 3], [1, 2, 4]], [10007.5, 10007.5, 6671.7], rtol=1e-5)


def test_gravity_draws_to_the_large_and_the_near():
    kilometres = np.array([[0, 10, 20], [10, 0, 10], [20, 10, 0]])
    people = np.array([100, 100, 1200])
    # N_j / d^2 is 1, 3; 1, 12; 0.25, 1. By people, the rows' mean is 3200 / 1400, so k = 0.07.
    expected = [[0.72, 0.07, 0.21], [0.07, 0.09, 0.84], [0.0175, 0.07, 0.9125]]
    np.testing.assert_allclose(gravity(people, kilometres, 0.16, 2), expected)
    np.testing.assert_allclose(
        gravity(people, kilometres, 0.32, 2)[1], [1 / 13, 0, 12 / 13], atol=1e-12
    )


def test_people_are_infected_where_they_are():
    # The first place has 800 + 400 people in it, 80 of them ill; the second 200 + 3600, and 20.
    cases = run([[0.8, 0.2], [0.1, 0.9]], 1, beta=0.5, immune=0.25)["cumulative_cases"][1]
    expected = [325 * (0.8 / 15 + 0.2 / 190), 1500 * (0.1 / 15 + 0.9 / 190)]
    np.testing.assert_allclose(cases, expected)


@pytest.mark.parametrize(("mixing", "people"), [(np.eye(2), 1000), ([[0.2, 0.8]] * 2, 5000)])
def test_places_apart_or_wholly_mixed_are_one_seir(mixing, people):
    change = {"change_day": 20, "change_factor": 0.7}
    single = simulate_discrete(DISCRETE_SEIR, {"population": people} | change, 90).table
    np.testing.assert_allclose(run(mixing, 90, **change)["I"].sum(axis=1), single["I"])


@given(st.floats(0, 1), st.floats(0, 1), st.floats(0, 20))
def test_each_place_keeps_its_people(first, second, beta):
    found = run([[1 - first, first], [second, 1 - second]], 40, beta=beta)
    assert min(counts.min() for counts in found.values()) >= 0
    np.testing.assert_allclose(sum(found[name] for name in "SEIR"), np.tile(PEOPLE, (41, 1)))
