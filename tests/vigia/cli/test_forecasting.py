"""The forecast's command."""

from datetime import date, timedelta

from tests.made_up import long_table, waves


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


def test_a_stand_in_model_is_named(vigia, write):
    path = write(long_table(waves(45)))
    rows = vigia("forecast", path, "--model", "growth", "--format", "plain").table
    assert set(rows["model"]) == {"trend"}
    assert "too short for ensemble, growth" in vigia("backtest", path).err


def test_dengue_intervals_stay_in_reach_early_in_a_season(vigia, real_data):
    vigia("ingest", *sorted((real_data / "dengue").glob("dengue_*")), "--name", "dengue")
    rows = vigia("forecast", "--as-of", "2024-02-17", "--format", "plain").table
    weeks = rows[rows["target"] == "wk inc case"]
    assert (weeks["q975"] < 40 * (weeks["median"] + 1)).all()
