"""The days of a line list's cases, by age too."""

from collections import Counter

import numpy as np
import pytest

from data.dataset import Dataset
from data.messages import DataError
from data.sample import covid_sample, dengue_sample
from data.vintages.layout import age_order
from tests.made_up_releases import cell, day, release


def ordinary(cells):
    return Dataset("list", (release(cells, kind="line-list", argentine=False, totals=["All"]),))


def case(onset, opened, count=1, place="Town"):
    return cell(place, onset, count, "onset", opened)


def test_an_ordinary_list_draws_and_trims_by_its_own_delays():
    both = [case(n - delay, n, k) for n in range(20, 60) for delay, k in ((6, 8), (15, 2))]
    snapshot = ordinary([*both, case(None, 40, 100, "Village")]).snapshot()
    drawn = snapshot.cases["Village"]
    assert drawn[drawn > 0].to_dict() == {np.datetime64(day(25)): 20, np.datetime64(day(34)): 80}
    assert snapshot.trim == 15
    assert list(snapshot.regions.index) == ["All", "Town", "Village"]
    assert snapshot.cases["All"].sum() == 500


@pytest.mark.parametrize("reported", [True, False])
def test_a_list_with_one_date_is_neither_drawn_nor_trimmed(reported):
    dataset = ordinary([case(n, n if reported else None) for n in range(30)])
    snapshot = dataset.snapshot(day(19))
    assert (snapshot.cases["All"].tolist(), snapshot.trim) == ([1] * 20, 0)
    assert bool(snapshot.cautions) != reported
    with pytest.raises(DataError, match="no date of diagnosis"):
        dataset.snapshot(date_by="diagnosis")


def test_drawn_onsets_do_not_depend_on_age():
    cells = []
    for opened in range(0, 4000, 10):
        cells.append(cell("22140", None, 3, "onset", opened))
        bands = (("0-9", 1), ("80+", 2))
        cells += [cell("22", None, n, "cases_by_age", opened, band) for band, n in bands]
    snapshot = Dataset(
        "list", (release(cells, kind="line-list", end=day(4000), date=day(4000)),)
    ).snapshot()
    ages = snapshot.ages["cases"]["00"]
    assert ages.sum(axis=1).equals(snapshot.cases["00"])
    offsets = Counter(((d.date() - day(0)).days + 4) % 10 for d in ages.index[ages["0-9"] > 0])
    assert sorted(offsets) == list(range(8))
    assert max(abs(n - 50) for n in offsets.values()) < 20  # three standard deviations


def test_imported_cases_stay_within_each_day_s_cases():
    cells = [case(n - 1 - n % 5, n) for n in range(40)] + [case(None, n, 2) for n in range(40)]
    snapshot = ordinary(
        cells + [cell("Town", None, 1, "imported", n) for n in range(40)]
    ).snapshot()
    assert snapshot.imported["All"].sum() == 40
    assert (snapshot.imported <= snapshot.cases).all(axis=None)
    assert "imported" not in snapshot.outcomes


def test_the_samples_ages_add_up_to_their_counts():
    covid, dengue = covid_sample().snapshot(day(0)), dengue_sample().snapshot()
    for snapshot in (covid, dengue):
        counts = {"cases": snapshot.cases, **snapshot.outcomes}
        for measure, ages in snapshot.ages.items():
            summed = ages.T.groupby(level=0).sum().T
            assert (summed == counts[measure][summed.columns]).all(axis=None)
    assert (list(covid.ages), list(dengue.ages)) == (["cases", "deaths", "icu"], ["cases"])
    fatality = covid.ages["deaths"]["00"].sum() / covid.ages["cases"]["00"].sum()
    assert fatality["80+"] > 50 * fatality["20-29"]


def test_bands_go_from_the_youngest():
    bands = ["0-28 d", "0-5 m", "29-365 d", "6-11 m", "1", "2-4", "10-14", "65+", "unknown"]
    assert sorted(set(bands), key=age_order) == bands
