"""What a forecast of A^14 means for risk and for intensive care."""

import numpy as np

from analytics.indicators import Array
from analytics.quantiles import probability_below
from analytics.risk import BAND_EDGES, BANDS


def band_probabilities(a14: Array) -> dict[str, float]:
    """The probability of each risk band, from the quantiles of A^14, which is what P predicts."""
    below = [0.0, *(probability_below(a14, edge) for edge in BAND_EDGES), 1.0]
    return dict(zip(BANDS, np.diff(below).tolist(), strict=True))


def probability_over_icu(a14: Array, fraction: float, beds: float) -> float:
    """The probability that f x A^14 passes C, the beds per 100,000."""
    return 1 - probability_below(fraction * a14, beds)


def probability_of_rise(weeks: Array) -> float:
    """The probability that next week has more cases than this one, from horizons x quantiles."""
    return 1 - probability_below(weeks[1], np.median(weeks[0]) + 0.5)
