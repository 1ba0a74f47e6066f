"""What a town does against mosquitoes: fumigation, removal of containers, and a campaign."""

import numpy as np

from analytics.simulation.agents.town import AWAY, Records, Town
from analytics.simulation.parameters import Values


def fumigate(adults: Records, days_in: int, values: Values, random: np.random.Generator) -> None:
    """Kill a share of the adults, once a week for some rounds. `days_in` counts from the first."""
    weeks, weekday = divmod(days_in, 7)
    if weekday == 0 and weeks < values["fumigation_rounds"]:
        adults["dies_at"][random.random(len(adults)) < values["fumigation"]] = -np.inf


def clear_containers(
    town: Town, broods: Records, days_in: int, values: Values, random: np.random.Generator
) -> Records:
    """The broods that outlive a day of control.

    Containers are removed once. The buildings that a campaign reaches scrub theirs each week,
    refilling those indoors, and those who live there fend off some bites wherever they go.
    """
    containers, people = town.containers, town.people
    if days_in == 0:
        containers["removed"] = random.random(len(containers)) < values["container_removal"]
        aware = random.random(town.side**2) < values["awareness"]
        containers["tended"] = aware[containers["building"]]
        people["protection"][aware[people["home"]] & (people["home"] != AWAY)] = values["repellent"]
    scrubbed = containers["tended"] & (days_in % 7 == 0)
    containers["water"][containers["removed"] | (scrubbed & ~containers["indoors"])] = 0
    return broods[~(containers["removed"] | scrubbed)[broods["container"]]]
