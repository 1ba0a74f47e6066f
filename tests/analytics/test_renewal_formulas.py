"""The renewal posterior, when it is reliable, and its noise, against closed forms."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analytics.messages import InputError
from analytics.overdispersion import beyond_chance, week_noise, widened
from analytics.renewal import RenewalRt, SerialInterval, doubling_time, renewal_rt, unsteady
from tests.made_up import series

TWO_DAYS = SerialInterval(2, 0.01)  # all but 0.8% of the weight is on day 2


def test_the_default_serial_interval():
    weights = SerialInterval().weights()
    days = np.arange(len(weights))
    # A triangular kernel adds 1/6 to the variance.
    assert weights @ days == pytest.approx(4.8)
    assert weights @ (days - 4.8) ** 2 == pytest.approx(2.3**2 + 1 / 6, abs=1e-3)
    assert weights.min() >= 0


@pytest.mark.parametrize(("mean", "sd"), [(1, 2), (60.5, 2), (5, 0.009), (5, 30.5)])
def test_a_serial_interval_out_of_range_is_refused(mean, sd):
    with pytest.raises(InputError, match="serial interval"):
        SerialInterval(mean, sd).weights()


@pytest.mark.parametrize(("mean", "sd"), [(60, 30), (1.5, 0.01), (10, 20)])
def test_a_serial_interval_at_its_limits_is_a_distribution(mean, sd):
    weights = SerialInterval(mean, sd).weights()
    assert weights.min() >= 0
    assert [weights.sum(), weights @ np.arange(len(weights))] == pytest.approx([1, mean])


def test_a_negative_day_counts_as_no_cases():
    found = renewal_rt(series([10] * 79 + [-30])).mean["a"].iloc[-1]
    assert found == pytest.approx((1 + 60) / (0.2 + 70))


@pytest.mark.parametrize(("mean", "undefined"), [(2.007, 9), (2.011, 10)])
def test_a_missing_day_spoils_the_days_that_owe_it_over_1_percent(mean, undefined):
    """An interval of 2.011 days puts 1.1% on day 3, and each day is in seven windows."""
    found = renewal_rt(series([10] * 20 + [np.nan] + [10] * 20), SerialInterval(mean, 0.01))
    assert found.mean["a"].iloc[20:].isna().sum() == undefined


@pytest.mark.parametrize(("rt", "days"), [(2, 2), (0.25, -1), (1, np.inf), (0, np.nan)])
def test_the_doubling_time_of_a_fixed_generation(rt, days):
    np.testing.assert_allclose(doubling_time(rt, TWO_DAYS), days, rtol=0.01)


@pytest.mark.parametrize(("imported", "local"), [(0, 70), (4, 42), (np.nan, 70), (15, 0)])
def test_imported_cases_infect_but_were_not_infected_here(imported, local):
    found = renewal_rt(series([10] * 80), imported=series([imported] * 80))
    posterior = stats.gamma(1 + local, scale=1 / 70.2)
    assert [frame["a"].iloc[-1] for frame in found[:3]] == pytest.approx(
        [posterior.mean(), *posterior.ppf([0.025, 0.975])]
    )


@pytest.mark.parametrize(("mean", "first"), [(4.8, 7), (16, 16)])
def test_estimates_wait_for_a_window_from_day_2_and_a_serial_interval(mean, first):
    assert renewal_rt(series([10] * 30), SerialInterval(mean)).mean["a"].isna().sum() == first


@pytest.mark.parametrize(("week", "reliable"), [(11, False), (12, True)])
def test_a_reliable_window_has_twelve_cases(week, reliable):
    cases = series([2] * 30 + [week - 10, 2, 2, 1, 1, 2, 2])
    assert renewal_rt(cases).reliable["a"].iloc[-1] == reliable


@pytest.mark.parametrize(("daily", "reliable"), [(0.45, False), (0.55, True)])
def test_a_reliable_window_has_half_a_case_infectious_on_each_day(daily, reliable):
    assert renewal_rt(series([daily] * 30 + [20])).reliable["a"].iloc[-1] == reliable


def test_a_reliable_window_has_its_infectors_inside_the_series():
    # Days 0 and 1 have no earlier cases to be infected by.
    assert renewal_rt(series([1000] * 12), TWO_DAYS).reliable["a"].argmax() == 8
    # With a gamma of mean 9 and sd 3, 97.5% of the interval is only reached after 16 days.
    reliable = renewal_rt(series([1000] * 30), SerialInterval(10, 3)).reliable["a"]
    assert reliable.iloc[[17, 21]].tolist() == [False, True]


def test_two_estimates_are_unsteady_on_opposite_sides_of_one():
    rt7, renewal = series([1.06, 0.8, 1.04, 1.9, 1, 0.5]), series([0.94, 1.2, 0.96, 1.2, 0.5, 1])
    assert unsteady(rt7, renewal)["a"].tolist() == [True, True, False, False, False, False]


def test_noise_and_doubt_widen_each_side_in_quadrature():
    posterior = RenewalRt(*(series([2 * np.exp(log)]) for log in (0, -0.3, 0.2, 0)))
    low, high = widened(posterior, (np.array([[0.01]]), np.array([[5.0]])), doubt=0.05)
    extra = 2.570582**2 * 0.01 + (1.959964 * 0.05) ** 2  # t(0.975, 5) and the normal's
    assert low.iat[0, 0] == pytest.approx(2 / np.exp(np.sqrt(0.09 + extra)))
    assert high.iat[0, 0] == pytest.approx(2 * np.exp(np.sqrt(0.04 + extra)))


@pytest.mark.parametrize("level", [100, 10_000])
@pytest.mark.parametrize(("weekly", "estimates"), [(False, 21 / 24), (True, 10 / 11)])
def test_the_noise_of_a_week_is_what_was_planted(weekly, estimates, level):
    """Days with a log variance of 0.14 beyond Poisson's give their week about a seventh of it."""
    random = np.random.default_rng(0)
    cases = pd.DataFrame(random.poisson(level * random.lognormal(0, 0.14**0.5, (98, 2000))))
    if weekly:
        cases = cases.groupby(cases.index // 7).transform("mean")
    variance, _ = week_noise(cases, cases.notna() & weekly)
    planted = (np.expm1(0.14) if weekly else 0.14) / 7  # of the log of a sum, or a mean of logs
    # The rest of the weight is on the prior's 0.002.
    expected = estimates * planted + (1 - estimates) * 0.002
    assert variance[-1].mean() == pytest.approx(expected, rel=0.06)


@pytest.mark.parametrize("last", [40, -5])
def test_the_noise_from_one_pair_of_days(last):
    """Each day has half a case added, and the estimate is pooled with 3 of the prior's."""
    cases, day = series([10] * 13 + [last]), max(last, 0) + 0.5
    change = np.log(day / (day + 6 * 10.5) * 7)
    estimate = (7 / 6 * change**2 - 1 / 10.5 - 1 / day) / 2 / 7
    found = np.array(week_noise(cases, cases.isna()))[:, -1, 0]
    assert found == pytest.approx([(estimate + 3 * 0.002) / 4, 1 + 4 / 2])


def test_the_noise_from_one_bend_of_three_weeks():
    cases = series(np.repeat([10, 40, 20], 7) / 7)
    estimate = (np.log(10.5 * 20.5 / 40.5**2) ** 2 - (1 / 10.5 + 4 / 40.5 + 1 / 20.5)) / 6
    found = np.array(week_noise(cases, cases.notna()))[:, -1, 0]
    assert found == pytest.approx([(estimate + 0.002) / 2, 1 + 2 / 2])


@pytest.mark.parametrize(("spread", "estimates"), [(14, 7 + 3), (15, 10 + 1)])
def test_weeks_take_over_where_most_of_the_last_28_days_were_spread(spread, estimates):
    _, freedom = week_noise(series([100] * 98), series(np.arange(98) >= 98 - spread))
    assert freedom[-1, 0] == 1 + estimates / 2


def test_each_region_is_judged_by_its_own_days_or_else_by_its_weeks():
    cases = series([100] * 98).assign(b=100.0)
    variance, freedom = week_noise(cases, cases.notna() & [False, True])
    # Steady counts show no noise in 21 pairs of days or 10 triples of weeks: the prior is left.
    assert variance[-1] == pytest.approx([0.002 * 3 / 24, 0.002 / 11])
    assert freedom[-1, 0] > freedom[-1, 1]


def test_a_change_is_beyond_chance_from_1_96_standard_errors():
    # ln(129.5 / 100.5) is 1.91 times sqrt(1 / 129.5 + 1 / 100.5), and 130 gives 1.97.
    assert beyond_chance(pd.Series([129, 130]), pd.Series([100, 100])).tolist() == [False, True]


@pytest.mark.parametrize("weeks", [(10, 0), (10, -3), (-3, 10)])
def test_a_change_from_nothing_has_half_a_case_added_and_each_week_its_noise(weeks):
    edge = ((np.log(10.5 / 0.5) / 1.959964) ** 2 - 1 / 10.5 - 1 / 0.5) / 2
    found = beyond_chance(*(pd.Series([n, n]) for n in weeks), edge * np.array([0.99, 1.01]))
    assert found.tolist() == [True, False]
