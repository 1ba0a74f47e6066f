"""The command-line contract."""

import json
from datetime import date, timedelta

import numpy as np
import pytest

from data.store import Store
from tests.made_up import line_list, long_table, person, series, waves
from vigia.results.simulations import AGENTS, models

CONTRACT = {
    "cases": "region_id,region,date,cases",
    "indicators": "region_id,region,date,cases,rt,rt7,a14,p,risk",
    "predictions": "region_id,region,origin_date,target_date,prediction",
    "delay": "region_id,region,delay,mae,sem",
    "errors": "region_id,region,rt7_low,rt7_high,n,mae,sem",
    "rt": "region_id,region,date,mean,q025,q975,reliable",
    "nowcast": "region_id,region,date,reported,median,q025,q975",
    "forecast": "reference_date,target,horizon,target_end_date,location,"
    "output_type,output_type_id,value",
    "backtest": "model,horizon,n,relative_wis,relative_wis_log",
}


@pytest.mark.parametrize("command", CONTRACT)
def test_columns_on_the_sample_which_is_marked(vigia, command):
    done = vigia(command, "sample", "--as-of", "2020-06-10")
    assert done.out.startswith(CONTRACT[command] + ",")
    assert done.table["simulated"].all()
    assert "SIMULATED" in done.err


def test_cases_has_every_day_and_indicators_the_settled_ones(vigia):
    cases, indicators = (vigia(command, "sample").table for command in ("cases", "indicators"))
    assert (cases["date"].max(), indicators["date"].max()) == ("2021-12-29", "2021-12-19")
    assert set(cases["region_id"]) - set(indicators["region_id"]) == {"99"}
    assert indicators["region_id"].nunique() == 25
    assert vigia("indicators", "sample", "--trim", 0).table["date"].max() == "2021-12-29"


def test_regions_by_name_code_and_level(vigia):
    def regions(*options):
        return list(vigia("cases", "sample", *options).table["region_id"].unique())

    assert regions("--region", "capital federal", "--region", "6", "--region", "BARILOCHE") == [
        "02",
        "06",
        "62021",
    ]
    assert regions("--level", "department", "--region", "Buenos Aires") == [
        "06357",
        "06427",
        "06441",
    ]


def test_without_a_population_there_is_r_and_a_request(vigia, write):
    path = write(long_table(waves(40, ["Atlantis"]), None))
    done = vigia("indicators", path)
    assert done.table["rt7"].notna().any()
    assert (done.table["a14"].isna().all(), set(done.table["risk"])) == (True, {"unknown"})
    assert "--population" in done.err
    table = vigia("indicators", path, "--population", 100_000).table
    assert table["a14"].iloc[-1] == table["cases"].tail(14).sum()


def test_predictions_pair_p_with_its_outcome(vigia):
    p = vigia("indicators", "sample", "--region", 22).table.set_index("date")
    rows = vigia("predictions", "sample", "--region", 22, "--delay", 6).table
    assert rows["prediction"].tolist() == p["p"][rows["origin_date"]].tolist()
    np.testing.assert_array_equal(rows["outcome"], p["a14"].reindex(rows["target_date"]))
    assert rows.iloc[-1][["origin_date", "target_date"]].tolist() == ["2021-12-19", "2021-12-25"]


def test_ingest_reports_stores_and_activates(vigia, write, tmp_path):
    path = write(line_list([person(), person(status="Descartado")]))
    assert (
        "Rows read: 2; counted: 1 (imputed: 0); left out: 1; rejected: 0"
        in vigia("ingest", path).err
    )
    assert vigia("datasets").table[["name", "active"]].to_numpy().tolist() == [["cases", True]]
    assert vigia("cases", "--out", tmp_path / "out.csv").out == ""
    assert (tmp_path / "out.csv").read_text(encoding="utf-8") == vigia("cases", path).out


def test_an_export_of_the_sample_is_still_simulated_when_read_back(vigia, write):
    assert vigia("indicators", write(vigia("cases", "sample").out)).table["simulated"].all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("indicators", "no dataset yet"),
        ("indicators nowhere.csv", 'no file or stored dataset called "nowhere.csv"'),
        ("indicators sample --region Chako", "such as: Chaco"),
        ("indicators sample --as-of 2020-03-20", "Too few days"),
        ("indicators sample --as-of 2019-01-01", "Nothing was known"),
        ("indicators sample --trim -1", "cannot be negative"),
        ("indicators sample --population 5", "single --region"),
        ("indicators sample --weights 5", "No 5-weight network"),
        ("indicators sample --repeated sum", "apply to files"),
        ("indicators sample --out no/such/folder.csv", "Cannot write"),
        ("rt sample --si-mean 0.5", "serial interval"),
        ("forecast sample --model oracle", "Choose one of: ensemble"),
        ("forecast sample --as-of 2023-01-01", "days before the forecast's date"),
        ("delay dengue-sample", "does not hold for Dengue"),
        ("train sample --epochs 0", "epochs must be from 1"),
        ("fetch ministry", "VIGIA_OFFLINE"),
        ("simulate sirx", "Choose one of: sir"),
        ("simulate sir --set beta", "NAME=VALUE"),
        ("simulate sir --set beta=0,5", "written as 0.5 or 1/3"),
        ("simulate sir --replicates 5", "Leave out --replicates"),
        ("simulate sir --weather stored", "has no weather"),
        ("nowcast sample --date-by opening", "dated by onset"),
        ("simulate discrete-sir --set infectious_days=2.5", "whole number"),
        ("simulate dengue-agents --days 5000", "days must be from 1 to 1100"),
    ],
)
def test_bad_input_gets_one_plain_message(vigia, arguments, message):
    done = vigia(*arguments.split())
    assert (done.code, done.out, done.err.count("\n")) == (1, "", 1)
    assert message in done.err


def test_a_bad_file_among_several_stores_none(vigia, write):
    assert vigia("ingest", write(long_table(waves())), write("", "empty.csv")).code == 1
    assert Store().names() == []


def test_messages_in_spanish(vigia, write, monkeypatch):
    monkeypatch.setenv("VIGIA_LANG", "es")
    assert "no es una fecha" in vigia("cases", write("date,cases\n2021-01-01,1\nayer,2\n")).err


def test_text_from_a_file_is_no_formula_and_no_markup(vigia, write):
    names = ["=1+1", "@SUM(A1)", "<script>alert(1)</script>", "$x_$"]
    path = write(long_table(waves(60, names)))
    assert set(vigia("indicators", path).table["region"]) == {"'=1+1", "'@SUM(A1)", *names[2:]}
    report = vigia("report", path, "--region", names[2]).out
    assert "<script" not in report
    assert "&lt;script&gt;alert(1)" in report


def test_dengue_has_no_covid_bands_but_its_own_serial_interval(vigia):
    options = ("dengue-sample", "--as-of", "2020-03-14", "--region", "Rosario")
    table = vigia("indicators", *options).table
    assert table[["rt", "rt7", "p"]].isna().all().all()
    assert set(table["risk"]) == {"unknown"}
    rt = vigia("rt", *options)
    assert rt.table["q025"].iloc[-1] > 1
    assert "mean 16.0 days" in rt.err
    assert "weekly" in rt.err
    weeks = vigia("forecast", *options, "--format", "plain").table.query("target != 'a14'")
    assert weeks["median"].iloc[0] > table["cases"].tail(7).sum()


def test_forecast_has_23_quantiles_for_each_date_and_horizon(vigia, write):
    table = vigia(
        "forecast", write(long_table(waves())), "--as-of", "2021-06-05", "--as-of", "2021-06-12"
    ).table
    assert set(table.groupby(["reference_date", "target", "horizon", "location"]).size()) == {23}
    assert len(table) == 2 * 2 * 4 * 3 * 23
    for day, horizon, end in (
        table[["reference_date", "horizon", "target_end_date"]].drop_duplicates().to_numpy()
    ):
        assert date.fromisoformat(day) + timedelta(7 * horizon) == date.fromisoformat(end)


@pytest.mark.parametrize("model", [*models(), AGENTS])
def test_every_model_simulates(vigia, model):
    table = vigia("simulate", model, "--days", 20, "--set", "population=5000").table
    assert table["t"].tolist() == list(range(21))
    assert table.filter(regex="^[A-Z]$").iloc[0].sum() == pytest.approx(5000)
    assert table["simulated"].all()


def test_weights_need_no_tensorflow_to_be_used(vigia):
    Store().save_document(
        "weights-3", json.loads('{"weights": [2, 2, 2], "data": {"simulated": false}}')
    )
    classic, halved = (
        vigia("predictions", "sample", "--region", "00", "--weights", w).table
        for w in ("classic", 3)
    )
    assert halved["prediction"].iloc[-1] == pytest.approx(classic["prediction"].iloc[-1] / 2)
    assert set(halved["rt_method"]) == {"3-weight"}


def test_releases_published_after_their_last_day(vigia, write):
    rows = ["vintage,date,cases"]
    for days in range(40, 70, 3):
        published = date(2021, 1, 1) + timedelta(days + 1)
        counts = [1000] * (days - 1) + [500]
        rows += [f"{published},{date(2021, 1, 1) + timedelta(n)},{c}" for n, c in enumerate(counts)]
    path = write("\n".join(rows))
    last = vigia("nowcast", path).table.iloc[-1]
    assert (last["date"], last["reported"]) == ("2021-03-08", 500)
    assert last["median"] == pytest.approx(1000, rel=0.01)
    assert "fake a decline" in vigia("indicators", path).err
    assert "fake a decline" not in vigia("indicators", path, "--trim", 1).err
    weeks = vigia("forecast", path, "--format", "plain").table
    assert weeks["median"].tolist() == pytest.approx([7000] * 5, rel=0.02)


def test_files_that_are_parts_and_not_releases_are_pointed_out(vigia, write):
    counts = waves(60)
    first = write(long_table(counts.iloc[:30]), "january.csv")
    second = write(long_table(counts.iloc[30:, :2]), "february.csv")
    for done in (vigia("ingest", first, second), vigia("cases")):
        assert "only february.csv is used, and it lacks the days from 2021-01-01" in done.err
        assert "lacks the regions c." in done.err
    longer = write(long_table(counts), "longer.csv")
    assert "lacks" not in vigia("ingest", first, longer, "--name", "releases").err


def test_populations_as_people_type_them(vigia, write):
    path = write(series([10] * 20).to_csv(index_label="date"))
    assert vigia("indicators", path, "--population", "500.000").table["a14"].iloc[-1] == 28
    assert "more cases than people" in vigia("indicators", path, "--population", 1.2).err
    assert "No population" in vigia("predictions", path).err


def test_the_source_is_not_overwritten(vigia, write):
    path = write(long_table(waves()))
    assert "would overwrite" in vigia("indicators", path, "--out", path).err
    assert path.read_text() == long_table(waves())


def test_a_stand_in_model_is_named(vigia, write):
    path = write(long_table(waves(45)))
    rows = vigia("forecast", path, "--model", "growth", "--format", "plain").table
    assert set(rows["model"]) == {"trend"}
    assert "too short for ensemble, growth" in vigia("backtest", path).err


def test_a_rate_as_a_fraction(vigia):
    runs = [vigia("simulate", "sir", "--set", f"gamma={rate}").out for rate in ("1/4", 0.25)]
    assert runs[0] == runs[1] != ""


def test_dengue_intervals_stay_in_reach_early_in_a_season(vigia, real_data):
    vigia("ingest", *sorted((real_data / "dengue").glob("dengue_*")), "--name", "dengue")
    rows = vigia("forecast", "--as-of", "2024-02-17", "--format", "plain").table
    weeks = rows[rows["target"] == "wk inc case"]
    assert (weeks["q975"] < 40 * (weeks["median"] + 1)).all()


def test_a_run_starts_where_its_weather_does(vigia, real_data):
    file = real_data / "weather" / "2019-weather.csv"
    rows = vigia("simulate", "dengue-weather", "--weather", file, "--days", 30).table
    assert rows["date"].iloc[0] == "2019-01-01"
