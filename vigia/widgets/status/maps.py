"""The maps with their controls."""

from dataclasses import replace

import streamlit as st

from vigia.translations import t
from vigia.views.maps import borders_around, map_measures, region_map, stored_borders
from vigia.views.subject import Subject
from vigia.widgets.datasets import fetching
from vigia.widgets.elements import controls
from vigia.widgets.elements.display import plain_errors
from vigia.widgets.shell import frame
from vigia.widgets.shell.sections import show


@frame.fragment
def country_map(subject: Subject) -> None:
    """The provinces or, where the data and the outlines have them, the departments."""
    picture, levels = st.container(), {False: t("Provinces")}
    departments = subject.selection.snapshot.at_level("department")
    if departments and stored_borders("", departments=True):
        levels[True] = t("Departments")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        measures = st.container(width=230)
        if controls.pick(t("Regions"), levels, "map_departments"):
            subject = replace(subject, parts=departments)
    with measures:
        measure = controls.select(t("Colour by"), map_measures(subject), "map")
    with picture, plain_errors(st.info):
        show(region_map(subject, measure))
    if not borders_around(subject):
        _offer_outlines()


def department_map(subject: Subject) -> None:
    """The departments that are the subject's parts."""
    if not borders_around(subject):
        st.caption(t("A map of the departments needs their outlines."))
        _offer_outlines()
        return
    picture = st.container()
    measure = controls.select(t("Colour by"), map_measures(subject), "map")
    with picture, plain_errors(st.info):
        show(region_map(subject, measure))


def _offer_outlines() -> None:
    fetching.button("boundaries", t("Download the outlines"), icon=":material/download:")
