"""Placing the labels of a chart's points so that none covers another."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from analytics.indicators import Array

# In pixels: a letter at the labels' font size, a dot's radius, and a chart's plotting area.
_LETTER, _DOT = np.array([6.4, 11]), 4.5
_AREAS = np.array([[280, 330], [400, 330], [560, 330]])  # from a phone to a desktop
_SIDES = {
    f"{up} {across}": np.array([x, y])
    for (up, y), (across, x) in product(
        (("top", 1), ("bottom", -1), ("middle", 0)), (("center", 0), ("right", 1), ("left", -1))
    )
    if x or y
}


def label_sides(points: Array, labels: Sequence[str]) -> list[str | None]:
    """For each label, the side of its point where it is clear at any width, or None.

    `points` are (x, y) as shares of the axes. Earlier labels have first choice.
    """
    centres = points[:, None] * _AREAS
    taken = [(centre, np.full(2, _DOT - 1)) for centre in centres]
    sides: list[str | None] = []
    for centre, label in zip(centres, labels, strict=False):
        half = _LETTER * [len(label), 1] / 2
        boxes = {side: centre + way * (half + _DOT) for side, way in _SIDES.items()}
        side = next((side for side, box in boxes.items() if _is_clear(box, half, taken)), None)
        if side:
            taken.append((boxes[side], half))
        sides.append(side)
    return sides


def _is_clear(box: Array, half: Array, taken: list[tuple[Array, Array]]) -> bool:
    others, halves = map(np.array, zip(*taken, strict=True))
    overlaps = (np.abs(others - box) < (halves + half)[:, None]).all(axis=-1)
    return bool(not overlaps.any() and (box >= half).all() and (box + half <= _AREAS).all())
