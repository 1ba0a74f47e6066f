"""A selection's deaths and intensive-care admissions, and how complete each day's count is."""

from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.cadence import sum_weeks
from analytics.messages import InputError, Remark, phrase
from analytics.nowcast import Nowcast
from analytics.reporting import Mending
from analytics.severity.lags import Lags, learn_lags
from analytics.severity.outcome_weeks import SETTLED, OutcomeWeeks
from vigia.results.keeping import kept
from vigia.results.selection import Selection
from vigia.results.series.nowcasts import Target, modelled_regions, nowcast_of
from vigia.results.series.reporting import finding_notices, mend_frame
from vigia.translations import Message

OUTCOMES: tuple[Target, ...] = ("deaths", "icu")
LOADING_DAYS = 14  # of a line list's outcomes, which are left out where no nowcast completes them
_FEWEST_DAYS, _LEAD_IN_DAYS = 14, 28
_USUAL_LAG = {"deaths": 11.0, "icu": 4.0}  # days from a case's report, until the data tells
_ONSET_TO_REPORT = 4.0
_LEARNED_WEEKS = 110
_FOUND_IN = {"deaths": phrase("In deaths: {finding}"), "icu": phrase("In admissions: {finding}")}


class Recorded(NamedTuple):
    """An outcome's daily counts, nowcast and mended.

    `known` is the share of each day's final count that has been reported.
    """

    mending: Mending
    known: pd.Series
    nowcast: Nowcast | None
    notices: list[Message]


def outcomes_in(selection: Selection) -> list[Target]:
    """The outcomes that the data has."""
    return [target for target in OUTCOMES if target in selection.snapshot.outcomes]


def need(selection: Selection, target: Target) -> None:
    """Raise an error if the data has no counts of the target."""
    if target == "deaths" and target not in selection.snapshot.outcomes:
        raise InputError(
            "This data has no deaths. Choose a dataset that has them, or name their column with "
            "--column deaths=NAME."
        )
    if target == "icu" and target not in selection.snapshot.outcomes:
        raise InputError(
            "This data has no admissions to intensive care. Choose a dataset that has them, such "
            "as the line list, or name their column with --column icu=NAME."
        )


@partial(kept, entries=4)
def recorded(selection: Selection, target: Target) -> Recorded:
    """An outcome's counts, with the last days nowcast or, with too few releases, left out."""
    need(selection, target)
    counts = selection.snapshot.outcomes[target][modelled_regions(selection)]
    known = pd.Series(1.0, counts.index)
    completed, notices = (None, []) if selection.query.trim else nowcast_of(selection, target)
    if completed:
        reported, final = (
            frame[selection.provinces].clip(lower=0).sum(axis=1) + 1
            for frame in (completed.reported, completed.median)
        )
        known.update((reported / final).clip(upper=1))
        return Recorded(with_nowcast(selection, counts, completed), known, completed, notices)
    late, habits = selection.trim, selection.snapshot.about.habits
    if habits.lists_cases and selection.query.trim is None:
        late = max(late, LOADING_DAYS)
        notices.append(
            Remark(
                "Deaths and admissions are loaded later than cases, so their last {days} days are "
                "estimated from the cases. Earlier days may still grow by a tenth or more. Add "
                "several releases under one name to learn by how much.",
                days=late,
            )
        )
    elif not (late or habits.lists_cases or habits.dated_by_report):
        notices.append(
            Remark(
                "The last days' deaths and admissions are taken as complete. If they are dated by "
                "when they happened, they are not: leave those days out with --trim, or in "
                "Advanced settings."
            )
        )
    known.iloc[max(len(known) - late, 0) :] = 0
    return Recorded(mend_frame(selection, counts[known > 0]), known, None, notices)


def findings(selection: Selection, mending: Mending, target: Target) -> list[Message]:
    """Notices of the recent reporting faults in the target's counts, for the chosen regions."""
    found = finding_notices(selection, mending)
    return [Remark(_FOUND_IN[target], finding=one) if target in _FOUND_IN else one for one in found]


def with_nowcast(selection: Selection, counts: pd.DataFrame, nowcast: Nowcast) -> Mending:
    """Mend the counts, and replace their last days with the nowcast, which is already mended."""
    mending = mend_frame(selection, counts)
    days = counts.index.union(nowcast.median.index)
    median = nowcast.median.reindex(index=days, columns=counts.columns)
    reported, cases = (
        median.where(median.notna(), frame.reindex(days)) for frame in (counts, mending.cases)
    )
    return replace(mending, reported=reported, cases=cases)


def settled(selection: Selection, target: Target) -> pd.DataFrame:
    """The target as reported, up to the last day that is nearly complete."""
    if target == "cases":
        return selection.cases
    known = recorded(selection, target).known
    return selection.snapshot.outcomes[target].loc[
        known.index[(known >= SETTLED)[::-1].cummax()[::-1]]
    ]


def outcome_weeks(
    selection: Selection, cases: pd.DataFrame, outcome: Recorded, end: date
) -> OutcomeWeeks:
    """Add cases and an outcome into weeks that end on `end`.

    A day with unknown cases takes the mean of the week before. As a table may start in
    mid-epidemic, its first week's cases stand in for earlier ones, and its first outcomes, which
    came from those, are not learned from.
    """
    heard = outcome.known.index[outcome.known > 0]
    heard = heard[heard.date <= end]
    if len(heard) < _FEWEST_DAYS:
        raise InputError(
            "Too few days: this needs {needed} whose deaths or admissions are known. Load a "
            "longer series, or choose a later date.",
            needed=_FEWEST_DAYS,
        )
    lead_in = 0 if selection.snapshot.about.habits.lists_cases else _LEAD_IN_DAYS
    days = pd.date_range(cases.index[0] - timedelta(lead_in), end)
    part = outcome.known[heard[min(lead_in, len(heard) // 2) :]].reindex(days, fill_value=0)
    counts = outcome.mending.cases.reindex(index=days, columns=cases.columns).clip(lower=0)
    known = counts.notna().to_numpy() * part.to_numpy()[:, None]
    cases = cases.reindex(days).clip(lower=0)
    cases.iloc[:lead_in] = cases.iloc[lead_in : lead_in + 7].mean().to_numpy()
    cases = cases.fillna(cases.rolling(7, min_periods=1).mean().ffill()).fillna(0)
    return OutcomeWeeks(
        sum_weeks(cases.to_numpy(dtype=float), pad=True),
        sum_weeks(np.nan_to_num(counts.to_numpy(dtype=float)) * known, pad=True),
        sum_weeks(known, pad=True) / sum_weeks(np.ones((len(days), 1)), pad=True),
        cases.columns.isin(selection.provinces),
    )


def lags_of(selection: Selection, series: OutcomeWeeks, target: Target) -> Lags:
    """The lag from a case to the outcome, as the last two years show it."""
    by_onset = selection.snapshot.about.habits.lists_cases and selection.query.date_by == "onset"
    usual = _USUAL_LAG[target] + (_ONSET_TO_REPORT if by_onset else 0)
    return learn_lags(series.last(_LEARNED_WEEKS), usual)
