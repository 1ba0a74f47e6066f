"""The forecast's network: its simulations, its training, and its copy in NumPy."""

import numpy as np
import pytest

from analytics.forecast.members.network import forward
from analytics.forecast.members.weights import FILE, shipped_weights
from analytics.forecast.scoring import covers, weighted_interval_score
from nets.forecasting.epidemics import KINDS, Worlds, vector_borne
from nets.forecasting.surveillance import examples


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


def test_the_shipped_weights_suit_todays_inputs(unseen):
    """A change to the inputs or the simulations fails here until the weights are rebuilt."""
    quantiles = forward(unseen.inputs.astype(np.float32), shipped_weights())
    assert 0.92 < covers(quantiles, unseen.growth, 0.95).mean() < 0.98
    assert 0.45 < covers(quantiles, unseen.growth, 0.5).mean() < 0.6
    assert (
        weighted_interval_score(quantiles, unseen.growth).mean() < 0.54 * abs(unseen.growth).mean()
    )


def test_numpy_equals_keras(unseen, training):
    rows = unseen.inputs[::20].astype(np.float32)
    model = training.build(rows.shape[1])
    model.set_weights(shipped_weights())
    np.testing.assert_allclose(forward(rows, shipped_weights()), model(rows), rtol=1e-4, atol=1e-4)


def test_training_beats_no_change(unseen, training):
    quantiles = training.train(unseen, steps=100, seed=0)(unseen.inputs.astype(np.float32)).numpy()
    assert (
        weighted_interval_score(quantiles, unseen.growth).mean() < 0.6 * abs(unseen.growth).mean()
    )
