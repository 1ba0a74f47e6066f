"""What the Overview, Province and Delay pages say on each kind of data."""

import json
from datetime import date, timedelta

import pandas as pd
import pytest

from data.dataset import read_dataset
from data.options import ReadOptions
from data.store import Store
from tests.made_up import long_table, waves
from tests.pages.running import open_page


@pytest.fixture
def stored(write):
    def store(cases):
        Store().add("cases", read_dataset(write(long_table(cases))).releases)

    return store


def steady(days, end="2021-06-30", **levels):
    return pd.DataFrame(levels, pd.date_range(end=end, periods=days, name="date"))


def words(app):
    shown = (*app.markdown, *app.caption, *app.warning, *app.info)
    return " ".join(one.value for one in shown).replace("\\", "")


def charts(app):
    return [json.loads(chart.proto.spec) for chart in app.get("plotly_chart")]


def ranking(app):
    return app.dataframe[0].value.set_index("name")


@pytest.mark.parametrize(("days", "said"), [(31, ""), (36, "5 weeks ago"), (800, "2 years ago")])
def test_data_over_a_month_old_says_so(stored, days, said):
    stored(steady(40, date.today() - timedelta(days), Chaco=50))
    text = words(open_page("province"))
    assert ("This data ends" in text, said in text) == (bool(said), True)


def test_a_world_dataset_opens_on_argentina(stored):
    stored(steady(40, Albania=900, Argentina=50, Brazil=700))
    for name in ("overview", "province"):
        app = open_page(name)
        assert "Argentina, 24–30 Jun 2021, mostly week 26: 350 cases" in words(app)
        assert "Albania" not in words(app)
        assert (
            app.sidebar.selectbox(key="choice-region").format_func(
                app.sidebar.selectbox(key="choice-region").value
            )
            == "Argentina"
        )


def test_a_province_that_stopped_is_named_until_counts_are_taken_as_reported(stored):
    cases = steady(60, Chaco=100, Salta=100)
    cases.iloc[-10:, 0] = 0
    stored(cases)
    overview = open_page("overview")
    assert any("no report since" in link.proto.label for link in overview.get("page_link"))
    assert list(ranking(overview).loc["Chaco", ["rating", "note"]]) == [
        "unknown",
        "stopped reporting",
    ]
    assert "unknown, not zero" in words(open_page("province", region="22"))
    raw = words(open_page("province", region="22", as_reported="1"))
    assert ("week 26: 0 cases" in raw, "unknown, not zero" in raw) == (True, False)


def test_another_disease_goes_by_zone_and_few_cases_are_no_outbreak_zone(write):
    # Every earlier year had 70 cases a week in Chaco and Salta, and none in Chubut.
    weeks = pd.date_range("2015-01-03", "2019-12-28", freq="7D", name="date")
    cases = pd.DataFrame({"Chaco": 70, "Salta": 70, "Chubut": 0}, weeks)
    cases.loc["2019-06":] = [40, 120, 2]
    dengue = read_dataset(write(long_table(cases)), options=ReadOptions(event="Dengue"))
    Store().add("cases", dengue.releases)
    app = open_page("overview")
    assert list(ranking(app)["rating"].items()) == [
        *(("Salta", "outbreak"), ("Chaco", "success"), ("Chubut", "few cases"))
    ]
    assert "In the outbreak zone: 1 of 3, led by Salta." in words(app)
    tiles = dict(zip(*map(charts(app)[0]["data"][0].get, ("ids", "text")), strict=True))
    assert [" ".join(tiles[region].split("<br>")[1:]) for region in ("66", "22", "26")] == [
        *("outbreak", "success", "few cases")
    ]
    # Two cases a week after years of none are an excess, listed after the larger one.
    assert [link.proto.label[:5] for link in app.get("page_link")] == ["Salta", "Chubu"]


def test_the_map_s_amounts_are_per_100_000(stored):
    stored(steady(40, Chaco=120, Salta=10))
    for measure, days in (("incidence", 7), ("cumulative", 40), ("forecast", 7)):
        tiles = charts(open_page("overview", map=measure))[0]["data"][0]
        shown = tiles["text"][tiles["ids"].index("22")].split("<br>")[1]
        assert float(shown) == pytest.approx(120 * days / 10, rel=0.03)


def test_a_region_s_page_draws_only_the_tab_in_view(stored):
    stored(waves(90, ["Chaco", "Salta"]))
    drawn = {
        tab: len(charts(open_page("province", region="22", peers="66", tab=tab)))
        for tab in ("risk", "cases", "prediction", "capacity", "comparison")
    }
    assert drawn == {"risk": 1, "cases": 2, "prediction": 1, "capacity": 0, "comparison": 4}


def test_a_comparison_that_stops_before_the_latest_week_says_so(stored):
    cases = waves(90, ["Chaco", "Salta"])
    stored(cases)
    app = open_page("province", region="22", tab="comparison", trim="5")
    end = cases.index[-6]
    said = f"The lines end on {end.day} {end:%b %Y}: later counts are incomplete."
    assert said in [caption.value for caption in app.caption]


def test_the_delay_study_takes_in_towns():
    pooled, by_region = charts(open_page("delay", region="62021"))
    assert [line["name"] for line in pooled["data"]] == ["Provinces", "Departments"]
    assert by_region["data"][0]["name"] == "Bariloche (Río Negro)"
