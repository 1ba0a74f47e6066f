import gc
import weakref
from dataclasses import replace

import pandas as pd
import pytest

from data.dataset import read_dataset
from tests.made_up import long_table
from vigia.results.keeping import kept
from vigia.results.selection import Query, select
from vigia.views.subject import Subject


@pytest.fixture
def dataset(write):
    days = pd.date_range("2021-01-01", periods=70, name="date")
    return read_dataset(write(long_table(pd.DataFrame({"Chaco": 10, "Salta": 20}, days))))


def test_a_result_is_computed_once_for_each_selection(dataset):
    everyone, asked = select(dataset, Query()), []
    regions = kept(lambda selection: asked.append(selection.regions))
    for region in ("Chaco", "Salta") * 2:
        regions(everyone.only(region))
    assert asked == [["22"], ["66"]]


def test_another_population_gets_its_own_result(dataset):
    usual, people = select(dataset, Query()), kept(lambda selection: selection.population["22"])
    assert people(replace(usual, population=usual.population * 2)) == 2 * people(usual)


def test_results_outlive_the_counts_that_they_came_from(dataset):
    subject = Subject(select(dataset, Query(regions=("Chaco",))))
    status, counts = subject.status, weakref.ref(subject.selection.snapshot)
    subject.alerts(), subject.outlook(), subject.indicators(), subject.rt_to_date()
    del subject
    gc.collect()
    assert counts() is None
    assert Subject(select(dataset, Query(regions=("Chaco",)))).status is status
