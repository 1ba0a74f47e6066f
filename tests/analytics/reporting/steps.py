"""A series whose habits are given, to put the rules to at one step."""

from analytics.reporting.faults import fault_at
from analytics.reporting.series import Series

FLAT = [100] * 28
DOUBLED, HALVED = [100] * 7 + [200] * 7, [200] * 7 + [100] * 7


def series_of(tail, before=FLAT, *, week=7, weekday=(), paused=0, incomplete=0, noise=0.01):
    """The first steps of `tail` have the `weekday` factors, or are `paused`."""
    counts, start = [*before, *tail], len(before)
    steps = len(counts)
    factors = [*[1] * start, *weekday, *[1] * (len(tail) - len(weekday))]
    pause = [start <= step < start + paused for step in range(steps)]
    return Series(counts, counts[:], factors, [noise] * steps, pause, week, steps - incomplete)


def fault(tail, before=FLAT, **habits):
    """The fault at the first step of `tail`."""
    return fault_at(series_of(tail, before, **habits), len(before))
