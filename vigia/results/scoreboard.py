"""Replaying a dataset's past forecasts and scoring them."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

import pandas as pd

from analytics.forecast.backtest import score_origin, summarise
from analytics.forecast.ensemble import MODELS
from analytics.messages import InputError, Remark
from data.messages import DataError, Progress, no_progress
from vigia.results.exports import Table
from vigia.results.forecasts import outlook_of
from vigia.results.prediction_errors import pooled_regions
from vigia.results.selection import Selection, select
from vigia.translations import Message

_WARM_UP = timedelta(weeks=8)
GROUPS = {"horizon": [], "region": ["region_id"], "origin": ["origin"]}


def models_for(selection: Selection) -> list[str]:
    """The models that suit the selection's disease."""
    return [model for model in MODELS if model != "potential" or selection.snapshot.covid]


def origins(
    selection: Selection, first: date | None = None, last: date | None = None
) -> list[date]:
    """The days to forecast from: the stored releases if there are many, else one day a week.

    That day is `first`'s weekday, or Saturday.
    """
    selection.need_days(15)
    start, end = (day.date() for day in selection.cases.index[[0, -1]])
    last = min(last or end, end - timedelta(7))
    released = sorted({release.about.date for release in selection.dataset.releases})
    if len(released) >= 8 and not selection.snapshot.about.weekly:
        days = [day for day in released if (first or start) <= day <= last]
    else:
        begin = first or min(start + _WARM_UP, max(last - timedelta(weeks=3), start + timedelta(7)))
        days = list(pd.date_range(begin, last, freq="7D" if first else "W-SAT").date)
    if not days:
        raise InputError(
            "No day in that period has a known outcome a week later. Choose another period."
        )
    return days


def backtest(
    selection: Selection,
    days: Sequence[date],
    models: Sequence[str],
    progress: Progress = no_progress,
) -> pd.DataFrame:
    """Scores for each model, origin, horizon and region; each forecast sees only its own past."""
    outcomes = selection.cases[pooled_regions(selection)]
    models = list(dict.fromkeys([*models, "baseline"]))
    scores, refusal = [], None
    for done, day in enumerate(days, 1):
        try:
            then = select(selection.dataset, replace(selection.query, as_of=day))
            forecasts = outlook_of(then, models).forecasts
            scores.append(score_origin(day, forecasts, outcomes, selection.population))
        except (DataError, InputError) as error:  # too early, or in a gap between years
            refusal = error
        progress(done, len(days))
    if not sum(map(len, scores)):
        raise refusal or InputError("No forecast has a known outcome. Choose another period.")
    return pd.concat(scores, ignore_index=True)


def backtest_table(selection: Selection, scores: pd.DataFrame, by: str = "horizon") -> Table:
    """Mean scores by model and horizon, and also by region or by origin."""
    rows = summarise(scores, ["model", *GROUPS[by], "horizon"])
    if by == "region":
        rows.insert(2, "region", rows["region_id"].map(selection.snapshot.regions["name"]))
    days = scores["origin"].unique()
    notices: list[Message] = [
        *selection.notices,
        Remark("{n} origins, {first} to {last}.", n=len(days), first=min(days), last=max(days)),
    ]
    if not set(days) <= {release.about.date for release in selection.dataset.releases}:
        notices.append(
            Remark(
                "Past days were replayed from a later release, whose revisions make every model "
                "look better than it would have been."
            )
        )
    if len(short := scores[scores["fell_back"]]):
        notices.append(
            Remark(
                "Up to {date}, the history was too short for {models}; simpler models stood in.",
                date=short["origin"].max(),
                models=", ".join(short["model"].unique()),
            )
        )
    if selection.without_population():
        notices.append(Remark("A population is unknown, so scores are in cases, not per 100,000."))
    return Table(rows, notices, selection.simulated)
