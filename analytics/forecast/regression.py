"""The ridge regression that several members use.

It is refitted along the past, each time on earlier outcomes only, so that its past errors are out
of sample.
"""

import numpy as np
from numpy.typing import NDArray

from analytics.cadence import WEEK
from analytics.forecast.history import History
from analytics.forecast.prediction import Growth
from analytics.indicators import Array

Features = NDArray[np.floating]

_REFITS = 6  # times that a replay learns again, the last being today
_HALF_LIFE = 730  # days, of a past origin's weight
_TOLERANCE = 0.1  # for each week ahead: the log error past which a row weighs less
_LARGEST_GROWTH = 4.0  # a soft limit on the log scale, up or down


def ridge_growth(
    history: History, past: Features, latest: Features, priors: Array, penalty: float
) -> Growth:
    """The `replayed_ridge` of each lead. `priors` is leads x origins x regions of log growth."""
    fits = [
        replayed_ridge(history, lead, past, latest, prior, penalty)
        for lead, prior in zip(history.leads, priors, strict=True)
    ]
    return Growth(np.stack(fits))


def replayed_ridge(
    history: History, lead: int, past: Features, latest: Features, prior: Array, penalty: float
) -> Array:
    """Origins x regions: prior + x b, where b minimises sum w (y - prior - x b)^2 + penalty |b|^2.

    y is the log growth in `lead` days. The features x are `past`, origins x pooled regions x
    features, and `latest`, regions x features. Each origin's b comes from outcomes known by then.
    The weights w favour recent origins and large counts, and fall where y is far from the prior,
    as in Huber's loss.
    """
    target = (history.log_growth(history.week, lead) - prior)[:, history.pool]
    weights = history.reliance(_HALF_LIFE)[:, history.pool]
    weights = np.nan_to_num(weights / np.maximum(np.abs(target) / (_TOLERANCE * lead / WEEK), 1))
    root = np.sqrt(weights).astype(past.dtype)
    rows, target = past * root[..., None], (np.nan_to_num(target) * root).astype(past.dtype)

    size, origins = past.shape[-1], history.origins
    gram, moments, learned = penalty * np.eye(size), np.zeros(size), 0
    fitted = np.zeros(target.shape)
    refits = np.linspace(0, len(origins) - 1, _REFITS + 1).astype(int)[1:]
    for first, stop in zip(refits, [*refits[1:], len(origins)], strict=True):
        known = int(np.searchsorted(origins, origins[first] - lead, "right"))
        new = rows[learned:known].reshape(-1, size)
        gram += new.T @ new
        moments += new.T @ target[learned:known].ravel()
        learned, slopes = known, np.linalg.solve(gram, moments).astype(past.dtype)
        fitted[first:stop] = past[first:stop] @ slopes
    return softly_capped(prior + history.assembled(fitted, latest @ slopes))


def softly_capped(growth: Array) -> Array:
    """limit x tanh(growth / limit): small growth is left alone."""
    return _LARGEST_GROWTH * np.tanh(growth / _LARGEST_GROWTH)
