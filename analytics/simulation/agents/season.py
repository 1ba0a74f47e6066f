"""One run of the agent model: each day, control, the water, the adults, and twelve hours."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.indicators import Array
from analytics.messages import Remark
from analytics.simulation.agents import biology, control, infection
from analytics.simulation.agents.adults import BITE, MOSQUITO, MOST_BITES, end_day, fly, newborn
from analytics.simulation.agents.aquatic import BROOD, deposit, develop
from analytics.simulation.agents.mobility import move_people
from analytics.simulation.agents.parameters import MAX_DAYS, PARAMETERS
from analytics.simulation.agents.town import AWAY, CELL_METRES, Records, build_town
from analytics.simulation.parameters import Values, checked, resolve
from analytics.simulation.run import Run

MAP_BLOCKS = 40
_ACTIVITY = biology.activity()
_COUNTS = (
    *("S", "E", "I", "R", "cumulative_cases"),
    *("mosquitoes", "mosquitoes_infectious", "eggs", "larvae", "pupae", "cumulative_reported"),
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
    season = Season(weather, values, seed)
    rows, maps = [season.counts(0)], []
    for day in range(len(weather)):
        season.pass_day(day)
        rows.append(season.counts(day + 1))
        if day % 7 == 6:
            maps.append(season.mosquito_map())
    table = pd.DataFrame(rows, columns=_COUNTS)
    table.insert(0, "t", table.index)
    run = Run(table, _COUNTS[:4], values, "agents, 1-hour steps")
    if values["entry_day"] >= len(weather):
        run.remarks.append(
            Remark(
                "The run ends before the index case arrives, on day {day} (entry_day).",
                day=values["entry_day"],
            )
        )
    return Outcome(run, season.cases(len(weather)), np.array(maps), season.town.side * CELL_METRES)


class Season:
    """The state of a town, its mosquitoes and its epidemic.

    Life in the town, the virus, surveillance and control each draw their own random numbers. So
    a seed's bites do not depend on the index case, nor its epidemic on how it is reported.
    """

    def __init__(self, weather: pd.DataFrame, values: Values, seed: int) -> None:
        self.values = values
        self.life, self.virus, self.surveillance, self.measures = np.random.default_rng(seed).spawn(
            4
        )
        self.town = build_town(values["population"], values["containers"], self.life)
        self.adults, self.bitten = np.zeros(0, MOSQUITO), np.zeros((0, MOST_BITES), np.int32)
        self.emerged = 0
        self.control_began: int | None = None
        indoors = np.flatnonzero(self.town.containers["indoors"])
        eggs = round(values["eggs"] * values["population"] / 1000) if len(indoors) else 0
        self.broods = np.zeros(0, BROOD)
        self._lay(np.bincount(self.life.choice(indoors, eggs), minlength=len(self.town.containers)))

        warmth, humidity, rain, wind = (
            weather[name].to_numpy(float) for name in ("temperature", "humidity", "rain", "wind")
        )
        self.survival = biology.aquatic_survival(warmth)
        self.development = biology.development(warmth)
        self.net_rain = rain - biology.evaporation(warmth, wind)
        self.lifespan = np.stack(biology.lifespan(warmth, humidity), axis=1)
        self.incubation = biology.incubation_days(warmth, values["incubation_constant"])

    def pass_day(self, day: int) -> Records:
        """Advance from the start of `day` to the start of the next, and give the day's bites."""
        values, people = self.values, self.town.people
        self._control(day)
        self._renew_adults(day)
        if day == values["entry_day"]:
            infection.introduce(people, values["infected"], day, self.virus)
        infection.detect(people, day, values, self.control_began is not None, self.surveillance)
        if not len(self.adults):  # everyone starts the day at home, so no movement is lost
            return np.zeros(0, BITE)
        bites = np.concatenate([self.pass_hour(day, hour) for hour in range(len(_ACTIVITY))])
        carriers, chance = self.adults["infectious_at"], float(values["transmission"])
        infection.transmit(bites, people, carriers, self.incubation, chance, self.virus)
        self._lay(end_day(self.town, self.adults, self.life))
        return bites

    def pass_hour(self, day: int, hour: int) -> Records:
        """Move people, then mosquitoes, and give the hour's bites."""
        now, meal = day + hour / len(_ACTIVITY), float(self.values["bites"])
        move_people(self.town, hour, now, self.life)
        return fly(self.town, self.adults, self.bitten, now, _ACTIVITY[hour], meal, self.life)

    def counts(self, day: int) -> list[int]:
        """The values of `_COUNTS` at the start of a day."""
        people = self.town.people
        return [
            *infection.compartments(people, day),
            infection.local_before(people, "onset", day),
            len(self.adults),
            int(np.count_nonzero(self.adults["infectious_at"] <= day)),
            *np.bincount(self.broods["stage"], self.broods["count"], 3).astype(int),
            infection.local_before(people, "reported_at", day),
        ]

    def cases(self, day: int) -> pd.DataFrame:
        """The local cases before a day, at their homes or, if they live elsewhere, their work."""
        people = self.town.people
        ill = np.sort(people[(people["onset"] < day) & ~people["imported"]], order="onset")
        cells = np.where(ill["home"] == AWAY, ill["work"], ill["home"]).astype(int)
        y, x = np.multiply(np.divmod(cells, self.town.side), CELL_METRES)
        return pd.DataFrame({"day": ill["onset"].astype(int), "x": x, "y": y})

    def mosquito_map(self) -> Array:
        """Adults in each block of the town, as rows x columns."""
        row, column = (
            self.adults[axis].astype(int) * MAP_BLOCKS // self.town.side
            for axis in ("row", "column")
        )
        blocks = np.bincount(row * MAP_BLOCKS + column, minlength=MAP_BLOCKS**2)
        return blocks.reshape(MAP_BLOCKS, MAP_BLOCKS).astype(np.float32)

    def _control(self, day: int) -> None:
        values = self.values
        if self.control_began is None:
            reported = infection.local_before(self.town.people, "reported_at", day)
            if day < values["control_day"] or reported < values["control_reports"]:
                return
            self.control_began = day
        days_in = day - self.control_began
        self.broods = control.clear_containers(
            self.town, self.broods, days_in, values, self.measures
        )
        control.fumigate(self.adults, days_in, values, self.measures)

    def _renew_adults(self, day: int) -> None:
        weather = (self.development[day], self.survival[day], self.net_rain[day])
        self.broods, emerged = develop(self.town.containers, self.broods, *weather, self.life)
        born = newborn(self.town, emerged, day, self.lifespan[day], self.life)
        born["number"] = self.emerged + np.arange(len(born))
        self.emerged += len(born)
        alive = np.flatnonzero(self.adults["dies_at"] > day)
        unfed = np.zeros((len(born), MOST_BITES), np.int32)
        self.adults = np.concatenate([self.adults.take(alive), born])
        self.bitten = np.concatenate([self.bitten.take(alive, axis=0), unfed])

    def _lay(self, eggs: Records) -> None:
        cap = self.values["aquatic_cap"]
        self.broods = deposit(self.town.containers, self.broods, eggs, cap, self.life)
