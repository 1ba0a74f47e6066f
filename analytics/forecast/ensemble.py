"""Running the members on a history, and combining them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.forecast.history import History, window_sum
from analytics.forecast.members import MEMBERS, Prediction
from analytics.forecast.signals import signals
from analytics.indicators import PER_PEOPLE, Array
from analytics.messages import InputError, Remark
from analytics.quantiles import LEVELS, MEDIAN

ENSEMBLE = "ensemble"
MODELS = (ENSEMBLE, *MEMBERS)
COMBINED = ("trend", "renewal", "growth")
FALLBACK = "trend"
MAX_GAP = 28


class Forecast(NamedTuple):
    """Horizons 0 to 4 x regions x quantiles, of cases in a week and of A^14. NaN is no forecast."""

    regions: pd.Index
    weeks: Array
    a14: Array
    remarks: list[Remark]


def forecast(
    history: History, models: Sequence[str] = (ENSEMBLE,), this_week: Array | None = None
) -> dict[str, Forecast]:
    """Forecast with each of `models`. The ensemble is the median of its members' quantiles.

    `this_week`, regions x quantiles, is the nowcast of the history's last 7 days, if they are
    estimates. Its uncertainty is then added to the forecast's.
    """
    _check(history, models)
    state, days = signals(history), len(history.cases)
    able = [
        name
        for name, member in MEMBERS.items()
        if days >= member.days and days * history.pool.sum() >= member.region_days
    ]
    predictions: dict[str, Prediction] = {}
    results = {}
    for model in models:
        wanted = COMBINED if model == ENSEMBLE else (model,)
        used = [name for name in wanted if name in able] or [FALLBACK]
        predictions |= {n: MEMBERS[n].predict(history, state) for n in used if n not in predictions}
        weeks = np.median([predictions[name].weeks for name in used], axis=0)
        combined = Prediction(weeks, predictions[used[0]].fortnights)
        remarks = [] if used == list(wanted) else [_too_short(history, wanted, used)]
        results[model] = _finish(history, combined, this_week, model != "baseline", remarks)
    return results


def no_lower_than(result: Forecast, floor: Forecast) -> Forecast:
    """The greater of two forecasts at each quantile."""
    return result._replace(
        weeks=np.fmax(result.weeks, floor.weeks), a14=np.fmax(result.a14, floor.a14)
    )


def _check(history: History, models: Sequence[str]) -> None:
    if unknown := [model for model in models if model not in MODELS]:
        raise InputError(
            'Unknown model "{name}". Choose one of: {names}.',
            name=unknown[0],
            names=", ".join(MODELS),
        )
    if len(history.cases) < 7:
        raise InputError(
            "Too few days: a forecast needs at least 7, and there are {days}. Load a longer series "
            "or choose a later date.",
            days=len(history.cases),
        )
    if history.gap > MAX_GAP:
        raise InputError(
            "The data ends {gap} days before the forecast's date, and the most allowed is {most}. "
            "Choose an earlier date, or trim fewer days.",
            gap=history.gap,
            most=MAX_GAP,
        )


def _too_short(history: History, wanted: Sequence[str], used: Sequence[str]) -> Remark:
    return Remark(
        "The history (days: {days}; regions: {regions}) is too short for the model {dropped}, so "
        "the forecast falls back to {used}.",
        days=len(history.cases),
        regions=int(history.pool.sum()),
        dropped=", ".join(name for name in wanted if name not in used),
        used=", ".join(used),
    )


def _finish(
    history: History,
    prediction: Prediction,
    this_week: Array | None,
    widen: bool,
    remarks: list[Remark],
) -> Forecast:
    weeks, ones = prediction.weeks, np.ones(len(LEVELS))
    past = np.maximum(window_sum(history.reported, 7), 0)
    if this_week is not None and widen:
        weeks = _widened(weeks, this_week)
    weeks = np.minimum(weeks, history.people[:, None])
    if not history.gap:
        last = past[-1][:, None] * ones if this_week is None else np.maximum(this_week, 0)
        weeks = np.concatenate([last[None], weeks])
    # Weeks in a row err together, so their quantiles add up.
    fortnights = weeks + np.concatenate([np.full_like(weeks[:1], np.nan), weeks[:-1]])
    if not history.gap and len(past) > 7:
        fortnights[0] = weeks[0] + past[-8][:, None]
    if prediction.fortnights is not None:
        fortnights[-len(prediction.fortnights) :] = prediction.fortnights
    people = np.where(np.isfinite(history.people), history.people, np.nan)[:, None]
    return Forecast(history.cases.columns, weeks, PER_PEOPLE * fortnights / people, remarks)


def _widened(weeks: Array, this_week: Array) -> Array:
    """Add the nowcast's spread to the forecast's, as independent errors on the log scale."""
    ahead, now = np.log1p(weeks), np.log1p(np.maximum(this_week, 0))
    centre = ahead[..., [MEDIAN]]
    spread = np.hypot(ahead - centre, np.nan_to_num(now - now[:, [MEDIAN]]))
    return np.maximum(np.expm1(centre + np.sign(LEVELS - 0.5) * spread), 0)
