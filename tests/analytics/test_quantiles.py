"""The levels, the quantiles of past errors, and probabilities read from quantiles."""

import numpy as np
import pytest
from scipy import stats

from analytics.forecast.scoring import covers
from analytics.quantiles import LEVELS, MEDIAN, error_quantiles, probability_below

UNIFORM = 100 * LEVELS  # the quantiles of a uniform on 0 to 100


def test_the_levels_are_the_hubs():
    assert LEVELS.tolist() == [0.01, 0.025, *(n / 100 for n in range(5, 100, 5)), 0.975, 0.99]
    assert LEVELS[MEDIAN] == 0.5


def test_errors_outweigh_the_prior_as_they_grow_in_number():
    prior = 2 * stats.t.ppf(LEVELS, 4)
    np.testing.assert_allclose(error_quantiles(np.array([np.nan]), 2), prior, atol=1e-9)
    found = error_quantiles(np.append(np.linspace(0, 100, 30), np.nan), 2, prior_size=10)
    np.testing.assert_allclose(found, 0.75 * UNIFORM + 0.25 * prior)


@pytest.mark.parametrize(
    ("value", "expected"), [(0, 0.005), (2, 0.02), (42, 0.42), (98, 0.98), (100, 0.995)]
)
def test_probability_is_linear_between_quantiles_and_half_the_tail_beyond(value, expected):
    assert probability_below(UNIFORM, value) == pytest.approx(expected)


def test_one_unknown_quantile_leaves_the_probability_unknown():
    assert np.isnan(probability_below(np.append(UNIFORM[:-1], np.nan), 42))


@pytest.mark.parametrize(("interval", "low", "high"), [(0.5, 25, 75), (0.95, 2.5, 97.5)])
def test_a_central_interval_holds_its_two_ends_and_no_more(interval, low, high):
    outcomes = np.array([low - 0.1, low, high, high + 0.1])
    assert covers(UNIFORM, outcomes, interval).tolist() == [0, 1, 1, 0]
