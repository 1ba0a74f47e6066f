"""Hosts and vectors, composed from populations. A model adds only its law of contagion."""

import numpy as np

from analytics.simulation.discrete.populations import (
    AgeingPopulation,
    ClosedAgeingPopulation,
    MigratingPopulation,
    Size,
    fraction,
)


class Hosts:
    """Susceptible, infectious for exactly `infectious_days`, and recovered.

    With `latent_days`, the infected first spend exactly that long exposed.
    """

    def __init__(
        self,
        population: Size,
        infected: Size,
        infectious_days: int,
        latent_days: int = 0,
        *,
        exposed: Size = 0,
        recovered: Size = 0,
    ) -> None:
        nobody = 0 * infected
        self.S = MigratingPopulation(population - infected - exposed - recovered)
        self.E = ClosedAgeingPopulation(nobody + exposed, latent_days) if latent_days else None
        self.I = AgeingPopulation(infected, infectious_days)
        self.R = MigratingPopulation(nobody + recovered)
        self.cases = nobody

    @property
    def size(self) -> Size:
        """Everyone."""
        return self.S.size + (self.E.size if self.E else 0) + self.I.size + self.R.size

    def advance(self, infections: Size, imported: Size = 0) -> None:
        """Pass one day. No more are infected than are susceptible; the imported come on top."""
        infections = np.minimum(infections, self.S.size)
        self.S.migrate(departures=infections)
        self.R.migrate(arrivals=self.I.leaving)
        if self.E:
            self.I.advance(births=self.E.leaving)
            self.E.advance(births=infections + imported)
        else:
            self.I.advance(births=infections)
            self.I.immigrate(imported)
        self.cases = self.cases + infections

    def counts(self) -> dict[str, Size]:
        """The compartments, and the local infections so far."""
        groups = {"S": self.S, "E": self.E, "I": self.I, "R": self.R}
        sizes = {name: group.size for name, group in groups.items() if group}
        return sizes | {"cumulative_cases": self.cases}


class Vectors:
    """Susceptible and infected mosquitoes, which live exactly `lifetime` days either way."""

    def __init__(self, population: Size, infected: Size, lifetime: int, vertical: Size) -> None:
        self.S = AgeingPopulation(population - infected, lifetime)
        self.I = AgeingPopulation(infected, lifetime)
        self.vertical = vertical

    @property
    def size(self) -> Size:
        """All of them."""
        return self.S.size + self.I.size

    def advance(self, infections: Size, births: Size) -> None:
        """Pass one day. A share `vertical` of infected mothers' young are born infected."""
        born_infected = births * fraction(self.I.size, self.size) * self.vertical
        self.S.advance(births - born_infected)
        self.I.advance(born_infected)
        self.I.arrive(self.S.depart(infections))

    def counts(self) -> dict[str, Size]:
        """The compartments."""
        return {"mosquitoes_susceptible": self.S.size, "mosquitoes_infected": self.I.size}
