"""Any compartmental model: its run, its structure, scenarios, phase diagrams and a sweep."""

from time import perf_counter

import streamlit as st

from analytics.messages import InputError
from analytics.simulation.compartments.solver import Method
from vigia.charts import simulation
from vigia.charts.flows import flow_diagram
from vigia.charts.series import comparison
from vigia.reports.simulation import Study, html_report, latex_report, run_animation
from vigia.results.simulations import models, run_model, run_table, thresholds
from vigia.translations import say, t
from vigia.widgets import frame, laboratory, parameters
from vigia.widgets.display import (
    chart,
    download,
    explain,
    headline,
    kept,
    mark_simulated,
    notes,
    pick,
    plain,
)
from vigia.wording import model_runs as model_sentences

frame.begin(t("Models"))
mark_simulated(t("These curves are the output of a model, not observations."))
known = {name: model for name, model in models().items() if not name.startswith("dengue")}
titles = {name: t(model.title) for name, model in known.items()}
answer = st.container()
picture, controls = st.columns([5, 2], gap="medium")
with controls:
    st.session_state["model"] = st.session_state.get("model", "sir")  # redraws it in this language
    name = st.selectbox(t("Model"), list(known), format_func=titles.__getitem__, **kept("model"))
    model = known[name]
    parameters.preset_picker(name, model.presets, model.parameters)
    change = [p for p in model.parameters if p.name.startswith("change_")]
    values = parameters.sliders(name, [p for p in model.parameters[2:] if p not in change])
    days = parameters.days_slider(name, 400)
    if change:
        with st.expander(t("A change of transmission")):
            values |= parameters.sliders(name, change)
    with st.expander(t("Advanced settings")):
        values |= parameters.sliders(name, model.parameters[:2])
        methods: dict[Method, str] = {"scipy": t("SciPy (adaptive)"), "rk4": t("RK4 (fixed step)")}
        method = pick(t("Solver"), methods, "method")
        step = st.select_slider(t("Step (days)"), [0.05, 0.1, 0.25, 0.5, 1.0], 0.1, **kept("step"))

began = perf_counter()
try:
    run = run_model(model, values, days, step, method)
except InputError as error:  # at the top, where it is seen
    answer.error(plain(say(error)))
    frame.stop()
study = Study(model, run, perf_counter() - began, *thresholds(model, run))
with answer:
    headline(model_sentences.run_summary(run, study.r0))
with picture:
    chart(simulation.compartments(titles[name], run), "run")
    notes(run.remarks)
    st.caption(model_sentences.settling(study.equilibrium))
    st.graphviz_chart(flow_diagram(model))
    st.caption(model_sentences.legend(model))
    explain(
        t(
            "People move between compartments at the rates on the arrows. R₀ is how many people "
            "one case infects at the start; above 1, the infection spreads."
        )
    )
    st.latex(laboratory.equations(model))

pinned = st.session_state.setdefault("pinned", {})
with st.container(horizontal=True):
    if st.button(t("Pin this scenario"), icon=":material/push_pin:", disabled=len(pinned) >= 7):
        pinned[f"{len(pinned) + 1}. {model_sentences.scenario(model, run)}"] = run
    if pinned:
        st.button(t("Clear pinned scenarios"), on_click=pinned.clear)
    download(t("Run (CSV)"), f"{name}.csv", lambda: run_table(run).to_csv())
    download(t("Animation (GIF)"), f"{name}.gif", lambda: run_animation(study))
    download(t("Report (HTML)"), f"{name}.html", lambda: html_report(study))
    download(t("Report (LaTeX)"), f"{name}.tex", lambda: latex_report(study))
runs = {t("Current"): run} | pinned
if pinned:
    curves = {label: simulation.thinned(one).set_index("t")["I"] for label, one in runs.items()}
    chart(comparison(t("Infectious people, by scenario"), t("People"), curves, t("Day")), "pinned")

left, right = st.columns(2)
with left:
    chart(simulation.phase_plane(runs), "phase")
with right:
    chart(simulation.derivatives(run), "derivatives")
if st.toggle(t("Sweep two parameters"), **kept("sweeping")):
    laboratory.sweep_section(model, values, days)
