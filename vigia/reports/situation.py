"""The situation report for one region: what the Overview, Province and Forecast pages say."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from analytics.messages import InputError
from analytics.risk import load_on_icu
from data.regions import is_department
from vigia.charts import series
from vigia.charts.risk import risk_paths, risk_positions
from vigia.reports.drawing import render_page
from vigia.results.daily import indicators_of, rt_table
from vigia.results.forecasts import Outlook, fan_of, next_week, outlook_of, plain_table, week_ends
from vigia.results.selection import Selection
from vigia.results.situation import situation
from vigia.translations import day, number, percent, say, t
from vigia.wording import epidemic as sentences

_DAYS = 90
_MOST_ROWS = 30
Rows = tuple[Sequence[str], list[Sequence[str]]]


def situation_report(selection: Selection) -> str:
    """One HTML file, with no scripts or outside references, for the selection's first region."""
    if len(selection.query.regions) > 1:
        raise InputError("A report is for one region. Give a single --region.")
    region, about = selection.regions[0], selection.snapshot.about
    one = selection.only(region, population=selection.query.population)
    now, parts = situation(one).iloc[0], _parts(selection, region)
    outlook, renewal = outlook_of(one), rt_table(one)
    paragraphs = [sentences.region_state(one, now), sentences.where_it_is(one, parts)]
    latest = renewal.rows[renewal.rows["date"] == one.cases.index[-1]]
    paragraphs += [sentences.pace(row, one.serial_interval) for _, row in latest.iterrows()]
    coming = next_week(outlook, [region]).iloc[0]
    paragraphs.append(sentences.coming_week(now["name"], coming, week_ends(outlook.day, [1])[0]))
    if len(parts) > 1 and set(parts.index) <= set(one.provinces):
        paragraphs.append(sentences.likely_to_worsen(one, next_week(outlook, list(parts.index))))
    notes = [t("Source: {source}, as of {day}.", source=about.source, day=day(about.date))]
    if pd.notna(now["p"]):
        icu = sentences.verdict(load_on_icu(now["p"]))
        paragraphs.append(
            t("Intensive care, at the national rate of beds: {verdict}.", verdict=icu)
        )
        notes.append(
            t(
                "P = Rₜ⁷ × A¹⁴ predicts the cases in 14 days per 100,000 people, a week ahead. "
                "Risk is low below 30, moderate from 30, moderate-high from 70 and high from 100."
            )
        )
    if one.trim:
        notes.append(t("The last {n} days are incomplete, and left out.", n=one.trim))
    others = parts.drop(region, errors="ignore")
    asking = [one.population_request()] if one.without_population() else []
    return render_page(
        _charts(one, outlook, renewal.rows, parts),
        title=t(
            "{disease} in {region}, {day}",
            disease=about.disease,
            region=now["name"],
            day=day(one.today),
        ),
        warning=t("SIMULATED DATA: these figures describe no real epidemic.")
        if one.simulated
        else "",
        paragraphs=paragraphs,
        tables=[
            _figures(one, pd.concat([situation(one), others.head(_MOST_ROWS)])),
            _coming_weeks(one, outlook),
        ],
        notes=notes + [say(notice) for notice in (*renewal.notices, *outlook.notices, *asking)],
    )


def _parts(selection: Selection, region: str) -> pd.DataFrame:
    """The situation of the provinces of a country, or of the departments of a province."""
    if region in selection.snapshot.at_level("country") or not selection.query.regions:
        inside = selection.provinces if selection.provinces != [region] else []
    else:
        departments = filter(is_department, selection.snapshot.regions.index)
        inside = [other for other in departments if other[:2] == region]
    return situation(selection.only(*inside)) if inside else situation(selection).iloc[:0]


def _figures(selection: Selection, rows: pd.DataFrame) -> Rows:
    columns = {
        t("Region"): rows["name"],
        t("Cases in 7 days"): rows["week"].map(number),
        t("Weekly change"): rows["change"].map(lambda change: percent(change, sign=True)),
        "A¹⁴": rows["a14"].map(lambda value: number(value, 1)),
        t("Renewal Rₜ"): rows["renewal"].map(lambda value: number(value, 2)),
    }
    if selection.snapshot.covid:
        columns["Rₜ⁷"] = rows["rt7"].map(lambda value: number(value, 2))
        columns["P"] = rows["p"].map(lambda value: number(value, 1))
        columns[t("Risk")] = rows["risk"].map(sentences.risk_word)
    return list(columns), list(zip(*columns.values(), strict=True))


def _coming_weeks(selection: Selection, outlook: Outlook) -> Rows:
    header = (t("Week ending"), t("Forecast"), t("50% interval"), t("95% interval"))
    if pd.isna(outlook.quantiles(selection.regions[0], "wk inc case")[1:]).any():
        return header, []
    weeks = plain_table(selection, outlook).rows.query("target == 'wk inc case' and horizon > 0")
    return header, [
        (
            day(week.target_end_date),
            number(week.median),
            f"{number(week.q25)} – {number(week.q75)}",
            f"{number(week.q025)} – {number(week.q975)}",
        )
        for week in weeks.itertuples()
    ]


def _charts(
    selection: Selection, outlook: Outlook, renewal: pd.DataFrame, parts: pd.DataFrame
) -> list[go.Figure]:
    region = selection.regions[0]
    name, reported = selection.name(region), selection.snapshot.cases[region]
    rt, rt7, a14, p = (values[region].tail(_DAYS) for values in indicators_of(selection))
    title = t("{region}: forecast made on {day}", region=name, day=day(outlook.day))
    charts = [
        series.daily_cases(reported, selection.trim, outlook.nowcast, _DAYS),
        series.fan(title, t("Cases a week"), *fan_of(selection, outlook, selection, "wk inc case")),
        series.reproduction(rt, rt7, renewal),
    ]
    if parts["p"].notna().any():
        charts.insert(0, risk_positions(parts, log=True))
    if p.notna().any():
        charts.insert(0, risk_paths(t("Risk diagram: {region}", region=name), {name: (a14, rt7)}))
    return charts
