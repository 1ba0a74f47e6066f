"""The forecast's and the nowcast's targets, on the real series."""

from datetime import date

import pandas as pd
import pytest

from analytics.indicators import indicators
from data.dataset import read_dataset
from vigia.results.forecasts import nowcast_of
from vigia.results.scoreboard import backtest, backtest_table, origins
from vigia.results.selection import Query, select


def test_forecast_targets(real_data, provinces):
    selection = select(read_dataset(real_data / "provinces_daily.csv"), Query())
    days = origins(selection, date(2020, 7, 4), date(2022, 4, 16))
    table = backtest_table(selection, backtest(selection, days, ["ensemble"])).rows
    table = table[table["model"] == "ensemble"]
    assert table["n"].tolist() == [94 * 24] * 4
    assert (table["relative_wis"] <= [0.72, 0.90, 1.00, 1.05]).all()
    assert (table["relative_wis_log"] <= [0.58, 0.60, 0.66, 0.72]).all()
    assert (table["coverage_95"] >= [0.90, 0.90, 0.85, 0.85]).all()
    assert (table["coverage_95"] <= 0.98).all()
    values = indicators(provinces[0].drop(columns="00"), provinces[1], real_time=True)
    error_of_p = (values.p - values.a14.shift(-7)).abs().loc[pd.DatetimeIndex(days)].stack().mean()
    assert table["mae_a14"].iloc[0] <= 0.70 * error_of_p


def test_nowcast_target(real_data, provinces):
    dataset = read_dataset(real_data / "provinces_vintages.csv.gz")
    final, people = provinces[0].drop(columns="00"), provinces[1]
    left = reported = 0
    for day in origins(select(dataset, Query()), date(2021, 3, 1), date(2022, 4, 30)):
        result, truth = (
            nowcast_of(select(dataset, Query(as_of=day)))[0],
            final[: str(day)].tail(7).sum(),
        )
        left += ((result.median.tail(7).sum() - truth).abs() / people).sum()
        reported += ((result.reported.tail(7).sum() - truth).abs() / people).sum()
    assert 0 < left <= 0.50 * reported


@pytest.mark.parametrize("day", [16, 20, 25])
def test_one_line_list_does_not_forecast_a_fall_in_a_rising_epidemic(
    vigia, real_data, provinces, day
):
    path = real_data / "linelist" / f"Covid19Casos_202006{day}.csv.zip"
    rows = vigia("forecast", path, "--region", "00", "--format", "plain").table
    weeks = rows[rows["target"] == "wk inc case"].set_index("horizon")
    diagnosed = provinces[0]["00"].rolling(7).sum()[weeks.loc[1, "target_end_date"]]
    assert weeks.loc[0, "median"] < weeks.loc[1, "median"]
    assert weeks.loc[1, "q025"] < diagnosed < weeks.loc[1, "q975"]
