"""How past errors become a spread, on a handful of errors whose quantiles are plain."""

import numpy as np
import pytest
from scipy import stats

from analytics.forecast.prediction import Growth, Spread
from analytics.forecast.signals import signals
from analytics.forecast.spread import _fit_size, spread_from_errors, weekly_quantiles
from analytics.quantiles import LEVELS, MEDIAN, at
from tests.analytics.forecast.histories import history_of, weekly_history

STEADY = 385  # cases a week: with the 15 pseudo-cases, counting noise is 1 / 20
# Of five errors with nearly the same weight, each is the quantile at one of these levels.
FIFTHS = np.array([0.1, 0.3, 0.5, 0.7, 0.9])
AT_FIFTHS = [*map(at, FIFTHS)]
ERRORS, ABOUT_MEDIAN = np.array([-2, -1, 1, 2, 4]), np.array([-3, -2, 0, 1, 3])


def missing_by(history, lead, errors):
    """Origins x regions of predicted growth that errs so at the first origins, and none after."""
    growth = np.full((len(history.origins), len(history.pool)), np.nan)
    errors = np.reshape(errors, (len(errors), -1))
    growth[: len(errors)] = history.log_growth(history.week, lead)[: len(errors)] - errors
    return growth


def learned(history, errors, lead=7, swings=0.0):
    volatility = np.zeros_like(history.week[history.origins]) + np.reshape(swings, (-1, 1))
    state = signals(history)._replace(volatility=volatility)
    return spread_from_errors(history, state, history.week, lead, missing_by(history, lead, errors))


def recalibrated(history, errors, step=0, scale=1.0):
    """The log spread that is left of a model's own, which is none, after those errors."""
    centre = np.stack([missing_by(history, lead, errors) for lead in history.leads])
    centre[:, -1] = 0
    own = np.zeros((*centre[:, -1].shape, len(LEVELS)))
    growth = Growth(centre, Spread(np.ones_like(centre) * np.reshape(scale, (-1, 1)), own))
    logs = np.log1p(weekly_quantiles(history, signals(history), growth)[step])
    return logs - logs[:, [MEDIAN]]


@pytest.mark.parametrize(("lead", "independent"), [(3, 1), (7, 1), (14, 1 / 2)])
@pytest.mark.parametrize("unit", [0.001, 0.02, 0.2])
def test_five_errors_shrink_the_prior_if_they_are_small_and_then_draw_it_to_their_shape(
    unit, lead, independent
):
    weights = 0.5 ** (7 * np.arange(6, 1, -1) / 180)
    evidence = independent * weights.sum()
    size = (0.1 + 1.2 / 20) * (lead / 7) ** 0.8
    quieter = np.clip(unit * np.average(abs(ERRORS), weights=weights) / size, 0.1, 1)
    prior = size * quieter ** (evidence / (evidence + 3)) * stats.t.ppf(FIFTHS, 4)
    expected = (25 * prior + evidence * unit * ABOUT_MEDIAN) / (25 + evidence)
    found = learned(weekly_history([STEADY] * 7), unit * ERRORS, lead)
    assert found[0, AT_FIFTHS] == pytest.approx(expected, abs=1e-9)


def test_four_errors_leave_the_prior_which_grows_with_the_latest_swings():
    history = weekly_history([STEADY] * 7)
    found = learned(history, [9] * 4, swings=[0] * 6 + [0.4])
    assert found[0] == pytest.approx((0.1 + 1.2 / 20 + 0.1 * 0.4) * stats.t.ppf(LEVELS, 4))
    assert not recalibrated(history, ERRORS[:4]).any()


@pytest.mark.parametrize(("now", "size"), [(0, 0.3), (0.5, 0.6), (1, 0.9), (3, 0.9)])
def test_errors_grow_with_the_swings_but_not_past_those_seen(now, size):
    """Errors were 0.3 either way in calm weeks and 0.9 in restless ones."""
    swings, errors = [0, 0, 1, 1] * 2, 0.3 * np.array([1, -1, 3, -3, -1, 1, -3, 3])
    found = learned(weekly_history([STEADY] * 9), errors, swings=[*swings, now])[0]
    evidence = np.sum(0.5 ** (7 * np.arange(1, 9) / 180))
    prior = (0.16 + 0.1 * now) * stats.t.ppf(0.9, 4)
    seen = (size + 0.01) * 0.9 / 0.91  # each error is measured against its size plus 0.01
    half_width = (found[at(0.9)] - found[at(0.1)]) / 2
    assert half_width == pytest.approx((25 * prior + evidence * seen) / (25 + evidence))


def test_the_size_is_fitted_again_with_each_error_relative_to_the_first_fit():
    x, y, weights = np.array([1.0, 2]), np.array([0.1, 0.6]), np.array([4.0, 9])
    first = (4 * 0.1 + 9 * 2 * 0.6) / (4 + 9 * 2**2)
    again = weights / (first * x + 0.01) ** 2
    assert _fit_size(x[:, None], y, weights) == pytest.approx([again @ (x * y) / (again @ x**2)])


@pytest.mark.parametrize(("step", "days"), [(0, 7), (1, 10), (2, 17)])
@pytest.mark.parametrize("regions", [1, 4])
def test_a_models_own_spread_goes_up_to_halfway_to_its_errors(regions, step, days):
    """The leads are 3, 10 and 17 days. Errors were in units of 0.2, and today's scale is 0.6."""
    history = weekly_history(np.full((9, regions), 299), gap=3)
    weights = 0.5 ** (7 * np.arange(4, 9) / 180) * 300 / 400
    evidence = weights.sum() * 7 / days * np.sqrt(regions)
    found = recalibrated(history, 0.2 * ERRORS, step, scale=[0.2] * 8 + [0.6])
    expected = 0.6 * ABOUT_MEDIAN * evidence / (evidence + 25) / 2
    assert found[0, AT_FIFTHS] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("spread", [learned, recalibrated])
@pytest.mark.parametrize(
    ("other", "pooled", "teaches"), [(1, None, True), (0, None, False), (STEADY, [0], False)]
)
def test_errors_teach_only_in_pooled_regions_and_from_weeks_with_cases(
    spread, other, pooled, teaches
):
    history = weekly_history([[STEADY, other]] * 7, pooled=pooled)
    small, large = (spread(history, np.outer(ERRORS, [0.1, unit]))[0] for unit in (0.1, 0.5))
    assert np.array_equal(small, large) != teaches


def test_weeks_without_cases_leave_a_models_own_spread_as_it_is():
    assert not recalibrated(weekly_history([0] * 7), ERRORS).any()


def test_the_median_is_the_last_week_times_the_last_origins_growth():
    history = history_of([1] * 3 + [7] * 7)
    centre = np.log(np.arange(1, 6))[:, None] * np.ones((4, 1, 1))
    found = weekly_quantiles(history, signals(history), Growth(centre))
    assert found[:, 0, MEDIAN] == pytest.approx([50 * 5 - 1] * 4)
