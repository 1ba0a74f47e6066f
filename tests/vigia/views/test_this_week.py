"""One week on a screen: what the headline, tiles, map, ranking and report say of it."""

import re
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from analytics.messages import Remark
from data.dataset import read_dataset
from data.options import ReadOptions
from tests.made_up import long_table
from vigia.reports.layout import lay_out
from vigia.reports.situation import first_subject, situation_report
from vigia.results.selection import Query, select
from vigia.results.status.regions import Estimate
from vigia.translations import set_language
from vigia.views import curves
from vigia.views.channel import endemic_channel
from vigia.views.forecast import coming_week
from vigia.views.maps import region_map
from vigia.views.ranking import estimate_column, positions, ranking_table
from vigia.views.season import season_so_far
from vigia.views.summary import headline, tiles
from vigia.wording.readers import for_readers
from vigia.wording.status import region_state

TO_WEEK_15 = (
    "ministry_weekly/informacion-publica-dengue-zika-nacional-se-1-a-15-de-2024-2024-04-24.csv"
)


@pytest.fixture
def subject_of(write):
    def subject(cases, event="Dengue", **query):
        dataset = read_dataset(write(long_table(cases)), options=ReadOptions(event=event))
        return first_subject(select(dataset, Query(**query)), browsing=False)

    return subject


def weeks(count, end="2024-04-13", **cases):
    return pd.DataFrame(cases, pd.date_range(end=end, periods=count, freq="7D", name="date"))


def years(**levels):
    """Chaco's weeks of 2019 to 2024, at one level in each year: `y2019=5`."""
    frame = weeks(275, Chaco=0)
    middles = frame.index - pd.Timedelta(days=3)
    return frame.assign(Chaco=[levels.get(f"y{day.year}", 0) for day in middles])


def test_the_file_to_week_15_leads_with_week_15(real_data):
    selection = select(read_dataset(real_data / TO_WEEK_15), Query())
    subject = first_subject(selection, browsing=False)
    lead = headline(subject).lead
    assert lead.startswith("Dengue in Argentina, week 15 of 2024, 7–13 Apr: at least 30,862 cases")
    assert ("an estimated" in lead, "Mar" in lead) == (True, False)
    assert tiles(subject).tiles[0][:2] == ("Cases, week 15", "at least 30,862")
    assert "week 15" in region_map(subject).figure.colouring.title
    table = ranking_table(subject).table
    assert table.columns["week"].values[table.regions.index("14")] == 14_600
    drawn = {trace.name: trace for trace in curves.reproduction(subject).figure.data}
    dotted, solid = drawn["Rₜ, on incomplete counts"], drawn["Renewal Rₜ"]
    assert (dotted.x[-1], dotted.line.dash) == ("2024-04-13", "dot")
    assert (np.isfinite(dotted.y[-1]), np.isfinite(solid.y[-1])) == (True, False)
    set_language("es")
    assert "SE 15 de 2024, 7–13 abr: al menos 30.862 casos" in headline(subject).lead


@pytest.mark.parametrize(
    ("growth", "trend", "pace"),
    [
        (2, "Cases are growing.", "double in 7 days"),
        (0.5, "declining.", "halve in"),
        (1, "unclear", ""),
    ],
)
def test_only_a_firm_trend_has_a_doubling_time(subject_of, growth, trend, pace):
    days = pd.date_range(end="2021-06-30", periods=42, name="date")
    cases = pd.DataFrame({"Chaco": (1000 * growth ** (np.arange(42) / 7)).round()}, days)
    subject = subject_of(cases, "COVID-19")
    assert trend in headline(subject).lead
    assert pace in tiles(subject).paragraph
    assert ("At this pace" in tiles(subject).paragraph) == bool(pace)


@pytest.mark.parametrize(
    ("growth", "chance_growing", "clash"),
    [(0.7, 0.95, True), (0.7, 0.8, True), (1.4, 0.2, True), (1.4, 0.95, False), (0.7, 0.5, False)],
)
def test_a_forecast_against_the_trend_says_so(subject_of, growth, chance_growing, clash):
    subject = subject_of(weeks(14, Chaco=(200 * growth ** np.arange(-13, 1)).round()))
    vars(subject)["status"] = replace(subject.status, chance_growing=chance_growing)
    assert ("The forecast goes against the trend" in coming_week(subject).paragraph) == clash


def test_the_trend_colours_the_map(subject_of):
    rising = (100 * 1.4 ** np.arange(14)).round()
    subject = subject_of(weeks(14, Chaco=rising, Salta=rising[::-1]))
    colouring = region_map(subject, "trend").figure.colouring
    assert colouring.classes.to_dict() == {"22": "growing", "66": "declining"}
    assert "Growing, or likely so: Chaco." in headline(subject).lead


def test_the_thesis_s_figures_name_their_settled_day(subject_of):
    days = pd.date_range(end="2021-06-30", periods=60, name="date")
    subject = subject_of(pd.DataFrame({"Chaco": 200}, days), "COVID-19", trim=5)
    assert "24–30 Jun 2021" in headline(subject).lead
    assert "Its risk is high, on the settled days to 25 Jun 2021." in headline(subject).lead
    assert [tile.label for tile in tiles(subject).tiles[2:4]] == [
        "A¹⁴ per 100,000, 25 Jun",
        "Rₜ⁷, 25 Jun",
    ]
    assert curves.risk_path(subject).figure.layout.title.text.endswith("to 25 Jun 2021")


def test_a_wave_of_covid_after_2022_is_not_called_low(subject_of):
    cases = [20] * 104 + [30, 45, 70, 100]
    today, then = (
        headline(subject_of(weeks(108, end, Chaco=cases), "COVID-19")).lead
        for end in ("2025-06-28", "2022-06-25")
    )
    assert "Cases are growing. The level is high for its last two years: above 100%" in today
    assert ("risk" in today, "Its risk is low" in then) == (False, True)


def test_the_season_is_set_against_last_year_s_and_the_usual_one(subject_of):
    levels = {f"y{year}": 10 for year in range(2019, 2024)}
    section = season_so_far(subject_of(years(**levels, y2024=30), "Measles"))
    assert section.lead == (
        "Since 31 Dec 2023, Chaco has reported 450 cases (45.0 per 100,000), against 150 in the "
        "same weeks a year before. The season's epidemic index is 3.00 (high). The week's epidemic "
        "index is 3.00 (high)."
    )
    drawn = {trace.name: trace.y for trace in section.figure.data}
    assert (drawn["2023"][14], drawn["2024"][14]) == (150, 450)


def test_a_channel_says_which_years_raised_it_until_they_are_left_out(subject_of):
    cases = years(y2020=900, y2023=5000, y2024=20)
    assert "raised those limits (2020, 2023)" in endemic_channel(subject_of(cases, "Measles")).lead
    assert "raised its channel" in headline(subject_of(cases, "Measles")).lead
    quiet = endemic_channel(subject_of(cases, "Measles", exclude_years=(2020, 2023))).lead
    assert quiet.endswith("outbreak zone, with 20 cases. That week usually has no cases.")


def test_a_map_that_would_be_all_outbreak_opens_on_the_incidence(subject_of):
    titles = []
    for rise in (0, 50):
        cases = years(y2024=90).assign(Salta=years(y2024=rise)["Chaco"] + 20)
        titles.append(region_map(subject_of(cases, "Measles")).figure.colouring.title)
    assert titles == ["Zone of the endemic channel", "Cases, week 15, per 100,000"]


def test_a_weekly_chart_is_labelled_by_week_in_the_report_too(subject_of):
    chart = curves.cases(subject_of(weeks(16, Chaco=70))).figure
    labels = [label for _, label in lay_out(chart).ticks[0]]
    assert labels == ["wk 3, 2024", "wk 7, 2024", "wk 11, 2024", "wk 15, 2024"]


def test_a_country_s_report_is_about_that_country(subject_of):
    cases = weeks(60, Argentina=40, Greece=90_000, Brazil=500)
    cases.iloc[-9:, 2] = 0
    report = situation_report(subject_of(cases, "COVID-19").selection)
    assert ("Greece" in report, "Brazil" in report) == (False, False)


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_report_has_one_warning_in_view_and_no_command(subject_of, language):
    cases = weeks(30, Chaco=700, Salta=700, Jujuy=700, Formosa=700, Misiones=700)
    cases.iloc[-3:, 1:] = 0
    set_language(language)
    selection = subject_of(cases, regions=("Salta",), population=5).selection  # too few people
    report = situation_report(selection).partition("<body>")[2]
    assert report.count('class="alert"') > 1
    assert not re.search(r"\s--[a-z]|`vigia|A¹⁴", report)
    assert re.sub("(?s)<details.*?</details>", "", report).count('class="alert"') == 1


@pytest.mark.parametrize(
    ("notice", "kept"),
    [
        ("It is unknown. Use --trim. Add a file.", "It is unknown. Add a file."),
        (
            "Weeks start on Monday; see --calendar. They are 3.",
            "Weeks start on Monday. They are 3.",
        ),
        ("`vigia rt` has it; the rest is fine.", "The rest is fine."),
        ("From 1--3; both are in.", "From 1--3; both are in."),
    ],
)
def test_a_reader_gets_a_notice_without_its_commands(notice, kept):
    assert for_readers(Remark(notice)) == kept


def test_a_hollow_dot_is_open_whatever_the_background(subject_of):
    days = pd.date_range(end="2021-06-30", periods=60, name="date")
    cases = pd.DataFrame({"Chaco": 200, "Salta": [1, 0, 0] * 20}, days)
    dots = positions(subject_of(cases, "COVID-19")).figure.data[-1]
    assert dict(zip(dots.ids, dots.marker.symbol, strict=True)) == {
        "22": "circle",
        "66": "circle-open",
    }


@pytest.mark.parametrize(("low", "explained"), [(90, True), (100, False)])
def test_an_interval_that_reaches_under_the_reported_count_says_why(subject_of, low, explained):
    subject = subject_of(weeks(14, Chaco=100))
    status = replace(subject.status, complete=False, estimate=Estimate(200, low, 400))
    said = region_state(subject.selection, status)
    assert f"at least 100 cases, and an estimated 200 (95% interval: {low} to 400)" in said
    assert ("allows for cases being withdrawn" in said) == explained


def test_a_ranking_does_not_round_a_complete_count_into_an_estimate(subject_of):
    complete = subject_of(weeks(14, Chaco=3713)).status
    awaited = replace(complete, complete=False, estimate=Estimate(3713, 3713, 4100))
    raised = replace(awaited, estimate=Estimate(5004, 4000, 6000))
    column = estimate_column([complete, awaited, raised])
    assert list(map(column.write, column.values)) == ["—", "—", "5,000"]


def test_a_ranking_has_no_empty_column(subject_of):
    table = ranking_table(subject_of(weeks(14, Chaco=2, Salta=3))).table
    assert list(table.columns) == ["name", "trend", "week", "incidence", "season", "note", "curve"]


@pytest.mark.parametrize(
    ("day", "week"), [(13, "In week 16,"), (18, "In the week to 25 Apr 2024,"), (20, "In week 17,")]
)
def test_a_forecast_made_in_midweek_is_not_of_a_numbered_week(subject_of, day, week):
    subject = subject_of(weeks(20, Chaco=100), as_of=date(2024, 4, day))
    assert coming_week(subject).sentences[0].startswith(week)
