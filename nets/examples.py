"""From one region's daily cases to the network's inputs."""

import numpy as np
import pandas as pd

from analytics.indicators import DEFAULT_DELAY, extend, indicators, trailing
from nets.settings import Examples


def examples(cases: pd.Series, population: float, weights: int) -> tuple[Examples, pd.Index]:
    """The days on which P_t and its outcome are both defined, and their dates."""
    values = indicators(cases.to_frame("region"), pd.Series({"region": population}))
    outcome = values.a14.shift(-DEFAULT_DELAY).to_numpy()
    usable = np.isfinite(values.p.to_numpy() + outcome)[:, 0]
    padded = np.concatenate([np.full(7, np.nan), cases.to_numpy(dtype=float)])
    # For each day t, N[t-9] ... N[t+4]; and within it, for each R, N[s-6] ... N[s+1].
    spans = trailing(extend(padded), 14)[:, 11:].T[usable]
    windows = np.lib.stride_tricks.sliding_window_view(spans, 8, axis=1)
    denominator, numerator = windows[..., :weights], windows[..., 5:]
    # The network leaves out an R whose denominator is 0, so that stands for any undefined one.
    defined = (np.isfinite(denominator.sum(axis=2)) & (numerator.sum(axis=2) >= 0))[..., None]
    inputs = (np.where(defined, denominator, 0), np.where(defined, numerator, 0))
    rows = Examples(inputs[0], inputs[1], values.a14.to_numpy()[usable], outcome[usable])
    return rows, cases.index[usable]
