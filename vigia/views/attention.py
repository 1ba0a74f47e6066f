"""The regions that need attention."""

from vigia.results.selection import Selection
from vigia.results.status.alerts import SILENT, Alert, Listed, by_province, can_be_judged
from vigia.translations import t
from vigia.views.section import Item, Section
from vigia.views.subject import Subject
from vigia.wording.alerts import alert_line, already_higher


def needs_attention(subject: Subject) -> Section:
    """The alerts of the region, its parts and their departments, new and largest first."""
    selection, heading = subject.selection, t("Needs attention")
    if not can_be_judged(selection):
        return Section("attention", heading, captions=[t("There are too few days for alerts.")])
    items = [_province_item(selection, listed) for listed in by_province(subject.alerts())]
    calm = t("No alert: cases are not above those expected, and no region has stopped reporting.")
    return Section("attention", heading, items=items, captions=[] if items else [calm])


def earlier_outbreak(subject: Subject) -> str:
    """A sentence for the headline, if an incomplete week before the latest is already above it."""
    status = subject.status
    if status.complete or not can_be_judged(subject.selection):
        return ""
    for alert in subject.alerts():
        week = alert.raised_by
        is_own = alert.region == subject.region and alert.kind != SILENT
        is_between = status.settled_day.date() < week.end < status.week.end.date()
        if is_own and is_between and not week.cases <= status.estimate.value:
            return already_higher(subject.selection, alert)
    return ""


def _province_item(selection: Selection, listed: Listed) -> Item:
    """A province's line, with its departments folded under it.

    A province with no alert of its own takes the line of its most urgent department.
    """
    departments = [_item(selection, alert) for alert in listed.departments]
    if listed.alert:
        return _item(selection, listed.alert)._replace(departments=departments)
    return departments[0]._replace(departments=departments if len(departments) > 1 else ())


def _item(selection: Selection, alert: Alert) -> Item:
    return Item(alert_line(selection, alert), alert.region)
