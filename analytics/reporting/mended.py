"""The result of mending: the counts, what was found in them, and how sure the last days are."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.cadence import WEEK
from analytics.reporting.faults import BACKLOG, BATCH, CORRECTION, STOPPED
from analytics.reporting.imputation import impute
from analytics.reporting.totals import LONGEST_STOP, follows

_FLAGS = ("", BATCH, STOPPED, BACKLOG, CORRECTION)
_JUMP_DOUBT = 0.2
_DOUBT_PER_WEEK = 0.3


@dataclass(frozen=True)
class Mending:
    """Frames of days x regions, and a row of `findings` for each fault, with `mending.COLUMNS`.

    `cases` is the series for R_t and the forecast, which may discount a jump. `counted` keeps
    every jump that no gap explains, and is the series for headlines, tables and alerts. Both are
    NaN where a count is unknown.

    A finding that is not `settled` reaches the last day, and later days may change it. A total's
    finding names the `part` that it comes from, if any. `parts` gives the regions that add up to
    each total.
    """

    reported: pd.DataFrame
    cases: pd.DataFrame
    findings: pd.DataFrame
    parts: Mapping[str, list[str]] = field(default_factory=dict)
    with_jumps: pd.DataFrame | None = None

    @property
    def counted(self) -> pd.DataFrame:
        """The mended cases, with every unexplained jump left as it was reported."""
        return self.cases if self.with_jumps is None else self.with_jumps

    @cached_property
    def filled(self) -> pd.DataFrame:
        """The mended cases, with short gaps and estimated last days drawn from all regions."""
        cases = self.cases.copy()
        for region, found in self.open[self.open["mended"] != self.open["reported"]].iterrows():
            cases.loc[found["start"] :, region] = np.nan
        counts = impute(cases.to_numpy(dtype=float))
        return self.cases.mask(~np.isnan(counts), counts)

    @cached_property
    def flags(self) -> pd.DataFrame:
        """The kind of fault on each day, or an empty string."""
        return self.flags_within(1)

    def flagged(self, kind: str) -> pd.DataFrame:
        """Whether each day has a fault of this kind. It is far lighter than comparing `flags`."""
        found = self._flag_numbers == _FLAGS.index(kind)
        return pd.DataFrame(found, self.cases.index, self.cases.columns)

    @cached_property
    def _flag_numbers(self) -> NDArray[np.int8]:
        """Each day's flag, as its position in `_FLAGS`."""
        numbers = np.zeros(self.cases.shape, dtype=np.int8)
        days, found = self.cases.index, self.findings
        starts, ends = days.searchsorted(found["start"]), days.searchsorted(found["end"], "right")
        regions = self.cases.columns.get_indexer(pd.Index(found["region"]))
        for start, end, region, kind in zip(starts, ends, regions, found["kind"], strict=True):
            numbers[start:end, region] = _FLAGS.index(kind)
        return numbers

    def flags_within(self, days: int) -> pd.DataFrame:
        """The kind of the latest fault in the `days` that end on each day, or an empty string."""
        numbers, steps = self._flag_numbers, np.arange(len(self.cases))[:, None]
        latest = np.maximum.accumulate(np.where(numbers > 0, steps, 0), axis=0)
        recent = np.where(steps - latest < days, np.take_along_axis(numbers, latest, 0), 0)
        kinds = np.array(_FLAGS, dtype=object)[recent]
        return pd.DataFrame(kinds, self.cases.index, self.cases.columns, dtype=object)

    @cached_property
    def open(self) -> pd.DataFrame:
        """The findings that are not settled, by region, less those that a total inherits."""
        found = self.findings
        return found[~found["settled"] & (found["part"] == "")].set_index("region")

    @cached_property
    def doubt(self) -> pd.Series:
        """By region, the standard deviation that its last days add to the log of its level.

        A total that is mended for its parts adds up theirs, each times its share of the cases.
        """
        weeks = ((self.open["end"] - self.open["start"]).dt.days + 1) / WEEK
        doubt = (_DOUBT_PER_WEEK * weeks).where(self.open["kind"] == STOPPED, _JUMP_DOUBT)
        doubt = doubt.clip(upper=1.0).reindex(self.cases.columns, fill_value=0.0)
        found = self.findings[~self.findings["settled"] & (self.findings["part"] != "")]
        for total, start in zip(found["region"], found["start"], strict=True):
            week = self._week_before(start)[self.parts[total]]
            doubt[total] = doubt[week.index] @ week / max(week.sum(), 1)
        return doubt

    @cached_property
    def upside(self) -> pd.Series:
        """By region, how much its last week's log count gains if a discounted last jump is real."""
        jumps = self.open[self.open["kind"] == BACKLOG]
        cut = (jumps["reported"] - jumps["mended"]).reindex(self.cases.columns, fill_value=0.0)
        return np.log1p(cut.clip(lower=0) / (self.cases.tail(WEEK).sum().clip(lower=0) + 1))

    @cached_property
    def silent_days(self) -> int:
        """The last days on which no region reported, if those that stopped had most of the cases.

        A small region's zeros prove nothing alone, but are part of a silence that all share.
        """
        stops = self.open.loc[self.open["kind"] == STOPPED, "start"]
        if stops.empty:
            return 0
        heard = self.reported.clip(lower=0).fillna(0)
        for region, start in stops.items():
            heard.loc[start:, region] = 0
        end = len(np.trim_zeros(heard.sum(axis=1).to_numpy(), "b"))
        week = heard.iloc[:end].tail(WEEK).sum()
        return len(heard) - end if week[stops.index].sum() > week.sum() / 2 else 0

    def lacking(self, total: str) -> list[str]:
        """The provinces that a total leaves out, as they have been silent too long to estimate."""
        parts = self.parts[total]
        counts, found = self.reported[[total, *parts]].to_numpy(dtype=float), []
        stops = self.open[self.open["mended"].isna() & self.open.index.isin(parts)]
        for part, start in zip(stops.index, stops["start"], strict=True):
            first = int(self.cases.index.searchsorted(start))
            missing = np.full(len(counts) - first, self._week_before(start)[part] / WEEK)
            too_long = len(missing) > WEEK * LONGEST_STOP
            if too_long and follows(counts, 0, range(1, counts.shape[1]), first, missing, WEEK):
                found.append(part)
        return found

    def until(self, day: pd.Timestamp) -> "Mending":
        """This mending without the days after `day`."""
        found = self.findings[self.findings["start"] <= day]
        found = found.assign(end=found["end"].clip(upper=day))
        reported, cases, counted = (f.loc[:day] for f in (self.reported, self.cases, self.counted))
        return Mending(reported, cases, found, self.parts, counted)

    def _week_before(self, day: pd.Timestamp) -> pd.Series:
        return self.cases[self.cases.index < day].tail(WEEK).sum()
