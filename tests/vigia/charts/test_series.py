"""One region's charts."""

import numpy as np
import pandas as pd
import pytest

from analytics.quantiles import LEVELS
from vigia.charts.risk import last_days
from vigia.charts.series import band_chances, fan, flattens

WEEKS = pd.date_range("2021-01-02", periods=4, freq="7D")


def up_to(top):
    return pd.DataFrame([np.r_[np.zeros(5), np.full(len(LEVELS) - 5, top)]] * 2, WEEKS[2:])


@pytest.mark.parametrize(
    ("past", "top", "expected"),
    [([10, 20], 2000, True), ([10, 20], 60, False), ([0, 20], 2000, False)],
    ids=["towering", "on one scale", "a week without cases"],
)
def test_a_towering_band_asks_for_a_log_axis(past, top, expected):
    assert flattens(pd.Series(past, WEEKS[:2]), up_to(top)) is expected


def test_on_a_log_axis_a_band_from_zero_is_still_drawn():
    past, none = pd.Series([10, 20], WEEKS[:2]), pd.Series(dtype=float)
    drawn = fan("T", "Cases", past, up_to(2000), none, WEEKS[1], log=True)
    assert (drawn.layout.yaxis.type, drawn.layout.yaxis.title.text) == ("log", "Cases (log axis)")
    assert list(drawn.data[0].y) == [5, 5, 2000, 2000, None]


def test_the_tail_beyond_the_quantiles_is_not_drawn_as_high_risk():
    drawn = band_chances(pd.DataFrame({"low": [0.99, 0.8], "high": [0.01, 0.2]}, WEEKS[:2]))
    np.testing.assert_array_equal(drawn.data[1].y, [np.nan, 0.2])


def test_a_weekly_path_has_a_point_a_week_and_ends_on_the_last_day():
    days = pd.Series(range(30))
    assert list(last_days(days, days, 21, weekly=True)[0]) == [15, 22, 29]
    assert list(last_days(days, days, 3, weekly=False)[1]) == [27, 28, 29]
