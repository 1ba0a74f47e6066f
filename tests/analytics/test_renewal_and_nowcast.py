from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

from analytics.messages import InputError
from analytics.nowcast import nowcast
from analytics.renewal import SerialInterval, doubling_time, renewal_rt
from tests.made_up import series, waves

KNOWN = np.array([0.2, 0.5, 0.7, 0.85, 0.95])


def releases(final, ages, thin=lambda counts, share: counts * share):
    found = {}
    for age in ages:
        then = final.iloc[: len(final) - age].copy()
        then.iloc[-5:] = thin(then.iloc[-5:].to_numpy(), KNOWN[::-1, None])
        found[then.index[-1].date()] = then
    return found


def test_equals_epiestim(real_data, provinces):
    expected = pd.read_csv(
        real_data / "expected/epiestim_neuquen.csv", index_col=0, parse_dates=True
    )
    found = renewal_rt(provinces[0][["58"]])
    for column in expected:
        values = getattr(found, column)["58"].dropna()
        assert list(values.index) == list(expected.index)
        np.testing.assert_allclose(values, expected[column], atol=1e-6, rtol=0)


@pytest.mark.parametrize(
    "interval", [SerialInterval(), SerialInterval(16, 5), SerialInterval(3, 0.2)]
)
def test_serial_interval_keeps_its_mean(interval):
    weights = interval.weights()
    assert [weights[0], weights.sum(), weights @ np.arange(len(weights))] == pytest.approx(
        [0, 1, interval.mean]
    )


def test_constant_cases_give_the_posterior_by_hand():
    found = renewal_rt(series([10] * 80))
    assert found.mean["a"].iloc[-1] == pytest.approx(71 / 70.2)
    assert found.reliable["a"].iloc[[6, 7]].tolist() == [False, True]
    assert not renewal_rt(series([1] * 30)).reliable["a"].any()


@pytest.mark.parametrize("days", [10, -14])
def test_doubling_time_inverts_growth(days):
    rt = renewal_rt(series(1e8 * 2 ** (np.arange(90) / days))).mean["a"].iloc[-1]
    assert doubling_time(rt) == pytest.approx(days, rel=1e-4)


def test_a_missing_day_is_not_a_zero():
    mean = renewal_rt(series([50] * 30 + [np.nan] + [50] * 40)).mean["a"]
    assert mean.iloc[30:40].isna().all()
    assert mean.iloc[30:].dropna().between(0.99, 1.02).all()


def test_nowcast_recovers_known_delays_from_irregular_releases():
    final = series(1e5 * 1.02 ** np.arange(120))
    found = nowcast(releases(final, [0, 1, 4, 5, 11, 20, 22]))
    np.testing.assert_allclose(found.completeness[:6], [*KNOWN, 1], atol=1e-4)
    np.testing.assert_allclose(found.median.tail(10), final.tail(10), rtol=1e-3)


def test_nowcast_intervals_cover_binomial_thinning():
    final, random = waves(150, [f"r{n}" for n in range(60)]), np.random.default_rng(1)
    found = nowcast(
        releases(final, range(0, 60, 2), lambda n, p: random.binomial(n.astype(int), p))
    )
    truth = final.tail(5)
    assert (
        0.88 < ((found.q025.tail(5) <= truth) & (truth <= found.q975.tail(5))).to_numpy().mean() < 1
    )
    assert (found.q025 >= found.reported - 1e-9).all().all()
    assert (np.diff(found.week, axis=1) >= 0).all()


def test_nowcast_needs_two_recent_releases():
    final = waves(30)
    day = final.index[-1].date()
    with pytest.raises(InputError, match="two recent releases"):
        nowcast({day: final, day - timedelta(400): final})
