"""All regions at once: the tile map and the heat map."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from data.regions import PROVINCES
from vigia.charts.style import HEAT, INK, RISK_COLOURS, figure, text
from vigia.translations import number, t
from vigia.wording.epidemic import risk_word

# The provinces by code, roughly where they lie.
_TILES = """
    .. 38 .. .. ..
    .. 66 34 .. 54
    10 90 86 22 18
    70 46 14 82 30
    50 74 42 06 02
    58 62 .. .. ..
    26 .. .. .. ..
    78 .. .. .. ..
    .. 94 .. .. ..
"""
_PLACES = {
    region: (column, -row)
    for row, cells in enumerate(_TILES.strip().splitlines())
    for column, region in enumerate(cells.split())
    if region != ".."
}
_MOST_ROWS = 40


def tile_map(situation: pd.DataFrame, *, by_risk: bool) -> go.Figure:
    """A tile for each province, coloured by risk or, for another disease, by incidence."""
    rows = situation.reindex(list(_PLACES)).fillna({"risk": "unknown"})
    most = np.nanmax([*rows["a14"], 1])
    incidence = [number(value, 0 if most >= 20 else 1 if most > 1 else 2) for value in rows["a14"]]
    words = [risk_word(band) for band in rows["risk"]] if by_risk else incidence
    shades = {"color": rows["a14"].fillna(0), "colorscale": HEAT, "cmin": 0, "cmax": 2 * most}
    colours = {"color": [RISK_COLOURS[band] for band in rows["risk"]]} if by_risk else shades
    tiles = go.Scatter(
        x=[x for x, _ in _PLACES.values()],
        y=[y for _, y in _PLACES.values()],
        ids=list(_PLACES),
        mode="markers+text",
        marker={"symbol": "square", "size": 52, **colours},
        text=[
            f"<b>{PROVINCES[region].short}</b><br>{word.replace('-', '-<br>')}"
            for region, word in zip(_PLACES, words, strict=True)
        ],
        textfont={"color": INK, "size": 10},
        hovertext=[
            f"{PROVINCES[region].name}<br>A¹⁴ {a14}" + (f"<br>P {number(p, 1)}" if by_risk else "")
            for region, a14, p in zip(_PLACES, incidence, rows["p"], strict=True)
        ],
        hoverinfo="text",
    )
    title = t("Risk by province") if by_risk else t("Cases in 14 days per 100,000, by province")
    fixed = {"visible": False, "fixedrange": True}
    return figure(
        title,
        [tiles],
        height=510,
        hovermode="closest",
        xaxis=fixed | {"range": [-0.5, 4.5], "scaleanchor": "y", "constrain": "domain"},
        yaxis=fixed | {"range": [-8.5, 0.5], "constrain": "domain"},
    )


def heat_map(weeks: pd.DataFrame, names: pd.Series) -> go.Figure:
    """Weekly incidence for the first regions in `names`, from top to bottom."""
    names = names.head(_MOST_ROWS)
    cells = go.Heatmap(
        x=weeks.index,
        y=[text(name) for name in names],
        z=weeks[names.index].T.round(1),
        zmin=0,
        colorscale=HEAT,
        colorbar={"orientation": "h", "thickness": 10, "y": 1, "yanchor": "bottom", "len": 0.6},
        hovertemplate="%{y}<br>%{x}: %{z:,.1f}<extra></extra>",
    )
    return figure(
        t("Cases per 100,000 in each week"),
        [cells],
        t("Week ending"),
        height=130 + 19 * len(names),
        hovermode="closest",
        yaxis={"autorange": "reversed", "type": "category", "dtick": 1},
    )
