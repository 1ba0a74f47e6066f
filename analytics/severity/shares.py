"""The share of cases that ends in an outcome, corrected for the outcomes still to come."""

from typing import NamedTuple

import numpy as np
from scipy.special import betaincinv, ndtri

from analytics.indicators import Array
from analytics.severity.lags import KERNELS, Lags, falling_due
from analytics.severity.outcome_weeks import OutcomeWeeks

FEWEST_OUTCOMES, FEWEST_CASES = 5, 30  # under either, a share rests on a handful of people
FEWEST_TESTS = 10  # with fewer, a positivity's interval spans most of the scale


class Share(NamedTuple):
    """Shares with their 95% intervals, NaN where hidden, and the outcomes that they rest on."""

    share: Array
    low: Array
    high: Array
    outcomes: Array


def corrected_share(series: OutcomeWeeks, lags: Lags, weeks: int) -> Share:
    """For each week and region: the last `weeks`' outcomes over the cases that fell due in them.

    share = sum(seen_t) / sum(known_t x due_t), after Nishiura et al. (2009). Dividing by the cases
    themselves runs low while they grow. The interval is Jeffreys', widened on the log scale by how
    much the share depends on the lag.
    """
    outcomes = window(series.seen, weeks)
    due = np.array([window(falling_due(series.cases, k) * series.known, weeks) for k in KERNELS])
    logs = np.log(due + 1)
    lag_doubt = np.tensordot(lags.chances, (logs - np.tensordot(lags.chances, logs, 1)) ** 2, 1)
    plain = proportion(outcomes, np.tensordot(lags.chances, due, 1))
    low, high = (
        plain.share
        * np.exp(side * np.hypot(np.log(bound / plain.share), ndtri(0.975) * np.sqrt(lag_doubt)))
        for side, bound in ((-1, plain.low), (1, plain.high))
    )
    return Share(plain.share, low, np.minimum(high, 1), outcomes)


def proportion(
    some: Array, among: Array, fewest: tuple[int, int] = (FEWEST_OUTCOMES, FEWEST_CASES)
) -> Share:
    """`some` over `among`, with Jeffreys' interval.

    It is NaN where either count is under its `fewest`, or where `some` exceeds `among`.
    """
    shown = (some >= fewest[0]) & (among >= fewest[1]) & (some <= among)
    yes, no = np.where(shown, some, np.nan), np.where(shown, among - some, np.nan)
    low, high = (betaincinv(yes + 0.5, no + 0.5, level) for level in (0.025, 0.975))
    share = yes / (yes + no)
    return Share(share, low, np.maximum(high, share), some)


def share_positive(positives: Array, tests: Array) -> Share:
    """Positives over tests, with Jeffreys' 95% interval, which starts at 0 with no positive."""
    found = proportion(positives, tests, fewest=(0, FEWEST_TESTS))
    return found._replace(low=np.minimum(found.low, found.share))


def window(weeks: Array, length: int) -> Array:
    """The sum of each week and those before it, `length` in all or as many as there are."""
    totals = np.cumsum(weeks, axis=0)
    totals[length:] = totals[length:] - totals[:-length]
    return np.maximum(totals, 0).round(9)
