"""Rolling-origin evaluation: past forecasts against what then happened."""

from collections.abc import Mapping
from datetime import date, timedelta

import numpy as np
import pandas as pd

from analytics.forecast.ensemble import Forecast
from analytics.forecast.history import HORIZONS, window_sum
from analytics.forecast.scoring import covers, weighted_interval_score
from analytics.indicators import PER_PEOPLE, incidence_14d
from analytics.quantiles import MEDIAN


def score_origin(
    origin: date, forecasts: Mapping[str, Forecast], outcomes: pd.DataFrame, population: pd.Series
) -> pd.DataFrame:
    """Score each model, horizon and region of one day against the daily `outcomes`.

    `forecasts` must include the baseline. Scores are per 100,000 people, or in cases if any
    population is unknown. A target is left out for all models if any lacks it.
    """
    ends = pd.DatetimeIndex([origin + timedelta(weeks=horizon) for horizon in HORIZONS])
    totals = pd.DataFrame(window_sum(outcomes.to_numpy(dtype=float), 7), outcomes.index)
    truth = np.maximum(totals.reindex(ends).to_numpy(), 0)
    true_a14 = incidence_14d(outcomes, population).reindex(ends).to_numpy()
    people = population.reindex(outcomes.columns).to_numpy(dtype=float)
    unit = PER_PEOPLE / people if np.isfinite(people).all() else 1.0
    scores = {}
    for model, result in forecasts.items():
        at = result.regions.get_indexer(outcomes.columns)
        weeks = np.where((at >= 0)[:, None], result.weeks[1:, at], np.nan)
        scores[model] = {
            "wis": unit * weighted_interval_score(weeks, truth),
            "wis_log": weighted_interval_score(np.log1p(weeks), np.log1p(truth)),
            "mae": unit * np.abs(weeks[..., MEDIAN] - truth),
            "mae_a14": np.abs(result.a14[1:, at, MEDIAN] - true_a14),
            "coverage_50": covers(weeks, truth, 0.5),
            "coverage_95": covers(weeks, truth, 0.95),
        }
    step, region = np.nonzero(np.isfinite(sum(score["wis"] for score in scores.values())))
    target = {"origin": origin, "horizon": step + 1, "region_id": outcomes.columns[region]}
    reference = {f"baseline_{n}": scores["baseline"][n][step, region] for n in ("wis", "wis_log")}
    return pd.concat(
        pd.DataFrame({"model": model, **target, **reference}).assign(
            fell_back=bool(forecasts[model].remarks),
            **{name: values[step, region] for name, values in score.items()},
        )
        for model, score in scores.items()
    )


def summarise(scores: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Mean scores for each group. Relative WIS is the ratio of its mean to the baseline's."""
    groups = scores.groupby(by, sort=False)
    means = groups[["wis", "wis_log", "mae", "mae_a14", "coverage_50", "coverage_95"]].mean()
    reference = groups[["baseline_wis", "baseline_wis_log"]].mean().replace(0, np.nan)
    means.insert(0, "n", groups.size())
    means.insert(1, "relative_wis", means["wis"] / reference["baseline_wis"])
    means.insert(2, "relative_wis_log", means["wis_log"] / reference["baseline_wis_log"])
    return means.drop(columns="wis_log").reset_index()
