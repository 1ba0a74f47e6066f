"""How bad it is, where, and what next week brings."""

import streamlit as st

from vigia.charts.overview import heat_map, tile_map
from vigia.charts.risk import risk_positions
from vigia.charts.series import comparison
from vigia.results.forecasts import next_week, week_ends
from vigia.results.situation import weekly_incidence
from vigia.translations import t
from vigia.widgets import frame, viewing
from vigia.widgets.display import chart, explain, headline, notes, plain, plain_errors
from vigia.widgets.regions import outlook, ranking_table, report_button, situation_of
from vigia.wording import epidemic as sentences

frame.begin(t("Overview"))
selection = viewing.view()
if len(selection.regions) == 1:
    selection = viewing.focus(selection)
covid = selection.snapshot.covid
situation = situation_of(selection)
whole = situation.loc[selection.regions[0]]
ranking = situation[situation.index.isin(selection.provinces)]

if selection.snapshot.at_level("country") or len(ranking) == 1:
    headline(sentences.region_state(selection, whole), sentences.where_it_is(selection, ranking))
else:
    headline(sentences.where_it_is(selection, ranking))
coming_week = st.empty()

picks = []
mapped = selection.snapshot.about.argentine and len(ranking) > 1
left, right = st.columns([2, 3]) if mapped else (st.container(), st.container())
with left:
    if mapped:
        picks.append(chart(tile_map(ranking, by_risk=covid), "map", clickable=True))
with right:
    if covid and ranking["p"].notna().any():
        picks.append(chart(risk_positions(ranking, log=True), "positions", clickable=True))
    elif not covid:
        weeks = weekly_incidence(selection).tail(52)
        worst = {name: weeks[region] for region, name in ranking["name"].head(5).items()}
        chart(comparison(t("Cases per 100,000 in each week"), t("Per 100,000"), worst), "curves")
        st.info(t("The COVID-19 risk bands do not apply here, so regions go by incidence."))
    if len(selection.regions) == 1:
        viewing.ask_population(selection)
    elif selection.without_population():
        st.info(t("Some populations are unknown. Open a region to enter its population."))
for picked in picks:
    for point in picked.selection.points:
        if point.get("id") in ranking.index:
            frame.open_region(point["id"])

viewing.date_slider(selection)
if covid:
    explain(
        t(
            "P multiplies the cases of the last 14 days by how fast they spread. Risk is low "
            "below 30, moderate from 30, moderate-high from 70 and high from 100. Click a "
            "province to open it."
        ),
        r"P_t = R_t^7 \, A_t^{14}",
    )
if covid and (ranking["a14"].notna() & ranking["p"].isna()).any():
    st.caption(t("Risk is unknown where recent cases are too few or too patchy to give an Rₜ⁷."))
notes(selection.notices)
caveats = st.container()

st.subheader(t("Ranking"), anchor=False)
ranking_table(ranking, covid=covid)
if ranking["a14"].notna().any():
    chart(heat_map(weekly_incidence(selection), ranking["name"]), "heat")
report_button(selection)

# The forecast is the slowest part, so it comes last and fills its place at the top.
with coming_week.container(), plain_errors(st.caption):
    ahead = outlook(selection)
    first = next_week(ahead, selection.regions[:1]).iloc[0]
    lines = [sentences.coming_week(whole["name"], first, week_ends(ahead.day, [1])[0])]
    if len(ranking) > 1:
        lines.append(sentences.likely_to_worsen(selection, next_week(ahead, list(ranking.index))))
    if selection.trim:
        lines.insert(0, t("The {n} days since are still being reported.", n=selection.trim))
    st.markdown(plain(" ".join(lines)))
    with caveats:
        notes(ahead.notices)
