"""The prediction's error and the trained weights, put into words."""

from typing import Any

from analytics.errors import Slope
from analytics.messages import phrase
from vigia.results.selection import Selection
from vigia.translations import number, t

TEST_SCOPES = {
    "training": phrase("Training period"),
    "later days": phrase("Later days"),
    "other provinces": phrase("Other provinces"),
    "other provinces, later days": phrase("Other provinces, later days"),
}


def pool_name(selection: Selection) -> str:
    """What to call a selection's regions together."""
    return t("All provinces") if selection.snapshot.about.argentine else t("All regions")


def error_summary(name: str, means: dict[str, float], delay: int) -> str:
    """The prediction's mean error, from `prediction_errors.mean_errors`."""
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
