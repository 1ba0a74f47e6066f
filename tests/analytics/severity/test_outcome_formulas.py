"""The level, signals and errors behind a forecast of outcomes, by hand."""

import numpy as np
import pytest
from scipy import stats

from analytics.quantiles import LEVELS, MEDIAN
from analytics.severity import projection
from analytics.severity.course import Course
from analytics.severity.lags import KERNELS, MEANS, Lags, kernel
from analytics.severity.shares import corrected_share, proportion

SAME_WEEK = Lags(np.eye(len(MEANS))[0])


def course(cases, seen, known=1.0):
    cases, seen, known = (
        np.reshape(weeks, (len(weeks), -1)).astype(float)
        for weeks in np.broadcast_arrays(cases, seen, known)
    )
    return Course(cases, seen, known, np.ones(cases.shape[1], dtype=bool))


def test_a_courses_weeks():
    weeks = course([1, 2, 3], 90, [1, 0.9, 0.89])
    np.testing.assert_allclose(weeks.settled[:, 0], [90, 100, np.nan])
    assert weeks.recency(1)[:, 0].tolist() == [0.25, 0.5, 1]
    assert course([[1, 2]], 0).pooled(np.array([3, 4])) == 7
    last = weeks.last(2)
    assert np.hstack([last.cases, last.seen, last.known]).tolist() == [[2, 90, 0.9], [3, 90, 0.89]]


def test_a_region_with_no_past_takes_the_pools_share():
    weeks = course([[1e6, 1e6, 0]], [[1e4, 5e4, 0]], [[1, 1, 0]])
    assert weeks.level(np.array([[1e6, 1e6, 100]]))[0] == pytest.approx([1e4, 5e4, 3], rel=1e-3)


def test_a_region_outside_the_pool_goes_five_sixths_of_the_way_to_its_recent_share():
    seen = np.array([[1e6, 1e6], [1e6, 3e6]])
    weeks = Course(100 * np.full((2, 2), 1e6), seen, np.ones((2, 2)), np.array([True, False]))
    usual, recent = (3 + 0.9) / 1.9, (3 + 0.35) / 1.35
    assert weeks.level(weeks.cases)[1, 1] == pytest.approx(1e6 * (5 * recent + usual) / 6, rel=1e-4)


def test_the_lag_is_a_gamma_of_shape_3():
    lag = stats.gamma(3, scale=10 / 3)
    assert kernel(10)[0] == pytest.approx(lag.expect(lambda days: 1 - days / 7, ub=7), rel=2e-3)


def test_shares_at_their_limits():
    assert proportion(np.array([30.0]), np.array([30.0])).share == 1
    vague = Lags(np.full(len(KERNELS), 1 / len(KERNELS)))
    assert corrected_share(course([0, 1000], [0, 200]), vague, 1).high[-1, 0] == 1


def test_each_signal():
    level, seen = np.full((4, 1), 97.0), np.array([97, 97, 197, 397])
    share, growth = np.array([[1], [1], [9], [97 / 47]]), np.array([[-1], [0], [0], [3]])
    found = projection._signals(course(1, seen), level, share, growth)[:, 0]
    voice = 97 / 117
    common = voice / (voice + 0.3) * 0.97
    surprise, of_share, of_outcomes = np.log(4), np.tanh(np.log(2)), np.tanh(np.log(3))
    paired = np.outer([surprise, of_share, of_outcomes], [1, common]).ravel()
    assert found[-1] == pytest.approx([3, 9 / 4, *paired])
    assert found[0] == pytest.approx([-1, 0, 0, 0, 0, 0, 0, 0])


@pytest.mark.parametrize("error", [np.nan, 0.1, 99])
def test_the_error_is_a_formula_scaled_by_past_errors(error):
    level = np.full((1, 1), 27.0)
    fit = projection._Fit(level, np.full((1, 1), error), np.full((1, 1), 0.8))
    found = projection._error_size(course([1], 27), fit, level, 3, np.array([2]))
    variance = 1.3 * 27.3 / 30**2 + 0.9**2 * (3 * 0.13**2 + (0.25 * 0.8) ** 2)
    weight = 0 if np.isnan(error) else 27 / 47
    size = weight and weight * min(error / variance**0.5, 6) / 0.95
    scale = (size + 8 * (size + 5) / (weight + 5)) / (weight + 8)
    assert found == pytest.approx([scale * np.sqrt(variance + 2 * (0.9 * 0.13) ** 2)])


def test_the_ridge_weighs_its_rows_and_resists_an_outlier():
    ones = np.ones((2, 1))
    shrunk = projection._robust_ridge(ones, np.array([0.1, 0.2]), np.array([1, 3]), penalty=1)
    assert shrunk == pytest.approx([0.7 / 5])
    # Under Huber's loss, one far row pulls by the tolerance, 0.15, and no more.
    target = np.append(np.ones(50), 3)
    robust = projection._robust_ridge(np.ones((51, 1)), target, np.ones(51), penalty=0)
    assert robust == pytest.approx([1 + 0.15 / 50], abs=1e-4)


@pytest.mark.parametrize("outcomes", [0, 200])
def test_without_a_forecast_of_cases_the_quantiles_stay_ordered_and_widen(outcomes):
    weeks = course([7000] * 8, outcomes)
    sure, unsure = (
        projection.project(weeks, SAME_WEEK, np.full((5, 1, len(LEVELS)), ahead))[4, 0]
        for ahead in (7000, np.nan)
    )
    assert unsure[MEDIAN] == sure[MEDIAN]
    assert (np.diff(unsure, prepend=0) >= 0).all()
    assert unsure[-1] >= 1.2 * sure[-1] or not outcomes
