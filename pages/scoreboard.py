"""How each model's past forecasts did."""

import streamlit as st

from analytics.forecast.backtest import summarise
from vigia.charts.accuracy import scores_by
from vigia.results import scoreboard
from vigia.translations import number, percent, t
from vigia.widgets import frame, viewing
from vigia.widgets.display import (
    chart,
    download,
    explain,
    headline,
    kept,
    notes,
    pick,
    table,
)
from vigia.widgets.waiting import long_result

frame.begin(t("Scoreboard"))
selection = viewing.view()
days, models = scoreboard.origins(selection), scoreboard.models_for(selection)
scores = long_result(
    t("Replaying past forecasts"),
    ("backtest", selection),
    lambda progress: scoreboard.backtest(selection, days, models, progress),
)
answer, picture = st.container(), st.container()

scored = sorted(scores["origin"].unique())
left, right = st.columns([2, 3], gap="large")
with left:
    scales = {"relative_wis": t("Per 100,000"), "relative_wis_log": t("Log scale")}
    scale = pick(t("Scale of the score"), scales, "scale")
if len(scored) > 1:
    period = right.select_slider(
        t("Forecast dates"),
        scored,
        (scored[0], scored[-1]),
        **kept("scored", scored[0], scored[-1], len(scored)),
    )
    scores = scores[scores["origin"].between(*period)]
overall = scoreboard.backtest_table(selection, scores)
first = overall.rows.iloc[0]
with answer:
    headline(
        t(
            "A week ahead, the ensemble's score is {score} times the baseline's (lower is better), "
            "and its 95% intervals held {coverage} of the outcomes.",
            score=number(first[scale], 2),
            coverage=percent(first["coverage_95"]),
        )
    )
for column, (score, title, unit, ideal) in zip(
    picture.columns(2),
    (
        (scale, t("Score against the baseline's"), t("Relative WIS"), 1),
        ("coverage_95", t("Outcomes within the 95% interval"), t("Share"), 0.95),
    ),
    strict=True,
):
    with column:
        by_horizon = overall.rows.pivot(index="horizon", columns="model", values=score)[models]
        chart(scores_by(title, unit, t("Weeks ahead"), by_horizon, ideal), score[:8])
explain(
    t(
        "Each forecast is made again from only what was known on its day. The weighted interval "
        "score (WIS) punishes both misses and wide intervals; the baseline repeats the last week."
    ),
    r"\mathrm{WIS} = \frac{2}{23} \sum_\tau "
    r"\max\left(\tau (y - q_\tau), (\tau - 1)(y - q_\tau)\right)",
)
st.caption(
    t(
        "`potential` is the prediction P; `trend` a growth that fades; `renewal` the renewal "
        "equation; `growth` a regression over all provinces; `ensemble` the median of those three."
    )
)
notes(overall.notices)

labels = {"model": t("Model"), "region": t("Region"), "horizon": t("Weeks ahead")}
labels |= {scale: t("Relative WIS"), "mae": t("Error of the median"), "mae_a14": t("Error in A¹⁴")}
labels |= {"coverage_50": t("50% coverage"), "coverage_95": t("95% coverage")}
by = pick(t("Table"), {"horizon": t("By model"), "region": t("By province")}, "by")
detail = scoreboard.backtest_table(selection, scores, by)
rows = detail.rows
if by == "region":
    model = st.selectbox(
        t("Model"), rows["model"].unique(), **kept("scored-model", selection.dataset.version)
    )
    rows = rows[rows["model"] == model].sort_values(["region", "horizon"])
table(rows[[column for column in labels if column in rows]].rename(columns=labels))
download(t("Scores (CSV)"), "scores.csv", detail.to_csv)

weekly = summarise(scores[scores["horizon"] == 1], ["model", "origin"])
through_time = weekly.pivot(index="origin", columns="model", values=scale)[["ensemble"]]
title = t("The ensemble's score a week ahead, by forecast date")
chart(scores_by(title, t("Relative WIS"), "", through_time, 1), "time")
