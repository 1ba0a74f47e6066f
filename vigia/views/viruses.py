"""COVID-19, influenza and RSV together. Each section is empty for a dataset without them."""

import pandas as pd

from analytics.severity.shares import FEWEST_TESTS
from data.vintages.layout import age_order
from vigia.charts.viruses import positivities, stacked_positives
from vigia.results.keeping import kept
from vigia.results.status.viruses import viruses_of, without_small_counts
from vigia.translations import day, t
from vigia.views.section import Column, Grid, Section
from vigia.views.subject import Subject
from vigia.wording.severity import band_name
from vigia.wording.viruses import latest_positives, positivity_text, virus_name
from vigia.wording.weeks import week_ending

_viruses = kept(viruses_of, 16)


def positives(subject: Subject) -> Section:
    """The last week's positives in a sentence, and each week's in stacked bars."""
    if not (viruses := _viruses(subject.selection)):
        return Section("viruses")
    captions = [
        t("In brackets are the positivity and its 95% interval."),
        t("A person with two viruses counts in both."),
    ]
    if subject.selection.snapshot.about.habits.lists_cases:
        captions.append(t("Weeks are those of registration, and the last results may be to come."))
    week = week_ending(subject.selection, viruses[0].weeks.index[-1])
    incomplete = max(one.incomplete for one in viruses)
    lower = t("The last {n} weeks are incomplete.", n=incomplete)
    return Section(
        "viruses",
        heading=t("Respiratory viruses"),
        sentences=[latest_positives(subject.name, week, viruses), lower if incomplete else ""],
        figure=stacked_positives(t("{region}: positives by virus", region=subject.name), viruses),
        captions=captions,
    )


def positivity(subject: Subject) -> Section:
    """Each virus's share of positive tests by week, with its interval."""
    viruses = _viruses(subject.selection)
    if not any(one.weeks["share"].notna().any() for one in viruses):
        return Section("virus-positivity")
    method = t(
        "Each virus's positives over its own tests, with a 95% interval. A week with under {n} "
        "tests has none.",
        n=FEWEST_TESTS,
    )
    title = t("{region}: positivity by virus", region=subject.name)
    return Section("virus-positivity", figure=positivities(title, viruses), captions=[method])


def by_age(subject: Subject, *, discreet: bool = True) -> Section:
    """Each virus's positives and positivity by age. With `discreet`, small counts are hidden."""
    viruses = _viruses(subject.selection)
    ages = {virus_name(one): one.ages for one in viruses if one.ages is not None}
    if not ages:
        return Section("virus-ages")
    captions = [t("Positives of those tested, with the positivity and its 95% interval.")]
    if discreet:
        ages = {name: without_small_counts(table) for name, table in ages.items()}
        captions.append(t("Counts under 5 are hidden, with any other that would give one away."))
    bands = sorted({band for table in ages.values() for band in table.index}, key=age_order)
    columns = {"age": Column(t("Age"), list(map(band_name, bands)))}
    for name, table in ages.items():
        cells = [positivity_text(row) for _, row in table.reindex(bands).iterrows()]
        columns[name] = Column(name, cells)
    ends = viruses[0].weeks.index
    heading = t(
        "Viruses by age, {start} to {end}",
        start=day(ends[0] - pd.Timedelta(days=6)),
        end=day(ends[-1]),
    )
    return Section("virus-ages", heading=heading, table=Grid(columns), captions=captions)


SECTIONS = (positives, positivity, by_age)
