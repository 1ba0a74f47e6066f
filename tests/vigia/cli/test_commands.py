"""The command-line contract."""

import json

import pytest

from data.store import Store
from tests.made_up import long_table, series, waves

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


def test_populations_as_people_type_them(vigia, write):
    path = write(series([10] * 20).to_csv(index_label="date"))
    assert vigia("indicators", path, "--population", "500.000").table["a14"].iloc[-1] == 28
    assert "more cases than people" in vigia("indicators", path, "--population", 1.2).err
    assert "No population" in vigia("predictions", path).err


def test_the_source_is_not_overwritten(vigia, write):
    path = write(long_table(waves()))
    assert "would overwrite" in vigia("indicators", path, "--out", path).err
    assert path.read_text() == long_table(waves())
