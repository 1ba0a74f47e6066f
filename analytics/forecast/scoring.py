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


def rank_bounds(quantiles: Array, outcome: Array) -> tuple[Array, Array]:
    """The levels of the nearest quantiles under and over the outcome; 0 and 1 past the ends.

    The outcome's rank in its forecast lies between them, also where counts tie with quantiles.
    """
    levels, outcome = np.concatenate([[0], LEVELS, [1]]), np.asarray(outcome)[..., None]
    return levels[(quantiles < outcome).sum(axis=-1)], levels[1 + (quantiles <= outcome).sum(-1)]


def share_below(low: Array, high: Array) -> Array:
    """For each level, the share of outcomes under its quantile, from their `rank_bounds`.

    A tie is shared evenly among the levels that it spans (Czado, Gneiting and Held 2009), so a
    calibrated forecast of small counts also gives the levels themselves.
    """
    return np.clip((LEVELS[:, None] - low) / (high - low), 0, 1).mean(axis=1)
