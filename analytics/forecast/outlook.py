"""What a forecast of cases means: for the risk band, and against this week."""

import numpy as np
import pandas as pd

from analytics.indicators import Array
from analytics.quantiles import probability_below
from analytics.risk import BAND_EDGES, BANDS

_LEAST_GROWTH, _LEAST_CASES = 0.05, 10  # that a rise must add to be worth naming


def band_probabilities(a14: Array) -> dict[str, float]:
    """The probability of each risk band, from the quantiles of A^14, which is what P predicts."""
    below = [0.0, *(probability_below(a14, edge) for edge in BAND_EDGES), 1.0]
    return dict(zip(BANDS, np.diff(below).tolist(), strict=True))


def probability_of_rise(weeks: Array) -> float:
    """The probability that next week has more cases than this one, from horizons x quantiles."""
    return 1 - probability_below(weeks[1], np.median(weeks[0]) + 0.5)


def is_clear_rise(now: pd.Series, then: pd.Series) -> pd.Series:
    """Whether a week's count passes another's by 5%, by 10 cases, and by twice its noise."""
    return then - now >= np.maximum(np.maximum(_LEAST_GROWTH * now, 2 * now**0.5), _LEAST_CASES)
