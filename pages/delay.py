"""How many days ahead the prediction fits best."""

import streamlit as st

from analytics.delay import best_delay
from vigia.charts.accuracy import error_by_delay
from vigia.results.prediction_errors import POOLED, delay_table, mean_errors
from vigia.translations import t
from vigia.widgets import choices, frame, predicting, viewing
from vigia.widgets.display import chart, download, explain, headline, kept, notes, table
from vigia.wording import epidemic as sentences

frame.begin(t("Delay"))
selection = viewing.view()
if len(selection.regions) == 1:
    selection = viewing.focus(selection)
    viewing.ask_population(selection)
weights = predicting.weights()
answer, picture = st.container(), st.container()
real_time = predicting.real_time_switch()
viewing.date_slider(selection)

result = delay_table(selection, weights=weights, real_time=real_time)
tables = {str(region): rows for region, rows in result.rows.groupby("region_id")}
pooled = tables.pop(POOLED)
best = best_delay(pooled)
with answer:
    headline(
        t("The pooled error is least at a delay of {delay} days.", delay=best),
        sentences.error_summary(t("All provinces"), mean_errors(selection, weights, best), best),
    )
    if predicting.delay() == best:
        st.success(t("The Province page and its export use {delay} days.", delay=best))
    else:
        label = t("Use {delay} days on the Province page", delay=best)
        st.button(label, type="primary", on_click=choices.put, args=("delay", best))

left, right = picture.columns(2)
with left:
    chart(error_by_delay(t("Pooled error against the delay"), {t("Error of P"): pooled}), "pooled")
with right:
    place = st.container()
    shown = st.multiselect(
        t("Regions"),
        list(tables),
        list(tables)[:3],
        selection.name,
        placeholder=t("Choose regions"),
        **kept("delays", selection.dataset.version),
    )
    with place:
        lines = {selection.name(region): tables[region] for region in shown}
        chart(error_by_delay(t("Error against the delay, by region"), lines), "regions")
explain(
    t(
        "P is compared with A¹⁴ some days later, for each delay. The pooled error is the mean of "
        "the provinces' means, and its bar the standard error across provinces."
    ),
    r"\mathrm{MAE}(r) = \operatorname{mean}_t \left| P_t - A_{t+r}^{14} \right|",
)
notes(selection.notices + weights.notices)
predicting.weights_picker()

by_region = result.rows[result.rows["region_id"] != POOLED]
wide = by_region.pivot(index="region_id", columns="delay", values="mae").rename(
    columns="r = {}".format
)
wide.insert(0, t("Best delay"), [best_delay(tables[region]) for region in wide.index])
wide.insert(0, t("Region"), [selection.name(region) for region in wide.index])
table(wide, decimals=1)
download(t("Table (CSV)"), "delay.csv", result.to_csv)
