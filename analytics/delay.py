"""How many days ahead P_t predicts best (Cammarota 2021, section 4.1)."""

from collections.abc import Sequence

import pandas as pd

from analytics.errors import errors_of
from analytics.indicators import CLASSIC_WEIGHTS, indicators

DELAYS = range(3, 11)


def error_by_delay(
    cases: pd.DataFrame,
    population: pd.Series,
    delays: Sequence[int] = DELAYS,
    *,
    weights: Sequence[float] = CLASSIC_WEIGHTS,
    real_time: bool = False,
) -> pd.DataFrame:
    """The mean of |P_t - A^14[t + r]| for each region and delay r, with its standard error."""
    values = indicators(cases, population, weights=weights, real_time=real_time)
    errors = pd.concat(errors_of(values, delay).assign(delay=delay) for delay in delays)
    table = errors.groupby(["region_id", "delay"]).agg(
        mae=("error", "mean"), sem=("error", "sem"), mae_no_change=("no_change", "mean")
    )
    return table.reset_index()


def pool(by_region: pd.DataFrame) -> pd.DataFrame:
    """The mean of the regions' means for each delay, with the standard error across regions."""
    if by_region["region_id"].nunique() == 1:
        return by_region.drop(columns="region_id").reset_index(drop=True)
    table = by_region.groupby("delay").agg(
        mae=("mae", "mean"), sem=("mae", "sem"), mae_no_change=("mae_no_change", "mean")
    )
    return table.reset_index()


def best_delay(errors: pd.DataFrame) -> int:
    """The delay of least error, in one region's table or a pooled one."""
    return int(errors["delay"].iloc[int(errors["mae"].argmin())])
