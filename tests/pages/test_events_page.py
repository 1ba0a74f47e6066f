"""The page of all events, and the Overview's line that leads to it."""

import threading
import time
from datetime import date, timedelta

import pytest

from data.sample import covid_sample
from data.store import Store
from tests.made_up_snvs import export, nominal
from tests.pages.running import open_page
from tests.vigia.reports.test_bulletin import weekly
from vigia.widgets.status import all_events


@pytest.fixture(autouse=True)
def office(vigia, write):
    files = {
        "old": weekly({"Parotiditis": [20] * 19 + [200]}, date(2023, 4, 15)),
        "late": weekly({"Neumonía": [20] * 19 + [200]}, date(2024, 3, 23)),
        "new": weekly({"Varicela": [30] * 20}),
    }
    for name, content in files.items():
        assert vigia("ingest", write(content, f"{name}.csv"), "--week-date", "end").code == 0


def links(app):
    return [link.proto.label for link in app.get("page_link")]


def test_current_events_are_listed_gravest_first_and_ended_ones_folded():
    app = open_page("events")
    (table,) = app.dataframe
    assert table.value[["event", "week"]].to_numpy().tolist() == [
        ["Neumonía", "week 12"],
        ["Varicela", "week 15"],
    ]
    assert any(label.startswith("Neumonía") and "200 cases" in label for label in links(app))
    assert "Events whose data has ended (1)" in [fold.label for fold in app.expander]


def test_simulated_and_real_events_are_not_mixed():
    Store().add("sample", covid_sample().releases, activate=False)
    assert "Events whose data has ended (1)" in [
        fold.label for fold in open_page("events").expander
    ]
    (table,) = open_page("events", dataset="sample").dataframe
    assert table.value["event"].tolist() == ["COVID-19 (simulated)"]


def test_the_overview_does_not_wait_for_the_other_events_alerts(monkeypatch):
    release, watchlist = threading.Event(), all_events.watchlist

    def held_back(asked):
        release.wait(120)
        return watchlist(asked)

    monkeypatch.setattr(all_events, "watchlist", held_back)
    app = open_page("overview")
    assert "See all events" in links(app)
    release.set()
    for _ in range(100):
        if "See all events" not in links(app.run()):
            break
        time.sleep(0.1)
    named = [label.replace("\\", "") for label in links(app) if label.startswith("Other events")]
    assert named == ["Other events in alert: Neumonía (week 12)."]


def test_the_date_and_the_datas_age_are_of_the_newest_dataset():
    app = open_page("events", dataset="old")
    assert app.sidebar.date_input[0].value == date(2024, 4, 13)
    (age,) = [text.value for text in app.markdown if "This data ends" in text.value]
    assert "13 Apr 2024" in age


def test_the_last_day_of_an_old_dataset_cuts_the_others():
    app = open_page("events", dataset="old")
    app.sidebar.date_input[0].set_value(date(2023, 4, 15)).run()
    assert app.dataframe[0].value["event"].tolist() == ["Parotiditis"]


def test_a_day_after_a_datasets_end_shows_it_as_its_sidebar_says():
    later, latest = (
        open_page("forecast", dataset="old", **query) for query in ({"date": "2024-03-23"}, {})
    )
    assert later.sidebar.date_input[0].value == date(2023, 4, 15)
    assert [text.value for text in later.markdown] == [text.value for text in latest.markdown]


def test_a_dataset_called_after_its_event_does_not_repeat_it(vigia, write):
    file = write(weekly({"Varicela": [10] * 20}), "varicela.csv")
    assert vigia("ingest", file, "--week-date", "end").code == 0
    labels = open_page("events").dataframe[0].value["event"]
    assert sorted(labels) == ["Neumonía", "Varicela", "Varicela · new"]


def test_an_offices_exports_are_shown_though_national_data_is_active(vigia, write):
    rows = [nominal(n, day=date(2024, 4, 13) - timedelta(n)) for n in range(60)]
    assert vigia("ingest", write(export(rows), "nominal.csv")).code == 0
    whole, province = (weekly({"Rubéola": [9] * 20}, place=p) for p in ("Argentina", "Santa Fe"))
    national = write(whole + "\n" + province.partition("\n")[2], "national.csv")
    assert vigia("ingest", national, "--week-date", "end").code == 0
    app = open_page("events", dataset="national")
    assert sorted(app.dataframe[0].value["event"]) == ["Dengue", "Rubéola"]
    app.sidebar.selectbox(key="choice-region").set_value("00").run()
    assert app.dataframe[0].value["event"].tolist() == ["Rubéola"]
