"""The rules that tell each kind of fault, at one step of a series whose past is mended."""

from math import isnan, nan
from typing import NamedTuple

from analytics.reporting.habits import SILENT
from analytics.reporting.series import Series

BATCH, STOPPED, BACKLOG, CORRECTION = "batch", "stopped", "backlog", "correction"
LOW, HIGH = 0.5, 2.5  # a count against the usual one
FAR = 20.0  # the surprise that chance does not explain: about 4.5 standard deviations
ODD = FAR / 3  # the least that a gap needs, if its catch-up brings the rest
LEAST_EXCESS = 30.0  # cases; a smaller jump may be one care home or one party
_QUIET_WEEK, _LARGEST_CLUSTER = 14.0, 100.0  # cases; in a quiet place, outbreaks begin in clusters
_LEAST_WEEK = 35.0  # cases; a smaller outbreak may simply end
_TRICKLE_WEEK = 350.0  # cases; below it, a few a day are no sign of a stop
_SMALL_DIP = 10.0  # cases; chance alone gives the rebound of a smaller one
_MADE_UP = 0.5  # the share of the missing cases that a catch-up brings, at least
_CATCH_UP_STEPS = 3
_BRIEF_DAYS = 2  # the longest stop or jump, at the end, that is replaced by an estimate
_USUAL_BACKLOG, _LONGEST_BACKLOG = 3, 6  # days; past the usual, it must tower twice over
_LONGEST_WEEKLY_STOP = 13  # weeks of zeros; after that, a season has ended
_STRAY_SHARE = 0.02  # of a gap's usual cases, or else a single one: no sign of reporting
_RECENT_WEEKS = 2
_LONGEST_LUMP = 5  # weeks
_BEYOND_GROWTH = 4.0  # a last jump this far over the present pace is more likely a backlog
MOMENTUM = 0.6  # the share of a week's log growth that the next one keeps


class Fault(NamedTuple):
    """What the steps from `start` should have held. It is not `settled` if later ones may tell."""

    kind: str
    start: int
    counts: list[float]
    settled: bool = True
    part: int | None = None  # in a total, the column that it comes from

    @property
    def stop(self) -> int:
        """The step after its last."""
        return self.start + len(self.counts)


def fault_at(series: Series, step: int) -> Fault | None:
    """The fault that shows first at a step."""
    count, level = series.reported[step], series.level_before(step)
    if count < 0:
        return _correction(series, step, level)
    if series.week == 1 and step >= series.complete:
        return None  # a week that is still filling in cannot be set against its neighbours
    if count > HIGH * level * series.weekday[step]:
        return _jump(series, step, level)
    if count >= LOW * level * series.weekday[step] or _is_chance(series, step, level):
        return None
    silent = series.run(step, SILENT, level)
    return (
        _batch(series, step, silent, level)
        or _partial_batch(series, step, level)
        or _stop(series, step, silent, level)
    )


def reach(series: Series, step: int) -> int:
    """A step beyond any that `fault_at` reads."""
    return series.run(step, LOW, series.level_before(step)) + _undoing_steps(series) + 3


def _undoing_steps(series: Series) -> int:
    return max(series.week, 2)


def _is_chance(series: Series, start: int, level: float) -> bool:
    """Whether a run of low steps is no more than the series' noise, and no habit either."""
    stop = series.run(start, LOW, level)
    counted = all(count >= 0 for count in series.reported[start:stop])
    return counted and not series.pause[start] and series.surprise(start, stop, level, start) < ODD


def _batch(series: Series, start: int, stop: int, level: float) -> Fault | None:
    """Silent steps up to `stop`, and then a few that make up for them."""
    gap, end = series.reported[start:stop], len(series.reported)
    if not (level and gap and stop < end) or any(count < 0 for count in gap):
        return None
    missing = _missing(series, start, stop, level)
    extra, last = max(series.height(stop) - level, 0) * max(series.weekday[stop], 1), stop + 1
    while last < min(stop + _CATCH_UP_STEPS, end) and 0 < extra < (1 - SILENT) * missing:
        if not missing / 4 < (more := series.height(last) - level) < missing / _MADE_UP:
            break
        extra, last = extra + more, last + 1
    long = len(gap) > _BRIEF_DAYS
    level_returns = series.level_after(stop + 1) > LOW * level
    if (level_returns or not long) and extra > HIGH * (missing + level):
        jump = _jump(series, stop, level)
        if jump and jump.start == stop and jump.counts != series.reported[stop : jump.stop]:
            return jump._replace(start=start, counts=series.usual(start, stop, level) + jump.counts)
    # After a long gap the level may have fallen, and a catch-up still towers over it.
    after = series.level_after(last)
    made_up = extra >= _MADE_UP * missing
    towers = extra > 0 and series.height(stop) > HIGH * (
        min(level, after or level) if long else level
    )
    empty, recent = any(map(isnan, gap)), len(gap) <= _RECENT_WEEKS * series.week
    if series.pause[start] and recent and not empty:
        found = made_up or towers or len(gap) > series.week / 2
    else:
        # A rise that goes on afterwards is no catch-up, but may come on top of a recent one.
        ends = after < series.height(stop) / (1 + LOW)
        shortfall = FAR / 2 if empty else series.surprise(start, stop, level, start)
        found = (
            (made_up or (towers and (recent or last < end)))
            and (ends or (recent and shortfall >= FAR))
            and shortfall >= ODD
            and shortfall + series.surprise(stop, last, level, start) >= FAR
            and series.total(start, last) >= _LEAST_WEEK
        )
    return Fault(BATCH, start, series.spread(start, last)) if found else None


def _partial_batch(series: Series, start: int, level: float) -> Fault | None:
    """Steps at under half of the level, one that brings about what they lack, and the level again.

    A falling epidemic also has low steps, so the level is taken to go on falling.
    """
    level *= min(series.growth(start), 1.0)
    stop = series.run(start, LOW, level)
    if not (level and start < stop < len(series.reported)):
        return None
    extra, after = series.height(stop) - level, series.level_after(stop + 1) or level
    found = (
        _MADE_UP <= extra / _missing(series, start, stop, level) <= 1 / _MADE_UP
        and LOW * level < after < series.height(stop) / (1 + LOW)
        and all(count >= 0 for count in series.reported[start:stop])
        and series.surprise(start, stop, level, start) >= FAR
    )
    return Fault(BATCH, start, series.spread(start, stop + 1)) if found else None


def _missing(series: Series, start: int, stop: int, level: float) -> float:
    return sum(series.usual(start, stop, level)) - series.total(start, stop)


def _stop(series: Series, start: int, stop: int, level: float) -> Fault | None:
    """Silence that nothing has made up for. If it is brief or habitual, it is estimated."""
    gap, is_open = series.reported[start:stop], stop == len(series.reported)
    if not gap or start >= series.complete:
        return None
    unknown = Fault(STOPPED, start, [nan] * len(gap), not is_open)
    if all(map(isnan, gap)):
        return unknown if is_open else None
    if all(series.pause[start:stop]) and len(gap) < series.week:
        # The days were covered by a batch last week, or else they are just this series' habit.
        before = series.mended[start - series.week : stop - series.week]
        awaited = is_open and sum(before) > LOW * level * len(gap)
        return unknown._replace(counts=_continued(series, start, stop)) if awaited else None
    if not _is_silence(series, start, stop, min(level, series.latest_level(start))):
        return None
    if len(gap) > (min(_BRIEF_DAYS, series.week - 1) if is_open else series.week):
        return unknown
    estimate = _continued(series, start, stop)
    if any(count < 0 for count in gap):
        return unknown._replace(kind=CORRECTION, counts=estimate)
    if not is_open:
        holiday = series.week > 1 and series.total(start, stop) > 0
        if holiday or series.level_after(stop) < LOW * level:
            return None
        # An estimate would count twice whatever the next step does make up for.
        if series.height(stop) - level > _MADE_UP / 2 * sum(estimate):
            return Fault(BATCH, start, series.spread(start, stop + 1))
    return unknown._replace(counts=estimate)


def _is_silence(series: Series, start: int, stop: int, level: float) -> bool:
    """Whether an established level, and too high a one for chance, gave way to these steps.

    A trickle that goes on for a month is the new level.
    """
    month, gap = 4 * series.week, series.reported[start:stop]
    if series.week == 1 and len(gap) > _LONGEST_WEEKLY_STOP and not any(map(isnan, gap)):
        return False
    known = [count for count in gap if not isnan(count)]
    if len(known) > month and sum(count > 0 for count in known) > len(known) / 2:
        return False
    recent = series.reported[max(start - month, 0) : start]
    strays = max(1, _STRAY_SHARE * level * len(gap)) if len(gap) >= series.week > 1 else 0
    least = _TRICKLE_WEEK if series.total(start, stop) > strays else _LEAST_WEEK
    return (
        (level * series.week >= least or _breaks_off(series, start, stop))
        and sum(count > 0 for count in recent) > 1
        and series.surprise(start, min(stop, series.complete), level, start) >= FAR
    )


def _breaks_off(series: Series, start: int, stop: int) -> bool:
    """Whether near-daily reports gave way to nothing, within the last week.

    Even a small outbreak does not end so abruptly. After a week, it is taken to have.
    """
    before = series.reported[max(start - series.week, 0) : start]
    return (
        stop == len(series.reported)
        and stop - start < series.week
        and not series.total(start, stop)
        and sum(count > 0 for count in before) > series.week / 2
        and before[-1] > 0
    )


def _continued(series: Series, start: int, stop: int) -> list[float]:
    """The level before `start`, carried on at a part of its weekly growth."""
    growth = min(max(series.growth(start), 1 / HIGH), HIGH) ** MOMENTUM
    usual = series.usual(start, stop, series.level_before(start))
    middle = (series.week + 1) / 2
    return [count * growth ** ((at + middle) / series.week) for at, count in enumerate(usual)]


def _correction(series: Series, start: int, level: float) -> Fault:
    """A negative step cancels its rebound, or else takes the usual level."""
    dip = -series.reported[start]
    steps = _undoing_steps(series) if dip > max(level, _SMALL_DIP) else 0
    for step in range(start + 1, min(start + steps + 1, len(series.reported))):
        rebound = series.reported[step] - level * series.weekday[step]
        least = _MADE_UP if step == start + 1 else 1 - SILENT
        if rebound > max(least * dip, level) and series.total(start, step + 1) >= 0:
            return Fault(CORRECTION, start, series.spread(start, step + 1))
    return Fault(CORRECTION, start, _continued(series, start, start + 1))


def _jump(series: Series, start: int, level: float) -> Fault | None:
    """High steps: a backlog if the level returns, and in doubt if they end the series."""
    counts, end = series.reported, len(series.reported)
    if series.week == 1 and start + 1 == series.complete < end:
        return None  # the next week is low only for being incomplete
    peak, before = series.height(start), max(level, series.latest_level(start))
    least = LEAST_EXCESS if before * series.week >= _QUIET_WEEK else _LARGEST_CLUSTER
    if peak < HIGH * before or counts[start] - before < least:
        return None
    goes_on = start > 0 and series.mended[start - 1] > LOW * counts[start]
    if goes_on or series.surprise(start, start + 1, max(before, 1.0), start) < FAR:
        return None
    for step in range(start + 1, min(start + _undoing_steps(series) + 1, end)):
        if -counts[step] > _MADE_UP * (counts[start] - before):
            if series.total(start, step + 1) >= 0:
                return Fault(CORRECTION, start, series.spread(start, step + 1))
            break
    for stop in range(start + 1, start + min(_LONGEST_BACKLOG, series.week) + 1):
        peak = min(peak, series.height(stop - 1))
        long = stop - start > _USUAL_BACKLOG
        if not peak > HIGH ** (1 + long) * before or (long and stop == end):
            break
        if stop == end:
            return _lump(series, start, stop, before) or _last_jump(series, start, before)
        after = series.level_after(stop)
        if long and not LOW * before < after < HIGH * before:
            continue
        if peak > HIGH * after and (lump := _lump(series, start, stop, max(before, after))):
            return lump
        returns = after < HIGH * before or peak > HIGH**2 * after
        if not series.is_known_after(stop):  # as on the last day, only its size can tell
            returns = 0 < _BEYOND_GROWTH * before < peak
        towers = peak > HIGH * max(after, series.height(stop))
        if returns and towers and (before or series.week > 1):
            sides = [side for side in (before, after) if side] or [0.0]
            return Fault(BACKLOG, start, series.usual(start, stop, sum(sides) / len(sides)))
    return None


def _last_jump(series: Series, start: int, before: float) -> Fault | None:
    """It is only named if it lasts, or if growth at the present pace comes near it; else cut."""
    if not start:
        return None
    end = len(series.reported)
    paced = before * max(series.growth(start), 1.0)
    if not paced or end - start > _BRIEF_DAYS or series.height(start) < _BEYOND_GROWTH * paced:
        return Fault(BACKLOG, start, series.reported[start:], settled=False)
    return Fault(BACKLOG, start, _continued(series, start, end), settled=False)


def _lump(series: Series, start: int, stop: int, level: float) -> Fault | None:
    """High days after several empty ones cover them, if the level allows or silence follows.

    With no report in the weeks before, they cover a week.
    """
    earlier = range(start - 1, max(start - _LONGEST_LUMP * series.week, 0) - 1, -1)
    since = (step + 1 for step in earlier if series.mended[step] or series.reported[step])
    first, silence = next(since, stop - series.week), _silence_follows(series, start, stop)
    if series.week == 1 or (stop == len(series.reported) and not level):
        return None
    if first < 0 and silence and stop < len(series.reported):
        return Fault(BACKLOG, 0, [series.total(0, stop) / series.week] * stop)
    if first < 0 or start - first < _BRIEF_DAYS:
        return None
    fits = series.total(first, stop) / (stop - first) < _BEYOND_GROWTH * level
    alone = silence and stop < len(series.reported)
    return Fault(BATCH, first, series.spread(first, stop)) if fits or alone else None


def _silence_follows(series: Series, start: int, stop: int) -> bool:
    """Zeros are silence. Unknown days are only if they fill the rest of a single day's week."""
    rest = series.reported[stop : start + series.week]
    weekly_cell = stop == start + 1 and all(map(isnan, rest))
    return not series.level_after(stop) and (rest[:1] == [0] or weekly_cell)
