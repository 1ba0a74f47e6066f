"""A selection's weeks against the endemic channel."""

from collections.abc import Collection
from datetime import timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.cadence import to_weeks, week_numbers
from analytics.channel import (
    FEWEST_YEARS,
    MOST_YEARS,
    OUTBREAK,
    Limits,
    Method,
    limits,
    raised_by_epidemics,
    zones,
)
from analytics.messages import InputError, Remark
from data.vintages.completeness import COMPLETE
from vigia.results.exports import Table, whole_if_possible
from vigia.results.selection import Selection
from vigia.results.series.daily import by_region_and_day
from vigia.results.series.reporting import mending_of
from vigia.translations import Message

ENOUGH_CASES = 10  # in a week, for its zone to raise an alarm


class Channel(NamedTuple):
    """Frames of weeks x regions, indexed by each week's last day."""

    cases: pd.DataFrame
    complete: pd.DataFrame
    limits: Limits
    zones: pd.DataFrame


def usual_exclusions(selection: Selection) -> tuple[int, ...]:
    """The years that the disease's channel leaves out, unless the user says otherwise."""
    return selection.snapshot.disease.excluded_years


def first_week(selection: Selection) -> int:
    """The week with which a season's drawing starts."""
    return selection.snapshot.disease.first_week


def seasons(selection: Selection, starting: int = 1) -> dict[int, pd.DatetimeIndex]:
    """The weeks of each season that the data reaches, keyed by the year in which it ends."""
    selection.need_days(14)
    ends = _calendar_weeks(selection, selection.snapshot.cases.iloc[:, :1]).index
    margin = timedelta(weeks=53)
    numbers = week_numbers(pd.date_range(ends[0] - margin, ends[-1] + margin, freq="7D"))
    season = numbers["year"] + ((numbers["week"] >= starting) & (starting > 1))
    return {int(year): season.index[season == year] for year in season[ends].unique()}


def channel_of(
    selection: Selection,
    ends: pd.DatetimeIndex,
    method: Method = "quartiles",
) -> Channel:
    """The chosen regions' reported counts, limits and zones in the weeks `ends`."""
    cases, complete = _weeks(selection)
    excluded = selection.excluded_years
    edges = limits(cases.where(complete), ends, selection.population, method, excluded)
    cases, complete = cases.reindex(ends), complete.reindex(ends, fill_value=False)
    return Channel(cases, complete, edges, zones(cases, edges, complete))


def channel_table(
    selection: Selection,
    year: int | None = None,
    method: Method = "quartiles",
    starting: int = 1,
) -> Table:
    """Every week of a year, by default the last, or of the season from week `starting` to it.

    `raised` marks the weeks whose upper limit epidemic years have pushed far above the lower one.
    """
    known = seasons(selection, starting)
    if year is not None and year not in known:
        raise InputError(
            "There are no weeks of {year}: the data runs from {first} to {last}.",
            year=str(year),
            first=str(min(known)),
            last=str(max(known)),
        )
    excluded = sorted(set(selection.excluded_years) & set(seasons(selection)))
    channel = channel_of(selection, known[year or max(known)], method)
    _need_limits(channel.limits, excluded)
    edges = channel.limits._asdict()
    years = edges.pop("years")
    rows = by_region_and_day(
        selection,
        cases=channel.cases,
        **edges,
        zone=channel.zones,
        complete=channel.complete,
        years=years,
        raised=raised_by_epidemics(channel.limits),
    )
    rows["cases"] = whole_if_possible(rows["cases"])
    for at, (name, numbers) in enumerate(week_numbers(channel.cases.index).items(), 2):
        rows.insert(at, name, rows["date"].map(numbers))
    return Table(rows, _notices(selection, channel, excluded), selection.simulated)


def latest_zones(selection: Selection) -> pd.DataFrame:
    """Each region's zone: that of its last settled week, or of a later week already in outbreak.

    A barely loaded week does not displace an outbreak week that has enough cases. The columns are
    `zone`, `date`, `cases`, `low`, `middle`, `high`, `complete` and `raised`.
    """
    ends = _weeks(selection)[0].index
    settled = max(int((ends <= selection.cases.index[-1]).sum()) - 1, 0)
    ends = pd.date_range(ends[settled], ends[-1], freq="7D")
    channel = channel_of(selection, ends)
    outbreaks = (channel.zones == OUTBREAK).to_numpy()
    firm = outbreaks & (channel.cases >= ENOUGH_CASES).to_numpy()
    candidates = np.where(firm.any(axis=0), firm, outbreaks)
    week = np.where(candidates, np.arange(len(ends))[:, None], 0).max(axis=0)
    region = np.arange(len(week))
    frames = {"zone": channel.zones, "cases": channel.cases, "complete": channel.complete}
    frames["raised"] = raised_by_epidemics(channel.limits)
    columns = {
        n: f.to_numpy()[week, region] for n, f in (frames | channel.limits._asdict()).items()
    }
    return pd.DataFrame({"date": ends[week]} | columns, channel.cases.columns)


def complete_weeks(selection: Selection, weeks: pd.DataFrame) -> pd.DataFrame:
    """Which of the chosen regions' `weeks` are settled, filled in, and have no stop in them."""
    settled = to_weeks(mending_of(selection).cases[selection.regions], weeks.index[-1])
    complete = settled.reindex(weeks.index).notna() & weeks.notna()
    if completeness := selection.snapshot.completeness:
        complete.loc[completeness.pooled.reindex(weeks.index) < COMPLETE] = False
    return complete


def _weeks(selection: Selection) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The chosen regions' calendar weeks as reported, and which of them are complete."""
    selection.need_days(14)
    cases = _calendar_weeks(selection, selection.snapshot.cases[selection.regions])
    return cases, complete_weeks(selection, cases)


def _calendar_weeks(selection: Selection, daily: pd.DataFrame) -> pd.DataFrame:
    return to_weeks(daily, selection.cadence.week_end(selection.last_day), unfinished=True)


def _need_limits(edges: Limits, excluded: Collection[int]) -> None:
    if (most := int(edges.years.max(axis=None))) < FEWEST_YEARS:
        raise InputError(
            "An endemic channel needs the same week in {needed} earlier years, and there are "
            "{found} (excluded: {excluded}). Add earlier years' files under the same name, or "
            "exclude fewer years.",
            needed=FEWEST_YEARS,
            found=most,
            excluded=_listed(excluded) or "—",
        )
    if edges.high.isna().all(axis=None):
        raise InputError(
            "The geometric channel works on rates, so it needs a population. Give one, or use the "
            "quartiles."
        )


def _notices(selection: Selection, channel: Channel, excluded: Collection[int]) -> list[Message]:
    notices, years = selection.notices, channel.limits.years
    if excluded:
        notices.append(Remark("Left out of the channel: {years}.", years=_listed(excluded)))
    if (years < MOST_YEARS).any(axis=None):
        notices.append(
            Remark(
                "Some weeks have fewer than {most} earlier years, so their limits are rough. With "
                "fewer than {fewest} they have none.",
                most=MOST_YEARS,
                fewest=FEWEST_YEARS,
            )
        )
    if (channel.cases.notna() & ~channel.complete).any(axis=None):
        notices.append(Remark("An incomplete week has no zone, unless it is already an outbreak."))
    if (channel.limits.high.isna() & (years >= FEWEST_YEARS)).any(axis=None):
        notices.append(Remark("A region with no known population has no geometric channel."))
    return notices


def _listed(years: Collection[int]) -> str:
    return ", ".join(map(str, sorted(years)))
