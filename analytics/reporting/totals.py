"""A fault in one province is diluted in the country's total, and still bends its trend."""

from collections.abc import Mapping

import numpy as np

from analytics.indicators import Array
from analytics.reporting.faults import Fault

_MATERIAL = 0.03  # of the total's week
LONGEST_STOP = 2  # weeks; after that, the weeks that are compared both lack the part


def inherited(
    counts: Array, total: int, own: list[Fault], parts: Mapping[int, list[Fault]], week: int
) -> list[Fault]:
    """What a total takes from its parts' faults, on the steps where it has none of its own.

    Faults that overlap become one, named after the largest.
    """
    sums = counts[:, total]
    changes = []
    for part, faults in parts.items():
        for fault in faults:
            if not any(other.start < fault.stop and fault.start < other.stop for other in own):
                change = _change(counts[:, part], fault, week)
                usual = abs(sums[max(fault.start - week, 0) : fault.start].sum())
                # A total that lacks the part's cases, or is itself unknown, is left alone.
                holds = (sums[fault.start : fault.stop] + change >= 0).all()
                if holds and np.abs(change).sum() > _MATERIAL * usual:
                    changes.append((fault._replace(part=part), change))
    groups: list[list[tuple[Fault, Array]]] = []
    for fault, change in sorted(changes, key=lambda pair: pair[0].start):
        if not groups or fault.start >= max(other.stop for other, _ in groups[-1]):
            groups.append([])
        groups[-1].append((fault, change))
    return [_merged(sums, group) for group in groups]


def _change(reported: Array, fault: Fault, week: int) -> Array:
    mended = np.array(fault.counts)
    if np.isnan(mended).any() and len(mended) <= LONGEST_STOP * week and fault.start >= week:
        mended = np.resize(reported[fault.start - week : fault.start], len(mended))
    return mended - np.nan_to_num(reported[fault.start : fault.stop])


def _merged(sums: Array, group: list[tuple[Fault, Array]]) -> Fault:
    start, stop = group[0][0].start, max(fault.stop for fault, _ in group)
    mended = sums[start:stop].copy()
    for fault, change in group:
        mended[fault.start - start : fault.stop - start] += change
    largest, _ = max(group, key=lambda pair: np.abs(pair[1]).sum())
    settled = all(fault.settled for fault, _ in group)
    return largest._replace(start=start, counts=np.maximum(mended, 0).tolist(), settled=settled)
