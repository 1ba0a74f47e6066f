"""All that a forecast may look at: the counts up to its day, cleaned, and the calendar."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.indicators import Array, trailing
from analytics.renewal import COVID_SERIAL_INTERVAL, SerialInterval

HORIZONS = (1, 2, 3, 4)
_HOLIDAY_PRIOR = 0.7  # a holiday's cases against a working day's, until some have been seen
_TRAINING_ROWS = 12_000


@dataclass(frozen=True)
class History:
    """Daily cases by region, ending `gap` days before the forecast's reference date.

    Models learn from the `pooled` regions (by default, all) and predict every one. With `weekly`,
    the days are only a week's count spread out, and the last one ends a week.
    """

    cases: pd.DataFrame
    population: pd.Series
    pooled: Collection[str] | None = None
    gap: int = 0
    holidays: Collection[date] = ()
    weekly: bool = False
    serial_interval: SerialInterval = COVID_SERIAL_INTERVAL

    @cached_property
    def leads(self) -> list[int]:
        """Days from the last count to each predicted week's end; after a gap, this week's too."""
        return [self.gap + 7 * h for h in (0, *HORIZONS) if self.gap + h]

    @cached_property
    def pool(self) -> NDArray[np.bool_]:
        """Which columns to learn from."""
        return self.cases.columns.isin(self.cases.columns if self.pooled is None else self.pooled)

    @cached_property
    def people(self) -> Array:
        """Each region's population; infinite where unknown, so that nothing saturates."""
        people = self.population.reindex(self.cases.columns).to_numpy(dtype=float)
        return np.where(people > 0, people, np.inf)

    @cached_property
    def reported(self) -> Array:
        """The counts as given, with short gaps filled in."""
        return _fill_short_gaps(self.cases.to_numpy(dtype=float))

    @cached_property
    def daily(self) -> Array:
        """The counts without corrections, backlog dumps or the dip of holidays."""
        counts = self.cases.to_numpy(dtype=float)
        counts = _fill_short_gaps(np.where(counts < 0, np.nan, counts))
        counts = counts if self.weekly else _without_dumps(counts)
        return counts / np.where(self._is_holiday[: len(counts), None], self._holiday_factor, 1)

    @cached_property
    def week(self) -> Array:
        """The cleaned cases of the 7 days ending on each day."""
        return window_sum(self.daily, 7)

    @cached_property
    def origins(self) -> NDArray[np.int64]:
        """The past days to learn from, oldest first and ending on the last."""
        days = min(len(self.cases), 3 * 365)
        stride = 7 if self.weekly else max(2, days * int(self.pool.sum()) // _TRAINING_ROWS)
        return len(self.cases) - 1 - np.arange(0, days, stride)[::-1]

    def outcome(self, series: Array, lead: int) -> Array:
        """A series `lead` days after each origin; NaN where that has not come yet."""
        later = self.origins + lead
        return np.where((later < len(series))[:, None], series[later % len(series)], np.nan)

    def recency(self, half_life: float) -> Array:
        """A weight for each origin, as a column."""
        return 0.5 ** ((self.origins[-1] - self.origins)[:, None] / half_life)

    def reliance(self, half_life: float) -> Array:
        """Origins x regions: the recency, lowered where a week has few cases."""
        week = self.week[self.origins]
        return self.recency(half_life) * (week + 1) / (week + 101)

    def calendar_effect(self, lead: int) -> float:
        """The factor by which holidays lower the week that ends `lead` days after the last."""
        end = len(self.cases) + lead
        return float(
            np.where(self._is_holiday[max(end - 7, 0) : end], self._holiday_factor, 1).mean()
        )

    @cached_property
    def _is_holiday(self) -> NDArray[np.bool_]:
        days = pd.date_range(self.cases.index[0], periods=len(self.cases) + self.leads[-1])
        return days.isin(pd.DatetimeIndex(list(self.holidays))) & (days.day_of_week < 6)

    @cached_property
    def _holiday_factor(self) -> float:
        """Past holidays against the same weekday a week before and after."""
        total, holiday = np.nansum(self.reported[:, self.pool], axis=1), self._is_holiday
        days = np.flatnonzero(holiday[7 : max(len(total) - 7, 0)]) + 7
        usable = np.minimum.reduce([total[days], total[days - 7], total[days + 7]]) > 50
        days = days[usable & ~holiday[days - 7] & ~holiday[days + 7]]
        dips = np.log(total[days] / np.sqrt(total[days - 7] * total[days + 7]))
        return min(float(np.exp((dips.sum() + 2 * np.log(_HOLIDAY_PRIOR)) / (len(days) + 2))), 1)


def window_sum(counts: Array, days: int) -> Array:
    """The sum of the `days` ending on each day."""
    return trailing(counts, days).sum(axis=0)


def week_before(series: Array) -> Array:
    """Each day's value from 7 days earlier."""
    return trailing(series, 8)[0]


def _fill_short_gaps(counts: Array) -> Array:
    """Give an unknown day the mean of the week before it, if most of that week is known."""
    if not np.isnan(counts).any():
        return counts
    usual = pd.DataFrame(counts).rolling(8, min_periods=4).mean().to_numpy()
    return np.where(np.isnan(counts), usual, counts)


def _without_dumps(counts: Array) -> Array:
    """Cut a day that towers over the week on each side of it.

    What it may owe to the empty days just before stays in; the rest is old backlog.
    """
    padded = np.pad(counts, ((0, 7), (0, 0)), constant_values=np.nan)
    around = trailing(padded, 15)[:, 7:]
    highest = np.maximum(around[:7].max(axis=0), np.nan_to_num(around[8:]).max(axis=0))
    empty_before = np.cumprod(around[6::-1] == 0, axis=0).sum(axis=0)
    allowed = highest * (1 + empty_before)
    return np.where(
        (counts > 3 * highest + 30) & (highest > 0), np.minimum(counts, allowed), counts
    )
