"""Retraining the weights: what to train on, and the record that a finished training leaves."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from analytics.messages import InputError
from analytics.weighting import compare_weights
from nets.examples import examples
from nets.settings import Array, Examples, Settings
from vigia.results.selection import Selection

THESIS_END = date(2021, 1, 1)
LIMITS: dict[str, tuple[Any, Any]] = {
    "epochs": (1, 100_000),
    "learning_rate": (1e-6, 1),
    "runs": (1, 100),
    "seed": (0, 2**31),
}
_FEWEST_EXAMPLES = 14


@dataclass(frozen=True)
class Plan:
    """One region's settled days from `start` to `end`, and how to train on them."""

    selection: Selection
    region: str
    start: date
    end: date
    settings: Settings

    @property
    def cases(self) -> pd.DataFrame:
        """Every region's cases in the period."""
        return self.selection.cases.loc[str(self.start) : str(self.end)]

    def examples(self) -> Examples:
        """The network's inputs."""
        population = self.selection.population[self.region]
        return examples(self.cases[self.region], population, self.settings.weights)[0]

    def record(self, fits: Array) -> dict[str, Any]:
        """Describe the weights that the runs found, and test them."""
        weights = fits.mean(axis=0).tolist()
        spread = fits.std(axis=0, ddof=1) / np.sqrt(len(fits)) if len(fits) > 1 else None
        tests, about = self._tests(weights), self.selection.snapshot.about
        if not tests or tests[0]["on"] != "training":
            raise InputError("The trained weights predict nothing. Lower the learning rate.")
        return {
            "weights": weights,
            "sem": [None] * len(weights) if spread is None else spread.tolist(),
            "mae": tests[0]["weighted"],
            "mae_untrained": tests[0]["classic"],
            "data": {
                "dataset": self.selection.dataset.name,
                "source": about.source,
                "release": str(about.date),
                "simulated": about.simulated,
                "region_id": self.region,
                "region": self.selection.name(self.region),
            },
            "period": [str(self.start), str(self.end)],
            "settings": self.settings._asdict(),
            "tests": tests,
        }

    def _tests(self, weights: list[float]) -> list[dict[str, Any]]:
        selection, start, end = self.selection, pd.Timestamp(self.start), pd.Timestamp(self.end)
        others = [region for region in selection.provinces if region != self.region]
        scopes = {
            "training": (self.cases[[self.region]], start),
            "later days": (selection.cases[[self.region]], end + pd.Timedelta(days=1)),
            "other provinces": (self.cases[others], start),
            "other provinces, later days": (selection.cases[others], end + pd.Timedelta(days=1)),
        }
        tests = []
        for scope, (cases, since) in scopes.items():
            for mode in ("hindsight", "real-time"):
                found = compare_weights(
                    cases, selection.population, weights, since=since, real_time=mode != "hindsight"
                )
                if found:
                    helps = bool(found.weighted < found.classic)
                    tests.append({"on": scope, "mode": mode, **found._asdict(), "helps": helps})
        return tests


def default_period(selection: Selection) -> tuple[date, date]:
    """The thesis's, to 2021-01-01, if the data has three months of it; else all the days."""
    selection.need_days(35)
    first, last = (day.date() for day in selection.cases.index[[0, -1]])
    thesis = not selection.query.as_of and (THESIS_END - first).days >= 90
    return first, min(last, THESIS_END) if thesis else last


def plan(
    selection: Selection, settings: Settings, start: date | None = None, end: date | None = None
) -> Plan:
    """Check a request to train on the selection's first region."""
    selection.need_covid()
    for name, (low, high) in LIMITS.items():
        if not low <= getattr(settings, name) <= high:
            raise InputError(
                "{name} must be from {low} to {high}; got {value}.",
                name=name,
                low=low,
                high=high,
                value=getattr(settings, name),
            )
    if len(selection.query.regions) > 1:
        raise InputError("Training takes one region. Give a single --region.")
    region, (first, last) = selection.regions[0], default_period(selection)
    if pd.isna(selection.population[region]):
        raise selection.population_request()
    latest = selection.cases.index[-1].date()
    last = latest if start and start >= last else last
    chosen = Plan(selection, region, max(start or first, first), min(end or last, latest), settings)
    usable = int(np.count_nonzero(chosen.examples().incidence)) if len(chosen.cases) else 0
    if usable < _FEWEST_EXAMPLES:
        raise InputError(
            "Too few days to train on: {days} have cases, a prediction and its outcome, and "
            "{needed} are needed. Choose a longer period or a larger region.",
            days=usable,
            needed=_FEWEST_EXAMPLES,
        )
    return chosen
