from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from analytics.simulation.agents import biology
from analytics.simulation.agents.mobility import move_people
from analytics.simulation.agents.parameters import PARAMETERS
from analytics.simulation.agents.replicates import run_replicates, summarise
from analytics.simulation.agents.season import Season, simulate_agents
from analytics.simulation.agents.town import AWAY, TRANSITIONS, WORK, build_town
from analytics.simulation.parameters import resolve
from vigia.results.simulations import weather_for

SUMMER = pd.DataFrame(
    {"temperature": 26.0, "humidity": 70.0, "rain": [0, 0, 15.0] * 40, "wind": 7.0}
)
SMALL = {"population": 700, "entry_day": 50, "infected": 10}


def cases(weather=SUMMER, runs=2, **values):
    return sum(len(one.cases) for one in run_replicates(weather, [SMALL | values], runs)[0])


def test_biology_by_hand():
    at_298_kelvin = np.array([24.85])
    assert biology.development(at_298_kelvin)[0] == pytest.approx(
        [0.24, 0.2088 / 1.12888, 0.384], rel=1e-4
    )
    assert biology.larval_mortality(np.array([4.85]))[0] == pytest.approx(0.9825)
    assert biology.incubation_days(np.array([25.0]))[0] == pytest.approx(6.52, abs=0.01)
    assert biology.lifespan(np.array([25.0]), np.array([70.0]))[0][0] == pytest.approx(
        10.426, abs=1e-3
    )
    assert biology.evaporation(np.array([5.0, 25, 35]), np.array([1.0, 7, 20])) == pytest.approx(
        [1, 3.5, 6], rel=0.01
    )
    assert biology.activity()[[0, 1, 10]] == pytest.approx([0.1765, 0.7903, 0.9804], abs=1e-3)


def test_the_town_is_the_papers():
    random = np.random.default_rng(0)
    town = build_town(7000, 3000 / 7, random)
    assert (town.side, len(town.containers)) == (200, 3000)
    assert [np.sum(town.people[place] == AWAY) for place in ("home", "work")] == [1000, 1000]
    assert town.containers["indoors"].mean() == pytest.approx(0.17, abs=0.02)
    assert (TRANSITIONS[..., -1] == 1).all()
    move_people(town, 0, 0.0, random)
    at_work = town.people["doing"] == WORK
    assert (at_work[:5000].mean(), at_work[5000:].mean()) == (pytest.approx(0.7, abs=0.02), 1)


def test_mosquitoes_keep_their_radius_and_larvae_their_capacity():
    season = Season(SUMMER, resolve(PARAMETERS, SMALL), np.random.default_rng(0))
    for day in range(70):
        season.pass_day(day)
    adults, containers = season.adults, season.town.containers
    away = np.hypot(adults["row"] - adults["birth_row"], adults["column"] - adults["birth_column"])
    assert away.max() == 3
    room = 70 * containers["area"] * containers["water"] / 10_000
    assert 0.99 < (containers["larvae"] / np.maximum(room, 1)).max() <= 1.0001


def test_a_seed_repeats_a_run_on_any_thread():
    first, second = run_replicates(SUMMER, [SMALL], 2, seed=5)[0]
    assert first.run.table.equals(simulate_agents(SUMMER, SMALL, 5).run.table)
    assert not first.run.table.equals(second.run.table)


@settings(max_examples=8)
@given(st.integers(0, 1000), st.floats(1, 4))
def test_people_are_conserved_and_only_move_on(seed, bites):
    table = simulate_agents(SUMMER, SMALL | {"bites": bites}, seed).run.table
    assert (table[list("SEIR")].sum(axis=1) == 700).all()
    assert table["S"].is_monotonic_decreasing
    assert table["R"].is_monotonic_increasing
    assert table["cumulative_cases"].iloc[-1] == table[["I", "R"]].iloc[-1].sum() - 10


@pytest.mark.parametrize("without", ["eggs", "containers", "transmission", "infected"])
def test_no_mosquitoes_or_no_virus_means_no_transmission(without):
    assert cases(**{without: 0}) == 0


def test_adults_die_out_in_the_cold():
    weather = SUMMER.assign(temperature=np.repeat([26.0, 5.0], 60))
    adults = simulate_agents(weather, SMALL).run.table["mosquitoes"]
    assert adults[60] > 100
    assert adults.iloc[-1] == 0


@pytest.mark.parametrize(
    "control",
    [
        {"fumigation": 1, "fumigation_rounds": 20},
        {"container_removal": 0.98},
        {"isolation": 1, "isolation_delay": 0},
    ],
)
def test_control_cuts_the_outbreak(control):
    assert cases(control_day=30, **control) < 0.5 * cases()


def test_summary_has_the_exact_interval():
    some, none = run_replicates(SUMMER, [SMALL, SMALL | {"infected": 0}], 3)
    found, exact = summarise(some + none), stats.binomtest(3, 6).proportion_ci()
    assert (found.probability, found.low, found.high) == pytest.approx((0.5, *exact))


def test_on_real_weather_outbreaks_grow_with_bites_and_fade_late(real_data):
    files = [str(real_data / f"weather/{year}-weather.csv") for year in (2016, 2017)]
    weather = weather_for(date(2016, 7, 1), 365, files).days
    one, four, late = (
        cases(weather, 3, population=1400, bites=bites, entry_day=day)
        for bites, day in ((1, 168), (4, 168), (4, 290))
    )
    assert four > one > 0
    assert late < 0.5 * four
