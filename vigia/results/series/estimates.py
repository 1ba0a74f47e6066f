"""The best estimate of the cases on every day up to the latest, with each week's uncertainty."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.cadence import WEEK
from analytics.indicators import trailing
from analytics.nowcast import Nowcast
from analytics.overdispersion import Z_95
from analytics.reporting import Mending
from analytics.reporting.imputation import impute
from vigia.results.selection import Selection
from vigia.results.series.nowcasts import RUNS_LOW, modelled_regions, nowcast_of
from vigia.results.series.reporting import complete_days, last_complete_day, mending_of

_PROJECTION_DOUBT = 0.3  # the sd of a projected day's log count, after a week of projecting


class Estimates(NamedTuple):
    """Frames of days x the chosen regions, which reach the data's last day.

    `daily` is the mended cases, completed by the nowcast. It is the series for R_t, and so may
    discount a jump. `week` is the total of the 7 days to each day with every unexplained jump
    kept, and `low` and `high` are its 95% interval. `complete` marks the days whose reported count
    is not expected to grow. `mending` covers the incomplete days too.
    """

    daily: pd.DataFrame
    week: pd.DataFrame
    low: pd.DataFrame
    high: pd.DataFrame
    complete: pd.Series
    mending: Mending

    def tail(self, days: int) -> "Estimates":
        """The last days of each frame, with the same mending."""
        frames = (self.daily, self.week, self.low, self.high)
        daily, week, low, high = (frame.tail(days) for frame in frames)
        return Estimates(daily, week, low, high, self.complete.tail(days), self.mending)


def estimates_of(selection: Selection) -> Estimates:
    """Mend the chosen regions' cases and complete their last days.

    Where incomplete days have no nowcast, or one that is known to run low, they would fake a
    decline. They are then estimated at no less than a projection from the complete days.
    """
    regions, modelled = selection.regions, modelled_regions(selection)
    mending, days = mending_of(selection, to_date=True), selection.snapshot.cases.index
    complete = pd.Series(complete_days(selection, days), days)
    nowcast, remarks = nowcast_of(selection)
    median, low, high = _with_nowcast(mending.cases[modelled], nowcast)
    is_floor = not complete.iloc[-1] and (nowcast is None or RUNS_LOW in remarks)
    if is_floor:
        median, low, high = _with_projection(median, low, high, last_complete_day(selection))
    week, low, high = (running_weeks(frame[regions]) for frame in (median, low, high))
    if nowcast and not is_floor:  # the days' errors partly cancel in their total
        low.iloc[-1], high.iloc[-1] = (nowcast.week.loc[regions, q] for q in (0.025, 0.975))
    jumps = running_weeks(mending.counted[regions] - mending.cases[regions])
    low, high = low.clip(upper=week) + jumps, high.clip(lower=week) + jumps.clip(lower=0)
    week = week + jumps  # negative where silent days are estimated, which only `high` allows for
    return Estimates(median[regions], week, low, high, complete, mending)


def _with_nowcast(cases: pd.DataFrame, nowcast: Nowcast | None) -> list[pd.DataFrame]:
    """The daily median and the ends of its 95% interval. Before the nowcast, all are `cases`."""
    if nowcast is None:
        return [cases] * 3
    frames = (f.reindex_like(cases) for f in (nowcast.median, nowcast.q025, nowcast.q975))
    return [frame.where(frame.notna(), cases) for frame in frames]


def _with_projection(
    median: pd.DataFrame, low: pd.DataFrame, high: pd.DataFrame, last_complete: pd.Timestamp
) -> list[pd.DataFrame]:
    """Raise the days after `last_complete` to a projection, and widen their interval upwards."""
    ahead = np.maximum((median.index - last_complete).days.to_numpy(), 0)[:, None]
    projected = impute(np.where(ahead > 0, np.nan, median))
    shortfall = _shortfall((projected - median)[median.index > last_complete])
    median = median + shortfall.reindex(median.index, fill_value=0)
    highest = median * np.exp(Z_95 * _PROJECTION_DOUBT * np.sqrt(ahead / WEEK))
    return [median, low, high.clip(lower=highest)]


def _shortfall(lacking: pd.DataFrame) -> pd.DataFrame:
    """What each week lacks against a projection, shared among the days that are under it.

    `lacking` is the projection less the count. A day above the projection offsets one below it:
    taking the higher of the two on every day would turn the noise of small counts into a rise.
    """
    lacking, week = lacking.fillna(0), np.arange(len(lacking))[::-1] // WEEK
    under = lacking.clip(lower=0)
    net, gross = (frame.groupby(week).transform("sum") for frame in (lacking, under))
    return (under * net.clip(lower=0) / gross).fillna(0)


def running_weeks(daily: pd.DataFrame) -> pd.DataFrame:
    """The total of the 7 days up to each day."""
    totals = trailing(daily.to_numpy(float), WEEK).sum(axis=0)
    return pd.DataFrame(totals.round(6), daily.index, daily.columns)
