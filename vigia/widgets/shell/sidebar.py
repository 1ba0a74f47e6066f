"""The sidebar, where every page has its dataset, region and date chosen."""

from datetime import date, timedelta

import streamlit as st

from analytics.messages import phrase
from data.dataset import Dataset
from data.parsing.text import key
from data.store import Store
from vigia.results.datasets import SAMPLES
from vigia.results.selection import INDICATOR_DAYS, Selection
from vigia.translations import place, t
from vigia.widgets.elements import choices, controls

DATES = {
    "onset": phrase("Symptom onset"),
    "opening": phrase("Opening of the case"),
    "diagnosis": phrase("Diagnosis"),
}
DRAWS = {"uniform": phrase("8 days around the opening"), "delays": phrase("The file's own delays")}


def dataset(name: str) -> None:
    """Choose among the stored datasets and the samples."""
    names = list(dict.fromkeys([*Store().names(), *SAMPLES]))
    st.sidebar.selectbox(t("Dataset"), names, **choices.bound("dataset", name))


def event(dataset: Dataset) -> Dataset:
    """The dataset on the event that the viewer chooses, where it has several."""
    chosen = dataset.for_event(choices.get("event", str, dataset.event))
    if len(dataset.events) > 1:
        arguments = choices.bound("event", chosen.event, dataset.event)
        st.sidebar.selectbox(t("Event"), dataset.events, **arguments)
    return chosen


def region_and_date(selection: Selection, usual: str, last: date) -> None:
    """Choose a region, a day up to the `last` on which data came, and how the counts are read."""
    with st.sidebar:
        _region(selection, usual)
        _date(selection, last)
        with st.expander(t("Advanced settings")):
            _advanced(selection)


def region_names(selection: Selection) -> dict[str, str]:
    """The country, then provinces, then departments, each by name."""
    levels = (selection.snapshot.at_level(lv) for lv in ("country", "province", "department"))
    names = {region: place(selection.name(region)) for region in selection.population.index}
    regions = [region for level in levels for region in sorted(level, key=lambda r: key(names[r]))]
    return {region: names[region] for region in regions + selection.regions}


def _region(selection: Selection, usual: str) -> None:
    names = region_names(selection)
    region = choices.get("region", str, usual)
    if region == st.session_state.get("region-shown") and region not in selection.population:
        st.info(t("The region you chose has no data for this event or date."))
        region = usual
        choices.put("region", None)
    region = st.session_state["region-shown"] = selection.snapshot.find(region)
    names.setdefault(region, selection.name(region))
    arguments = choices.bound("region", region, usual)
    st.selectbox(t("Region"), list(names), format_func=names.__getitem__, **arguments)


def _date(selection: Selection, last: date) -> None:
    """Go back to any day that has enough data before it: by the calendar, or by sliding."""
    needed = timedelta(INDICATOR_DAYS + selection.trim + 6)
    first = min(selection.snapshot.cases.index[0].date() + needed, selection.today)
    if first < last:
        label = t("As it was known on")
        shown = controls.day(label, "date", first, last, last)
        sliding = choices.bound("date", shown, last, key="date-slider")
        st.slider(label, first, last, format="YYYY-MM-DD", label_visibility="collapsed", **sliding)


def _advanced(selection: Selection) -> None:
    most, usual = max(60, selection.trim), selection.snapshot.trim
    controls.number(t("Incomplete days to leave out"), "trim", 0, most, usual)
    controls.toggle(
        t("Counts as reported"),
        "as_reported",
        help=t("Leave gaps, catch-ups, backlogs and corrections unmended in every calculation."),
    )
    if selection.snapshot.about.habits.lists_cases:
        for name, label, options in (
            ("date_by", t("Date of a case"), DATES),
            ("draw", t("Draw a missing onset from"), DRAWS),
        ):
            controls.select(label, {option: t(text) for option, text in options.items()}, name)
