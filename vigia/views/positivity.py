"""The share of a region's tests that are positive."""

from vigia.charts.severity import share_in_time
from vigia.charts.weeks import by_week
from vigia.results.keeping import kept
from vigia.results.severity import burden
from vigia.translations import t
from vigia.views.section import Section
from vigia.views.subject import Subject
from vigia.wording.severity import recent_positivity

_positivity = kept(burden.positivity)


def positivity(subject: Subject) -> Section:
    """Each week's share of positive tests, with its interval."""
    weeks, figure = _positivity(subject.selection), None
    if weeks["share"].notna().any():
        title = t("{region}: share of tests that are positive", region=subject.name)
        figure = share_in_time(title, t("Share of tests"), t("Positivity"), weeks)
        figure = by_week(figure) if subject.is_weekly else figure
    return Section(
        "tests",
        lead=recent_positivity(subject.name, weeks),
        figure=figure,
        captions=[
            t("Each week's cases over its tests. A high share suggests that many are missed.")
        ],
    )


def latest_positivity(subject: Subject) -> str:
    """A sentence on the last known share of positive tests, if the data has enough tests."""
    if "tests" not in subject.selection.snapshot.outcomes:
        return ""
    weeks = _positivity(subject.selection)
    return recent_positivity(subject.name, weeks) if weeks["share"].notna().any() else ""
