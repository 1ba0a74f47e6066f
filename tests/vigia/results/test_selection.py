"""Where a selection opens, and how old it is."""

import pytest

from data.dataset import Dataset
from tests.made_up_releases import day, table
from vigia.results.selection import Query, select


def selection(counts, query=None, **described):
    release = table(counts, range(14), "file", argentine=False, **described)
    return select(Dataset("world", (release,)), query or Query())


@pytest.mark.parametrize(
    ("counts", "totals", "expected"),
    [
        ({"Albania": 9, "00": 1, "World": 10}, ["World"], "00"),
        ({"Africa": 2, "Albania": 8, "World": 10}, ["Africa", "World"], "World"),
        ({"Albania": 1, "Chile": 2}, [], "Chile"),
    ],
)
def test_the_default_region_is_never_just_the_first(counts, totals, expected):
    assert selection(counts, totals=totals).default_region == expected


def test_the_age_is_that_of_the_last_day_and_not_of_the_publication_or_the_as_of_date():
    assert selection({"a": 1}, Query(as_of=day(5)), date=day(40)).days_old(day(50)) == 37
    assert selection({"a": 1}, date=day(40)).today == day(13)
    assert selection({"a": 1}, date=day(15)).today == day(15)


def test_selections_of_the_same_counts_share_them_and_no_others_do():
    whole = selection({"Albania": 1, "Chile": 2})
    assert select(whole.dataset, Query(regions=("Chile",), trim=3)).snapshot is whole.snapshot
    assert len(select(whole.dataset, Query(as_of=day(9))).cases) == 10
    assert selection({"Albania": 1, "Chile": 5}).cases["Chile"].iloc[0] == 5
