"""The forecasting models. Each is a function from a History to a Prediction."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.forecast.calibration import log_growth
from analytics.forecast.history import History, window_sum
from analytics.forecast.signals import Signals
from analytics.forecast.spread import quantiles, weekly_quantiles
from analytics.indicators import Array, indicators, trailing
from analytics.quantiles import LEVELS
from analytics.renewal import infectiousness

DAMPING = 0.65  # the part of a week's growth that lasts into the next
SATURATION = 0.1  # the weekly growth lost for each 1% of the population reported in a week
_OWN_SHARE = 0.7
_RIDGE = 5.0
_MOST_GROWTH, _MOST_DECLINE = 1.5, 4.0  # soft limits on the log scale


class Prediction(NamedTuple):
    """Leads x regions x quantiles of cases in 7 days and, if modelled directly, in 14."""

    weeks: Array
    fortnights: Array | None = None


class Member(NamedTuple):
    """A model, the days of history that it needs, and the region-days that it learns from."""

    predict: Callable[[History, Signals], Prediction]
    days: int
    region_days: int = 0


def baseline(history: History, state: Signals) -> Prediction:
    """The forecast hubs' baseline: last week again, with past weekly changes as its spread."""
    weeks = np.maximum(window_sum(history.reported, 7)[::-7][::-1], 0)
    steps = [-(-lead // 7) for lead in history.leads]
    draws = np.random.default_rng(0).random((steps[-1], 2000))
    result = np.zeros((len(steps), weeks.shape[1], len(LEVELS)))
    for region, past in enumerate(weeks.T):
        changes = np.diff(past)[np.isfinite(np.diff(past))]
        if not changes.size:  # a single week has only its counting noise to go by
            changes = np.sqrt(2 * np.nan_to_num(past[-1:]))
        changes = np.concatenate([changes, -changes])
        walks = np.cumsum(changes[(draws * len(changes)).astype(int)], axis=0)
        spread = np.quantile(np.hstack([walks, -walks]), LEVELS, axis=1).T
        spread[0] = np.quantile(changes, LEVELS)
        result[:, region] = np.maximum(past[-1] + spread[np.array(steps) - 1], 0)
    return Prediction(result)


def potential(history: History, state: Signals) -> Prediction:
    """Real-time P_t: 14-day cases grow by R_t^7 each week. Its past errors give the spread."""
    counts = np.maximum(history.reported, 0)
    rt7 = indicators(pd.DataFrame(counts), pd.Series(dtype=float), real_time=True).rt7
    r = np.nan_to_num(rt7.to_numpy()[history.origins], nan=1.0)
    week, fortnight = window_sum(counts, 7), window_sum(counts, 14)
    weeks: list[Array] = []
    fortnights: list[Array] = []
    for lead in history.leads:
        total = fortnight[history.origins] * r ** (lead / 7)
        for series, value, results in (
            (fortnight, total, fortnights),
            (week, total * r / (1 + r), weeks),  # the later week's part, at that growth
        ):
            growth = np.log((value + 1) / (series[history.origins] + 1))
            results.append(quantiles(history, state, series, lead, growth))
    return Prediction(np.stack(weeks), np.stack(fortnights))


def trend(history: History, state: Signals) -> Prediction:
    """Recent growth, the region's and the common one, fading and slowed by saturation."""
    rate = _blend(state, (state.own[7] + state.own[4]) / 2, (state.common[7] + state.common[4]) / 2)
    path = [np.zeros_like(rate)]
    for _ in range(history.leads[-1] // 7 + 1):
        rate = DAMPING * rate - SATURATION * state.attack * np.exp(path[-1])
        path.append(path[-1] + rate)
    paths = [
        path[lead // 7] + (path[lead // 7 + 1] - path[lead // 7]) * (lead % 7) / 7
        for lead in history.leads
    ]
    return Prediction(weekly_quantiles(history, state, paths))


def renewal(history: History, state: Signals) -> Prediction:
    """The renewal equation run forward, with R drifting to 1 and falling as people are infected.

    It runs on 7-day sums, which obey the same equation and have no weekday effect.
    """
    interval = history.serial_interval
    weights = interval.weights()
    weights = weights[: np.searchsorted(np.cumsum(weights), 0.995) + 1]
    weights /= weights.sum()
    week = pd.DataFrame(history.week).bfill(limit=len(weights)).to_numpy()
    pressure = infectiousness(week, weights)[history.origins]
    own = np.nan_to_num(np.log((state.week + 15) / (pressure + 15)))
    # Growth r a week goes with log R = r x (mean interval / 7), near enough.
    generations = interval.mean / 7
    log_r = _blend(state, own, (state.common[7] + state.common[4]) / 2 * generations)
    recent = np.nan_to_num(trailing(week, len(weights) - 1)[:, history.origins])
    young = history.origins < len(weights)
    recent[:, young] = np.where(recent[:, young] > 0, recent[:, young], state.week[young])
    log_r *= DAMPING ** (3 / 7)  # R describes the middle of the week just ended
    path = np.concatenate([recent, np.zeros((history.leads[-1], *log_r.shape))])
    for day in range(len(recent), len(path)):
        attack = 100 * path[day - 1] / history.people
        log_r = DAMPING ** (1 / 7) * log_r - SATURATION * generations * attack * 1.5 / 7
        path[day] = np.exp(log_r) * np.tensordot(weights[:0:-1], path[day - len(recent) : day], 1)
    paths = [np.log((path[len(recent) - 1 + n] + 1) / (state.week + 1)) for n in history.leads]
    return Prediction(weekly_quantiles(history, state, [_softly_capped(path) for path in paths]))


def growth(history: History, state: Signals) -> Prediction:
    """A robust ridge regression of log growth on recent growth and incidence, over all regions."""
    features = _features(history, state)
    weights = history.reliance(365)
    paths = []
    for lead in history.leads:
        # The ridge pulls towards a damped trend, which is what few data should predict.
        momentum = DAMPING * (1 - DAMPING ** (lead / 7)) / (1 - DAMPING)
        prior = momentum * features[..., :4].mean(axis=-1)
        target = log_growth(history, history.week, lead) - prior
        usable = np.isfinite(target) & history.pool
        slopes = _robust_ridge(features[usable], target[usable], weights[usable], lead / 70)
        paths.append(_softly_capped(prior + features @ slopes))
    return Prediction(weekly_quantiles(history, state, paths))


MEMBERS = {
    "baseline": Member(baseline, 7),
    "potential": Member(potential, 21),
    "trend": Member(trend, 7),
    "renewal": Member(renewal, 21),
    "growth": Member(growth, 56, region_days=200),
}


def _blend(state: Signals, own: Array, common: Array) -> Array:
    return common + _OWN_SHARE * state.credibility * (own - common)


def _softly_capped(growth: Array) -> Array:
    limit = np.where(growth > 0, _MOST_GROWTH, _MOST_DECLINE)
    return limit * np.tanh(growth / limit)


def _features(history: History, state: Signals) -> Array:
    own, common, attack = state.own, state.common, state.attack
    month = np.nan_to_num(window_sum(history.daily, 28)[history.origins] / history.people)
    columns = (
        *(own[7], own[4], common[7], common[4], own[1], common[1]),
        *(own[7] * state.credibility, own[4] * state.credibility),
        *(attack, np.sqrt(attack), attack * np.exp((own[4] + common[4]) / 2), 25 * month),
    )
    return np.stack(columns, axis=-1)


def _robust_ridge(features: Array, target: Array, weights: Array, tolerance: float) -> Array:
    """Ridge, then again with errors past `tolerance` weighing less (Huber's loss)."""
    penalty, robust = _RIDGE * np.eye(features.shape[1]), weights
    for _ in range(2):
        weighted = features.T * robust
        slopes = np.linalg.solve(weighted @ features + penalty, weighted @ target)
        robust = weights / np.maximum(np.abs(target - features @ slopes) / tolerance, 1)
    return np.asarray(slopes, dtype=float)
