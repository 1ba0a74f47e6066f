"""Files for a hubverse hub."""

import json

import pandas as pd
import pytest

from tests.made_up import long_table, waves

COLUMNS = "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value"


@pytest.fixture
def cases(write):
    return write(long_table(waves()))


def test_a_file_for_each_round_named_and_shaped_as_the_hub_asks(vigia, cases, tmp_path):
    days = ("--as-of", "2021-06-05", "--as-of", "2021-06-16")  # a Saturday and a Wednesday
    names = ("--hub-model", "Sur-vigia_1", "--hub-target", "wk inc flu hosp")
    result = vigia("forecast", cases, *days, "--hub", tmp_path / "hub", *names)
    folder = tmp_path / "hub" / "model-output" / "Sur-vigia_1"
    files = [folder / f"{day}-Sur-vigia_1.csv" for day in ("2021-06-12", "2021-06-19")]
    assert result.out.split() == list(map(str, files))
    assert sorted(folder.iterdir()) == files
    for file in files:
        assert file.read_text().splitlines()[0] == COLUMNS
        rows = pd.read_csv(file, parse_dates=["reference_date", "target_end_date"])
        assert set(rows["reference_date"]) == {pd.Timestamp(file.name[:10])}
        assert set(rows["target"]) == {"wk inc flu hosp"}
        assert rows["horizon"].value_counts().to_dict() == dict.fromkeys(range(4), 3 * 23)
        days_ahead = (rows["target_end_date"] - rows["reference_date"]).dt.days
        assert days_ahead.equals(7 * rows["horizon"])
        assert rows.groupby(["horizon", "location"])["value"].is_monotonic_increasing.all()


@pytest.mark.parametrize(("first", "reference"), [(0, "2021-06-12"), (1, "2021-06-05")])
def test_numbering_moves_the_labels_and_not_the_weeks(vigia, cases, tmp_path, first, reference):
    saturday = ("forecast", cases, "--as-of", "2021-06-05")
    usual = vigia(*saturday).table.query("target == 'wk inc case'")
    rows = pd.read_csv(vigia(*saturday, "--hub", tmp_path, "--hub-horizon", first).out.strip())
    assert set(rows["reference_date"]) == {reference}
    assert rows["horizon"].min() == first
    for column in ("target_end_date", "location", "value"):
        assert rows[column].tolist() == usual[column].tolist()


def test_simulated_data_is_marked_in_the_name_and_adds_no_column(vigia, tmp_path):
    path = vigia("forecast", "dengue-sample", "--hub", tmp_path).out.strip()
    assert path.endswith("-SIMULATED-ensemble.csv")
    assert ",".join(pd.read_csv(path).columns) == COLUMNS


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (("--hub-model", "my-best-model"), "TEAM-MODEL"),
        (("--hub-model", "../a-b"), "TEAM-MODEL"),
        (("--format", "plain"), "Leave out"),
        (("--as-of", "2021-06-07", "--as-of", "2021-06-08"), "one date a week"),
    ],
)
def test_what_a_hub_would_refuse_writes_nothing(vigia, cases, tmp_path, flags, cause):
    result = vigia("forecast", cases, "--hub", tmp_path / "hub", *flags)
    assert result.code == 1
    assert cause in result.err
    assert not (tmp_path / "hub").exists()


def test_a_hubs_own_tasks_are_followed(vigia, write, tmp_path):
    values = {"origin_date": ["2021-06-05"], "target": ["inc hosp"], "horizon": [1, 2]}
    task = {
        "task_ids": {
            name: {"required": None, "optional": allowed}
            for name, allowed in (values | {"location": ["US", "01", "48"]}).items()
        },
        "output_type": {
            "quantile": {"output_type_id": {"required": [0.1, 0.5]}, "value": {"type": "integer"}}
        },
    }
    (tmp_path / "hub-config").mkdir()
    rounds = [{"round_id": "origin_date", "model_tasks": [task]}]
    write(json.dumps({"rounds": rounds}), "hub-config/tasks.json")
    path = write(long_table(waves(regions=["Alabama", "Ohio", "Texas"])))
    command = ("forecast", path, "--hub", tmp_path, "--as-of")
    result = vigia(*command, "2021-06-05", "--hub-target", "inc hosp")
    rows = pd.read_csv(result.out.strip(), dtype={"location": str})
    assert {name: rows[name].unique().tolist() for name in rows.columns[:-1]} == values | {
        "location": ["01", "48"],
        "output_type": ["quantile"],
        "output_type_id": [0.1, 0.5],
    }
    assert rows["value"].dtype == int
    assert "no location for Ohio" in result.err
    assert "--hub-target: inc hosp" in vigia(*command, "2021-06-05").err
    assert "no round on 2021-06-12" in vigia(*command, "2021-06-12", "--hub-target", "inc hosp").err
