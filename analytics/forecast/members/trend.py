"""Recent growth, fading and slowed by saturation. From one week to the next, on the log scale,

    rate' = DAMPING x rate - SATURATION x (the week's cases, in percent of the population)

The first rate blends the region's own growth over 7 and 4 days with the common one.
"""

import numpy as np

from analytics.cadence import WEEK
from analytics.forecast.calibration import calibrated
from analytics.forecast.history import History
from analytics.forecast.prediction import Growth
from analytics.forecast.signals import Signals
from analytics.indicators import Array

DAMPING = 0.65  # the part of a week's growth that lasts into the next
SATURATION = 0.1  # the weekly growth lost for each 1% of the population reported in a week


def predict(history: History, state: Signals) -> Growth:
    """The damped trend at each origin, scaled by how much of it came true at earlier ones."""
    rate = state.blended(
        (state.own[WEEK] + state.own[4]) / 2, (state.common[WEEK] + state.common[4]) / 2
    )
    return Growth(calibrated(history, damped(history, state, rate)))


def damped(history: History, state: Signals, rate: Array) -> Array:
    """Leads x origins x regions of log growth: a weekly `rate`, run forward and added up."""
    path = [np.zeros_like(rate)]
    for _ in range(history.leads[-1] // WEEK + 1):
        rate = DAMPING * rate - SATURATION * state.attack * np.exp(path[-1])
        path.append(path[-1] + rate)
    return history.at_leads(np.stack(path), range(len(path)))
