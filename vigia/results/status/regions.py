"""Each region's status in the latest week: its cases, their trend, its rating and its season."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from math import isnan
from typing import NamedTuple

import pandas as pd

from analytics.cadence import WEEK, week_numbers
from analytics.indicators import PER_PEOPLE
from analytics.overdispersion import beyond_chance
from analytics.renewal import RELIABLE_CASES, unsteady
from analytics.reporting.faults import BACKLOG, STOPPED
from analytics.risk import UNKNOWN, risk_band
from analytics.trend import trend_of
from vigia.results.selection import Selection
from vigia.results.series.daily import indicators_of
from vigia.results.series.estimates import estimates_of
from vigia.results.series.reporting import RECENT_DAYS
from vigia.results.series.trend import RtToDate, rt_to_date
from vigia.results.status.channel import ENOUGH_CASES, latest_zones
from vigia.results.status.rating import RISK, ZONE, Rating, rating_of
from vigia.results.status.seasons import Season, seasons_so_far

_CURVE_DAYS = 56
_RT_DAYS = 182  # older counts bear neither on the latest R_t nor on its noise
_LEAST_FOR_PERCENT = 20  # cases in the week before, for the change to be given as a percentage
_PLAIN_PERCENT = 200  # with fewer cases, a percentage is given only if it is beyond chance


class EpiWeek(NamedTuple):
    """Seven days, with the year and number of the epidemiological week that holds most of them."""

    year: int
    number: int
    start: pd.Timestamp
    end: pd.Timestamp

    @classmethod
    @lru_cache(1024)  # a list of alerts names the same few weeks hundreds of times
    def ending(cls, end: pd.Timestamp) -> "EpiWeek":
        """The 7 days up to `end`."""
        year, number = week_numbers(pd.DatetimeIndex([end])).iloc[0].tolist()
        return cls(year, number, end - pd.Timedelta(days=WEEK - 1), end)


class Estimate(NamedTuple):
    """A value and its 95% interval. NaN where it is unknown."""

    value: float
    low: float
    high: float

    @classmethod
    def by_region(cls, *daily: pd.DataFrame) -> dict[str, "Estimate"]:
        """Read the last day of three frames of days x regions: the value, and its two bounds."""
        ends = zip(*(frame.iloc[-1].tolist() for frame in daily), strict=True)
        return {region: cls(*end) for region, end in zip(daily[0].columns, ends, strict=True)}


class Latest(NamedTuple):
    """An indicator on the last settled day, and a week before. NaN where it is unknown."""

    now: float
    before: float

    @classmethod
    def by_region(cls, daily: pd.DataFrame) -> dict[str, "Latest"]:
        """Read both values from the end of a frame of days x regions."""
        ends = daily.iloc[[-1, -8]].to_numpy().T.tolist()
        return {region: cls(*values) for region, values in zip(daily.columns, ends, strict=True)}


class ChannelWeek(NamedTuple):
    """The week that gives a region its zone, with its cases and the channel's upper limit.

    It is the last settled week, unless a later, incomplete one is already an outbreak. `low` is the
    lower limit, and `raised` says that epidemic years have pushed the upper one far above it.
    """

    zone: str
    end: pd.Timestamp
    cases: float
    limit: float
    low: float
    raised: bool


@dataclass(frozen=True, kw_only=True)
class Status:
    """One region in the latest week, which in daily data is the last 7 days.

    The thesis's indicators need settled counts, so they and the risk are those of `settled_day`.
    """

    region: str
    name: str
    population: float

    week: EpiWeek
    reported: float  # the week's cases as the source gave them
    complete: bool  # no more cases are expected for the week
    estimate: Estimate  # its final count: mended, completed by the nowcast, and with any jump
    before: float  # the same estimate for the week before
    change: float  # on the week before, as a fraction; NaN where chance would make most of it
    curve: tuple[float, ...]  # the estimated 7-day mean on each day of the last 8 weeks
    rt: Estimate  # the renewal R_t on the nowcast; NaN unless it is reliable
    chance_growing: float  # that R_t exceeds 1; it may be known where `rt` is not
    season: Season

    settled_day: pd.Timestamp
    a14: Latest
    rt7: Latest  # this and `p` are NaN for a disease other than COVID-19
    p: Latest
    unsteady: bool  # on the settled day, R_t^7 and the renewal R_t disagree on whether cases rise

    finding: str  # the kind of the latest reporting fault in the last two weeks, or ""
    silent_since: pd.Timestamp | None  # its first unknown day, if it has stopped reporting
    jump: bool  # the week holds a jump that no gap explains: a cluster, or late loading

    rating: Rating
    risk: str  # the band of P
    channel: ChannelWeek

    @property
    def trend(self) -> str:
        """The chance of growth as one of the five `analytics.trend.TRENDS`, or "unknown"."""
        return trend_of(self.chance_growing)

    @property
    def stopped(self) -> bool:
        """Whether the region has stopped reporting, so that its last days are unknown."""
        return self.silent_since is not None

    @property
    def estimate_is_reported(self) -> bool:
        """Whether the week's estimate is within one case of its reported count."""
        return abs(self.estimate.value - self.reported) < 1

    @property
    def incidence(self) -> float:
        """The week's estimated cases per 100,000 people."""
        return PER_PEOPLE * self.estimate.value / self.population

    @property
    def few_cases(self) -> bool:
        """Whether the last two weeks have too few known cases to lead a ranking."""
        before = 0 if isnan(self.before) else self.before
        return not self.estimate.value + before >= RELIABLE_CASES

    @property
    def level(self) -> str:
        """The region's level on its rating: a risk band, or a zone."""
        return self.risk if self.rating is RISK else self.channel.zone

    @property
    def doubtful(self) -> bool:
        """Whether the level is an alarm that rests on a handful of cases."""
        few = self.few_cases if self.rating is RISK else self.channel.cases < ENOUGH_CASES
        return bool(few) and self.level in self.rating.alarms


def status_of(selection: Selection) -> dict[str, Status]:
    """The status of each chosen region by its id, worst first."""
    values, estimates = indicators_of(selection, mended=True), estimates_of(selection)
    mending, weeks = estimates.mending, estimates.week.tail(_CURVE_DAYS)
    week, settled_day = EpiWeek.ending(weeks.index[-1]), selection.cases.index[-1]
    renewal = rt_to_date(selection, estimates=estimates.tail(_RT_DAYS + selection.trim))
    rt, chance = _latest_rt(renewal, weeks.iloc[-1].notna())
    settled_rt = renewal.mean.where(renewal.reliable).loc[[settled_day]]
    clashing = unsteady(values.rt7.tail(1), settled_rt).iloc[0]
    reported = selection.snapshot.cases.tail(WEEK).sum(min_count=1).round(6)
    estimate = Estimate.by_region(weeks, estimates.low, estimates.high)
    before = weeks.iloc[-1 - WEEK]
    change, risk = _weekly_change(weeks.iloc[-1], before), risk_band(values.p.tail(1)).iloc[0]
    findings = mending.flags_within(RECENT_DAYS).iloc[-1]
    jumps = mending.flagged(BACKLOG).tail(WEEK).any()
    stops = mending.open.loc[mending.open["kind"] == STOPPED, "start"].to_dict()
    lacking = {*stops, *weeks.columns[weeks.iloc[-1].isna()]}
    channel, seasons = _channel_weeks(selection), seasons_so_far(selection)
    a14, rt7, p = map(Latest.by_region, (values.a14, values.rt7, values.p))
    curves = dict(zip(weeks.columns, weeks.to_numpy().T / WEEK, strict=True))
    statuses = (
        Status(
            region=region,
            name=selection.name(region),
            population=selection.population[region],
            week=week,
            reported=reported[region],
            complete=bool(estimates.complete.iloc[-1]) and region not in lacking,
            estimate=estimate[region],
            before=before[region],
            change=change[region],
            curve=tuple(cases for cases in curves[region].tolist() if not isnan(cases)),
            rt=rt[region],
            chance_growing=chance[region],
            season=seasons[region],
            settled_day=settled_day,
            a14=a14[region],
            rt7=rt7[region],
            p=p[region],
            unsteady=bool(clashing[region]),
            finding=findings[region],
            silent_since=stops.get(region) if isnan(estimate[region].value) else None,
            jump=bool(jumps[region]),
            rating=rating_of(selection),
            risk=risk[region],
            channel=channel[region],
        )
        for region in selection.regions
    )
    return {status.region: status for status in worst_first(statuses)}


def worst_first(statuses: Iterable[Status]) -> list[Status]:
    """Rank regions by P or, where they are rated by a zone, by that and then by their incidence.

    A doubtful zone ranks as unknown, and a region with few cases follows those with enough. Where
    P does not apply or is unknown, twice the latest week's incidence stands in for it, as if the
    cases neither grew nor fell. Regions of unknown population come last, by their cases.
    """

    def gravity(status: Status) -> tuple[float, ...]:
        zone = status.level if status.rating is ZONE and not status.doubtful else UNKNOWN
        p = 2 * status.incidence if isnan(status.p.now) else status.p.now
        return ZONE.gravity(zone), not status.few_cases, *unknown_lowest(p, status.estimate.value)

    return sorted(statuses, key=gravity, reverse=True)


def unknown_lowest(*values: float) -> tuple[float, ...]:
    """A sorting key in which NaN is lower than any number."""
    return tuple(float("-inf") if isnan(value) else value for value in values)


def any_rated(statuses: Iterable[Status]) -> bool:
    """Whether any of the regions has a risk band or a zone."""
    return any(status.level != UNKNOWN for status in statuses)


def _weekly_change(now: pd.Series, before: pd.Series) -> pd.Series:
    """now / before - 1, or NaN where the counts are too small for a percentage to mean much."""
    telling = (before >= _PLAIN_PERCENT) | beyond_chance(now, before)
    return now / before.where(telling & (before >= _LEAST_FOR_PERCENT) & (now >= 0)) - 1


def _latest_rt(renewal: RtToDate, known: pd.Series) -> tuple[dict[str, Estimate], pd.Series]:
    """Each region's latest reliable R_t and chance of growth, if its last week's cases are `known`.

    While a region's usual batch is awaited, they are those of its last report, for up to 6 days.
    """
    defined = renewal.mean.tail(WEEK).notna()
    last_report = defined & (defined[::-1].cumsum()[::-1] == 1) & known

    def latest(daily: pd.DataFrame) -> pd.DataFrame:
        return daily.tail(WEEK).where(last_report).ffill()

    bounds = (renewal.mean, renewal.low, renewal.high)
    rt = Estimate.by_region(*(latest(frame.where(renewal.reliable)) for frame in bounds))
    return rt, latest(renewal.chance_growing).iloc[-1]


def _channel_weeks(selection: Selection) -> dict[str, ChannelWeek]:
    weeks = latest_zones(selection)
    rows = weeks[["zone", "date", "cases", "high", "low", "raised"]]
    return {region: ChannelWeek(*row) for region, *row in rows.itertuples()}
