"""Dating the cases of a line list as it stood on a given day, drawing the onsets it lacks."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

DateBy = Literal["onset", "opening", "diagnosis"]
Draw = Literal["uniform", "delays"]
Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

_SEED = np.uint64(20200303)
UNIFORM = (np.arange(-4, 4), np.ones(8))  # days from opening to onset, and their weights
SAME_DAY = (np.zeros(1, np.int64), np.ones(1))
_MAX_GAP = 60


def observed_offsets(offsets: Integers, counts: Floats) -> tuple[Integers, Floats] | None:
    """The days from opening to onset among cases that have both, and their weights."""
    near = np.abs(offsets) <= _MAX_GAP
    weights = np.bincount(offsets[near] + _MAX_GAP, counts[near], 2 * _MAX_GAP + 1)
    if not weights[: _MAX_GAP + 1].any():
        return None
    seen = np.flatnonzero(weights)
    return seen - _MAX_GAP, weights[seen].astype(float)


def draw_onsets(
    places: Integers,
    opened: Integers,
    counts: Floats,
    shape: tuple[Integers, Floats],
    last_day: int,
) -> tuple[Integers, Integers, Floats]:
    """Deal each cell's cases over the days around its opening, never past `last_day`.

    Gives the cell, the day and the count of each share. The draw is systematic: with F the
    distribution and u uniform on [0, 1), the first k days take floor(n F(k) + u) of n cases. So
    each case has F's odds, and u, a hash of place and opening, makes row order irrelevant.
    """
    offsets, weights = shape
    cumulative = np.cumsum(weights)
    reach = cumulative[np.searchsorted(offsets, last_day - opened, side="right") - 1]
    u = uniform(places << 32 | opened)
    dealt, shares = np.zeros(len(counts)), []
    for offset, so_far in zip(offsets, cumulative, strict=True):
        upto = np.floor(counts * np.minimum(so_far / reach, 1) + u)
        cells = np.flatnonzero(upto > dealt)
        shares.append((cells, opened[cells] + offset, (upto - dealt)[cells]))
        dealt = upto
    cell, day, count = (np.concatenate(column) for column in zip(*shares, strict=True))
    return cell, day, count


def uniform(keys: Integers) -> Floats:
    """SplitMix64, written out so that the draw is the same under every NumPy version."""
    x = (keys.astype(np.uint64) + _SEED) * np.uint64(0x9E3779B97F4A7C15)
    x = (x ^ x >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ x >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return ((x ^ x >> np.uint64(31)) >> np.uint64(40)) / 2.0**24
