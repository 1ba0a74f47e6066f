"""The commands for cases, indicators and R_t."""

import numpy as np

from tests.made_up import long_table, waves


def test_cases_has_every_day_and_indicators_the_settled_ones(vigia):
    cases, indicators = (vigia(command, "sample").table for command in ("cases", "indicators"))
    assert (cases["date"].max(), indicators["date"].max()) == ("2021-12-29", "2021-12-19")
    assert set(cases["region_id"]) - set(indicators["region_id"]) == {"99"}
    assert indicators["region_id"].nunique() == 25
    assert vigia("indicators", "sample", "--trim", 0).table["date"].max() == "2021-12-29"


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
