"""Detect outbreaks in weekly counts.

An `excess` is more cases than expected for the place and the time of year. A `surge` is far more
than in the last few weeks, whatever the season. Each week is judged on earlier weeks alone, and
every array is weeks x regions, oldest week first.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import betainc

from analytics.indicators import Array

EXCESS, SURGE = "excess", "surge"
Mask = NDArray[np.bool_]

_YEAR = 365.25 / 7  # weeks
_BASELINE_WEEKS = 417  # eight years
_SEASONAL_WEEKS = 78  # known weeks; with fewer, there is neither a season nor a trend
_LEAST_BASELINE = 3  # known weeks
_RECENT_WEEKS = 4  # left out of the baseline, so that a new outbreak does not raise it
_LONG_OUTBREAK = 52  # weeks left out of a second baseline, for an outbreak that has lasted months
_SHORTEST_RUN, _LONGEST_RUN = 3, 26  # weeks; a surge covers a shorter run
_RIDGE = np.array([1e-6, 10.0, 5.0, 5.0, 10.0, 10.0])  # on the level, the trend and the harmonics
_ITERATIONS, _REWEIGHTINGS = 3, 3
_LOG_MEAN_BOUNDS = -20, 30  # so that no step of a fit overflows
_PAST_OUTBREAK = 2.58  # the Anscombe residual r above which a week is weighted 1 / r^2
_PRIOR_CASES = 0.5  # added over the whole baseline, so that none expects exactly 0
_PRIOR_WEEKS, _PRIOR_NOISE = 3.0, 0.02  # a short baseline leans on a variance of m + 0.02 m^2

# Tail probabilities under which a count is an excess.
_ONE_WEEK_TAIL = 0.0019
_TWO_WEEKS_TAIL, _STILL_HIGH_TAIL = 0.0097, 0.12  # of both together, and of the last alone
_LONG_OUTBREAK_TAIL = 1e-4
_LEAST_EXCESS, _LEAST_EXCESS_WEEKS = 3, 3  # cases, in so many last weeks
_LONGEST_HOLD = 13  # incomplete or unknown weeks through which an alert stays in force

_SURGE_BASELINE = slice(-7, -2)  # from six to two weeks before
_SURGE_TAIL, _LEAST_SURGE = 0.005, 5
_SURGE_FLOOR, _SURGE_DISPERSION, _SURGE_NOISE = 0.3, 1.5, 0.15


class Weeks(NamedTuple):
    """Weekly counts. One that is not `complete` is a lower bound, or NaN if it is unknown."""

    cases: Array
    complete: Mask

    def until(self, week: int, regions: Mask) -> "Weeks":
        """Some regions' counts, up to and including a week."""
        return Weeks(self.cases[: week + 1, regions], self.complete[: week + 1, regions])


class Verdict(NamedTuple):
    """By region, whether the last week raises an alert, and the count expected (NaN if none is)."""

    raised: Mask
    expected: Array


class Episodes(NamedTuple):
    """By region, the alerts in force in the last week. Weeks are positions, or -1 with no alert.

    `raised_in` is the week that shows the alert best: the last if it is complete, or else the
    highest that raised it, of the incomplete weeks and the complete one before them.
    `since` is the first of the run of weeks in alert. `expected` is weeks x regions, and has a
    value in the last week and in `raised_in`.
    """

    raised_in: NDArray[np.int64]
    since: NDArray[np.int64]
    expected: Array


def episodes(weeks: Weeks) -> dict[str, Episodes]:
    """The excesses and surges in force. An incomplete week can raise one, and cannot end one."""
    return {kind: _episodes(weeks, kind) for kind in _DETECTORS}


def excess(weeks: Weeks) -> Verdict:
    """Whether the last week, or the last two together, exceed the region's baseline.

    The baseline ends four weeks back, or as near to that as a short series allows. An outbreak that
    lasts months would become part of it, so a stricter test is also made against an earlier one,
    which ends a year back or, in a short series, with its first third. A short series
    may have too few weeks before its outbreak for either, and is also judged by `_held_level`.
    """
    cases, usable = np.nan_to_num(weeks.cases), np.where(weeks.complete, weeks.cases, np.nan)
    left_out = min(max(len(cases) - 1 - _LEAST_BASELINE, 1), _RECENT_WEEKS)
    recent = _baseline(usable, left_out)
    one, two = recent.tail(cases, 1), recent.tail(cases, 2)
    new = (one < _ONE_WEEK_TAIL) | ((two < _TWO_WEEKS_TAIL) & (one < _STILL_HIGH_TAIL))
    earlier = _baseline(usable, max(min(_LONG_OUTBREAK, len(cases) * 2 // 3), left_out))
    lasting = earlier.tail(cases, 1) < _LONG_OUTBREAK_TAIL
    expected = np.where(lasting, np.fmin(earlier.mean[-1], recent.mean[-1]), recent.mean[-1])
    held = _held_level(weeks.cases)
    raised = (new | lasting | np.isfinite(held)) & _enough_cases(cases)
    return Verdict(raised, np.fmin(expected, held))


def _enough_cases(cases: Array) -> Mask:
    """Whether the last three weeks have as many cases as an excess needs."""
    return np.nansum(cases[-_LEAST_EXCESS_WEEKS:], axis=0) >= _LEAST_EXCESS


def _held_level(cases: Array) -> Array:
    """The mean before a run of high weeks that reaches the last one; NaN if there is no such run.

    The run lasts from 3 to 26 weeks, and even its lowest is far above the mean of all the weeks
    before it. Only a series too short to have seasons is judged so, since a season is such a run.
    """
    known = np.isfinite(cases)
    is_short = known.sum(axis=0) < _SEASONAL_WEEKS
    starts = np.arange(max(len(cases) - _LONGEST_RUN, 1), len(cases) - _SHORTEST_RUN + 1)
    if not (len(starts) and is_short.any()):
        return np.full(cases.shape[1], np.nan)
    weeks_before = known.cumsum(axis=0)[starts - 1]
    level = np.nancumsum(cases, axis=0)[starts - 1] / np.where(weeks_before, weeks_before, np.nan)
    lowest = np.fmin.accumulate(cases[::-1], axis=0)[::-1][starts]
    return np.fmin.reduce(np.where(_is_far_above(lowest, level) & is_short, level, np.nan), axis=0)


def surge(weeks: Weeks) -> Verdict:
    """Whether the last week is far above the mean of the weeks from six to two before.

    The mean of the two weeks before is taken instead if it is lower, so that a wave which has
    passed does not hide a new cluster, or if no other is known.
    """
    level = np.fmin(_known_mean(weeks.cases[_SURGE_BASELINE]), _known_mean(weeks.cases[-3:-1]))
    return Verdict(_is_far_above(weeks.cases[-1], level), level)


def _is_far_above(cases: Array, level: Array) -> Mask:
    """Whether 5 or more cases are unlikely at a mean m = level + 0.3, variance 1.5 m + 0.15 m^2."""
    mean = level + _SURGE_FLOOR
    tail = upper_tail(cases, mean, _SURGE_DISPERSION * mean + _SURGE_NOISE * mean**2)
    return (tail < _SURGE_TAIL) & (cases >= _LEAST_SURGE)


_DETECTORS = {EXCESS: excess, SURGE: surge}


def upper_tail(count: Array, mean: Array, variance: Array) -> Array:
    """P(X >= count) for a negative binomial X: I_q(count, m (1 - q) / q), with q = 1 - m / v."""
    q = np.maximum(1 - mean / variance, 1e-6)
    return np.where(count > 0, betainc(np.maximum(count, 1e-9), mean * (1 - q) / q, q), 1.0)


def _episodes(weeks: Weeks, kind: str) -> Episodes:
    """Judge the weeks from the last backwards, each region until a complete week has no alert."""
    regions = weeks.cases.shape[1]
    raised_in, since = np.full(regions, -1), np.full(regions, -1)
    expected, undecided = np.full(weeks.cases.shape, np.nan), np.ones(regions, dtype=bool)
    waited = np.zeros(regions)  # the incomplete weeks in a row that raised nothing
    highest, in_last_weeks = np.full(regions, -1.0), np.ones(regions, dtype=bool)
    for week in reversed(range(len(weeks.cases))):
        judged = undecided & (weeks.cases[week] >= 0)
        if kind == EXCESS and week < len(weeks.cases) - 1:  # spares most regions their regressions
            judged &= _enough_cases(weeks.cases[: week + 1])
        raised = np.zeros(regions, dtype=bool)
        if judged.any():
            raised[judged], expected[week, judged] = _DETECTORS[kind](weeks.until(week, judged))
        higher = raised & in_last_weeks & (weeks.cases[week] > highest)
        since[raised], raised_in[higher], highest[higher] = week, week, weeks.cases[week, higher]
        in_last_weeks &= ~weeks.complete[week] & (week >= len(weeks.cases) - _LONGEST_HOLD)
        waited = np.where(raised, 0, waited + 1)
        undecided &= raised | (~weeks.complete[week] & (waited < _LONGEST_HOLD))
        if not undecided.any():
            break
    return Episodes(raised_in, since, expected)


class _Baseline(NamedTuple):
    """What a fit expects of the last two weeks: `mean` is weeks x regions, NaN with no fit."""

    mean: Array
    dispersion: Array  # a count's variance over its mean
    log_variance: Array  # of the fitted mean in the last week

    def tail(self, cases: Array, last: int) -> Array:
        """The chance of at least as many cases as the `last` weeks had together."""
        mean = self.mean[-last:].sum(axis=0)
        variance = self.dispersion * mean + self.log_variance * mean**2
        return upper_tail(cases[-last:].sum(axis=0), mean, variance)


def _baseline(cases: Array, left_out: int) -> _Baseline:
    """Fit a quasi-Poisson regression to eight years, less the last week and `left_out` more.

    log mean = level + trend t + two yearly harmonics. It is fitted again with the weeks of past
    outbreaks weighted down (Noufaily et al. 2013), several times, as a large one hides the smaller.
    The ridge grows with the dispersion, so that one epidemic is not taken for a trend. No mean
    exceeds the highest week.
    """
    past = np.ascontiguousarray(cases[-_BASELINE_WEEKS - 1 : -left_out - 1])  # as its products are
    known, counts = np.isfinite(past), np.nan_to_num(past)
    weeks_known = known.sum(axis=0)
    counts += _PRIOR_CASES / np.maximum(weeks_known, 1)
    terms, ahead = _terms(np.arange(-len(past), 0) - left_out), _terms(np.arange(-1, 1))
    ridge = np.tile(_RIDGE, (cases.shape[1], 1))
    ridge[weeks_known < _SEASONAL_WEEKS, 1:] = 1e12  # only the level is left
    fit = _regression(counts, known * 1.0, terms, ridge)
    for _ in range(_REWEIGHTINGS):
        weights = _without_outbreaks(counts, known, fit)
        fit = _regression(counts, weights, terms, ridge * fit.dispersion[:, None], fit)
    mean = np.minimum(np.exp(ahead @ fit.coefficients.T), counts.max(axis=0, initial=1.0))
    log_variance = fit.dispersion * (ahead[-1] @ np.linalg.inv(fit.information) @ ahead[-1])
    mean[:, weeks_known < _LEAST_BASELINE] = np.nan
    return _Baseline(mean, fit.dispersion, np.minimum(log_variance, 1.0))


def _terms(weeks: NDArray[np.int64]) -> Array:
    """Weeks x terms of the regression, for weeks counted from the one that is judged."""
    years = weeks / _YEAR
    waves = (wave(2 * np.pi * n * years) for n in (1, 2) for wave in (np.cos, np.sin))
    return np.column_stack([np.ones(len(weeks)), years, *waves])


class _Fit(NamedTuple):
    coefficients: Array  # regions x terms
    information: Array  # regions x terms x terms: their inverse covariance, at a dispersion of 1
    mean: Array
    dispersion: Array


def _regression(
    counts: Array, weights: Array, terms: Array, ridge: Array, start: _Fit | None = None
) -> _Fit:
    """Every region's Poisson regression at once, by iteratively reweighted least squares.

    With X the terms and W = weights x mean, each step solves for the coefficients b in
    (X'WX + ridge) b = X'W log(mean) + X'(weights x counts) - X'W1. Once log(mean) is X b, the first
    of those is X'WX b, and the last is the first row of X'WX, so a step needs no other sum.
    """
    size, weeks = terms.shape[1], weights.sum(axis=0)
    products = (terms[:, :, None] * terms[:, None, :]).reshape(len(terms), size * size)
    observed = (weights * counts).T @ terms
    level = observed[:, 0] / np.maximum(weeks, 1)
    mean = start.mean if start else (counts + level) / 2
    coefficients = start.coefficients if start else np.empty(0)
    for _ in range(_ITERATIONS):
        weighted = weights * mean
        moments = (weighted.T @ products).reshape(-1, size, size)
        if coefficients.size:
            fitted = (moments @ coefficients[:, :, None])[:, :, 0]
        else:
            fitted = (weighted * np.log(mean)).T @ terms
        information = moments + ridge[:, :, None] * np.eye(size)
        score = fitted + observed - moments[:, 0]
        coefficients = np.linalg.solve(information, score[:, :, None])[:, :, 0].astype(float)
        mean = terms @ coefficients.T
        np.exp(mean.clip(*_LOG_MEAN_BOUNDS, out=mean), out=mean)
    pearson = (weights * (counts - mean) ** 2 / mean).sum(axis=0)
    freedom = np.maximum(weeks - np.where(weeks < _SEASONAL_WEEKS, 1, size), 0)
    prior = _PRIOR_WEEKS * (1 + _PRIOR_NOISE * level)
    dispersion = np.maximum((pearson + prior) / (freedom + _PRIOR_WEEKS), 1.0)
    return _Fit(coefficients, information, mean, dispersion)


def _without_outbreaks(counts: Array, known: Mask, fit: _Fit) -> Array:
    """Weights of 1 / r^2 where the Anscombe residual r is over 2.58, scaled to a mean of 1."""
    root = np.cbrt(fit.mean)  # r = 1.5 (y^(2/3) - m^(2/3)) / (m^(1/6) sqrt(dispersion))
    residual = 1.5 * (np.cbrt(counts) ** 2 - root**2) / np.sqrt(root * fit.dispersion)
    weights = known / np.where(residual > _PAST_OUTBREAK, residual**2, 1.0)
    return weights * known.sum(axis=0) / np.maximum(weights.sum(axis=0), 1e-9)


def _known_mean(cases: Array) -> Array:
    known = np.isfinite(cases).sum(axis=0)
    return np.where(known > 0, np.nansum(cases, axis=0) / np.maximum(known, 1), np.nan)
