"""The forecast's network: its simulations, its training, and its copy in NumPy."""

from types import SimpleNamespace

import numpy as np
import pytest

from analytics.forecast.members.network import forward
from analytics.forecast.members.weights import FILE, read_networks, shipped_networks
from analytics.forecast.scoring import covers, weighted_interval_score
from nets.forecasting import surveillance
from nets.forecasting.__main__ import main
from nets.forecasting.epidemics import KINDS, Worlds, vector_borne
from nets.forecasting.surveillance import examples
from nets.forecasting.windows import Examples


@pytest.fixture(scope="module")
def unseen():
    return examples(1, seed=1)


@pytest.fixture(scope="module")
def training():
    pytest.importorskip("tensorflow")
    from nets.forecasting import training

    return training


def test_the_weights_are_under_a_megabyte():
    assert len(FILE.read_bytes()) < 1_000_000


def test_simulations_follow_their_seed(unseen):
    again, other = examples(1, seed=1), examples(1, seed=2)
    assert all(np.isfinite(part).all() for part in unseen)
    assert all(map(np.array_equal, unseen, again))
    assert not np.array_equal(unseen.growth, other.growth)


def test_dengue_like_worlds_have_seasons():
    logs = vector_borne(Worlds(np.random.default_rng(0), 20, 2))
    assert np.abs(logs[52:] - logs[:-52]).mean() < 0.6 * np.abs(logs[26:] - logs[:-26]).mean()
    assert sum(share for _, share, _ in KINDS) == pytest.approx(1)


@pytest.mark.parametrize("network", shipped_networks())
def test_the_shipped_weights_suit_todays_inputs(unseen, network):
    """A change to the inputs or the simulations fails here until the weights are rebuilt."""
    quantiles = forward(unseen.inputs.astype(np.float32), network)
    assert 0.92 < covers(quantiles, unseen.growth, 0.95).mean() < 0.98
    assert 0.45 < covers(quantiles, unseen.growth, 0.5).mean() < 0.6
    assert (
        weighted_interval_score(quantiles, unseen.growth).mean() < 0.54 * abs(unseen.growth).mean()
    )


def test_numpy_equals_keras(unseen, training):
    rows = unseen.inputs[::20].astype(np.float32)
    model = training.build(rows.shape[1])
    network = shipped_networks()[0]
    model.set_weights(network)
    np.testing.assert_allclose(forward(rows, network), model(rows), rtol=1e-4, atol=1e-4)


def test_training_beats_no_change(unseen, training):
    quantiles = training.train(unseen, steps=100, seed=0)(unseen.inputs.astype(np.float32)).numpy()
    assert (
        weighted_interval_score(quantiles, unseen.growth).mean() < 0.6 * abs(unseen.growth).mean()
    )


def test_the_command_learns_from_a_folder_and_says_when_it_has_none(
    training, unseen, monkeypatch, tmp_path, capsys
):
    """Training is replaced by a network that holds its seed and its number of examples."""
    monkeypatch.setattr(surveillance, "examples", lambda *_: Examples(*(x[:10] for x in unseen)))
    monkeypatch.setattr(
        training,
        "train",
        lambda rows, steps, seed: SimpleNamespace(
            get_weights=lambda: [np.array([seed]), np.array([len(rows.inputs)])]
        ),
    )
    (tmp_path / "flu.csv").write_text("week,a\n" + "".join(f"{n},5\n" for n in range(230)))
    out = tmp_path / "weights.npz"
    main(["--out", str(out), "--seed", "4", "--networks", "2"])
    assert np.ravel(read_networks(out)).tolist() == [4, 10, 5, 10]
    assert "simulations alone" in capsys.readouterr().out
    main(["--out", str(out), "--past-seasons", str(tmp_path), "--real-worlds", "40"])
    assert read_networks(out)[0][1] == 10 + 40 * 26
    assert "simulations alone" not in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "Give --past-seasons FOLDER, or --out FILE"),
        (["--past-seasons", "nowhere"], "nowhere holds no CSV file"),
        (["--out", "nowhere/weights.npz"], "There is no folder nowhere"),
    ],
)
def test_the_command_stops_before_it_trains_or_replaces_anything(arguments, cause, capsys):
    with pytest.raises(SystemExit):
        main(arguments)
    assert cause in capsys.readouterr().err
