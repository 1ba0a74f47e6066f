"""What colours a map: each region's class, with a colour and a word for each class."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from vigia.charts.style import RISK_COLOURS
from vigia.translations import significant, t

_SHADES = ("#fde8b0", "#fbc572", "#f59a4a", "#ea6f5e", "#c9699f")
_NONE, _ABSENT = "#fdf8ea", "#e3e6ea"


class Shading(NamedTuple):
    """`colours` has the legend in order; `classes` and `values` are text, by region."""

    title: str
    colours: dict[str, str]
    classes: pd.Series
    values: pd.Series

    def over(self, regions: list[str]) -> "Shading":
        """For exactly these regions, of which the data may not name some."""
        absent = t("no reports")
        classes, values = (s.reindex(regions, fill_value=absent) for s in self[2:])
        colours = self.colours | {t("unknown"): RISK_COLOURS["unknown"], absent: _ABSENT}
        return Shading(self.title, colours, classes, values)


def by_word(title: str, words: pd.Series, colours: Mapping[str, str]) -> Shading:
    """Classes that have names, such as risk bands."""
    return Shading(title, dict(colours), words, words)


def by_amount(title: str, amounts: pd.Series) -> Shading:
    """Zero, and up to five classes with about as many regions each, cut at round figures.

    A class holds its lower edge, and not its upper one.
    """
    positive = amounts[amounts > 0]
    edges = _edges(positive)
    names = [f"{_written(low)}–{_written(high)}" for low, high in pairwise(edges)]
    names = [f"< {_written(edges[0])}", *names, f"≥ {_written(edges[-1])}"] if edges else ["> 0"]
    shades = np.linspace(0, len(_SHADES) - 1, len(names)).round().astype(int)
    colours = {"0": _NONE} if (amounts <= 0).any() else {}
    colours |= {name: _SHADES[shade] for name, shade in zip(names, shades, strict=True)}
    classes = pd.Series(np.array(names)[np.digitize(amounts, edges)], amounts.index)
    classes = classes.where(amounts > 0, "0").where(amounts.notna(), t("unknown"))
    return Shading(title, colours, classes, amounts.map(_written).astype(str))


def _edges(positive: pd.Series) -> list[float]:
    cuts = positive.quantile(np.linspace(0, 1, len(_SHADES) + 1)[1:-1]).dropna()
    rounded = sorted({float(f"{cut:.2g}") for cut in cuts})
    return [edge for edge in rounded if positive.min() < edge <= positive.max()]


def _written(amount: float) -> str:
    """Three figures at most, less the zeros that would end its decimals."""
    figures = next((n for n in (1, 2) if float(f"{amount:.{n}g}") == float(f"{amount:.3g}")), 3)
    return significant(amount, figures)
