import numpy as np
import pytest

from analytics.simulation.agents import biology


@pytest.mark.parametrize(
    ("kelvin", "rates"),
    [
        (298, [0.24, 0.2088 / 1.12888, 0.384]),
        # r x 288/298 x exp(-1.16518e-4 Ha/R), the larvae's over 1.00484
        (288, [0.12314, 0.043671, 0.15462]),
    ],
)
def test_development_is_schoolfields(kelvin, rates):
    assert biology.development(np.array([kelvin - 273.15]))[0] == pytest.approx(rates, rel=2e-4)


def test_eggs_die_at_one_in_a_hundred_and_the_young_by_the_cold():
    deaths = -np.log(biology.aquatic_survival(np.array([4.85, 4.85 + 2.7035])))
    colder, warmer = 0.9825, 0.01 + 0.9725 / np.e
    assert deaths == pytest.approx(np.array([[0.01, colder, colder], [0.01, warmer, warmer]]))


def test_lifespan_is_lewiss():
    mean, deviation = biology.lifespan(np.array([25.0, 25]), np.array([70.0, 10]))
    assert mean[0] == pytest.approx(33.29 - 50.7675 - 2.5578 + 25.3375 + 2.98025 + 2.14375)
    assert deviation[0] == pytest.approx(12.51 - 24.51 + 0.63196 + 12.2375 - 1.357825 + 1.12945)
    assert deviation[1] == pytest.approx(0.156855)


def test_incubation_shortens_with_warmth():
    warmth = np.array([25.0, 15])
    assert biology.incubation_days(warmth, 4) == pytest.approx([6.522, 12.628], abs=1e-3)
    assert biology.incubation_days(warmth, 5)[0] == pytest.approx(10.855, abs=1e-3)


def test_evaporation_follows_vapour_pressure_and_wind_within_its_limits():
    found = biology.evaporation(np.array([5.0, 35, 25, 25, 15]), np.array([1.0, 20, 7, 3.5, 7]))
    cooler = 3.5 * (17.05 / 31.7) * (298.15 / 288.15)  # tabulated pressures, in hPa
    assert found == pytest.approx([1, 6, 3.5, 3.5 / 2**0.78, cooler], rel=0.005)


def test_activity_is_the_papers_curve():
    curve = [0.176, 0.790, 0.846, 0.617, 0.316, 0.092, 0.031, 0.158, 0.436, 0.764, 0.980, 0.859]
    assert biology.activity() == pytest.approx(curve, abs=1e-3)
