"""One run of the agent model: each day, the water, the adults, control, and twelve hours."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.indicators import Array
from analytics.simulation.agents import biology
from analytics.simulation.agents.adults import MOSQUITO, MOST_BITES, Hour, fly
from analytics.simulation.agents.aquatic import BROOD, develop
from analytics.simulation.agents.mobility import move_people
from analytics.simulation.agents.parameters import MAX_DAYS, PARAMETERS
from analytics.simulation.agents.town import (
    AWAY,
    CELL_METRES,
    EXPOSED,
    INFECTIOUS,
    RECOVERED,
    build_town,
)
from analytics.simulation.parameters import Values, checked, resolve
from analytics.simulation.run import Run

MAP_BLOCKS = 40
_ACTIVITY = biology.activity()
_COUNTS = (
    *("S", "E", "I", "R", "cumulative_cases"),
    *("mosquitoes", "mosquitoes_infectious", "eggs", "larvae", "pupae"),
)


class Outcome(NamedTuple):
    """The daily counts; each case's `day` and home (`x`, `y` in metres); weekly maps of adults."""

    run: Run
    cases: pd.DataFrame
    maps: Array
    metres: int


def simulate_agents(
    weather: pd.DataFrame, parameters: Mapping[str, float | str] | None = None, seed: int = 0
) -> Outcome:
    """Run for as many days as `weather` has. The same seed repeats a run exactly."""
    values = resolve(PARAMETERS, parameters or {})
    checked("days", len(weather), 1, MAX_DAYS)
    checked("seed", seed, 0, 2**63)
    season = Season(weather, values, np.random.default_rng(seed))
    rows, maps = [season.counts(0)], []
    for day in range(len(weather)):
        season.pass_day(day)
        rows.append(season.counts(day + 1))
        if day % 7 == 6:
            maps.append(season.mosquito_map())
    table = pd.DataFrame(rows, columns=_COUNTS)
    table.insert(0, "t", table.index)
    days, cells = np.array(season.cases, dtype=int).reshape(-1, 2).T
    y, x = np.multiply(np.divmod(cells, season.town.side), CELL_METRES)
    run = Run(table, _COUNTS[:4], values, "agents, 1-hour steps")
    cases = pd.DataFrame({"day": days, "x": x, "y": y})
    return Outcome(run, cases, np.array(maps), season.town.side * CELL_METRES)


class Season:
    """The state of a town, its mosquitoes and its epidemic."""

    def __init__(self, weather: pd.DataFrame, values: Values, random: np.random.Generator) -> None:
        self.values, self.random = values, random
        self.town = build_town(values["population"], values["containers"], random)
        self.town.people["isolates"] = random.random(values["population"]) < values["isolation"]
        self.adults, self.bitten = np.zeros(0, MOSQUITO), np.zeros((0, MOST_BITES), np.int32)
        self.broods = np.zeros(0, BROOD)
        self.cases: list[tuple[int, int]] = []
        indoors = np.flatnonzero(self.town.containers["indoors"])
        eggs = round(values["eggs"] * values["population"] / 1000) if len(indoors) else 0
        np.add.at(self.town.containers["new_eggs"], random.choice(indoors, eggs), 1)

        warmth, humidity, self.rain, wind = (
            weather[name].to_numpy(float) for name in ("temperature", "humidity", "rain", "wind")
        )
        young = biology.larval_mortality(warmth)
        self.survival = np.exp(-np.stack([0 * young + biology.EGG_MORTALITY, young, young], axis=1))
        self.development = biology.development(warmth)
        self.evaporation = biology.evaporation(warmth, wind)
        self.lifespan = np.stack(biology.lifespan(warmth, humidity), axis=1)
        self.incubation = biology.incubation_days(warmth, values["incubation_constant"])

    def pass_day(self, day: int) -> None:
        """Advance from the start of `day` to the start of the next."""
        values = self.values
        self._control(day)
        self._renew_adults(day)
        self._progress_illness(day)
        if not len(self.adults):  # everyone starts the day at home, so no movement is lost
            return
        bites, transmission = float(values["bites"]), float(values["transmission"])
        for hour, activity in enumerate(_ACTIVITY):
            now = day + hour / 12
            move_people(self.town, hour, now, self.random)
            conditions = Hour(now, activity, bites, transmission, self.incubation[day])
            fly(self.town, self.adults, self.bitten, conditions, self.random)

    def counts(self, day: int) -> list[int]:
        """The values of `_COUNTS` at the start of a day."""
        people = np.bincount(self.town.people["health"], minlength=4)
        young = np.bincount(self.broods["stage"], self.broods["count"], 3).astype(int)
        young[0] += self.town.containers["ripe_eggs"].sum() + self.town.containers["new_eggs"].sum()
        carriers = self.adults[self.adults["health"] > 0]
        infectious = np.count_nonzero(carriers["infectious_at"] <= day)
        return [*people, len(self.cases), len(self.adults), int(infectious), *young]

    def mosquito_map(self) -> Array:
        """Adults in each block of the town, as rows x columns."""
        row, column = (
            self.adults[axis].astype(int) * MAP_BLOCKS // self.town.side
            for axis in ("row", "column")
        )
        blocks = np.bincount(row * MAP_BLOCKS + column, minlength=MAP_BLOCKS**2)
        return blocks.reshape(MAP_BLOCKS, MAP_BLOCKS).astype(np.float32)

    def _control(self, day: int) -> None:
        values, containers = self.values, self.town.containers
        weeks, weekday = divmod(day - values["control_day"], 7)
        if values["fumigation"] and weekday == 0 and 0 <= weeks < values["fumigation_rounds"]:
            killed = self.random.random(len(self.adults)) < values["fumigation"]
            self.adults["dies_at"][killed] = day
        if values["container_removal"] and day == values["control_day"]:
            containers["removed"] = (
                self.random.random(len(containers)) < values["container_removal"]
            )
            for content in ("water", "ripe_eggs", "new_eggs"):
                containers[content][containers["removed"]] = 0

    def _renew_adults(self, day: int) -> None:
        containers, random = self.town.containers, self.random
        weather = (self.development[day], self.survival[day], self.rain[day], self.evaporation[day])
        self.broods, emerged = develop(containers, self.broods, *weather, random)
        born = np.zeros(emerged.sum(), MOSQUITO)
        row, column = np.divmod(np.repeat(containers["cell"], emerged), self.town.side)
        born["row"], born["column"], born["birth_row"], born["birth_column"] = (
            row,
            column,
            row,
            column,
        )
        # Death comes at the end of the lifespan, or earlier by chance.
        by_chance = random.exponential(1 / biology.ADULT_MORTALITY, len(born))
        mean, deviation = self.lifespan[day]
        born["dies_at"] = day + np.minimum(random.normal(mean, deviation, len(born)), by_chance)
        alive = np.flatnonzero(self.adults["dies_at"] > day)
        unfed = np.zeros((len(born), MOST_BITES), np.int32)
        self.adults = np.concatenate([self.adults.take(alive), born])
        self.bitten = np.concatenate([self.bitten.take(alive, axis=0), unfed])

    def _progress_illness(self, day: int) -> None:
        people, values = self.town.people, self.values
        due = people["changes_at"] <= day + 0.5  # states change on the nearest day
        people["health"][due & (people["health"] == INFECTIOUS)] = RECOVERED
        ill = np.flatnonzero(due & (people["health"] == EXPOSED))
        places = np.where(people["home"][ill] == AWAY, people["work"][ill], people["home"][ill])
        self.cases += [(day, cell) for cell in places.tolist()]
        if day == values["entry_day"]:  # residents back from a trip, who are no local cases
            residents = np.flatnonzero(people["commuter"] == 0)
            ill = np.append(ill, self.random.permutation(residents)[: values["infected"]])
        people["health"][ill] = INFECTIOUS
        people["changes_at"][ill] = day + self.random.normal(5, 0.5, len(ill))
        if day >= values["control_day"]:
            people["isolated_at"][ill[people["isolates"][ill] > 0]] = (
                day + values["isolation_delay"]
            )
        people["isolated_at"][people["health"] == RECOVERED] = np.inf
