"""Which way a region's cases are going, put into words: the trend, R_t and the doubling time."""

from math import isnan

from analytics import trend
from analytics.messages import phrase
from analytics.renewal import RELIABLE_CASES, doubling_time
from vigia.results.selection import Selection
from vigia.results.status.rating import UNKNOWN_COLOUR
from vigia.results.status.regions import Status
from vigia.translations import number, t

_LONGEST_PACE = 365  # days; a slower doubling or halving is not worth stating
# Each trend's word, sentence and colour. The colours are not the ratings', which tell of a level.
_TRENDS = {
    trend.GROWING: (phrase("growing"), phrase("Cases are growing."), "#c583d6"),
    trend.LIKELY_GROWING: (
        phrase("likely growing"),
        phrase("Cases are likely growing."),
        "#e6c6ee",
    ),
    trend.UNCLEAR: (phrase("unclear"), phrase("The trend is unclear."), "#ece9df"),
    trend.LIKELY_DECLINING: (
        phrase("likely declining"),
        phrase("Cases are likely declining."),
        "#b5e0dc",
    ),
    trend.DECLINING: (phrase("declining"), phrase("Cases are declining."), "#5fbfb8"),
    trend.UNKNOWN: (phrase("unknown"), phrase("The trend cannot be told."), UNKNOWN_COLOUR),
}


def trend_word(status: Status) -> str:
    """The trend in a word or two."""
    return t(_TRENDS[status.trend][0])


def trend_sentence(status: Status) -> str:
    """The trend as a sentence."""
    return t(_TRENDS[status.trend][1])


def trend_legend() -> dict[str, str]:
    """Every word that `trend_word` can give, with its colour, from growing to declining."""
    return {t(word): colour for word, _, colour in _TRENDS.values()}


def trend_method() -> str:
    """What R_t is, and how the trend follows from it."""
    return t(
        "Rₜ is how many new cases each case causes. The trend is the chance that it exceeds 1: "
        "growing above 90%, likely growing above 75%, likely declining under 25%, declining under "
        "10%, and otherwise unclear."
    )


def against_trend(status: Status, forecast: float) -> str:
    """A sentence for a forecast of next week's cases that goes against the trend; else nothing."""
    step = round(forecast, 0) - round(status.estimate.value, 0)
    turns_down = step < 0 and status.trend in trend.RISING_TRENDS
    turns_up = step > 0 and status.trend in trend.FALLING_TRENDS
    if not (turns_down or turns_up):
        return ""
    return t(
        "The forecast goes against the trend: the trend tells how cases have moved so far, and the "
        "forecast does not assume that this will last."
    )


def transmission(selection: Selection, status: Status) -> str:
    """How fast cases double or halve, or why there is no R_t; and any clash with R_t^7."""
    if isnan(status.estimate.value):
        return ""
    said = [_why_no_rt(selection, status) if isnan(status.rt.value) else _pace(selection, status)]
    if status.unsteady:
        said.append(
            t(
                "On the settled days, Rₜ⁷ ({rt7}) and Rₜ point opposite ways: Rₜ⁷ is unsteady "
                "here, and so is P.",
                rt7=number(status.rt7.now, 2),
            )
        )
    return " ".join(filter(None, said))


def _why_no_rt(selection: Selection, status: Status) -> str:
    if status.estimate.value < RELIABLE_CASES:
        return t("The week has under {n} cases, too few for a reliable Rₜ.", n=RELIABLE_CASES)
    if not selection.snapshot.disease.interval:
        return t("The time from one case to the next is not known, so Rₜ has no reliable size.")
    if status.jump:
        return t("There is no reliable Rₜ until later days explain the last jump.")
    return t("There is no reliable Rₜ: too few earlier cases are known.")


def _pace(selection: Selection, status: Status) -> str:
    """The doubling or halving time, which only a firm trend has."""
    days = doubling_time(status.rt.value, selection.serial_interval)
    if status.trend not in trend.FIRM_TRENDS or not abs(days) < _LONGEST_PACE:
        return ""
    # R compares this week with those who infected it, who may be several weeks back.
    if (status.estimate.value - status.before) * days < 0:
        return t("The last week moved the other way, so the trend may be turning.")
    if days > 0:
        return t("At this pace, cases double in {days} days.", days=number(days))
    return t("At this pace, cases halve in {days} days.", days=number(-days))
