import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analytics.delay import best_delay, error_by_delay, pool
from analytics.errors import distance_from_peak, histogram, log_log_slope, prediction_errors
from analytics.messages import InputError
from analytics.weighting import compare_weights
from tests.made_up import series

PEOPLE = pd.Series({"a": 1e5})
GROWTH = series(100 * 1.03 ** np.arange(120))


@pytest.fixture
def thesis(provinces):
    return provinces[0].drop(columns="00")[:"2021-01-01"], provinces[1]


def errors(rt7, error):
    return pd.DataFrame({"rt7": rt7, "error": error, "no_change": 1.0})


def test_reference_delays(thesis):
    pooled = pool(error_by_delay(*thesis))
    found = pooled.set_index("delay")["mae"][[5, 6, 7, 8]].tolist()
    assert found == pytest.approx([16.861, 16.641, 17.571, 19.647], abs=5e-4)
    assert best_delay(pooled) == 6


@pytest.mark.parametrize(("real_time", "expected"), [(False, 17.8), (True, 25.5)])
def test_reference_errors_from_day_21(thesis, real_time, expected):
    days = prediction_errors(*thesis, real_time=real_time).query("date >= '2020-03-23'")
    assert days.groupby("region_id")["error"].mean().mean() == pytest.approx(expected, abs=0.05)


def test_steady_growth_is_predicted_exactly_five_days_ahead():
    assert best_delay(error_by_delay(GROWTH, PEOPLE)) == 5
    assert prediction_errors(GROWTH, PEOPLE, delay=5)["error"].max() < 1e-6


def test_weights_that_make_up_the_two_days_remove_the_error():
    found = compare_weights(GROWTH, PEOPLE, [1.03**-2] * 3, since=GROWTH.index[20], real_time=False)
    assert found.weighted < 1e-6 < found.classic < found.no_change
    assert found.days == 93


def test_equal_count_bins_give_the_remainder_to_the_last():
    bins = histogram(errors([5, 1, 2, 3, 4], [9, 1, 3, 3, 6]), "count", 2)
    expected = [[1, 2, 2, 2, 1], [3, 5, 3, 6, 3**0.5]]
    np.testing.assert_allclose(bins[["rt7_low", "rt7_high", "n", "mae", "sem"]], expected)


def test_fixed_width_bins_hold_their_lower_edge():
    bins = histogram(errors([0.6, 0.79, 1.0, np.nan], [1, 3, 5, 7]), "width")
    assert bins[["rt7_low", "rt7_high", "n", "mae"]].to_numpy().tolist() == [
        [0.6, 0.8, 2, 2],
        [1, 1.2, 1, 5],
    ]
    with pytest.raises(InputError, match="got 0"):
        histogram(errors([1], [1]), "width", 0)


def test_a_planted_power_law_is_found_and_noise_is_not():
    distance = np.geomspace(0.05, 2, 8)
    centres = np.append(1, 1 + distance)
    bins = pd.DataFrame(
        {"rt7_low": centres, "rt7_high": centres, "mae": np.append(99, distance**-0.7)}
    )
    fit = log_log_slope(distance_from_peak(bins))
    assert (fit.slope, fit.suggests_power_law) == (pytest.approx(-0.7), True)

    noise = np.random.default_rng(0).uniform(1, 9, 8)
    fit = log_log_slope(pd.DataFrame({"distance": distance, "mae": noise}))
    peer = stats.linregress(np.log10(distance), np.log10(noise))
    assert fit.high - fit.slope == pytest.approx(stats.t.ppf(0.975, 6) * peer.stderr)
    assert not fit.suggests_power_law
