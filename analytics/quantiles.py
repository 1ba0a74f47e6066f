"""The 23 levels at which forecasts and nowcasts are given, as in the forecast hubs."""

import numpy as np
from scipy.special import stdtrit

from analytics.indicators import Array

LEVELS = np.round([0.01, 0.025, *np.arange(1, 20) / 20, 0.975, 0.99], 3)
MEDIAN = 11
HEAVY_TAILED = stdtrit(4, LEVELS)  # Student's t: the shape assumed until errors have been seen


def at(level: float) -> int:
    """The position of a level."""
    return int(np.flatnonzero(np.isclose(LEVELS, level))[0])


def error_quantiles(errors: Array, prior_scale: float, prior_size: float = 30) -> Array:
    """The quantiles of past errors, drawn towards a heavy-tailed prior while they are few."""
    errors = errors[np.isfinite(errors)]
    prior = prior_scale * HEAVY_TAILED
    if not errors.size:
        return prior
    seen = np.quantile(errors, LEVELS)
    return prior + (seen - prior) * errors.size / (errors.size + prior_size)


def probability_below(quantiles: Array, value: float) -> float:
    """P(X < value) from X's quantiles, linear between them; beyond them, half the 1% tail."""
    if np.isnan(quantiles).any():
        return np.nan
    above = int(np.searchsorted(quantiles, value))
    if above in (0, len(LEVELS)):
        return 0.005 if above == 0 else 0.995
    pair = slice(above - 1, above + 1)
    return float(np.interp(value, quantiles[pair], LEVELS[pair]))
