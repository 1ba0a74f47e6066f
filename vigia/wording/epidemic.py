"""Results put into words, in the language in use. All of it is plain text."""

from math import isfinite, isnan
from typing import Any

import pandas as pd

from analytics.errors import Slope
from analytics.messages import phrase
from analytics.renewal import SerialInterval, doubling_time
from analytics.risk import BANDS, Load
from vigia.results.selection import Selection
from vigia.translations import day, number, percent, t

_RISK = {
    "low": phrase("low"),
    "moderate": phrase("moderate"),
    "moderate-high": phrase("moderate-high"),
    "high": phrase("high"),
    "unknown": phrase("unknown"),
}
TEST_SCOPES = {
    "training": phrase("Training period"),
    "later days": phrase("Later days"),
    "other provinces": phrase("Other provinces"),
    "other provinces, later days": phrase("Other provinces, later days"),
}


def risk_word(band: str) -> str:
    """A band's name."""
    return t(_RISK[band])


def chance(probability: float) -> str:
    """A probability, which 23 quantiles cannot tell from 0 or 1 within a percent."""
    if probability < 0.0101:
        return "<1%"
    return ">99%" if probability > 0.9899 else percent(probability)


def region_state(selection: Selection, row: pd.Series) -> str:
    """How bad it is in one region, from its row of the situation."""
    when = day(selection.cases.index[-1])
    if isnan(row["week"]):
        return t("{region} has missing days in the week to {day}.", region=row["name"], day=when)
    text = t(
        "{region} had {cases} cases in the week to {day}",
        region=row["name"],
        cases=number(row["week"]),
        day=when,
    )
    if isfinite(row["change"]):
        text += t(", {change} on the week before", change=percent(row["change"], sign=True))
    if not selection.snapshot.covid:
        return f"{text} ({selection.snapshot.about.disease})."
    return text + t(". Its risk is {risk}.", risk=risk_word(row["risk"]))


def where_it_is(selection: Selection, ranking: pd.DataFrame) -> str:
    """Which regions are worst, from the situation of all of them."""
    if len(ranking) < 2:
        return ""
    high = ranking[ranking["risk"] == "high"]
    if len(high):
        return t(
            "At high risk: {n} of {total}, led by {names}.",
            n=len(high),
            total=len(ranking),
            names=", ".join(high["name"].head(3)),
        )
    leaders = ", ".join(ranking[ranking["week"] > 0]["name"].head(3))
    calm = t("No region is at high risk.") + " " if ranking["risk"].isin(BANDS).all() else ""
    return calm + (t("Most affected: {names}.", names=leaders) if leaders else "")


def coming_week(name: str, row: pd.Series, end: pd.Timestamp) -> str:
    """What next week brings, from a region's row of `forecasting.next_week`."""
    if isnan(row["median"]):
        return t("There is no forecast for {names}: recent days are missing.", names=name)
    return t(
        "In the week to {day}, {region} can expect about {median} cases (95% interval: {low} to "
        "{high}). The chance of a rise from about {now} this week is {rise}.",
        now=_rounded(row["this_week"]),
        day=day(end),
        region=name,
        median=_rounded(row["median"]),
        low=_rounded(row["q025"]),
        high=_rounded(row["q975"]),
        rise=chance(row["rise"]),
    )


def likely_to_worsen(selection: Selection, coming: pd.DataFrame) -> str:
    """Name the regions most likely to rise, from `forecasting.next_week`."""
    rising = coming[(coming["rise"] >= 0.5) & (coming["median"] >= 5)].head(4)
    if rising.empty:
        return t("No region is likely to have more cases next week.")
    names = (f"{selection.name(str(r))} ({chance(p)})" for r, p in rising["rise"].items())
    return t("Most likely to worsen next week: {names}.", names=", ".join(names))


def pace(posterior: pd.Series, interval: SerialInterval) -> str:
    """The renewal R_t and the doubling or halving time, from a row of the R_t table."""
    if not posterior["reliable"]:
        return t("The last week has under 12 cases, too few for a reliable renewal Rₜ.")
    mean, low, high = (number(posterior[name], 2) for name in ("mean", "q025", "q975"))
    text = t("The renewal Rₜ is {mean} (95%: {low} to {high}).", mean=mean, low=low, high=high)
    days = doubling_time(posterior["mean"], interval)
    if posterior["q025"] <= 1 <= posterior["q975"] or not abs(days) < 365:
        return f"{text} {t('Cases may be rising or falling.')}"
    if days > 0:
        return f"{text} {t('At this pace, cases double in {days} days.', days=number(days))}"
    return f"{text} {t('At this pace, cases halve in {days} days.', days=number(-days))}"


def verdict(load: Load) -> str:
    """Whether demand passes capacity."""
    if load.at_risk is None:
        return t("unknown")
    return t("at risk") if load.at_risk else t("within capacity")


def error_summary(name: str, means: dict[str, float], delay: int) -> str:
    """The prediction's mean error, from `error_tables.mean_errors`."""
    return t(
        "{region}: {delay} days ahead, P misses A¹⁴ by {hindsight} per 100,000 with hindsight and "
        "by {real_time} in real time; assuming no change misses by {no_change}.",
        region=name,
        delay=delay,
        **{mode: number(error, 1) for mode, error in means.items()},
    )


def slope(side: str, fit: Slope | None) -> str:
    """What one side of the log-log view supports."""
    if fit is None:
        return t("{side}: too few bins for a slope.", side=side)
    text = t(
        "{side}: slope {slope} (95%: {low} to {high}), R² {r2}.",
        side=side,
        slope=number(fit.slope, 2),
        low=number(fit.low, 2),
        high=number(fit.high, 2),
        r2=number(fit.r_squared, 2),
    )
    if fit.suggests_power_law:
        return f"{text} {t('This is consistent with a power law.')}"
    return f"{text} {t('No clear power law.')}"


def weights_verdict(record: dict[str, Any]) -> str:
    """Whether trained weights help where it counts: in real time, on data they never saw."""
    unseen = [x for x in record["tests"] if x["mode"] == "real-time" and x["on"] != "training"]
    text = t(
        "On the training period, with hindsight, the error went from {before} to {after}.",
        before=number(record["mae_untrained"], 2),
        after=number(record["mae"], 2),
    )
    if not unseen:
        return f"{text} {t('No other data was left to test them on, so do not rely on them.')}"
    failed = [t(TEST_SCOPES[test["on"]]).lower() for test in unseen if not test["helps"]]
    if failed:
        where = "; ".join(failed)
        return f"{text} {t('In real time, the weights do not help on: {where}.', where=where)}"
    return f"{text} {t('They also help in real time, on data that training never saw.')}"


def _rounded(cases: float) -> str:
    """To three figures: more would claim a precision that no forecast has."""
    return number(float(f"{cases:.3g}"))
