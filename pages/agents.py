"""The agent model of dengue in a town: replicates, a map, and the paper's two experiments."""

from datetime import date

import streamlit as st

from analytics.simulation.agents.parameters import CONTROL, INFECTION, TOWN
from analytics.simulation.agents.replicates import (
    EXPERIMENTS,
    OUTBREAK_CASES,
    PAPER_RUNS,
    run_replicates,
    summarise,
)
from vigia.charts import dengue as charts
from vigia.results.dengue import mean_mosquitoes, replicates_table
from vigia.translations import day, number, percent, t
from vigia.widgets import climate, frame, parameters
from vigia.widgets.display import chart, download, explain, headline, kept, mark_simulated, pick
from vigia.widgets.waiting import result_on_request

frame.begin(t("Dengue agents"))
mark_simulated(t("These curves are the output of a model, not observations."))
answer = st.container()
picture, controls = st.columns([5, 2], gap="medium")
with controls:
    year = st.number_input(t("Season, from 1 July of"), 1950, 2099, 2016, **kept("season"))
    values = parameters.sliders("agents", INFECTION[:2])
    replicates = st.slider(t("Runs"), 2, 60, 10, **kept("replicates"))
    weather = climate.weather_picker(date(year, 7, 1), 365)
    dates = weather.days.index
    st.caption(t("The index case arrives on {day}.", day=day(dates[int(values["entry_day"])])))
    with st.expander(t("Control")):
        values |= parameters.sliders("agents", CONTROL)
    with st.expander(t("Advanced settings")):
        values |= parameters.sliders("agents", INFECTION[2:] + TOWN)
        threshold = st.number_input(
            t("Local cases that make an outbreak"), 1, 1000, OUTBREAK_CASES, **kept("threshold")
        )
        seed = st.number_input(t("Seed"), 0, 2**31, 0, **kept("agents-seed"))
settings = (weather.days, values, replicates, seed)

with picture:
    explain(
        t(
            "People move hourly between home, work and other places. Mosquitoes breed in "
            "containers as the weather allows, and bite within 15 m. One infected person arrives; "
            "each run takes a few seconds, and chance decides whether an outbreak follows."
        ),
        r"d(T) = r\, \frac{T}{298}\, "
        r"\frac{e^{(H_a/R)(1/298 - 1/T)}}{1 + e^{(H_h/R)(1/T_{12} - 1/T)}}",
    )
    outcomes = result_on_request(
        t("Run the town"),
        ("agents", *settings),
        lambda progress: run_replicates(weather.days, [values], replicates, seed, progress)[0],
    )
    if outcomes:
        summary = summarise(outcomes, threshold)
        with answer:
            headline(
                t(
                    "An outbreak followed in {n} of {runs} runs: {share} (95%: {low} to {high}).",
                    n=summary.outbreaks,
                    runs=summary.runs,
                    share=percent(summary.probability),
                    low=percent(summary.low),
                    high=percent(summary.high),
                ),
                t("Mean size: {n} cases.", n=number(summary.mean_size))
                if summary.outbreaks
                else "",
            )
        if summary.outbreaks:
            chart(charts.outbreak_curves(dates, {t("Mean"): summary}), "cases")
        means = {t(label): counts for label, counts in mean_mosquitoes(outcomes, dates).items()}
        chart(charts.mosquitoes(t("Mosquito populations, mean of the runs"), means), "mosquitoes")
        chart(charts.town_map(max(outcomes, key=lambda one: len(one.cases)), dates), "map")
        download(
            t("Runs (CSV)"),
            "dengue-agents.csv",
            replicates_table(outcomes, weather, seed).to_csv,
        )
    else:
        with answer:
            headline(
                t(
                    "Will one imported case start an outbreak in a town of {n} people?",
                    n=number(values["population"]),
                )
            )

st.subheader(t("The paper's experiments"), anchor=False)
names = {
    "bites": t("People bitten for each blood meal"),
    "entry_day": t("Day on which the index case arrives"),
}
varied = pick(t("What to vary"), names, "varied")
paper = EXPERIMENTS[varied]
scenarios = [values | {varied: value} for value in paper]
st.caption(t("This takes {n} runs, or a few minutes.", n=len(scenarios) * replicates))
results = result_on_request(
    t("Run the experiment"),
    ("experiment", varied, *settings),
    lambda progress: run_replicates(weather.days, scenarios, replicates, seed, progress),
)
if results:
    labels = [day(dates[value]) if varied == "entry_day" else str(value) for value in paper]
    summaries = {
        label: summarise(runs, threshold) for label, runs in zip(labels, results, strict=True)
    }
    left, right = st.columns(2)
    with left:
        shares = [outbreaks / PAPER_RUNS for outbreaks in paper.values()]
        chart(charts.outbreak_chances(names[varied], summaries, shares), "chances")
    with right:
        chart(charts.outbreak_curves(dates, summaries), "curves")
