"""The data that one viewer is looking at, and the controls that change it."""

import threading
from datetime import timedelta

import pandas as pd
import streamlit as st

from analytics.messages import phrase
from data.sample import SAMPLE
from data.sources.fetch import CaseSource, fetch_cases, fetch_departments, first_start
from data.store import Store
from vigia.results.datasets import SAMPLES
from vigia.results.selection import INDICATOR_DAYS, Query, Selection
from vigia.translations import day, say, t
from vigia.widgets import choices
from vigia.widgets.caching import dataset_named, selected
from vigia.widgets.display import plain, plain_errors, progress_bar
from vigia.widgets.frame import read_only

_DATES = {"onset": phrase("Symptom onset"), "opening": phrase("Opening of the case")}
_DATES["diagnosis"] = phrase("Diagnosis")
_DRAWS = {"uniform": phrase("8 days around the opening"), "delays": phrase("The file's own delays")}
_first_start = threading.Lock()


def dataset_name() -> str:
    """The viewer's dataset: the one that was active when they came, until they choose another."""
    store = Store()
    if not store.names() and not read_only():
        with _first_start, progress_bar(t("Getting the first data…")) as progress:
            first_start(store, progress)
    name = choices.get("dataset", str, "")
    if name not in (*store.names(), *SAMPLES):
        if name:
            gone = t('There is no dataset called "{name}"; this is the default one.', name=name)
            st.warning(plain(gone))
            choices.put("dataset", None)
        name = store.active() or SAMPLE
        choices.pin_dataset(name)
    return name


def view() -> Selection:
    """The country and the provinces as this viewer has chosen to see them; marks simulated data."""
    dataset = dataset_named(dataset_name())
    if dataset.about.simulated:
        simulated_banner()
    query = Query(
        as_of=choices.as_of(),
        trim=choices.get("trim", int, None),
        date_by=choices.one_of("date_by", tuple(_DATES)),
        draw=choices.one_of("draw", tuple(_DRAWS)),
    )
    selection = selected(dataset, query)
    for caution in selection.cautions:
        st.warning(plain(say(caution)))
    _sidebar(selection)
    return selection


def latest(selection: Selection) -> Selection:
    """All that is known now, for drawing outcomes over a past day's view."""
    query = selection.query
    now = Query(trim=query.trim, date_by=query.date_by, draw=query.draw)
    return selected(selection.dataset, now)


def focus(selection: Selection) -> Selection:
    """The viewer's one region."""
    region = choices.get("region", str, selection.regions[0])
    return selection.only(region, population=choices.get("population", float, None))


def simulated_banner() -> None:
    """Say that the data is made up, with one button to get real data."""
    st.session_state["simulated"] = True
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(t("SIMULATED DATA: these figures describe no real epidemic."), width="stretch")
        wanted = not read_only() and st.button(t("Get real data"), type="primary")
    if wanted:
        fetch("bulletins")


def fetch(what: CaseSource) -> None:
    """Download case data with a progress bar, and switch to it."""
    with plain_errors(), progress_bar(t("Downloading and reading")) as progress:
        choices.put("dataset", fetch_cases(Store(), what, progress=progress).name)
        st.rerun()


def fetch_populations() -> None:
    """Download the departments' populations with a progress bar."""
    with plain_errors(), progress_bar(t("Downloading and reading")) as progress:
        fetch_departments(Store(), progress=progress)
        st.rerun()


def region_and_date(selection: Selection) -> None:
    """The two controls that most pages share."""
    left, right = st.columns([2, 3], gap="large")
    with left:
        st.selectbox(
            t("Region"),
            all_regions(selection),
            format_func=selection.name,
            **choices.bound("region", selection.regions[0]),
        )
    with right:
        date_slider(selection)


def all_regions(selection: Selection) -> list[str]:
    """The country, then provinces, then departments, each by name."""
    levels = (selection.snapshot.at_level(lv) for lv in ("country", "province", "department"))
    regions = [region for level in levels for region in sorted(level, key=selection.name)]
    return list(dict.fromkeys(regions + selection.regions))


def date_slider(selection: Selection) -> None:
    """Go back to any day that has enough data before it."""
    last = selection.dataset.about.date
    first = selection.snapshot.cases.index[0].date() + timedelta(
        INDICATOR_DAYS + selection.trim + 6
    )
    if first < last:
        st.slider(
            t("As it was known on"),
            first,
            last,
            format="YYYY-MM-DD",
            **choices.bound("date", min(max(selection.today, first), last), last),
        )


def ask_population(selection: Selection) -> None:
    """Ask for the one region's population, if the data has none."""
    region = selection.regions[0]
    if pd.notna(selection.snapshot.regions["population"][region]):
        return
    given = selection.query.population
    if not given:
        st.info(t("This region's population is unknown. Enter it to see A¹⁴, P and the risk."))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input(
            t("Population (people)"),
            1,
            10**10,
            None,
            1000,
            **choices.bound("population", int(given) if given else None),
        )
        department = region in selection.snapshot.at_level("department")
        wanted = department and not read_only() and st.button(t("Download department populations"))
    if wanted:
        fetch_populations()


def _sidebar(selection: Selection) -> None:
    about, name = selection.snapshot.about, selection.dataset.name
    st.sidebar.caption(plain(t("Data: {name}, to {day}", name=name, day=day(about.date))))
    with st.sidebar.expander(t("Advanced settings")):
        trim = choices.bound("trim", selection.trim, selection.snapshot.trim)
        st.number_input(t("Incomplete days to leave out"), 0, max(60, selection.trim), **trim)
        if about.kind == "line-list":
            for choice, label, options in (
                ("date_by", t("Date of a case"), _DATES),
                ("draw", t("Draw a missing onset from"), _DRAWS),
            ):
                st.selectbox(
                    label,
                    list(options),
                    format_func={option: t(text) for option, text in options.items()}.__getitem__,
                    **choices.bound(choice, getattr(selection.query, choice), next(iter(options))),
                )
