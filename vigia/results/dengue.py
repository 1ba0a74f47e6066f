"""The dengue models set against reported cases and against their paper."""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING

import pandas as pd

from analytics.messages import phrase
from analytics.simulation.run import Run
from data.messages import DataError
from data.parsing.text import key
from data.sample import DENGUE_SAMPLE
from data.store import Store
from vigia.results.datasets import catalogue
from vigia.results.exports import Table
from vigia.results.selection import Selection
from vigia.results.simulations import Weather, run_table

if TYPE_CHECKING:
    from analytics.simulation.agents.season import Outcome


def dengue_datasets(store: Store) -> list[str]:
    """The stored dengue datasets, and last the simulated one."""
    found = [
        name
        for name, dataset in catalogue(store).items()
        if not isinstance(dataset, DataError) and "dengue" in key(dataset.about.disease)
    ]
    return list(dict.fromkeys([*found, DENGUE_SAMPLE]))


def periods(selection: Selection) -> list[tuple[date, date]]:
    """The stretches of consecutive days that a weekly dataset covers."""
    known = selection.cases.notna().any(axis=1)
    stretches = known[known].groupby((~known).cumsum())
    return [(days.index[0].date(), days.index[-1].date()) for _, days in stretches]


def weekly_comparison(run: Run, weather: Weather, reported: pd.Series) -> pd.DataFrame:
    """The `reported` and the simulated `detected` cases, by the last day of each week."""
    detected = pd.Series(run.table["detected_cases"].to_numpy()[1:], weather.days.index)
    days = pd.DataFrame({"reported": reported, "detected": detected.reindex(reported.index)})
    return days.rolling(7).sum().iloc[6::7]


def replicates_table(outcomes: Sequence["Outcome"], weather: Weather, seed: int) -> Table:
    """The agent model's runs one after another, each with its seed."""
    tables = [run_table(outcome.run, weather) for outcome in outcomes]
    rows = pd.concat(table.rows.assign(seed=seed + n) for n, table in enumerate(tables))
    return tables[0]._replace(rows=rows)


def mean_mosquitoes(outcomes: Sequence["Outcome"], dates: pd.Index) -> dict[str, pd.Series]:
    """Each stage's mean count at the end of each day, under a label to translate."""
    stages = {
        "mosquitoes": phrase("Adults"),
        "mosquitoes_infectious": phrase("Infectious adults"),
        "eggs": phrase("Eggs"),
        "larvae": phrase("Larvae"),
        "pupae": phrase("Pupae"),
    }
    means = pd.concat(outcome.run.table for outcome in outcomes).groupby("t").mean()
    return {label: means[stage].iloc[1:].set_axis(dates) for stage, label in stages.items()}
