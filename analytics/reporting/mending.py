"""Mend counts to what regular reporting would have given, in hindsight or day by day."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from math import isnan
from typing import Any

import numpy as np
import pandas as pd

from analytics.indicators import Array, trailing
from analytics.reporting.faults import BATCH, STOPPED, Fault
from analytics.reporting.mended import Mending
from analytics.reporting.scan import Scan
from analytics.reporting.totals import with_parts

COLUMNS = {"region": object, "start": int, "end": int, "kind": object}
COLUMNS |= {"reported": float, "mended": float, "settled": bool, "part": object}
Span = tuple[str, date, date]
Parts = Mapping[str, Collection[str]]


def as_reported(cases: pd.DataFrame) -> Mending:
    """A `Mending` that changes no count and has no findings."""
    return Mending(cases, cases, _findings([], cases.index))


def mend(
    cases: pd.DataFrame,
    *,
    weekly: bool = False,
    incomplete: int = 0,
    batches: Iterable[Span] = (),
    parts: Parts | None = None,
    unmended: Collection[str] = (),
) -> Mending:
    """Find and mend batches, stops, backlogs and corrections in a frame of days x regions.

    With `weekly`, the days are a week's count spread out, and the first starts a week. The last
    `incomplete` days are still being reported, so no stop starts in them. `batches` are the region,
    first day and last day of those that a reader has already spread. `parts` gives the regions
    that add up to a total. The `unmended` regions, such as cases of unknown residence, follow no
    epidemic of their own and are left as reported.
    """
    daily, names = cases.to_numpy(dtype=float, copy=True), cases.columns.tolist()
    scan = Scan(daily, weekly=weekly, incomplete=incomplete)
    faults = [[] if name in unmended else scan.faults(at) for at, name in enumerate(names)]
    rows, positions, counted = [], _positions(cases, parts), daily.copy()
    for region, found in enumerate(_with_totals(scan, _with_jumps(scan, faults), positions)):
        for fault in found:
            _apply(fault, counted[:, region], scan.days)
    for region, found in enumerate(_with_totals(scan, faults, positions)):
        for fault in found:
            start, stop = _apply(fault, daily[:, region], scan.days)
            given = scan.counts[fault.start : fault.stop, region].tolist()
            totals = sum(count for count in given if not isnan(count)), sum(fault.counts)
            part = "" if fault.part is None else names[fault.part]
            rows.append((names[region], start, stop - 1, fault.kind, *totals, fault.settled, part))
    for region, start, stop in _spans(cases, batches):
        totals = cases.iloc[start:stop, region].sum(), np.nansum(daily[start:stop, region])
        rows.append((names[region], start, stop - 1, BATCH, *totals, True, ""))
    mended, with_jumps = (
        pd.DataFrame(counts, cases.index, cases.columns, copy=False) for counts in (daily, counted)
    )
    findings = _findings(sorted(rows, key=lambda row: row[1]), cases.index)
    present = {names[total]: [names[part] for part in own] for total, own in positions.items()}
    return Mending(cases, mended, findings, present, with_jumps)


def mend_in_real_time(
    cases: pd.DataFrame,
    days: int,
    *,
    weekly: bool = False,
    batches: Iterable[Span] = (),
    parts: Parts | None = None,
    unmended: Collection[str] = (),
    counted: bool = False,
) -> tuple[Array, pd.DataFrame]:
    """What `mend` would have given on each day: its last `days`, and their latest finding's kind.

    The counts are `Mending.cases`, or `Mending.counted` if asked, stacked as by `trailing`. Until
    a reader's batch arrives, its days are unknown.
    """
    daily = cases.to_numpy(dtype=float)
    scan, totals = Scan(daily, weekly=weekly), _positions(cases, parts)
    known, flags = trailing(daily, days).copy(), np.full(cases.shape, "", dtype=object)
    replays: list[Iterable[list[Fault]]] = [
        [[]] * len(scan.counts) if name in unmended else scan.faults_as_known(at)
        for at, name in enumerate(cases.columns)
    ]
    for step, then in enumerate(zip(*replays, strict=True), start=1):
        faults = _with_jumps(scan, then, step - 2 * days) if counted else then
        for region, found in enumerate(_with_totals(scan, faults, totals, step - 2 * days)):
            if not (recent := [f for f in found if (step - f.stop) * scan.days < days]):
                continue
            mended = daily[:, region].copy()
            for fault in recent:
                _apply(fault, mended, scan.days)
            for end in range(step * scan.days, min((step + 1) * scan.days, len(daily) + 1)):
                known[-end:, end - 1, region] = mended[max(end - days, 0) : end]
                latest = max(recent, key=lambda fault: fault.stop)
                flags[end - 1, region] = latest.kind if end - latest.stop * scan.days < days else ""
    for region, start, stop in _spans(cases, batches):
        after = flags[stop - 1 : stop - 1 + days, region]
        flags[start : stop - 1, region], after[after == ""] = STOPPED, BATCH
        for day in range(start, stop - 1):
            known[start - day - 1 :, day, region] = np.nan
    return known, pd.DataFrame(flags, cases.index, cases.columns, dtype=object)


def _positions(cases: pd.DataFrame, parts: Parts | None) -> dict[int, list[int]]:
    at = {name: position for position, name in enumerate(cases.columns)}
    totals = (parts or {}).items()
    return {at[total]: [at[p] for p in own if p in at] for total, own in totals if total in at}


def _spans(cases: pd.DataFrame, spans: Iterable[Span]) -> list[tuple[int, int, int]]:
    at = {name: position for position, name in enumerate(cases.columns)}
    located = (
        (at[name], *cases.index.slice_locs(pd.Timestamp(first), pd.Timestamp(last)))
        for name, first, last in spans
        if name in at
    )
    return [(region, start, stop) for region, start, stop in located if stop > start]


def _with_jumps(scan: Scan, faults: Sequence[list[Fault]], since: int = 0) -> list[list[Fault]]:
    """Each region's faults after step `since` as they are counted, less those left as reported."""
    return [
        [
            fault._replace(counts=fault.counted or fault.counts)
            for fault in found
            if fault.stop > since
            and fault.counted != scan.counts[fault.start : fault.stop, region].tolist()
        ]
        for region, found in enumerate(faults)
    ]


def _with_totals(
    scan: Scan, faults: Sequence[list[Fault]], totals: Mapping[int, list[int]], since: int = 0
) -> list[list[Fault]]:
    """Each region's faults, with those after step `since` that a total inherits."""
    every = list(faults)
    for total, parts in totals.items():
        recent = {part: [f for f in faults[part] if f.stop > since] for part in parts}
        every[total] = with_parts(scan.counts, total, faults[total], recent, scan.week)
    return every


def _apply(fault: Fault, daily: Array, days: int) -> tuple[int, int]:
    """Write steps of `days` each into a series, and give the bounds of their days."""
    start, stop = fault.start * days, fault.stop * days
    daily[start:stop] = fault.counts if days == 1 else np.repeat(fault.counts, days) / days
    return start, stop


def _findings(rows: Sequence[tuple[Any, ...]], days: pd.Index) -> pd.DataFrame:
    cells = zip(*rows, strict=True) if rows else [()] * len(COLUMNS)
    table: dict[str, Any] = {
        n: np.array(c, COLUMNS[n]) for n, c in zip(COLUMNS, cells, strict=True)
    }
    return pd.DataFrame(table | {"start": days[table["start"]], "end": days[table["end"]]})
