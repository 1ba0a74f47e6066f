"""The virus in people and mosquitoes, as the times at which each turns infectious and recovers."""

import numpy as np

from analytics.indicators import Array
from analytics.simulation.agents.town import Records
from analytics.simulation.compiling import compiled
from analytics.simulation.parameters import Values

_STAGE_DAYS, _STAGE_DEVIATION = 5.0, 0.5  # of a person's incubation, and of their viraemia
_DELAY_SHAPE = 2  # of the gamma distribution of the days to a report


def introduce(people: Records, count: int, day: int, random: np.random.Generator) -> None:
    """The index cases: people back from a trip, infectious at once. Commuters are chosen last."""
    chosen = np.lexsort((random.random(len(people)), people["commuter"]))[:count]
    people["imported"][chosen], people["onset"][chosen] = True, day
    people["recovery"][chosen] = day + random.normal(_STAGE_DAYS, _STAGE_DEVIATION, count)


@compiled(nogil=True)
def transmit(
    bites: Records,
    people: Records,
    infectious_at: Array,
    incubation: Array,
    transmission: float,
    random: np.random.Generator,
) -> None:
    """Pass the virus along bites in order of time. Whoever it has not reached has an infinite time.

    `infectious_at` is each adult's, and `incubation` how long hers lasts, by day of infection.
    """
    for at in range(len(bites)):
        now, adult, person = bites[at]["time"], bites[at]["adult"], people[bites[at]["person"]]
        to_person = infectious_at[adult] <= now and person["onset"] == np.inf
        to_adult = infectious_at[adult] == np.inf and person["onset"] <= now < person["recovery"]
        if not (to_person or to_adult) or random.random() >= transmission:
            continue
        if to_adult:
            infectious_at[adult] = now + incubation[int(now)]
        else:
            person["onset"] = now + random.normal(_STAGE_DAYS, _STAGE_DEVIATION)
            person["recovery"] = person["onset"] + random.normal(_STAGE_DAYS, _STAGE_DEVIATION)


def detect(
    people: Records, day: int, values: Values, isolating: bool, random: np.random.Generator
) -> None:
    """Find some of those who fall ill on a day. Only they are reported, and can be isolated."""
    ill = np.flatnonzero(np.floor(people["onset"]) == day)
    found = ill[random.random(len(ill)) < values["detection"]]
    delay = random.gamma(_DELAY_SHAPE, values["reporting_delay"] / _DELAY_SHAPE, len(found))
    people["reported_at"][found] = people["onset"][found] + delay
    if isolating:
        isolated = found[random.random(len(found)) < values["isolation"]]
        people["isolated_at"][isolated] = people["onset"][isolated] + values["isolation_delay"]


def local_before(people: Records, event: str, day: int) -> int:
    """The local cases whose `onset` or `reported_at` came before a day."""
    return int(np.count_nonzero((people[event] < day) & ~people["imported"]))


def compartments(people: Records, day: int) -> list[int]:
    """The susceptible, exposed, infectious and recovered at the start of a day."""
    reached, ill, recovered = (
        int(np.count_nonzero(people[event] < time))
        for event, time in (("onset", np.inf), ("onset", day), ("recovery", day))
    )
    return [len(people) - reached, reached - ill, ill - recovered, recovered]
