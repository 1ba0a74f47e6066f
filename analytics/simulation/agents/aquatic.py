"""Eggs, larvae and pupae, as broods: those of one container, stage and age."""

import numpy as np
from numba import njit

from analytics.indicators import Array
from analytics.simulation.agents.town import CONTAINER_HEIGHT, Records

EGG, LARVA, PUPA = range(3)
LARVAE_PER_LITRE = 70
_EMERGENCE_SURVIVAL = 0.83

BROOD = np.dtype([(name, "i4") for name in ("container", "count", "stage", "age")])


@njit(cache=True, nogil=True)
def develop(
    containers: Records,
    broods: Records,
    rates: Array,
    survival: Array,
    rain: float,
    evaporation: float,
    random: np.random.Generator,
) -> tuple[Records, Records]:
    """Pass one day; gives the broods that remain, and the adults that leave each container.

    `rates` and `survival` are the day's, by stage. A brood moves on when age x rate reaches 1.
    Ripe eggs wait for rain, except indoors, and larvae past the water's capacity die.
    """
    for at in range(len(containers)):
        container = containers[at]
        if not container["indoors"] and not container["removed"]:
            level = container["water"] + rain - evaporation
            container["water"] = min(max(level, 0), CONTAINER_HEIGHT)
        container["larvae"] = 0
    emerged = np.zeros(len(containers), np.int32)
    kept, count = np.empty(len(broods) + 2 * len(containers), broods.dtype), 0
    for at in range(len(broods)):  # oldest first, so the youngest larvae are the ones crowded out
        brood = broods[at]
        container, stage = containers[brood["container"]], brood["stage"]
        alive = random.binomial(brood["count"], survival[stage])
        if container["removed"] or (stage != EGG and container["water"] <= 0):
            continue
        if stage == LARVA:
            alive = _admit(containers, brood["container"], alive)
        age = brood["age"] + 1
        if age * rates[stage] < 1:
            count = _keep(kept, count, brood["container"], alive, stage, age)
        elif stage == EGG:
            container["ripe_eggs"] += alive
        elif stage == LARVA:
            count = _keep(kept, count, brood["container"], alive, PUPA, 0)
        else:
            emerged[brood["container"]] += random.binomial(alive, _EMERGENCE_SURVIVAL)
    for at in range(len(containers)):
        container = containers[at]
        if container["water"] > 0 and (container["indoors"] or rain > 0):
            count = _keep(kept, count, at, _admit(containers, at, container["ripe_eggs"]), LARVA, 0)
            container["ripe_eggs"] = 0
        container["ripe_eggs"] = random.binomial(container["ripe_eggs"], survival[EGG])
        count = _keep(kept, count, at, container["new_eggs"], EGG, 0)
        container["new_eggs"] = 0
    return kept[:count], emerged


@njit(cache=True, inline="always")
def _admit(containers: Records, at: int, larvae: int) -> int:
    container = containers[at]
    litres = container["area"] * container["water"] / 10_000
    admitted = max(min(larvae, int(LARVAE_PER_LITRE * litres) - container["larvae"]), 0)
    container["larvae"] += admitted
    return admitted


@njit(cache=True, inline="always")
def _keep(broods: Records, at: int, container: int, count: int, stage: int, age: int) -> int:
    if count == 0:
        return at
    brood = broods[at]
    brood["container"], brood["count"], brood["stage"], brood["age"] = container, count, stage, age
    return at + 1
