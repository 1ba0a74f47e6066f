import numpy as np
import pandas as pd
import pytest

from analytics.renewal import SerialInterval, doubling_time, renewal_rt
from tests.made_up import series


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
    assert found.reliable["a"].iloc[[7, 20]].tolist() == [False, True]
    assert not renewal_rt(series([1] * 30)).reliable["a"].any()


@pytest.mark.parametrize("days", [10, -14])
def test_doubling_time_inverts_growth(days):
    rt = renewal_rt(series(1e8 * 2 ** (np.arange(90) / days))).mean["a"].iloc[-1]
    assert doubling_time(rt) == pytest.approx(days, rel=1e-4)


def test_a_missing_day_is_not_a_zero():
    mean = renewal_rt(series([50] * 30 + [np.nan] + [50] * 40)).mean["a"]
    assert mean.iloc[30:40].isna().all()
    assert mean.iloc[30:].dropna().between(0.99, 1.02).all()


def test_it_is_not_reliable_until_the_serial_interval_is_covered():
    found = renewal_rt(series([100] * 30))
    assert found.mean["a"].iloc[7] > 1.5
    assert found.mean[found.reliable]["a"].dropna().between(0.99, 1.03).tolist() == [True] * 16


@pytest.mark.parametrize("burst", [[6, 0, 7], [100, 100, 100]])
def test_it_is_not_reliable_if_almost_nobody_was_infectious(burst):
    found = renewal_rt(series([3] * 7 + [0] * 25 + burst))
    assert found.mean["a"].iloc[-1] > 10
    assert not found.reliable["a"].iloc[-1]


def test_imported_cases_infect_but_were_not_infected_here():
    found = renewal_rt(series([100] * 80), imported=series([40] * 80))
    assert found.mean["a"].iloc[-1] == pytest.approx((1 + 7 * 60) / (0.2 + 7 * 100))
