"""The agent model's speed; with `--experiments`, the paper's two experiments instead."""

import sys
from datetime import date

import numpy as np

from analytics.simulation.agents.replicates import (
    EXPERIMENTS,
    PAPER_RUNS,
    run_replicates,
    summarise,
)
from analytics.simulation.agents.season import simulate_agents
from benchmarks import DATA, seconds
from benchmarks.processes import VIGIA, cost
from vigia.results.simulations import weather_for

FILES = [str(DATA / "weather" / f"{year}-weather.csv") for year in (2016, 2017)]
weather = weather_for(date(2016, 7, 1), 365, FILES).days


def speed() -> None:
    """One year, with and without Numba, on all cores, and for ten times the town."""
    simulate_agents(weather.head(30))  # compiles, the first time ever
    command = (*VIGIA, "simulate", "dengue-agents", *(f"--weather={file}" for file in FILES))
    year, whole = seconds(lambda: simulate_agents(weather)), cost(*command)
    print(f"a year: {year:.1f} s; command {whole.seconds:.1f} s, {whole.megabytes:.0f} MB")
    one_by_one = seconds(lambda: [simulate_agents(weather, seed=seed) for seed in range(8)], 1)
    together = seconds(lambda: run_replicates(weather, [{}], 8), 1)
    print(f"8 runs on all cores: {one_by_one / together:.2f} x as fast as one by one")
    larger = seconds(lambda: simulate_agents(weather, {"population": 70_000}), 1)
    print(
        f"70,000 people: {larger:.1f} s, {larger / (one_by_one / 8):.1f} x a mean run", flush=True
    )
    plain = cost(*command, NUMBA_DISABLE_JIT="1")
    print(
        f"without Numba: {plain.seconds:.0f} s, {plain.seconds / whole.seconds:.0f} x the command"
    )


def experiments() -> None:
    """30 runs for each value, as in the paper, and two later entry dates."""
    for name, paper in EXPERIMENTS.items():
        for value in [*paper, *([274, 304] if name == "entry_day" else [])]:
            outcomes = run_replicates(weather, [{name: value}], PAPER_RUNS)[0]
            found = summarise(outcomes)
            summer = np.mean([one.run.table["mosquitoes"][153:243].mean() for one in outcomes])
            print(
                f"{name} {value}: {found.outbreaks} of 30 ({found.low:.0%}-{found.high:.0%}; "
                f"paper {paper.get(value)}), size {found.mean_size:.0f}, "
                f"peak {weather.index[found.daily_mean.argmax()]:%d %b}, adults {summer:.0f}",
                flush=True,
            )


experiments() if "--experiments" in sys.argv else speed()
