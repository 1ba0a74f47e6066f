"""Real past seasons as examples for the forecast's network."""

import numpy as np
import pytest

from nets.forecasting.epidemics import WEEKS
from nets.forecasting.past_seasons import examples, read_tables, resized
from tests.nets.worlds import Calm


def test_an_empty_cell_is_an_unknown_week_and_the_first_column_is_no_place(tmp_path):
    later = "".join(f"{week},0,7,\n" for week in range(1, WEEKS))
    (tmp_path / "flu.csv").write_text(f"week,a,b,\n0,3,,\n{later}")
    (table,) = read_tables(tmp_path)
    np.testing.assert_equal(table[:2], [[3, np.nan], [0, 7]])


@pytest.mark.parametrize(
    ("row", "weeks", "cause"),
    [
        ("{},many", WEEKS, "is not a table of counts"),
        ("{},-2", WEEKS, "must hold counts"),
        ("{},0.5", WEEKS, "must hold counts"),
        ("{},", WEEKS, "must hold counts"),
        ("{},5", 52, "has 52 weeks"),
        ("5,{}", WEEKS, "must name each week once"),
        ("-{},5", WEEKS, "must name each week once"),
        ("{},5\n,", WEEKS, "must name each week once"),
    ],
)
def test_a_file_that_is_no_long_table_of_counts_is_named(tmp_path, row, weeks, cause):
    (tmp_path / "flu.csv").write_text("\n".join(["week,a", *map(row.format, range(weeks))]))
    with pytest.raises(ValueError, match=f"flu.csv {cause}"):
        read_tables(tmp_path)


def test_a_smaller_place_has_binomial_noise_and_a_larger_one_has_none():
    counts = np.append(np.nan, np.full(5000, 1000)).reshape(-1, 1, 1)
    smaller, larger = (resized(Calm(low=low), counts).ravel() for low in (True, False))
    assert np.isnan([smaller[0], larger[0]]).all()
    assert [smaller[1:].mean(), smaller[1:].var()] == pytest.approx([30, 30 * 0.97], rel=0.05)
    assert (larger[1:] == 2000).all()


def test_examples_follow_one_place_through_weeks_in_a_row_and_their_seed():
    """One file grows by 1% a week and the other falls by 1%, in places of very different sizes."""
    weeks, sizes = np.arange(300)[:, None], np.array([1e8, 1e9, 1e10])
    tables = [(sizes * np.exp(rate * weeks)).round().astype(np.float32) for rate in (0.01, -0.01)]
    rows = examples(tables, 1, seed=0)
    two_to_eight = (rows.growth[:, -1] - rows.growth[:, 1]).reshape(2, -1)
    assert abs(two_to_eight - [[0.06], [-0.06]]).max() < 0.02
    assert all(map(np.array_equal, rows, examples(tables, 1, seed=0)))
    assert not np.array_equal(rows.growth, examples(tables, 1, seed=1).growth)


def test_the_files_behind_the_shipped_weights(real_data):
    shapes = [table.shape for table in read_tables(real_data / "past_seasons")]
    assert shapes == [(589, 21), (348, 47), (785, 10), (360, 49)]
