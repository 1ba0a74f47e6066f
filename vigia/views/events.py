"""All events at a glance: the week in a few sentences, every event's alerts, and their table."""

from collections.abc import Sequence
from dataclasses import replace

from analytics.channel import OUTBREAK
from analytics.trend import FALLING_TRENDS, RISING_TRENDS
from vigia.results.selection import Selection
from vigia.results.status.alerts import SILENT, can_be_judged
from vigia.results.status.regions import Status
from vigia.translations import day, number, place, t
from vigia.views.glance import Event, Glance, event_id
from vigia.views.section import Column, Grid, Item, Section
from vigia.views.subject import Subject
from vigia.wording.alerts import alert_line
from vigia.wording.events import (
    NOTHING,
    cumulative_index,
    dated_level,
    first_few,
    has_level,
    least_cases,
    level_date,
    week_within,
)
from vigia.wording.status import region_state
from vigia.wording.trend import trend_legend, trend_word


def week_in_brief(glance: Glance) -> Section:
    """The gravest event's week, then which events are in alert, grave, growing or declining."""
    events = glance.current
    rated = [event for event in events if event.has_status]

    def at_level(level: str) -> str:
        return "; ".join(
            _label_of_level(event)
            for event in rated
            if event.subject.status.level == level and not event.subject.status.doubtful
        )

    def with_trend(trends: Sequence[str]) -> str:
        return "; ".join(one.dated_label for one in rated if one.subject.status.trend in trends)

    said = [region_state(one.selection, one.subject.status, one.label) for one in rated[:1]]
    if alerted := "; ".join(event.dated_label for event in events if event.outbreaks):
        said.append(t("More cases than expected, in one place or more: {events}.", events=alerted))
    elif any(can_be_judged(event.selection) for event in events):
        said.append(t("No event has an alert for more cases than expected."))
    if named := at_level(OUTBREAK):
        said.append(t("In the outbreak zone of the endemic channel: {events}.", events=named))
    if named := at_level("high"):
        said.append(t("At high risk: {events}.", events=named))
    if named := with_trend(RISING_TRENDS):
        said.append(t("Growing, or likely so: {names}.", names=named))
    if named := with_trend(FALLING_TRENDS):
        said.append(t("Declining, or likely so: {events}.", events=named))
    said += [_too_short(event) for event in events if not event.has_status]
    if behind := [event for event in events if event.is_behind]:
        said.append(
            t(
                "Events whose data does not reach week {week}: {n} of {total}. Each is given "
                "with its own last week.",
                week=glance.week.number,
                n=len(behind),
                total=len(events),
            )
        )
    return Section("brief", t("The week in brief"), sentences=said)


def _label_of_level(event: Event) -> str:
    """An event's label, with the week or day of its zone or risk if that is not the latest."""
    when = level_date(event.selection, event.subject.status, event.latest)
    return f"{event.label} ({when})" if when else event.dated_label


def _too_short(event: Event) -> str:
    cases = event.selection.snapshot.cases[event.subject.region]
    return t(
        "{event} has too few days for a trend: {n} cases since {day}.",
        event=event.dated_label,
        n=number(cases.sum()),
        day=day(cases.index[0]),
    )


def all_alerts(glance: Glance) -> Section:
    """A line for each event in alert, which leads to the event: its first alert, and the rest."""
    items = [Item(_alert_text(event), event.id) for event in glance.current if event.alerts]
    return Section("alerts", t("Alerts"), items=items) if items else Section("alerts")


def _alert_text(event: Event) -> str:
    subject, first = event.subject, (event.outbreaks or event.alerts)[0]
    said = [f"{event.dated_label} —", alert_line(event.selection, first)]
    near = {subject.region, *subject.parts}
    others = [alert for alert in event.outbreaks if alert is not first]
    if names := [short_name(subject, alert.region) for alert in others if alert.region in near]:
        said.append(t("Also in alert: {places}.", places=first_few(names)))
    if departments := sum(alert.region not in near for alert in event.outbreaks):
        said.append(t("Departments in alert: {n}", n=number(departments)) + ".")
    silent = [alert for alert in event.alerts if alert.kind == SILENT and alert is not first]
    if names := [short_name(subject, alert.region) for alert in silent]:
        said.append(t("Stopped reporting: {places}.", places=first_few(names)))
    return " ".join(said)


def short_name(subject: Subject, region: str) -> str:
    """A place's name. The parts of a region need not repeat the region's."""
    if region in subject.parts:
        return place(subject.selection.snapshot.regions["name"][region])
    return place(subject.selection.name(region))


def events_table(events: Sequence[Event], title: str = "", *, alerts: bool = True) -> Section:
    """A row for each event that has a status. A row's id is its event's."""
    events = [event for event in events if event.has_status]
    if not events:
        return Section("events")
    rows = [(event.selection, event.subject.status) for event in events]
    weeks = [week_within(event.selection, event.week, event.latest) for event in events]
    figures = status_columns(rows)
    columns: dict[str, Column] = {
        "event": Column(t("Event"), [event.label for event in events]),
        "week": Column(t("Week"), weeks),
        "cases": figures.pop("cases"),
        "curve": Column(t("Last 8 weeks"), [list(row.curve) for _, row in rows], curves=True),
    }
    columns |= {key: figures.pop(key) for key in ("trend", "level") if key in figures}
    if alerts:
        counts = [len(event.alerts) for event in events]
        columns["alerts"] = Column(t("Places in alert"), counts, number)
    columns |= figures
    captions = [*least_caption(rows), _cumulative_since(events)]
    if cut := "; ".join(event.label for event in events if event.selection.snapshot.about.cut):
        captions.append(t("The source's file is cut short, and lacks cases: {events}.", events=cut))
    grid = Grid(columns, [event.id for event in events], title, whole=True)
    return Section("events", table=grid, captions=captions)


def ended_table(glance: Glance) -> Section:
    """The table of the events that have ended, without the alerts of their time."""
    title = t("Events whose data has ended, in their last week")
    return replace(events_table(glance.ended, title, alerts=False), key="ended")


def status_columns(rows: Sequence[tuple[Selection, Status]]) -> dict[str, Column]:
    """The week and the season of some events, or of some regions. No column is left empty."""
    statuses, legend = [status for _, status in rows], trend_legend()
    trends, seasons = list(map(trend_word, statuses)), [status.season for status in statuses]
    colours = [
        status.rating.colour(status.level, doubtful=status.doubtful)
        if has_level(selection, status)
        else ""
        for selection, status in rows
    ]
    scales = dict.fromkeys(row[1].rating.name for row in rows if has_level(*row))
    level = t(next(iter(scales))) if len(scales) == 1 else t("Zone or risk")
    optional = {
        "level": Column(level, [dated_level(*row) for row in rows], colours=colours),
        "season": Column(t("Cumulative"), [season.cumulative for season in seasons], number),
        "last_year": Column(t("A year before"), [season.last_year for season in seasons], number),
        "index": Column(t("Epidemic index"), list(map(cumulative_index, statuses))),
    }
    return {
        "cases": Column(t("Reported cases"), list(map(least_cases, statuses))),
        "trend": Column(t("Trend"), trends, colours=[legend[word] for word in trends]),
    } | {
        key: column
        for key, column in optional.items()
        if any(column.write(value) != NOTHING for value in column.values)
    }


def least_caption(rows: Sequence[tuple[Selection, Status]]) -> list[str]:
    """A caption that explains the mark on incomplete weeks, if any row has it."""
    if all(status.complete or status.stopped for _, status in rows):
        return []
    return [t("≥: the week is still being reported.")]


def _cumulative_since(events: Sequence[Event]) -> str:
    """The day from which each event's cases are added up. The commonest goes without names."""
    starts: dict[str, list[str]] = {}
    for event in events:
        starts.setdefault(day(event.subject.status.season.start), []).append(event.label)
    usual, *others = sorted(starts, key=lambda start: -len(starts[start]))
    said = [t("Cumulative cases count from {day}.", day=usual)]
    said += [
        t("For {events}, from {day}.", events="; ".join(starts[start]), day=start)
        for start in others
    ]
    return " ".join(said)


def left_out(glance: Glance) -> Section:
    """A section that names the events with no data for the region or the date."""
    names = [glance.labels[event_id(dataset)] for dataset, _ in glance.watched.left_out]
    said = t("No data for this place and date: {events}.", events="; ".join(names))
    return Section("left-out", captions=[said] if names else [])
