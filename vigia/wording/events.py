"""Several events side by side, put into words: their names, sources and figures in a table."""

from collections import Counter
from collections.abc import Sequence

from analytics.messages import phrase
from analytics.risk import UNKNOWN
from data.dataset import Dataset
from data.parsing.text import key
from data.sources.registry import SOURCES
from vigia.results.selection import Selection
from vigia.results.status.levels import rests_on_few_tests
from vigia.results.status.rating import RISK
from vigia.results.status.regions import EpiWeek, Status
from vigia.translations import day, event_label, number, significant, t
from vigia.wording.status import level_word
from vigia.wording.weeks import day_and_month, is_calendar_week, short_week_name

NOTHING = "—"
_EXPORTS = {
    "snvs-nominal": phrase("individual reports"),
    "snvs-sentinel": phrase("sentinel units"),
    "snvs-clinical": phrase("grouped clinical"),
    "snvs-laboratory": phrase("grouped laboratory"),
}
_NAMED = 4


def event_labels(events: Sequence[Dataset]) -> list[str]:
    """A name for each event. Where several datasets have the same one, each adds its source."""
    labels = [event_label(dataset.event) for dataset in events]
    for source_of in (source_name, lambda event: event.name):
        repeats = Counter(labels)
        labels = [
            _with_source(event, source_of(event)) if repeats[label] > 1 else label
            for label, event in zip(labels, events, strict=True)
        ]
    return [
        t("{event} (simulated)", event=label) if event.about.simulated else label
        for label, event in zip(labels, events, strict=True)
    ]


def _with_source(dataset: Dataset, source: str) -> str:
    """An event and its source. A source that is only the event's name again is left out."""
    label = event_label(dataset.event)
    return label if key(source) == key(label) else f"{label} · {source}"


def source_name(dataset: Dataset) -> str:
    """Which of the SNVS exports a dataset holds, or else its own name."""
    export = _EXPORTS.get(dataset.about.kind)
    return t(export) if export else dataset.name


def source_credit(dataset: Dataset) -> str:
    """Whom the data comes from, where that is known, or else the name of its latest file."""
    about, public = dataset.about, SOURCES.get(dataset.name)
    if about.kind in _EXPORTS:
        return f"SNVS, {source_name(dataset)}"
    return public.credit if public and public.kind == about.kind else about.source


def week_within(selection: Selection, week: EpiWeek, latest: EpiWeek) -> str:
    """A week's short name, with its year if that is not the year of the `latest` week."""
    name = short_week_name(selection, week)
    if week.year == latest.year:
        return name
    if is_calendar_week(selection, week):
        return t("week {n} of {year}", n=week.number, year=week.year)
    return f"{name} {week.end.year}"


def least_cases(status: Status) -> str:
    """The week's reported cases for a table, marked while more are expected."""
    if status.stopped:
        return t("no reports")
    return _least(number(status.reported), status)


def cumulative_index(status: Status) -> str:
    """The season's epidemic index for a table, marked while it can still rise."""
    index = status.season.index_cumulative
    return _least(significant(index) if index >= 1 else number(index, 2), status)


def _least(written: str, status: Status) -> str:
    return written if status.complete or written == NOTHING else f"≥\N{NO-BREAK SPACE}{written}"


def has_level(selection: Selection, status: Status) -> bool:
    """Whether there is a zone or a risk worth stating. With few tests, a low risk is not."""
    if status.rating is RISK and rests_on_few_tests(selection):
        return status.level in RISK.alarms
    return status.level != UNKNOWN


def dated_level(selection: Selection, status: Status) -> str:
    """The zone or the risk for a table, with its week or day if that is not the latest."""
    if not has_level(selection, status):
        return NOTHING
    word = level_word(status)
    if status.rating is RISK and not status.doubtful:
        word = t("{level} risk", level=word)
    when = level_date(selection, status, status.week)
    return f"{word} ({when})" if when else word


def level_date(selection: Selection, status: Status, latest: EpiWeek) -> str:
    """The day of a risk or the week of a zone, if it is before the end of the status's week."""
    if status.rating is RISK:
        if status.settled_day >= status.week.end:
            return ""
        return (day_and_month if status.settled_day.year == latest.year else day)(
            status.settled_day
        )
    if status.channel.end >= status.week.end:
        return ""
    return week_within(selection, EpiWeek.ending(status.channel.end), latest)


def first_few(names: Sequence[str]) -> str:
    """The first names of a list, and how many follow."""
    if len(names) <= _NAMED + 1:
        return "; ".join(names)
    return t("{first} and {n} more", first="; ".join(names[:_NAMED]), n=len(names) - _NAMED)
