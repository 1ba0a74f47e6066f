"""How bad it is, where, and what next week brings."""

import streamlit as st

from vigia.results.status.viruses import has_viruses
from vigia.translations import t
from vigia.views import curves, ranking
from vigia.views.attention import needs_attention
from vigia.views.forecast import coming_week
from vigia.views.season import has_seasons, season_so_far
from vigia.views.subject import Subject
from vigia.views.summary import headline
from vigia.widgets.elements import controls
from vigia.widgets.elements.display import plain
from vigia.widgets.shell import frame, viewing
from vigia.widgets.shell.sections import show
from vigia.widgets.status import all_events, maps, panels
from vigia.widgets.status.viruses import show_viruses

frame.begin(t("Overview"))
everyone = viewing.view()
chosen, alone = Subject(viewing.focus(everyone)), len(everyone.regions) == 1
selection = chosen.selection if alone else everyone.only(everyone.default_region)
whole = Subject(selection, everyone.provinces)
if whole.among_countries:  # a country's page is about that country
    whole = Subject(chosen.selection, everyone.provinces)
show(headline(whole))
other_events = st.container()

mapped = selection.snapshot.about.argentine and len(whole.parts) > 1
left, right = st.columns([2, 3] if mapped else [3, 2], gap="medium")
with left:
    if mapped and selection.snapshot.about.province:
        maps.department_map(whole)
    elif mapped:
        maps.country_map(whole)
    else:
        show(curves.cases(chosen))
with right:
    if chosen.region != whole.region:
        st.markdown(plain(headline(chosen).lead))
    next_week, attention = st.empty(), st.empty()
with right if mapped else st.container():
    if (positions := ranking.positions(whole)).figure:
        show(positions)
    elif mapped:
        show(curves.cases(chosen))
    elif whole.among_countries:
        show(curves.risk_path(chosen))
    if alone:
        viewing.ask_population(selection)
    elif everyone.without_population() and not whole.among_countries:
        st.caption(t("Some populations are unknown. Open a region to enter its population."))
show(ranking.rating_explained(whole))
caveats = st.container()

views = {"ranking": t("Ranking"), "weeks": t("Week by week")}
if has_viruses(everyone):
    views["viruses"] = t("Viruses")
if has_seasons(chosen):
    season = {"season": t("Season")}  # it opens first where the ranking is of other countries
    views = season | views if whole.among_countries else views | season
with controls.tabs(views, "view") as tab:
    if tab == "viruses":
        show_viruses(chosen)
    elif tab == "season":
        show(season_so_far(chosen))
    else:
        show(ranking.ranking_table(whole) if tab == "ranking" else ranking.week_by_week(whole))
        st.caption(t("Click a region to open it."))
panels.report_button(selection if alone else everyone)

# These are the slowest parts, so they come last and fill their places at the top.
with attention.container(border=True, gap="xxsmall", key="attention"):
    show(needs_attention(whole))
with next_week.container(gap="xxsmall"):
    show(coming_week(whole), small_print=caveats)
with other_events:
    all_events.other_alerts(chosen.selection)
