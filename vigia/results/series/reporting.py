"""A selection's mended counts, and what was found in the way they were reported."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from analytics.indicators import Array
from analytics.messages import Remark, phrase
from analytics.reporting import Mending, mend
from analytics.reporting.faults import BACKLOG, BATCH, CORRECTION, STOPPED
from analytics.reporting.mending import as_reported, mend_in_real_time
from data.messages import some
from data.vintages.completeness import COMPLETE
from vigia.results.keeping import kept
from vigia.results.selection import Selection
from vigia.translations import Message

RECENT_DAYS = 14  # a finding this near the last day is in A^14, the week's change and R_t
_INCOMPLETE_DAYS = 7  # where earlier releases show that the last days grow later
_NAMED_REGIONS = 3
_AWAITED = phrase(
    "{region} has reported little or nothing for its last days ({days}). They are estimated at "
    "{mended} in all, until it catches up."
)
_SAME_TOTAL = {
    (BACKLOG, True): phrase(
        "{region} had a jump after empty days ({days}): a cluster, or late loading. Its count of "
        "{reported} stays in the cases and the rating; the renewal R_t and the forecast spread it "
        "over those days."
    ),
    (BACKLOG, False): phrase(
        "{region} ends on a jump ({days}): a cluster, or late loading. Its count of {reported} is "
        "taken as real until later counts tell, and intervals are wider."
    ),
    (CORRECTION, True): phrase(
        "{region} reported a correction and undid it ({days}). What is left, {reported}, was "
        "spread over those days."
    ),
}
_SENTENCES = {
    (BATCH, True): phrase(
        "{region} reported a batch: its count of {reported} for {days} was spread over those days."
    ),
    (STOPPED, True): phrase(
        "{region} stopped reporting for a time ({days}), and never made up for it. Those days "
        "are not taken as zero."
    ),
    (STOPPED, False): phrase(
        "{region} has stopped reporting: the days from {start} are unknown, not zero."
    ),
    (BACKLOG, True): phrase(
        "{region} had a jump ({days}): a cluster, or late loading (a backlog). Its count of "
        "{reported} stays in the cases and the rating; the renewal R_t and the forecast take "
        "about {mended}."
    ),
    (BACKLOG, False): phrase(
        "{region} ends on a jump ({days}): a cluster, or late loading. Its count of {reported} "
        "stays in the cases and the rating; the renewal R_t and the forecast take {mended} until "
        "later days tell, and intervals are wider."
    ),
    (CORRECTION, True): phrase(
        "{region} reported a correction ({days}): its count of {reported} is taken as {mended}."
    ),
}


def mending_of(selection: Selection, *, to_date: bool = False) -> Mending:
    """The settled days, or all days `to_date`, mended unless the query asks for them as reported.

    It has every province and total. The departments, which are twenty times as many, are there only
    if the selection needs one.
    """
    needed = {*selection.regions, *selection.provinces}
    with_departments = not needed.isdisjoint(selection.snapshot.at_level("department"))
    everyone = replace(selection, query=replace(selection.query, regions=(), level=None))
    return _mending(everyone, to_date and selection.trim > 0, with_departments)


@partial(kept, entries=8)
def _mending(selection: Selection, to_date: bool, with_departments: bool) -> Mending:
    cases = selection.snapshot.cases if to_date else selection.cases
    if not with_departments:
        cases = cases[selection.snapshot.at_level("country", "province", "unspecified")]
    return mend_frame(selection, cases)


def mend_frame(selection: Selection, counts: pd.DataFrame) -> Mending:
    """Mend any daily frame of the selection, such as its deaths, or all days of its cases."""
    if selection.query.as_reported:
        return as_reported(counts)
    incomplete = int((counts.index > last_complete_day(selection)).sum())
    return mend(counts, incomplete=incomplete, **_layout(selection))


def last_complete_day(selection: Selection) -> pd.Timestamp:
    """The last day whose count is not expected to grow in later releases."""
    snapshot = selection.snapshot
    days = selection.trim or (_INCOMPLETE_DAYS if snapshot.unsettled else 0)
    return snapshot.cases.index[-1] - pd.Timedelta(days=days)


def complete_days(selection: Selection, days: pd.Index) -> np.ndarray:
    """Whether each day's count is final: neither one of the last, nor in a week that fell short."""
    complete = np.asarray(days <= last_complete_day(selection))
    if completeness := selection.snapshot.completeness:
        complete &= ~(completeness.pooled.reindex(days, method="bfill") < COMPLETE).to_numpy()
    return complete


def mended_in_real_time(
    selection: Selection, days: int, *, counted: bool = False
) -> tuple[Array, pd.DataFrame]:
    """Mend the chosen regions as of each settled day, using no later count.

    Returns the last `days` as they were mended on each day, and the kind of fault flagged then.
    """
    layout, chosen = _layout(selection), selection.regions
    parts = (part for total in chosen for part in layout["parts"].get(total, ()))
    cases = selection.cases[list(dict.fromkeys([*chosen, *parts]))]
    known, flags = mend_in_real_time(cases, days, counted=counted, **layout)
    return known[:, :, : len(chosen)], flags[chosen]


def _layout(selection: Selection) -> dict[str, Any]:
    snapshot = selection.snapshot
    totals = snapshot.at_level("country")
    parts = {totals[0]: snapshot.at_level("province", "unspecified")} if len(totals) == 1 else {}
    return {
        "weekly": snapshot.about.weekly,
        "batches": snapshot.spread,
        "parts": parts,
        "unmended": snapshot.at_level("unspecified"),
    }


def recent_findings(mending: Mending, regions: list[str]) -> pd.DataFrame:
    """The regions' findings that bear on the last day's figures."""
    found = mending.findings
    since = mending.cases.index.max() - pd.Timedelta(days=RECENT_DAYS)
    return found[found["region"].isin(regions) & (found["end"] > since)]


def finding_notices(selection: Selection, mending: Mending | None = None) -> list[Message]:
    """Notices of the reporting faults that affect the chosen regions' latest figures.

    A few regions get a sentence for each fault; more are only listed by name.
    """
    mending = mending or mending_of(selection)
    return _finding_notices(selection, mending) + _lacking_parts(selection, mending)


def _lacking_parts(selection: Selection, mending: Mending) -> list[Message]:
    """Say which provinces a total leaves out, once they have been silent for over two weeks."""
    return [
        Remark(
            "The figures of {region} are too low: they lack {names}, with no report for over "
            "two weeks.",
            region=selection.name(total),
            names=some([selection.name(part) for part in silent], 6),
        )
        for total in mending.parts
        if total in selection.regions and (silent := mending.lacking(total))
    ]


def _finding_notices(selection: Selection, mending: Mending) -> list[Message]:
    found = recent_findings(mending, selection.regions)
    regions = list(dict.fromkeys(found["region"]))
    if len(regions) <= _NAMED_REGIONS:
        own = (found[found["region"] == region] for region in regions)
        return [remark for rows in own for remark in _remarks(selection, rows)]
    is_silent, is_jump = found["mended"].isna() & ~found["settled"], found["kind"] == BACKLOG
    stopped, jumps, others = (
        [selection.name(region) for region in found.loc[rows, "region"].unique()]
        for rows in (is_silent, is_jump, ~is_silent & ~is_jump)
    )
    notices = [
        Remark(
            "No recent report from {names}: their last days are unknown, not zero. `vigia checks` "
            "says since when.",
            names=some(stopped, 6),
        ),
        Remark(
            "Cases jumped in {names}: a cluster, or late loading. They stay in the cases and the "
            "rating.",
            names=some(jumps, 6),
        ),
        Remark(
            "Irregular reporting in the last two weeks was mended in {names}. `vigia checks` "
            "lists each finding.",
            names=some(others, 6),
        ),
    ]
    named = zip(notices, (stopped, jumps, others), strict=True)
    return [notice for notice, names in named if names]


def _remarks(selection: Selection, found: pd.DataFrame) -> list[Remark]:
    """One region's findings: its own, and then those that come from its parts."""
    name, parts = selection.name(found["region"].iloc[0]), found["part"][found["part"] != ""]
    inherited = Remark(
        "The figures of {region} allow for irregular reporting in {names}.",
        region=name,
        names=some([selection.name(part) for part in parts.unique()], 6),
    )
    return _own_remarks(name, found.drop(parts.index)) + ([inherited] if len(parts) else [])


def _own_remarks(name: str, found: pd.DataFrame) -> list[Remark]:
    """A sentence for each finding, and a single one for repeated batches."""
    batches = found[found["kind"] == BATCH]
    if len(batches) < 2:
        return [_remark(name, row) for _, row in found.iterrows()]
    if ((batches["end"] - batches["start"]).dt.days == 6).all():
        habit = Remark(
            "{region} reports weekly, in one batch. Each count was spread over its 7 days.",
            region=name,
        )
    else:
        habit = Remark(
            "{region} reports in batches, with days of little or nothing between. Each batch was "
            "spread over the days that it covers.",
            region=name,
        )
    return [habit, *_own_remarks(name, found.drop(batches.index))]


def _remark(name: str, found: pd.Series) -> Remark:
    start, end = (str(found[edge].date()) for edge in ("start", "end"))
    values = {"region": name, "start": start, "reported": round(found["reported"])}
    values["days"] = start if start == end else Remark("{start} to {end}", start=start, end=end)
    if pd.notna(found["mended"]):
        values["mended"] = round(found["mended"])
    if found["kind"] in (STOPPED, CORRECTION) and not found["settled"] and "mended" in values:
        return Remark(_AWAITED, **values)
    case = found["kind"], found["settled"]
    if values.get("mended") == values["reported"] and case in _SAME_TOTAL:
        return Remark(_SAME_TOTAL[case], **values)
    return Remark(_SENTENCES[case], **values)
