"""From a model's central path to quantiles, by the errors that it made at past origins."""

import numpy as np
from scipy.optimize import nnls

from analytics.forecast.calibration import HALF_LIFE, calibration, log_growth
from analytics.forecast.history import History
from analytics.forecast.signals import Signals
from analytics.indicators import Array
from analytics.quantiles import HEAVY_TAILED, LEVELS, MEDIAN

_PRIOR_WEIGHT = 25
_PRIOR_SIZE_WEIGHT = 3  # how large errors are is learned sooner than how they are shaped
_WIDEST = 3.5  # a soft limit on the log scale: 33 times the median


def quantiles(history: History, state: Signals, series: Array, lead: int, growth: Array) -> Array:
    """Regions x quantiles of `series` in `lead` days, from the `growth` predicted at each origin.

    An error's size is modelled from the count and the region's recent swings; its shape is that
    of past errors over their size, recent ones weighing more.
    """
    start = series[history.origins]
    errors = log_growth(history, series, lead) - growth
    causes = np.stack([np.ones_like(start), 1 / np.sqrt(start + 15), state.volatility], axis=-1)
    usable = np.isfinite(errors) & history.pool & (start > 0)
    weights = np.broadcast_to(history.recency(HALF_LIFE), errors.shape)[usable]
    prior = np.array([0.1, 1.2, 0.1]) * (lead / 7) ** 0.8
    spread = (causes[-1] @ prior)[:, None] * HEAVY_TAILED
    if weights.size >= 5:
        sizes = _fit_size(causes[usable], np.abs(errors[usable]), weights)
        shape = np.quantile(
            errors[usable] / (causes[usable] @ sizes + 0.01),
            LEVELS,
            weights=weights,
            method="inverted_cdf",
        )
        now = np.minimum(causes[-1], causes[usable].max(axis=0))  # the fit holds no further
        seen = (now @ sizes + 0.01)[:, None] * (shape - shape[MEDIAN])
        # Origins a few days apart share most of their error, so few of them count for little.
        evidence = weights.sum() * 7 / max(lead, 7)
        quieter = np.abs(errors[usable]) @ weights / (causes[usable] @ prior @ weights)
        spread *= np.clip(quieter, 0.1, 1) ** (evidence / (evidence + _PRIOR_SIZE_WEIGHT))
        spread += (seen - spread) * evidence / (evidence + _PRIOR_WEIGHT)
    spread /= (1 + (spread / _WIDEST) ** 4) ** 0.25
    return np.maximum((start[-1, :, None] + 1) * np.exp(growth[-1, :, None] + spread) - 1, 0)


def weekly_quantiles(history: History, state: Signals, paths: list[Array]) -> Array:
    """Leads x regions x quantiles of weekly cases, from the log growth predicted for each lead."""
    weeks = []
    for lead, path in zip(history.leads, paths, strict=True):
        growth = path * calibration(history, lead, path)
        week = quantiles(history, state, history.week, lead, growth)
        weeks.append(week * history.calendar_effect(lead))
    return np.stack(weeks)


def _fit_size(causes: Array, sizes: Array, weights: Array) -> Array:
    """Non-negative least squares, weighted again so that large errors do not dominate."""
    root = np.sqrt(weights)
    first = nnls(causes * root[:, None], sizes * root)[0]
    root /= causes @ first + 0.01
    return nnls(causes * root[:, None], sizes * root)[0]
