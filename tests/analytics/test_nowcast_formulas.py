"""The daily and weekly nowcasts, on cases small enough to work out by hand."""

from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analytics.messages import InputError
from analytics.nowcast import nowcast
from analytics.nowcast.weekly import weekly_nowcast
from analytics.quantiles import LEVELS
from tests.made_up import series

N = 1e6  # cases a day: so many that the few added against small counts do not show
STEADY = series([N] * 100)


def releases(last_days, final=STEADY):
    """By each release's age, the share of its last day that is in. Earlier days are whole."""
    found = {}
    for age, share in last_days.items():
        then = final.iloc[: len(final) - age].copy()
        then.iloc[-1] *= share
        found[then.index[-1].date()] = then
    return found


def test_the_last_day_blends_its_own_count_with_the_week_before():
    found = nowcast(releases({1: 0.4, 0: 0.6}))
    growth, trust = (6 + 0.6) / (6 + 0.4), 0.4**3
    last = 0.6 + (1 - 0.4) * (trust * 0.6 / 0.4 + (1 - trust) * growth)
    assert found.median["a"].tolist() == pytest.approx([N] * 34 + [last * N], rel=1e-5)
    assert found.week.loc["a", 0.5] == pytest.approx((6 + last) * N, rel=1e-5)


def test_counts_that_get_revised_down_are_only_scaled():
    found = nowcast(releases({1: 1.25, 0: 1.5}))
    assert found.median["a"].iloc[-1] == pytest.approx(1.5 / 1.25 * N, rel=1e-5)
    assert found.q025["a"].iloc[-1] <= found.median["a"].iloc[-1]


def test_a_slow_region_gets_its_own_multiple_of_the_missing_part():
    both = STEADY.assign(b=N)
    found = nowcast(releases(dict.fromkeys([2, 1, 0], np.array([0.4, 0.8])), both))
    assert found.completeness[0] == pytest.approx(0.6, rel=1e-5)
    assert found.median.iloc[-1].tolist() == pytest.approx([N, N], rel=1e-5)


def test_one_late_dump_does_not_move_a_regions_multiple():
    shares = dict.fromkeys([4, 3, 1, 0], 0.5) | {2: np.array([0.5, 0.01])}
    found = nowcast(releases(shares, STEADY.assign(b=N)), pooled=["a"])
    assert found.median["b"].iloc[-1] == pytest.approx(N, rel=1e-5)


def test_a_day_that_a_later_release_lacks_teaches_nothing():
    given = releases({2: 0.5, 1: 0.5, 0: 0.5}, series([10] * 100))
    given[max(given)].iloc[-3] = np.nan
    # Only the release of yesterday is left: 5 of 10, with one case added to each.
    assert nowcast(given).completeness[0] == pytest.approx(6 / 11)


@pytest.mark.parametrize("age", [179, 180])
def test_releases_count_for_180_days(age):
    given = releases({age: 0.5, 0: 0.5}, series([N] * 300))
    if age < 180:
        assert nowcast(given).completeness[0] == pytest.approx(0.5, rel=1e-5)
    else:
        with pytest.raises(InputError, match="two recent releases"):
            nowcast(given)


@pytest.mark.parametrize("late", [3, 30])
def test_a_release_that_stops_short_of_its_date_is_completed_to_its_last_day(late):
    final = series(N + np.arange(100) * 1000)
    given = {day + timedelta(late): then for day, then in releases({1: 1, 0: 1}, final).items()}
    found = nowcast(given)
    assert found.week.loc["a", 0.5] == pytest.approx(final["a"].iloc[-7:].sum())
    np.testing.assert_allclose(found.median.tail(14), final.tail(14))


def test_a_short_series_is_completed_from_its_first_day():
    assert len(nowcast(releases({1: 0.5, 0: 0.5}, STEADY[:20])).median) == 20


def test_intervals_narrow_as_earlier_nowcasts_prove_right():
    def widths(ages):
        found = nowcast(releases(dict.fromkeys(ages, np.array([0.4, 0.6])), STEADY.assign(b=N)))
        week = found.week.loc["a"]
        return np.array([(found.q975 - found.median).iat[-1, 0], week[0.975] - week[0.5]])

    # At first the error is Student's, with 30% of what is missing and 2% of the whole.
    first = stats.t.ppf(0.975, 4) * N * np.hypot(0.3 * 0.6, 0.02 * np.array([1, 7]))
    np.testing.assert_allclose(widths([0, 1]), first, rtol=1e-3)
    # Ten faultless replays of two regions, against a prior that is worth thirty errors.
    np.testing.assert_allclose(widths([0, *range(10, 21)]), first * 30 / 50, rtol=1e-3)


def weekly(weeks, shares, spread=0.4):
    days = series(np.repeat(weeks, 7) / 7)
    return weekly_nowcast(days, days, pd.DataFrame({"a": shares}), np.array(shares), spread)


@pytest.mark.parametrize("count", [0, 30, 3000])
def test_a_week_and_the_one_before_are_weighed_by_their_precision(count):
    found = weekly([200, count], [1, 0.25])
    own, change = 1 / ((0.75 * 0.4) ** 2 + 0.75 / (count + 0.5)), 1 / 0.5**2
    week = count + 0.75 * (own * count / 0.25 + change * 200) / (own + change)
    assert found.week.loc["a", 0.5] == pytest.approx(week)
    assert found.median["a"].tolist() == pytest.approx([200 / 7] * 7 + [week / 7] * 7)
    assert found.completeness.tolist() == [0.25] * 7 + [1] * 7


def test_a_weeks_spread_joins_the_missing_parts_with_the_noise():
    found = weekly([400], [0.4])  # 600 are missing, of 1,000
    missing = 600 * (stats.lognorm(0.4).ppf(LEVELS) - 1)
    noise = np.sqrt(600 + 0.1 * 1000 + (0.03 * 1000) ** 2) * stats.t.ppf(LEVELS, 4)
    expected = 1000 + np.sign(missing) * np.hypot(missing, noise)
    np.testing.assert_allclose(found.week.loc["a"], expected)
    assert [found.q025["a"].sum(), found.q975["a"].sum()] == pytest.approx(expected[[1, -2]])


def test_a_negative_week_is_nowcast_as_empty():
    assert weekly([-14], [1.0]).median["a"].tolist() == [0] * 7
