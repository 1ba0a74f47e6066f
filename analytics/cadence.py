"""The time step of a series, and the one way in which days are added up into weeks.

Frames always have a row for each day. In weekly data, each day holds a seventh of its week's count,
and the last day ends a week.
"""

from datetime import date, timedelta
from enum import Enum

import numpy as np
import pandas as pd
from epiweeks import Week
from numpy.typing import NDArray

WEEK = 7  # days
_SATURDAY = 5  # the last day of an epidemiological week
_DECIMALS = 6  # sevenths do not add up exactly


class Cadence(Enum):
    """How often a source gives a count."""

    DAILY = 1
    WEEKLY = WEEK

    @classmethod
    def of(cls, weekly: bool) -> "Cadence":
        """The cadence that a public `weekly=` argument stands for."""
        return cls.WEEKLY if weekly else cls.DAILY

    @property
    def days(self) -> int:
        """The days in one step."""
        return self.value

    def week_end(self, last_day: date) -> date:
        """The last day of the week that holds a series' last day.

        Weekly data keeps its source's weeks. Daily data takes epidemiological ones, to Saturday.
        """
        if self is Cadence.WEEKLY:
            return last_day
        return last_day + timedelta((_SATURDAY - last_day.weekday()) % WEEK)


def sum_weeks(daily: NDArray[np.float64 | np.bool_], *, pad: bool = False) -> NDArray[np.float64]:
    """Add an array's days, on its first axis, into weeks that end on its last day.

    First days that do not fill a week are dropped or, with `pad`, make a short first week.
    """
    first, whole = np.split(daily, [len(daily) % WEEK])
    weeks = whole.reshape(len(whole) // WEEK, WEEK, *daily.shape[1:]).sum(axis=1, dtype=float)
    return np.insert(weeks, 0, first.sum(axis=0), axis=0) if pad and len(first) else weeks


def to_weeks(
    daily: pd.DataFrame, ending: date | None = None, *, unfinished: bool = False
) -> pd.DataFrame:
    """Add days into weeks, each indexed by its last day. A week with an unknown day is unknown.

    Weeks end on the weekday of `ending`, by default that of the last day; `Cadence.week_end` gives
    the calendar's. A first week that lacks days is dropped. So is a last week that has not ended,
    unless `unfinished` asks for its total so far.
    """
    if not len(daily):
        return daily.astype(float)
    last = daily.index[-1]
    to_come = ((ending or last).weekday() - last.weekday()) % WEEK
    sums = sum_weeks(np.pad(daily.to_numpy(dtype=float), ((0, to_come), (0, 0))))
    ends = week_ends(last + timedelta(to_come), len(sums))
    weeks = pd.DataFrame(sums.round(_DECIMALS), ends, daily.columns)
    return weeks.iloc[:-1] if to_come and not unfinished else weeks


def week_ends(last: date, weeks: int) -> pd.DatetimeIndex:
    """The last day of each of so many weeks, up to the one that ends on `last`."""
    return pd.date_range(end=last, periods=weeks, freq=f"{WEEK}D", name="date")


def week_numbers(ends: pd.DatetimeIndex) -> pd.DataFrame:
    """The epidemiological `year` and `week` that hold most of the 7 days up to each of `ends`."""
    middles = (ends - timedelta(WEEK // 2)).date
    numbers = [Week.fromdate(day).weektuple() for day in middles]
    return pd.DataFrame(numbers, ends, ["year", "week"], dtype=int)
