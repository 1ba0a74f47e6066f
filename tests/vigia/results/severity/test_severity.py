"""Deaths and intensive care, from a file to their forecast, their share and the beds."""

import numpy as np
import pandas as pd
import pytest

from analytics.quantiles import MEDIAN
from data.dataset import read_dataset
from tests.analytics.severity.epidemics import doubling, outcomes_of
from vigia.results.forecast.forecasts import outlook_of
from vigia.results.selection import Query, select
from vigia.results.severity.burden import beds_ahead, positivity, severity_of
from vigia.wording.severity import intensive_care


def table(days=140, **columns):
    rows = pd.DataFrame({"date": pd.date_range("2021-01-03", periods=days), **columns})
    return rows.assign(region="a", population=1_000_000)


@pytest.fixture
def selected(write):
    return lambda rows: select(read_dataset(write(rows.to_csv(index=False))), Query())


def test_the_planted_fatality_is_recovered_where_the_naive_share_is_not(selected):
    cases = doubling(84, every=12)
    selection = selected(table(84, cases=cases, deaths=outcomes_of(cases, 0.02, 12).astype(int)))
    latest = severity_of(selection, "deaths").shares("a").iloc[-1]
    assert latest["share"] == pytest.approx(0.02, rel=0.1)
    assert latest["naive"] < 0.012 < latest["low"] < 0.02 < latest["high"]


def test_f_is_the_recent_one_and_fills_beds_by_the_stay(selected):
    selection = selected(table(280, cases=1000, icu=np.repeat([35, 18, 9, 5], [40, 20, 20, 200])))
    found = severity_of(selection, "icu").latest("a")
    assert (found.share, found.outcomes) == pytest.approx((0.005, 140))
    assert found.low < 0.005 < found.high < 0.0061
    admissions = outlook_of(selection, target="icu")
    for stay in (6, 12):  # 5 a day, in a million people
        beds = beds_ahead(selection, admissions, stay, "ensemble")
        np.testing.assert_allclose(beds[MEDIAN], 0.5 * stay, rtol=0.1)
    text = intensive_care(selection, outlook_of(selection))
    assert "about 0.50% of cases need intensive care" in text
    assert "25 beds per 100,000 is <1%" in text


@pytest.mark.parametrize("columns", [{}, {"icu": [0] * 137 + [1] * 3}])
def test_without_f_the_report_gives_no_verdict(selected, columns):
    selection = selected(table(cases=9000, **columns))
    assert intensive_care(selection, outlook_of(selection)) == ""


def test_deaths_that_are_loaded_late_fake_no_decline(vigia, write):
    def release(days):
        loaded = np.minimum(np.arange(days)[::-1] + 1, 20)  # a twentieth more each day
        rows = table(days, cases=1000, deaths=2 * loaded)
        return rows.assign(vintage=rows["date"].iloc[-1])

    path = write(pd.concat(map(release, range(98, 169, 7))).to_csv(index=False))
    rows = vigia("forecast", path, "--target", "deaths", "--format", "plain").table
    assert set(rows["target"]) == {"wk inc death"}
    assert rows["horizon"].tolist() == [0, 1, 2, 3, 4]
    np.testing.assert_allclose(rows["median"], 280, rtol=0.1)
    np.testing.assert_allclose(
        vigia("nowcast", path, "--target", "deaths").table["median"], 40, 0.1
    )


def test_the_backtest_scores_the_target(vigia, write):
    path = write(table(84, cases=1000, deaths=np.arange(84) % 3 + 9).to_csv(index=False))
    rows = vigia("backtest", path, "--target", "deaths").table
    assert set(rows["model"]) == {"ensemble", "baseline"}
    assert rows.query("horizon == 1")["mae"].max() < 0.5  # of 7 deaths per 100,000 a week
    assert len(vigia("backtest", path, "--target", "deaths", "--by", "quantile").table) % 23 == 0


@pytest.mark.parametrize("command", ["forecast", "nowcast", "backtest"])
@pytest.mark.parametrize("target", ["deaths", "icu"])
def test_a_missing_target_is_named(vigia, write, command, target):
    result = vigia(command, write(table(cases=100).to_csv(index=False)), "--target", target)
    assert result.code == 1
    assert " has no " in result.err
    assert target in result.err


def test_positivity(selected):
    weeks = positivity(selected(table(21, cases=10, tests=np.repeat([100, 50, 0], 7))))
    np.testing.assert_allclose(weeks["share"], [0.1, 0.2, np.nan])


def test_positivity_needs_ten_tests_and_may_be_zero(selected):
    cases, tests = (np.kron(weeks, np.eye(7)[0]).astype(int) for weeks in ([4, 0, 4], [10, 500, 9]))
    weeks = positivity(selected(table(21, cases=cases, tests=tests)))
    np.testing.assert_allclose(weeks["share"], [0.4, 0, np.nan])
    assert weeks["low"].iloc[1] == 0


def test_a_table_that_starts_in_mid_epidemic_shows_no_wave_of_deaths(selected):
    selection = selected(table(14, cases=200, deaths=4))
    weeks = outlook_of(selection, ["trend"], "deaths").quantiles("a", "wk inc death", "trend")
    np.testing.assert_allclose(weeks[:3, MEDIAN], 28, rtol=0.1)
    assert severity_of(selection, "deaths").latest("a").share == pytest.approx(0.02, rel=0.02)


def test_no_share_rests_on_cases_that_were_not_reported(selected):
    selection = selected(table(cases=np.repeat([500, 0], [60, 80]), deaths=5))
    shares = severity_of(selection, "deaths").shares("a")["share"]
    assert shares[:"2021-03-01"].iloc[-1] == pytest.approx(0.01)
    assert shares["2021-04-01":].isna().all()


def test_a_forecast_of_deaths_does_not_read_the_future(vigia, write):
    cases = doubling(90, every=25)
    rows = table(90, cases=cases, deaths=outcomes_of(cases, 0.05, 12).astype(int))
    whole, cut = (write(r.to_csv(index=False), f"{len(r)}.csv") for r in (rows, rows.head(70)))
    then = vigia("forecast", whole, "--target", "deaths", "--as-of", "2021-03-13").table
    pd.testing.assert_frame_equal(then, vigia("forecast", cut, "--target", "deaths").table)
