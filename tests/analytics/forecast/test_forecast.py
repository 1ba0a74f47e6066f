from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from analytics.forecast.ensemble import MODELS, forecast
from analytics.forecast.history import History
from analytics.indicators import indicators
from analytics.messages import InputError
from analytics.quantiles import LEVELS, MEDIAN
from analytics.renewal import SerialInterval
from analytics.reporting.mending import as_reported
from tests.made_up import series, waves

PEOPLE = pd.Series(5e6, ["a", "b", "c"])


def medians(cases, model="ensemble", people=PEOPLE, **about):
    return forecast(History(cases, people, **about), [model])[model].weeks[:, 0, MEDIAN]


def by_week(counts, start="2018-01-07"):
    """Weeks x regions, each week spread over its days."""
    days = np.repeat(np.asarray(counts, float), 7, axis=0) / 7
    return pd.DataFrame(days, pd.date_range(start, periods=len(days)), list("abc")[: days.shape[1]])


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


@pytest.mark.parametrize("model", ["ensemble", "trend", "renewal", "growth", "seasonal", "network"])
def test_follows_the_direction_of_the_series(model):
    flat, up, down = (
        medians(series(300 * rate ** np.arange(-220, 0.0).clip(-60)), model)
        for rate in (1, 1.04, 0.96)
    )
    np.testing.assert_allclose(flat, 2100, rtol=0.05)
    assert up[2] > up[1] > 1.1 * up[0]
    assert down[2] < down[1] < 0.92 * down[0]


@pytest.mark.parametrize(("model", "second_week"), [("trend", 0.05), ("ensemble", 0.07)])
def test_growth_that_has_not_faded_is_kept(model, second_week):
    """With one region the ensemble is the network, which has learned that real growth slows.

    Two weeks after a steady rise, real counts are about a quarter under the rise carried on
    (`python -m benchmarks.forecast fading`). So the second week is given more room than the first.
    """
    cases = series(20 * 1.03 ** np.arange(150.0))
    found = medians(cases, model, PEOPLE * 100)
    assert found[1] == pytest.approx(found[0] * 1.03**7, rel=0.05)
    assert found[2] == pytest.approx(found[0] * 1.03**14, rel=second_week)


def test_a_series_shorter_than_the_serial_interval_shows_no_growth():
    found = medians(
        series([1000] * 21), "renewal", PEOPLE * 1e4, serial_interval=SerialInterval(16, 5)
    )
    np.testing.assert_allclose(found, 7000, rtol=0.005)


def test_noise_around_a_level_is_not_taken_for_a_trend():
    cases = series(np.random.default_rng(3).poisson(100, 400))
    weeks = forecast(History(cases, PEOPLE))["ensemble"].weeks[1:, 0]
    np.testing.assert_allclose(weeks[:, MEDIAN], 700, rtol=0.04)
    # A Poisson week of 700 has a 95% interval 104 wide.
    assert np.all((weeks[:, -2] - weeks[:, 1] > 90) & (weeks[:, -2] - weeks[:, 1] < 220))


@pytest.mark.parametrize("model", MODELS)
def test_one_week_of_history_is_no_surer_than_its_counting_noise(model):
    week = forecast(History(series([50] * 10), PEOPLE), [model])[model].weeks[1, 0]
    assert week[-2] - week[1] > 2 * np.sqrt(350)


@pytest.mark.parametrize("model", ["trend", "ensemble"])
def test_growth_saturates_where_many_are_infected(model):
    cases = series(3000 * 1.05 ** np.arange(-60.0, 0))
    assert medians(cases, model, PEOPLE / 10)[4] < 0.6 * medians(cases, model, PEOPLE * 100)[4]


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
    results = forecast(History(waves(30), PEOPLE), ["ensemble", "seasonal", "network"])
    assert str(results["ensemble"].remarks[0]).endswith("falls back to network.")
    assert str(results["seasonal"].remarks[0]).endswith("falls back to trend.")
    assert not results["network"].remarks
    with pytest.raises(InputError, match="Too few days"):
        forecast(History(waves(6), PEOPLE))


@settings(max_examples=20)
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


def test_as_reported_leaves_a_dump_in_and_the_baseline_always_does():
    cases = series([100] * 60 + [1500] + [100] * 2)
    assert medians(cases)[:2] == pytest.approx([700, 700], rel=0.05)
    left = medians(cases, mending=as_reported(cases))
    assert left[0] == 2100
    assert left[1] > 850
    assert medians(cases, "baseline").tolist() == [2100] * 5


def test_a_jump_on_the_last_day_widens_the_intervals():
    steady = np.random.default_rng(0).poisson(100, 90)
    doubted = History(series([*steady, 1500]), PEOPLE)
    cut = pd.DataFrame(doubted.mended, doubted.cases.index, ["a"])
    believed = History(cut, PEOPLE, mending=as_reported(cut))
    wide, narrow = (forecast(history)["ensemble"].weeks[1, 0] for history in (doubted, believed))
    assert wide[MEDIAN] == pytest.approx(narrow[MEDIAN])
    assert np.ptp(wide) > 1.5 * np.ptp(narrow)


@pytest.mark.parametrize("model", ["ensemble", "trend", "renewal", "growth", "seasonal", "network"])
@pytest.mark.parametrize("regions", [1, 3])
def test_steady_doubling_gets_no_invented_peak(model, regions):
    cases = by_week(np.zeros((10, regions)))
    cases[:] = np.round(300 * 2 ** (np.arange(-69, 1) / 7))[:, None]
    weeks = forecast(History(cases, pd.Series(dtype=float)), [model])[model].weeks[:, 0]
    assert (np.diff(weeks[:, MEDIAN]) > 0).all()
    if model == "ensemble":
        truth = weeks[0, MEDIAN] * 2 ** np.arange(1, 5)
        assert ((weeks[1:, 1] < truth) & (truth < weeks[1:, -2])).all()


@pytest.mark.parametrize(
    ("model", "least"), [("ensemble", 450), ("seasonal", 450), ("network", 400)]
)
def test_a_season_is_foreseen_before_it_shows(model, least):
    """The network has seen real seasons come weeks early or late, so it need only double."""
    week = np.arange(52 * 4 + 24)[:, None] % 52
    mean = 200 + 3000 * np.exp(-(((week - 30) / 3) ** 2)) * np.ones(3)
    cases = by_week(np.random.default_rng(0).poisson(mean))
    # The last weeks had 200, 200, 202 and 213. In earlier years, 1,300 came four weeks later.
    assert medians(cases, model, weekly=True)[4] > least
    assert medians(cases, "trend", weekly=True)[4] < 300


def test_a_region_outside_the_pool_changes_no_other():
    cases = waves(regions=list("abcd"))
    alone = forecast(History(cases[["a", "b", "c"]], PEOPLE), MODELS)
    joined = forecast(History(cases, PEOPLE, pooled=["a", "b", "c"]), MODELS)
    for model in MODELS:
        np.testing.assert_allclose(joined[model].weeks[:, :3], alone[model].weeks, atol=1)
        assert np.isfinite(joined[model].weeks[:, 3]).all()


def test_a_region_with_no_recent_counts_gets_no_forecast_and_spoils_no_other():
    cases = waves()
    cases.iloc[-40:, 2] = np.nan
    for result in forecast(History(cases, PEOPLE), MODELS).values():
        assert np.isnan(result.weeks[:, 2]).all()
        assert np.isfinite(result.weeks[:, :2]).all()


@pytest.mark.parametrize("silence", [0, np.nan])
def test_a_silence_of_all_regions_is_forecast_as_from_the_last_report(silence):
    cases = waves()
    silent = cases.copy()
    silent.iloc[-5:] = silence
    found = forecast(History(silent, PEOPLE), ["ensemble", "baseline"])
    trimmed = forecast(History(cases.iloc[:-5], PEOPLE, gap=5))
    np.testing.assert_allclose(found["ensemble"].weeks, trimmed["ensemble"].weeks)
    if silence == 0:
        assert found["baseline"].weeks[1, 0, MEDIAN] == cases["a"].iloc[-7:-5].sum()


def test_a_gap_only_moves_the_weeks():
    cases = waves()
    now, late = (medians(cases, "network", gap=gap) for gap in (0, 7))
    assert late[:4].tolist() == now[1:].tolist()


def test_no_cases_forecast_none():
    weeks = forecast(History(by_week(np.zeros((60, 2))), PEOPLE, weekly=True))["ensemble"].weeks
    assert not weeks[..., : MEDIAN + 1].any()
    assert weeks.max() < 10
