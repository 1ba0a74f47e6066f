"""The dataset in use, and getting, switching or removing data."""

import streamlit as st

from data.store import Store
from vigia.translations import day, t
from vigia.widgets import frame, loading, viewing
from vigia.widgets.caching import dataset_named
from vigia.widgets.display import headline, plain, plain_errors
from vigia.wording.reading import reading_summary

frame.begin(t("Data"))
store, name = Store(), viewing.dataset_name()
with plain_errors():
    dataset = dataset_named(name)
    about = dataset.about
    if about.simulated:
        viewing.simulated_banner()
    headline(
        t(
            'You are viewing "{name}": {disease} cases from {start} to {end}.',
            name=name,
            disease=about.disease,
            start=day(dataset.start),
            end=day(about.end),
        )
    )
    source = t(
        "Source: {source}. Releases kept: {n}.", source=about.source, n=len(dataset.releases)
    )
    st.markdown(plain(source))
    with st.container(border=True):
        st.markdown(f"**{t('Reading report')}**")
        files = {release.about.source: release.about for release in reversed(dataset.releases)}
        shown = files[st.selectbox(t("File"), list(files))] if len(files) > 1 else about
        st.markdown("\n".join(f"- {plain(line)}" for line in reading_summary(shown.report)))
    st.page_link("pages/overview.py", label=t("See the overview"), icon=":material/map:")

if frame.read_only():
    st.info(t("This dashboard is read-only."))
else:
    st.subheader(t("Upload"), anchor=False)
    loading.upload(store)

    st.subheader(t("Download"), anchor=False)
    with st.container(horizontal=True):
        bulletins = st.button(t("Daily bulletins (1 MB)"))
        ministry = st.button(t("The Ministry's whole line list (large)"))
        departments = st.button(t("Download department populations"))
    if bulletins or ministry:
        viewing.fetch("bulletins" if bulletins else "ministry")
    if departments:
        viewing.fetch_populations()
    if populations := store.document("departments"):
        st.caption(t("Stored the populations of {n} departments.", n=len(populations)))

st.subheader(t("Datasets"), anchor=False)
loading.dataset_list(store, name)
