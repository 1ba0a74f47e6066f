"""Populations that change once a day. Each `advance` takes flows worked out before it.

A size may be an array, to run many parameter sets at once.
"""

from typing import Any

import numpy as np

Size = Any  # a number, or an array of them


def fraction(part: Size, whole: Size) -> Size:
    """part / whole, and 0 of an empty population."""
    return part / np.where(whole > 0, whole, np.inf)


class Population:
    """A plain count."""

    def __init__(self, size: Size) -> None:
        self.size = size

    def advance(
        self, births: Size = 0, deaths: Size = 0, arrivals: Size = 0, departures: Size = 0
    ) -> None:
        """Pass one day."""
        self.size = self.size + births - deaths + arrivals - departures


class MigratingPopulation(Population):
    """A count with no births or deaths."""

    def migrate(self, arrivals: Size = 0, departures: Size = 0) -> None:
        """Pass one day."""
        self.advance(arrivals=arrivals, departures=departures)


class ClosedAgeingPopulation:
    """Cohorts by age, youngest first. Whoever is born stays exactly `lifetime` days.

    Those present at the start are spread evenly over the ages.
    """

    def __init__(self, size: Size, lifetime: int) -> None:
        self._hold(np.stack([np.asarray(size, dtype=float) / lifetime] * lifetime))

    def _hold(self, cohorts: Size) -> None:
        """The size is the sum of the cohorts, which is exactly 0 once all have left."""
        self.cohorts, self.size = cohorts, cohorts.sum(axis=0)

    @property
    def leaving(self) -> Size:
        """Those whose stay ends today."""
        return self.cohorts[-1]

    def advance(self, births: Size = 0) -> None:
        """Pass one day."""
        older = np.empty_like(self.cohorts)
        older[0], older[1:] = births, self.cohorts[:-1]
        self._hold(older)


class AgeingPopulation(ClosedAgeingPopulation):
    """An ageing population that others can join or leave in mid-life, after `advance`."""

    def depart(self, count: Size) -> Size:
        """Remove up to `count` of all but the newborn, in proportion to the cohorts; gives them."""
        older = self.cohorts[1:].sum(axis=0)
        gone = self.cohorts * fraction(np.minimum(count, older), older)
        gone[0] = 0
        self._hold(self.cohorts - gone)
        return gone

    def arrive(self, cohorts: Size) -> None:
        """Add those who left another population, each keeping its age."""
        self._hold(self.cohorts + cohorts)

    def immigrate(self, count: Size) -> None:
        """Add newcomers of unknown age, spread evenly over all but the first."""
        ages = self.cohorts[1:] if len(self.cohorts) > 1 else self.cohorts
        ages += count / len(ages)
        self._hold(self.cohorts)
