"""A pooled kernel regression that knows the seasons.

    log growth = the damped trend + b . x + f(x) + g(day of the year)

x is the `features`: recent growth, the level against past peaks, and what followed the same week
in earlier years, each for the region and for all regions together. f can bend: it is a Gaussian
kernel on x, by random Fourier features (Rahimi and Recht 2007). g is a Fourier series. All three
are fitted at once by one robust ridge regression for each lead, over all regions.
"""

import numpy as np
from numpy.typing import NDArray

from analytics.cadence import WEEK
from analytics.forecast.curves import YEAR, Floats, known_mean, smoothed
from analytics.forecast.history import HORIZONS, History
from analytics.forecast.members.trend import damped
from analytics.forecast.prediction import Growth
from analytics.forecast.regression import ridge_growth
from analytics.forecast.signals import Signals

_PENALTY = 2.0
_KERNEL_TERMS, _KERNEL_WIDTH, _KERNEL_SIZE = 96, 0.67, 0.115
_HARMONICS, _HARMONIC_SIZE = 10, 0.17
_CALENDAR_DAYS = 400  # with fewer, no day of the year has come twice
_PSEUDO_CASES = 3
_SEASON = 13  # weeks
_EARLIER_YEARS = YEAR * np.array([1, 2, 3])
# Levels and monthly changes are divided by these, to be about as large as a week's growth.
_LEVEL_UNIT, _MONTH_UNIT = 4, 2
_COUNT_UNIT = 10
_TREND_KEPT = 0.7  # of the last week's growth, in the damped trend that few data predict


def predict(history: History, state: Signals) -> Growth:
    """Fit a regression for each lead, and give its growth at each origin."""
    past = _basis(history, state, slice(None), history.pool)
    latest = _basis(history, state, slice(-1, None), np.ones_like(history.pool))[0]
    rate = _TREND_KEPT * (state.own[WEEK] + state.common[WEEK]) / 2
    return ridge_growth(history, past, latest, damped(history, state, rate), _PENALTY)


def features(
    history: History, state: Signals, when: slice, regions: NDArray[np.bool_]
) -> dict[str, Floats]:
    """Each feature as origins x regions, for the origins `when` and the chosen `regions`.

    NaN is unknown.
    """
    curve = np.log(history.window(when, regions).weeks + _PSEUDO_CASES)
    common = history.common_curve[:, when]
    found = {"count": curve[0] / _COUNT_UNIT - 0.5}
    found |= {f"own {name}": x for name, x in _shape(curve, smoothed(curve)).items()}
    found |= {f"common {name}": x for name, x in _shape(common, common).items()}
    if not history.weekly:
        last_days = {"root of the attack rate": np.sqrt(state.attack)}
        for whose, growth in (("own", state.own), ("common", state.common)):
            last_days |= {f"{whose} turn in {n} days": growth[n] - growth[WEEK] for n in (4, 1)}
        found |= {name: x[when, regions].astype(np.float32) for name, x in last_days.items()}
    return found


def _shape(curve: Floats, smooth: Floats) -> dict[str, Floats]:
    """The features of one curve of log weekly counts, which has the latest week first."""
    then = smooth[_EARLIER_YEARS]
    levels = {
        "this season's peak": np.fmax.reduce(curve[:_SEASON]),
        "earlier peaks": np.fmax.reduce(curve[_SEASON:]),
        "two years' mean": known_mean(curve[: 2 * YEAR]),
        "this week of earlier years": known_mean(then),
    }
    return {
        **{f"growth {lag} weeks ago": curve[lag] - curve[lag + 1] for lag in range(3)},
        "growth in the month before": (curve[3] - curve[7]) / _MONTH_UNIT,
        **{f"level against {name}": (curve[0] - x) / _LEVEL_UNIT for name, x in levels.items()},
        **{
            f"growth in the next {h} weeks of earlier years": (
                known_mean(smooth[_EARLIER_YEARS - h] - then) / _MONTH_UNIT
            )
            for h in HORIZONS
        },
    }


def _basis(history: History, state: Signals, when: slice, regions: NDArray[np.bool_]) -> Floats:
    """Origins x regions x the terms of b . x, of f and of g."""
    columns = np.broadcast_arrays(*features(history, state, when, regions).values())
    x = np.tanh(np.nan_to_num(np.stack(columns, axis=-1)))
    rng = np.random.default_rng(0)
    waves = rng.normal(0, 1 / _KERNEL_WIDTH, (x.shape[-1], _KERNEL_TERMS)).astype(x.dtype)
    phases = rng.uniform(0, 2 * np.pi, _KERNEL_TERMS).astype(x.dtype)
    terms = [x, _KERNEL_SIZE * np.cos(x @ waves + phases)]
    if len(history.cases) >= _CALENDAR_DAYS:
        day = history.cases.index[history.origins[when]].day_of_year.to_numpy()
        angles = 2 * np.pi / 365.25 * day[:, None, None] * np.arange(1, _HARMONICS + 1)
        shape = (*x.shape[:2], _HARMONICS)
        terms += [
            np.broadcast_to(_HARMONIC_SIZE * wave(angles), shape) for wave in (np.sin, np.cos)
        ]
    return np.concatenate(terms, axis=-1, dtype=np.float32)
