"""The history, its signals, each member and the spreads, against their formulas worked by hand."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analytics.forecast.calibration import calibrated, member_weights
from analytics.forecast.history import History
from analytics.forecast.members import (
    baseline,
    growth,
    network,
    potential,
    renewal,
    seasonal,
    trend,
)
from analytics.forecast.prediction import Growth, Spread
from analytics.forecast.regression import replayed_ridge, softly_capped
from analytics.forecast.signals import signals
from analytics.forecast.spread import counts_after, spread_from_errors, weekly_quantiles
from analytics.quantiles import LEVELS, MEDIAN, at
from analytics.renewal import SerialInterval
from tests.analytics.forecast.histories import history_of, predicted, weekly_history
from tests.made_up import series


def test_leads_and_origins():
    late = history_of([5] * 10, gap=3)
    assert (late.leads, late.origins.tolist()) == ([3, 10, 17, 24, 31], [1, 3, 5, 7, 9])
    assert late.at_leads(np.array([0, 7, 63]), (0, 1, 5)) == pytest.approx([3, 13, 27, 41, 55])
    assert history_of([5] * 21, weekly=True).origins.tolist() == [6, 13, 20]
    assert history_of([5] * 1200).origins[0] == 1200 - 3 * 365


@pytest.mark.parametrize(
    ("days", "regions", "weekly", "stride"),
    [(400, 100, False, 5), (2000, 24, False, 3), (700, 159, True, 7), (700, 160, True, 14)],
)
def test_origins_thin_out_to_8000_rows_of_three_years_in_whole_weeks(days, regions, weekly, stride):
    cases = pd.DataFrame(1.0, pd.date_range("2021-01-01", periods=days), range(regions))
    assert history_of(cases, weekly=weekly).stride == stride


def test_weekly_counts_are_mended_in_weeks_that_end_on_the_last_day():
    cases = series([100] * 45 + [3000] * 7 + [100] * 7)
    np.testing.assert_allclose(History(cases, pd.Series(), weekly=True).mended[3:], 100)
    np.testing.assert_allclose(History(cases[:45], pd.Series()).mended, 100)


def test_growth_is_unknown_until_its_days_have_passed():
    found = history_of([0] * 5).log_growth(np.array([[0], [9], [3], [9], [1]]), 2)
    np.testing.assert_allclose(found[:, 0], np.log([4, 1 / 2, np.nan]))
    assert np.isnan(history_of([0] * 5).log_growth(np.ones((5, 1)), 1)[-1])


def test_an_origin_counts_by_its_age_and_its_cases():
    assert history_of([299 / 7] * 11).reliance(2)[-3:, 0] == pytest.approx([3 / 16, 3 / 8, 3 / 4])


@pytest.mark.parametrize(
    ("count", "holidays", "factor"),
    [
        (280, [15], (0.28 * 0.7**2) ** (1 / 3)),
        (280, [8], (0.28 * 0.7**2) ** (1 / 3)),
        (9000, [15], 1),  # holidays never raise a count
        (50, [15], 0.7),  # too few cases to tell
        (280, [15, 22], 0.7),  # no working day to compare with
        (280, [17], 0.7),  # a Sunday
    ],
)
def test_holidays_are_set_against_the_weeks_around_them(count, holidays, factor):
    cases = series(1000 * 2 ** ((np.arange(1, 31) - holidays[0]) / 7))
    cases.iloc[holidays[0] - 1] = count
    days = [*(date(2021, 1, day) for day in holidays), date(2021, 2, 6)]
    history = history_of(cases, holidays=days)
    assert [history.calendar_effect(n) for n in (6, 7, 13, 14)] == pytest.approx(
        [1, (6 + factor) / 7, (6 + factor) / 7, 1]
    )
    assert history.daily[holidays[0] - 1, 0] == pytest.approx(
        count if holidays == [17] else count / factor
    )


@pytest.mark.parametrize(
    ("days", "few", "teaches"), [(22, 0, True), (21, 0, False), (22, 7, False), (22, 21, False)]
)
def test_a_holiday_teaches_once_the_days_a_week_before_and_after_have_over_50(days, few, teaches):
    cases = series([51] * days)
    cases.iloc[few] = 50
    history = history_of(cases, holidays=[date(2021, 1, 15)])
    assert 51 / history.daily[14, 0] == pytest.approx(0.7 ** (2 / 3) if teaches else 0.7)


def test_signals_by_hand():
    cases = series([5] * 7 + [10] * 6 + [40]).assign(b=1000.0)
    state = signals(history_of(cases, people=1e4))
    for days, ratio in {7: 115 / 50, 4: 85 / 35, 1: 55 / 20}.items():
        assert state.own[days][-1] == pytest.approx([np.tanh(np.log(ratio)), 0])
        # Voices are the roots of 100 cases and, at the most, of 225.
        assert state.common[days][-1] == pytest.approx([np.tanh(np.log(ratio) * 10 / 25)] * 2)
    assert state.attack[-1] == pytest.approx([1, 70])
    assert state.blended(3, 1)[-1, 0] == pytest.approx(1 + 0.7 * 0.5 * 2)


def test_volatility_is_the_mean_change_of_weekly_growth():
    state = signals(history_of(1e6 * np.exp(0.002 * np.arange(60) ** 2)))
    assert state.volatility[-1, 0] == pytest.approx(0.002 * 2 * 7**2, rel=0.05)


def test_swings_count_either_way_for_four_weeks():
    """One day doubles its week: growth changes by ln 2, -2 ln 2 and ln 2, for a week each."""
    state = signals(history_of([1e7] * 30 + [8e7] + [1e7] * 22))
    assert state.volatility[-1, 0] == pytest.approx(7 * 4 * np.log(2) / 28, rel=1e-5)


def test_weekly_data_has_no_growth_of_its_last_days_but_the_weeks():
    own = signals(weekly_history([35, 85])).own
    assert [own[days][-1, 0] for days in (7, 4, 1)] == pytest.approx([np.tanh(np.log(2))] * 3)


def test_the_growth_models_attack_rates():
    history = history_of([100] * 21 + [200] * 7, people=35_000)
    found = {name: x[-1, 0] for name, x in growth.features(history, signals(history)).items()}
    expected = {
        "root of the attack rate": 2,
        "mean attack rate of 4 weeks": 2.5,
        "next week's attack rate": 4 * np.exp(np.tanh(np.log(815 / 415))),
        "credible growth over 7 days": np.tanh(np.log(1415 / 715)) * 14 / 15,
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_growth_with_nothing_to_learn_from_is_the_damped_trend():
    found = predicted(growth, history_of([1e6] * 7 + [1.1e6] * 7, gap=14)).centre[0, -1, 0]
    assert found == pytest.approx(np.tanh(np.log(1.1)) * (0.65 + 0.65**2), rel=1e-3)


@pytest.mark.parametrize("member", [growth, seasonal])
def test_a_regression_slows_where_many_are_infected_before_it_has_seen_a_peak(member):
    history = history_of([1e6] * 14, people=3.5e8, gap=14)  # 2% a week
    first = -0.1 * 2
    second = 0.65 * first - 0.1 * 2 * np.exp(first)
    found = predicted(member, history).centre[0, -1, 0]
    assert found == pytest.approx(4 * np.tanh((first + second) / 4))


@pytest.mark.parametrize("member", [growth, seasonal])
def test_the_regressions_learn_that_a_high_week_is_followed_by_a_low_one(member):
    found = predicted(member, weekly_history(np.tile([[1e4] * 9, [2e4] * 9], (40, 1))))
    assert found.centre[:, -1, 0] == pytest.approx(np.log([1 / 2, 1, 1 / 2, 1]), abs=0.1)


def test_the_trend_fades_and_saturates_week_by_week():
    found = predicted(trend, history_of([1e6] * 7 + [2e6] * 7, people=7e8)).centre[:2, -1, 0]
    first = 0.65 * 0.6 - 0.1 * 2  # tanh(ln 2) = 0.6, and 2% were infected in the week
    second = 0.65 * first - 0.1 * 2 * np.exp(first)
    assert found == pytest.approx([first, first + second], rel=1e-4)


def test_the_trend_after_a_gap_lies_between_whole_weeks():
    found = predicted(trend, history_of([1e7] * 7 + [2e7] * 7, gap=4)).centre[-1, -1, 0]
    rates = 0.6 * 0.65 ** np.arange(1, 6)
    assert found == pytest.approx(rates[:4].sum() + 4 / 7 * rates[4], rel=1e-5)


def test_renewal_with_a_generation_of_a_week():
    """Each week is the one before times the R of its last day, which was measured 3 days ago."""
    weekly = SerialInterval(7, 0.01)
    rising = history_of(1e6 * np.exp(0.05 * np.arange(21) / 7), serial_interval=weekly)
    expected = np.cumsum(0.05 * 0.65 ** (3 / 7 + np.arange(1, 5)))
    assert predicted(renewal, rising).centre[:, -1, 0] == pytest.approx(expected, rel=5e-3)
    crowded = history_of([1e6] * 21, people=7e10, serial_interval=weekly)  # 0.01% a week
    lost = 1.5 * 0.1 * 0.01 / 7 * sum(0.65 ** (day / 7) for day in range(7))
    assert predicted(renewal, crowded).centre[0, -1, 0] == pytest.approx(-lost, rel=5e-3)


def test_renewal_with_a_generation_of_two_weeks_and_few_cases():
    """The weeks had 35, 35, 35 and 105 cases, so next week's infectors are 35."""
    fortnightly = SerialInterval(14, 0.01)
    own, common = np.log(120 / 50), 2 * np.tanh(np.log([120 / 50, 75 / 35])).mean()
    log_r = (common + 0.7 * 105 / 205 * (own - common)) * 0.65 ** (10 / 7)
    expected = np.log((35 * np.exp(log_r) + 1) / (105 + 1))
    found = predicted(renewal, history_of([5] * 21 + [15] * 7, serial_interval=fortnightly))
    assert found.centre[0, -1, 0] == pytest.approx(4 * np.tanh(expected / 4), abs=2e-3)
    crowded = history_of([1e6] * 28, people=7e10, serial_interval=fortnightly)
    lost = 2 * 1.5 * 0.1 * 0.01 / 7 * sum(0.65 ** (day / 7) for day in range(7))
    assert predicted(renewal, crowded).centre[0, -1, 0] == pytest.approx(-lost, rel=5e-3)


def test_the_potential_multiplies_the_fortnight_by_r_each_week():
    # Nothing but the last 10 days enters R, and the 4 days that extend them hold 20 each.
    counts = [10] * 14 + [20] * 7
    r = np.mean([60 / 30, 60 / 40, 60 / 50, 1, 1, 1, 1])
    found = predicted(potential, history_of(counts))
    fortnights = 210 * r ** np.arange(1, 5)
    assert found.fortnights[:, 0, MEDIAN] == pytest.approx(fortnights)
    assert found.weeks[:, 0, MEDIAN] == pytest.approx(fortnights * r / (1 + r))


def test_the_potential_counts_a_correction_as_nothing_and_an_undefined_r_as_one():
    found = predicted(potential, history_of([0] * 10 + [-50] + [0] * 9 + [70]))
    assert found.fortnights[:, 0, MEDIAN] == pytest.approx([70] * 4)


def test_the_potentials_past_errors_are_of_what_it_would_have_said_then(monkeypatch):
    def first_week(counts):
        asked = []

        def spread(history, state, series, lead, growth):
            asked.append((series[-1, 0], growth[:, 0]))
            return np.zeros((1, len(LEVELS)))

        monkeypatch.setattr(potential, "spread_from_errors", spread)
        predicted(potential, history_of(counts))
        return asked[0]

    (week, then), (_, later) = first_week([10] * 21), first_week([10] * 21 + [90] * 4)
    assert week == 70
    np.testing.assert_equal(later[: len(then)], then)


def test_the_baseline_walks_by_past_changes_or_else_by_counting_noise():
    walks = predicted(baseline, history_of([10] * 7 + [20] * 7)).weeks[:, 0]
    assert walks[1:, [0, -1]].tolist() == [[0, 280], [0, 350], [0, 420]]
    lone = predicted(baseline, history_of([np.nan] * 7 + [200 / 7] * 7)).weeks[0, 0]
    assert lone == pytest.approx(200 + 20 * (2 * LEVELS - 1))


def test_the_baselines_steps_are_independent_and_a_week_begun_takes_a_whole_one():
    """Eight days are two steps of 70 either way, which cancel half of the time."""
    walks = predicted(baseline, history_of([10] * 7 + [20] * 7, gap=1)).weeks[1, 0]
    assert walks[[*map(at, (0.2, 0.3, 0.7, 0.8))]].tolist() == [0, 140, 140, 280]


def test_the_baseline_takes_a_negative_week_as_empty():
    found = predicted(baseline, history_of([10] * 7 + [-10] * 7)).weeks[0, 0]
    assert found == pytest.approx(np.maximum(70 * (2 * LEVELS - 1), 0))


def test_the_network_by_hand():
    last = np.zeros((1, 6, len(LEVELS)))
    last[0, :, MEDIAN], last[0, :, -1] = 1, 100
    weights = [np.array([[2.0]]), np.array([1.0]), last.reshape(1, -1), np.zeros(last.size)]
    median = 3 / (1 + np.exp(-3))
    expected = median + np.exp(-3) * np.arange(-11.0, 12)
    expected[-1] = expected[-2] + np.exp(4 - 3)
    np.testing.assert_allclose(network.forward(np.ones((1, 1)), weights)[0], [expected] * 6)


@pytest.mark.parametrize("gap", [0, 3, 24])
def test_the_networks_answer_is_read_at_each_origin_and_lead(monkeypatch, gap):
    """A network with no hidden layer: h weeks on, its median is h^2 / 100 plus the level input."""
    ahead = np.array([1, 2, 3, 4, 6, 8])
    kernel, bias = np.zeros((138, 6, len(LEVELS))), np.zeros((6, len(LEVELS)))
    kernel[123, :, MEDIAN], bias[:, MEDIAN] = 1, ahead**2 / 100
    weights = [kernel.reshape(138, -1), bias.ravel()]
    monkeypatch.setattr(network, "shipped_networks", lambda: [weights])
    level = np.array([[0.1, 0.2], [0.3, 0.4], [0.5, 0.6]])
    found = predicted(network, weekly_history(np.expm1(4 * (level + 1)), gap=gap))
    weeks = gap / 7 + np.arange(0 if gap else 1, 5)
    begun = np.minimum(weeks, 1)[:, None, None]  # within the first week, all is in proportion
    curve = np.interp(weeks, [0, *ahead], [0, *ahead**2 / 100])[:, None, None]
    np.testing.assert_allclose(found.centre, curve + begun * level, atol=1e-6)
    # Quantiles are exp(-3) apart, and those of 15% and 85% are seven from the median.
    np.testing.assert_allclose(found.spread.scale - 7 * np.exp(-3) * begun, 0.01, atol=1e-6)
    own = begun * np.exp(-3) * np.arange(-11, 12)
    np.testing.assert_allclose(found.spread.latest - own, 0, atol=1e-6)


def test_today_is_the_mean_of_the_networks_and_the_past_is_the_first_ones(monkeypatch):
    def constant(median, log_gap):
        bias = np.full((6, len(LEVELS)), log_gap + 3.0)
        bias[:, MEDIAN] = median
        return [np.zeros((138, bias.size)), bias.ravel()]

    networks = [constant(0.1, np.log(0.01)), constant(0.5, np.log(0.03))]
    monkeypatch.setattr(network, "shipped_networks", lambda: networks)
    found = predicted(network, weekly_history([5, 6, 7]))
    assert found.centre[0, :, 0] == pytest.approx([0.1, 0.1, 0.3])
    assert found.spread.latest[0, 0] == pytest.approx(0.02 * np.arange(-11, 12))


@pytest.mark.parametrize("surprise", [0.05, 0.7, -0.7])
def test_the_ridge_on_one_outcome(surprise):
    history = weekly_history([299, 300 * np.exp(0.2 + surprise) - 1])
    x = np.array([[[2.0]], [[3.0]]])
    found = replayed_ridge(history, 7, x, x[-1], np.full((2, 1), 0.2), penalty=5)
    weight = 0.5 ** (7 / 730) * 300 / 400 * min(0.1 / abs(surprise), 1)
    slope = weight * 2 * surprise / (weight * 2**2 + 5)
    assert found[:, 0] == pytest.approx(4 * np.tanh(np.array([0.2, 0.2 + 3 * slope]) / 4))


def test_a_replay_learns_at_each_sixth_of_its_origins():
    x = np.ones((19, 1, 1))
    found = replayed_ridge(weekly_history(1.1 ** np.arange(19)), 7, x, x[-1], 0 * x[..., 0], 1)
    assert (np.flatnonzero(np.diff(found[:, 0])) + 1).tolist() == [3, 6, 9, 12, 15, 18]


def test_soft_limits():
    assert softly_capped(np.array([-99, 0.01, 99])) == pytest.approx([-4, 0.01, 4], rel=1e-4)
    found = counts_after(np.array([9]), np.log([2]), np.array([[-99, 0, 0.1, 3.5, 999]]))
    assert found[0] == pytest.approx([0, *(20 * np.exp([0, 0.1, 3.5 / 2**0.25, 3.5]) - 1)])


@pytest.mark.parametrize("lead", [7, 28])
def test_the_spread_before_any_error_is_seen(lead):
    history = history_of([55] * 7)  # 400 with the pseudo-cases
    found = spread_from_errors(history, signals(history), history.week, lead, np.zeros((4, 1)))
    size = (0.1 + 1.2 / 20) * (lead / 7) ** 0.8
    np.testing.assert_allclose(found[0], size * stats.t.ppf(LEVELS, 4), atol=1e-9)


@pytest.mark.parametrize("size", [0.03, 0.4])
def test_the_spread_becomes_that_of_many_past_errors(size):
    wave = series(1000 * np.exp(np.sin(np.arange(700) / 25)))
    history = history_of(pd.concat([wave] * 20, axis=1, ignore_index=True))
    errors = np.random.default_rng(0).normal(0, size, (len(history.origins), 20))
    foretold = np.nan_to_num(history.weekly_growth[0]) + errors
    found = spread_from_errors(history, signals(history), history.week, 7, foretold)
    levels = np.array([0.1, 0.25, 0.75, 0.9])
    assert found[0, [*map(at, levels)]] == pytest.approx(size * stats.norm.ppf(levels), rel=0.1)


def test_a_models_own_spread_is_stretched_in_its_tails_and_holidays_lower_its_week():
    history = history_of([1000] * 7, holidays=[date(2021, 1, 11)])
    side = 2 * LEVELS - 1
    own = Spread(np.ones((4, 4, 1)), np.broadcast_to(0.1 * side, (4, 1, len(LEVELS))))
    found = weekly_quantiles(history, signals(history), Growth(np.zeros((4, 4, 1)), own))[:2, 0]
    week = 7001 * np.exp(0.1 * side * (1 + 0.15 * side**4)) - 1
    np.testing.assert_allclose(found, [week * 6.7 / 7, week], rtol=1e-6)


def test_a_replay_of_the_ridge_reads_no_later_count():
    counts = np.random.default_rng(0).uniform(90, 110, 70)
    x = np.ones((35, 1, 1))

    def replay(counts):
        return replayed_ridge(history_of(counts), 14, x, x[-1], np.zeros((35, 1)), 1)

    # Origin 17 is day 35, and one of those at which it learns again.
    changed = np.where(np.arange(70) > 35, 2 * counts, counts)
    np.testing.assert_equal(replay(changed)[:18], replay(counts)[:18])


def test_the_weights_after_one_week_of_two_regions():
    """One member errs by 1 in a region, and the other by 4 in the other.

    With w on the second, the loss is 2 (1 - w)^2 + 8 w^2, which is 2.5 at the fixed shares.
    """
    history = history_of(series([100] * 14).assign(b=100.0), weekly=True)
    errors = np.broadcast_to(np.diag([1, 4])[:, None, None], (2, 4, 2, 2))
    found = member_weights(history, errors, np.full((4, 2, 2), 0.1), np.array([0.5, 0.5]))
    weeks = np.sqrt(2) * 0.5 ** (7 / 365)
    assert found[1] == pytest.approx((40 + 1.6 * weeks) / (80 + 8 * weeks), rel=1e-4)


def test_only_pooled_regions_teach_the_slope():
    steady = series(1e6 * np.exp(0.01 * np.arange(70))).assign(b=1e6)
    history = history_of(steady, pooled=["a"])
    right = np.ones((4, 35, 2)) * 0.07 * np.arange(1, 5)[:, None, None]
    np.testing.assert_allclose(calibrated(history, right), right, rtol=1e-4)
    whole = history.assembled(np.array([[1], [2]]), np.array([3, 4]))
    np.testing.assert_equal(whole, [[1, np.nan], [3, 4]])
