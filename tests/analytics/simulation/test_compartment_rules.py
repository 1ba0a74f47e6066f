"""Each differential model's flows at one state, worked by hand; and what follows from its start."""

import numpy as np
import pytest
from scipy.special import lambertw

from analytics.messages import InputError
from analytics.simulation.compartments import models, thresholds
from analytics.simulation.compartments.model import GAMMA, Flow, Model, rate
from analytics.simulation.compartments.solver import simulate
from analytics.simulation.parameters import resolve

# With these, 0.5 x 600 x 200 / 1000 = 60 people are infected a day, and 20 recover.
STATE = {"S": 600, "E": 100, "Q": 40, "I": 200, "J": 10, "R": 50, "D": 150}
RATES = {"population": 1000, "beta": 0.5, "gamma": 0.1, "mu": 0.01, "births": 0.03, "waning": 0.04}
RATES |= {"epsilon": 0.3, "delta": 0.02, "newborn_coverage": 0.2, "vaccination_rate": 0.005}
RATES |= {"gamma_j": 0.7, "epsilon_e": 0.3, "epsilon_q": 0.15, "beta_q": 0.08, "beta_j": 0.02}
RATES |= {"kappa_e": 0.5, "kappa_q": 0.25, "kappa_j": 0.4}
NAMED = {model.name: model for model in models.MODELS}


@pytest.mark.parametrize(
    ("name", "current_n", "slopes"),
    [
        ("si", 0, [-60, 60, 60]),
        ("sis", 0, [-40, 40, 60]),
        ("sir", 0, [-60, 40, 20, 60]),
        ("sirs", 0, [-58, 40, 18, 60]),
        ("sir-vital", 0, [30 - 60 - 6, 60 - 20 - 2, 20 - 0.5, 60]),
        ("sir-vital", 1, [25.5 - 1200 / 17 - 6, 1200 / 17 - 22, 19.5, 1200 / 17]),  # N = 850
        ("sir-vaccination", 0, [8 - 60 - 3 - 6, 38, 2 + 20 + 3 - 0.5, 60]),
        ("seir", 0, [10 - 60 - 6, 60 - 30 - 1, 30 - 20 - 2, 19.5, 60]),
        ("seirs", 0, [-56 + 2, 29, 8, 19.5 - 2, 60]),
        ("sird", 0, [-60, 36, 20, 4, 60]),
        ("sird", 1, [-1200 / 17, 1200 / 17 - 24, 20, 4, 1200 / 17]),  # the dead meet nobody
        ("seird", 0, [-60, 30, 6, 20, 4, 60]),
        # 0.3 x (50 + 5 + 200 + 4) = 77.7
        ("seqijr", 0, [-77.7, 77.7 - 30 - 8, 8 - 6, 30 - 4 - 20, 6 + 4 - 7, 20 + 7, 77.7]),
    ],
)
def test_each_compartments_change_and_the_infections(name, current_n, slopes):
    model, given = NAMED[name], RATES | {"current_n": current_n}
    own = {p.name: given[p.name] for p in model.parameters if p.name in given}
    state = np.array([STATE[compartment] for compartment in model.compartments], float)
    found = model.balance @ model.flow_rates(0, state, resolve(model.parameters, own))
    np.testing.assert_allclose(found, slopes)


@pytest.mark.parametrize("model", models.MODELS, ids=lambda model: model.name)
def test_any_compartment_can_start_with_people(model):
    names = {"E": "exposed", "Q": "quarantined", "I": "infected", "J": "isolated"}
    names |= {"R": "recovered", "D": "dead"}
    given = {names[compartment]: STATE[compartment] for compartment in model.compartments[1:]}
    run = simulate(model, given | {"susceptible": 600}, 1)
    start = [STATE[compartment] for compartment in model.compartments]
    np.testing.assert_allclose(run.table[list(model.compartments)].iloc[0], start)
    assert run.values["population"] == sum(start)


@pytest.mark.parametrize(("model", "more"), [(models.SIR, {}), (models.SIR_FEEDBACK, {"alpha": 0})])
def test_threshold_peak_and_final_size_follow_from_the_immune(model, more):
    run = simulate(model, {"population": 1e4, "infected": 10, "recovered": 3000} | more, 900, 0.1)
    left = -lambertw(-2 * 0.699 * np.exp(-2 * 0.7)).real / 2
    assert run.peak()[1] == pytest.approx(1e4 * (0.7 - (1 + np.log(2 * 0.699)) / 2), rel=1e-5)
    assert run.table["S"].iloc[-1] == pytest.approx(1e4 * left, rel=1e-5)
    assert thresholds.equilibrium(model, run.values)["S"] == pytest.approx(1e4 * left, rel=1e-5)
    assert thresholds.basic_reproduction_number(model, run.values) == pytest.approx(2)
    assert thresholds.starting_reproduction_number(model, run.values) == pytest.approx(1.398)


def test_seirs_settles_at_its_closed_form_from_exposed_people_alone():
    values = resolve(models.SEIRS.parameters, {"infected": 0, "exposed": 5})
    ill = 5e5 / (0.1 / 0.2 + 1 + 0.1 / 0.01)
    expected = {"S": 5e5, "E": ill / 2, "I": ill, "R": 10 * ill}
    assert thresholds.equilibrium(models.SEIRS, values) == pytest.approx(expected)


@pytest.mark.parametrize("model", [models.SIRD, models.SEIRD], ids=lambda model: model.name)
def test_deaths_shorten_the_illness_and_take_their_share(model):
    values = resolve(model.parameters, {"beta": 0.25, "delta": 0.025, "infected": 1})
    assert thresholds.basic_reproduction_number(model, values) == pytest.approx(2)
    assert thresholds.equilibrium(model, values)["D"] == pytest.approx(796_812 / 5, rel=1e-5)


@pytest.mark.parametrize(("births", "growth"), [(0.02, np.e), (0, 1 / np.e)])
def test_with_the_current_n_a_population_changes_exponentially_and_never_settles(births, growth):
    run = simulate(models.SIR_VITAL, {"births": births, "current_n": 1}, 100)
    assert run.table[["S", "I", "R"]].iloc[-1].sum() == pytest.approx(1e6 * growth)
    r0 = thresholds.basic_reproduction_number(models.SIR_VITAL, run.values)
    assert r0 == pytest.approx(0.2 / 0.11)
    assert thresholds.equilibrium(models.SIR_VITAL, run.values) is None
    steady = thresholds.equilibrium(models.SIR_VITAL, run.values | {"births": 0.01})
    assert steady["S"] == pytest.approx(550_000)


def test_an_own_parameter_keeps_a_name_that_a_starting_value_would_take():
    flows = (Flow("S", "I", "beta * S * I / N"), Flow("I", "R", "recovered * I"))
    model = Model("own", "Own", ("S", "I", "R", "V"), flows, (GAMMA, rate("recovered", "", 0.5)))
    first = simulate(model, {"initial_R": 7, "initial_V": 9}, 1).table.iloc[0]
    assert first[["S", "R", "V"]].tolist() == [1e6 - 116, 7, 9]


def test_a_start_that_does_not_add_up_is_refused():
    with pytest.raises(InputError, match="add up to 1000, which is not the population"):
        simulate(models.SIR, {"susceptible": 900, "population": 2000})
