"""Every page's script, on each kind of dataset, without a browser."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from data.dataset import read_dataset
from data.store import Store
from tests.made_up import line_list, long_table, outbreak, waves
from vigia.hosting import is_read_only
from vigia.results.simulations import models
from vigia.widgets.frame import MENU

ROOT = Path(__file__).parents[2]
PAGES = [name for section in MENU.values() for name, _, _ in section]
FILES = {
    "line list": line_list(outbreak(), "2020-06-30"),
    "foreign": long_table(waves(90, ["<b>x</b>", "*y*", "Total"])),
    "no population": waves(90, ["cases"]).to_csv(),
    "too short": long_table(waves(5)),
}


@pytest.fixture(autouse=True)
def writable(monkeypatch):
    monkeypatch.setenv("VIGIA_READ_ONLY", "0")


def open_page(name, **query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.query_params.update(query)
    app.run().switch_page(f"pages/{name}.py").run()
    assert not app.exception
    return app


def button(app, label):
    return next(one for one in app.button if one.label == label)


@pytest.mark.parametrize("kind", [*FILES, "dengue"])
def test_each_page_answers_or_says_why_not(write, kind):
    if kind in FILES:
        Store().add("cases", read_dataset(write(FILES[kind])).releases)
    query = {"lang": "es"} if kind in FILES else {"dataset": "dengue-sample", "date": "2019-04-06"}
    refused = set()
    for name in PAGES[:9]:
        if any(
            one.label in ("Reset the view", "Restablecer la vista")
            for one in open_page(name, **query).button
        ):
            refused.add(name)
    assert refused == {
        "no population": {"errors", "delay"},
        "too short": {
            "overview",
            "province",
            "forecast",
            "scoreboard",
            "errors",
            "delay",
            "weights",
        },
        "dengue": {"errors", "delay", "weights"},
    }.get(kind, set())


@pytest.mark.parametrize(
    "query",
    [
        {"region": "Narnia"},
        {"date": "soon"},
        {"trim": "-4"},
        {"delay": "99"},
        {"rt": "7"},
        {"population": "0"},
    ],
    ids=str,
)
def test_a_bad_address_gets_a_message_and_a_way_back(query):
    app = open_page("province", **query)
    assert app.error
    assert button(app, "Reset the view").click().run().metric


def test_the_best_delay_reaches_the_province_page():
    app = open_page("delay")
    chosen = next(one for one in app.button if "Province page" in one.label)
    chosen.click().run().switch_page("pages/province.py").run()
    assert f"Use {app.number_input(key='choice-delay').value} days" in chosen.label
    assert open_page("province").number_input(key="choice-delay").value == 7  # another viewer


def test_new_data_under_the_same_name_is_not_shown_stale(write):
    shown = []
    for days in (60, 70):
        cases = waves(days, ["a"])
        Store().add("cases", read_dataset(write(long_table(cases))).releases)
        shown.append((open_page("province").metric[0].value, f"{cases['a'].tail(7).sum():,.0f}"))
    assert [found for found, _ in shown] == [expected for _, expected in shown]


def test_every_model_and_preset_draws():
    app = open_page("models")
    for name in (name for name in models() if not name.startswith("dengue")):
        app.selectbox(key="model").set_value(name).run()
        for preset, values in models()[name].presets.items():
            app.selectbox(key=f"{name}-preset").set_value(preset).run()
            assert app.session_state[f"{name}-beta"] == values.get("beta", 0.25)
        assert (name, list(app.exception), list(app.error)) == (name, [], [])
    button(app, "Pin this scenario").click().run().toggle[0].set_value(True).run()
    assert (len(app.get("plotly_chart")), list(app.exception)) == (5, [])


def test_the_agents_page_runs_a_town_and_an_experiment():
    app = open_page("agents")
    app.slider(key="agents-population").set_value(700)
    app.slider(key="agents-infected").set_value(10)
    next(one for one in app.slider if one.label == "Runs").set_value(2).run()
    button(app, "Run the town").click().run()
    button(app, "Run the experiment").click().run()
    assert (len(app.get("plotly_chart")), list(app.exception)) == (5, [])


def test_the_dengue_fit_moves_the_sliders(monkeypatch):
    monkeypatch.setattr("analytics.simulation.discrete.fitting.GENERATIONS", 2)
    app = button(open_page("dengue"), "Fit to the reported cases").click().run()
    assert "R²" in app.info[0].value
    assert app.slider(key="dengue-bmax").value != 0.6


def test_read_only_offers_no_change_and_writes_nothing(monkeypatch, home):
    monkeypatch.setenv("VIGIA_READ_ONLY", "1")
    for name in ("data", "weights", "dengue"):
        app = open_page(name)
        labels = {one.label for one in app.button} - {
            "Switch",
            "Viewing",
            "Fit to the reported cases",
        }
        assert (labels, len(app.get("file_uploader"))) == (set(), 0)
    assert not home.exists()
    monkeypatch.delenv("VIGIA_READ_ONLY")
    hosts = ("127.0.0.1", "localhost", "::1", "0.0.0.0", "example.org", None)
    assert [is_read_only(host) for host in hosts] == [False] * 3 + [True] * 3


def test_the_covid_pages_load_neither_tensorflow_nor_the_dengue_models():
    script = """
import sys
from streamlit import config
from streamlit.testing.v1 import AppTest
app = AppTest.from_file(sys.argv[1], default_timeout=120).run()
for name in ("province", "weights"):
    assert not app.switch_page(f"pages/{name}.py").run().exception
print([m for m in ("tensorflow", "keras", "numba", "analytics.simulation") if m in sys.modules])
print(config.get_option("server.address"), config.get_option("browser.gatherUsageStats"))
"""
    printed = subprocess.check_output(
        [sys.executable, "-c", script, ROOT / "app.py"], cwd=ROOT, env=os.environ, text=True
    )
    assert printed.splitlines() == ["[]", "127.0.0.1 False"]


def test_typed_values_outlast_a_change_of_language():
    app = open_page("province", region="22")
    next(box for box in app.number_input if "DTL" in box.label).set_value(50.0).run()
    app.query_params["lang"] = "es"
    tests = next(box for box in app.run().number_input if "DTL" in box.label)
    assert ("días" in tests.label, tests.value) == (True, 50)


def test_the_overview_of_one_region_uses_its_typed_population(write):
    Store().add("one", read_dataset(write(FILES["no population"])).releases)
    assert "risk is unknown" in open_page("overview").markdown[0].value
    assert "risk is high" in open_page("overview", population="100000").markdown[0].value


def test_a_preset_is_dropped_once_a_slider_leaves_it():
    app = open_page("feedback")
    app.selectbox(key="feedback-preset").set_value("Mild, a week late").run()
    assert app.selectbox(key="feedback-preset").value == "Mild, a week late"
    app.slider(key="feedback-alpha").set_value(30.0).run()
    assert app.selectbox(key="feedback-preset").value is None
