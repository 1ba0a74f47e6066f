"""What the fits minimise and report, with their searches cut short."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import OptimizeResult

from analytics.messages import InputError
from analytics.simulation.compartments import fitting as sir
from analytics.simulation.compartments.models import SIR
from analytics.simulation.compartments.solver import simulate
from analytics.simulation.discrete import fitting as dengue
from analytics.simulation.discrete.model import simulate_discrete
from analytics.simulation.discrete.models import DENGUE_WEATHER
from data.weather import simulated_weather

CLASSIC = {"beta": 0.5, "gamma": 0.25, "start": 1e-4, "detection": 0.2}
BREEDING = {"bmax": 0.7, "t_opt": 26, "t_width": 7, "rain_opt": 8, "rain_width": 10}
WEATHER = simulated_weather(date(2018, 10, 1), 161)


def test_exact_cases_give_back_the_classic_sir(monkeypatch):
    guesses = sir._guesses
    monkeypatch.setattr(sir, "_guesses", lambda *given: guesses(*given)[:64])
    daily = 0.2 * simulate(SIR, {"beta": 0.5, "gamma": 0.25}, 80).daily_cases().to_numpy()
    gap = np.where(np.arange(80) == 30, np.nan, daily)  # which leaves the fewest weeks, 10
    fit = sir.fit_sir(gap, 1e6, starts=4).classic
    assert fit.values == pytest.approx(CLASSIC, rel=1e-3)
    np.testing.assert_allclose(fit.cases, daily, rtol=1e-3)


@pytest.mark.parametrize("weeks", [np.arange(100, 109), [4] * 9 + [13], [70] * 10])
def test_too_little_to_fit_an_sir_is_refused(weeks):
    with pytest.raises(InputError, match="10 whole weeks and 50 cases"):
        sir.fit_sir(np.repeat(weeks, 7) / 7, 1e6)


@pytest.mark.parametrize(("squares", "variance"), [(64, 4), (1, 0.25)])
def test_intervals_r_squared_and_aicc_by_hand(squares, variance):
    slopes = np.array([100, 50, 1, 100])
    found = OptimizeResult(
        x=np.log([0.5, 0.25, 1e-4, 0.99]), cost=squares / 2, jac=np.eye(20, 4) * slopes
    )
    roots = np.tile([2.0, 10.0], 10)  # 20 weeks, whose squared deviations add up to 320
    fit = sir._describe([found, OptimizeResult(cost=squares)], roots, 1e6, 140)
    assert list(fit.factors.values()) == pytest.approx(np.exp(1.96 * variance**0.5 / slopes))
    assert fit.undetermined == ["start", "detection"]  # one is vague, the other at its limit
    assert fit.r_squared == pytest.approx(1 - squares / 320)
    assert fit.aicc == pytest.approx(20 * np.log(squares / 20) + 2 * 5 + 2 * 5 * 6 / (20 - 5 - 1))
    assert not fit.repeated
    assert sir._describe([found, found], roots, 1e6, 140).repeated


@pytest.mark.parametrize(
    ("aicc", "better"), [(48, "feedback"), (48.1, None), (51.9, None), (52, "classic")]
)
def test_a_model_is_better_by_two_points_of_aicc(aicc, better):
    classic = sir.Fit({}, {}, [], np.zeros(0), 0, 50, True)
    assert sir.Fits(classic, classic._replace(aicc=aicc)).better == better


@pytest.fixture
def fit_at(monkeypatch):
    """Fit dengue with a search that tries one point. Gives the fit and its loss."""

    def fit(reported, point):
        x, losses = np.array([*point.values()], float), []

        def search(loss, bounds, **options):
            losses.extend(loss(x[:, None]))
            return OptimizeResult(x=x)

        monkeypatch.setattr(dengue, "differential_evolution", search)
        return dengue.fit_dengue(reported, WEATHER, {}), losses[0]

    return fit


def infections(point):
    """Those of each day from the weather's fourth week on: 20 weeks."""
    table = simulate_discrete(DENGUE_WEATHER, point, len(WEATHER), WEATHER).table
    return pd.Series(np.diff(table["cumulative_cases"]), WEATHER.index)[21:]


def test_detection_has_a_closed_form(fit_at):
    fit, loss = fit_at(0.09 * infections(BREEDING), BREEDING)
    assert fit.values == pytest.approx(BREEDING | {"detection": 0.09})
    assert (fit.r_squared, loss) == pytest.approx((1, 0))
    assert fit.at_limit == []


def test_more_cases_than_infections_hold_detection_at_one(fit_at):
    point = BREEDING | {"t_width": 14.9, "rain_width": 3.3, "rain_opt": 3}
    days = infections(point)
    weeks = days.to_numpy().reshape(20, 7).sum(axis=1)
    fit, loss = fit_at(9 * days, point)
    assert fit.at_limit == ["t_width", "rain_width", "detection"]
    assert loss == pytest.approx((3 - 1) ** 2 * weeks.sum())
    assert fit.r_squared == pytest.approx(1 - np.mean((8 * weeks) ** 2) / (9 * weeks).var())


@pytest.mark.parametrize("weeks", [np.arange(19), [1] * 19 + [0], [7] * 20])
def test_too_little_to_fit_dengue_is_refused(weeks):
    reported = pd.Series(np.repeat(weeks, 7) / 7, WEATHER.index[: 7 * len(weeks)])
    with pytest.raises(InputError, match="20 weeks and 20 reported cases"):
        dengue.fit_dengue(reported, WEATHER, {})
