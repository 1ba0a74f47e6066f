"""The events that are shown side by side: each with its label and alerts, the gravest first."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

import pandas as pd

from analytics.trend import RISING_TRENDS
from data.dataset import Dataset
from data.files import digest
from vigia.results.selection import INDICATOR_DAYS, Selection
from vigia.results.status.alerts import SILENT, Alert, by_province, can_be_judged
from vigia.results.status.events import EventQuery, Watchlist, watchlist
from vigia.results.status.regions import EpiWeek, unknown_lowest
from vigia.translations import place
from vigia.views.subject import Subject, first_subject
from vigia.wording.events import (
    event_labels,
    week_within,
)


def event_id(dataset: Dataset) -> str:
    """A short id for a dataset's event, which stays the same from week to week."""
    return digest(dataset.name, dataset.event)[:8]


@dataclass(frozen=True)
class Event:
    """One event in one region. `latest` is the newest week of all the events shown with it."""

    subject: Subject
    label: str
    latest: EpiWeek

    @property
    def selection(self) -> Selection:
        """The event's data, for its region."""
        return self.subject.selection

    @property
    def id(self) -> str:
        """The event's `event_id`."""
        return event_id(self.selection.dataset)

    @cached_property
    def week(self) -> EpiWeek:
        """The event's own last week."""
        return EpiWeek.ending(pd.Timestamp(self.selection.last_day))

    @property
    def is_behind(self) -> bool:
        """Whether its data ends in an earlier epidemiological week than the `latest`."""
        return (self.week.year, self.week.number) < (self.latest.year, self.latest.number)

    @property
    def dated_label(self) -> str:
        """The event's label, with its last week if that is older than the latest of all events."""
        if not self.is_behind:
            return self.label
        return f"{self.label} ({week_within(self.selection, self.week, self.latest)})"

    @property
    def has_status(self) -> bool:
        """Whether it has enough days for a trend and a rating."""
        return len(self.selection.cases) >= INDICATOR_DAYS

    @cached_property
    def alerts(self) -> list[Alert]:
        """One alert for each place: the region's own, then those of provinces and departments."""
        if not can_be_judged(self.selection):
            return []
        listed = by_province(self.subject.alerts())
        alerts = [one.alert for one in listed if one.alert]
        alerts += [alert for one in listed for alert in one.departments]
        return sorted(alerts, key=lambda alert: alert.region != self.subject.region)

    @property
    def outbreaks(self) -> list[Alert]:
        """The alerts for more cases than expected, without those for silence."""
        return [alert for alert in self.alerts if alert.kind != SILENT]


@dataclass(frozen=True)
class Glance:
    """The events of a watchlist ready for display, labelled in the language in use."""

    watched: Watchlist

    @cached_property
    def labels(self) -> dict[str, str]:
        """The label of every event, current or not, by its id."""
        current, ended, left_out = self.watched
        events = [one.dataset for one in current] + [one[0] for one in (*ended, *left_out)]
        return dict(zip(map(event_id, events), event_labels(events), strict=True))

    @cached_property
    def week(self) -> EpiWeek:
        """The last 7 days of the event whose data is newest."""
        return EpiWeek.ending(pd.Timestamp(max(one.last_day for one in self.watched.current)))

    @cached_property
    def unranked(self) -> list[Event]:
        """The current events, for a caller that needs no status."""
        return list(map(self._event, self.watched.current))

    @cached_property
    def current(self) -> list[Event]:
        """The current events, the gravest first."""
        return sorted(self.unranked, key=_gravity, reverse=True)

    @cached_property
    def ended(self) -> list[Event]:
        """The events whose data has ended and has the region, the newest first."""
        return list(map(self._event, watchlist(self.watched.ended, timedelta.max).current))

    @property
    def region(self) -> str:
        """The region's name for display, avoiding the narrower name that sentinel data gives it."""
        subjects = (event.subject for event in self.unranked)
        return place(min(subjects, key=lambda s: s.selection.snapshot.about.habits.sentinel).name)

    def _event(self, selection: Selection) -> Event:
        subject = first_subject(selection, browsing=False).at_home
        return Event(subject, self.labels[event_id(selection.dataset)], self.week)


def glance_at(asked: Sequence[EventQuery]) -> Glance:
    """Build the `Glance` of some events. It fails only if none has data for its query."""
    watched = watchlist(asked)
    if not watched.current:
        raise watched.left_out[0][1]
    return Glance(watched)


def _gravity(event: Event) -> tuple[float, ...]:
    """A sort key: the region's own alert, any alert in it, then rating, trend and cases."""
    places = [alert.region for alert in event.outbreaks]
    in_alert = (event.subject.region in places, bool(places))
    if not event.has_status:
        return in_alert
    status = event.subject.status
    is_alarm = status.level in status.rating.alarms and not status.doubtful
    level = status.rating.gravity(status.level) if is_alarm else 0
    cases = unknown_lowest(status.reported)
    return *in_alert, level, status.trend in RISING_TRENDS, bool(event.alerts), *cases
