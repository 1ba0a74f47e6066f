"""Running the members on a history, and combining them."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri

from analytics.cadence import WEEK
from analytics.forecast.calibration import member_weights
from analytics.forecast.history import History, window_sum
from analytics.forecast.members import MEMBERS
from analytics.forecast.prediction import Growth, Prediction
from analytics.forecast.signals import signals
from analytics.forecast.spread import weekly_quantiles
from analytics.indicators import PER_PEOPLE, Array
from analytics.messages import InputError, Remark
from analytics.quantiles import LEVELS, MEDIAN

ENSEMBLE, BASELINE = "ensemble", "baseline"
MODELS = (ENSEMBLE, *MEMBERS)
COMBINED = tuple(name for name, member in MEMBERS.items() if member.share)
FALLBACK = "trend"
MAX_GAP = 28  # the most days from the last count to the forecast's date
# Where the mending discounted a last jump, the share of it that each quantile takes back.
_IF_JUMP_IS_REAL = np.interp(LEVELS, [0.9, 0.975], [0, 1])
VERSION = 7  # raise it with any change to the numbers: stored backtests are keyed by it


class Forecast(NamedTuple):
    """Horizons 0 to 4 x regions x quantiles, of cases in a week and of A^14. NaN is no forecast."""

    regions: pd.Index
    weeks: Array
    a14: Array
    remarks: list[Remark]


def forecast(
    history: History, models: Sequence[str] = (ENSEMBLE,), this_week: Array | None = None
) -> dict[str, Forecast]:
    """Forecast with each of `models`. The ensemble is its members' weighted mean log growth.

    `this_week`, regions x quantiles, is the nowcast of the history's last 7 days, if they are
    estimates. Its uncertainty is then added to the forecast's.
    """
    _check(history, models)
    reported = history.before_silence()
    if reported is history:
        return _run(history, models, this_week)
    # The baseline stays the hubs', which takes the counts as they are.
    results = _run(reported, [model for model in models if model != BASELINE], None)
    results |= _run(history, [model for model in models if model == BASELINE], this_week)
    return {model: results[model] for model in models}


def _run(history: History, models: Sequence[str], this_week: Array | None) -> dict[str, Forecast]:
    state, days = signals(history), len(history.cases)
    able = [
        name
        for name, member in MEMBERS.items()
        if days >= member.days and days * history.pool.sum() >= member.region_days
    ]
    predict = cache(lambda name: MEMBERS[name].predict(history, state))
    results = {}
    for model in models:
        wanted = COMBINED if model == ENSEMBLE else (model,)
        used = [name for name in wanted if name in able] or [FALLBACK]
        members = {name: predict(name) for name in used}
        found = _combined(history, members) if model == ENSEMBLE else members[used[0]]
        if isinstance(found, Growth):
            found = Prediction(weekly_quantiles(history, state, found).round())
        remarks = [] if used == list(wanted) else [_too_short(history, wanted, used)]
        results[model] = _finish(history, found, this_week, model != BASELINE, remarks)
    return results


def no_lower_than(result: Forecast, floor: Forecast) -> Forecast:
    """The greater of two forecasts at each quantile."""
    return result._replace(
        weeks=np.fmax(result.weeks, floor.weeks), a14=np.fmax(result.a14, floor.a14)
    )


def _combined(history: History, predicted: dict[str, Growth | Prediction]) -> Growth:
    """The members' mean growth, weighted by their past scores, with the network's spread."""
    members = {name: found for name, found in predicted.items() if isinstance(found, Growth)}
    spread = next(growth.spread for growth in members.values() if growth.spread)
    centres = np.stack([growth.centre for growth in members.values()])
    shares = np.array([MEMBERS[name].share for name in members])
    weights = member_weights(history, centres, spread.scale, shares / shares.sum())
    return Growth(np.tensordot(weights, centres, 1), spread)


def _check(history: History, models: Sequence[str]) -> None:
    if unknown := [model for model in models if model not in MODELS]:
        raise InputError(
            'Unknown model "{name}". Choose one of: {names}.',
            name=unknown[0],
            names=", ".join(MODELS),
        )
    if len(history.cases) < WEEK:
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
    """Add this week and A^14 to a model's quantiles.

    With `widen`, also add the uncertainty in the last counts.
    """
    weeks, ones = prediction.weeks, np.ones(len(LEVELS))
    past = np.maximum(window_sum(history.mended if widen else history.reported, WEEK), 0)
    if widen:
        weeks = _widened(weeks, history.doubt[:, None] * ndtri(LEVELS))
        weeks = weeks + (weeks + 1) * np.expm1(history.upside[:, None] * _IF_JUMP_IS_REAL)
    if this_week is not None and widen:
        now = np.log1p(np.maximum(this_week, 0))
        weeks = _widened(weeks, np.nan_to_num(now - now[:, [MEDIAN]]))
    weeks = np.minimum(weeks, history.people[:, None])
    if not history.gap:
        last = past[-1][:, None] * ones if this_week is None else np.maximum(this_week, 0)
        weeks = np.concatenate([last[None], weeks])
    # Weeks in a row err together, so their quantiles add up.
    fortnights = weeks + np.concatenate([np.full_like(weeks[:1], np.nan), weeks[:-1]])
    if not history.gap and len(past) > WEEK:
        fortnights[0] = weeks[0] + past[-1 - WEEK][:, None]
    if prediction.fortnights is not None:
        fortnights[-len(prediction.fortnights) :] = prediction.fortnights
    people = np.where(np.isfinite(history.people), history.people, np.nan)[:, None]
    return Forecast(history.cases.columns, weeks, PER_PEOPLE * fortnights / people, remarks)


def _widened(weeks: Array, doubt: Array) -> Array:
    """Add the present level's spread to the forecast's, as independent errors of the log."""
    ahead = np.log1p(weeks)
    centre = ahead[..., [MEDIAN]]
    spread = np.hypot(ahead - centre, doubt)
    return np.maximum(np.expm1(centre + np.sign(LEVELS - 0.5) * spread), 0)
