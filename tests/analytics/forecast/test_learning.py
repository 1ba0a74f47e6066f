"""How members learn from past origins, and how they are weighed."""

import numpy as np
import pandas as pd
import pytest

from analytics.forecast.calibration import calibrated, member_weights
from analytics.forecast.curves import common_curve, lagged
from analytics.forecast.history import History
from analytics.forecast.members import seasonal
from analytics.forecast.members.trend import damped
from analytics.forecast.prediction import Growth, Spread
from analytics.forecast.regression import replayed_ridge
from analytics.forecast.signals import signals
from analytics.forecast.spread import weekly_quantiles
from analytics.quantiles import LEVELS
from analytics.reporting.mending import as_reported
from tests.made_up import series, waves

NOBODY = pd.Series(dtype=float)


def weights_of(days):
    """For a member that is always right, and one that errs, each with half to begin with."""
    history = History(waves(days), NOBODY)
    right = history.weekly_growth
    wrong = right + np.random.default_rng(0).normal(0, 0.3, right.shape)
    scale = np.full(right.shape, 0.1)
    return member_weights(history, np.stack([right, wrong]), scale, np.array([0.5, 0.5]))


def test_weights_go_from_the_fixed_shares_to_the_better_member():
    none, few, many = (weights_of(days) for days in (10, 28, 700))
    assert none.tolist() == [0.5, 0.5]
    assert 0.5 < few[0] < 0.75
    assert many[0] > 0.9
    assert many.sum() == pytest.approx(1)
    assert many.min() >= 0


@pytest.mark.parametrize("slope", [0.5, 2])
def test_growth_is_scaled_by_how_much_of_it_came_true(slope):
    history = History(waves(700), NOBODY)
    came = np.nan_to_num(history.weekly_growth)
    np.testing.assert_allclose(calibrated(history, came / slope), came, rtol=0.1)


def test_the_ridge_learns_a_rule_but_its_replay_cannot_learn_noise():
    history = History(waves(700), NOBODY)
    came = np.nan_to_num(history.weekly_growth[0])
    late = slice(len(came) // 2, -5)

    def error(x):
        fitted = replayed_ridge(history, 7, x, x[-1], np.zeros_like(came), 0.01)
        return np.abs(fitted - came)[late].mean() / np.abs(came[late]).mean()

    assert error(3 * came[..., None]) < 0.02
    assert error(np.random.default_rng(0).normal(size=(*came.shape, 300))) > 1


@pytest.mark.parametrize(("claimed", "low", "high"), [(0.02, 2, 5), (0.5, 0.5, 0.8)])
def test_a_spread_moves_towards_past_errors(claimed, low, high):
    history = History(waves(700, size=5000), NOBODY)
    came = np.nan_to_num(history.weekly_growth)
    centre = came + np.random.default_rng(0).uniform(-0.1, 0.1, came.shape)
    own = np.broadcast_to(claimed * (2 * LEVELS - 1), (4, 3, len(LEVELS)))
    growth = Growth(centre, Spread(np.full(came.shape, claimed), own))
    week = np.log1p(weekly_quantiles(history, signals(history), growth))[0, 0]
    assert low < (week[16] - week[6]) / claimed < high


def test_a_damped_trend_by_hand():
    history = History(series([5] * 7), NOBODY)
    third_week = damped(history, signals(history), np.ones((4, 1)))[2, -1, 0]
    assert third_week == pytest.approx(0.65 + 0.65**2 + 0.65**3)


def test_lags_never_wrap_round_to_the_future():
    found = lagged(np.arange(10.0)[:, None], np.array([1, 9]), range(0, 6, 2))[..., 0]
    np.testing.assert_array_equal(found, [[1, 9], [np.nan, 7], [np.nan, 5]])


def test_the_common_curve_is_the_mean_change_of_the_regions_that_are_known():
    weeks = np.array([[4e6, 1e6, 5], [2e6, 1e6, np.nan], [1e6, 1e6, np.nan]])[:, None]
    np.testing.assert_allclose(common_curve(weeks).ravel(), -np.log([1, 2, 4]) / 2, atol=1e-4)


def test_a_historys_common_curve_is_the_one_that_the_network_was_trained_on():
    cases = waves(200)
    cases.iloc[:40, 1] = np.nan
    history = History(cases, NOBODY, pooled=["a", "b"], mending=as_reported(cases))
    weeks = history.window(slice(None), history.pool).weeks
    np.testing.assert_allclose(history.common_curve, common_curve(weeks), atol=1e-5)


def test_seasonal_features_by_hand():
    weeks = np.full(70, 997.0)  # 1,000 with the pseudo-cases
    weeks[-1], weeks[-1 - 52 + 4] = 1997, 15_997
    cases = series(np.repeat(weeks, 7) / 7)
    history = History(cases, NOBODY, weekly=True, mending=as_reported(cases))
    found = seasonal.features(history, signals(history), slice(-1, None), history.pool)
    expected = {
        "own growth 0 weeks ago": np.log(2),
        "own level against earlier peaks": np.log(2 / 16) / 4,
        "common growth in the next 4 weeks of earlier years": 1.5 / 2,  # the most for one week
        "own growth in the next 4 weeks of earlier years": np.log(16) / 2 / 2,  # smoothed
        "own growth in the next 1 weeks of earlier years": 0,
    }
    assert {name: found[name].item() for name in expected} == pytest.approx(expected, abs=1e-4)
