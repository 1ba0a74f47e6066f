"""The chain ladder, on releases with known delays."""

from datetime import timedelta

import numpy as np
import pytest

from analytics.messages import InputError
from analytics.nowcast import nowcast
from tests.made_up import series, waves

KNOWN = np.array([0.2, 0.5, 0.7, 0.85, 0.95])


def releases(final, ages, thin=lambda counts, share: counts * share):
    found = {}
    for age in ages:
        then = final.iloc[: len(final) - age].copy()
        then.iloc[-5:] = thin(then.iloc[-5:].to_numpy(), KNOWN[::-1, None])
        found[then.index[-1].date()] = then
    return found


@pytest.mark.parametrize("lags", [35, 10])
def test_nowcast_recovers_known_delays_from_irregular_releases(lags):
    final = series(1e5 * 1.02 ** np.arange(120))
    found = nowcast(releases(final, [0, 1, 4, 5, 11, 20, 22]), lags=lags)
    np.testing.assert_allclose(found.completeness[:6], [*KNOWN, 1], atol=1e-4)
    np.testing.assert_allclose(found.median.tail(10), final.tail(10), rtol=1e-3)


def test_nowcast_intervals_cover_binomial_thinning():
    final, random = waves(150, [f"r{n}" for n in range(60)]), np.random.default_rng(1)
    found = nowcast(
        releases(final, range(0, 60, 2), lambda n, p: random.binomial(n.astype(int), p))
    )
    truth = final.tail(5)
    assert (
        0.88 < ((found.q025.tail(5) <= truth) & (truth <= found.q975.tail(5))).to_numpy().mean() < 1
    )
    assert (found.q025 >= found.reported - 1e-9).all().all()
    assert (np.diff(found.week, axis=1) >= 0).all()


def test_nowcast_needs_two_recent_releases():
    final = waves(30)
    day = final.index[-1].date()
    with pytest.raises(InputError, match="two recent releases"):
        nowcast({day: final, day - timedelta(400): final})
