"""The weekly bulletin as sections: a first page, a chapter for each event, sources and methods.

A bulletin is published, so it has none of the dashboard's symbols and hides small counts by age.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from math import isfinite
from typing import NamedTuple, cast

import numpy as np
import plotly.graph_objects as go

from analytics.messages import InputError
from data.diseases import VIRUSES, spelled
from data.messages import DataError, Progress, no_progress
from vigia.charts.style import text
from vigia.results.forecast.forecasts import next_week, week_ends
from vigia.results.status.rating import ZONE
from vigia.translations import day, number, t
from vigia.views import ages, channel, curves, events, maps, viruses
from vigia.views.glance import Event, Glance
from vigia.views.ranking import estimate_column, rates_explained
from vigia.views.season import has_seasons
from vigia.views.section import Column, Grid, RegionMap, Section
from vigia.views.subject import Subject
from vigia.views.summary import headline
from vigia.wording import bulletin as words
from vigia.wording.epidemic import expected_cases
from vigia.wording.events import has_level, source_credit, source_name
from vigia.wording.season import index_method, season_state
from vigia.wording.trend import against_trend
from vigia.wording.weeks import short_week_name

_RANKED = 8  # rows of a ranking, so that an event takes about a page
_AGE_WEEKS = 26


class Bulletin(NamedTuple):
    """All that a renderer shows. `warning` marks simulated data, and `pages` follow `front`."""

    title: str
    dates: str
    warning: str
    front: list[Section]
    pages: list[Section]


def bulletin_of(
    glance: Glance, *, all_chapters: bool = False, progress: Progress = no_progress
) -> Bulletin:
    """The bulletin of some events. Those that matter get a chapter or, with `all_chapters`, all."""
    shown = [*glance.current, *glance.ended]
    chosen = shown if all_chapters else list(filter(_matters, glance.current))
    chosen, pages = [event for event in chosen if event.has_status], list[Section]()
    for done, event in enumerate(chosen):
        progress(done, len(chosen))
        pages += _chapter(event, is_current=event in glance.current)
    pages += [*_virus_chapters(glance.current), *_sources_and_methods(shown, chosen)]
    title = f"{t('Epidemiological bulletin')}: {words.place_and_week(glance.region, glance.week)}"
    dates = words.dates_line(glance.week, glance.watched.current)
    return Bulletin(title, dates, simulated_warning(shown), first_page(glance), pages)


def simulated_warning(shown: Sequence[Event]) -> str:
    """The warning that all the events are simulated, or that some are; else nothing."""
    simulated = [event.selection.simulated for event in shown]
    if all(simulated):
        return t("SIMULATED DATA: these figures describe no real epidemic.")
    return t("SIMULATED DATA in the events that are marked so.") if any(simulated) else ""


def first_page(glance: Glance) -> list[Section]:
    """The week in brief, the alerts, and the tables of the current and the ended events."""
    table = events.events_table(glance.current, t("Each event in its last reported week"))
    return [
        events.week_in_brief(glance),
        events.all_alerts(glance),
        replace(table, heading=t("Events under surveillance")) if table.table else table,
        events.ended_table(glance),
        events.left_out(glance),
    ]


def _matters(event: Event) -> bool:
    """Whether an event has an alert, or more than a few cases in its last two weeks."""
    return event.has_status and (bool(event.alerts) or not event.subject.status.few_cases)


def _chapter(event: Event, *, is_current: bool) -> list[Section]:
    """An event's week and season, then each part that its data allows."""
    subject = event.subject
    said = [season_state(subject.status)] if has_seasons(subject) else []
    if is_current:
        with suppress(InputError):
            said += _forecast(subject)
    cautions = words.publishable(subject.selection.cautions)
    sections = [
        Section("event", event.dated_label, sentences=[headline(subject).lead]),
        Section("season", sentences=said, captions=cautions),
    ]
    parts: tuple[Callable[[Subject], Section], ...] = (_curve, _map, _ranking, _ages)
    for part in parts:
        with suppress(DataError, InputError):
            sections.append(_titled(part(subject), event.label))
    return sections


def _forecast(subject: Subject) -> list[str]:
    outlook = subject.outlook()
    row, end = next_week(outlook, [subject.region]).iloc[0], week_ends(outlook.day, [1])[0]
    if not isfinite(row["median"]):
        return []
    said = expected_cases(subject.selection, row, end)
    return [said, against_trend(subject.status, row["median"])]


def _titled(section: Section, label: str) -> Section:
    """Name the event in the title of a section's figure or table, which may be read alone."""
    figure, table = section.figure, section.table
    if isinstance(figure, RegionMap):
        colouring = figure.colouring._replace(title=f"{label}. {figure.colouring.title}")
        figure = figure._replace(colouring=colouring)
    elif figure is not None:
        figure.layout.title.text = f"{text(label)}. {figure.layout.title.text}"
    if table:
        table = table._replace(title=f"{label}. {table.title}")
    return replace(section, figure=figure, table=table)


def _has_channel(subject: Subject) -> bool:
    return subject.rating is ZONE and has_level(subject.selection, subject.status)


def _curve(subject: Subject) -> Section:
    """The season in its endemic channel or, where there is none, the reported cases."""
    if not _has_channel(subject):
        return Section("cases", figure=curves.cases(subject).figure)
    section = channel.endemic_channel(subject)
    return Section("channel", sentences=[section.lead], figure=section.figure)


def _map(subject: Subject) -> Section:
    if len(subject.parts) < 2:
        return Section("map")
    return maps.region_map(subject, "cumulative" if has_seasons(subject) else "incidence")


def _ranking(subject: Subject) -> Section:
    """The parts that lead the dashboard's ranking, with the columns of the table of events."""
    selection, ranked = subject.selection, subject.ranking()
    if len(ranked) < 2:
        return Section("ranking")
    statuses = ranked[:_RANKED]
    rows = [(selection, status) for status in statuses]
    names = [events.short_name(subject, status.region) for status in statuses]
    figures = events.status_columns(rows)
    columns = {"name": Column(t("Place"), names), "cases": figures.pop("cases")}
    captions = events.least_caption(rows)
    if not (estimates := estimate_column(statuses)).is_empty:
        columns["estimate"] = estimates
        captions.append(t("The order rests on the estimated cases, not the reported ones."))
    columns |= figures
    if any(isfinite(status.population) for status in statuses):
        rates = [words.cumulative_rate(status) for status in statuses]
        columns["rate"] = Column(t("Cumulative per 100,000"), rates)
    week = short_week_name(selection, subject.status.week)
    title = t("By place, {week}", week=week)
    if len(ranked) > _RANKED:
        title = t(
            "The {n} most affected of {total} places, {week}",
            n=_RANKED,
            total=number(len(ranked)),
            week=week,
        )
    return Section("ranking", table=Grid(columns, title=title), captions=captions)


def _ages(subject: Subject) -> Section:
    """The cases by age and week, unless every count is too small to be shown."""
    section = ages.cases_by_age(subject, discreet=True, last_weeks=_AGE_WEEKS)
    heat_map = cast(go.Figure, section.figure)
    if not np.nansum(heat_map.data[0].z) > 0:
        return Section("ages")
    return replace(section, lead="", sentences=[section.lead])


def _virus_chapters(shown: Sequence[Event]) -> list[Section]:
    """The viruses side by side, once for each dataset that has one of them among the events."""
    of_dataset = {
        event.selection.dataset.name: event.subject
        for event in shown
        if spelled(event.selection.dataset.event) in VIRUSES
    }
    sections = []
    for subject in of_dataset.values():
        positives, by_age = viruses.positives(subject), viruses.by_age(subject, discreet=True)
        if positives.figure is None:
            continue
        heading = f"{positives.heading} · {source_name(subject.selection.dataset)}"
        sections.append(replace(positives, heading=heading))
        if by_age.table:
            table = by_age.table._replace(title=by_age.heading)
            sections.append(replace(by_age, heading="", table=table))
    return sections


def _sources_and_methods(shown: Sequence[Event], chapters: Sequence[Event]) -> list[Section]:
    """Where the data comes from, and the methods behind those figures that the bulletin has."""
    rated = [event.subject for event in shown if event.has_status]
    ends: dict[str, date] = {}
    for event in shown:
        credit = source_credit(event.selection.dataset)
        ends[credit] = max(ends.get(credit, date.min), event.selection.last_day)
    sources = [t("{source}, with data to {day}", source=s, day=day(end)) for s, end in ends.items()]
    methods = [words.counts_method(), words.alerts_method(), words.trend_method()]
    if with_channel := [
        event for event in shown if event.has_status and _has_channel(event.subject)
    ]:
        methods.append(words.channel_method({e.label: e.selection for e in with_channel}))
    if any(isfinite(subject.status.season.index_cumulative) for subject in rated):
        methods.append(index_method())
    if any(s.rating is not ZONE and has_level(s.selection, s.status) for s in rated):
        methods.append(words.risk_method())
    methods += dict.fromkeys(line for event in chapters for line in rates_explained(event.subject))
    return [
        Section(
            "sources",
            t("Sources and methods"),
            captions=[t("Sources: {sources}.", sources="; ".join(sources))],
        ),
        Section("methods", captions=methods),
    ]
