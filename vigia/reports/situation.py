"""A region's situation report: the sections of the Overview, Province and Forecast pages."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from analytics.messages import InputError, Remark
from data.messages import some
from vigia.reports.html_page import Link, render_page
from vigia.results.exports import Table
from vigia.results.forecast.forecasts import plain_table
from vigia.results.keeping import kept
from vigia.results.selection import INDICATOR_DAYS, Selection
from vigia.results.series.daily import (
    cases_table,
    checks_table,
    indicators_table,
    rt_table,
    weekly_indicators,
)
from vigia.results.series.weeks import numbered
from vigia.results.status.rating import ZONE
from vigia.translations import Message, day, t
from vigia.views import (
    attention,
    channel,
    curves,
    forecast,
    maps,
    ranking,
    season,
    summary,
    viruses,
)
from vigia.views.section import Section
from vigia.views.subject import Subject, first_subject
from vigia.wording.age import data_age, is_stale
from vigia.wording.readers import lines_for_readers
from vigia.wording.reading import reading_summary
from vigia.wording.weeks import week_ending

# The sections of a report, and of each page of the site, in order.
SECTIONS: tuple[Callable[[Subject], Section], ...] = (
    summary.headline,
    maps.province_map,
    summary.tiles,
    forecast.coming_week,
    forecast.intensive_care,
    attention.needs_attention,
    ranking.ranking_table,
    ranking.rating_explained,
    curves.cases,
    forecast.fan,
    channel.channel_behind_the_zone,
    season.season_so_far,
    curves.reproduction,
    curves.risk_path,
    ranking.positions,
    *viruses.SECTIONS,
)
_indicators_table = kept(indicators_table, 8)


def situation_report(selection: Selection) -> str:
    """One HTML file, with no scripts or outside references, for the one region asked for."""
    if len(selection.query.regions) > 1:
        raise InputError("A report is for one region. Give a single --region.")
    return region_page(first_subject(selection, browsing=False).at_home, {})


def region_page(
    subject: Subject,
    links: Mapping[str, str],
    menu: Sequence[Link] = (),
    downloads: Sequence[Link] = (),
) -> str:
    """A region's report as HTML. Other regions lead to their `links`."""
    selection, about = subject.selection, subject.selection.snapshot.about
    title = t(
        "{disease} in {region}, {week}",
        disease=selection.event_name,
        region=subject.name,
        week=week_ending(selection, selection.last_day),
    )
    source = t("Source: {source}, as of {day}.", source=about.source, day=day(about.date))
    age = f" {data_age(selection)}." if is_stale(selection) else ""
    simulated = t("SIMULATED DATA: these figures describe no real epidemic.")
    return render_page(
        title,
        [*sections_of(subject), Section("populations", notices=_missing_populations(subject))],
        dates=f"{source} {t('Written on {day}.', day=day(date.today()))}{age}",
        warning=simulated if selection.simulated else "",
        cautions=_cautions(subject),
        notes=[] if selection.simulated else reading_summary(about.report),
        links={region: link for region, link in links.items() if region != subject.region},
        menu=menu,
        downloads=downloads,
    )


def sections_of(subject: Subject) -> list[Section]:
    """The report's sections. One that the data cannot give leaves only its reason, as a notice."""
    subject.selection.need_days(INDICATOR_DAYS)
    sections = []
    for build in SECTIONS:
        try:
            sections.append(build(subject))
        except InputError as reason:
            sections.append(Section("missing", notices=[reason]))
    return sections


def command_tables(subject: Subject) -> dict[str, Table]:
    """The tables that the commands of these names give for the region, where the data allows.

    Weekly data has a row for each week.
    """
    selection, weekly = subject.selection, subject.is_weekly
    indicators = _indicators_table(selection)
    tables = {
        "cases": cases_table(selection, weekly=weekly),
        "checks": checks_table(selection),
        "indicators": weekly_indicators(selection, indicators) if weekly else indicators,
    }
    with suppress(InputError):
        tables["rt"] = numbered(selection, rt_table(selection)) if weekly else rt_table(selection)
    with suppress(InputError):
        tables["forecast"] = plain_table(subject.selection, subject.outlook())
    with suppress(InputError):
        if subject.rating is ZONE:
            tables["channel"] = channel.season_table(subject)
    return tables


def _cautions(subject: Subject) -> list[str]:
    """What must be read before any figure, the gravest first."""
    selection = subject.selection
    cautions = lines_for_readers([*selection.cautions, *replace(subject, parts=()).findings()])
    if selection.query.as_reported:
        cautions.append(t("The counts are as reported: irregular reporting is not mended."))
    return cautions


def _missing_populations(subject: Subject) -> list[Message]:
    """Name those of the region and its parts that have no population."""
    shown = subject.among(subject.region, *subject.at_home.parts)
    if names := shown.without_population():
        return [
            Remark("No population is known for {names}, so no rate is given.", names=some(names, 4))
        ]
    return []
