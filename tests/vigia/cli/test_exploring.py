"""The commands that fit a model and sweep it."""

from functools import partial

import numpy as np
import pytest
from PIL import Image

from analytics.simulation.compartments import fitting
from analytics.simulation.compartments.models import SIR
from analytics.simulation.compartments.solver import simulate
from tests.made_up import long_table, series


def test_valencia_and_aguileras_grid_holds_their_peaks(vigia):
    axes = ["--x", "beta=0.5:2:16", "--y", "gamma=0.1:0.6:6", "--frames", 101]
    rows = vigia("sweep", "sir", "--preset", 2, *axes).table
    assert list(rows.columns) == ["beta", "gamma", "t", "S", "I", "R", "simulated"]
    peaks = rows.groupby(["beta", "gamma"])["I"].max()
    assert len(peaks) == 96
    # The true peaks fall between whole days.
    assert [peaks[0.8, 0.1], peaks[1.2, 0.4]] == pytest.approx([4_859_053, 2_373_658], rel=0.01)


def test_a_sweep_finds_its_own_axes_and_animates(vigia, tmp_path):
    gif = tmp_path / "sweep.gif"
    rows = vigia("sweep", "discrete-seir", "--y", "beta", "--frames", 2, "--days", 9, "--gif", gif)
    assert list(rows.table.columns[:2]) == ["latent_days", "beta"]
    assert Image.open(gif).n_frames == 2


def test_immunity_can_be_an_axis(vigia):
    axes = ["--x", "recovered=0:600000:2", "--y", "beta=0.1:0.2:2", "--frames", 2, "--days", 20]
    ill = vigia("sweep", "sir", *axes).table.query("t == 20")["I"]
    np.testing.assert_allclose(ill, 100 * np.exp([0, 2, -1.2, -0.4]), rtol=0.005)


def test_a_fit_finds_a_planted_epidemic(vigia, write, monkeypatch):
    monkeypatch.setattr(fitting, "fit_sir", partial(fitting.fit_sir, starts=4))
    cases = 0.3 * simulate(SIR, {"beta": 0.3}, 112).daily_cases()
    rows = vigia("fit", "sir", write(long_table(series(cases.round()).rename_axis("date")))).table
    assert set(rows["model"]) == {"sir"}
    found = dict(zip(rows["parameter"], rows["value"], strict=True))
    planted = {"beta": 0.3, "gamma": 0.1, "start": 1e-4, "detection": 0.3}
    assert found == pytest.approx(planted, rel=0.05)


def test_a_dengue_fit_keeps_the_files_weeks(vigia, monkeypatch):
    monkeypatch.setattr("analytics.simulation.discrete.fitting.GENERATIONS", 1)
    period = ["--from", "2020-01-01", "--to", "2020-06-30"]
    done = vigia("fit", "dengue-weather", "dengue-sample", "--region", 82084, *period, "--curves")
    assert done.table["date"].iloc[[0, -1]].tolist() == ["2020-01-11", "2020-06-27"]
    assert done.table["fitted"].sum() == pytest.approx(done.table["reported"].sum(), rel=0.3)
    assert "say nothing of the real climate" in done.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("sweep si", "nothing to sweep"),
        ("sweep sir --x beta=2:1", "must rise"),
        ("sweep sir --x beta=1", "NAME=LOW:HIGH:POINTS"),
        ("sweep sir --x beta=1:99", "beta must be from 0 to 20"),
        ("sweep sir --x beta --y beta", "two different ones"),
        ("sweep sir --compartment E", "one of: S, I, R"),
        ("sweep dengue-agents", "cannot be swept"),
        ("fit sir sample --region 02 --region 06", "one region"),
        ("fit sir sample --from 2030-01-01", "no counts"),
        ("fit sir sample --set beta=1", "no use for --set"),
        ("fit dengue-weather sample", "cases of COVID-19"),
        ("fit dengue-weather dengue-sample --set bmax=1", "bmax is fitted"),
    ],
)
def test_bad_input_is_named(vigia, arguments, message):
    done = vigia(*arguments.split())
    assert (done.code, message in done.err) == (1, True)
