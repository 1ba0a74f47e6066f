"""The discrete SEIR in several places, between which people come and go."""

from collections.abc import Mapping

import numpy as np

from analytics.indicators import Array
from analytics.messages import InputError, phrase
from analytics.simulation.discrete.epidemics import Hosts
from analytics.simulation.discrete.models import DISCRETE_SEIR
from analytics.simulation.discrete.populations import fraction
from analytics.simulation.parameters import MAX_DAYS, MAX_ROWS, Parameter, Values, checked, share

NAME = "linked-seir"
EARTH_RADIUS_KM = 6371
NEAREST_KM = 1  # places closer than this would draw all of each other's travellers
_SHARED = ("beta", "latent_days", "infectious_days", "change_day", "change_factor")
GRAVITY = (
    Parameter("away", phrase("Mean share of time in other places"), 0.01, 0, 1, "", (0, 0.1)),
    Parameter("decay", phrase("Power of distance by which travel falls"), 2, 0, 5),
)
PARAMETERS = (
    *(parameter for parameter in DISCRETE_SEIR.parameters if parameter.name in _SHARED),
    Parameter("infected", phrase("Infected at the start (people)"), 100, 0, 1e10),
    share("immune", phrase("Share immune at the start"), 0),
    *GRAVITY,
)


def distances(latitude: Array, longitude: Array) -> Array:
    """Kilometres between each pair of places, by the haversine formula."""
    north, east = np.radians(latitude), np.radians(longitude)
    up, across = (np.sin(np.subtract.outer(angle, angle) / 2) ** 2 for angle in (north, east))
    haversine = up + np.outer(np.cos(north), np.cos(north)) * across
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def gravity(people: Array, kilometres: Array, away: float, decay: float) -> Array:
    """A mixing matrix with M_ij = k N_j / d_ij^decay, and M_ii the rest.

    k makes `away` the share of everyone's time that is spent elsewhere, so a remote place travels
    less. A place that would be away for more than all its time is held at that.
    """
    pull = people / np.maximum(kilometres, NEAREST_KM) ** decay
    np.fill_diagonal(pull, 0)
    trips = pull * away / np.average(pull.sum(axis=1), weights=people)
    trips /= np.maximum(trips.sum(axis=1, keepdims=True), 1)
    return trips + np.diag(np.maximum(1 - trips.sum(axis=1), 0))


def run_linked(
    people: Array, mixing: Array, origin: int, values: Values, days: float
) -> Mapping[str, Array]:
    """Each count as days x places. `mixing[i, j]` is the share of i's time that is spent in j.

    People are infected where they are, by whoever is there: place i's infections in a day are
    beta S_i sum_j M_ij (sum_k M_kj I_k) / (sum_k M_kj N_k). So R0 is that of one place, whatever M.
    """
    count = int(checked("days", days, 1, min(MAX_DAYS, MAX_ROWS // len(people)), whole=True))
    immune, ill = values["immune"] * people, np.zeros(len(people))
    ill[origin] = checked("infected", values["infected"], 0, (people - immune)[origin])
    if mixing.min() < 0 or not np.allclose(mixing.sum(axis=1), 1):
        raise InputError("Each row of a mixing matrix must be shares that add up to 1.")
    hosts = Hosts(people, ill, values["infectious_days"], values["latent_days"], recovered=immune)
    present, rows = people @ mixing, [hosts.counts()]
    for day in range(count):
        beta = values["beta"] * (values["change_factor"] if day >= values["change_day"] else 1)
        hosts.advance(beta * hosts.S.size * (mixing @ fraction(hosts.I.size @ mixing, present)))
        rows.append(hosts.counts())
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}
