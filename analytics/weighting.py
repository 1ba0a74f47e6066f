"""Whether trained weights help: the error before and after, on days that training never saw too."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from analytics.errors import prediction_errors


class Comparison(NamedTuple):
    """Mean absolute errors on the same days, each the mean of the regions' means."""

    classic: float
    weighted: float
    no_change: float
    days: int


def compare_weights(
    cases: pd.DataFrame,
    population: pd.Series,
    weights: Sequence[float],
    *,
    since: pd.Timestamp,
    real_time: bool,
) -> Comparison | None:
    """Compare predictions made from `since` on; None if there are none."""
    classic = prediction_errors(cases, population, real_time=real_time)
    weighted = prediction_errors(cases, population, weights=weights, real_time=real_time)
    both = classic.merge(weighted, on=["region_id", "date"], suffixes=("", "_weighted"))
    both = both[both["date"] >= since]
    if both.empty:
        return None
    means = both.groupby("region_id")[["error", "error_weighted", "no_change"]].mean().mean()
    return Comparison(means["error"], means["error_weighted"], means["no_change"], len(both))
