"""From a model's central path to quantiles, by the errors that it made at past origins."""

import numpy as np
from scipy.optimize import nnls

from analytics.forecast.history import History
from analytics.forecast.signals import Signals
from analytics.indicators import Array
from analytics.quantiles import HEAVY_TAILED, LEVELS, MEDIAN

_HALF_LIFE = 180
_PRIOR_WEIGHT = 25


def log_growth(history: History, series: Array, lead: int) -> Array:
    """What a model predicts: how `series` grew in the `lead` days after each origin."""
    return np.log((history.outcome(series, lead) + 1) / (series[history.origins] + 1))


def quantiles(history: History, state: Signals, series: Array, lead: int, growth: Array) -> Array:
    """Regions x quantiles of `series` in `lead` days, from the `growth` predicted at each origin.

    An error's size is modelled from the count and the region's recent swings; its shape is that
    of past errors over their size, recent ones weighing more.
    """
    start = series[history.origins]
    errors = log_growth(history, series, lead) - growth
    causes = np.stack([np.ones_like(start), 1 / np.sqrt(start + 15), state.volatility], axis=-1)
    usable = np.isfinite(errors) & history.pool & (start > 0)
    weights = np.broadcast_to(history.recency(_HALF_LIFE), errors.shape)[usable]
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
        seen = (causes[-1] @ sizes + 0.01)[:, None] * (shape - shape[MEDIAN])
        # Origins a few days apart share most of their error, so few of them count for little.
        evidence = weights.sum() * 7 / max(lead, 7)
        spread += (seen - spread) * evidence / (evidence + _PRIOR_WEIGHT)
    return np.maximum((start[-1, :, None] + 1) * np.exp(growth[-1, :, None] + spread) - 1, 0)


def weekly_quantiles(history: History, state: Signals, paths: list[Array]) -> Array:
    """Leads x regions x quantiles of weekly cases, from the log growth predicted for each lead."""
    return np.stack(
        [
            quantiles(history, state, history.week, lead, growth) * history.calendar_effect(lead)
            for lead, growth in zip(history.leads, paths, strict=True)
        ]
    )


def _fit_size(causes: Array, sizes: Array, weights: Array) -> Array:
    """Non-negative least squares, weighted again so that large errors do not dominate."""
    root = np.sqrt(weights)
    first = nnls(causes * root[:, None], sizes * root)[0]
    root /= causes @ first + 0.01
    return nnls(causes * root[:, None], sizes * root)[0]
