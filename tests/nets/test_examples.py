"""The rows that the weighted R_t learns from, and its settings, which need no TensorFlow."""

import numpy as np
import pytest

from nets.examples import examples
from nets.settings import Settings
from tests.made_up import series


@pytest.mark.parametrize("weights", [3, 5])
def test_a_row_holds_the_days_around_each_r_and_the_incidence_a_week_on(weights):
    """Day n has n cases, and only day 13 has two weeks behind it and one ahead."""
    cases = series(np.arange(21))["a"]
    rows, days = examples(cases, 1e5, weights)
    around = np.arange(10, 17)[:, None]
    assert days.tolist() == [cases.index[13]]
    assert rows.denominator[0].tolist() == (around - 6 + np.arange(weights)).tolist()
    assert rows.numerator[0].tolist() == (around + np.array([-1, 0, 1])).tolist()
    assert [rows.incidence.item(), rows.outcome.item()] == [sum(range(14)), sum(range(7, 21))]


@pytest.mark.parametrize(("day", "kept"), [(-20, 10), (-21, 0)])
def test_an_r_with_a_negative_numerator_is_left_out_as_zeros(day, kept):
    rows, _ = examples(series([10] * 17 + [day] + [10] * 3)["a"], 1e5, 3)
    assert rows.denominator[0, :, 0].tolist() == [10] * 6 + [kept]
    assert rows.numerator[0, :, 0].tolist() == [10] * 6 + [kept]


def test_the_default_settings_are_the_thesiss():
    assert Settings()[:4] == (3, 3000, 0.005, 10)
