"""What the network sees of an epidemic: the shape of a region's curve, and of the common one.

The same code describes the simulations that it learns from and the counts that it is given.
Arrays have the lag first (0 is the latest), then origins, then regions. NaN is unknown.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

YEAR = 52
WEEKS_SEEN, DAYS_SEEN = 3 * YEAR + 8, 28
WEEKS_AHEAD = (1, 2, 3, 4, 6, 8)
_HALF_VOICE = 30  # weekly cases at which a region has half its say in the common curve
_LARGEST_CHANGE = 1.5  # of one region in one week, on the log scale, as the common curve takes it
_PSEUDO_CASES = 3  # added to both sides of a ratio of days
_QUIET = 0.01  # the least noise that is told apart, on the log scale


class Window(NamedTuple):
    """The latest weekly and daily counts, as they stood at each origin. Weekly data has no days."""

    weeks: Floats
    days: Floats


def lagged(series: NDArray[np.floating], origins: NDArray[np.int64], lags: range) -> Floats:
    """Lags x origins x regions of a series of steps x regions; NaN before it starts."""
    padded = np.vstack([series, np.full_like(series[:1], np.nan)]).astype(np.float32)
    return padded[np.maximum(origins - np.array(lags)[:, None], -1)]


def known_mean(values: Floats, weights: Floats | None = None, axis: int = 0) -> Floats:
    """The weighted mean of the values that are known; NaN if none is."""
    known = ~np.isnan(values)
    used = known.astype(values.dtype) if weights is None else np.where(known, weights, 0)
    total = used.sum(axis)
    return (np.where(known, values, 0) * used).sum(axis) / np.where(total > 0, total, np.nan)


def smoothed(curve: Floats) -> Floats:
    """Each week but the latest, averaged with its neighbours by 1, 2, 1."""
    return np.concatenate([curve[:1], (curve[:-2] + 2 * curve[1:-1] + curve[2:]) / 4])


def common_curve(weeks: Floats) -> Floats:
    """The regions' mean weekly log change, summed back from 0 at the latest week."""
    logs = np.log1p(weeks)
    changes = np.clip(logs[1:] - logs[:-1], -_LARGEST_CHANGE, _LARGEST_CHANGE)
    mean = known_mean(changes, _voice(weeks[1:] + weeks[:-1]), axis=-1)
    curve = np.where(np.isnan(mean), np.nan, np.nancumsum(mean, axis=0))
    return np.concatenate([np.zeros_like(curve[:1]), curve])[..., None]


def inputs(own: Window, pooled: Window, people: NDArray[np.floating]) -> Floats:
    """Origins x regions x inputs for the `own` regions, which have so many `people`."""
    curve, common = np.log1p(own.weeks), common_curve(pooled.weeks)
    voices = np.nan_to_num(_voice(pooled.weeks[:2].sum(axis=0)))
    month = np.log1p(pooled.weeks[0]) - np.log1p(pooled.weeks[3])
    apart = np.abs(month - known_mean(month, voices, axis=-1)[:, None])
    changes = [series[:26] - series[1:27] for series in (curve, common)]
    shared_days = [known_mean(day, voices, axis=-1)[:, None] for day in _days(pooled.days)]
    columns = [
        *_shape(curve),
        *_shape(common),
        *_days(own.days),
        *shared_days,
        _correlation(*changes),
        known_mean(apart, voices, axis=-1)[:, None] * 2,
        np.log1p(voices.sum(axis=-1, keepdims=True)) / 2,
        curve[0] / 4 - 1,
        2 / np.sqrt(known_mean(own.weeks[:4]) + 1),
        (own.weeks[:8] == 0).mean(axis=0),
        np.log1p(np.isfinite(curve).sum(axis=0)) / 2 - 2,
        *(np.isfinite(curve[lag]) for lag in (1, 2, 4, 8, 26, YEAR, 2 * YEAR, 3 * YEAR)),
        np.isfinite(own.days[0]),
        *(np.sqrt(100 * np.nansum(own.weeks[:n], axis=0) / people / n) for n in (1, 8)),
    ]
    stacked = np.stack(np.broadcast_arrays(*columns), dtype=np.float32)
    return np.moveaxis(np.where(np.isnan(stacked), 0, stacked), 0, -1)


def _shape(curve: Floats) -> list[Floats]:
    """Of log counts: recent changes, the same weeks of earlier years, past extremes, and noise."""
    smooth = smoothed(curve)
    now, changes = curve[0], curve[:YEAR] - curve[1 : YEAR + 1]
    differences = [*changes[:6], *(now - curve[lag] for lag in (2, 3, 4))]
    differences += [now - smooth[lag] for lag in (6, 8, 10, 13, 17, 21, 26)]
    differences += [now - known_mean(curve[:weeks]) for weeks in (8, 26, YEAR)]
    for then in (YEAR, 2 * YEAR, 3 * YEAR):
        differences.append(now - smooth[then])
        differences += [smooth[then - ahead] - smooth[then] for ahead in (-4, 2, 4, 8)]
    spans = ((0, 6), (0, 16), (16, 34), (26, 78), (78, 130))
    differences += [now - np.fmax.reduce(smooth[first:last]) for first, last in spans]
    differences += [now - np.fmin.reduce(smooth[:weeks]) for weeks in (8, 20, YEAR)]
    bends, months = np.abs(changes[:-1] - changes[1:]), smooth[:-4] - smooth[4:]
    sizes = [known_mean(bends[:weeks]) for weeks in (4, 12, YEAR)]
    sizes += [known_mean(np.abs(months[:weeks])) for weeks in (13, YEAR)]
    return [
        *(np.arcsinh(4 * difference) / 2 for difference in differences),
        *(np.log(size + _QUIET) / 2 + 1 for size in sizes),
        _correlation(changes[:12], changes[1:13]),
        _correlation(changes[:-1], changes[1:]),
        _correlation(months[:YEAR], months[4 : YEAR + 4]),
        _correlation(months[: 2 * YEAR : 2], months[YEAR : 3 * YEAR : 2]),
    ]


def _days(days: Floats) -> list[Floats]:
    """The growth of the last 1 to 5 days on the same weekdays before, their share, and noise."""
    now, before = (np.cumsum(days[lag : lag + 7], axis=0) + _PSEUDO_CASES for lag in (0, 7))
    growth = np.log(now / before)
    each = np.log((days[:-7] + _PSEUDO_CASES) / (days[7:] + _PSEUDO_CASES))
    return [
        *(np.arcsinh(4 * (growth[n - 1] - growth[-1])) for n in (1, 2, 3, 4, 5)),
        *(before[n - 1] / before[-1] * 2 for n in (1, 2, 4)),
        np.log(known_mean(np.abs(each[1:] - each[:-1])) + _QUIET) / 2 + 1,
    ]


def _voice(fortnight: Floats) -> Floats:
    return (fortnight + 1) / (fortnight + 2 * _HALF_VOICE)


def _correlation(a: Floats, b: Floats) -> Floats:
    """About zero, not about the means: 2 E[ab] / E[a^2 + b^2]."""
    return 2 * known_mean(a * b) / (known_mean(a * a + b * b) + _QUIET**2)
