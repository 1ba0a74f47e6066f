"""The section that shows COVID-19, influenza and RSV together."""

from datetime import date

import numpy as np
import pytest
from scipy.stats import beta

from data.dataset import read_dataset
from data.sample import covid_sample
from tests.made_up_snvs import COVID_PCR, RSV_PCR, export, laboratory, report, swab
from vigia.reports.layout import lay_out
from vigia.results.selection import Query, select
from vigia.views import viruses
from vigia.views.subject import Subject

COVID, RSV = "SARS CoV-2 por PCR o LAMP", "Virus Sincicial Respiratorio"
ROWS = [
    laboratory(1, 1, COVID, 60, 30, "25 a 34"),
    laboratory(2, 1, RSV, 50, 10, "6 a 11 m"),
    laboratory(1, 2, COVID, 20, 2, "6 a 11 m"),
    laboratory(1, 2, COVID, 20, 6, "65 a 74"),
    laboratory(1, 2, RSV, 25, 0, "6 a 11 m"),
    report(2, 2, "PENDIENTE DE CARGA"),
]


@pytest.fixture
def subject(write):
    return lambda rows: Subject(select(read_dataset(write(export(rows))), Query()))


def test_positives_are_stacked_by_week(subject):
    section = viruses.positives(subject(ROWS))
    found = {trace.name: list(trace.y) for trace in section.figure.data}
    assert found == {"COVID-19": [30, 8], "RSV": [10, 0]}
    assert "week 2 of 2025, 5–11 Jan: COVID-19, 8 of 40 (20%;" in section.paragraph
    assert section.paragraph.endswith(". The last week is incomplete.")
    # Without a browser, the bar of both is drawn first and that of COVID-19 over it.
    both, covid = (1 - shape.y[1] for shape in lay_out(section.figure).shapes)
    assert both / covid == pytest.approx(40 / 30)


def test_each_virus_has_its_own_positivity_and_interval(subject):
    lines = {trace.name: trace for trace in viruses.positivity(subject(ROWS)).figure.data}
    assert list(lines["COVID-19"].y) == [50, 20]
    assert list(lines["RSV"].y) == [20, 0]
    expected = [beta(10.5, 40.5).ppf([0.025, 0.975]), [0, beta(0.5, 25.5).ppf(0.975)]]
    assert lines["RSV"].customdata == pytest.approx(100 * np.array(expected))


def test_published_ages_hide_a_small_count_and_one_that_would_give_it_away(subject):
    def column(**how):
        table = viruses.by_age(subject(ROWS), **how).table.columns
        cells = (cell.partition(" (")[0] for cell in table["COVID-19"].values)
        return dict(zip(table["age"].values, cells, strict=True))

    assert column(discreet=False) == {"6-11 m": "2 of 20", "25-34": "30 of 60", "65-74": "6 of 20"}
    assert column() == {"6-11 m": "—", "25-34": "30 of 60", "65-74": "—"}


def test_a_list_dates_its_positives_as_it_does_its_tests(subject):
    monday, saturday = date(2025, 3, 17), date(2025, 3, 22)  # Monday's onset is the week before
    rows = [
        swab(1, COVID_PCR, "Detectable", day=monday),
        swab(2, RSV_PCR, "Negativo", day=saturday),
    ]
    said = viruses.positives(subject(rows)).paragraph
    assert (
        said
        == "Positives in Santa Fe in week 12 of 2025, 16–22 Mar: COVID-19, 1 of 1; RSV, 0 of 1."
    )


def test_flunet_has_the_section_and_no_population(write):
    header = "COUNTRY_AREA_TERRITORY,MMWR_WEEKSTARTDATE,SPEC_PROCESSED_NB,INF_ALL,RSV\n"
    rows = "Argentina,2024-06-02,100,10,30\nArgentina,2024-06-09,200,50,20\n"
    selection = select(read_dataset(write(header + rows)), Query())
    lines = {
        t.name: list(t.y) for t in viruses.positivity(Subject(selection)).figure.data if t.name
    }
    assert lines == {"Influenza": [10, 25], "RSV": [30, 10]}
    assert selection.population.isna().all()


def test_data_without_viruses_has_no_such_section():
    subject = Subject(select(covid_sample(), Query()))
    for build in viruses.SECTIONS:
        section = build(subject)
        assert (section.heading, section.figure, section.table) == ("", None, None)
