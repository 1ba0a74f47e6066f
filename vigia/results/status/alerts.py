"""The alerts of a selection: where there are more cases than expected, and who has gone silent."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.alerts import EXCESS, SURGE, Weeks, episodes
from analytics.cadence import WEEK, sum_weeks, week_ends
from analytics.messages import InputError, Remark
from analytics.reporting import Mending
from analytics.reporting.faults import BACKLOG, STOPPED
from analytics.reporting.gaps import LONGEST_GAP
from data.messages import Progress, no_progress
from data.regions import province_of
from vigia.results.exports import Table, whole_if_possible
from vigia.results.selection import Selection
from vigia.results.series.reporting import complete_days, mend_frame
from vigia.translations import Message

SILENT = "silent"
COLUMNS = ("event", "region_id", "region", "date", "kind", "cases", "expected", "since", "complete")
_LEAST_FIRST_DAYS = 3  # of a series' first, short week, for it to stand for a whole one
_HANDFUL = 10  # an alert on fewer cases is listed after the others, even if it is new


class AlertWeek(NamedTuple):
    """The cases and expected cases in the week to `end`.

    `cases` is a lower bound unless the week is `complete`, and NaN if unknown.
    """

    end: date
    cases: float
    expected: float
    complete: bool


class Alert(NamedTuple):
    """One region's `excess`, `surge` or silence in the latest `week`.

    `raised_by` is the week whose count shows it best: the latest or, if that is incomplete, maybe
    an earlier one. `since` is the last day of the first week in alert, or a silence's first day. A
    silence expects the count of its last reported week. With `jump`, the week holds a jump that no
    gap explains: a cluster, or late loading.
    """

    event: str
    region: str
    kind: str
    week: AlertWeek
    raised_by: AlertWeek
    since: date
    jump: bool = False

    @property
    def is_new(self) -> bool:
        """Whether the alert began in the latest week or, if that is incomplete, the one before."""
        days = 0 if self.week.complete else WEEK
        return self.kind != SILENT and (self.week.end - self.since).days <= days


class Listed(NamedTuple):
    """A region in the list of alerts, with its own alert if it has one, and its departments'."""

    region: str
    alert: Alert | None
    departments: list[Alert]


def watched_regions(selection: Selection) -> list[str]:
    """The chosen regions and, unless a level was asked for, their departments."""
    if selection.query.level:
        return selection.regions
    chosen, departments = set(selection.regions), selection.snapshot.at_level("department")
    within = [one for one in departments if province_of(one) in chosen and one not in chosen]
    return [*selection.regions, *within]


def alerts_of(selection: Selection, end: date | None = None) -> list[Alert]:
    """The watched regions' alerts in the week to `end`, by default the last, most urgent first.

    No count of a later day is read.
    """
    regions, event = watched_regions(selection), selection.dataset.event
    mending = mend_frame(selection, _counts_until(selection, regions, end or selection.last_day))
    weeks = _weeks(selection, mending, regions)
    ends = week_ends(mending.cases.index[-1], len(weeks.cases)).date
    jumps = sum_weeks(mending.flagged(BACKLOG)[regions].to_numpy(), pad=True) > 0
    silences, alerts = _silences(mending, regions), []

    def week(at: int, column: int, expected: float) -> AlertWeek:
        cases, complete = weeks.cases[at, column], weeks.complete[at, column]
        return AlertWeek(ends[at], float(cases), float(expected), bool(complete))

    for kind, found in episodes(_as_judged(selection, mending, regions, weeks)).items():
        for column in np.flatnonzero(found.raised_in >= 0).tolist():
            raised, since = found.raised_in[column], ends[found.since[column]]
            last, by = (week(at, column, found.expected[at, column]) for at in (-1, raised))
            jump = bool(jumps[raised, column])
            alerts.append(Alert(event, regions[column], kind, last, by, since, jump))
    for region, start in silences.items():
        if province_of(region) == region or province_of(region) not in silences:
            usual = mending.counted[region].loc[: start - pd.Timedelta(days=1)].tail(WEEK).sum()
            last = week(-1, regions.index(region), usual)
            alerts.append(Alert(event, region, SILENT, last, last, start.date()))
    return sorted(alerts, key=urgency)


def urgency(alert: Alert) -> tuple[bool, bool, bool, float]:
    """A sorting key: new alerts first, each group by its cases over those expected.

    Alerts on a handful of cases follow, and last the silences, by their usual cases.
    """
    week = alert.raised_by
    if alert.kind == SILENT:
        return True, False, False, -week.expected
    return False, week.cases < _HANDFUL, not alert.is_new, week.expected - week.cases


def by_province(alerts: Iterable[Alert]) -> list[Listed]:
    """One event's alerts as a list to read: one a region, with departments under their province."""
    of_region: dict[str, list[Alert]] = {}
    for alert in alerts:
        of_region.setdefault(alert.region, []).append(alert)
    of_province: dict[str, list[Alert]] = {}
    for alert in sorted(map(_leading, of_region.values()), key=urgency):
        of_province.setdefault(province_of(alert.region), []).append(alert)
    listed = [
        Listed(
            province,
            next((alert for alert in found if alert.region == province), None),
            [alert for alert in found if alert.region != province],
        )
        for province, found in of_province.items()
    ]
    return sorted(listed, key=_place_in_list)


def _place_in_list(listed: Listed) -> tuple[bool, bool, bool, float]:
    """A province with no alert of its own ranks by the size of its largest department's.

    Otherwise a few new cases in a department would head the list during a national epidemic.
    """
    if listed.alert:
        return urgency(listed.alert)
    keys = map(urgency, listed.departments)
    return min((silent, handful, True, size) for silent, handful, _, size in keys)


def alerts_table(
    selections: Sequence[Selection], first: date | None = None, progress: Progress = no_progress
) -> Table:
    """A row for each alert of each selection's event: in its last week, or in each from `first`."""
    weeks = [(one, end) for one in selections for end in _week_ends(one, first)]
    if not weeks:
        last = max(one.last_day for one in selections)
        raise InputError("--from is after the data's last day, {day}.", day=str(last))
    found: list[tuple[object, ...]] = []
    for done, (selection, end) in enumerate(weeks):
        progress(done, len(weeks))
        found += _rows(selection, end)
    rows = pd.DataFrame(found, columns=COLUMNS)
    rows["cases"] = whole_if_possible(rows["cases"].astype(float))
    notices: list[Message] = [notice for one in selections for notice in one.notices]
    notices += [_too_short(one) for one in selections if not can_be_judged(one)]
    if first:
        notices.append(
            Remark(
                "Each week is judged on the counts up to it, with any later revisions of them. "
                "Use --as-of to see what an earlier release showed."
            )
        )
    if rows.empty and any(map(can_be_judged, selections)):
        notices.append(Remark("There are no alerts."))
    return Table(rows, notices, any(one.simulated for one in selections))


def can_be_judged(selection: Selection) -> bool:
    """Whether the data has enough days before its last week to compare that week with."""
    return len(selection.snapshot.cases) >= WEEK + _LEAST_FIRST_DAYS


def _too_short(selection: Selection) -> Remark:
    return Remark(
        "{event} has too few days for alerts: they need an earlier week to compare with.",
        event=selection.dataset.event,
    )


def _rows(selection: Selection, end: date) -> Iterator[tuple[object, ...]]:
    names = selection.snapshot.regions["name"]
    for event, region, kind, week, _, since, _ in alerts_of(selection, end):
        figures = week.cases, round(week.expected, 2)
        yield event, region, names[region], week.end, kind, *figures, since, week.complete


def _week_ends(selection: Selection, first: date | None) -> list[date]:
    last = selection.last_day
    first = max(first or last, selection.snapshot.cases.index[0].date())
    return list(week_ends(last, max((last - first).days // WEEK + 1, 0)).date)


def _counts_until(selection: Selection, regions: list[str], end: date) -> pd.DataFrame:
    """The reported cases up to `end`, for the regions and the provinces needed to mend a total.

    The days of a running total's gap are unknown until the total that closes it has come.
    """
    snapshot = selection.snapshot
    needed = dict.fromkeys([*regions, *snapshot.at_level("province", "unspecified")])
    counts = snapshot.cases.loc[: pd.Timestamp(end), list(needed)]
    for span in snapshot.spread:
        if span.region in needed and span.start <= end < span.end:
            counts.loc[pd.Timestamp(span.start) :, span.region] = np.nan
    return counts


def _weeks(selection: Selection, mending: Mending, regions: list[str]) -> Weeks:
    """The counted cases by week. An estimate for unreported days is no evidence, so is left out."""
    counted, reported = (f[regions].to_numpy(float) for f in (mending.counted, mending.reported))
    stopped = mending.flagged(STOPPED)[regions].to_numpy()
    gaps = _short_gaps(mending, regions, lacking=~(counted <= reported))
    daily = np.where(stopped & ~(counted < reported), reported, counted)
    known = np.isfinite(daily) & ~gaps
    daily[~known | (daily < 0)] = 0
    whole = known & ~stopped & complete_days(selection, mending.cases.index)[:, None]
    cases = sum_weeks(daily, pad=True)
    cases[sum_weeks(known, pad=True) == 0] = np.nan
    if first_days := len(daily) % WEEK:
        cases[0] *= WEEK / first_days if first_days >= _LEAST_FIRST_DAYS else np.nan
    return Weeks(cases.round(6), sum_weeks(whole, pad=True) == WEEK)


def _short_gaps(mending: Mending, regions: list[str], lacking: np.ndarray) -> np.ndarray:
    """The days, before the last week, of the stops that a catch-up could still have explained.

    They are no level to compare with. The zeros of a longer stop are, as it may have been a lull.
    `lacking` marks the days whose count is unknown, or was reported lower than it was mended.
    """
    days, found = mending.cases.index, mending.findings
    is_own = (found["part"] == "") & found["region"].isin(regions)
    stops = found[is_own & (found["kind"] == STOPPED)]
    gaps = np.zeros_like(lacking)
    for region, start, end in zip(stops["region"], stops["start"], stops["end"], strict=True):
        span, column = days.slice_indexer(start, end), regions.index(region)
        if WEEK <= lacking[span, column].sum() <= LONGEST_GAP * WEEK:
            gaps[span, column] = lacking[span, column]
    gaps[-WEEK:] = False
    return gaps


def _as_judged(selection: Selection, mending: Mending, regions: list[str], weeks: Weeks) -> Weeks:
    """The weeks, with the last one incomplete only if cases are to come or cells are empty.

    If low counts made it so, they would hold an alert that a few more cases would end.
    """
    week = mending.reported.tail(WEEK)[regions]
    complete = weeks.complete.copy()
    complete[-1] |= week.notna().all().to_numpy() & complete_days(selection, week.index).all()
    return weeks._replace(complete=complete)


def _silences(mending: Mending, regions: list[str]) -> dict[str, pd.Timestamp]:
    """The first unknown day of each region that has stopped reporting."""
    stops = mending.open[(mending.open["kind"] == STOPPED) & mending.open["mended"].isna()]
    return {str(region): start for region, start in stops["start"].items() if region in regions}


def _leading(alerts: list[Alert]) -> Alert:
    """Of a region's alerts, the one with the most cases, dated from the earliest."""
    outbreaks = [alert for alert in alerts if alert.kind in (EXCESS, SURGE)]
    if not outbreaks:
        return alerts[0]
    largest = max(outbreaks, key=lambda alert: (alert.raised_by.cases, alert.kind == EXCESS))
    return largest._replace(since=min(alert.since for alert in outbreaks))
