"""How the error of the prediction P_t depends on R_t^7 (Cammarota 2021, chapter 3)."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from analytics.indicators import CLASSIC_WEIGHTS, DEFAULT_DELAY, Indicators, indicators
from analytics.messages import InputError

Binning = Literal["count", "width"]
BIN_SIZES = {"count": 20, "width": 0.2}
MAX_DELAY = 28


class Slope(NamedTuple):
    """A line fitted to log error against log distance, with the slope's 95% interval."""

    slope: float
    low: float
    high: float
    intercept: float
    r_squared: float
    points: int
    decades: float

    @property
    def suggests_power_law(self) -> bool:
        """A close fit with a slope other than 0, on at least 5 bins over a tenfold range."""
        enough = self.points >= 5 and self.decades >= 1
        return enough and self.r_squared >= 0.9 and self.low * self.high > 0


def prediction_errors(
    cases: pd.DataFrame,
    population: pd.Series,
    *,
    delay: int = DEFAULT_DELAY,
    weights: Sequence[float] = CLASSIC_WEIGHTS,
    real_time: bool = False,
) -> pd.DataFrame:
    """|P_t - A^14[t + delay]| for each region and day on which both exist.

    The columns are `region_id`, `date`, `rt7`, `error`, and `no_change`, the error of predicting
    that A^14 stays as it is.
    """
    return errors_of(indicators(cases, population, weights=weights, real_time=real_time), delay)


def errors_of(values: Indicators, delay: int) -> pd.DataFrame:
    """The errors of indicators that are already computed; see `prediction_errors`."""
    check_delay(delay)
    outcome = values.a14.shift(-delay)
    error = (values.p - outcome).abs().to_numpy()
    region, day = np.nonzero(np.isfinite(error.T))
    return pd.DataFrame(
        {
            "region_id": outcome.columns[region],
            "date": outcome.index[day],
            "rt7": values.rt7.to_numpy()[day, region],
            "error": error[day, region],
            "no_change": (values.a14 - outcome).abs().to_numpy()[day, region],
        }
    )


def check_delay(delay: int) -> None:
    """Refuse a delay that is out of range."""
    if not 1 <= delay <= MAX_DELAY:
        raise InputError(
            "The delay must be from 1 to {most} days; got {delay}.", most=MAX_DELAY, delay=delay
        )


def histogram(errors: pd.DataFrame, bins: Binning, size: float | None = None) -> pd.DataFrame:
    """The mean error and its standard error in bins of R_t^7.

    Bins are `size` wide, or hold `size` days each, with a remainder joining the last.
    """
    size = BIN_SIZES[bins] if size is None else size
    if not (size >= 2 and size % 1 == 0 if bins == "count" else 0.001 <= size <= 4):
        raise InputError(
            "A bin must hold 2 or more whole days or, with --bins width, be from 0.001 to 4 wide; "
            "got {size}.",
            size=size,
        )
    days = errors.dropna(subset="rt7").sort_values("rt7", kind="stable")
    if bins == "count":
        group = np.minimum(np.arange(len(days)) // size, max(len(days) // size - 1, 0))
    else:
        group = np.floor(np.round(days["rt7"].to_numpy() / size, 9))  # 0.6 / 0.2 is under 3
    table = days.groupby(group).agg(
        rt7_low=("rt7", "min"),
        rt7_high=("rt7", "max"),
        n=("error", "size"),
        mae=("error", "mean"),
        sem=("error", "sem"),
        mae_no_change=("no_change", "mean"),
    )
    if bins == "width":
        table["rt7_low"] = np.round(table.index * size, 9)
        table["rt7_high"] = np.round((table.index + 1) * size, 9)
    return table.reset_index(drop=True)


def distance_from_peak(bins: pd.DataFrame) -> pd.DataFrame:
    """Each bin's `distance` from the bin of greatest error, and its `side`: below or above."""
    centre = (bins["rt7_low"] + bins["rt7_high"]) / 2
    offset = centre - centre.iloc[int(bins["mae"].argmax())]
    points = bins.assign(distance=offset.abs(), side=np.where(offset < 0, "below", "above"))
    return points[(points["distance"] > 0) & (points["mae"] > 0)]


def log_log_slope(points: pd.DataFrame) -> Slope | None:
    """Least squares of log10 `mae` on log10 `distance`; None with fewer than 3 distances."""
    if points["distance"].nunique() < 3:
        return None
    x, y = np.log10(points["distance"].to_numpy()), np.log10(points["mae"].to_numpy())
    slope, intercept = np.polyfit(x, y, 1)
    unexplained = np.sum((y - slope * x - intercept) ** 2)
    margin = stdtrit(len(x) - 2, 0.975) * np.sqrt(unexplained / (len(x) - 2) / (len(x) * x.var()))
    r_squared = 1 - unexplained / (len(y) * y.var()) if y.var() else 0.0
    return Slope(slope, slope - margin, slope + margin, intercept, r_squared, len(x), np.ptp(x))
