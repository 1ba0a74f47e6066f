"""Choosing the weather for a dengue model."""

from datetime import date

import streamlit as st

from data.sources.fetch import fetch_weather
from data.store import Store
from data.weather import read_weather, save_weather
from vigia.results.simulations import Weather, weather_for
from vigia.translations import say, t
from vigia.widgets import frame
from vigia.widgets.display import pick, plain_errors, progress_bar
from vigia.widgets.loading import as_file


def weather_picker(start: date, days: int) -> Weather:
    """The stored weather or the simulated one, with ways to get real weather."""
    store, weather = Store(), None
    with st.expander(t("Weather")):
        sources = {"stored": t("Recorded")} if store.document("weather") else {}
        source = pick(
            t("Weather"), sources | {"simulated": t("Simulated")}, f"weather-{len(sources)}"
        )
        if not frame.read_only():
            _get_weather(store)
    with plain_errors(st.warning):
        weather = weather_for(start, days, [source])
    weather = weather or weather_for(start, days, ["simulated"])
    whose = "" if weather.simulated else t("Unless you uploaded your own, it is Paraná's.")
    st.caption(f"{say(weather.notice)} {whose}")
    return weather


def _get_weather(store: Store) -> None:
    attempt = st.session_state.setdefault("weather-uploads", 0)
    with plain_errors():
        if st.button(t("Download Paraná's weather, 2010–2021")):
            with progress_bar(t("Downloading and reading")) as progress:
                fetch_weather(store, progress=progress)
            st.rerun()
        files = st.file_uploader(
            t("Or your own CSV: date, temperature, humidity, precipitation, windSpeed"),
            accept_multiple_files=True,
            key=f"weather-files-{attempt}",
        )
        if files:
            parts = []
            for file in files:
                with as_file(file) as path:
                    parts.append(read_weather(path, name=file.name))
            save_weather(store, parts)
            st.session_state["weather-uploads"] += 1
            st.rerun()
