"""What the network sees, on curves whose every input has a closed form."""

import numpy as np
import pytest

from analytics.forecast.curves import (
    DAYS_SEEN,
    WEEKS_SEEN,
    Window,
    common_curve,
    inputs,
    known_mean,
    smoothed,
)

RATE = 0.02  # of log(1 + cases), a week


def seen(weeks, days=np.nan, people=np.inf):
    """The inputs from counts, the latest first. Earlier weeks are unknown."""
    weeks = np.append(weeks, np.full(WEEKS_SEEN - len(weeks), np.nan))
    window = Window(np.reshape(weeks, (-1, 1, 1)), np.resize(days, DAYS_SEEN)[:, None, None])
    return inputs(window, window, np.array([people]))[0, 0]


def test_means_and_smoothing():
    assert known_mean(np.array([1, np.nan, 5]), np.array([0.3, 9, 0.1])) == pytest.approx(2)
    assert np.isnan(known_mean(np.array([np.nan])))
    assert smoothed(np.array([8, 4, 16, 0])).tolist() == [8, 8, 9]


def test_every_input_of_steady_growth():
    """The shipped weights read these by position, so none may change without training again."""
    weeks = np.expm1(9 - RATE * np.arange(WEEKS_SEEN))
    # Each difference is the rate times the weeks between its two ends.
    apart = [*[1] * 6, 2, 3, 4, 6, 8, 10, 13, 17, 21, 26, 3.5, 12.5, 25.5]
    for year in (52, 104, 156):
        apart += [year, -4, 2, 4, 8]
    apart += [0, 0, 16, 26, 78, 7, 19, 51]
    sizes = np.array([0, 0, 0, 4, 4]) * RATE
    weekly, monthly = (2 * step**2 / (2 * step**2 + 0.01**2) for step in (RATE, 4 * RATE))
    shape = [*np.arcsinh(4 * RATE * np.array(apart)) / 2, *np.log(sizes + 0.01) / 2 + 1]
    shape += [weekly, weekly, monthly, monthly]
    voice = (weeks[:2].sum() + 1) / (weeks[:2].sum() + 60)
    rest = [weekly, 0, np.log1p(voice) / 2, 9 / 4 - 1, 2 / np.sqrt(weeks[:4].mean() + 1), 0]
    rest += [np.log1p(WEEKS_SEEN) / 2 - 2, *[1] * 8, 0]
    rest += [np.sqrt(weeks[0] / 1e4), np.sqrt(weeks[:8].mean() / 1e4)]
    expected = [*shape, *shape, *[0] * 18, *rest]
    np.testing.assert_allclose(seen(weeks, people=1e6), expected, atol=1e-5)


def test_in_steady_decline_each_span_has_its_peak_at_its_far_end():
    found = seen(np.expm1(5 + RATE * np.arange(WEEKS_SEEN)))
    peaks = np.arcsinh(-4 * RATE * np.array([5, 15, 33, 77, 129])) / 2
    months = [np.log(4 * RATE + 0.01) / 2 + 1] * 2
    np.testing.assert_allclose([*found[34:39], *found[45:47]], [*peaks, *months], atol=1e-5)


def test_the_noise_inputs_of_a_cubic():
    """Of -c k^3, the bend at lag k is 6 c k, and smoothing takes 1.5 c k from it."""
    c, k = 5e-5, np.arange(60)
    bends = [6 * c * (n + 1) / 2 for n in (4, 12, 51)]
    months = [c * np.mean((k[:n] + 4) ** 3 - k[:n] ** 3 + 6) for n in (13, 52)]
    expected = np.log(np.array([*bends, *months]) + 0.01) / 2 + 1
    np.testing.assert_allclose(seen(np.expm1(12 - c * k**3))[42:47], expected, atol=1e-5)


def test_the_inputs_of_a_handful_of_cases():
    noise, empty = seen([0, 3, 0, 9, 1, 0, 2, 5, 0])[124:126]
    assert [noise, empty] == pytest.approx([2 / np.sqrt(3 + 1), 3 / 8])


@pytest.mark.parametrize(("flag", "lag"), [*enumerate([1, 2, 4, 8, 26, 52, 104, 156], 127)])
def test_a_flag_says_whether_the_history_reaches_each_lag(flag, lag):
    assert [seen([9] * weeks)[flag] for weeks in (lag, lag + 1)] == [0, 1]


def test_a_region_has_half_a_voice_at_30_cases_a_week():
    """The fortnights had 58 cases and a great many."""
    found = common_curve(np.array([[[39, 1e9]], [[19, 1e9]]]))
    assert found.ravel() == pytest.approx([0, -np.log(2) * 0.5 / 1.5])


def test_the_inputs_of_a_last_day_that_doubles():
    found = seen(np.full(WEEKS_SEEN, 700.0), [197.0] + [97.0] * 27)
    growth = [np.log(1 + 100 / (97 * days + 3)) for days in (1, 2, 3, 4, 5, 7)]
    expected = [*np.arcsinh(4 * (np.array(growth[:5]) - growth[5]))]
    expected += [2 * (97 * days + 3) / 682 for days in (1, 2, 4)]
    expected += [np.log(np.log(2) / 20 + 0.01) / 2 + 1]
    np.testing.assert_allclose(found[102:120], expected * 2, atol=1e-5)


def test_days_that_double_each_week_have_no_noise():
    found = seen([700], np.repeat([797.0, 397, 197, 97], 7))
    shares = [2 * (397 * days + 3) / (397 * 7 + 3) for days in (1, 2, 4)]
    np.testing.assert_allclose(found[107:111], [*shares, np.log(0.01) / 2 + 1], atol=1e-5)
    assert found[135] == 1


def test_how_far_apart_two_regions_are():
    """One is flat and the other grows, so each is half of three weeks' growth from their mean."""
    lags = np.arange(WEEKS_SEEN)[:, None, None]
    weeks = np.array([1e8, 1e7]) * np.exp(-RATE * lags * np.array([0, 1]))
    window = Window(weeks, np.full((DAYS_SEEN, 1, 2), np.nan))
    found = inputs(window, window, np.full(2, np.inf))[0]
    assert found[:, 121] == pytest.approx([2 * 1.5 * RATE] * 2, rel=1e-4)
    assert found[:, 122] == pytest.approx([np.log(1 + 2) / 2] * 2, rel=1e-4)  # two full voices
