"""The forecast: next week in a sentence, the fan chart with its table, and intensive care."""

from contextlib import suppress

import numpy as np
import pandas as pd

from analytics.forecast.ensemble import ENSEMBLE
from analytics.messages import InputError
from analytics.quantiles import MEDIAN, at
from vigia.charts import series
from vigia.charts.forecast import with_reported
from vigia.charts.weeks import by_week
from vigia.results.forecast.forecasts import (
    A14,
    WEEKLY,
    fan_of,
    next_week,
    reported_weeks,
    week_ends,
)
from vigia.results.selection import Selection
from vigia.results.series.nowcasts import Target
from vigia.translations import day, significant, t
from vigia.views.section import AxisChoice, Column, Grid, Section, as_suggested
from vigia.views.subject import Subject
from vigia.wording import severity
from vigia.wording.epidemic import likely_to_worsen, rounded
from vigia.wording.forecasts import next_week_of, weekly_unit
from vigia.wording.readers import for_readers
from vigia.wording.trend import against_trend


def coming_week(subject: Subject, target: Target = "cases", model: str = ENSEMBLE) -> Section:
    """The region's forecast for next week or why it has none, and which provinces may worsen."""
    subject, selection = subject.at_home, subject.selection
    try:
        outlook = subject.outlook(target, model)
    except InputError as error:
        return Section("coming", sentences=[for_readers(error)])
    own = next_week(outlook, [subject.region], model).iloc[0]
    sentences = [next_week_of(selection, target, own, week_ends(outlook.day, [1])[0])]
    if target == "cases":
        with suppress(InputError):  # too few days for a trend
            sentences.append(against_trend(subject.status, own["median"]))
    if len(subject.parts) > 1 and set(subject.parts) <= set(selection.provinces):
        parts = next_week(outlook, list(subject.parts), model)
        sentences.append(likely_to_worsen(selection, parts))
    return Section("coming", sentences=sentences, notices=outlook.remarks)


def fan(
    subject: Subject,
    target: Target = "cases",
    model: str = ENSEMBLE,
    *,
    as_a14: bool = False,
    latest: Selection | None = None,
    log: AxisChoice = as_suggested,
) -> Section:
    """The past weeks and the next four, as weekly counts or `as_a14`, with their intervals.

    Given the `latest` data, a forecast made on a past day is drawn against what then happened.
    """
    selection, outlook = subject.selection, subject.outlook(target, model)
    measure = A14 if as_a14 else WEEKLY[target]
    unit = t("Cases in 14 days per 100,000") if as_a14 else weekly_unit(selection, target)
    past, ahead, outcome = fan_of(selection, outlook, latest or selection, measure, model)
    title = t("{region}: forecast made on {day}", region=subject.name, day=day(outlook.day))
    settled, on_log = selection.cases.index[-1], log(series.flattens(past, ahead))
    figure = series.fan(title, unit, past, ahead, outcome, settled, log=on_log)
    figure = with_reported(figure, past, reported_weeks(selection, outlook, measure))
    return Section(
        "fan",
        figure=by_week(figure) if subject.is_weekly else figure,
        table=_weeks_ahead(ahead.iloc[1:], as_a14=as_a14),
        notices=[*selection.snapshot.notices, *outlook.notices],
    )


def _weeks_ahead(weeks: pd.DataFrame, *, as_a14: bool) -> Grid | None:
    """The median and the intervals of each week (rows), from its quantiles (columns)."""
    weeks, write = weeks[np.isfinite(weeks[MEDIAN])], significant if as_a14 else rounded

    def interval(low: float, high: float) -> list[str]:
        ends = zip(weeks[at(low)], weeks[at(high)], strict=True)
        return [f"{write(lower)} – {write(upper)}" for lower, upper in ends]

    columns = {
        "week": Column(t("Week ending"), list(map(day, weeks.index))),
        "median": Column(t("Forecast"), list(map(write, weeks[MEDIAN]))),
        "50": Column(t("50% interval"), interval(0.25, 0.75)),
        "95": Column(t("95% interval"), interval(0.025, 0.975)),
    }
    return Grid(columns) if len(weeks) else None


def intensive_care(subject: Subject) -> Section:
    """The beds that next week's cases would fill, where the data records admissions."""
    return Section(
        "beds", sentences=[severity.intensive_care(subject.selection, subject.outlook())]
    )
