"""Weekly cases beside one of their outcomes, and the share of cases that has it at each time."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from analytics.indicators import Array

SETTLED = 0.9  # a week with this much of its outcomes in can be learned from
HALF_LIFE = 30  # weeks, of an old week's weight in what is learned
_LONG_MEMORY, _SHORT_MEMORY = 0.9, 0.35  # the weight that a week passes on to the next
_PRIOR_OUTCOMES = 25  # a region's recent outcomes count in full only well beyond this many
_PRIOR_PART = 0.2  # and never for more than 1 / (1 + this)
_FIRST_SHARE = 0.02  # worth one case, until any falls due
_HALF, _FEW = 0.5, 5  # outcomes added so that no ratio, and no weight, rests on nothing
_FULL_VOICE = 20  # outcomes a week at which a region has half of a large one's say


@dataclass(frozen=True)
class Course:
    """Arrays of weeks x regions, oldest first.

    `seen` are the outcomes on record, which are the part `known`, 0 to 1, of all that the week
    will have. What is learned is learned from the regions in `pool`.
    """

    cases: Array
    seen: Array
    known: Array
    pool: NDArray[np.bool_]

    def last(self, weeks: int) -> "Course":
        """Only the latest weeks."""
        return Course(self.cases[-weeks:], self.seen[-weeks:], self.known[-weeks:], self.pool)

    def of(self, region: int) -> "Course":
        """Only the region at one position."""
        at = [region]
        return Course(self.cases[:, at], self.seen[:, at], self.known[:, at], self.pool[at])

    @cached_property
    def settled(self) -> Array:
        """Each week's outcomes; NaN where too many are still to come."""
        return np.where(self.known >= SETTLED, self.seen / np.maximum(self.known, SETTLED), np.nan)

    def recency(self, half_life: float = HALF_LIFE) -> Array:
        """A weight for each week, as a column."""
        return 0.5 ** (np.arange(len(self.cases))[::-1, None] / half_life)

    def voice(self, outcomes: Array) -> Array:
        """Each week and region's `say` in what is learned; none outside the pool."""
        return self.pool * say(outcomes)

    def level(self, due: Array) -> Array:
        """The outcomes to expect in each week from its `due` cases, by what was known then.

        A region's share is its own long-run one, times the recent drift of all regions from
        theirs, drawn towards its own last weeks as far as their number of outcomes allows.
        """
        exposed = due * self.known
        outcomes, cases = _fading_sum(self.seen, _LONG_MEMORY), _fading_sum(exposed, _LONG_MEMORY)
        overall = (self.pooled(outcomes) + _FIRST_SHARE) / (self.pooled(cases) + 1)
        usual = (outcomes + _HALF) / (cases + _HALF / overall)
        weight = 1 / np.sqrt(outcomes * (1 - _LONG_MEMORY) + _FEW)  # no large region rules
        recent = _fading_sum(self.seen, _SHORT_MEMORY)
        expected = _fading_sum(exposed, _SHORT_MEMORY) * usual
        drift = (self.pooled(recent * weight) + _HALF) / (self.pooled(expected * weight) + _HALF)
        prior = _PRIOR_OUTCOMES + _PRIOR_PART * expected * drift
        return due * usual * drift * (recent + prior) / (expected * drift + prior)

    def pooled(self, values: Array) -> Array:
        """The sum over the pool, as a column."""
        return np.asarray(values[..., self.pool].sum(axis=-1, keepdims=True))


def say(outcomes: Array) -> Array:
    """How much a week tells, from 0 to 1, by its number of outcomes."""
    return outcomes / (outcomes + _FULL_VOICE)


def by_week(days: Array) -> Array:
    """Sum days into weeks that end on the last one. Days before the first count as zero."""
    padded = np.concatenate([np.zeros((-len(days) % 7, *days.shape[1:])), days])
    return padded.reshape(-1, 7, *days.shape[1:]).sum(axis=1)


def _fading_sum(weeks: Array, memory: float) -> Array:
    """S_t = x_t + memory x S_(t-1)."""
    sums = weeks.astype(float)
    for week in range(1, len(sums)):
        sums[week] += memory * sums[week - 1]
    return sums
