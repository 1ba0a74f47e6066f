"""The respiratory viruses of a dataset side by side: their positives, tests and positivity."""

from typing import NamedTuple

import pandas as pd

from analytics.cadence import to_weeks
from analytics.severity.disclosure import to_hide
from analytics.severity.shares import share_positive
from data.diseases import VIRUSES, Disease, spelled
from data.messages import DataError
from data.snapshot import Snapshot
from data.vintages.layout import age_order
from vigia.results.selection import Selection

WEEKS_SHOWN = 52


class Virus(NamedTuple):
    """One virus in one region. Both frames have `positives`, `tests`, `share`, `low` and `high`.

    `weeks` is by each week's last day, and `ages` by band, over those weeks; None without ages.
    `incomplete` is how many of the last weeks are still being reported.
    """

    disease: Disease
    weeks: pd.DataFrame
    ages: pd.DataFrame | None
    incomplete: int


def viruses_of(selection: Selection) -> list[Virus]:
    """The viruses that were tested for in the first region, if the dataset has two or more.

    A list's cases are dated by their registration, as its tests are.
    """
    if not has_viruses(selection):
        return []
    events = {spelled(event): event for event in selection.dataset.events}
    region, snapshots = selection.regions[0], {}
    for virus in filter(events.__contains__, VIRUSES):
        try:
            dataset = selection.dataset.for_event(events[virus])
            snapshot = dataset.snapshot(selection.query.as_of, "opening")
        except DataError:  # nothing was known of this virus on that day
            continue
        if "tests" in snapshot.outcomes and region in snapshot.cases:
            snapshots[virus] = snapshot
    counts = {virus: _weekly(selection, one, region) for virus, one in snapshots.items()}
    ends = sorted({end for weeks in counts.values() for end in weeks.index})[-WEEKS_SHOWN:]
    if not ends:
        return []
    days = pd.date_range(ends[0] - pd.Timedelta(days=6), ends[-1])
    return [
        Virus(
            virus,
            _with_positivity(counts[virus].reindex(pd.DatetimeIndex(ends))),
            _by_age(snapshot, region, days),
            snapshot.completeness.incomplete if snapshot.completeness else 0,
        )
        for virus, snapshot in snapshots.items()
    ]


def has_viruses(selection: Selection) -> bool:
    """Whether the dataset has two or more of the viruses among its events."""
    return len({spelled(event) for event in selection.dataset.events} & set(VIRUSES)) > 1


def without_small_counts(ages: pd.DataFrame) -> pd.DataFrame:
    """A virus by age, with NaN in each band that would give away 1 to 4 positives or negatives."""
    positives = ages["positives"].to_numpy()
    hidden = to_hide(positives, [0]) | to_hide(ages["tests"].to_numpy() - positives, [0])
    return ages.mask(pd.Series(hidden, ages.index), axis=0)


def _weekly(selection: Selection, snapshot: Snapshot, region: str) -> pd.DataFrame:
    """The positives and tests of each week that has ended."""
    daily = pd.DataFrame(
        {"positives": snapshot.cases[region], "tests": snapshot.outcomes["tests"][region]}
    )
    if snapshot.about.habits.lists_cases:  # its first week counts, although it starts in the middle
        before = daily.index[0] - pd.Timedelta(days=6)
        daily = daily.reindex(pd.date_range(before, daily.index[-1]), fill_value=0.0)
    return to_weeks(daily, selection.cadence.week_end(daily.index[-1]))


def _by_age(snapshot: Snapshot, region: str, days: pd.DatetimeIndex) -> pd.DataFrame | None:
    if "tests" not in snapshot.ages or region not in snapshot.ages["tests"]:
        return None
    sums = {
        name: snapshot.ages[measure][region].reindex(days).sum()
        for name, measure in (("positives", "cases"), ("tests", "tests"))
        if measure in snapshot.ages
    }
    counts = pd.DataFrame(sums, columns=["positives", "tests"]).astype(float).fillna(0).round(6)
    return _with_positivity(counts.loc[sorted(counts.index, key=age_order)])


def _with_positivity(counts: pd.DataFrame) -> pd.DataFrame:
    """Add the share of tests that are positive, with its 95% interval."""
    found = share_positive(counts["positives"].to_numpy(), counts["tests"].to_numpy())
    return counts.assign(share=found.share, low=found.low, high=found.high)
