"""A region's latest week, put into words: how many cases, how grave that is, and where."""

from collections.abc import Sequence
from dataclasses import replace
from math import isfinite, isnan

import pandas as pd

from analytics.channel import OUTBREAK
from analytics.reporting.faults import BACKLOG
from analytics.risk import UNKNOWN
from analytics.trend import RISING_TRENDS
from data.regions import province_of
from vigia.results.selection import Selection
from vigia.results.status.levels import rests_on_few_tests, share_of_weeks_below
from vigia.results.status.rating import RISK, ZONE, rating_of
from vigia.results.status.regions import EpiWeek, Status, unknown_lowest
from vigia.translations import day, number, percent, t
from vigia.wording.epidemic import kind_word, rounded
from vigia.wording.trend import trend_sentence
from vigia.wording.weeks import short_week_name, week_name

_LEAST_CHANGE = 0.005  # a smaller change would be written as 0%
_NAMED_REGIONS = 3


def level_word(status: Status) -> str:
    """The region's risk band or zone, or "few cases" where that is a doubtful alarm."""
    return status.rating.word(status.level, doubtful=status.doubtful)


def caveat_words(selection: Selection, status: Status) -> str:
    """What to beware of in a region's figures, in a few words for a table."""
    finding = kind_word(BACKLOG if status.jump else status.finding)
    words = [t("stopped reporting") if status.stopped else finding]
    if status.unsteady:
        words.append(t("unsteady Rₜ⁷"))
    if status.few_cases and status.estimate.value > 0:
        words.append(t("few cases"))
    if earlier := _earlier_zone_week(selection, status):
        words.append(t("zone of {week}", week=earlier))
    return ", ".join(filter(None, words))


def reported_cases(status: Status) -> str:
    """The week's count as reported, with "at least" while more cases are expected."""
    cases = number(status.reported)
    return cases if status.complete or isnan(status.reported) else t("at least {n}", n=cases)


def is_estimated(status: Status) -> bool:
    """Whether the week has an estimate that says more than its reported count."""
    value, low, high = status.estimate
    differs = not status.estimate_is_reported
    return isfinite(value) and (differs or (not status.complete and high - low >= 1))


def estimated_cases(status: Status) -> str:
    """The estimate of the week's final count, with its interval if it has one."""
    value, low, high = map(rounded, status.estimate)
    if low == high:
        return t("an estimated {n}", n=value)
    return t("an estimated {n} (95% interval: {low} to {high})", n=value, low=low, high=high)


def region_state(selection: Selection, status: Status, event: str = "") -> str:
    """One region's latest week: its cases, their trend, and its rating.

    `event` is the name to give the event, if the disease's own does not tell it from others.
    """
    opening = t(
        "{disease} in {region}, {week}:",
        disease=event or selection.event_name,
        region=status.name,
        week=week_name(selection, status.week),
    )
    said = [opening, _cases(selection, status)]
    if isfinite(status.estimate.value):
        said.append(trend_sentence(status))
    said.append(_risk(selection, status) if status.rating is RISK else _zone(selection, status))
    if status.jump:
        said.append(t("The week holds a jump: a cluster, or late loading."))
    return " ".join(filter(None, said))


def _cases(selection: Selection, status: Status) -> str:
    if status.silent_since:
        last = day(status.silent_since - pd.Timedelta(days=1))
        if selection.snapshot.about.cut:
            return t("no counts after {day}, where the file is cut.", day=last)
        return t("no report since {day}, so its cases are unknown.", day=last)
    if isnan(status.estimate.value):
        return t("some days are missing, so its cases are unknown.")
    reported = number(0 if isnan(status.reported) else status.reported)
    if not status.complete:
        so_far = t("at least {n} cases", n=reported)
        if not is_estimated(status):
            return f"{so_far}."
        estimate = estimated_cases(status)
        said = t("{cases}, and {estimate} once all are in.", cases=so_far, estimate=estimate)
        if round(status.estimate.low, 0) < status.reported:
            return f"{said} {t('The interval allows for cases being withdrawn.')}"
        return said
    if is_estimated(status):
        return t(
            "{n} cases as reported, and {estimate} allowing for irregular reporting.",
            n=reported,
            estimate=estimated_cases(status),
        )
    return f"{t('{n} cases', n=reported)}{_change(status)}."


def _change(status: Status) -> str:
    if abs(status.change) >= _LEAST_CHANGE:
        return t(", {change} on the week before", change=percent(status.change, sign=True))
    if isfinite(status.before):
        return t(", against {cases} the week before", cases=number(status.before))
    return ""


def _risk(selection: Selection, status: Status) -> str:
    """The risk band. With few tests, the level against the region's own past comes instead.

    A band above the lowest is given all the same, since few tests can only lower it.
    """
    if not rests_on_few_tests(selection):
        return _band(status)
    is_raised = status.level in RISK.alarms
    return f"{_own_level(selection, status)} {_band(status) if is_raised else ''}".strip()


def _band(status: Status) -> str:
    risk = RISK.word(status.level)
    if status.doubtful:
        return t("Its risk is {risk}, but rests on very few cases.", risk=risk)
    if status.settled_day < status.week.end and status.level != UNKNOWN:
        settled = day(status.settled_day)
        return t("Its risk is {risk}, on the settled days to {day}.", risk=risk, day=settled)
    return t("Its risk is {risk}.", risk=risk)


def _own_level(selection: Selection, status: Status) -> str:
    """A sentence that rates the week as low, ordinary or high among the region's last two years."""
    below = share_of_weeks_below(selection, status)
    if isnan(below):
        return ""
    if below > 2 / 3:
        return t(
            "The level is high for its last two years: above {share} of their weeks.",
            share=percent(below),
        )
    if below < 1 / 3:
        return t(
            "The level is low for its last two years: below {share} of their weeks.",
            share=percent(1 - below),
        )
    return t("The level is ordinary for its last two years.")


def _zone(selection: Selection, status: Status) -> str:
    """A sentence on the zone; nothing where the zone is unknown or doubtful."""
    if status.level == UNKNOWN or status.doubtful:
        return ""
    zone = ZONE.word(status.level)
    said = t("The week is in the {zone} zone.", zone=zone)
    if earlier := _earlier_zone_week(selection, status):
        said = t("Its zone is {zone}, as of {week}.", zone=zone, week=earlier)
    if status.channel.raised and status.level != OUTBREAK:
        return f"{said} {t('Epidemic years have raised its channel, so that may understate it.')}"
    return said


def _earlier_zone_week(selection: Selection, status: Status) -> str:
    """The week that gives a region its zone, if that is not the latest."""
    if (
        status.rating is not ZONE
        or status.level == UNKNOWN
        or status.channel.end >= status.week.end
    ):
        return ""
    return short_week_name(selection, EpiWeek.ending(status.channel.end))


def worst_regions(selection: Selection, ranking: Sequence[Status]) -> str:
    """Where it is worst and where it grows, from a ranking of a region's parts."""
    if len(ranking) < 2:
        return ""
    if len({province_of(status.region) for status in ranking}) == 1:  # no need to repeat its name
        names = selection.snapshot.regions["name"]
        ranking = [replace(status, name=names[status.region]) for status in ranking]
    if rating_of(selection) is not RISK:
        worst = _worst_zones(ranking)
    elif rests_on_few_tests(selection) and all(status.level != "high" for status in ranking):
        worst = _most_affected(ranking)
    else:
        worst = _worst_risks(ranking)
    return f"{worst} {_growing(ranking)}".strip()


def _worst_risks(ranking: Sequence[Status]) -> str:
    high = [status for status in ranking if status.level == "high"]
    counted = {"n": len(high), "total": len(ranking)}
    if leaders := _names([status for status in high if not status.few_cases]):
        return t("At high risk: {n} of {total}, led by {names}.", names=leaders, **counted)
    if high:
        return t("At high risk: {n} of {total}, each on very few cases.", **counted)
    if any(status.level == UNKNOWN for status in ranking):
        return _most_affected(ranking)
    return f"{t('No region is at high risk.')} {_most_affected(ranking)}".strip()


def _worst_zones(ranking: Sequence[Status]) -> str:
    if above := [s for s in ranking if s.level == OUTBREAK and not s.doubtful]:
        return t(
            "In the outbreak zone: {n} of {total}, led by {names}.",
            n=len(above),
            total=len(ranking),
            names=_names(above),
        )
    by_incidence = sorted(
        ranking, key=lambda s: unknown_lowest(s.incidence, s.estimate.value), reverse=True
    )
    return _most_affected(by_incidence)


def _growing(ranking: Sequence[Status]) -> str:
    growing = [s for trend in RISING_TRENDS for s in ranking if s.trend == trend]
    if not growing:
        return ""
    if len(growing) <= _NAMED_REGIONS:
        return t("Growing, or likely so: {names}.", names=_names(growing))
    return t("Growing, or likely so: {n}, led by {names}.", n=len(growing), names=_names(growing))


def _most_affected(ranking: Sequence[Status]) -> str:
    leaders = _names([status for status in ranking if not status.few_cases])
    return t("Most affected: {names}.", names=leaders) if leaders else ""


def _names(ranking: Sequence[Status]) -> str:
    return ", ".join(status.name for status in ranking[:_NAMED_REGIONS])
