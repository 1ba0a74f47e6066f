"""Training examples from real seasons: a few places each, resized, with made-up populations.

docs/forecast.md names and credits the files behind the shipped weights.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from analytics.forecast.curves import Floats, known_mean
from nets.forecasting.epidemics import WEEKS, Worlds
from nets.forecasting.windows import Examples, joined, sampled

_BATCH = 40  # worlds that are drawn together
_REGIONS = (4, 12, 24, 12, 1)
_SIZES = 0.03, 2  # the least and the most that a world's counts are multiplied by
_MEAN_PER_HEAD = 5e-6, 1e-3  # the mean week of a place, which sets its made-up population


def read_tables(folder: Path) -> list[Floats]:
    """Read each CSV file in a folder as weeks x places of counts.

    A file has a header, and a row for every week in order. Its first column names the week and the
    others are places. An empty cell is a week with no report.
    """
    files = sorted(folder.glob("*.csv"))
    if not files:
        raise ValueError(f"{folder} holds no CSV file of past seasons.")
    return [_read_table(file) for file in files]


def _read_table(file: Path) -> Floats:
    try:
        table = pd.read_csv(file, index_col=0).dropna(axis="columns", how="all")
        counts = table.to_numpy(np.float32)
    except ValueError as error:
        raise ValueError(f"{file} is not a table of counts: {error}") from error
    known = counts[~np.isnan(counts)]
    if not known.size or not np.all(np.isfinite(known) & (known >= 0) & (known == known.round())):
        raise ValueError(f"{file} must hold counts: whole numbers from 0, separated by commas.")
    if not (table.index.is_monotonic_increasing and table.index.is_unique):
        raise ValueError(f"{file} must name each week once, in order, in its first column.")
    if len(counts) < WEEKS:
        raise ValueError(f"{file} has {len(counts)} weeks, and training needs at least {WEEKS}.")
    return counts


def examples(tables: Sequence[Floats], worlds: int, seed: int) -> Examples:
    """Examples from about so many worlds, each a few years of some places in one of the tables."""
    rng, parts = np.random.default_rng([seed, 1]), []  # not the simulations' stream
    for batch in range(max(round(worlds / _BATCH), len(tables))):
        table = tables[batch % len(tables)]
        regions = _REGIONS[batch // len(tables) % len(_REGIONS)]
        draw = Worlds(rng, _BATCH, min(regions, table.shape[1]))
        weeks = resized(draw, _stretches(draw, table))
        people = (known_mean(weeks) + 1) / draw.scale(*_MEAN_PER_HEAD)
        parts.append(sampled(draw, weeks, None, people))
    return joined(parts)


def resized(draw: Worlds, counts: Floats) -> Floats:
    """Weeks x worlds x regions of counts, with each world made smaller or larger by one factor.

    To make a count smaller, each of its cases is kept by chance, which adds the noise that a
    smaller place would have. An unknown count stays unknown.
    """
    factor = draw.scale(*_SIZES)
    kept = draw.rng.binomial(np.nan_to_num(counts).astype(int), np.minimum(factor, 1))
    scaled = np.where(factor < 1, kept, (counts * factor).round())
    return np.where(np.isnan(counts), np.nan, scaled).astype(np.float32)


def _stretches(draw: Worlds, table: Floats) -> Floats:
    """Weeks x worlds x regions: each world is WEEKS in a row, of places drawn from the table."""
    worlds, regions = draw.shape
    starts = draw.rng.integers(len(table) - WEEKS + 1, size=(worlds, 1))
    places = draw.rng.random((worlds, table.shape[1])).argsort(axis=1)[:, :regions]
    return table[starts + np.arange(WEEKS)[:, None, None], places]
