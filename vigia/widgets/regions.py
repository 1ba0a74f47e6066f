"""Widgets about regions: their ranking, their headline figures, their capacity, their report."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from analytics.forecast.ensemble import ENSEMBLE
from analytics.nowcast import Nowcast
from analytics.risk import ICU_FRACTION, NATIONAL_ICU_BEDS, Load, load_on_icu, load_on_tests
from vigia.charts.style import RISK_COLOURS, faded
from vigia.results.forecasts import Outlook, nowcast_of, outlook_of
from vigia.results.selection import Selection
from vigia.results.situation import recent_tests, situation
from vigia.translations import Message, number, percent, t
from vigia.widgets import frame
from vigia.widgets.caching import shared
from vigia.widgets.display import download, explain, kept
from vigia.wording.epidemic import risk_word, verdict

situation_of = shared(64)(situation)
_nowcast, _outlook = shared(32)(nowcast_of), shared(32)(outlook_of)


def nowcast(selection: Selection) -> tuple[Nowcast | None, list[Message]]:
    """The nowcast, computed once for all the regions of the same level."""
    return _nowcast(_with_peers(selection))


def outlook(selection: Selection, model: str = ENSEMBLE) -> Outlook:
    """The forecast, computed once for all the regions of the same level."""
    return _outlook(_with_peers(selection), (model,))


def _with_peers(selection: Selection) -> Selection:
    if selection.query.population:
        return selection
    peers = selection.only()
    if set(selection.regions) <= set(selection.snapshot.at_level("department")):
        peers = selection.only(level="department")
    return peers if set(selection.regions) <= set(peers.regions) else selection


def ranking_table(ranking: pd.DataFrame, *, covid: bool) -> None:
    """A sortable table of regions; choosing a row opens its page."""
    columns = {"name": t("Region"), "risk": t("Risk"), "p": "P", "rt7": "Rₜ⁷"}
    columns = columns if covid else {"name": t("Region"), "renewal": t("Renewal Rₜ")}
    columns |= {"a14": "A¹⁴", "week": t("Cases in 7 days"), "change": t("Weekly change")}
    columns["trend"] = t("Last 8 weeks")
    rows = ranking.assign(risk=ranking["risk"].map(risk_word))[list(columns)]
    formats: dict[str, Any] = {"week": number} | dict.fromkeys(
        ("p", "a14"), partial(number, decimals=1)
    )
    formats |= dict.fromkeys(("rt7", "renewal"), partial(number, decimals=2))
    styled = rows.style.format(formats | {"change": partial(percent, sign=True)})
    if covid:
        colours = [f"background-color: {faded(RISK_COLOURS[b], 0.45)}" for b in ranking["risk"]]
        styled = styled.apply(lambda _: colours, subset=["risk"])
    picked = st.dataframe(
        styled,
        column_config=columns
        | {"risk": st.column_config.TextColumn(t("Risk"), width=115)}
        | {"trend": st.column_config.LineChartColumn(columns["trend"], y_min=0)},
        hide_index=True,
        height="content" if len(rows) <= 30 else 600,
        placeholder="—",
        on_select="rerun",
        selection_mode="single-cell",
        key="ranking",
    )
    for row, _ in picked.selection.cells:
        frame.open_region(str(ranking.index[row]))


def headline_figures(row: pd.Series, predicted: pd.Series, of_p: str, *, covid: bool) -> None:
    """A region's figures and their change in a week; `predicted` is its P, and `of_p` its label."""
    figures = [(t("Cases in 7 days"), row["week"], row["week_before"], 0)]
    figures.append((t("A¹⁴, per 100,000"), row["a14"], row["a14_before"], 1))
    if covid:
        figures.append(("Rₜ⁷", row["rt7"], row["rt7_before"], 2))
        figures.append((of_p, predicted.iloc[-1], predicted.iloc[-8], 1))
    else:
        figures.append((t("Renewal Rₜ"), row["renewal"], row["renewal_before"], 2))
    with st.container(horizontal=True):
        for label, now, before, decimals in figures:
            change = now - before
            st.metric(
                label,
                number(now, decimals),
                number(change, decimals, sign=True) if np.isfinite(change) else None,
                delta_color="inverse",
                border=True,
            )
    st.caption(t("The arrows give the change in a week."))


def icu_settings() -> tuple[float, float]:
    """The intensive-care fraction f and the beds C, kept from page to page."""
    fraction = st.number_input(
        t("f: share of cases needing intensive care"),
        *(0.0, 1.0, ICU_FRACTION, 0.005, "%.3f"),
        **kept("icu-fraction"),
    )
    beds = st.number_input(
        t("C: beds per 100,000 (default: the national rate)"),
        *(0.0, 1e5, NATIONAL_ICU_BEDS, 1.0),
        **kept("icu-beds"),
    )
    return fraction, beds


def capacity(selection: Selection, p: float) -> None:
    """Whether the predicted cases would pass the capacity to test or to give intensive care."""
    done = recent_tests(selection)
    left, right = st.columns(2)
    with left:
        result = st.container()
        tests = st.number_input(
            t("DTL: tests per 100,000 in 14 days"),
            min_value=0.0,
            value=round(done, 1) if done >= 0 else None,
            step=10.0,
            placeholder=t("Not in this data; enter it"),
            help=t("By default, the people tested in the last 14 settled days."),
            **kept("tests", *selection.regions, done),
        )
        with result:
            _load(t("Tests"), "P", "DTL", load_on_tests(p, np.nan if tests is None else tests))
    with right:
        result, settings = st.container(), icu_settings()
        with result:
            _load(t("Intensive care"), "f·P", "C", load_on_icu(p, *settings))
    explain(
        t(
            "Tests are at risk where P passes DTL, and intensive care where f·P passes C. For the "
            "weeks after P's day, see the Forecast page."
        )
    )


def report_button(selection: Selection) -> None:
    """Download the situation report."""

    def report() -> str:
        from vigia.reports.situation import situation_report

        return situation_report(selection)

    name = f"vigia_{selection.regions[0]}_{selection.today}.html"
    download(t("Situation report (HTML)"), name, report)


def _load(what: str, demand: str, limit: str, load: Load) -> None:
    show = {True: st.error, False: st.success, None: st.info}[load.at_risk]
    figures = f"{demand} = {number(load.demand, 1)}; {limit} = {number(load.capacity, 1)}"
    show(f"**{what}: {verdict(load)}**. {figures}")
