"""What the incomplete last days will come to, by a chain ladder over past releases.

Releases may come on any days. Each is held as counts by lag: its own day first.
"""

from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.indicators import Array
from analytics.messages import InputError
from analytics.quantiles import LEVELS, MEDIAN, at, error_quantiles

LAGS = 35  # a count this many days old is taken as final
HISTORY_DAYS = 180
_HALF_LIFE = 8  # releases
_REPLAYS = 16
_SETTLED = 7  # days after which a release can judge the nowcast made from it


class Nowcast(NamedTuple):
    """Frames of the last days by region; `week` is the last 7 days' total, regions x quantiles.

    `completeness` is the pooled share of a day's cases that is known 0, 1, 2... days later.
    """

    reported: pd.DataFrame
    median: pd.DataFrame
    q025: pd.DataFrame
    q975: pd.DataFrame
    week: pd.DataFrame
    completeness: Array


def nowcast(releases: Mapping[date, pd.DataFrame], pooled: list[str] | None = None) -> Nowcast:
    """Complete the latest release, from how the earlier ones filled in.

    The share known at each lag is pooled over the `pooled` regions (by default, all), and each
    region then gets its own multiple of the missing part. Intervals come from the errors that
    the same method made on earlier releases.
    """
    dates = sorted(day for day in releases if (max(releases) - day).days < HISTORY_DAYS)
    if len(dates) < 2:
        raise InputError(
            "A nowcast needs a line list dated by onset, or at least two recent releases of the "
            "data. Ingest successive releases under one name, or a table with a vintage column."
        )
    latest = releases[dates[-1]]
    pool = latest.columns.isin(latest.columns if pooled is None else pooled)
    ages = np.array([(dates[-1] - day).days for day in dates])
    counts = [_by_lag(releases[day], day, latest.columns, ages[0] + LAGS) for day in dates]
    estimate, completeness = _complete(counts, ages, pool)
    daily, weekly = _replayed_errors(counts, ages, pool, estimate)
    reported = counts[-1][:LAGS]
    days = _quantiles(reported, estimate, daily[:, None, :])
    week = _quantiles(reported[:7].sum(axis=0), estimate[:7].sum(axis=0), weekly)
    index = pd.date_range(end=dates[-1], periods=LAGS, name="date")
    frames = [
        pd.DataFrame(values[::-1], index, latest.columns).loc[latest.index[0] :]
        for values in (reported, estimate, days[..., at(0.025)], days[..., at(0.975)])
    ]
    week_frame = pd.DataFrame(week, latest.columns, LEVELS)
    return Nowcast(frames[0], frames[1], frames[2], frames[3], week_frame, completeness)


def _by_lag(cases: pd.DataFrame, day: date, regions: pd.Index, lags: int) -> Array:
    days = pd.date_range(end=day, periods=lags)[::-1]
    return cases.reindex(index=days, columns=regions).to_numpy(dtype=float)


def _complete(counts: list[Array], ages: Array, pool: Array) -> tuple[Array, Array]:
    """The last release's completed counts, and the pooled completeness, both by lag."""
    later = (ages[:-1, None] - ages[-1] + np.arange(LAGS)).astype(int)
    then, now = np.stack([release[:LAGS] for release in counts[:-1]]), counts[-1][later]
    both = np.isfinite(then + now)
    then, now = np.where(both, then, 0), np.where(both, now, 0)
    weights = 0.5 ** (np.arange(len(then))[::-1] / _HALF_LIFE)
    known, final = then[..., pool].sum(axis=2), now[..., pool].sum(axis=2)
    share = np.ones(later.max() + 1)
    for lag in reversed(range(LAGS)):  # each rung of the ladder rests on the longer lags
        completed = weights @ (final[:, lag] / share[later[:, lag]])
        share[lag] = np.clip((weights @ known[:, lag] + 1) / (max(completed, 0) + 1), 0.001, 1.5)
    expected = (now * (1 - share[:LAGS] / share[later])[..., None])[:, :7].sum(axis=1)
    arrived = (now - then)[:, :7].sum(axis=1)
    slowness = _weighted_median(np.maximum(arrived + 3, 0) / (np.maximum(expected, 0) + 3), weights)
    pooled = share[:LAGS, None]
    own = np.clip(1 - (1 - pooled) * slowness, pooled / 3, np.maximum(pooled, 1))
    return _scale_up(counts[-1][:LAGS], own), share[:LAGS]


def _weighted_median(values: Array, weights: Array) -> Array:
    """Each column's median, with half a release's weight on 1. A backlog dump does not move it."""
    values, weights = np.vstack([values, np.ones(values.shape[1])]), np.append(weights, 0.5)
    order = np.argsort(values, axis=0)
    middle = (np.cumsum(weights[order], axis=0) < weights.sum() / 2).sum(axis=0)
    return np.take_along_axis(values, order, axis=0)[middle, np.arange(values.shape[1])]


def _scale_up(reported: Array, share: Array) -> Array:
    """Add the missing part. Where little is in, it follows the same weekday a week before.

    This is the actuaries' Benktander blend of the chain ladder and an expectation.
    """
    positive = np.maximum(reported, 0)
    level = positive / share
    for lag in reversed(range(7)):
        week, before = slice(lag, lag + 7), slice(lag + 7, lag + 14)
        growth = (positive[week].sum(axis=0) + 10) / (
            (level[before] * share[week]).sum(axis=0) + 10
        )
        trust = np.minimum(share[lag], 1) ** 3
        blend = trust * level[lag] + (1 - trust) * level[lag + 7] * growth
        blend = np.where(np.isnan(blend), level[lag], blend)
        level[lag] = positive[lag] + (1 - share[lag]) * blend
    return level + reported - positive


def _noise(reported: Array, estimate: Array) -> Array:
    """The size of error to expect: counting noise, a part of what is missing, and revisions."""
    missing = np.abs(estimate - reported)
    return np.sqrt(1 + missing + (0.3 * missing) ** 2 + (0.02 * estimate) ** 2)


def _quantiles(reported: Array, estimate: Array, errors: Array) -> Array:
    """Quantiles around the estimate, which fall short of what is reported only if it does."""
    centred = errors - errors[..., [MEDIAN]]
    spread = estimate[..., None] + _noise(reported, estimate)[..., None] * centred
    return np.maximum(spread, np.minimum(reported, estimate)[..., None])


def _replayed_errors(
    counts: list[Array], ages: Array, pool: Array, estimate: Array
) -> tuple[Array, Array]:
    """Quantiles of earlier nowcasts' errors, in units of `_noise`: by lag, and for the week."""
    best = np.concatenate([estimate, counts[-1][LAGS:]])[:, pool]
    daily, weekly = [np.empty((LAGS, 0))], [np.empty(0)]
    for at_release in (np.flatnonzero(ages[1:] >= _SETTLED) + 1)[-_REPLAYS:]:
        earlier = [release[:, pool] for release in counts[: at_release + 1]]
        guess = _complete(earlier, ages[: at_release + 1], pool[pool])[0]
        reported, outcome = earlier[-1][:LAGS], best[ages[at_release] :][:LAGS]
        daily.append((outcome - guess) / _noise(reported, guess))
        reported, guess, outcome = (days[:7].sum(axis=0) for days in (reported, guess, outcome))
        weekly.append((outcome - guess) / _noise(reported, guess))
    by_lag = np.array([error_quantiles(errors, 1.0) for errors in np.hstack(daily)])
    return by_lag, error_quantiles(np.concatenate(weekly), 1.0)
