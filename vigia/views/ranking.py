"""A subject's parts side by side: in a table, on the risk diagram, and week by week."""

from collections.abc import Sequence
from functools import partial
from math import isnan, nan

import pandas as pd

from data.regions import province_of
from vigia.charts.overview import heat_map
from vigia.charts.risk import risk_positions
from vigia.charts.weeks import by_week
from vigia.results.series.denominators import denominators_of
from vigia.results.status.incidence import weekly_incidence
from vigia.results.status.levels import rests_on_few_tests
from vigia.results.status.rating import RISK
from vigia.results.status.regions import Status, any_rated
from vigia.translations import day, number, percent, place, say, t
from vigia.views.section import Column, Grid, Section
from vigia.views.subject import Subject
from vigia.wording.epidemic import rounded
from vigia.wording.status import caveat_words, level_word
from vigia.wording.trend import trend_legend, trend_method, trend_word
from vigia.wording.weeks import day_and_month, week_name

_ONE_DECIMAL, _TWO_DECIMALS = partial(number, decimals=1), partial(number, decimals=2)


def ranking_table(subject: Subject) -> Section:
    """The parts in the latest week, worst first. A column that would be empty is left out."""
    selection, rating, rows = subject.selection, subject.rating, subject.ranking()
    if not rows:
        return Section("ranking")
    columns = {"name": Column(t("Region"), _names(subject, rows))}
    if any_rated(rows):
        colours = [rating.colour(row.level, doubtful=row.doubtful) for row in rows]
        columns["rating"] = Column(t(rating.name), list(map(level_word, rows)), colours=colours)
    trends, legend = list(map(trend_word, rows)), trend_legend()
    columns["trend"] = Column(t("Trend"), trends, colours=[legend[word] for word in trends])
    columns["renewal"] = Column("Rₜ", [row.rt.value for row in rows], _TWO_DECIMALS)
    columns |= _week_columns(rows)
    columns |= _thesis_columns(rows) if rating is RISK else _incidence_columns(rows)
    if any(notes := [caveat_words(selection, row) for row in rows]):
        columns["note"] = Column(t("Note"), notes)
    columns["curve"] = Column(t("Last 8 weeks"), [list(row.curve) for row in rows], curves=True)
    columns = {key: column for key, column in columns.items() if not column.is_empty}
    week = week_name(selection, rows[0].week)
    heading = t("By region, {week}", week=week)
    if subject.among_countries:
        heading = t("All countries, {week}", week=week)
    return Section("ranking", heading, table=Grid(columns, [row.region for row in rows]))


def estimate_column(rows: Sequence[Status]) -> Column:
    """The estimates, without those that equal the reported count: rounding would change them."""
    estimates = [nan if row.estimate_is_reported else row.estimate.value for row in rows]
    return Column(t("Estimated"), estimates, rounded)


def _week_columns(rows: list[Status]) -> dict[str, Column]:
    """The week's cases as reported, their estimate, and their change once the week is complete."""
    is_open = not any(row.complete for row in rows)
    heading = t("Cases so far") if is_open else t("Cases")
    columns = {"week": Column(heading, [row.reported for row in rows], number)}
    columns["estimate"] = estimate_column(rows)
    if not is_open:
        changes = [row.change for row in rows]
        columns["change"] = Column(t("Weekly change"), changes, partial(percent, sign=True))
    return columns


def _thesis_columns(rows: list[Status]) -> dict[str, Column]:
    """P, R_t^7 and A^14. P's heading names their settled day, if the week ends later."""
    settled = rows[0].settled_day
    when = f", {day_and_month(settled)}" if settled < rows[0].week.end else ""
    return {
        "p": Column(f"P{when}", [row.p.now for row in rows], _ONE_DECIMAL),
        "rt7": Column("Rₜ⁷", [row.rt7.now for row in rows], _TWO_DECIMALS),
        "a14": Column("A¹⁴", [row.a14.now for row in rows], _ONE_DECIMAL),
    }


def _incidence_columns(rows: list[Status]) -> dict[str, Column]:
    """The week's incidence and the season's cases."""
    return {
        "incidence": Column(t("Per 100,000"), [row.incidence for row in rows], _ONE_DECIMAL),
        "season": Column(t("Season so far"), [row.season.cumulative for row in rows], number),
    }


def _names(subject: Subject, rows: list[Status]) -> list[str]:
    """The rows' names. The departments of a single province need not each repeat its name."""
    if len(rows) > 1 and len({province_of(row.region) for row in rows}) == 1:
        return [subject.selection.snapshot.regions["name"][row.region] for row in rows]
    return [place(row.name) for row in rows]


def rating_explained(subject: Subject) -> Section:
    """How to read the rating, the trend and the rates, and the notices on the counts."""
    subject = subject.at_home
    rows = subject.ranking() or [subject.status]
    shown = subject.among(subject.region, *subject.parts)
    is_risk = subject.rating is RISK
    captions = _risk_captions(subject, rows) if is_risk else _zone_captions(subject, rows)
    return Section(
        "rating",
        captions=[*captions, trend_method(), *rates_explained(subject)],
        formulas=[r"P_t = R_t^7 \, A_t^{14}"] if is_risk else [],
        notices=shown.notices + subject.findings(),
    )


def rates_explained(subject: Subject) -> list[str]:
    """A caption that names the populations of the region and its parts, if any is known."""
    sources = denominators_of(subject.selection, dict.fromkeys([subject.region, *subject.parts]))
    named = "; ".join(map(say, sources))
    return [t("Rates are per 100,000 people, by {basis}.", basis=named)] if sources else []


def _risk_captions(subject: Subject, rows: list[Status]) -> list[str]:
    captions = [t(RISK.method)]
    if (settled := rows[0].settled_day) < rows[0].week.end:
        captions.append(
            t("These need settled counts, so they are those of {day}.", day=day(settled))
        )
    if rests_on_few_tests(subject.selection):
        captions.append(
            t(
                "The bands were made for mass testing. Few people are tested since 2023, so the "
                "risk may stay low through a wave: go by the trend."
            )
        )
    if any(isnan(row.p.now) and not isnan(row.a14.now) for row in rows):
        captions.append(
            t("Risk is unknown where recent cases are too few or too patchy to give an Rₜ⁷.")
        )
    return captions


def _zone_captions(subject: Subject, rows: list[Status]) -> list[str]:
    if not any_rated(rows):
        return [t("There are no zones, since an endemic channel needs three earlier years.")]
    captions = [t(subject.rating.method)]
    if years := subject.selection.excluded_years:
        captions.append(t("Left out of the channel: {years}.", years=", ".join(map(str, years))))
    return captions


def positions(subject: Subject) -> Section:
    """The parts on one risk diagram. It has no figure unless some part has a P above zero."""
    rows = subject.at_home.ranking()
    if not any(row.p.now > 0 for row in rows):
        return Section("positions")
    hollow = t("A hollow dot has few cases or an unsteady Rₜ⁷.")
    return Section("positions", figure=risk_positions(rows, log=True), captions=[hollow])


def week_by_week(subject: Subject) -> Section:
    """The parts' incidence in each settled week as a heat map, worst first."""
    rows = subject.ranking()
    if all(isnan(row.population) for row in rows):
        unknown = t("Some populations are unknown. Open a region to enter its population.")
        return Section("heat", sentences=[unknown])
    names = pd.Series({row.region: row.name for row in rows})
    figure = heat_map(weekly_incidence(subject.among(*subject.parts)), names)
    return Section("heat", figure=by_week(figure) if subject.is_weekly else figure)
