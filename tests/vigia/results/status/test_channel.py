"""The endemic channel of a selection, and its command."""

import pandas as pd
import pytest

from analytics.messages import InputError
from data.dataset import read_dataset
from data.options import ReadOptions
from data.store import Store
from tests.made_up import WEEKLY_HEADER, long_table
from vigia.results.selection import Query, select
from vigia.results.status.channel import channel_table, first_week, latest_zones
from vigia.results.status.regions import status_of
from vigia.wording.channel import channel_state
from vigia.wording.status import caveat_words

DENGUE_YEARS = (
    "dengue/dengue_2019.csv",
    "dengue/dengue_2020.csv",
    "ministry_weekly/dengue_2021.csv",
    "ministry_weekly/informacion-publica-dengue-zika-nacional-anio-2022.csv",
    "ministry_weekly/dengue_2023.xlsx",
    "dengue/dengue_2024.xlsx",
    "ministry_weekly/dengue_2025.xlsx",
)
PLACES = {"Rosario": "84,Rosario,82,Santa Fe", "Capital": "28,Capital,66,Salta"}


def yearly_files(write, event="Dengue", last=None, name="2024.csv", weeks=52):
    """From 2019, Rosario has 20, 40 ... 100 cases a week and Salta 2; 2024 has 50 and 2."""
    files = []
    for year in range(2019, 2025):
        usual = {"Rosario": 50 if year == 2024 else 20 * (year - 2018), "Capital": 2}
        rows = [
            f"{PLACES[place]},{year},{week},{event},De 25 a 34 años,{cases}\n"
            for week in range(1, 1 + {2020: 53, 2024: weeks}.get(year, 52))
            for place, cases in (
                usual | ((last or {}).get(week, {}) if year == 2024 else {})
            ).items()
        ]
        files.append(write(WEEKLY_HEADER + "".join(rows), name if year == 2024 else f"{year}.csv"))
    return files


def test_the_real_dengue_seasons(real_data, vigia):
    Store().add("dengue", read_dataset(*(real_data / name for name in DENGUE_YEARS)).all_releases)
    for year, expected in {
        2025: [1973, 184, 4304, 18211, "safety"],
        2024: [67772, 133, 184, 4304, "outbreak"],
    }.items():
        rows = vigia("channel", "--year", year, "--region", "00").table.set_index("week")
        assert rows.loc[13, ["cases", "low", "middle", "high", "zone"]].tolist() == expected


def test_the_command_gives_a_year_of_weeks(vigia, write):
    vigia("ingest", *yearly_files(write), "--name", "dengue")
    rows = vigia("channel", "--region", "Santa Fe").table
    assert ",".join(rows).startswith("region_id,region,year,week,date,cases,low,middle,high,zone")
    assert rows["week"].tolist() == list(range(1, 53))
    assert rows.iloc[9, 2:10].tolist() == [2024, 10, "2024-03-09", 50, 40, 60, 80, "safety"]
    without = vigia("channel", "--region", "82", "--exclude-year", 2022, "--exclude-year", 2023)
    assert without.table.iloc[9, 6:10].tolist() == [30, 40, 50, "alert"]
    assert "2022, 2023" in without.err


def test_respiratory_events_leave_out_the_pandemic(vigia, write):
    vigia("ingest", *yearly_files(write, "Enfermedad tipo influenza (ETI)"), "--name", "flu")
    assert vigia("channel", "--region", "82").table["middle"][9] == 80  # of 20, 80 and 100
    assert vigia("channel", "--region", "82", "--include-year", 2021).table["middle"][9] == 70


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--year", 2021], "3 earlier years, and there are 2"),
        (["--year", 2030], "from 2019 to 2024"),
        (["--region", "Rosario", "--method", "geometric"], "needs a population"),
    ],
)
def test_no_channel_is_explained(vigia, write, options, message):
    vigia("ingest", *yearly_files(write), "--name", "dengue")
    done = vigia("channel", *options)
    assert done.code == 1
    assert message in done.err


def test_an_incomplete_week_is_an_outbreak_or_nothing(write):
    last = {14: {"Rosario": 90}, 15: {"Rosario": 5}}
    files = yearly_files(write, last=last, name="dengue-hasta-20240417.csv", weeks=15)
    selection = select(read_dataset(*files), Query(regions=("82", "66")))
    rows = channel_table(selection.only("82"), starting=first_week(selection)).rows
    assert rows.iloc[[0, -1]][["year", "week"]].to_numpy().tolist() == [[2023, 31], [2024, 30]]
    zones = rows.set_index("week")["zone"]
    assert zones[[2, 13, 14, 15, 16]].tolist() == [
        "safety",
        "unknown",
        "outbreak",
        *["unknown"] * 2,
    ]
    assert "outbreak zone, with at least 90 cases" in channel_state(selection.only("82"), rows)
    assert "zone of week 14" in caveat_words(selection, status_of(selection)["82"])
    assert latest_zones(selection)["zone"].to_dict() == {"82": "outbreak", "66": "success"}


def test_a_channel_says_when_epidemic_years_have_raised_it(write):
    weeks = pd.date_range("2015-01-10", "2020-12-26", freq="7D", name="date")
    cases = pd.DataFrame({"even": 140, "epidemics": 140, "handful": 0}, weeks)
    cases.loc["2018":"2019"] = [280, 14_000, 14]
    dataset = read_dataset(write(long_table(cases)), options=ReadOptions(event="Dengue"))
    for excluded, raised in {(): ["epidemics"], (2018, 2019): []}.items():
        selection = select(dataset, Query(exclude_years=excluded))
        rows = channel_table(selection).rows.query("week == 20")
        assert rows["region_id"][rows["raised"]].tolist() == raised
        assert [r for r, status in status_of(selection).items() if status.channel.raised] == raised


def test_a_report_leaves_out_the_years_that_it_is_told_to(vigia, write):
    vigia("ingest", *yearly_files(write), "--name", "dengue")
    report = ("report", "--region", "82", "--lang", "en")
    assert "in the alert zone" not in vigia(*report).out
    assert "in the alert zone" in vigia(*report, "--exclude-year", 2022, "--exclude-year", 2023).out


@pytest.mark.parametrize(("since", "named"), [(2021, "2021"), (2023, "—")])
def test_only_years_that_the_data_has_are_named_as_excluded(write, since, named):
    dataset = read_dataset(*yearly_files(write, "Neumonía")[since - 2019 :])
    with pytest.raises(InputError, match=rf"\(excluded: {named}\)"):
        channel_table(select(dataset, Query()))
