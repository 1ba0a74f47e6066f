"""The published totals of the real files."""

from datetime import date

import pytest

from data.dataset import read_dataset
from data.readers.departments import read_departments
from data.regions import POPULATIONS
from data.weather import read_weather


def accounted(report):
    return report.counted + sum(rows for _, rows in report.left_out + report.rejected)


@pytest.mark.parametrize(
    ("name", "rows", "confirmed"),
    [
        ("Covid19Casos_20200616.csv.zip", 223_246, 34_146),
        ("Covid19Casos_20200620.csv.zip", 251_373, 41_191),
        ("Covid19Casos_20200625.csv.zip", 290_206, 52_409),
        ("Covid19Casos_20201021_head.csv", 999, 185),
    ],
)
def test_line_lists(real_data, name, rows, confirmed):
    dataset = read_dataset(real_data / "linelist" / name)
    assert dataset.about.report.rows == accounted(dataset.about.report) == rows
    for date_by in ("onset", "opening", "diagnosis"):
        assert dataset.snapshot(date_by=date_by).cases["00"].sum() == confirmed


def test_line_list_by_place(real_data):
    snapshot = read_dataset(real_data / "linelist/Covid19Casos_20200625.csv.zip").snapshot()
    totals = {"02": 22_475, "06": 24_545, "22": 1_754, "62": 792, "99": 339, "62021": 260}
    assert snapshot.cases[list(totals)].sum().to_dict() == totals
    assert snapshot.outcomes["deaths"]["00"].sum() == 1_150
    assert snapshot.cases.index[-1].date() == date(2020, 6, 25)
    assert (snapshot.find("bariloche"), snapshot.trim) == ("62021", 10)


@pytest.mark.parametrize(
    ("name", "region", "total"),
    [
        ("provinces_daily.csv", "00", 9_246_623),
        ("onset_2020_wide.csv", "00", 1_065_926),
        ("bulletins.csv", "00", 5_299_756),
        ("bariloche_cumulative.csv", "series", 1_055),
    ],
)
def test_tables(real_data, name, region, total):
    dataset = read_dataset(real_data / name)
    assert dataset.snapshot().cases[region].sum() == total
    assert dataset.about.report.rows == accounted(dataset.about.report)


def test_vintages_are_releases(real_data):
    dataset = read_dataset(real_data / "provinces_vintages.csv.gz")
    assert len(dataset.releases) == 102
    assert dataset.snapshot(date(2021, 2, 13)).cases.index[-1].date() == date(2021, 2, 11)


def test_dengue_years_in_one_dataset(real_data):
    dataset = read_dataset(*sorted((real_data / "dengue").iterdir()))
    cases = dataset.snapshot().cases
    years = [cases.loc[str(r.about.start) : str(r.about.end)] for r in dataset.releases]
    assert [year["00"].sum() for year in years] == [2_794, 58_766, 581_433]
    assert [year["82084"].sum() for year in years] == [105, 1_525, 27_843]
    assert cases.loc["2022", "00"].isna().all()
    assert "1115 rows had the week and the event swapped" in str(
        dataset.releases[1].about.report.notices[0]
    )


def test_populations(real_data, provinces):
    assert provinces[1].to_dict() == POPULATIONS
    departments = read_departments(real_data / "departments_2010.csv")
    assert len(departments) == 515
    assert departments["94014"] == round(56_956 * 173_432 / (56_956 + 70_042))


def test_weather(real_data):
    weather = read_weather(real_data / "weather/2016-weather.csv")
    assert len(weather) == 366
    assert weather.loc["2016-01-03"].tolist() == [26.5, 81, 10.9, 9.3]
