"""Where the indicators are defined, and their real-time values, by hand."""

import numpy as np
import pandas as pd
import pytest

from analytics.channel import Limits, zones
from analytics.indicators import indicators
from analytics.messages import InputError
from analytics.risk import load_on_icu, load_on_tests
from tests.made_up import series

PEOPLE = pd.Series({"a": 200_000})


def test_steady_cases_in_real_time():
    found = indicators(series([10] * 20), PEOPLE, real_time=True)
    assert [frame["a"].iloc[-1] for frame in found] == pytest.approx([1, 1, 70, 70])


@pytest.mark.parametrize(
    ("earlier", "recent", "expected"),
    [(1, 2, 2), (1, 0, 0), (5, -1, np.nan), (0, 2, np.nan), (-1, 2, np.nan)],
)
def test_r_needs_a_positive_denominator_and_no_negative_numerator(earlier, recent, expected):
    rt = indicators(series([earlier, 0, 0, 0, 0, 0, recent, 0]), PEOPLE).rt
    np.testing.assert_equal(rt["a"].iloc[6], expected)


@pytest.mark.parametrize("weights", [(1, 1), (1, 1, 1, 1), (0, 0, 0), (2, -1, 1), (1, np.inf, 1)])
def test_unusable_weights_are_refused(weights):
    with pytest.raises(InputError, match="3 or 5 weights"):
        indicators(series([1] * 9), PEOPLE, weights=weights)


def test_weights_may_add_up_to_less_than_one():
    assert indicators(series([1] * 9), PEOPLE, weights=(0.8, 0, 0)).rt.iat[6, 0] == 3 / 0.8


def test_p_is_zero_where_there_are_no_cases_though_r_is_undefined():
    found = indicators(series([0] * 14), PEOPLE)
    np.testing.assert_equal([found.rt7.iat[-1, 0], found.p.iat[-1, 0]], [np.nan, 0])


@pytest.mark.parametrize(("people", "a14"), [(0, np.nan), (1, 14e5)])
def test_an_incidence_needs_somebody_to_live_there(people, a14):
    np.testing.assert_equal(
        indicators(series([1] * 14), pd.Series({"a": people})).a14.iat[-1, 0], a14
    )


def test_a_capacity_may_be_zero_but_not_negative():
    assert load_on_tests(100, 0).at_risk
    assert [load_on_icu(100, fraction, 0).at_risk for fraction in (0, 1)] == [False, True]
    with pytest.raises(InputError, match="cannot be negative"):
        load_on_tests(100, -0.5)
    with pytest.raises(InputError, match=r"C = -0\.5"):
        load_on_icu(100, beds=-0.5)


def test_an_unknown_capacity_gives_no_verdict():
    assert load_on_tests(100, np.nan).at_risk is None


def test_a_week_without_limits_has_no_zone():
    unknown = Limits(*[series([np.nan])] * 4)
    assert zones(series([10]), unknown, series([1]).astype(bool)).iat[0, 0] == "unknown"
