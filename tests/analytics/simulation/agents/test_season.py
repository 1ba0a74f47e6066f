"""How a day joins the rules together, in towns of a hundred people."""

import numpy as np
import pytest

from analytics.messages import InputError
from analytics.simulation.agents.adults import GESTATING, MOST_BITES, SPENT
from analytics.simulation.agents.aquatic import LARVA, PUPA
from analytics.simulation.agents.season import Season, simulate_agents
from analytics.simulation.agents.town import AWAY
from tests.analytics.simulation.agents.scenes import broods, females, settings, summer


def season_with(adults=(), **values):
    season = Season(summer(12), settings(**{"population": 100, "eggs": 0} | values), 0)
    if len(adults):
        season.adults, season.bitten = adults, np.zeros((len(adults), MOST_BITES), np.int32)
    return season


def test_the_defaults_are_the_papers():
    season = Season(summer(1), settings(), 0)
    assert season.counts(0) == [7000, 0, 0, 0, 0, 0, 0, 4000, 0, 0, 0]
    assert season.town.containers["indoors"][season.broods["container"]].all()
    assert len(season.town.containers) == 3000
    chosen = ("bites", "entry_day", "infected", "transmission", "aquatic_cap", "detection")
    assert [season.values[name] for name in chosen] == [2, 168, 1, 1, 56_000, 1]


def test_a_town_without_containers_has_no_eggs_adults_or_bites():
    season = season_with(containers=0, eggs=1000)
    assert (len(season.pass_day(0)), season.emerged, season.counts(1)[5:10]) == (0, 0, [0] * 5)


def test_eggs_take_their_stages_days_to_become_adults():
    """At 26 °C the rates are 0.258, 0.210 and 0.425 a day: 4, 5 and 3 days."""
    table = simulate_agents(summer(12), {"population": 100}).run.table
    first = [table["t"][table[stage] > 0].min() for stage in ("larvae", "pupae", "mosquitoes")]
    assert first == [4, 9, 12]


def test_the_weather_reaches_water_incubation_and_lifespan():
    season = season_with(incubation_constant=5)
    season.broods = broods(1, count=50, stage=PUPA, age=9)
    season.town.containers["water"] = 100
    season.pass_day(2)
    outdoors = season.town.containers[~season.town.containers["indoors"]]
    assert outdoors["water"] == pytest.approx(100 + 15 - 3.69, abs=0.02)
    assert season.incubation[0] == pytest.approx(10.06, abs=0.01)
    assert season.adults["dies_at"].max() == pytest.approx(2 + 10.58 + 1, abs=1)


def test_the_dead_leave_with_their_memory_and_the_newborn_are_numbered():
    season = season_with(females(3, phase=SPENT, dies_at=[4.5, 4, 9]))
    season.bitten[:, 0], season.emerged = [11, 12, 13], 3
    season.broods = broods(1, count=10, stage=PUPA, age=9)
    season.town.containers["water"] = 100
    season.pass_day(4)
    assert season.bitten[:2, 0].tolist() == [11, 13]
    assert season.adults["number"][2:].tolist() == list(range(3, season.emerged))
    assert season.emerged > 8


@pytest.mark.parametrize(("cap", "eggs"), [(56_000, 70), (3000, 43)])
def test_the_days_eggs_join_the_broods_up_to_the_cap(cap, eggs):
    season = season_with(aquatic_cap=cap)  # 43 containers
    cell = divmod(season.town.containers["cell"][0], season.town.side)
    season.town.containers["water"] = 100
    season.adults = females(2, cell, cell, phase=GESTATING, days=1, dies_at=9)
    season.bitten = np.zeros((2, MOST_BITES), np.int32)
    season.pass_day(0)
    assert season.broods["count"].sum() == eggs


@pytest.mark.parametrize(("transmission", "bites"), [(1, 1), (0, 6)])
def test_a_days_bites_carry_the_virus(transmission, bites):
    adults = females(30, dies_at=9, infectious_at=0)
    season = season_with(adults, transmission=transmission, bites=bites)
    season.town.people["work"] = 5 * season.town.side + 5
    made = season.pass_day(3)
    assert len(made) / 30 == pytest.approx(bites, abs=0.7)
    assert {round(12 * (time - 3), 3) for time in made["time"].tolist()} <= set(range(12))
    assert np.mean(made["time"] == 3) < 0.4  # few are active at 8:00
    assert season.counts(4)[1] == transmission * len(set(made["person"]))


def test_the_index_cases_arrive_on_their_day_and_are_not_local():
    outcome = simulate_agents(summer(11), {"population": 100, "entry_day": 2, "infected": 7})
    table = outcome.run.table
    assert (table["I"][:5].tolist(), table["R"][11]) == ([0, 0, 0, 7, 7], 7)
    assert (table["cumulative_cases"].max(), len(outcome.cases), outcome.run.remarks) == (0, 0, [])
    assert (outcome.maps.shape, outcome.metres) == ((1, 40, 40), 120)
    assert ("t", *outcome.run.compartments) == tuple(table.columns[:5]) == tuple("tSEIR")


def test_a_row_is_the_start_of_its_day_and_a_map_the_end_of_its_week():
    given = {"population": 100, "entry_day": 0, "infected": 100, "eggs": 50}
    outcome = simulate_agents(summer(14), given)
    assert outcome.run.table["I"][:4].tolist() == [0, 100, 100, 100]
    assert outcome.run.table["R"][5] == pytest.approx(50, abs=15)
    assert outcome.maps.sum(axis=(1, 2)).tolist() == [0, outcome.run.table["mosquitoes"][14]]
    assert outcome.run.table.equals(simulate_agents(summer(14), given, 0).run.table)


def test_counts_cases_and_the_map():
    season = season_with(females(3, (23, 6), infectious_at=[5, 5.5, np.inf]))
    season.broods = broods(2, count=[8, 9], stage=[LARVA, PUPA])
    three = season.town.people[:3]
    three["onset"], three["reported_at"] = [4.5, 2.5, 5], [6, 3, 6]
    three["home"], three["work"] = [AWAY, 2 * 24 + 3, 0], [24, 0, 0]
    assert season.counts(5) == [97, 1, 2, 0, 2, 3, 1, 0, 8, 9, 1]
    assert season.cases(5).to_dict("list") == {"day": [2, 4], "x": [15, 0], "y": [10, 5]}
    assert season.mosquito_map()[38, 10] == 3


@pytest.mark.parametrize(("day", "reports", "began"), [(2, 0, 2), (2, 2, 5), (6, 2, 6)])
def test_control_waits_for_its_day_and_for_enough_reports(day, reports, began):
    measures = {"fumigation": 1, "container_removal": 1, "isolation": 1}
    season = season_with(control_day=day, control_reports=reports, **measures)
    season.broods = broods(1, count=50, level=200)
    season.town.people["reported_at"][:2] = [1.5, 4.5]
    season.town.people["onset"][2:4] = [began - 0.5, began + 0.5]
    season.values["reporting_delay"] = 60
    for today in range(began):
        season.pass_day(today)
    assert len(season.broods) == 1
    season.adults, season.bitten = females(dies_at=99), np.zeros((1, MOST_BITES), np.int32)
    season.pass_day(began)
    assert (len(season.broods), len(season.adults)) == (0, 0)
    assert season.town.people["isolated_at"][2:4].tolist() == [np.inf, began + 1.5]


def test_a_run_too_short_for_its_index_case_says_so():
    (remark,) = simulate_agents(summer(3), {"population": 100, "entry_day": 3}).run.remarks
    assert "before the index case" in remark.template


@pytest.mark.parametrize(
    ("days", "seed", "name"), [(0, 0, "days"), (1101, 0, "days"), (1, -1, "seed")]
)
def test_days_and_seeds_out_of_range_are_refused(days, seed, name):
    with pytest.raises(InputError, match=name):
        simulate_agents(summer(days), {"population": 100, "eggs": 0}, seed)
