"""A robust ridge regression on the last days' growth and on incidence, over all regions.

    log growth = the damped trend + b . features

Each lead has its own b. The ridge pulls it to 0, so few data predict the damped trend.
"""

import numpy as np

from analytics.cadence import WEEK
from analytics.forecast.history import History, window_sum
from analytics.forecast.members.trend import damped
from analytics.forecast.prediction import Growth
from analytics.forecast.regression import ridge_growth
from analytics.forecast.signals import Signals
from analytics.indicators import Array

_PENALTY = 5.0


def predict(history: History, state: Signals) -> Growth:
    """Fit a regression for each lead, and give its growth at each origin."""
    x = np.nan_to_num(np.stack(list(features(history, state).values()), axis=-1))
    rate = (state.own[WEEK] + state.own[4] + state.common[WEEK] + state.common[4]) / 4
    return ridge_growth(history, x[:, history.pool], x[-1], damped(history, state, rate), _PENALTY)


def features(history: History, state: Signals) -> dict[str, Array]:
    """Each feature as origins x regions. An attack rate is weekly cases per 100 people."""
    own, common, attack = state.own, state.common, state.attack
    month = window_sum(history.daily, 4 * WEEK)[history.origins]
    return {
        **{f"own growth over {days} days": growth for days, growth in own.items()},
        **{f"common growth over {days} days": growth for days, growth in common.items()},
        **{
            f"credible growth over {days} days": own[days] * state.credibility for days in (WEEK, 4)
        },
        "attack rate": attack,
        "root of the attack rate": np.sqrt(attack),
        "next week's attack rate": attack * np.exp((own[4] + common[4]) / 2),
        "mean attack rate of 4 weeks": 100 * month / 4 / history.people,
    }
