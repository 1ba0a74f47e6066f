"""Severity: deaths and admissions by week, their share of cases, positivity, and beds in use."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.cadence import to_weeks
from analytics.indicators import PER_PEOPLE
from analytics.quantiles import MEDIAN
from analytics.severity.beds import beds_in_use
from analytics.severity.lags import Lags
from analytics.severity.outcome_weeks import SETTLED, OutcomeWeeks
from analytics.severity.shares import Share, corrected_share, proportion, share_positive, window
from vigia.results.exports import Table
from vigia.results.forecast.forecasts import WEEKLY, Outlook, week_ends
from vigia.results.selection import Selection
from vigia.results.series.nowcasts import Target, modelled_regions
from vigia.results.series.reporting import mend_frame
from vigia.results.severity import outcomes
from vigia.results.severity.outcomes import Recorded

SHARE_WEEKS = 4
_LONGER_WEEKS = 8  # for the latest share, where the last four hold too few outcomes
_BED_WEEKS, _LAG_DAYS = 52, 21


class Estimate(NamedTuple):
    """A share, its 95% interval, and the outcomes of the `weeks` to `end` that it rests on."""

    share: float
    low: float
    high: float
    outcomes: float
    weeks: int
    end: pd.Timestamp


class Severity(NamedTuple):
    """One outcome (deaths or admissions) and the settled cases, by week, for several regions.

    `ends` has the weeks' last days.
    """

    target: Target
    series: OutcomeWeeks
    lags: Lags
    ends: pd.DatetimeIndex
    regions: pd.Index
    recorded: Recorded

    def shares(self, region: str, weeks: int = SHARE_WEEKS) -> pd.DataFrame:
        """A region's corrected share, its interval and the naive share, in weeks with outcomes."""
        series = self.series.of(self.regions.get_loc(region))
        shares = _frame(corrected_share(series, self.lags, weeks), self.ends)
        naive = proportion(
            window(series.seen, weeks), window(series.cases * series.known, weeks)
        ).share
        return shares.assign(naive=naive[:, 0]).where(series.known[:, [0] * 5] > 0)

    def latest(self, region: str) -> Estimate | None:
        """A region's share in the last weeks with outcomes on record; None if they are too few."""
        coming_in = self.ends[self.series.known.any(axis=1)]
        for weeks in (SHARE_WEEKS, _LONGER_WEEKS) if len(coming_in) else ():
            row = self.shares(region, weeks).loc[coming_in[-1]]
            if pd.notna(row["share"]):
                end = min(coming_in[-1], self.recorded.mending.cases.index[-1])
                span = min(weeks, len(coming_in))
                return Estimate(row["share"], row["low"], row["high"], row["outcomes"], span, end)
        return None


def severity_of(selection: Selection, target: Target) -> Severity:
    """Relate an outcome to the mended cases, in the chosen regions and the provinces."""
    outcome = outcomes.recorded(selection, target)
    selection.need_days(7)
    cases = mend_frame(selection, selection.cases).filled[modelled_regions(selection)]
    series = outcomes.outcome_weeks(selection, cases, outcome, cases.index[-1].date())
    ends = pd.date_range(end=cases.index[-1], periods=len(series.cases), freq="7D")
    # A share must not rest on cases that stand in for unreported ones.
    reported = ~cases.isna().rolling(_LAG_DAYS, min_periods=1).max().astype(bool)
    usable = reported.reindex(ends, fill_value=False).to_numpy()
    series = replace(series, seen=series.seen * usable, known=series.known * usable)
    lags = outcomes.lags_of(selection, series, target)
    return Severity(target, series, lags, ends, cases.columns, outcome)


def weekly_counts(selection: Selection, severity: Severity) -> pd.DataFrame:
    """The first region's outcomes as reported in each week, and whether the week is complete."""
    days = selection.snapshot.outcomes[severity.target][selection.regions[0]]
    known = severity.recorded.known.rolling(7, min_periods=1).mean()
    weeks = pd.DataFrame({"count": days.rolling(7, min_periods=1).sum().round(9)})
    return weeks.assign(complete=known >= SETTLED).iloc[::-7].iloc[::-1]


def shares_table(selection: Selection, severity: Severity) -> Table:
    """The share of the first region's cases that had the outcome, week by week."""
    region = selection.regions[0]
    rows = severity.shares(region).dropna(subset="share").rename_axis("date").reset_index()
    rows = rows.rename(columns={"low": "q025", "high": "q975", "outcomes": severity.target})
    rows.insert(0, "region_id", region)
    return Table(rows, severity.recorded.notices, selection.simulated)


def positivity(selection: Selection) -> pd.DataFrame:
    """The first region's cases over its tests in each settled week, with a 95% interval."""
    snapshot, region, days = selection.snapshot, selection.regions[0], selection.cases.index
    if snapshot.about.habits.lists_cases:  # tests are dated by their opening, so cases must be
        snapshot = selection.dataset.snapshot(selection.query.as_of, "opening")
    counts = pd.DataFrame(
        {"cases": snapshot.cases[region], "tests": snapshot.outcomes["tests"][region]}
    )
    weeks = to_weeks(counts.reindex(days))
    found = share_positive(weeks[["cases"]].to_numpy(), weeks[["tests"]].to_numpy())
    return _frame(found, weeks.index)


def beds_ahead(selection: Selection, admissions: Outlook, stay: float, model: str) -> pd.DataFrame:
    """The first region's beds in use per 100,000, as the next 4 weeks' ends x quantiles."""
    region, ends = selection.regions[0], week_ends(admissions.day, range(-_BED_WEEKS, 5))
    ahead = admissions.unrounded(region, WEEKLY["icu"], model)
    past = admissions.counts.filled[region].rolling(7).sum().reindex(ends[:-4])
    past.iloc[-1] = ahead[0, MEDIAN]  # weeks still being loaded lie on the way to this one
    beds = beds_in_use(past.interpolate().fillna(0).to_numpy()[:-1], ahead, stay)
    return pd.DataFrame(PER_PEOPLE * beds[1:] / selection.population[region], ends[-4:])


def _frame(share: Share, index: pd.Index) -> pd.DataFrame:
    return pd.DataFrame(np.hstack(share), index, list(Share._fields))
