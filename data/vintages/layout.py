"""Laying out joined releases as frames, with a row for each day and a column for each region."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np
import pandas as pd
import polars as pl
from numpy.typing import NDArray

from data.messages import DataError
from data.parsing.dates import day_number
from data.regions import NAMES, is_department, province_of
from data.release import About
from data.vintages.dating import dated_cases, dated_parts
from data.vintages.joining import NOBODY, Joined, by_region, total_of
from data.vintages.onset import DateBy, Draw
from data.vintages.silence import Silence, silences
from data.vintages.totals import Sum, sums_across_files

_QUIET_DAYS = 31  # a shorter gap between two line lists is a time with no case
_SILENT_WEEKS = 2  # one empty week is left to the nowcast


@dataclass(frozen=True)
class Layout:
    """The frames of joined releases, from their first day or from `since`."""

    joined: Joined
    date_by: DateBy = "onset"
    draw: Draw = "uniform"
    since: date | None = None

    @cached_property
    def cases(self) -> pd.DataFrame:
        """The cases, as days x regions. Every other frame has the same days and regions."""
        joined, about = self.joined, self.joined.about
        listed = about.habits.lists_cases
        cells = dated_cases(joined, self.date_by, self.draw) if listed else self._cells("cases")
        of_province = about.habits.area == "province"  # an export with no case is still news
        if cells.is_empty() and not (self.since or of_province):
            raise DataError(
                "There are no cases up to {date}. Choose a later date.", date=str(joined.last)
            )
        first = self.since or self._first_day(cells)
        present = set(cells["region"].unique())
        if of_province:
            present |= {region for release in joined.releases for region in release.about.names}
        if about.habits.area == "country":
            present |= set(NAMES)
        elif total := total_of(about):
            departments = [r for r in present if self.joined.level(r) == "department"]
            present |= {total, *map(province_of, departments)}
        present |= {t for t, (parts, _) in self.sums_across_files.items() if set(parts) <= present}
        order = sorted(present, key=lambda region: (self.joined.level(region) != "country", region))
        cases = self._frame(cells, order, pd.date_range(first, joined.last, name="date"))
        for region, day in self._unreported if of_province and not listed else ():
            if region in cases:
                cases.loc[pd.Timestamp(day) : pd.Timestamp(day + timedelta(6)), region] = np.nan
        return cases

    def counts(self, measure: str) -> pd.DataFrame | None:
        """Cases, deaths, icu, tests or imported cases; None if there are none."""
        if measure == "cases":
            return self.cases
        cells = self._cells(measure)
        if cells.is_empty():
            return None
        return self._frame(cells, list(self.cases.columns), self.cases.index)

    def weekly(self, measure: str) -> pd.DataFrame | None:
        """A measure of weekly data, as its whole weeks x regions, by each week's last day."""
        daily = self.counts(measure)
        return None if daily is None else daily.rolling(7).sum().iloc[::-7][::-1].round(6)

    def ages(self) -> dict[str, pd.DataFrame]:
        """The counts by age for each measure that has them, as frames of days x (region, band)."""
        regions = [region for region in self.cases if self.joined.level(region) != "department"]
        ageless = [at for at, r in enumerate(self.joined.releases) if r.about.predates_ages]
        unknown = np.isin(self._owners(regions, self.cases.index), ageless)
        ages = {}
        for measure in ("cases", "deaths", "icu", "tests"):
            bands = self._cells(f"{measure}_by_age").partition_by("age", as_dict=True)
            frames = {
                band: self._frame(bands[band,], regions, self.cases.index).mask(unknown)
                for band in sorted((band for (band,) in bands), key=age_order)
            }
            if frames:
                wide = pd.concat(frames, axis=1, names=["age"]).swaplevel(axis=1)
                ages[measure] = wide[[(region, band) for region in regions for band in frames]]
        if "tests" in ages:  # a virus may have been looked for and never found
            ages = {"cases": ages["tests"] * 0} | ages
        return ages

    @cached_property
    def sums_across_files(self) -> dict[str, Sum]:
        """The totals of joined tables that have to be added up again."""
        return sums_across_files(self.joined)

    @cached_property
    def silences(self) -> list[Silence]:
        """The provinces whose rows stop short of a weekly file's end."""
        return silences(self.joined)

    def _first_day(self, cases: pl.DataFrame) -> date:
        """The frames' first day.

        A list starts at its first case, or at its export's start if earlier.
        """
        habits, first = self.joined.about.habits, self.joined.first
        if not habits.lists_cases:
            return first
        days = cases["date"].sort().head(1).to_list()
        return min([*days, first]) if habits.area == "province" else days[0]

    @cached_property
    def _unreported(self) -> list[tuple[str, date]]:
        """The regions and weeks, by their first day, that none of their facilities has reported."""
        everyone, pending = (self.joined.cells(m) for m in ("facilities", "facilities_pending"))
        weeks = everyone.join(pending, ["region", "date"]).with_columns(
            silent=pl.col("count") == pl.col("count_right")
        )
        whole = weeks.group_by("date").agg(pl.col("silent").all()).filter("silent")
        departments = weeks.filter("silent").select("region", "date").rows()
        return [
            *((region, day) for region, day in departments if is_department(region)),
            *((total, day) for total in self.joined.about.totals for day in whole["date"]),
        ]

    def _cells(self, measure: str) -> pl.DataFrame:
        if self.joined.about.habits.lists_cases and measure in ("cases_by_age", "imported"):
            return dated_parts(self.joined, measure, self.date_by, self.draw)
        return self.joined.cells(measure).filter(pl.col("date") <= self.joined.last)

    def _rows(self, days: pd.DatetimeIndex) -> NDArray[np.int64]:
        """Each day's row in the joined releases; an onset may come before their first."""
        return (np.arange(len(days)) + (days[0].date() - self.joined.first).days).clip(0)

    def _owners(self, regions: list[str], days: pd.DatetimeIndex) -> NDArray[np.int32]:
        return self.joined.owners(regions)[self._rows(days)]

    def _frame(
        self, cells: pl.DataFrame, regions: list[str], days: pd.DatetimeIndex
    ) -> pd.DataFrame:
        """Add cells into a frame. A day with no cell is zero or unknown, by the source's habits."""
        about, cells = self.joined.about, cells.filter(pl.col("date") >= days[0].date())
        own = sorted({*regions, *cells["region"].unique()})
        at = {region: index for index, region in enumerate(own)}
        row = cells["date"].to_physical().to_numpy().astype(np.int64) - day_number(days[0].date())
        position, size = row * len(own) + by_region(cells, at), len(days) * len(own)
        values = np.bincount(position, cells["count"].to_numpy(), size).astype(float, copy=False)
        if not about.habits.absent_is_zero:
            values[np.bincount(position, minlength=size) == 0] = np.nan
        values = values.reshape(len(days), len(own))
        if total := total_of(about):
            _add_up(values, at, total, about)
        if len(self.joined.releases) > 1 and total:
            values[self._uncovered(own, days) & (values == 0)] = np.nan
        for silence in self.silences:
            if silence.weeks >= _SILENT_WEEKS:
                within = [province_of(region) == silence.province for region in own]
                values[np.ix_(days >= pd.Timestamp(silence.since), within)] = np.nan
        for whole, (parts, mixed) in self.sums_across_files.items():
            if {whole, *parts} <= set(at):
                terms, rows = values[:, [at[part] for part in parts]], mixed[self._rows(days)]
                optional = [self.joined.level(part) == "unspecified" for part in parts]
                sums = np.where(optional, np.nan_to_num(terms), terms).sum(axis=1)
                values[rows, at[whole]] = sums[rows]
        return pd.DataFrame(values, days, pd.Index(own, name="region_id"), copy=False)[regions]

    def _uncovered(self, regions: list[str], days: pd.DatetimeIndex) -> NDArray[np.bool_]:
        uncovered = self._owners(regions, days) == NOBODY
        if not self.joined.about.habits.lists_cases:
            return uncovered
        gap = pd.Series(uncovered.all(axis=1))
        length = gap.groupby((~gap).cumsum()).transform("sum")
        return (gap & (length > _QUIET_DAYS)).to_numpy()[:, None]


def age_order(band: str) -> tuple[float, ...]:
    """Sort bands such as "0-28 d", "6-11 m", "2-4" and "80+" by age, and the unknown last."""
    in_a_year = {"d": 365, "m": 12}.get(band[-1], 1)
    return tuple(int(age) / in_a_year for age in re.findall(r"\d+", band)) or (np.inf,)


def _add_up(values: NDArray[np.float64], at: dict[str, int], total: str, about: About) -> None:
    everyone = values.sum(axis=1)
    for region in filter(is_department, at if about.argentine else ()):
        values[:, at[province_of(region)]] += values[:, at[region]]
    values[:, at[total]] = everyone
