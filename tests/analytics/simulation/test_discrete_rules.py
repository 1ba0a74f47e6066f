"""Each rule of the discrete models, against one day worked by hand."""

import numpy as np
import pandas as pd
import pytest

from analytics.messages import InputError
from analytics.simulation.discrete.model import simulate_discrete
from analytics.simulation.discrete.models import (
    DENGUE_SEASONAL,
    DENGUE_WEATHER,
    DISCRETE_SEIR,
    DISCRETE_SIR,
)

# A fifth of the ill recover on the first day, and a quarter of the mosquitoes die.
TOWN = {"population": 1000, "infected": 100, "infectious_days": 5, "imported": 0}
TOWN |= {"mosquitoes": 400, "mosquitoes_infected": 100, "lifetime": 4, "hatching": 0}
TOWN |= {"bites": 0.5, "to_host": 0.6, "to_vector": 0.2, "vertical": 0.4, "bmax": 0.5}


def days(temperature=(26,), rain=(8,), **changes):
    weather = pd.DataFrame({"temperature": temperature, "rain": rain})
    return simulate_discrete(DENGUE_WEATHER, TOWN | changes, len(weather), weather).table


def mosquitoes(table):
    return table["mosquitoes_susceptible"] + table["mosquitoes_infected"]


def first_births(*weather, **changes):
    return mosquitoes(days(*weather, **changes))[1] - 300


def test_people_are_infected_by_the_bites_of_infected_mosquitoes():
    day = days(detection=0.25).iloc[1]  # 0.9 susceptible x 100 mosquitoes x 0.5 x 0.6 = 27
    expected = {"S": 873, "I": 107, "R": 20, "cumulative_cases": 27, "detected_cases": 6.75}
    assert day[list(expected)].to_dict() == pytest.approx(expected)


def test_mosquitoes_are_infected_by_biting_the_ill():
    day = days(bmax=0).iloc[1]  # 0.1 ill x 300 mosquitoes x 0.5 x 0.2 = 3
    assert (day["mosquitoes_susceptible"], day["mosquitoes_infected"]) == pytest.approx((222, 78))


def test_the_young_inherit_the_virus():
    day = days(bites=0).iloc[1]  # 100 births x 0.25 infected mothers x 0.4 = 10
    assert (day["mosquitoes_susceptible"], day["mosquitoes_infected"]) == pytest.approx((315, 85))


@pytest.mark.parametrize(("people", "born"), [(1000, 100), (1500, 150), (2000, 200), (9000, 200)])
def test_no_more_mosquitoes_breed_than_a_fifth_of_the_people(people, born):
    assert first_births(population=people) == pytest.approx(born)


@pytest.mark.parametrize(
    ("temperature", "rain", "born"),
    [
        (29.5, 8, 50),
        (24.25, 8, 75),
        (34, 8, 0),
        (26, 4, 60),
        (26, 15, 30),
        (26, 20, 0),
        (29.5, 4, 30),
    ],
)
def test_births_fall_in_a_line_from_the_best_temperature_and_rain(temperature, rain, born):
    assert first_births([temperature], [rain]) == pytest.approx(born, abs=1e-9)


@pytest.mark.parametrize(("window", "born"), [(1, 20), (2, 50), (3, 80)])
def test_rain_is_averaged_over_the_days_so_far(window, born):
    # Nothing breeds before the third day, when the mean rain is 0, 3 or 6 mm and 200 are left.
    table = days([10, 10, 26], [12, 6, 0], rain_days=window)
    assert mosquitoes(table)[3] - 100 == pytest.approx(born)


@pytest.mark.parametrize(("warmth", "always", "born"), [(26, 0, 103), (10, 0, 0), (10, 1, 3)])
def test_eggs_hatch_on_breeding_days_or_on_all(warmth, always, born):
    assert first_births([warmth], hatching=3, always_hatch=always) == pytest.approx(born, abs=1e-9)


def test_with_the_papers_hatching_winter_leaves_some_infection():
    left = [
        days([10] * 30, [8] * 30, hatching=1, always_hatch=always)["mosquitoes_infected"][30]
        for always in (0, 1)
    ]
    assert left[0] == 0 < left[1]


def test_imported_cases_arrive_ill_and_are_not_local():
    table = days([26] * 2, [8] * 2, infected=0, bites=0, imported=8)
    assert table["I"].tolist() == pytest.approx([0, 8, 14])  # 2 of 8 were on their last day
    assert table["cumulative_cases"].max() == 0


def test_seasonal_births_peak_a_quarter_into_the_year_and_ignore_crowding():
    values = TOWN | {"mosquitoes": 365, "lifetime": 365, "bmax": 0.02}  # one dies each day
    size = mosquitoes(simulate_discrete(DENGUE_SEASONAL, values, 300).table)
    rates = (size.diff().shift(-1) + 1) / size
    np.testing.assert_allclose(rates[[0, 30, 91, 274]], [0.01, 0.014938, 0.02, 0], atol=1e-6)


def test_the_sir_spreads_r0_over_the_infectious_days():
    values = {"population": 1000, "infected": 100, "recovered": 300, "r0": 2, "infectious_days": 4}
    rows = simulate_discrete(DISCRETE_SIR, values, 1).table[list("SIR")]  # 2 / 4 x 100 x 0.6 = 30
    np.testing.assert_allclose(rows, [[600, 100, 300], [570, 105, 325]])


@pytest.mark.parametrize(("change_day", "cases"), [(0, 3), (1, 15)])
def test_the_seir_starts_anywhere_and_changes_on_its_day(change_day, cases):
    values = {"population": 1000, "infected": 80, "exposed": 40, "recovered": 130, "beta": 0.25}
    values |= {"change_day": change_day, "change_factor": 0.2}
    day = simulate_discrete(DISCRETE_SEIR, values, 1).table[list("SEIR")].iloc[1]
    np.testing.assert_allclose(day, [750 - cases, 30 + cases, 80, 140])


def test_immune_people_take_bites_and_do_not_fall_ill():
    assert days(recovered=600)["cumulative_cases"][1] == pytest.approx(9)
    with pytest.raises(InputError, match=r"infected \+ recovered add up to more"):
        days(recovered=901)
