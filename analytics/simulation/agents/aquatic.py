"""Eggs, larvae and pupae, as broods: those of one container, stage and age."""

import numpy as np

from analytics.indicators import Array
from analytics.simulation.agents.town import CONTAINER_HEIGHT, PAPER_CONTAINERS, Records
from analytics.simulation.compiling import compiled

EGG, LARVA, PUPA = range(3)
LARVAE_PER_LITRE = 70
_EMERGENCE_SURVIVAL = 0.83

BROOD = np.dtype(
    [
        *[(name, "i4") for name in ("container", "count", "stage", "age")],
        ("level", "f4"),  # for eggs, the water's height when they were laid just above it
    ]
)


def deposit(
    containers: Records, broods: Records, eggs: Records, cap: float, random: np.random.Generator
) -> Records:
    """The broods with each container's new eggs, less those past the cap, which are any at random.

    `cap` is for 3,000 containers. Those that are removed or tended are no part of it: else the
    rest of the town would breed whatever control kills.
    """
    breeding = ~(containers["removed"] | containers["tended"])
    present = broods["count"][breeding[broods["container"]]].sum()
    room = max(int(cap * breeding.sum() / PAPER_CONTAINERS) - present, 0)
    if eggs[breeding].sum() > room:
        eggs = eggs.copy()
        eggs[breeding] = random.multivariate_hypergeometric(eggs[breeding], room)
    used = np.flatnonzero(eggs)
    laid = np.zeros(len(used), BROOD)
    laid["container"], laid["count"], laid["level"] = used, eggs[used], containers["water"][used]
    return np.concatenate([broods, laid])


@compiled(nogil=True)
def develop(
    containers: Records,
    broods: Records,
    rates: Array,
    survival: Array,
    net_rain: float,
    random: np.random.Generator,
) -> tuple[Records, Records]:
    """Pass one day; gives the broods that remain, and the adults that leave each container.

    `rates` and `survival` are the day's, by stage, and `net_rain` its rain less evaporation, in mm.
    A brood moves on when age x rate reaches 1. Outdoors, ripe eggs wait until water covers them.
    """
    reach = np.full(len(containers), np.inf)  # the height under which eggs are wet
    for at in range(len(containers)):
        container = containers[at]
        if not container["indoors"] and not container["removed"]:
            reach[at] = container["water"] + net_rain
            container["water"] = min(max(reach[at], 0), CONTAINER_HEIGHT)
        container["larvae"] = 0
    hatched, emerged = np.zeros(len(containers), np.int32), np.zeros(len(containers), np.int32)
    kept, count = np.empty(len(broods) + len(containers), BROOD), 0
    for at in range(len(broods)):  # oldest first, so the youngest larvae are the ones crowded out
        brood = broods[at]
        where, stage, age = brood["container"], brood["stage"], brood["age"] + 1
        if stage != EGG and containers[where]["water"] <= 0:
            continue
        alive = random.binomial(brood["count"], survival[stage])
        if stage == LARVA:
            alive = _admit(containers, where, alive)
        if age * rates[stage] < 1 or (stage == EGG and reach[where] <= brood["level"]):
            count = _keep(kept, count, where, alive, stage, age, brood["level"])
        elif stage == EGG:
            hatched[where] += alive
        elif stage == LARVA:
            count = _keep(kept, count, where, alive, PUPA, 0, 0.0)
        else:
            emerged[where] += random.binomial(alive, _EMERGENCE_SURVIVAL)
    for at in range(len(containers)):
        count = _keep(kept, count, at, _admit(containers, at, hatched[at]), LARVA, 0, 0.0)
    return kept[:count], emerged


@compiled(inline="always")
def _admit(containers: Records, at: int, larvae: int) -> int:
    """How many of some larvae the water still has room for. The rest die."""
    container = containers[at]
    litres = container["area"] * container["water"] / 10_000
    admitted = min(larvae, int(LARVAE_PER_LITRE * litres) - container["larvae"])
    container["larvae"] += admitted
    return admitted


@compiled(inline="always")
def _keep(
    broods: Records, at: int, container: int, count: int, stage: int, age: int, level: float
) -> int:
    if count == 0:
        return at
    brood = broods[at]
    brood["container"], brood["count"], brood["stage"] = container, count, stage
    brood["age"], brood["level"] = age, level
    return at + 1
