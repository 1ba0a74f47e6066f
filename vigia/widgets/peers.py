"""Setting other regions beside the viewer's own."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from vigia.charts.series import comparison
from vigia.results.daily import indicators_of
from vigia.results.selection import Selection
from vigia.translations import t
from vigia.widgets import viewing
from vigia.widgets.display import chart, kept


def choose(selection: Selection, key: str, most: int, default: Sequence[str] = ()) -> list[str]:
    """The other regions that the viewer wants to see."""
    others = [
        region for region in viewing.all_regions(selection) if region not in selection.regions
    ]
    return st.multiselect(
        t("Compare with"),
        others,
        [region for region in default if region in others],
        selection.name,
        max_selections=most,
        placeholder=t("Choose regions"),
        **kept(key, selection.dataset.version, *selection.regions),
    )


def compare(everyone: Selection, selection: Selection, a14: pd.Series) -> None:
    """The selection's `a14`, and that of the regions that the viewer adds, on the same days."""
    st.subheader(t("Comparison"), anchor=False)
    lines = {selection.name(selection.regions[0]): a14}
    if chosen := choose(selection, "peers", 7, selection.snapshot.at_level("country")):
        theirs = indicators_of(everyone.only(*chosen)).a14.loc[a14.index]
        lines |= {selection.name(region): theirs[region] for region in chosen}
    chart(comparison(t("Incidence by region"), t("Cases in 14 days per 100,000"), lines), "peers")
