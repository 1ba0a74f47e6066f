"""What a run reports and where it settles, against closed forms; and runs that are refused."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from analytics.messages import InputError
from analytics.simulation.compartments import models
from analytics.simulation.compartments.feedback import solve_feedback
from analytics.simulation.compartments.model import GAMMA, Flow, Model, rate
from analytics.simulation.compartments.solver import _spans, simulate
from analytics.simulation.compartments.thresholds import basic_reproduction_number, equilibrium
from analytics.simulation.discrete.linked import PARAMETERS, run_linked
from analytics.simulation.discrete.model import simulate_discrete
from analytics.simulation.discrete.models import DENGUE_SEASONAL, DENGUE_WEATHER, DISCRETE_SEIR
from analytics.simulation.discrete.populations import AgeingPopulation, Population, fraction
from analytics.simulation.parameters import checked, resolve
from analytics.simulation.run import Run
from analytics.simulation.sweep import sweep, sweepable
from data.weather import simulated_weather

INFECTION, RECOVERY = Flow("S", "I", "beta * S * I / N"), Flow("I", "S", "gamma * I")


def own(*flows, compartments=("S", "I")):
    return Model("own", "Own", compartments, flows, (GAMMA, rate("seed_rate", "", 0.5)))


def settled(model, **given):
    return equilibrium(model, resolve(model.parameters, given))


def test_daily_cases_and_derivatives_come_from_rows_at_any_step():
    table = pd.DataFrame({"t": [0, 2, 4], "I": [5, 11, 17], "cumulative_cases": [0, 1, 9]})
    run = Run(table, ("I",), {}, "")
    assert run.daily_cases().to_dict() == {1: 0.5, 2: 0.5, 3: 4, 4: 4}
    assert run.derivative("I").tolist() == [3, 3, 3]


@pytest.mark.parametrize(("method", "name"), [("rk4", "RK4"), ("scipy", "LSODA")])
def test_a_rate_that_changes_with_the_day(method, name):
    """RK4 is then Simpson's rule, which is exact for a cubic."""
    run = simulate(own(Flow(None, "I", "4 * t ** 3")), {"infected": 0}, 6, 2, method)
    np.testing.assert_allclose(run.table["I"], [0, 16, 256, 1296], rtol=1e-6)
    assert (run.method, run.table.columns[0]) == (name, "t")


def test_a_change_on_day_0_holds_from_the_start():
    table = simulate(models.SIR, {"change_day": 0, "change_factor": 0}, 10).table
    assert table["I"].iloc[-1] == pytest.approx(100 / np.e)


def test_feedback_reports_the_transmission_that_its_law_gives():
    table = simulate(models.SIR_FEEDBACK, {"alpha": 50, "delay": 0}, 150, 0.37).table
    s, i = table["S"] / 1e6, table["I"] / 1e6
    trend = (0.2 * s * i - 0.1 * i) / (1 + 50 * s * i)
    np.testing.assert_allclose(table["beta_effective"], 0.2 - 50 * trend, rtol=1e-5)
    np.testing.assert_allclose(table["cumulative_cases"], 999_900 - table["S"], atol=1e-6)


def test_transmission_that_is_stopped_is_not_held_by_the_floor():
    assert not simulate(models.SIR_FEEDBACK, {"alpha": 0, "change_factor": 0}, 10).remarks


def test_days_on_the_floor_are_listed_as_spans():
    assert _spans([3, 4, 5, 7, 9, 10]) == "3–5, 7, 9–10"
    assert _spans([*range(0, 24, 2)]).endswith("20, 22")
    assert _spans([*range(0, 26, 2)]).endswith("20, 22…")


def test_a_run_of_too_many_steps_is_refused():
    values = resolve(models.SIR_FEEDBACK.parameters, {"delay": 1})
    with pytest.raises(InputError, match="more than 199 steps"):
        solve_feedback(values, np.arange(11.0), largest_step=0.05, max_steps=199)


def test_the_equilibrium_follows_a_change_of_transmission():
    assert settled(models.SIS, change_day=50, change_factor=2)["S"] == pytest.approx(250_000)


def test_waves_after_a_change_of_transmission_settle_too():
    found = settled(models.SIR_VITAL, mu=1e-5, beta=0.1, change_day=5, change_factor=2)
    assert found["I"] == pytest.approx(49.99, rel=1e-4)


def test_with_nobody_infected_nothing_becomes_endemic():
    assert settled(models.SIS, infected=0) == {"S": 1e6, "I": 0}


def test_an_infection_that_starts_latent_outlasts_the_troughs_between_waves():
    found = settled(models.SEIR, mu=1e-5, infected=0, exposed=1)
    assert found["S"] == pytest.approx(1e6 * 0.20001 * 0.10001 / 0.04)


def test_a_seasonal_model_and_a_shrinking_population_never_settle():
    assert settled(own(Flow("S", "I", "beta * (1 + sin(t)) * S * I / N"), RECOVERY)) is None
    assert settled(models.SIR_VITAL, births=0.005, current_n=1) is None


def test_a_steady_import_is_no_part_of_r0():
    model = own(INFECTION, RECOVERY, Flow("S", "I", "seed_rate * (1 + sin(t))"))
    assert basic_reproduction_number(model, resolve(model.parameters, {})) == pytest.approx(2)


def test_a_parameter_without_a_symbol_is_typeset_by_its_name():
    assert own(Flow(None, "I", "seed_rate")).equations()[1].endswith(r"= \mathrm{seed\_rate}")


def test_a_value_may_be_a_fraction():
    assert checked("gamma", "1/4", 0, 1) == 0.25


def test_populations_by_hand():
    plain = Population(100)
    plain.advance(births=8, deaths=4, arrivals=2, departures=1)
    assert plain.size == 105
    two_days = AgeingPopulation(0, 2)
    two_days.immigrate(6)
    assert two_days.cohorts.tolist() == [0, 6]
    assert fraction(0.125, 0.5) == 0.25


def test_r0_of_the_discrete_seir_is_a_days_infections_times_the_days():
    assert DISCRETE_SEIR.r0({"beta": 0.25, "infectious_days": 8}) == 2


def test_no_case_is_detected_on_day_0():
    assert simulate_discrete(DENGUE_SEASONAL, {}, 1).table["detected_cases"][0] == 0


def test_discrete_runs_that_cannot_be_made_are_refused():
    with pytest.raises(InputError, match="weather of each of its 11 days"):
        simulate_discrete(DENGUE_WEATHER, {}, 11, simulated_weather(date(2018, 7, 1), 10))
    with pytest.raises(InputError, match="without bound"):
        simulate_discrete(DENGUE_SEASONAL, {"bmax": 5}, 900)


@pytest.mark.parametrize(
    ("given", "own_share", "days", "message"),
    [
        ({"immune": 0.5, "infected": 51}, 1, 1, "infected must be from 0 to 50;"),
        ({}, 0.9, 1, "add up to 1"),
        ({}, 1, 25_001, "days must be from 1 to 25000;"),
    ],
)
def test_linked_runs_that_cannot_be_made_are_refused(given, own_share, days, message):
    with pytest.raises(InputError, match=message):
        run_linked(np.full(20, 100), own_share * np.eye(20), 0, resolve(PARAMETERS, given), days)


def test_a_sweep_takes_rates_and_no_sizes_or_switches():
    names = {parameter.name for parameter in sweepable(models.SIR_VITAL)}
    assert names == {"beta", "gamma", "mu", "births", "recovered"}


def test_sweeps_that_cannot_be_made_are_refused():
    axis = np.linspace(0.1, 1, 200)
    with pytest.raises(InputError, match="x × y × times"):
        sweep(models.SIR, {}, ("beta", axis), ("gamma", axis), np.arange(126.0))
    with pytest.raises(InputError, match="without bound"):
        sweep(DENGUE_SEASONAL, {}, ("bmax", [0.1, 5]), ("bites", [0.3]), np.array([0, 900]))
