"""The data that one viewer is looking at, and the controls that change it."""

from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter

import pandas as pd
import streamlit as st

from data.dataset import Dataset
from data.diseases import disease_of
from data.sample import SAMPLE
from data.store import Store
from vigia.results.datasets import SAMPLES
from vigia.results.selection import Query, Selection
from vigia.results.status.rating import RISK, rating_of
from vigia.translations import t
from vigia.widgets.datasets import fetching
from vigia.widgets.elements import choices
from vigia.widgets.elements.caching import dataset_named, selected
from vigia.widgets.elements.display import cautions, plain
from vigia.widgets.shell import frame, sidebar
from vigia.wording.age import data_age, is_stale

UsualRegion = Callable[[Selection], str]
_THE_WHOLE: UsualRegion = attrgetter("default_region")


def dataset_name() -> str:
    """The viewer's dataset: the one that was active when they came, until they choose another."""
    fetching.first_start()
    store = Store()
    name = choices.get("dataset", str, "")
    if name not in (*store.names(), *SAMPLES):
        if name:
            gone = t('There is no dataset called "{name}"; this is the default one.', name=name)
            st.warning(plain(gone))
            choices.put("dataset", None)
        name = store.active() or SAMPLE
        choices.pin_dataset(name)
    return name


def chosen_dataset() -> Dataset:
    """The viewer's dataset on their event; draws the sidebar's controls for both."""
    name = dataset_name()
    sidebar.dataset(name)
    return sidebar.event(dataset_named(name))


def view(usual: UsualRegion = _THE_WHOLE) -> Selection:
    """The country and the provinces as this viewer has chosen to see them.

    It draws the sidebar's controls and marks simulated data, so a page calls it once. `usual`
    gives the region of a viewer who has chosen none.
    """
    selection = chosen_selection()
    age_notice(selection)
    cautions(selection.cautions, "data")
    sidebar.region_and_date(selection, usual(selection), selection.dataset.about.date)
    return selection


def chosen_selection() -> Selection:
    """What `view` gives, without the dataset's notices or the controls for region and date."""
    dataset = chosen_dataset()
    if dataset.about.simulated:
        simulated_banner()
    usual_years = set(disease_of(dataset.event).excluded_years)
    excluded = choices.get("excluded", lambda text: set(map(int, choices.parts(text))), usual_years)
    as_of = choices.as_of()
    query = Query(
        as_of=as_of if as_of and as_of <= dataset.about.date else None,  # as the sidebar shows it
        trim=choices.get("trim", int, None),
        date_by=choices.one_of("date_by", tuple(sidebar.DATES)),
        draw=choices.one_of("draw", tuple(sidebar.DRAWS)),
        as_reported=choices.flag("as_reported"),
        exclude_years=tuple(sorted(excluded - usual_years)),
        include_years=tuple(sorted(usual_years - excluded)),
    )
    return selected(dataset, query)


def latest(selection: Selection) -> Selection:
    """The same selection with no as-of date, for drawing what happened over a past forecast."""
    now = replace(selection.query, regions=(), level=None, as_of=None, population=None)
    return selected(selection.dataset, now)


def focus(selection: Selection, usual: UsualRegion = _THE_WHOLE) -> Selection:
    """Narrow a selection to the one region that the viewer has chosen."""
    region = choices.get("region", str, usual(selection))
    return selection.only(region, population=choices.get("population", float, None))


def only_for_covid(selection: Selection) -> None:
    """Stop a page about the prediction P if the disease is not COVID-19, and link to others."""
    if rating_of(selection) is RISK:
        return
    why = t(
        "This page is about the prediction P, which rests on the 5 days between one case of "
        "COVID-19 and the next. It does not apply to {disease}; these pages do:",
        disease=selection.event_name,
    )
    st.info(plain(why))
    with st.container(horizontal=True):
        st.page_link("pages/forecast.py", label=t("Forecast"), icon=":material/trending_up:")
        st.page_link("pages/scoreboard.py", label=t("Scoreboard"), icon=":material/leaderboard:")
    frame.stop()


def simulated_banner() -> None:
    """Say that the data is made up, with one button to get real data."""
    st.session_state["simulated"] = st.session_state["warned"] = True
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(t("SIMULATED DATA: these figures describe no real epidemic."), width="stretch")
        fetching.real_data_button()


def ask_population(selection: Selection) -> None:
    """Ask for the one region's population, if the data has none."""
    region = selection.regions[0]
    snapshot = selection.snapshot
    if snapshot.about.habits.sentinel or pd.notna(snapshot.regions["population"][region]):
        return
    given = selection.query.population
    if not given:
        st.info(t("This region's population is unknown. Enter it to see its rates and risk."))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input(
            t("Population (people)"),
            1,
            10**10,
            None,
            1000,
            **choices.bound("population", int(given) if given else None),
        )
        if region in selection.snapshot.at_level("department"):
            fetching.button("populations", t("Download department populations"))


def age_notice(selection: Selection) -> None:
    """Say how old real data is, if over a month, and point to newer data."""
    if not is_stale(selection):
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="age"):
        st.markdown(f":gray-badge[:material/history: {data_age(selection)}]")
        fetching.newer_data(selection.dataset)
