"""Scores, calibration and bias, and what a forecast says of risk."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analytics.forecast.backtest import calibration, replay_of, score_replays, summarise
from analytics.forecast.ensemble import Forecast
from analytics.forecast.outlook import band_probabilities, is_clear_rise, probability_of_rise
from analytics.forecast.scoring import rank_bounds, share_below, weighted_interval_score
from analytics.quantiles import LEVELS
from tests.made_up import series


def scored(**quantiles):
    """Forecasts of 14 January against 70 cases a week, of which two weeks are known."""
    forecasts = [
        Forecast(pd.Index(["a"]), *np.broadcast_to(values, (2, 5, 1, 23)).astype(float), [])
        for values in quantiles.values()
    ]
    replays = {date(2021, 1, 14): replay_of(forecasts)}
    return score_replays(replays, list(quantiles), series([10] * 30), pd.Series({"a": 2e5}))


def test_reference_score():
    levels = np.array([0.1, 0.25, 0.5, 0.75, 0.9])
    assert weighted_interval_score(np.array([-2, 1, 2, 2, 4]), -15, levels) == pytest.approx(15.34)


def test_backtest_scores_by_hand():
    table = summarise(scored(baseline=50, other=75), ["model"]).set_index("model")
    figures = table.loc["other", ["n", "relative_wis", "mae", "coverage_95"]]
    assert figures.tolist() == pytest.approx([2, 0.25, 2.5, 0])


def test_coverage_is_of_the_central_half_and_of_the_central_95_percent():
    ranks = {"baseline": 0.27, "outer": 0.23, "tail": 0.03, "beyond": 0.02}
    scores = scored(**{name: 70 + 100 * (LEVELS - rank) for name, rank in ranks.items()})
    table = summarise(scores, ["model"])
    assert table["coverage_50"].tolist() == [1, 0, 0, 0]
    assert table["coverage_95"].tolist() == [1, 1, 1, 0]
    assert table.columns[:4].tolist() == ["model", "n", "relative_wis", "relative_wis_log"]
    assert calibration(scores, ["model"])["model"].unique().tolist() == list(ranks)


def test_bias_is_positive_where_the_forecast_runs_high():
    scores = scored(baseline=50, high=75, exact=70, leaning=70 + 100 * (LEVELS - 0.225))
    assert summarise(scores, ["model"])["bias"].tolist() == pytest.approx([-0.99, 0.99, 0, 0.55])
    below = calibration(scores, ["model"]).query("model == 'leaning'")["below"]
    assert below.tolist() == (LEVELS > 0.225).tolist()


@pytest.mark.parametrize("truth", [stats.norm(100, 10), stats.poisson(3)])
def test_a_true_forecast_is_calibrated_even_where_counts_tie(truth):
    outcomes = truth.ppf((np.arange(4000) + 0.5) / 4000)
    below = share_below(*rank_bounds(truth.ppf(LEVELS), outcomes))
    np.testing.assert_allclose(below, LEVELS, atol=0.05)  # the step between levels


def test_probabilities_of_a_uniform_forecast():
    assert list(band_probabilities(200 * LEVELS).values()) == pytest.approx([0.15, 0.2, 0.15, 0.5])


def test_a_rise_is_from_the_median_of_a_skewed_nowcast():
    weeks = np.array([160 * LEVELS**2, 100 * LEVELS])
    assert probability_of_rise(weeks) == pytest.approx(1 - 40.5 / 100)


def test_a_rise_is_clear_only_beyond_noise():
    now, then = pd.Series([3, 100, 100, 10_000, 10_000]), pd.Series([9, 115, 125, 10_400, 10_600])
    assert is_clear_rise(now, then).tolist() == [False, False, True, False, True]
