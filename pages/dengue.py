"""The weather-driven dengue model over a department's reported cases."""

import pandas as pd
import streamlit as st

from analytics.simulation.discrete.fitting import BOUNDS, fit_dengue
from analytics.simulation.discrete.models import DENGUE_WEATHER
from data.store import Store
from vigia.charts import dengue as charts
from vigia.charts.series import comparison
from vigia.results import dengue
from vigia.results.selection import Query
from vigia.results.simulations import run_model, run_table, season_start
from vigia.translations import day, number, t
from vigia.widgets import climate, frame, parameters, viewing
from vigia.widgets.caching import dataset_named, selected
from vigia.widgets.display import (
    chart,
    download,
    explain,
    headline,
    kept,
    mark_simulated,
    plain_errors,
)
from vigia.widgets.waiting import result_on_request

frame.begin(t("Dengue and weather"))
answer = st.container()
picture, controls = st.columns([5, 2], gap="medium")
with controls:
    stored = dengue.dengue_datasets(Store())
    source = st.selectbox(t("Reported cases"), stored, **kept("dengue-source", *stored))
    selection = selected(dataset_named(source), Query())
    regions = viewing.all_regions(selection)
    rosario = regions.index("82084") if "82084" in regions else 0
    region = st.selectbox(
        t("Region"), regions, rosario, selection.name, **kept("dengue-region", source)
    )
    spans = {span: f"{day(span[0])} – {day(span[1])}" for span in dengue.periods(selection)}
    first, last = st.selectbox(
        t("Period shown"),
        list(spans),
        format_func=spans.__getitem__,
        **kept("dengue-period", selection.dataset.version),
    )
    known = selection.population[region]
    people = st.number_input(
        t("Population (people)"),
        100,
        10**9,
        None if pd.isna(known) else int(known),
        **kept("dengue-people", region, known),
    )
    start = season_start(first)
    weather = climate.weather_picker(start, (last - start).days + 1)
if selection.simulated:
    picture.warning(
        t("The reported cases are SIMULATED too. Upload real weekly files on the Data page.")
    )
name, reported = selection.name(region), selection.cases[region].loc[str(first) : str(last)]
if people is None:
    picture.info(
        t("Enter this region's population, or download department populations on the Data page.")
    )
    with picture:
        st.session_state["simulated"] = selection.simulated
        weeks = {name: reported.resample("W-SAT").sum()}
        chart(comparison(t("Reported cases"), t("Cases a week"), weeks), "reported")
    frame.stop()

free = [p for p in DENGUE_WEATHER.parameters if p.name in (*BOUNDS, "detection")]
with controls:
    fitting, main = st.container(), st.container()
    with st.expander(t("Advanced settings")):
        fixed = [p for p in DENGUE_WEATHER.parameters[1:] if p not in free]
        values = parameters.sliders("dengue", fixed) | {"population": people}
    key, fit = ("dengue", selection, region, first, weather.days, dict(values)), None
    with fitting, plain_errors():
        fit = result_on_request(
            t("Fit to the reported cases"),
            key,
            lambda progress: fit_dengue(reported, weather.days, values, progress=progress),
        )
    if fit and st.session_state.get("dengue-fit") is not fit:
        st.session_state["dengue-fit"] = fit
        parameters.set_values("dengue", fit.values)
    with main:
        chosen = values | parameters.sliders("dengue", free)

run = run_model(DENGUE_WEATHER, chosen, len(weather.days), weather=weather)
weeks, table = dengue.weekly_comparison(run, weather, reported), run_table(run, weather)
with answer:
    mark_simulated(t("These curves are the output of a model, not observations."))
    headline(
        t(
            "{region}: the model detects {detected} cases, against {reported} reported.",
            region=name,
            **{column: number(total) for column, total in weeks.sum().items()},
        )
    )
with picture:
    chart(charts.detected_over_reported(name, weeks, sample=selection.simulated), "cases")
    if fit:
        st.info(
            t(
                "The fit explains R² = {r2} of the weekly cases, and has moved the sliders.",
                r2=number(fit.r_squared, 2),
            )
        )
        if fit.at_limit:
            st.warning(
                t(
                    "At a limit of the search, and so not an estimate: {names}.",
                    names="; ".join(t(p.label) for p in free if p.name in fit.at_limit),
                )
            )
    rows = table.rows.set_index("date")
    counts = {
        t("Susceptible"): rows["mosquitoes_susceptible"],
        t("Infected"): rows["mosquitoes_infected"],
    }
    chart(charts.mosquitoes(t("Mosquitoes in the model"), counts), "mosquitoes")
    st.session_state["simulated"] = weather.simulated
    chart(charts.weather(weather.days), "weather")
    st.session_state["simulated"] = True
    explain(
        t(
            "Mosquitoes breed best near one temperature and one amount of rain. In winter the "
            "infected ones die out, and imported cases start each summer's epidemic again."
        ),
        r"b = b_{\max} \left(1 - \frac{|T - T_{opt}|}{\Delta T}\right)_+ "
        r"\left(1 - \frac{|R - R_{opt}|}{\Delta R}\right)_+ "
        r"\min\left(1, \frac{n_H}{5\, n_V}\right)",
    )
    download(t("Run (CSV)"), "dengue-weather.csv", table.to_csv)
