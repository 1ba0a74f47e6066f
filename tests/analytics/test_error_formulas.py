"""Prediction errors, their bins and their log-log fit, against hand calculations."""

import numpy as np
import pandas as pd
import pytest

from analytics.delay import error_by_delay, pool
from analytics.errors import Slope, distance_from_peak, histogram, log_log_slope, prediction_errors
from analytics.messages import InputError
from analytics.weighting import compare_weights
from tests.made_up import series

PEOPLE = pd.Series({"a": 1e5, "b": 1e5})
RAMP = series(100 + np.arange(60))  # A^14 grows by 14 a day


def errors(count):
    return pd.DataFrame({"rt7": np.arange(count), "error": 1.0, "no_change": 1.0})


@pytest.mark.parametrize("delay", [1, 7, 28])
def test_no_change_errs_by_the_growth_over_the_delay(delay):
    assert set(prediction_errors(RAMP, PEOPLE, delay=delay)["no_change"]) == {14 * delay}


@pytest.mark.parametrize("delay", [0, 29])
def test_a_delay_out_of_range_is_refused(delay):
    with pytest.raises(InputError, match=f"got {delay}"):
        prediction_errors(RAMP, PEOPLE, delay=delay)


def test_delays_are_pooled_as_the_mean_of_the_regions_means():
    table = error_by_delay(RAMP.assign(b=3 * RAMP["a"]), PEOPLE)
    own = table[table["region_id"] == "a"]
    pooled = pool(table)
    assert pooled["delay"].tolist() == [3, 4, 5, 6, 7, 8, 9, 10]
    # Errors of e and 3e have the mean 2e and the standard error e.
    np.testing.assert_allclose(pooled[["mae", "sem"]], np.outer(own["mae"], [2, 1]))
    np.testing.assert_allclose(pool(own)["sem"], own["sem"])
    assert pool(own).columns.tolist() == pooled.columns.tolist()


def test_weights_are_compared_by_the_mean_of_the_regions_means():
    flat = series([10] * 40).assign(b=30.0)  # doubled weights halve P, from 140 and from 420
    found = compare_weights(flat, PEOPLE, (2, 2, 2), since=flat.index[20], real_time=True)
    assert found == pytest.approx((0, (70 + 210) / 2, 0, 2 * 13))


def test_equal_count_bins_hold_twenty_days_and_never_one():
    assert histogram(errors(65), "count")["n"].tolist() == [20, 20, 25]
    assert histogram(errors(7), "count", 3)["n"].tolist() == [3, 4]
    assert histogram(errors(39), "count")["n"].tolist() == [39]
    for size in (1, 2.5):
        with pytest.raises(InputError, match="2 or more whole days"):
            histogram(errors(5), "count", size)


@pytest.mark.parametrize(
    ("width", "low", "high"), [(0.001, 0.7, 0.701), (0.2, 0.6, 0.8), (4, 0, 4)]
)
def test_a_bin_of_fixed_width_has_its_own_edges(width, low, high):
    table = histogram(errors(1).assign(rt7=0.7), "width", width)
    assert table.iloc[0, :3].to_dict() == {"rt7_low": low, "rt7_high": high, "n": 1}


@pytest.mark.parametrize("width", [0.0009, 4.1])
def test_a_width_out_of_range_is_refused(width):
    with pytest.raises(InputError, match=f"got {width}"):
        histogram(errors(5), "width", width)


def test_distances_run_between_the_bins_centres():
    bins = pd.DataFrame(
        {"rt7_low": [0, 1, 1.2, 1.6, 3], "rt7_high": [1, 1.2, 1.6, 2, 4], "mae": [1, 2, 9, 0.5, 0]}
    )
    points = distance_from_peak(bins)
    assert points["distance"].tolist() == pytest.approx([0.9, 0.3, 0.4])
    assert points["side"].tolist() == ["below", "below", "above"]


def test_a_line_through_three_points_by_hand():
    # x = 0, 1, 2 and y = 0, 2, 1 leave residuals of -0.5, 1 and -0.5; t(0.975, 1) = 12.706205.
    points = pd.DataFrame({"distance": [1, 10, 100], "mae": [1, 100, 10]})
    margin = 12.706205 * np.sqrt(1.5 / 2)
    assert log_log_slope(points) == pytest.approx(
        (0.5, 0.5 - margin, 0.5 + margin, 0.5, 0.25, 3, 2)
    )
    assert log_log_slope(points[:2]) is None
    assert log_log_slope(points.assign(mae=1)).r_squared == 0


@pytest.mark.parametrize(
    "short", [{"points": 4}, {"decades": 0.99}, {"r_squared": 0.89}, {"high": 0.0}, {"high": 0.1}]
)
def test_a_power_law_needs_every_condition(short):
    barely = Slope(slope=-1, low=-2, high=-0.1, intercept=0, r_squared=0.9, points=5, decades=1)
    assert barely.suggests_power_law
    assert not barely._replace(**short).suggests_power_law
