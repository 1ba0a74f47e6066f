from datetime import date

import pytest

from data.dataset import read_dataset
from data.messages import DataError
from data.options import ReadOptions
from tests.made_up import WEEKLY_HEADER

ROWS = """\
82084,Rosario,82,Santa Fe,2020,1,Dengue,De 15 a 19,10
84,Rosario,82,Santa Fe,2020,Dengue ,2,De 20 a 24,4
82,(en blanco),82,Santa Fe,2020,2,Dengue,De 20 a 24,3
999,desconocido,99,desconocida,2020,53,Dengue,De 20 a 24,1
82084,Rosario,82,Santa Fe,2020,1,Dengue,Total,10
"""
ZIKA = "82084,Rosario,82,Santa Fe,2020,1,Enfermedad por Virus del Zika,De 15 a 19,5\n"


def test_weeks_are_epidemiological_and_keep_their_totals(write):
    dataset = read_dataset(write(WEEKLY_HEADER + ROWS))
    cases = dataset.snapshot().cases
    assert [day.date() for day in cases.index[[0, -1]]] == [date(2019, 12, 29), date(2021, 1, 2)]
    weeks = cases.groupby(cases.index.to_period("W-SAT")).sum()
    assert weeks[["82084", "82", "00"]].iloc[[0, 1, -1]].to_numpy().tolist() == [
        [10, 10, 10],
        [4, 7, 7],
        [0, 0, 1],
    ]
    assert cases["82"].iloc[7:14].tolist() == [1] * 7
    assert "1 rows had the week and the event swapped" in str(dataset.about.report.notices[0])
    assert not dataset.snapshot().covid


def test_several_events_need_a_choice(write):
    path = write(WEEKLY_HEADER + ROWS + ZIKA)
    with pytest.raises(DataError, match=r"Dengue, Enfermedad por Virus del Zika\. Use --event"):
        read_dataset(path)
    assert read_dataset(path, options=ReadOptions(event="zika")).snapshot().cases["00"].sum() == 5


def test_a_week_that_the_year_lacks_is_refused(write):
    with pytest.raises(DataError, match=r'Line 5.*"53" is not a week of that year'):
        read_dataset(write(WEEKLY_HEADER + ROWS.replace("2020", "2019")))


def test_years_between_files_are_unknown(write):
    later = write(WEEKLY_HEADER + "84,Rosario,82,Santa Fe,2022,3,Dengue,De 15 a 19,7\n", "2022.csv")
    cases = read_dataset(later, write(WEEKLY_HEADER + ROWS)).snapshot().cases["00"]
    assert cases["2021-02":"2021-11"].isna().all()
    assert (cases["2022-01-02":].sum(), cases.sum()) == (7, 25)
