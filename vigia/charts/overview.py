"""All regions at once, week by week."""

import pandas as pd
import plotly.graph_objects as go

from vigia.charts.style import HEAT, figure, text
from vigia.translations import place, t

_MOST_ROWS = 40


def heat_map(weeks: pd.DataFrame, names: pd.Series) -> go.Figure:
    """Weekly incidence for the first regions in `names`, from top to bottom."""
    names = names.head(_MOST_ROWS)
    cells = go.Heatmap(
        x=weeks.index.strftime("%Y-%m-%d"),
        y=[text(place(name)) for name in names],
        z=weeks[names.index].T.to_numpy("float32"),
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
