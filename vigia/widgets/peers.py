"""One region's incidence beside that of others."""

import streamlit as st

from vigia.charts.series import comparison
from vigia.selection import Selection
from vigia.tables import indicators_of
from vigia.translations import t
from vigia.widgets import viewing
from vigia.widgets.display import chart, kept


def compare(everyone: Selection, selection: Selection, days: int) -> None:
    """The last `days` of A^14, for the selection's region and those that the viewer adds."""
    region = selection.regions[0]
    st.subheader(t("Comparison"), anchor=False)
    others = [other for other in viewing.all_regions(selection) if other != region]
    chosen = st.multiselect(
        t("Compare with"),
        others,
        [whole for whole in selection.snapshot.at_level("country") if whole in others],
        selection.name,
        max_selections=7,
        placeholder=t("Choose regions"),
        **kept("peers", selection.dataset.version, region),
    )
    a14 = indicators_of(selection).a14
    if chosen:
        a14 = a14.join(indicators_of(everyone.only(*chosen)).a14)
    lines = {selection.name(one): a14[one].tail(days) for one in a14}
    chart(comparison(t("Incidence by region"), t("Cases in 14 days per 100,000"), lines), "peers")
