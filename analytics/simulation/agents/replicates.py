"""Many runs of the agent model, on all cores, and what they say together."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.ndimage import median_filter
from scipy.special import betaincinv

from analytics.simulation.agents.season import Outcome, simulate_agents
from analytics.simulation.parameters import checked

# The paper's two experiments, with its outbreaks in 30 runs (Tables 2 and 3). Entry days are the
# first of each half month, from mid-November, counted from 1 July.
EXPERIMENTS = {
    "bites": {1: 3, 2: 4, 3: 6, 4: 9},
    "entry_day": {138: 4, 153: 10, 168: 5, 184: 4, 199: 4, 215: 3, 230: 1},
}
PAPER_RUNS = 30


class Summary(NamedTuple):
    """The share of runs with an outbreak, with its 95% interval, and those runs' daily cases."""

    runs: int
    outbreaks: int
    low: float
    high: float
    mean_size: float
    mean_reported: float
    daily_mean: np.ndarray
    daily_sd: np.ndarray
    daily_reported: np.ndarray

    @property
    def probability(self) -> float:
        """The share of runs with an outbreak."""
        return self.outbreaks / self.runs


def run_replicates(
    weather: pd.DataFrame,
    scenarios: Sequence[Mapping[str, float | str]],
    replicates: int,
    seed: int = 0,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[list[Outcome]]:
    """Run each scenario with the seeds `seed`, `seed` + 1... The kernels release the GIL."""
    checked("replicates", replicates, 1, 1000, whole=True)
    jobs = [(scenario, seed + n) for scenario in scenarios for n in range(replicates)]
    outcomes, pool = [], ThreadPoolExecutor(os.cpu_count())
    try:
        for outcome in pool.map(lambda job: simulate_agents(weather, *job), jobs):
            outcomes.append(outcome)
            progress(len(outcomes), len(jobs))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return [outcomes[at : at + replicates] for at in range(0, len(jobs), replicates)]


def summarise(outcomes: Sequence[Outcome]) -> Summary:
    """An outbreak is at least `outbreak_cases` local cases, reported or not.

    Each run's daily cases pass a 5-day median filter, as in the paper.
    """
    cases, reports = (
        np.diff([outcome.run.table[name] for outcome in outcomes])
        for name in ("cumulative_cases", "cumulative_reported")
    )
    large = cases.sum(axis=1) >= outcomes[0].run.values["outbreak_cases"]
    runs, hits = len(cases), int(large.sum())
    smooth, smooth_reports = (
        median_filter(daily[large], size=(1, 5), mode="nearest") if hits else 0 * daily[:1]
        for daily in (cases, reports)
    )
    return Summary(
        runs,
        hits,
        # Clopper and Pearson's exact interval
        float(betaincinv(hits, runs - hits + 1, 0.025)) if hits else 0.0,
        float(betaincinv(hits + 1, runs - hits, 0.975)) if hits < runs else 1.0,
        float(cases[large].sum() / hits) if hits else np.nan,
        float(reports[large].sum() / hits) if hits else np.nan,
        smooth.mean(axis=0),
        smooth.std(axis=0, ddof=1 if hits > 1 else 0),
        smooth_reports.mean(axis=0),
    )
