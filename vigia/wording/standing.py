"""Regions' ratings, put into words."""

import pandas as pd

from analytics.channel import OUTBREAK, UNKNOWN
from vigia.results.selection import Selection
from vigia.translations import day, number, t
from vigia.wording.channel import zone_word
from vigia.wording.epidemic import region_state, risk_word, where_it_is


def rating_word(selection: Selection, rating: str) -> str:
    """The name of a risk band or of a zone, whichever the selection goes by."""
    return risk_word(rating) if selection.snapshot.covid else zone_word(rating)


def rated_state(selection: Selection, row: pd.Series) -> str:
    """How bad it is in one region, with its zone where it goes by one."""
    state = region_state(selection, row)
    if selection.snapshot.covid or row["rating"] == UNKNOWN or row["doubtful"]:
        return state
    zone = zone_word(row["rating"])
    if row["rated"] == selection.cases.index[-1]:
        return f"{state} {t('That is in the {zone} zone.', zone=zone)}"
    return f"{state} " + t(
        "The week to {day} is in the {zone} zone.", day=day(row["rated"]), zone=zone
    )


def worst_regions(selection: Selection, ranking: pd.DataFrame) -> str:
    """Those in the outbreak zone or, with none, those that are most affected."""
    zoned = not selection.snapshot.covid
    above = ranking[(ranking["rating"] == OUTBREAK) & ~ranking["doubtful"]]
    if above.empty or len(ranking) < 2:
        return where_it_is(
            selection, ranking.sort_values(["a14", "week"], ascending=False) if zoned else ranking
        )
    names = ", ".join(above["name"].head(3))
    return t(
        "In the outbreak zone: {n} of {total}, led by {names}.",
        n=len(above),
        total=len(ranking),
        names=names,
    )


def later_weeks(selection: Selection, rows: pd.DataFrame) -> list[str]:
    """For each row of the standing, the count behind its zone, if that is of an incomplete week."""
    if selection.snapshot.covid:
        return [""] * len(rows)
    return [
        t("{n} so far, week to {day}", n=number(cases), day=day(end))
        * (end > selection.cases.index[-1])
        for end, cases in zip(rows["rated"], rows["rated_cases"], strict=True)
    ]
