"""False flags and the coverage of R_t on simulations, and what is found in the real files."""

import numpy as np
import pandas as pd

from analytics.indicators import Array, trailing
from analytics.overdispersion import week_noise, widened
from analytics.renewal import COVID_SERIAL_INTERVAL, renewal_rt
from analytics.reporting import mend
from analytics.reporting.mending import mend_in_real_time
from benchmarks import DATA, seconds
from data.dataset import read_dataset

DAYS, LEVELS, EACH = 280, (2, 20, 200, 5000), 25
WEEKDAYS = np.array([1.2, 1.2, 1.15, 1.1, 1.1, 0.75, 0.5])
NOISES = {"Poisson": 0.0, "15% a day": 0.15, "30% a day": 0.3, "50% a day": 0.5}


def simulate(noise: float, seed: int) -> tuple[pd.DataFrame, Array]:
    """Reported cases, and the R of the 7 days ending on each day, which swings from 0.7 to 1.4."""
    random, weights = np.random.default_rng(seed), COVID_SERIAL_INTERVAL.weights()[1:30]
    levels = np.repeat(LEVELS, EACH)
    turns = 2 * np.pi * np.arange(DAYS)[:, None] / random.uniform(60, 120, len(levels))
    r = np.exp(random.uniform(0, 0.35, len(levels)) * np.cos(turns))
    infections = np.tile(levels * 1.0, (DAYS + 29, 1))
    for day in range(DAYS):
        infections[day + 29] = r[day] * (weights[::-1] @ infections[day : day + 29])
    infections = infections[29:]
    mean = infections * np.resize(WEEKDAYS, DAYS)[:, None]
    if noise:
        mean *= random.gamma(noise**-2, noise**2, mean.shape)
    truth = trailing(infections, 7).sum(axis=0) / trailing(infections / r, 7).sum(axis=0)
    days = pd.date_range("2021-01-04", periods=DAYS)
    return pd.DataFrame(random.poisson(mean) * 1.0, days), truth


def by_week(cases: pd.DataFrame) -> pd.DataFrame:
    """Each week's count, spread evenly."""
    return cases.groupby(np.arange(len(cases)) // 7).transform("mean")


def on_simulations(noise: float, *, weekly: bool) -> dict[str, float]:
    """In percent: weeks flagged, last days flagged as they came, and the coverage of 95%."""
    cases, truth = simulate(noise, 1)
    cases = by_week(cases) if weekly else cases
    flagged = mend(cases, weekly=weekly).flags.to_numpy() != ""
    on_the_day = mend_in_real_time(cases, 1, weekly=weekly)[1].to_numpy() != ""
    posterior = renewal_rt(cases)
    wide = widened(posterior, week_noise(cases, cases.notna() & weekly))
    used = posterior.reliable.to_numpy()[6::7]
    plain_cover, wide_cover = (
        ((low <= truth) & (truth <= high)).to_numpy()[6::7][used].mean()
        for low, high in ((posterior.q025, posterior.q975), wide)
    )
    return {
        "weeks flagged": 100 * flagged.reshape(-1, 7, flagged.shape[1]).any(axis=1).mean(),
        "last days flagged": 100 * on_the_day[6::7].mean() if weekly else 100 * on_the_day.mean(),
        "Cori covers": 100 * plain_cover,
        "overdispersed covers": 100 * wide_cover,
    }


def omicron() -> None:
    """How much of the provinces' cases is changed, with hindsight and on the day."""
    snapshot = read_dataset(DATA / "provinces_daily.csv").snapshot()
    cases = snapshot.cases[snapshot.at_level("country", "province")]
    days = (cases.index >= "2021-12-15") & (cases.index <= "2022-01-15")
    final = trailing(mend(cases).cases.to_numpy(), 7)
    reported = trailing(cases.to_numpy(), 7).sum(axis=0)[days]
    for name, known in (("with hindsight", final), ("on the day", mend_in_real_time(cases, 7)[0])):
        changed = ~np.isclose(known.sum(axis=0)[days], reported, rtol=0.05)
        print(f"Omicron, {name}: {changed.sum()} of {changed.size} weekly counts changed by 5%")


def real_files() -> None:
    """The findings by kind, and the time that they take."""
    names = ("provinces_daily.csv", "bulletins.csv", "abroad/cases-brazil-states.csv.gz")
    for name in (*names, "abroad/WHO-COVID-19-global-data.csv.gz"):
        snapshot = read_dataset(DATA / name).snapshot()
        cases, weekly = snapshot.cases, snapshot.about.weekly
        kinds = mend(cases, weekly=weekly).findings["kind"].value_counts().to_dict()
        taken = seconds(lambda: mend(cases, weekly=weekly))  # noqa: B023
        print(f"{name}: {cases.shape[1]} x {len(cases)} days, {1000 * taken:.0f} ms, {kinds}")


if __name__ == "__main__":
    rows = {
        ("weekly" if weekly else "daily", name): on_simulations(noise, weekly=weekly)
        for weekly in (False, True)
        for name, noise in NOISES.items()
    }
    print(pd.DataFrame(rows).T.round(2).to_string())
    omicron()
    real_files()
