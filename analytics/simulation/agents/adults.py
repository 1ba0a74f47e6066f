"""Adult females: biting, gestating and laying, within 15 m of where they emerged."""

from typing import NamedTuple

import numpy as np
from numba import njit

from analytics.simulation.agents.town import EXPOSED, INFECTIOUS, SUSCEPTIBLE, Records, Town

HUNGRY, GESTATING, LAYING = range(3)
FEMALE_EGGS = 35
FLIGHT_CELLS = 3
_GESTATION_HOURS = _SEARCH_HOURS = 24  # two days of 12 active hours
# After three cycles a female lays no more, but still bites. Were she to stop, her last bite would
# come about day 5, before any incubation can end.
_MOST_CYCLES = 3
MOST_BITES = 8

MOSQUITO = np.dtype(
    [
        *[(name, "i2") for name in ("row", "column", "birth_row", "birth_column")],
        *[(name, "i1") for name in ("phase", "hours", "cycles", "bites", "wanted", "health")],
        *[(name, "f4") for name in ("dies_at", "infectious_at")],
    ],
    align=True,
)
_CELLS = [(r, c) for r in range(-3, 4) for c in range(-3, 4) if r * r + c * c <= FLIGHT_CELLS**2]
_NEAREST_FIRST = np.array(sorted(_CELLS, key=lambda offset: offset[0] ** 2 + offset[1] ** 2))


class Hour(NamedTuple):
    """What holds for every mosquito in one hour."""

    now: float
    activity: float
    mean_bites: float
    transmission: float
    incubation_days: float


@njit(cache=True, nogil=True)
def fly(
    town: Town, adults: Records, bitten: Records, hour: Hour, random: np.random.Generator
) -> None:
    """Pass one hour. `bitten` remembers, for each adult, whom it bit for the present meal."""
    for at in range(len(adults)):
        adult = adults[at]
        phase = adult["phase"]
        if phase != HUNGRY:
            adult["hours"] -= 1
            if adult["hours"] == 0 and phase == GESTATING and adult["cycles"] < _MOST_CYCLES:
                adult["phase"], adult["hours"] = LAYING, _SEARCH_HOURS
            elif adult["hours"] == 0:  # has no eggs, or found no water for them in time
                _next_cycle(adults, at)
                continue
        if phase == GESTATING or random.random() >= hour.activity:
            continue
        found, row, column = _nearest(town, adults, at, bitten)
        if found < 0:
            row = adult["row"] + int(3 * random.random()) - 1
            column = adult["column"] + int(3 * random.random()) - 1
        _step_towards(town.side, adults, at, row, column)
        if found < 0 or adult["row"] != row or adult["column"] != column:
            continue
        if phase == LAYING:
            town.containers[found]["new_eggs"] += FEMALE_EGGS
            _next_cycle(adults, at)
        else:
            victim = _anyone(town, found, adults, at, bitten, random)
            _bite(town.people, victim, adults, at, bitten, hour, random)


@njit(cache=True, inline="always")
def _in_range(side: int, adults: Records, at: int, row: int, column: int) -> bool:
    away = (row - adults[at]["birth_row"]) ** 2 + (column - adults[at]["birth_column"]) ** 2
    return 0 <= row < side and 0 <= column < side and away <= FLIGHT_CELLS**2


@njit(cache=True, inline="always")
def _already_bit(adults: Records, at: int, bitten: Records, person: int) -> bool:
    seen = False
    for bite in range(adults[at]["bites"]):
        seen |= bitten[at, bite] == person
    return seen


@njit(cache=True, inline="always")
def _nearest(town: Town, adults: Records, at: int, bitten: Records) -> tuple[int, int, int]:
    """The nearest person not yet bitten or, when laying, container with water; -1 if none."""
    adult, side = adults[at], town.side
    for offset in range(len(_NEAREST_FIRST)):
        row = adult["row"] + _NEAREST_FIRST[offset, 0]
        column = adult["column"] + _NEAREST_FIRST[offset, 1]
        if not _in_range(side, adults, at, row, column):
            continue
        if adult["phase"] == LAYING:
            found = town.first_container[row * side + column]
            while found >= 0 and town.containers[found]["water"] <= 0:
                found = town.containers[found]["next_here"]
        else:
            found = town.first_person[row * side + column]
            while found >= 0 and _already_bit(adults, at, bitten, found):
                found = town.people[found]["next_here"]
        if found >= 0:
            return found, row, column
    return -1, 0, 0


@njit(cache=True, inline="always")
def _anyone(
    town: Town, first: int, adults: Records, at: int, bitten: Records, random: np.random.Generator
) -> int:
    """One of the people from `first` on in a cell's list, each unbitten one as likely."""
    chosen, seen, person = first, 1, town.people[first]["next_here"]
    while person >= 0:
        if not _already_bit(adults, at, bitten, person):
            seen += 1
            if random.random() * seen < 1:
                chosen = person
        person = town.people[person]["next_here"]
    return chosen


@njit(cache=True, inline="always")
def _step_towards(side: int, adults: Records, at: int, row: int, column: int) -> None:
    adult = adults[at]
    row = adult["row"] + np.sign(row - adult["row"])
    column = adult["column"] + np.sign(column - adult["column"])
    if _in_range(side, adults, at, row, column):
        adult["row"], adult["column"] = row, column


@njit(cache=True, inline="always")
def _bite(
    people: Records,
    victim: int,
    adults: Records,
    at: int,
    bitten: Records,
    hour: Hour,
    random: np.random.Generator,
) -> None:
    adult, person = adults[at], people[victim]
    if adult["health"] == EXPOSED and hour.now >= adult["infectious_at"]:
        adult["health"] = INFECTIOUS
    if adult["health"] == INFECTIOUS and person["health"] == SUSCEPTIBLE:
        if random.random() < hour.transmission:
            person["health"], person["changes_at"] = EXPOSED, hour.now + random.normal(5, 0.5)
    elif adult["health"] == SUSCEPTIBLE and person["health"] == INFECTIOUS:  # noqa: SIM102
        if random.random() < hour.transmission:
            adult["health"], adult["infectious_at"] = EXPOSED, hour.now + hour.incubation_days
    if adult["bites"] == 0:
        adult["wanted"] = min(max(round(random.normal(hour.mean_bites, 1)), 1), MOST_BITES)
    bitten[at, adult["bites"]] = victim
    adult["bites"] += 1
    if adult["bites"] == adult["wanted"]:
        adult["phase"], adult["hours"] = GESTATING, _GESTATION_HOURS


@njit(cache=True, inline="always")
def _next_cycle(adults: Records, at: int) -> None:
    adult = adults[at]
    adult["phase"], adult["bites"] = HUNGRY, 0
    adult["cycles"] = min(adult["cycles"] + 1, _MOST_CYCLES)
