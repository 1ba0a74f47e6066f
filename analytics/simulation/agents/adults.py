"""Adult females: biting, gestating and laying, within 15 m of where they emerged.

A female acts by the hour and changes phase at a day's end. A cycle is the day on which her meal
ends, two days of gestation, and up to two more in search of water: three days at the least.
"""

import numpy as np

from analytics.simulation.agents.biology import ADULT_MORTALITY
from analytics.simulation.agents.town import Records, Town
from analytics.simulation.compiling import compiled

HUNGRY, FED, GESTATING, LAYING, SPENT = range(5)
FEMALE_EGGS = 35
FLIGHT_CELLS = 3
MOST_BITES = 8
_GESTATION_DAYS = _SEARCH_DAYS = 2
_MOST_CYCLES = 3

MOSQUITO = np.dtype(
    [
        *[(name, "i2") for name in ("row", "column", "birth_row", "birth_column")],
        *[(name, "i1") for name in ("phase", "days", "cycles", "bites", "wanted")],
        ("number", "i4"),  # in order of emergence
        *[(name, "f4") for name in ("dies_at", "infectious_at")],
    ],
    align=True,
)
BITE = np.dtype([("time", "f4"), ("adult", "i4"), ("person", "i4")])
_SPAN = range(-FLIGHT_CELLS, FLIGHT_CELLS + 1)
_CELLS = [(r, c) for r in _SPAN for c in _SPAN if r * r + c * c <= FLIGHT_CELLS**2]
_NEAREST_FIRST = np.array(sorted(_CELLS, key=lambda offset: offset[0] ** 2 + offset[1] ** 2))


def newborn(
    town: Town, emerged: Records, day: int, lifespan: Records, random: np.random.Generator
) -> Records:
    """The adults that leave each container. Death ends their lifespan, or comes before by chance.

    `lifespan` is its mean and standard deviation.
    """
    born = np.zeros(emerged.sum(), MOSQUITO)
    row, column = np.divmod(np.repeat(town.containers["cell"], emerged), town.side)
    born["row"] = born["birth_row"] = row
    born["column"] = born["birth_column"] = column
    by_age = random.normal(lifespan[0], lifespan[1], len(born))
    born["dies_at"] = day + np.minimum(by_age, random.exponential(1 / ADULT_MORTALITY, len(born)))
    born["infectious_at"] = np.inf
    return born


@compiled(nogil=True)
def fly(
    town: Town,
    adults: Records,
    bitten: Records,
    now: float,
    activity: float,
    mean_bites: float,
    random: np.random.Generator,
) -> Records:
    """Pass one hour, and give its bites. `bitten` holds whom each adult bit for this meal."""
    bites, count = np.empty(len(adults), BITE), 0
    for at in range(len(adults)):
        adult = adults[at]
        if (adult["phase"] != HUNGRY and adult["phase"] != LAYING) or random.random() >= activity:
            continue
        found, row, column = _nearest(town, adults, at, bitten)
        if found < 0:
            row = adult["row"] + int(3 * random.random()) - 1
            column = adult["column"] + int(3 * random.random()) - 1
        _step_towards(town.side, adults, at, row, column)
        if (
            found < 0
            or adult["phase"] == LAYING
            or (adult["row"], adult["column"]) != (row, column)
        ):
            continue
        victim = _anyone(town, found, adults, at, bitten, random)
        if random.random() < town.people[victim]["protection"]:
            continue
        if adult["bites"] == 0:
            adult["wanted"] = min(max(round(random.normal(mean_bites, 1)), 1), MOST_BITES)
        bitten[at, adult["bites"]] = victim
        adult["bites"] += 1
        if adult["bites"] == adult["wanted"]:
            adult["phase"] = FED
        bites[count]["time"], bites[count]["adult"], bites[count]["person"] = now, at, victim
        count += 1
    return bites[:count]


@compiled(nogil=True)
def end_day(town: Town, adults: Records, random: np.random.Generator) -> Records:
    """Move each female on in her cycle, and give the eggs laid in each container."""
    eggs = np.zeros(len(town.containers), np.int64)
    for at in range(len(adults)):
        adult = adults[at]
        if adult["phase"] == FED:
            adult["phase"], adult["days"] = GESTATING, 0
        elif adult["phase"] == GESTATING or adult["phase"] == LAYING:
            adult["days"] += 1
            if adult["days"] < _GESTATION_DAYS:
                continue
            container = _any_water(
                town, int(adult["row"]) * town.side + int(adult["column"]), random
            )
            if container >= 0:
                eggs[container] += FEMALE_EGGS
            elif adult["days"] < _GESTATION_DAYS + _SEARCH_DAYS:
                adult["phase"] = LAYING
                continue
            adult["cycles"] += 1
            adult["phase"], adult["bites"] = HUNGRY if adult["cycles"] < _MOST_CYCLES else SPENT, 0
    return eggs


@compiled(inline="always")
def _in_range(side: int, adults: Records, at: int, row: int, column: int) -> bool:
    away = (row - adults[at]["birth_row"]) ** 2 + (column - adults[at]["birth_column"]) ** 2
    return 0 <= row < side and 0 <= column < side and away <= FLIGHT_CELLS**2


@compiled(inline="always")
def _already_bit(adults: Records, at: int, bitten: Records, person: int) -> bool:
    seen = False
    for bite in range(adults[at]["bites"]):
        seen |= bitten[at, bite] == person
    return seen


@compiled(inline="always")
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


@compiled(inline="always")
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


@compiled(inline="always")
def _any_water(town: Town, cell: int, random: np.random.Generator) -> int:
    """One of a cell's containers with water, each as likely; -1 if none."""
    chosen, seen, container = -1, 0, town.first_container[cell]
    while container >= 0:
        if town.containers[container]["water"] > 0:
            seen += 1
            if random.random() * seen < 1:
                chosen = container
        container = town.containers[container]["next_here"]
    return chosen


@compiled(inline="always")
def _step_towards(side: int, adults: Records, at: int, row: int, column: int) -> None:
    """Fly one cell. Where a diagonal would leave her range, she takes one of its two sides."""
    adult = adults[at]
    row = adult["row"] + np.sign(row - adult["row"])
    column = adult["column"] + np.sign(column - adult["column"])
    if _in_range(side, adults, at, row, column):
        adult["row"], adult["column"] = row, column
    elif _in_range(side, adults, at, row, adult["column"]):
        adult["row"] = row
    elif _in_range(side, adults, at, adult["row"], column):
        adult["column"] = column
