"""The town: its grid of 5 m cells, its people, their places, and the water containers."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Records = NDArray[Any]
HOME, WORK, LEISURE, OTHER = range(4)
AWAY = -1  # in place of a cell: out of town
CELL_METRES = 5
CONTAINER_HEIGHT = 150.0  # mm
PAPER_PEOPLE, PAPER_CONTAINERS = 7000, 3000
_EVENTS = ("onset", "recovery", "reported_at", "isolated_at")  # in days; infinite until set

PERSON = np.dtype(
    [
        *[(name, "i4") for name in ("home", "work", "cell", "next_here")],
        *[(name, "i1") for name in ("commuter", "doing")],
        ("imported", "?"),
        ("protection", "f4"),  # the share of bites that they fend off
        *[(name, "f4") for name in _EVENTS],
    ],
    align=True,
)
CONTAINER = np.dtype(
    [
        *[(name, "i4") for name in ("cell", "building", "next_here", "larvae")],
        *[(name, "f4") for name in ("area", "water")],  # cm² and mm
        *[(name, "?") for name in ("indoors", "removed", "tended")],
    ],
    align=True,
)

_EVENING = [[700, 0, 300, 0], [700, 0, 0, 300]]
# Weights as (resident, commuter) x 3-hour band x from x to, over home, work, leisure and other.
_WEIGHTS = np.array(
    [
        [
            [[100, 700, 100, 100], [25, 925, 25, 25], *[[100, 700, 100, 100]] * 2],
            [[925, 25, 25, 25], *[[800, 0, 100, 100]] * 3],
            [[25, 925, 25, 25]] * 4,
            [[925, 25, 25, 25], [50, 50, 450, 450], *_EVENING],
        ],
        [
            [[0, 1000, 0, 0]] * 4,
            [[950, 0, 25, 25], *[[800, 0, 100, 100]] * 3],
            [[300, 0, 350, 350]] * 4,
            [[950, 0, 25, 25], [100, 0, 450, 450], *_EVENING],
        ],
    ]
)
TRANSITIONS = np.cumsum(_WEIGHTS, axis=-1) / 1000


class Town(NamedTuple):
    """Cells are numbered row by row. `first_*` start each cell's list, linked by `next_here`."""

    side: int
    people: Records
    containers: Records
    leisure: NDArray[np.int32]
    first_person: NDArray[np.int32]
    first_container: NDArray[np.int32]


def build_town(population: int, containers_per_1000: float, random: np.random.Generator) -> Town:
    """A town with the paper's density: 7,000 people on 200 x 200 cells.

    Five in seven live and work here, one works elsewhere, and one comes in to work. Homes hold
    3.5 people on average, a workplace 20, and there is a place of leisure for each 140.
    Containers are dealt evenly among them all: inside, or in the yard.
    """
    side = round(200 * (population / PAPER_PEOPLE) ** 0.5)

    def sites(count: float) -> NDArray[np.int32]:
        return np.sort(random.integers(side * side, size=max(round(count), 1), dtype=np.int32))

    commuters = population // 7
    homes, offices = sites((population - commuters) / 3.5), sites((population - commuters) / 20)
    leisure = sites(population / 140)
    people = np.zeros(population, PERSON)
    people["home"], people["work"] = (random.choice(s, population) for s in (homes, offices))
    people["commuter"][population - 2 * commuters :] = 1
    people["work"][population - 2 * commuters : population - commuters] = AWAY
    people["home"][population - commuters :] = AWAY
    for event in _EVENTS:
        people[event] = np.inf

    containers = np.zeros(round(population * containers_per_1000 / 1000), CONTAINER)
    count = len(containers)
    containers["indoors"] = random.random(count) < 0.17
    in_turn = random.permutation(np.concatenate([homes, offices, leisure]))
    containers["building"] = buildings = np.sort(np.resize(in_turn, count))
    yards = random.integers(-1, 2, (2, count)) * ~containers["indoors"]
    row, column = np.clip(np.divmod(buildings, side) + yards, 0, side - 1)
    containers["cell"], containers["area"] = row * side + column, random.uniform(25, 300, count)
    containers["water"] = CONTAINER_HEIGHT * containers["indoors"]
    first_container = np.full(side * side, -1, np.int32)
    for at, cell in enumerate(containers["cell"]):
        containers["next_here"][at], first_container[cell] = first_container[cell], at
    return Town(
        side, people, containers, leisure, np.full_like(first_container, -1), first_container
    )
