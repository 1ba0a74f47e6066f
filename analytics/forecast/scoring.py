"""Scores of quantile forecasts."""

import numpy as np

from analytics.indicators import Array
from analytics.quantiles import LEVELS, at


def weighted_interval_score(quantiles: Array, outcome: Array, levels: Array = LEVELS) -> Array:
    """WIS: twice the mean pinball loss over the last axis (Bracher et al. 2021)."""
    error = np.asarray(outcome)[..., None] - quantiles
    return 2 * np.maximum(levels * error, (levels - 1) * error).mean(axis=-1)


def covers(quantiles: Array, outcome: Array, interval: float) -> Array:
    """1 where the outcome is within the central `interval`, such as 0.95, else 0."""
    low, high = quantiles[..., at(0.5 - interval / 2)], quantiles[..., at(0.5 + interval / 2)]
    return ((outcome >= low) & (outcome <= high)).astype(float)
