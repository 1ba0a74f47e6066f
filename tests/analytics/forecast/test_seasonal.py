"""The seasonal member: each feature, the kernel that its waves stand for, and its calendar."""

import numpy as np
import pytest

from analytics.forecast.members import seasonal
from analytics.forecast.signals import signals
from tests.analytics.forecast.histories import history_of, predicted, weekly_history
from tests.made_up import series

LATEST = slice(-1, None)


def features_of(history):
    found = seasonal.features(history, signals(history), LATEST, history.pool)
    return {name: x[0, 0] for name, x in found.items()}


def basis_of(history):
    return seasonal._basis(history, signals(history), LATEST, history.pool)[0]


def test_every_feature_of_a_parabola():
    """k weeks ago, log(cases + 3) was 5 + (k / 100)^2. Smoothing adds 1/2 to k^2."""
    found = features_of(weekly_history(np.exp(5 + (np.arange(164)[::-1] / 100) ** 2) - 3))
    squares = {
        "growth 0 weeks ago": 0 - 1,
        "growth 1 weeks ago": 1 - 4,
        "growth 2 weeks ago": 4 - 9,
        "growth in the month before": (9 - 49) / 2,
        "level against this season's peak": -(12**2) / 4,
        "level against earlier peaks": -(163**2) / 4,
        "level against two years' mean": -(103 * 207 / 6) / 4,
        "level against this week of earlier years": -((52**2 + 104**2 + 156**2) / 3 + 1 / 2) / 4,
    }
    for h in (1, 2, 3, 4):  # the mean of (k - h)^2 - k^2, where k is 104 on average
        squares[f"growth in the next {h} weeks of earlier years"] = (h**2 - 2 * 104 * h) / 2
    own = {name[4:]: 100**2 * x for name, x in found.items() if name.startswith("own ")}
    assert own == pytest.approx(squares, abs=0.03)


def test_daily_data_adds_the_turn_of_the_last_days_and_the_attack_rate():
    cases = series([5] * 7 + [10] * 6 + [40]).assign(b=1000.0)
    found = features_of(history_of(cases, people=2500))
    growth = {7: np.log(115 / 50), 4: np.log(85 / 35), 1: np.log(55 / 20)}
    expected = {"count": np.log(103) / 10 - 0.5, "root of the attack rate": 2}
    for whose, voice in (("own", 1), ("common", 10 / 25)):
        for n in (4, 1):
            turn = np.tanh(voice * growth[n]) - np.tanh(voice * growth[7])
            expected[f"{whose} turn in {n} days"] = turn
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=1e-6)


def test_the_waves_multiply_to_a_gaussian_kernel_of_the_squashed_features(monkeypatch):
    """E[cos(w x + b) cos(w y + b)] = exp(-|x - y|^2 / (2 width^2)) / 2, here over many waves."""
    x = np.array([[0, 0], [0.3, 0.4], [0.9, 0]])
    given = {"one": np.arctanh(x[None, :, 0]), "other": np.array([[np.nan, np.arctanh(0.4), 0]])}
    monkeypatch.setattr(seasonal, "features", lambda *_: given)
    monkeypatch.setattr(seasonal, "_KERNEL_TERMS", 40_000)
    linear, waves = np.split(basis_of(weekly_history([[1, 1, 1]])), [2], axis=1)
    np.testing.assert_allclose(linear, x, atol=1e-6)
    kernel = np.exp(-((x[:, None] - x) ** 2).sum(axis=-1) / (2 * seasonal._KERNEL_WIDTH**2))
    waves /= seasonal._KERNEL_SIZE
    np.testing.assert_allclose(2 * waves @ waves.T / 40_000, kernel, atol=0.02)


def test_the_day_of_the_year_enters_as_ten_harmonics_once_there_are_400_days():
    short, long = (basis_of(history_of([5] * days))[0] for days in (399, 400))
    angles = 2 * np.pi * np.arange(1, 11) * 35 / 365.25  # the 400th day is 4 February
    expected = seasonal._HARMONIC_SIZE * np.concatenate([np.sin(angles), np.cos(angles)])
    assert long[len(short) :] == pytest.approx(expected, abs=1e-6)


def test_with_nothing_to_learn_from_it_damps_part_of_the_mean_of_own_and_common_growth():
    """One of two large regions grew fourfold: tanh(ln 4) = 15/17, and in common tanh(ln 2)."""
    found = predicted(seasonal, weekly_history([[1e7, 1e7], [4e7, 1e7]], gap=14)).centre[0, -1]
    growth = 0.7 * (np.array([15 / 17, 0]) + 3 / 5) / 2 * (0.65 + 0.65**2)
    assert found == pytest.approx(4 * np.tanh(growth / 4), rel=1e-5)
