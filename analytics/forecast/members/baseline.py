"""The forecast hubs' baseline: last week again, with past weekly changes as its spread.

    y[t+h] = max(y[t] + e_1 + ... + e_h, 0)

Each e is drawn from all past weekly changes and their negatives. It reads the counts as reported.
"""

import numpy as np

from analytics.forecast.history import History, window_sum
from analytics.forecast.prediction import Prediction
from analytics.forecast.signals import Signals
from analytics.quantiles import LEVELS

_WALKS = 2000


def predict(history: History, state: Signals) -> Prediction:
    """Quantiles of seeded random walks, mirrored so that the median is exactly last week."""
    weeks = np.maximum(window_sum(history.reported, 7)[::-7][::-1], 0)
    steps = [-(-lead // 7) for lead in history.leads]
    draws = np.random.default_rng(0).random((steps[-1], _WALKS))
    result = np.zeros((len(steps), weeks.shape[1], len(LEVELS)))
    for region, past in enumerate(weeks.T):
        changes = np.diff(past)[np.isfinite(np.diff(past))]
        if not changes.size:  # a single week has only its counting noise to go by
            changes = np.sqrt(2 * np.nan_to_num(past[-1:]))
        changes = np.concatenate([changes, -changes])
        walks = np.cumsum(changes[(draws * len(changes)).astype(int)], axis=0)
        spread = np.quantile(np.sort(np.hstack([walks, -walks])), LEVELS, axis=1).T
        spread[0] = np.quantile(changes, LEVELS)
        result[:, region] = np.maximum(past[-1] + spread[np.array(steps) - 1], 0)
    return Prediction(result)
