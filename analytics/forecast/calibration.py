"""Scaling a model's predicted growth by how much of it came true at past origins."""

import numpy as np

from analytics.forecast.history import History
from analytics.indicators import Array

HALF_LIFE = 180  # days, of a past error's weight
_LARGEST = 2.5


def log_growth(history: History, series: Array, lead: int) -> Array:
    """What a model predicts: how `series` grew in the `lead` days after each origin."""
    return np.log((history.outcome(series, lead) + 1) / (series[history.origins] + 1))


def calibration(history: History, lead: int, predicted: Array) -> float:
    """The slope of past weekly growth on the `predicted`, where it clearly differs from 1.

    It nears 0 where the trends were only noise, and passes 1 where growth did not fade. Within
    1.4 standard errors of 1 it is 1, and beyond them it is shrunk as by James and Stein.
    """
    errors = log_growth(history, history.week, lead) - predicted
    usable = np.isfinite(errors) & history.pool
    weighted = history.reliance(HALF_LIFE) * predicted
    # Regions err together, so each origin is one observation; those that overlap count for less.
    pulls, sizes = (np.where(usable, weighted * by, 0).sum(axis=1) for by in (errors, predicted))
    overlap = (lead + 7) / 2 / np.diff(history.origins).max(initial=1)
    independent = usable.any(axis=1).sum() / overlap
    if independent < 2 or sizes.sum() < 1e-12 or not pulls.sum():
        return 1.0
    change = pulls.sum() / sizes.sum()
    variance = overlap * np.sum((pulls - change * sizes) ** 2) / sizes.sum() ** 2
    doubt = variance / change**2 + 1 / independent
    return float(np.clip(1 + change * max(1 - 2 * doubt, 0), 0, _LARGEST))
