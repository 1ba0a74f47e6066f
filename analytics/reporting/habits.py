"""What is usual for each series: its level, its weekday pattern and its noise.

A step is a day or, in weekly data, a week. Each step's figures rest on earlier steps alone.
"""

from math import log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from analytics.indicators import Array

SILENT = 0.12  # a step with at most this share of its usual count holds no real report
_PATTERN_WEEKS = 4
_PATTERN_SHRINKAGE = 3.0  # cases added above and below, which pull a small count's factor to 1
_NOISE_STEPS = 42
_PRIOR_VARIANCE, _PRIOR_STEPS = 0.05, 3.0
_LEVEL_VARIANCE = 0.01  # the level itself is only an estimate
_FEW_CASES = 10.0


class Habits(NamedTuple):
    """Arrays of steps x regions."""

    level: Array  # the mean count of the week before
    weekday: Array  # the step's usual count over the level
    variance: Array  # v in var = mean + v mean^2
    pause: NDArray[np.bool_]  # whether this weekday usually has no report


def habits_of(counts: Array, week: int) -> Habits:
    """Learn the habits of series that have `week` steps in a week."""
    known = counts >= 0
    clean = np.where(known, counts, 0.0)
    mean = _window_sum(clean, week) / np.maximum(_window_sum(known.astype(float), week), 1)
    weekday, pause = np.ones_like(clean), np.zeros_like(known)
    if week > 1:
        weekday, pause = _weekday_pattern(clean, known, mean)
    return Habits(earlier(mean, 1), weekday, _variance(clean / weekday, known & ~pause), pause)


def surprise(count: float, usual: float, variance: float) -> float:
    """The negative binomial deviance, which is about the square of a z score.

    2 [x ln(x / m) - (x + k) ln((x + k) / (m + k))], for a count x, its mean m and k = 1 / v.
    """
    size = 1 / variance
    own = count * log(count / usual) if count > 0 else 0.0
    return 2 * (own - (count + size) * log((count + size) / (usual + size)))


def earlier(values: Array, steps: int, fill: float = 0.0) -> Array:
    """Each step's value from `steps` before."""
    moved = np.full_like(values, fill)
    moved[steps:] = values[: max(len(values) - steps, 0)]
    return moved


def _window_sum(values: Array, steps: int) -> Array:
    total = values.cumsum(axis=0)
    return total - earlier(total, steps)


def _weekday_pattern(
    counts: Array, known: NDArray[np.bool_], mean: Array
) -> tuple[Array, NDArray[np.bool_]]:
    """A weekday's factor is the median, over four weeks, of its count over the week around it.

    Weekdays with no report are a fault and not a pattern, so a week that has one counts as flat.
    """
    count, around = earlier(counts, 3), mean + _PATTERN_SHRINKAGE
    factor = np.where(
        earlier(known.astype(float), 3) > 0, (count + _PATTERN_SHRINKAGE) / around, 1.0
    )
    silent = ((count <= SILENT * mean) & (7 * mean >= _FEW_CASES)).astype(float)
    factor[:6], silent[:3] = 1.0, 0.0
    lags = [7 * weeks - 3 for weeks in range(1, _PATTERN_WEEKS + 1)]
    factors = np.array([earlier(factor, lag, 1.0) for lag in lags])
    median = (factors.sum(axis=0) - factors.max(axis=0) - factors.min(axis=0)) / 2
    # Chance empties a day of a small count, so that takes more weeks to be a habit.
    runs = np.array([earlier(silent, lag) for lag in lags]).cumprod(axis=0)
    pause = (runs[-1] > 0) | ((runs[1] > 0) & (earlier(mean, 1) >= _FEW_CASES))
    flat = _window_sum(pause.astype(float), 7) > 0
    return np.where(flat, 1.0, np.maximum(median, SILENT)), pause


def _variance(counts: Array, known: NDArray[np.bool_]) -> Array:
    """The recent mean of ((a - b)^2 / 2 - m) / m^2, over neighbours a and b with mean m.

    One pair adds at most 1, so that a fault does not hide the next.
    """
    before = earlier(counts, 1)
    middle = (counts + before) / 2
    gap = (np.minimum(counts, before) == 0) & (middle > _FEW_CASES)
    weight = (known & (earlier(known.astype(float), 1) > 0) & ~gap) * middle / (middle + _FEW_CASES)
    excess = np.clip(((counts - before) ** 2 / 2 - middle) / np.maximum(middle, 1) ** 2, -1, 1)
    total = _window_sum(weight * excess, _NOISE_STEPS) + _PRIOR_STEPS * _PRIOR_VARIANCE
    variance = np.maximum(total / (_window_sum(weight, _NOISE_STEPS) + _PRIOR_STEPS), 0)
    return earlier(variance, 1, _PRIOR_VARIANCE) + _LEVEL_VARIANCE
