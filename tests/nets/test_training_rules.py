"""Adam's first step, the runs' mean, and the bootstrap's blocks."""

import numpy as np
import pytest

from nets.settings import Examples, Settings


@pytest.fixture
def training():
    pytest.importorskip("tensorflow")
    from nets import training

    return training


def test_each_run_starts_afresh_and_adams_first_step_is_the_learning_rate(training):
    """P = 100 is over the outcome, so weights rise; one on a negative day would fall below 0."""
    earlier = np.tile([10.0, 10, 10, 10, -10], (20, 7, 1))
    rows = Examples(earlier, np.full((20, 7, 3), 10.0), np.full((20, 1), 100), np.full((20, 1), 50))
    reports = []
    fits, model = training.train(
        rows, Settings(5, epochs=1, runs=2), lambda *report: reports.append(report)
    )
    expected = [1.005, 1.005, 1.005, 0.005, 0]
    np.testing.assert_allclose(fits, [expected] * 2, atol=1e-6)
    np.testing.assert_allclose(model.get_layer("denominator").kernel[:, 0], expected, atol=1e-6)
    error = 100 * 30 / 30.2 - 50
    np.testing.assert_allclose(reports, [(0, 1, error), (1, 1, error)], rtol=1e-5)


def test_the_bootstrap_draws_whole_fortnights_and_favours_no_day(training):
    random = np.random.default_rng(0)
    draws = np.array([training.block_bootstrap(28, random) for _ in range(2000)])
    np.testing.assert_allclose(draws.mean(axis=0), 1, atol=0.06)
    # Each of the two blocks holds just one of any two days that are 14 apart.
    assert (draws[:, :14] + draws[:, 14:] == 2).all()
