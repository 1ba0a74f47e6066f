"""Where the indicators are defined, and their real-time values, by hand."""

import numpy as np
import pandas as pd
import pytest

from analytics.channel import Limits, zones
from analytics.indicators import indicators
from analytics.messages import InputError
from analytics.risk import load_on_tests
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


def test_an_unknown_capacity_gives_no_verdict():
    assert load_on_tests(100, np.nan).at_risk is None


def test_a_week_without_limits_has_no_zone():
    unknown = Limits(*[series([np.nan])] * 4)
    assert zones(series([10]), unknown, series([1]).astype(bool)).iat[0, 0] == "unknown"
