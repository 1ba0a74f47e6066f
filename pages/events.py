"""Every event of every dataset at a glance, and the weekly bulletin."""

import streamlit as st

from vigia.translations import t
from vigia.views import events
from vigia.widgets.elements.display import headline
from vigia.widgets.shell import frame, viewing
from vigia.widgets.shell.sections import show
from vigia.widgets.status import all_events

frame.begin(t("All events"))
asked = all_events.view_every_event()
all_events.name_damaged_datasets()
with st.spinner(t("Working…")):
    glance = all_events.glance_of(asked)
    brief = events.week_in_brief(glance)
viewing.age_notice(max(glance.watched.current, key=lambda one: one.dataset.end))
headline(brief.paragraph)
all_events.show_table(events.events_table(glance.current), glance.current)
all_events.show_alerts(glance)
if glance.watched.ended:
    label = t("Events whose data has ended ({n})", n=len(glance.watched.ended))
    fold = st.expander(label, key="ended", on_change="rerun")
    if fold.open:  # their counts are read only then
        with fold:
            all_events.show_table(events.ended_table(glance), glance.ended)
show(events.left_out(glance))
all_events.bulletin_panel(glance, asked)
