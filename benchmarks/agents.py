"""The agent model's speed.

With `--experiments [NAME=VALUE...]`, the paper's two experiments; with `--bites`, who is bitten.
"""

import sys
from collections.abc import Mapping
from datetime import date

import numpy as np
import pandas as pd
from scipy import ndimage, stats

from analytics.simulation.agents.infection import introduce, transmit
from analytics.simulation.agents.parameters import PARAMETERS
from analytics.simulation.agents.replicates import EXPERIMENTS, PAPER_RUNS, run_replicates
from analytics.simulation.agents.season import Season, simulate_agents
from analytics.simulation.agents.town import AWAY
from analytics.simulation.parameters import resolve
from benchmarks import DATA, seconds
from benchmarks.processes import VIGIA, cost
from vigia.results.simulation.simulations import weather_for

FILES = [str(DATA / "weather" / f"{year}-weather.csv") for year in (2016, 2017)]
TOWNS, INDEX_CASES = 16, 100
_CONTRASTS = [((4, 168), (1, 168)), ((2, 153), (2, 230)), ((2, 168), (2, 230))]  # (bites, day)
SUMMER = slice(153, 243)  # December to February
weather = weather_for(date(2016, 7, 1), 365, FILES).days


def speed() -> None:
    """One year: alone, on all cores, and for ten times the town."""
    simulate_agents(weather.head(30))  # compiles, the first time ever
    command = (*VIGIA, "simulate", "dengue-agents", *(f"--weather={file}" for file in FILES))
    year, whole = seconds(lambda: simulate_agents(weather)), cost(*command)
    print(f"a year: {year:.1f} s; command {whole.seconds:.1f} s, {whole.megabytes:.0f} MB")
    one_by_one = seconds(lambda: [simulate_agents(weather, seed=seed) for seed in range(8)], 1)
    together = seconds(lambda: run_replicates(weather, [{}], 8), 1)
    print(f"8 runs on all cores: {one_by_one / together:.2f} x as fast as one by one")
    larger = seconds(lambda: simulate_agents(weather, {"population": 70_000}), 1)
    print(f"70,000 people: {larger:.1f} s, {larger / (one_by_one / 8):.1f} x a mean run")


class Year:
    """A town's year of bites. Unless control answers to cases, the virus does not change them.

    So one year serves for many index cases, each passed along its bites by the model's own rule.
    """

    def __init__(self, given: Mapping[str, float | str], seed: int) -> None:
        self.season = season = Season(weather, resolve(PARAMETERS, {**given, "infected": 0}), seed)
        if season.values["isolation"] or season.values["control_reports"]:
            sys.exit("With isolation or control_reports, use `vigia simulate --replicates`.")
        days, self.adults = [], []
        for day in range(len(weather)):
            days.append(bites := season.pass_day(day))
            bites["adult"] = season.adults["number"][bites["adult"]]
            self.adults.append(len(season.adults))
        self.bites = np.concatenate(days)

    def onsets(self, entry_day: int) -> np.ndarray:
        """The days on which the local cases of one more index case fall ill."""
        season, people = self.season, self.season.town.people.copy()
        introduce(people, 1, entry_day, season.virus)
        carriers = np.full(season.emerged, np.inf, np.float32)
        chance = float(season.values["transmission"])
        transmit(self.bites, people, carriers, season.incubation, chance, season.virus)
        return people["onset"][(people["onset"] < len(weather)) & ~people["imported"]].astype(int)


def between_towns(means: pd.Series, style: str) -> str:
    """A mean with Student's 95% interval over towns, since a town's index cases are alike."""
    half = stats.t.ppf(0.975, len(means) - 1) * means.sem()
    return (
        f"{means.mean():{style}} ({means.mean() - half:{style}} to {means.mean() + half:{style}})"
    )


def experiments(given: dict[str, str]) -> None:
    """Each number of bites, and with the default one each day of entry."""
    usual, rows, summer = resolve(PARAMETERS, given), [], []
    for bites in [usual["bites"]] if given else EXPERIMENTS["bites"]:
        for seed in range(TOWNS):
            year, central = Year({**given, "bites": bites}, seed), bites == usual["bites"]
            if central:
                summer.append(np.mean(year.adults[SUMMER]))
            for day in EXPERIMENTS["entry_day"] if central else [usual["entry_day"]]:
                rows += [(bites, day, seed, year.onsets(day)) for _ in range(INDEX_CASES)]
    print(f"adults in summer {between_towns(pd.Series(summer), '.0f')}")
    runs = pd.DataFrame(rows, columns=["bites", "entry_day", "town", "onsets"])
    runs["size"] = runs["onsets"].map(len)
    runs["outbreak"], runs["large"] = runs["size"] >= usual["outbreak_cases"], runs["size"] >= 100
    for name, other in (("bites", "entry_day"), ("entry_day", "bites")):
        for value, some in runs[runs[other] == usual[other]].groupby(name):
            shares, hits = (
                some.groupby("town")[["outbreak", "large"]].mean(),
                some[some["outbreak"]],
            )
            peak = np.bincount(np.concatenate([[0], *hits["onsets"]])).argmax()
            print(
                f"{name} {value}: {between_towns(shares['outbreak'], '.1%')}, "
                f"paper {EXPERIMENTS[name].get(value, np.nan) / PAPER_RUNS:.0%}; "
                f"100 cases {shares['large'].mean():.1%}; size {hits['size'].mean():.0f}, "
                f"peak {weather.index[peak]:%d %b}"
            )
    by_town = runs.pivot_table("outbreak", "town", ["bites", "entry_day"])
    for first, second in _CONTRASTS:
        if first in by_town and second in by_town:
            print(
                f"{first} less {second}: {between_towns(by_town[first] - by_town[second], '.1%')}"
            )


def top_tenth(amounts: np.ndarray) -> float:
    """The share of a total that its largest tenth holds."""
    return np.sort(amounts, axis=None)[-amounts.size // 10 :].sum() / amounts.sum()


def concentration(start: int, seed: int) -> dict[str, float]:
    """Who gets a summer's bites, and who would if each fell evenly on all within her 15 m."""
    season = Season(weather[start:], resolve(PARAMETERS, {"infected": 0}), seed)
    town, (made, even) = season.town, np.zeros((2, len(season.town.people)))
    disc = np.hypot(*np.mgrid[-3:4, -3:4]) <= 3

    def within_reach(cells: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
        grid = np.bincount(cells, weights, town.side**2).reshape(town.side, -1)
        return ndimage.convolve(grid, disc, mode="constant").ravel()

    def pass_hour(day: int, hour: int) -> np.ndarray:
        bites = Season.pass_hour(season, day, hour)
        if start + day >= SUMMER.start and len(bites):
            biters, here = season.adults[bites["adult"]], town.people["cell"] != AWAY
            origins = biters["birth_row"].astype(int) * town.side + biters["birth_column"]
            cells = town.people["cell"][here]
            even[here] += within_reach(origins, 1 / within_reach(cells)[origins])[cells]
            np.add.at(made, bites["person"], 1)
        return bites

    season.pass_hour = pass_hour  # type: ignore[method-assign]
    for day in range(SUMMER.stop - start):
        season.pass_day(day)
    return {
        "bites on a tenth of the people": top_tenth(made),
        "if spread evenly within 15 m": top_tenth(even),
        "containers in use": len(set(season.broods["container"])) / len(town.containers),
    }


if __name__ == "__main__":
    if "--experiments" in sys.argv:
        experiments(dict(word.split("=") for word in sys.argv[2:]))
    elif "--bites" in sys.argv:
        for start in (0, 92):
            towns = pd.DataFrame(concentration(start, seed) for seed in range(4))
            for label, shares in towns.items():
                print(f"from {weather.index[start]:%d %b}, {label}: {between_towns(shares, '.0%')}")
    else:
        speed()
