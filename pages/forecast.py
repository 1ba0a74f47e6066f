"""The next four weeks, with their uncertainty."""

import pandas as pd
import streamlit as st

from analytics.forecast.ensemble import ENSEMBLE
from analytics.forecast.outlook import band_probabilities, probability_over_icu
from vigia.charts.series import band_chances, fan
from vigia.results.forecasts import fan_of, hubverse_table, next_week, plain_table, week_ends
from vigia.results.scoreboard import models_for
from vigia.translations import day, t
from vigia.widgets import frame, regions, viewing
from vigia.widgets.display import chart, download, explain, headline, kept, notes, pick
from vigia.wording import epidemic as sentences

frame.begin(t("Forecast"))
everyone = viewing.view()
selection = viewing.focus(everyone)
region = selection.regions[0]
name = selection.name(region)
answer, picture = st.container(), st.container()
viewing.region_and_date(selection)
viewing.ask_population(selection)
with st.expander(t("Advanced settings")):
    model = (
        st.selectbox(
            t("Model"), models_for(selection), **kept("forecaster", selection.snapshot.covid)
        )
        or ENSEMBLE
    )
    targets = {"wk inc case": t("Cases a week"), "a14": t("Cases in 14 days per 100,000")}
    target = pick(t("What to forecast"), targets, "target")

with picture, st.spinner(t("Forecasting")):
    outlook = regions.outlook(selection, model)
ends = week_ends(outlook.day, range(1, 5))
with answer:
    headline(sentences.coming_week(name, next_week(outlook, [region], model).iloc[0], ends[0]))
with picture:
    title = t("{region}: forecast made on {day}", region=name, day=day(outlook.day))
    lines = fan_of(selection, outlook, viewing.latest(selection), target, model)
    chart(fan(title, targets[target], *lines), "fan")
    notes(selection.notices + outlook.notices)
explain(
    t(
        "The ensemble is the median of three models: a fading trend, the renewal equation, and a "
        "regression over all provinces. Intervals come from their own past errors. Move the date "
        "back to see a past forecast against its outcome."
    ),
    r"g_{h+1} = 0.65\, g_h - 10\, \frac{W_h}{\text{pop.}}, \qquad W_{h+1} = W_h\, e^{g_{h+1}}",
)

a14 = outlook.quantiles(region, "a14", model)[1:]
if selection.snapshot.covid and not pd.isna(a14).any():
    left, right = st.columns(2)
    with left:
        chart(band_chances(pd.DataFrame(map(band_probabilities, a14), ends)), "bands")
    with right:
        st.markdown(f"**{t('Probability of passing intensive-care capacity')}**")
        figures, settings = st.container(horizontal=True), regions.icu_settings()
        for end, quantiles in zip(ends, a14, strict=True):
            figures.metric(day(end), sentences.chance(probability_over_icu(quantiles, *settings)))

with st.container(horizontal=True, vertical_alignment="bottom"):
    scope = pick(t("Export"), {"one": t("This region"), "all": t("All regions")}, "scope")
    exported = selection if scope == "one" else everyone
    ahead, stem = regions.outlook(exported, model), f"{outlook.day}-vigia-{model}"
    download(
        t("Forecast (CSV)"),
        f"{stem}-plain.csv",
        lambda: plain_table(exported, ahead, model).to_csv(),
    )
    download(
        t("Hubverse format"), f"{stem}.csv", lambda: hubverse_table(exported, ahead, model).to_csv()
    )
