import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.indicators import indicators
from analytics.messages import InputError
from analytics.risk import load_on_icu, load_on_tests, risk_band
from tests.made_up import series

PEOPLE = pd.Series({"a": 200_000})
COUNTS = st.lists(st.integers(-3, 60) | st.sampled_from([0, np.nan]), min_size=1, max_size=30)


@pytest.mark.parametrize(
    ("region", "last", "expected"),
    [
        ("00", None, (0.888784, 1.357553, 232.799770, 316.037935)),
        ("00", "2021-01-01", (0.916825, 1.357989, 232.799770, 316.139562)),
        ("58", None, (1.113413, 1.360046, 650.697154, 884.977996)),
        ("58", "2021-01-01", (1.078050, 1.326053, 650.697154, 862.859144)),
    ],
)
def test_reference_values(provinces, region, last, expected):
    cases, population = provinces
    found = [frame.loc["2021-01-01", region] for frame in indicators(cases[:last], population)]
    assert found == pytest.approx(expected, abs=1e-6)


def test_exponential_growth_has_a_closed_form():
    rt, rt7, a14, p = (frame["a"] for frame in indicators(series(1.1 ** np.arange(40)), PEOPLE))
    fortnight = 1.1**7 * (1.1**14 - 1) / 0.1 / 2
    assert [rt.iloc[20], rt7.iloc[20], a14.iloc[20]] == pytest.approx([1.1**5, 1.1**5, fortnight])
    assert p.iloc[20] == pytest.approx(1.1**5 * fortnight)
    assert (rt.isna().sum(), rt7.isna().sum(), a14.isna().sum()) == (6, 6, 13)


def test_the_last_day_reads_the_extension_and_weights_go_oldest_first():
    cases = series([1, 2, 3, 4, 5, 6, 7])
    assert indicators(cases, PEOPLE).rt["a"].iloc[-1] == pytest.approx((6 + 7 + 4) / 6)
    weighted = indicators(cases, PEOPLE, weights=(2, 0, 1, 0, 3)).rt["a"].iloc[-1]
    assert weighted == pytest.approx(17 / (2 * 1 + 3 + 3 * 5))


def test_zeros_and_the_cap():
    values = indicators(series([0] * 20 + [9] + [0] * 3 + [90] * 3), PEOPLE)
    assert np.isnan(values.rt["a"].iloc[20])
    assert values.rt["a"].iloc[25] == 4
    assert risk_band(values.p)["a"].iloc[[12, 19, 20]].tolist() == ["unknown", "low", "unknown"]


def test_band_edges():
    bands = risk_band(series([0, 29.9, 30, 69.9, 70, 99.9, 100]))["a"].tolist()
    assert bands == ["low", "low", "moderate", "moderate", "moderate-high", "moderate-high", "high"]


def test_capacity():
    assert load_on_icu(800) == pytest.approx((28, 25))
    assert [load_on_icu(p).at_risk for p in (700, 800, np.nan)] == [False, True, None]
    assert [load_on_tests(100, tests).at_risk for tests in (99, 100)] == [True, False]
    with pytest.raises(InputError, match="fraction"):
        load_on_icu(1, fraction=2)


@given(COUNTS, st.sampled_from([(1, 1, 1), (2, 0, 0, 1, 0.5)]))
def test_real_time_is_each_days_own_last_value(counts, weights):
    cases = series(counts)
    at_once = indicators(cases, PEOPLE, weights=weights, real_time=True)
    for day in range(len(counts)):
        then = indicators(cases.iloc[: day + 1], PEOPLE, weights=weights)
        np.testing.assert_allclose([f.iat[day, 0] for f in at_once], [f.iat[day, 0] for f in then])


@given(COUNTS)
def test_r_stays_in_range_and_ignores_the_scale(counts):
    rt = indicators(series(counts), PEOPLE).rt["a"]
    assert rt.dropna().between(0, 4).all()
    np.testing.assert_allclose(indicators(series(counts) * 8, PEOPLE).rt["a"], rt)
