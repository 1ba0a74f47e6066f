"""How made-up epidemics are counted, and the examples that the network learns from them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.signal import lfilter

from analytics.forecast.curves import DAYS_SEEN, WEEKS_AHEAD, WEEKS_SEEN, Floats, Window, inputs
from analytics.indicators import Array
from nets.forecasting.epidemics import KINDS, WEEKS, Worlds

_BATCH = 40  # worlds that are simulated together
_REGIONS = (1, 1, 4, 12, 12, 24)
_ORIGINS, _KEPT_REGIONS = 26, 4  # of each world


class Examples(NamedTuple):
    """A row for each origin and region: inputs, later log growth, and its weight in the loss."""

    inputs: NDArray[np.float16]  # half precision, as there are millions of rows
    growth: Floats
    weights: Floats


def examples(worlds: int, seed: int) -> Examples:
    """Examples from about so many worlds."""
    rng, parts = np.random.default_rng(seed), []
    for kind, share, by_day in KINDS:
        for batch in range(max(round(worlds * share / _BATCH), 1)):
            draw = Worlds(rng, _BATCH, _REGIONS[batch % len(_REGIONS)])
            parts.append(_examples_of(draw, kind(draw), daily=rng.random() < by_day))
    return Examples(*map(np.concatenate, zip(*parts, strict=True)))


def _examples_of(draw: Worlds, log_infections: Array, daily: bool) -> Examples:
    people = draw.scale(3e4, 3e7) * np.exp(draw.normal(0, draw.uniform(0.3, 1.2)))
    # Cases are a good part of infections; admissions and deaths are few of them.
    seen = np.where(
        draw.chance(0.7 if daily else 0.3), draw.scale(0.03, 0.5), draw.scale(5e-4, 0.03)
    )
    drift = draw.rough * draw.chance(0.75) * draw.scale(0.05, 0.5)
    detection = draw.normal(0, 0.3) + draw.wander(drift, drift, 0.99, 0.3)
    fading = (
        draw.chance(0.3) * draw.uniform(-0.015, 0.008) * (np.arange(WEEKS) - 100)[:, None, None]
    )
    log_mean = (
        log_infections + np.log(people * seen) + np.minimum(detection + fading * draw.rough, 1)
    )
    log_mean += _changes_of_practice(draw) * draw.rough
    noise = draw.scale(0.01, 0.18) * np.exp(draw.normal(0, 0.4)) * draw.rough
    log_mean += draw.wander(noise * draw.scale(0.1, 0.8), noise, draw.rng.uniform(-0.2, 0.6))
    if daily:
        days = _counted(draw, _by_day(draw, log_mean), steps_a_week=7)
        weeks = days.reshape(WEEKS, 7, *draw.shape).sum(axis=1)
    else:
        days, weeks = None, _counted(draw, np.exp(log_mean), steps_a_week=1)
    return _sampled(draw, weeks, days, np.where(draw.chance(0.15), np.inf, people))


def _changes_of_practice(draw: Worlds) -> Array:
    """Sudden steps in the log of what is counted, as when testing changes; they slowly fade."""
    happens = draw.rng.random((WEEKS, *draw.shape)) < draw.chance(0.35) * draw.scale(0.003, 0.04)
    steps = happens * draw.wander(0, draw.scale(0.15, 0.7))
    return lfilter([1], [1, -0.9], steps, axis=0)


def _by_day(draw: Worlds, log_mean: Array) -> Array:
    """Expected daily counts, with weekdays that slowly change, holidays and noise."""
    days = np.arange(7 * WEEKS)
    smooth = CubicSpline(7 * np.arange(WEEKS) + 3, log_mean)(days)
    unevenness, noise = draw.scale(0.05, 0.6) * draw.rough, draw.scale(0.03, 0.4) * draw.rough
    weekdays = draw.wander(unevenness, unevenness * draw.uniform(0.2, 1), 0.3, steps=7)
    holidays = draw.rng.random((len(days), draw.shape[0], 1)) < 0.02
    jitter = draw.wander(noise / 3, noise, draw.rng.uniform(-0.3, 0.3), steps=len(days))
    habit = np.exp(weekdays) / np.exp(weekdays).sum(axis=0)
    mean = habit[days % 7] * np.exp(smooth + jitter)
    # What a holiday or a slow day holds back comes in over the next ones, or part of it does.
    slow = draw.chance(0.6) * draw.uniform(0, 0.7) * draw.rng.random(mean.shape) ** 3
    held = draw.rough * mean * np.maximum(holidays * draw.uniform(0, 0.7), slow)
    return mean - held + draw.uniform(0.4, 1) * lfilter([0, 0.35], [1, -0.65], held, axis=0)


def _counted(draw: Worlds, mean: Array, steps_a_week: int) -> Floats:
    """Counts that come in clusters; now and then some come a step late, or a backlog comes in."""
    clustering = draw.rough * draw.chance(0.75) * draw.scale(0.2, 8) + 1e-3
    drawn = draw.rng.poisson(draw.rng.gamma(mean / clustering, clustering))
    smoothed = draw.chance(0.4) > draw.rough  # estimates and averages lack even counting noise
    counts = np.where(smoothed, mean.round(), drawn).astype(np.float32)
    rate = draw.rough * draw.chance(0.55) * draw.scale(0.003, 0.08) / np.sqrt(steps_a_week)
    step, world, region = np.nonzero(draw.rng.random(counts[1:].shape) < rate)
    held = (
        counts[step, world, region] * np.minimum(draw.rng.uniform(0.2, 1.2, len(step)), 1)
    ).round()
    counts[step, world, region] -= held
    counts[step + 1, world, region] += held * draw.rng.choice([0, 1, 1, 2], len(step))
    return counts


def _sampled(draw: Worlds, weeks: Floats, days: Floats | None, people: Array) -> Examples:
    """Windows at random origins, some with a short past or with last weeks still to be revised."""
    rng, world = draw.rng, np.repeat(np.arange(draw.shape[0]), _ORIGINS)
    origin = rng.integers(6, WEEKS - WEEKS_AHEAD[-1], len(world))
    short = np.exp(rng.uniform(0, np.log(WEEKS_SEEN), len(world))).astype(int)
    cut = rng.choice([0, 1, 2], len(world), p=[0.2, 0.3, 0.5])
    known = np.minimum(
        origin + 1, np.choose(cut, [short, rng.integers(26, 130, len(world)), WEEKS])
    )

    def window(counts: Floats | None, length: int, steps_a_week: int) -> Floats:
        if counts is None:
            return np.full((length, len(world), draw.shape[1]), np.nan, np.float32)
        lags = np.arange(length)[:, None]
        seen = counts[np.maximum((origin + 1) * steps_a_week - 1 - lags, 0), world]
        seen[lags >= known * steps_a_week] = np.nan
        return seen

    past, last_days = window(weeks, WEEKS_SEEN, 1), window(days, DAYS_SEEN, 7)
    doubt = (draw.rough * draw.chance(0.55) * draw.scale(0.02, 0.12))[world]
    error = doubt * (rng.laplace(size=past[0].shape) + rng.normal(-0.2, 0.4, (len(world), 1)))
    if days is None:
        past[:2] = (past[:2] * np.exp(error * np.array([1, 0.3])[:, None, None])).round()
    else:
        last_days[:7] = (last_days[:7] * np.exp(error * 0.6 ** np.arange(7)[:, None, None])).round()
        past[0] = last_days[:7].sum(axis=0)
    kept = np.s_[..., :_KEPT_REGIONS]
    own = Window(past[kept], last_days[kept])
    rows = inputs(own, Window(past, last_days), people[world][kept])
    later = weeks[origin + np.array(WEEKS_AHEAD)[:, None], world][kept]
    growth = np.moveaxis(np.log1p(later) - np.log1p(own.weeks[0]), 0, -1)
    # A forecast matters most when a region is near its highest. A lone region stands for several.
    height = (own.weeks[0] + 1) / (np.fmax.reduce(own.weeks) + 10)
    weights = (0.5 + np.sqrt(height)) * (2 if draw.shape[1] == 1 else 1)
    return Examples(
        rows.reshape(weights.size, -1).astype(np.float16),
        growth.reshape(weights.size, -1),
        weights.ravel(),
    )
