"""Hiding small counts."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis.extra.numpy import arrays
from hypothesis.strategies import integers

from analytics.severity.disclosure import to_hide


@pytest.mark.parametrize(
    ("counts", "shown"),
    [
        ([9, 5, 30], [9, 5, 30]),
        ([9, 0, 30], [9, 30]),
        ([9, 2, 30, 0], [30]),  # 41 - 9 - 30 would give the 2
        ([9, 2, 30, 1], [9, 30]),
        ([9, 4, 30, 4], [30]),  # two counts under 5 that make 8 are both 4
        ([1, 2, 3], []),
    ],
)
def test_one_line(counts, shown):
    counts = np.array(counts, dtype=float)
    assert counts[~to_hide(counts, [0])].tolist() == shown


def test_each_row_is_judged_by_itself():
    counts = np.array([[9.0, 2, 30], [9, 5, 30], [9, 4, 4], [9, 0, 30]])
    assert to_hide(counts, [1]).astype(int).tolist() == [[1, 1, 0], [0, 0, 0], [1, 1, 1], [0, 1, 0]]


@given(arrays(int, (4, 5), elements=integers(0, 25)))
def test_no_total_of_a_row_or_a_column_gives_a_count_away(counts):
    hidden = to_hide(counts.astype(float), [0, 1])
    assert hidden[counts < 5].all()
    for line, mask in [*zip(counts, hidden, strict=True), *zip(counts.T, hidden.T, strict=True)]:
        assert np.count_nonzero(line[mask]) != 1 or mask.all()
