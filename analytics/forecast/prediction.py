"""What models give: quantiles of cases, or growth for the ensemble to weigh."""

from typing import NamedTuple

from analytics.indicators import Array


class Prediction(NamedTuple):
    """Leads x regions x quantiles of cases in 7 days and, if modelled directly, in 14."""

    weeks: Array
    fortnights: Array | None = None


class Spread(NamedTuple):
    """A model's own doubt, on the log scale.

    `scale` is its size, leads x origins x regions. `latest` is its quantiles about the median at
    the last origin, leads x regions x quantiles.
    """

    scale: Array
    latest: Array


class Growth(NamedTuple):
    """Leads x origins x regions: log((later week + 1) / (this week + 1)), as predicted then.

    The last origin is the forecast. The earlier ones show how the model errs, and are needed only
    for the pooled regions.
    """

    centre: Array
    spread: Spread | None = None
