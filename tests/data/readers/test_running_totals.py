from datetime import date

import numpy as np
import pandas as pd
import pytest

from data.dataset import read_dataset
from data.options import ReadOptions
from data.regions import PROVINCES

NAN = np.nan
NOISY = [30, 42, 28, 35, 51, 33, 29, 40, 38, 27, 45, 31, 36, 44, 26, 39]


def table(step="D", **columns):
    days = pd.date_range("2023-01-07", periods=len(next(iter(columns.values()))), freq=step)
    return pd.DataFrame(columns, days.rename("date"))


def regions(totals):
    rows = table(**totals).melt(ignore_index=False, var_name="region", value_name="cumulative")
    return rows.dropna().to_csv()


def snapshot(write, text, as_of=None, **options):
    return read_dataset(write(text), options=ReadOptions(**options)).snapshot(as_of)


@pytest.mark.parametrize(
    ("totals", "missing", "expected"),
    [
        ([5, NAN, NAN, 15, 14], None, [5, 3, 3, 4, -1]),
        ([5, 8, NAN, NAN], None, [5, 3, NAN, NAN]),
        ([NAN, 2, 5], None, [0, 2, 3]),
        ([NAN, 9000, 9010, 9025], None, [NAN, NAN, 10, 15]),
        ([100, 200, 0, 400], None, [100, 100, -200, 400]),
        ([5, NAN, 15, NAN], "zero", [5, 0, 10, 0]),
        ([5, NAN, 15, 16], "unknown", [5, NAN, NAN, 1]),
    ],
)
def test_new_counts(write, totals, missing, expected):
    found = snapshot(write, table(cumulative=totals).to_csv(), missing=missing).cases
    np.testing.assert_array_equal(found["series"], expected)


def test_any_gaps_keep_the_total_in_whole_numbers(write):
    rng = np.random.default_rng(0)
    totals = {f"r{n}": rng.poisson(20, 40).cumsum().astype(float) for n in range(20)}
    for total in totals.values():
        total[1:-1][rng.random(38) < 0.5] = NAN
    cases = snapshot(write, regions(totals)).cases
    for region, total in totals.items():
        given = ~np.isnan(total)
        np.testing.assert_array_equal(cases[region].cumsum()[given], total[given])
    assert (cases % 1 == 0).all(axis=None)


def test_a_gap_is_unknown_until_the_total_that_ends_it(write):
    totals = {p.name: [10, 20, 30, 40, 50] for p in PROVINCES.values()}
    text = regions(totals | {"Chaco": [10, 20, NAN, NAN, 50]})
    assert snapshot(write, text).cases["00"].tolist() == [240] * 5
    assert ("22", date(2023, 1, 9), date(2023, 1, 11)) in snapshot(write, text).spread
    before = snapshot(write, text, date(2023, 1, 10)).cases
    np.testing.assert_array_equal(before["22"], [10, 10, NAN, NAN])
    np.testing.assert_array_equal(before["00"], [240, 240, NAN, NAN])


def test_a_missing_week_of_a_weekly_total(write):
    text = table("7D", cumulative=[70, 140, NAN, 280]).to_csv()
    assert snapshot(write, text).cases["series"].tolist() == [10] * 28
    assert snapshot(write, text, date(2023, 1, 21)).cases["series"].count() == 14


def test_a_gap_in_weeks_dated_by_their_start_is_known_at_the_last_ones_end(write):
    text = table("7D", cases=[70, 77, 63], total_deaths=[7, NAN, 21]).to_csv()
    cells = read_dataset(write(text), options=ReadOptions(week_date="start")).releases[0].cells
    assert cells["opened"].drop_nulls().to_list() == [date(2023, 1, 27)] * 14


@pytest.mark.parametrize("step", [2, 100])
def test_a_total_that_goes_on_under_a_new_name(write, step):
    total = step * np.arange(1.0, 9)
    old, new = np.where(total <= 5 * step, total, NAN), np.where(total > 5 * step, total, NAN)
    cases = snapshot(write, regions({"Norte": old, "Zona Norte": new})).cases
    np.testing.assert_array_equal(cases["Norte"], [step] * 5 + [NAN] * 3)
    np.testing.assert_array_equal(cases["Zona Norte"], [NAN] * 6 + [step] * 2)


@pytest.mark.parametrize(
    ("column", "measure"),
    [("deaths", "deaths"), ("tests", "tests"), ("total_tests", "tests"), ("uti", "icu")],
)
def test_a_running_total_beside_new_cases(write, column, measure):
    new = [n // 10 for n in NOISY]
    for values in (np.cumsum(new), *([] if column == "total_tests" else [new])):
        found = snapshot(write, table(cases=NOISY, **{column: values}).to_csv())
        assert found.outcomes[measure]["series"].tolist() == new
        assert found.cases["series"].tolist() == NOISY


def test_what_only_looks_like_a_running_total(write):
    def tests(**options):
        return snapshot(write, counts.to_csv(), **options).outcomes["tests"]["series"].tolist()

    rising = [2**n for n in range(16)]
    counts = table(cases=rising, tests=rising)
    assert tests() == rising
    counts = table(cases=NOISY, tests=rising)
    assert tests(counts="daily") == rising
    counts = table(cases=NOISY, new_tests=rising)
    assert tests() == rising
    counts = table(cases=NOISY, tests=[0] * 14 + [1, 2])
    assert tests()[-2:] == [1, 2]
    counts = table(cases=NOISY, total_tests=NOISY)
    assert tests() == NOISY


def test_earlier_tests_belong_to_no_day(write):
    found = snapshot(write, table(cases=[3, 1, 2], total_tests=[NAN, 80_000, 80_050]).to_csv())
    np.testing.assert_array_equal(found.outcomes["tests"]["series"], [NAN, NAN, 50])


@pytest.mark.parametrize("columns", [{"casos": [5, 7]}, {"local": [3, 7]}])
def test_imported_cases_are_among_the_cases(write, columns):
    found = snapshot(write, table(**columns, imported=[2, 0]).to_csv())
    assert (found.cases["series"].tolist(), found.imported["series"].tolist()) == ([5, 7], [2, 0])
