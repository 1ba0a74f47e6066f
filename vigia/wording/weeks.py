"""A week, named as epidemiologists name it: by its number and its dates."""

from datetime import date

import pandas as pd

from vigia.results.selection import Selection
from vigia.results.status.regions import EpiWeek
from vigia.translations import day, language, t


def week_name(selection: Selection, week: EpiWeek) -> str:
    """Such as "week 15 of 2024, 7–13 Apr". Seven days that span two weeks go by their dates."""
    dates = _span(week.start, week.end)
    if is_calendar_week(selection, week):
        return t("week {n} of {year}, {dates}", n=week.number, year=week.year, dates=dates)
    return t("{dates} {year}, mostly week {n}", dates=dates, year=week.end.year, n=week.number)


def short_week_name(selection: Selection, week: EpiWeek) -> str:
    """Such as "week 15", or the dates of seven days that span two weeks."""
    if is_calendar_week(selection, week):
        return t("week {n}", n=week.number)
    return _span(week.start, week.end)


def week_ending(selection: Selection, end: date) -> str:
    """The full name of the week whose last day is `end`."""
    return week_name(selection, EpiWeek.ending(pd.Timestamp(end)))


def the_week(selection: Selection, end: date) -> str:
    """A week within a sentence: "week 12", or else "the week to 23 Mar 2024".

    Only a weekly source's own weeks go by number, and not those of a forecast made in midweek. A
    week of another year than the data's latest has its year.
    """
    if not selection.snapshot.about.weekly or end.weekday() != selection.last_day.weekday():
        return t("the week to {day}", day=day(end))
    week, latest = (EpiWeek.ending(pd.Timestamp(last)) for last in (end, selection.last_day))
    name = t("week {n}", n=week.number)
    if week.year != latest.year:
        name = t("week {n} of {year}", n=week.number, year=week.year)
    return f"la {name}" if language() == "es" else name


def is_calendar_week(selection: Selection, week: EpiWeek) -> bool:
    """Whether seven days are an epidemiological week, or one of a weekly source's own."""
    return selection.cadence.week_end(week.end) == week.end


def day_and_month(when: date) -> str:
    """A date without its year."""
    return day(when).rpartition(" ")[0]


def _span(start: date, end: date) -> str:
    first = str(start.day) if start.month == end.month else day_and_month(start)
    return f"{first}–{day_and_month(end)}"
