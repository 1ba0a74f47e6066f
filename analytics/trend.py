"""The trend: the chance that R_t exceeds 1, in five words, with the cut-offs that CDC uses."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from analytics.overdispersion import Z_95

GROWING, LIKELY_GROWING, UNCLEAR = "growing", "likely-growing", "unclear"
LIKELY_DECLINING, DECLINING, UNKNOWN = "likely-declining", "declining", "unknown"
TRENDS = (DECLINING, LIKELY_DECLINING, UNCLEAR, LIKELY_GROWING, GROWING)
FIRM_TRENDS = (DECLINING, GROWING)
RISING_TRENDS, FALLING_TRENDS = (GROWING, LIKELY_GROWING), (DECLINING, LIKELY_DECLINING)


def chance_above_one(mean: pd.DataFrame, low: pd.DataFrame, high: pd.DataFrame) -> pd.DataFrame:
    """The chance that R exceeds 1, given its 95% interval: Phi(log(mean) / sd).

    log R is taken as normal, with the sd of the half of the interval that faces 1.
    """
    facing = low.where(mean > 1, high).to_numpy()
    sd = np.abs(np.log(facing / mean.to_numpy())) / Z_95
    return pd.DataFrame(ndtr(np.log(mean.to_numpy()) / sd), mean.index, mean.columns)


def trend_of(chance_growing: float) -> str:
    """One of `TRENDS`, or `UNKNOWN` where the chance is NaN."""
    if np.isnan(chance_growing):
        return UNKNOWN
    if chance_growing > 0.75:
        return GROWING if chance_growing > 0.9 else LIKELY_GROWING
    if chance_growing < 0.25:
        return DECLINING if chance_growing < 0.1 else LIKELY_DECLINING
    return UNCLEAR
