"""The classic SIR beside the one in which people react to the trend, and both fitted to data."""

import streamlit as st

from analytics.simulation.compartments.models import SIR_FEEDBACK
from analytics.simulation.compartments.solver import simulate
from vigia.charts.risk import risk_paths
from vigia.charts.series import comparison
from vigia.charts.simulation import compartments, thinned
from vigia.results.daily import indicators_of
from vigia.results.simulations import run_indicators, run_table
from vigia.translations import number, percent, t
from vigia.widgets import frame, laboratory, parameters, viewing
from vigia.widgets.display import (
    chart,
    download,
    explain,
    headline,
    mark_simulated,
    notes,
    plain_errors,
)

frame.begin(t("SIR and feedback"))
selection = viewing.focus(viewing.view())
mark_simulated(t("These curves are the output of a model, not observations."))
answer = st.container()
picture, controls = st.columns([5, 2], gap="medium")
with controls:
    parameters.preset_picker("feedback", SIR_FEEDBACK.presets, SIR_FEEDBACK.parameters)
    values = parameters.sliders("feedback", SIR_FEEDBACK.parameters[2:6])
    with st.expander(t("Advanced settings")):
        values |= parameters.sliders("feedback", SIR_FEEDBACK.parameters[:2])
        days = parameters.days_slider("feedback", 400)

classic = simulate(SIR_FEEDBACK, values | {"alpha": 0}, days, 0.1)
reacting = simulate(SIR_FEEDBACK, values, days, 0.1)
runs = {t("Classic SIR"): classic, t("SIR with feedback"): reacting}
with answer:
    headline(
        t(
            "With feedback, infections peak at {peak} of the people on day {day}; without it, at "
            "{classic} on day {classic_day}.",
            peak=percent(reacting.peak()[1] / values["population"], 1),
            day=number(reacting.peak()[0]),
            classic=percent(classic.peak()[1] / values["population"], 1),
            classic_day=number(classic.peak()[0]),
        )
    )
with picture:
    for order, (column, (name, run)) in enumerate(zip(st.columns(2), runs.items(), strict=True)):
        with column:
            chart(compartments(name, run), f"compartments-{order}")
            laboratory.sir_figures(run)
    left, right = st.columns(2)
    with left:
        cases = {name: run.daily_cases() for name, run in runs.items()}
        chart(comparison(t("Daily cases"), t("Cases a day"), cases, t("Day")), "cases")
    with right:
        rates = {name: thinned(run).set_index("t")["beta_effective"] for name, run in runs.items()}
        chart(comparison(t("Transmission rate β̃(t)"), t("Per day"), rates, t("Day")), "beta")
    notes(reacting.remarks)
explain(
    t(
        "People take care when infections rise and relax when they fall. Reacting at once flattens "
        "the curve; reacting late makes it swing."
    ),
    laboratory.equations(SIR_FEEDBACK),
)
download(t("Run (CSV)"), "sir-feedback.csv", lambda: run_table(reacting).to_csv())

st.subheader(t("Against a real region"), anchor=False)
viewing.region_and_date(selection)
viewing.ask_population(selection)
region = selection.regions[0]
left, right = st.columns(2)
with left:
    paths = {name: run_indicators(run) for name, run in runs.items()}
    chart(risk_paths(t("Risk diagram of the models"), paths), "model-risk")
st.session_state["simulated"] = selection.simulated
with right, plain_errors(st.info):
    selection.need_covid()
    observed, name = indicators_of(selection), selection.name(region)
    path = {name: (observed.a14[region], observed.rt7[region])}
    chart(risk_paths(t("Risk diagram: {region}", region=name), path), "region-risk")
laboratory.fit_section(selection)
