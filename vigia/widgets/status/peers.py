"""Setting other regions beside the viewer's own."""

from collections.abc import Sequence

import streamlit as st

from analytics.messages import phrase
from vigia.charts.series import comparison
from vigia.results.selection import Selection
from vigia.results.status.comparison import side_by_side
from vigia.translations import day, place, t
from vigia.widgets.accuracy import predicting
from vigia.widgets.elements import controls
from vigia.widgets.elements.display import chart
from vigia.widgets.shell import sidebar

_PANELS = {
    "a14": (phrase("Incidence by region"), phrase("Cases in 14 days per 100,000")),
    "rt7": (phrase("Rₜ⁷ by region"), phrase("New cases for each case")),
    "p": (phrase("Prediction P by region"), phrase("Cases in 14 days per 100,000")),
    "error": (phrase("Error of P by region, with hindsight"), phrase("Error per 100,000")),
}


def choose(selection: Selection, name: str, most: int, default: Sequence[str] = ()) -> list[str]:
    """The other regions that the viewer wants to see."""
    names = sidebar.region_names(selection)
    others = {region: names[region] for region in names if region not in selection.regions}
    more = {"max_selections": most, "placeholder": t("Choose regions")}
    return controls.several(t("Compare with"), others, name, default, **more)


def compare(selection: Selection, days: int) -> None:
    """The last `days` of the viewer's region, and of those that they add."""
    chosen = choose(selection, "peers", 7, selection.snapshot.at_level("country"))
    # A population that the viewer typed is for their region only, so compute the others apart.
    groups = [selection, selection.only(*chosen)] if chosen else [selection]
    found = [side_by_side(group, predicting.weights(), predicting.delay()) for group in groups]
    shown = [name for name in _PANELS if any(name in frames for frames in found)]
    places = [column for _ in shown[::2] for column in st.columns(min(len(shown), 2))]
    for name, column in zip(shown, places, strict=False):
        lines = {
            place(str(region)): values.tail(days)
            for frames in found
            for region, values in frames.get(name, {}).items()
        }
        with column:
            title, unit = map(t, _PANELS[name])
            chart(comparison(title, unit, lines), f"peers-{name}")
    if selection.trim:
        settled = day(selection.cases.index[-1])
        st.caption(t("The lines end on {day}: later counts are incomplete.", day=settled))
