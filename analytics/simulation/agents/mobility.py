"""People's hour: a Markov chain over home, work, leisure and other places."""

import numpy as np

from analytics.simulation.agents.town import (
    AWAY,
    CELL_METRES,
    HOME,
    LEISURE,
    TRANSITIONS,
    WORK,
    Town,
)
from analytics.simulation.compiling import compiled

_METRES_PER_HOUR = np.array([5_000.0, 20_000.0, 35_000.0])  # on foot, by bus, by car


@compiled(nogil=True)
def move_people(town: Town, hour: int, now: float, random: np.random.Generator) -> None:
    """Move everyone, and list by cell those whom a mosquito can reach in this hour.

    Nobody is bitten out of town, in isolation, or on the way: a trip takes the traveller out of
    reach with the probability of the share of the hour that it lasts.
    """
    people, first, side = town.people, town.first_person, town.side
    first[:] = -1
    for at in range(len(people)):
        person = people[at]
        before = HOME if hour == 0 else person["doing"]
        origin = person["home"] if hour == 0 else person["cell"]
        odds, doing, draw = TRANSITIONS[person["commuter"], hour // 3, before], 0, random.random()
        while draw >= odds[doing]:
            doing += 1
        if doing == HOME:
            cell = person["home"]
        elif doing == WORK:
            cell = person["work"]
        elif doing == before:
            cell = origin
        elif doing == LEISURE:
            cell = town.leisure[int(random.random() * len(town.leisure))]
        else:
            cell = int(random.random() * side * side)
        person["doing"], person["cell"] = doing, cell
        if cell == AWAY or person["isolated_at"] <= now < person["recovery"]:
            continue
        if origin != cell and origin != AWAY:
            rows, columns = cell // side - origin // side, cell % side - origin % side
            metres = CELL_METRES * np.sqrt(float(rows) ** 2 + float(columns) ** 2)
            # A larger town stands for more neighbourhoods, not for longer trips.
            if random.random() * _METRES_PER_HOUR[at % 3] < metres * 200 / side:
                continue
        person["next_here"], first[cell] = first[cell], at
