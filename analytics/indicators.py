"""The empirical indicators R_t, R_t^7, A_t^14 and P_t (Cammarota 2021, chapter 2).

Every function takes daily cases as a frame with a row for each consecutive day and a column for
each region. A day with no figure is NaN, and leaves undefined whatever depends on it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from analytics.messages import InputError

Array = NDArray[np.float64]

CLASSIC_WEIGHTS = (1.0, 1.0, 1.0)
DEFAULT_DELAY = 7
INCIDENCE_DAYS = 14
RT_CAP = 4.0
PROVISIONAL_DAYS = 4
MIN_DEFINED_DAYS = 4
PER_PEOPLE = 100_000


class Indicators(NamedTuple):
    """Four frames shaped like the cases that they come from."""

    rt: pd.DataFrame
    rt7: pd.DataFrame
    a14: pd.DataFrame
    p: pd.DataFrame


def indicators(
    cases: pd.DataFrame,
    population: pd.Series,
    *,
    weights: Sequence[float] = CLASSIC_WEIGHTS,
    real_time: bool = False,
) -> Indicators:
    """Compute R_t, R_t^7, A_t^14 and P_t for every day and region.

    R_t = (N[t-1] + N[t] + N[t+1]) / (a N[t-6] + b N[t-5] + c N[t-4] [+ d N[t-3] + e N[t-2]]),
    capped at 4, with `weights` oldest day first. R_t^7 is its mean over t-3 ... t+3.

    R_t^7 reads up to N[t+4], which is hindsight. With `real_time`, each day holds instead the
    value that a series ending on that day would have given.
    """
    _check_weights(weights)
    counts = cases.to_numpy(dtype=float)
    if real_time:
        return indicators_as_known(trailing(counts, INCIDENCE_DAYS), cases, population, weights)
    around = trailing(_ratio(extend(_pad(counts, 9)), weights), 7)[:, 6:]
    return _from_ratios(around, incidence_14d(cases, population))


def indicators_as_known(
    known: Array, like: pd.DataFrame, population: pd.Series, weights: Sequence[float]
) -> Indicators:
    """Real-time indicators from the last 14 days as `known` on each day, stacked by `trailing`."""
    a14 = _per_people(known.sum(axis=0), like, population)
    return _from_ratios(_ratio(extend(known[-10:]), weights), a14)


def _from_ratios(around: Array, a14: pd.DataFrame) -> Indicators:
    rt = pd.DataFrame(around[3], a14.index, a14.columns)
    rt7 = pd.DataFrame(_mean_of_defined(around), a14.index, a14.columns)
    return Indicators(rt, rt7, a14, potential_growth(rt7, a14))


def incidence_14d(cases: pd.DataFrame, population: pd.Series) -> pd.DataFrame:
    """A_t^14: cases on t-13 ... t per 100,000 people; NaN where the population is unknown."""
    return incidence(cases, population, INCIDENCE_DAYS)


def incidence(cases: pd.DataFrame, population: pd.Series, days: int) -> pd.DataFrame:
    """Cases in the `days` ending on each day, per 100,000 people."""
    return _per_people(trailing(cases.to_numpy(dtype=float), days).sum(axis=0), cases, population)


def _per_people(totals: Array, like: pd.DataFrame, population: pd.Series) -> pd.DataFrame:
    people = population.reindex(like.columns).to_numpy(dtype=float)
    rate = PER_PEOPLE * totals / np.where(people > 0, people, np.nan)
    return pd.DataFrame(rate, like.index, like.columns)


def potential_growth(rt7: pd.DataFrame, a14: pd.DataFrame) -> pd.DataFrame:
    """P_t = R_t^7 x A_t^14, the prediction of A^14 a week later; 0 where there are no cases."""
    return (rt7 * a14).mask(a14 == 0, 0.0).mask(a14 < 0)


def extend(counts: Array) -> Array:
    """Add 4 days along the first axis, each the mean of the 7 before it."""
    for _ in range(PROVISIONAL_DAYS):
        counts = np.concatenate([counts, counts[-7:].mean(axis=0, keepdims=True)])
    return counts


def _check_weights(weights: Sequence[float]) -> None:
    usable = np.isfinite(weights).all() and min(weights, default=0) >= 0 and sum(weights) > 0
    if len(weights) not in (3, 5) or not usable:
        raise InputError(
            "R_t needs 3 or 5 weights, none negative and not all zero; got {weights}.",
            weights=list(weights),
        )


def _pad(counts: Array, days: int) -> Array:
    return np.concatenate([np.full((days, *counts.shape[1:]), np.nan), counts])


def trailing(counts: Array, days: int) -> Array:
    """Stack along a new first axis, oldest first, the `days` that end on each day."""
    return np.moveaxis(sliding_window_view(_pad(counts, days), days, axis=0)[1:], -1, 0)


def _ratio(counts: Array, weights: Sequence[float]) -> Array:
    """R for the days that have six before and one after them along the first axis."""
    days = len(counts) - 7
    recent = counts[5 : 5 + days] + counts[6 : 6 + days] + counts[7:]
    earlier = np.zeros_like(recent)
    for lag, weight in enumerate(weights):
        earlier += weight * counts[lag : lag + days]
    # A correction can make either sum negative, and then it counts nobody.
    defined = (earlier > 0) & (recent >= 0)
    ratio = np.divide(recent, earlier, out=np.full_like(recent, np.nan), where=defined)
    return np.minimum(ratio, RT_CAP)


def _mean_of_defined(around: Array) -> Array:
    defined = np.isfinite(around).sum(axis=0)
    total = np.nansum(around, axis=0)
    return np.where(defined >= MIN_DEFINED_DAYS, total / np.maximum(defined, 1), np.nan)
