"""The populations behind a selection's rates: how they change by year, and where they come from."""

from collections.abc import Iterable

import pandas as pd

from analytics.messages import Remark
from vigia.results.selection import Selection
from vigia.translations import Message


def population_change(selection: Selection, rates: pd.DataFrame) -> pd.DataFrame:
    """Factors that correct daily `rates` from the latest population to that of each day's year.

    A population that the user typed holds for every year.
    """
    daily = selection.snapshot.daily_population(rates.columns)
    factors = (daily.iloc[-1] / daily).reindex(rates.index).fillna(1.0)
    factors.loc[:, selection.population[rates.columns] != daily.iloc[-1]] = 1.0
    return factors


def denominators_of(selection: Selection, regions: Iterable[str]) -> list[Message]:
    """Where the regions' known populations come from: a phrase for each source, once."""
    known = selection.population[list(regions)].dropna()
    typed = known != selection.snapshot.regions["population"][known.index]
    found: list[Message] = [Remark("the figure that you gave")] if typed.any() else []
    found += map(selection.snapshot.denominator, known.index[~typed])
    return list({str(source): source for source in found}.values())
