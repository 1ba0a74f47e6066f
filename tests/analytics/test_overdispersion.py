import numpy as np
import pandas as pd
import pytest

from analytics.overdispersion import beyond_chance, week_noise, widened
from analytics.renewal import COVID_SERIAL_INTERVAL, renewal_rt


def epidemics(r, size, days=98, regions=150):
    """Each case infects a negative binomial number of others, with mean `r` and that `size`."""
    random, weights = np.random.default_rng(0), COVID_SERIAL_INTERVAL.weights()[1:30]
    cases = np.full((days + 29, regions), 3000.0)
    for day in range(days):
        infectious = weights[::-1] @ cases[day : day + 29]
        cases[day + 29] = random.poisson(random.gamma(size * infectious, r / size))
    return pd.DataFrame(cases[29:])


@pytest.mark.parametrize("weekly", [False, True])
@pytest.mark.parametrize(("r", "size"), [(1.0, 0.02), (1.1, 0.01), (0.95, 0.05)])
def test_the_wide_interval_holds_a_known_r_and_coris_does_not(r, size, weekly):
    cases = epidemics(r, size)
    if weekly:
        cases = cases.groupby(cases.index // 7).transform("mean")
    posterior = renewal_rt(cases)
    wide = widened(posterior, week_noise(cases, cases.notna() & weekly))
    plain, widest = (
        ((low <= r) & (r <= high)).iloc[48::7].mean(axis=None)
        for low, high in ((posterior.q025, posterior.q975), wide)
    )
    assert plain < 0.5
    assert 0.92 < widest < 0.998


def test_the_weekday_pattern_is_not_noise():
    cases = pd.DataFrame({"a": [3000.0, 3000, 3000, 3000, 3000, 1000, 300] * 10})
    assert week_noise(cases, cases < 0)[0][-1, 0] < 0.02**2


def test_chance_by_hand():
    now, before = pd.Series([6, 130, 140, 140]), pd.Series([3, 100, 100, 100])
    verdicts = beyond_chance(now, before, np.array([0, 0.001, 0, 0.01]))
    assert verdicts.tolist() == [False, False, True, False]
