"""Which counts to hide so that no small one is shown, or follows from a total."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from analytics.indicators import Array

SMALLEST_SHOWN = 5


def to_hide(counts: Array, summed: Sequence[int]) -> NDArray[np.bool_]:
    """Every count under 5, and enough others that subtracting from a total gives none away.

    Totals along the `summed` axes are taken to be public. Zeros are hidden too, or a week with
    one case would show whose it is. Where the hidden cells of a line hold only one count, or all
    hold 4, the smallest of the others joins them.
    """
    counts = np.nan_to_num(counts)
    hidden = counts < SMALLEST_SHOWN
    while True:
        before = hidden.sum()
        for axis in summed:
            lone = (hidden & (counts > 0)).sum(axis, keepdims=True) == 1
            full = (~hidden | (counts == SMALLEST_SHOWN - 1)).all(axis, keepdims=True)
            exposed = lone | (full & hidden.any(axis, keepdims=True))
            smallest = np.where(hidden, np.inf, counts).argmin(axis, keepdims=True)
            already = np.take_along_axis(hidden, smallest, axis)
            np.put_along_axis(hidden, smallest, already | exposed, axis)
        if hidden.sum() == before:
            return hidden
