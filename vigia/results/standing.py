"""The situation with each region's rating: its risk band or, for another disease, its zone."""

import pandas as pd

from analytics.channel import UNKNOWN, ZONES
from analytics.risk import BANDS
from vigia.results.attention import ENOUGH_CASES
from vigia.results.channel import latest_zones
from vigia.results.selection import Selection
from vigia.results.situation import situation


def standing(selection: Selection) -> pd.DataFrame:
    """The situation, worst first, with a `rating`, which is `doubtful` if it alarms on few cases.

    A zone is for the week to `rated`, which is an incomplete one if that is already an outbreak.
    It had `rated_cases`.
    """
    table = situation(selection)
    if selection.snapshot.covid:
        doubtful = table["few"] & table["risk"].isin(BANDS[1:])
        return table.assign(rating=table["risk"], doubtful=doubtful)
    weeks = latest_zones(selection).loc[table.index]
    doubtful = weeks["zone"].isin(ZONES[2:]) & (weeks["cases"] < ENOUGH_CASES)
    table = table.assign(
        rating=weeks["zone"], rated=weeks["date"], rated_cases=weeks["cases"], doubtful=doubtful
    )
    gravity = weeks["zone"].mask(doubtful, UNKNOWN).map([UNKNOWN, *ZONES].index)
    return table.loc[gravity.sort_values(ascending=False, kind="stable").index]
