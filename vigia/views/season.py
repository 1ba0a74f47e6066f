"""A region's season so far, beside its earlier seasons."""

from math import isfinite

from vigia.charts.seasons import seasons_overlaid
from vigia.results.keeping import kept
from vigia.results.status.channel import first_week
from vigia.results.status.levels import rests_on_few_tests
from vigia.results.status.rating import RISK
from vigia.results.status.seasons import season_curves
from vigia.translations import t
from vigia.views.section import Section
from vigia.views.subject import Subject
from vigia.wording.channel import season_name
from vigia.wording.season import index_method, season_state

_curves = kept(season_curves, 8)


def has_seasons(subject: Subject) -> bool:
    """Whether the disease is followed by seasons, as COVID-19 was not in the pandemic."""
    return subject.rating is not RISK or rests_on_few_tests(subject.selection)


def season_so_far(subject: Subject) -> Section:
    """The season's cumulative cases and its epidemic index, over a chart of the last seasons."""
    if not has_seasons(subject):
        return Section("season")
    status, rows = subject.status, _curves(subject.selection).rows
    starting, figure, captions = first_week(subject.selection), None, []
    names = {year: season_name(year, starting) for year in rows["season"].unique()}
    for year in rows.loc[~rows["whole"], "season"].unique():
        names[year] = t("{season} (partial)", season=names[year])
    if rows["cumulative"].notna().any():
        title = t("{region}: cumulative cases in each season", region=subject.name)
        figure = seasons_overlaid(title, rows, names)
    if not rows["whole"].all():
        captions.append(t("The data lacks some weeks of a partial season."))
    if isfinite(status.season.index_week) or isfinite(status.season.index_cumulative):
        captions.append(index_method())
    return Section("season", lead=season_state(status), figure=figure, captions=captions)
