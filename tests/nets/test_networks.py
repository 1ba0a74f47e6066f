import numpy as np
import pandas as pd
import pytest

from analytics.indicators import indicators
from nets.examples import examples
from nets.settings import Settings
from tests.made_up import waves

pytest.importorskip("tensorflow")
from nets.network import build
from nets.training import block_bootstrap, train

PEOPLE = pd.Series({"a": 1e6})


@pytest.mark.parametrize("size", [3, 5])
def test_the_untrained_network_is_p(size):
    cases = waves(150, ["a"], size=1.5)  # few enough for zeros and for the cap
    cases.iloc[60], cases.iloc[90] = np.nan, -9
    rows, days = examples(cases["a"], 1e6, size)
    expected = indicators(cases, PEOPLE).p["a"][days]
    assert len(days) > 80
    np.testing.assert_allclose(build(size)(list(rows[:3])).numpy()[:, 0], expected, rtol=1e-5)


def test_only_the_denominator_trains():
    assert [tuple(weight.shape) for weight in build(5).trainable_weights] == [(5, 1)]


@pytest.mark.parametrize("planted", [(1.8, 0.4, 0.8), (1.5, 0.0, 0.5, 0.2, 0.9)])
def test_training_recovers_weights_planted_in_a_series(planted):
    """Each new day is the one that makes A^14 equal the planted prediction of a week before."""
    counts = list(np.random.default_rng(0).uniform(500, 1500, 21))
    while len(counts) < 60:
        t = len(counts) - 7
        ratios = [
            sum(counts[s - 1 : s + 2]) / np.dot(planted, counts[s - 6 : s - 6 + len(planted)])
            for s in range(t - 3, t + 4)
        ]
        counts.append(
            np.mean(np.minimum(ratios, 4)) * sum(counts[t - 13 : t + 1]) - sum(counts[-13:])
        )
        if counts[-1] <= 0:
            counts.pop()
            break
    rows, _ = examples(pd.Series(counts), 1e6, len(planted))
    fits, _ = train(type(rows)(*(part[1:] for part in rows)), Settings(len(planted), runs=1))
    np.testing.assert_allclose(fits[0], planted, atol=0.05)


def test_runs_differ_and_a_seed_repeats_them():
    rows = examples(waves(120)["a"], 1e6, 3)[0]
    first, again = (train(rows, Settings(epochs=150, runs=2, seed=4))[0] for _ in range(2))
    assert first.tolist() == again.tolist()
    assert first[0].tolist() != first[1].tolist()
    assert block_bootstrap(100, np.random.default_rng(0)).sum() == 100
