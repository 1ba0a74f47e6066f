from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from analytics.forecast.backtest import score_origin, summarise
from analytics.forecast.ensemble import MODELS, Forecast, forecast
from analytics.forecast.history import History
from analytics.forecast.outlook import band_probabilities, probability_over_icu
from analytics.forecast.scoring import weighted_interval_score
from analytics.indicators import indicators
from analytics.messages import InputError
from analytics.quantiles import LEVELS, MEDIAN
from tests.made_up import series, waves

PEOPLE = pd.Series(5e6, ["a", "b", "c"])


def medians(cases, model="ensemble", people=PEOPLE, **settings):
    return forecast(History(cases, people, **settings), [model])[model].weeks[:, 0, MEDIAN]


def test_reference_score():
    levels = np.array([0.1, 0.25, 0.5, 0.75, 0.9])
    assert weighted_interval_score(np.array([-2, 1, 2, 2, 4]), -15, levels) == pytest.approx(15.34)


def test_baseline_by_hand():
    weeks = forecast(History(series(np.repeat([10, 12, 11], 7)), PEOPLE), ["baseline"])[
        "baseline"
    ].weeks
    assert weeks[:, 0, MEDIAN].tolist() == [77] * 5
    np.testing.assert_allclose(weeks[1, 0], 77 + np.quantile([-14, -7, 7, 14], LEVELS))
    assert weeks[2, 0, [0, -1]].tolist() == [77 - 28, 77 + 28]


def test_potential_is_centred_on_real_time_p():
    cases = waves()
    a14 = forecast(History(cases, PEOPLE), ["potential"])["potential"].a14
    np.testing.assert_allclose(a14[1, :, MEDIAN], indicators(cases, PEOPLE).p.iloc[-1])


@pytest.mark.parametrize("model", ["ensemble", "trend", "renewal", "growth"])
def test_follows_the_direction_of_the_series(model):
    flat, up, down = (
        medians(series(300 * rate ** np.arange(-220, 0.0).clip(-60)), model)
        for rate in (1, 1.04, 0.96)
    )
    np.testing.assert_allclose(flat, 2100, rtol=0.05)
    assert up[2] > up[1] > 1.1 * up[0]
    assert down[2] < down[1] < 0.92 * down[0]


def test_growth_that_has_not_faded_is_kept():
    cases = series(20 * 1.03 ** np.arange(150.0))
    found = medians(cases, people=PEOPLE * 100)
    np.testing.assert_allclose(found[1:3], found[0] * 1.03 ** np.array([7, 14]), rtol=0.05)


def test_noise_around_a_level_is_not_taken_for_a_trend():
    cases = series(np.random.default_rng(3).poisson(100, 400))
    weeks = forecast(History(cases, PEOPLE))["ensemble"].weeks[1:, 0]
    np.testing.assert_allclose(weeks[:, MEDIAN], cases["a"].tail(7).sum(), rtol=0.02)
    # Two Poisson weeks of 700 differ by up to 73 in 95% of cases.
    assert np.all((weeks[:, -2] - weeks[:, 1] > 100) & (weeks[:, -2] - weeks[:, 1] < 300))


@pytest.mark.parametrize("model", MODELS)
def test_one_week_of_history_is_no_surer_than_its_counting_noise(model):
    week = forecast(History(series([50] * 10), PEOPLE), [model])[model].weeks[1, 0]
    assert week[-2] - week[1] > 2 * np.sqrt(350)


def test_growth_saturates_where_many_are_infected():
    cases = series(3000 * 1.05 ** np.arange(-60.0, 0))
    assert medians(cases, people=PEOPLE / 10)[4] < 0.6 * medians(cases, people=PEOPLE * 100)[4]


@pytest.mark.parametrize("fault", [20_000, -5_000, np.nan])
def test_a_dump_a_correction_or_a_gap_hardly_moves_it(fault):
    cases = waves()
    spoiled = cases.copy()
    spoiled.iloc[-2, 0] = fault
    np.testing.assert_allclose(medians(spoiled)[1:], medians(cases)[1:], rtol=0.25)


def test_holidays_neither_start_a_trend_nor_go_unforeseen():
    cases = series([1000] * 150)
    holidays = [cases.index[n].date() for n in (20, 45, 70, 95, 120, 147)]
    cases.loc[pd.DatetimeIndex(holidays)] = 300
    found = medians(cases, people=PEOPLE * 100, holidays=[*holidays, date(2021, 6, 10)])
    blind = medians(cases, people=PEOPLE * 100)
    assert abs(found[1] - 7000) < 0.5 * abs(blind[1] - 7000)
    assert found[2] / np.mean(found[[1, 3]]) == pytest.approx(6300 / 7000, abs=0.02)


def test_short_history_falls_back_and_says_so():
    for days, used in ((10, "trend"), (30, "trend, renewal")):
        result = forecast(History(waves(days), PEOPLE))["ensemble"]
        assert str(result.remarks[0]).endswith(f"falls back to {used}.")
    with pytest.raises(InputError, match="Too few days"):
        forecast(History(waves(6), PEOPLE))


@given(
    days=st.integers(7, 130),
    regions=st.integers(1, 4),
    size=st.sampled_from([0.01, 1, 500, 1e6]),
    gap=st.sampled_from([0, 3, 10]),
    seed=st.integers(0, 99),
)
def test_quantiles_are_finite_ordered_and_not_negative(days, regions, size, gap, seed):
    cases = waves(days, list("abcd")[:regions], seed, size)
    for result in forecast(History(cases, PEOPLE, gap=gap), MODELS).values():
        assert np.isfinite(result.weeks).all()
        assert result.weeks.min() >= 0
        assert result.weeks[1:, :3].max() <= 5e6
        assert np.diff(result.weeks).min() >= -1e-6


def test_five_hundred_regions_for_three_years():
    cases = waves(1100, [f"r{n}" for n in range(500)])
    weeks = forecast(History(cases[:-7], pd.Series(1e7, cases.columns)))["ensemble"].weeks[1]
    truth = cases.tail(7).sum().to_numpy()
    assert np.mean((weeks[:, 1] <= truth) & (truth <= weeks[:, -2])) > 0.8


def test_a_nowcasts_doubt_widens_the_forecast():
    history = History(waves(), PEOPLE)
    this_week = history.week[-1][:, None] * np.exp(0.3 * stats.norm.ppf(LEVELS))
    sure, unsure = (
        forecast(history, this_week=week)["ensemble"].weeks[1] for week in (None, this_week)
    )
    np.testing.assert_allclose(unsure[:, MEDIAN], sure[:, MEDIAN])
    assert (np.ptp(unsure, axis=1) > 1.5 * np.ptp(sure, axis=1)).all()


def test_probabilities_of_a_uniform_forecast():
    assert list(band_probabilities(200 * LEVELS).values()) == pytest.approx([0.15, 0.2, 0.15, 0.5])
    assert probability_over_icu(1000 * LEVELS, 0.05, 40) == pytest.approx(0.2)


def test_backtest_scores_by_hand():
    def constant(cases):
        return Forecast(pd.Index(["a"]), *np.full((2, 5, 1, 23), cases, dtype=float), [])

    forecasts = {"baseline": constant(50), "other": constant(75)}
    scores = score_origin(date(2021, 1, 14), forecasts, series([10] * 30), pd.Series({"a": 2e5}))
    table = summarise(scores, ["model"]).set_index("model")
    assert table.loc[
        "other", ["n", "relative_wis", "mae", "coverage_95"]
    ].tolist() == pytest.approx([2, 0.25, 2.5, 0])
