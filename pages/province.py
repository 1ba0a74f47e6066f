"""One region in detail: the country, a province or a department."""

import streamlit as st

from vigia.charts import series
from vigia.charts.risk import risk_paths
from vigia.results.daily import indicators_of, predictions_table, rt_table
from vigia.translations import t
from vigia.widgets import choices, frame, peers, predicting, regions, viewing
from vigia.widgets.display import (
    chart,
    download,
    explain,
    headline,
    kept,
    notes,
    pick,
    plain_errors,
)
from vigia.wording import epidemic as sentences

frame.begin(t("Province"))
everyone = viewing.view()
selection = viewing.focus(everyone)
region, covid = selection.regions[0], selection.snapshot.covid
weights, delay = predicting.weights(), predicting.delay()
now = regions.situation_of(selection).iloc[0]
rt, rt7, a14, _ = (values[region] for values in indicators_of(selection))
with_risk = covid and a14.notna().any()

headline(sentences.region_state(selection, now))
viewing.region_and_date(selection)
viewing.ask_population(selection)
predicted = indicators_of(selection, weights).p[region]
regions.headline_figures(now, predicted, predicting.label(selection), covid=covid)

diagram = st.container()
with st.container(horizontal=True, vertical_alignment="bottom"):
    spans = {90: t("90 days"), 30: t("30 days"), 100_000: t("All")}
    days = pick(t("Period shown"), spans, **kept("days"))
    log = with_risk and st.toggle(t("Log axis"), **kept("log"))
if with_risk:
    with diagram:
        title = t("Risk diagram: {region}", region=now["name"])
        chart(risk_paths(title, {now["name"]: (a14.tail(days), rt7.tail(days))}, log=log), "risk")
    explain(
        t(
            "Across, how many cases there are; up, how fast they spread. The colour is their "
            "product P, so moving up or to the right raises the risk."
        ),
        r"R_t = \min\left(4, \frac{N_{t-1} + N_t + N_{t+1}}{N_{t-6} + N_{t-5} + N_{t-4}}\right)",
        r"R_t^7 = \frac{1}{7} \sum_{i=-3}^{3} R_{t+i} \qquad P_t = R_t^7 \, A_t^{14}",
        r"A_t^{14} = \frac{100\,000}{\text{pop.}} \sum_{i=0}^{13} N_{t-i}",
    )

left, right = st.columns(2)
with right, plain_errors(st.info):
    renewal = rt_table(selection)
    chart(series.reproduction(rt.tail(days), rt7.tail(days), renewal.rows), "rt")
    latest = renewal.rows[renewal.rows["date"] == rt.index[-1]]
    for _, posterior in latest.iterrows():
        st.caption(sentences.pace(posterior, selection.serial_interval))
    explain(
        t("The renewal Rₜ divides a week's cases by the infectiousness of the cases before them."),
        r"R_t \sim \Gamma\left(1 + \sum_{s=t-6}^{t} N_s,\; 0.2 + \sum_{s=t-6}^{t} \Lambda_s\right)",
        r"\Lambda_s = \sum_k w_k N_{s-k}",
    )
    notes(renewal.notices)

if with_risk:
    st.subheader(t("Prediction"), anchor=False)
    predictions = predictions_table(selection, weights, delay)
    if len(predictions.rows):
        chart(series.prediction(a14.tail(days), predictions.rows, delay), "prediction")
    notes(weights.notices)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        predicting.weights_picker()
        st.number_input(t("Days ahead"), 1, 28, width=140, **choices.bound("delay", delay, 7))
        scope = pick(t("Export"), {"one": t("This region"), "all": t("All regions")}, "scope")
        exported = selection if scope == "one" else everyone
        download(
            t("Export predictions (CSV)"),
            f"predictions_{region if scope == 'one' else scope}_{selection.today}.csv",
            lambda: predictions_table(exported, weights, delay).to_csv(),
            type="primary",
        )
    st.subheader(t("Capacity"), anchor=False)
    regions.capacity(selection, predicted.iloc[-1])

if a14.notna().any():
    peers.compare(everyone, selection, a14.tail(days))
regions.report_button(selection)

with left:  # the nowcast is the slowest part, so it comes last
    completed, remarks = regions.nowcast(selection)
    reported = selection.snapshot.cases[region]
    chart(series.daily_cases(reported, selection.trim, completed, days), "cases")
    if selection.trim:
        st.caption(t("The last {n} days are incomplete, and left out.", n=selection.trim))
    notes(remarks)
