"""A 50 x 50 sweep of the SIR against a loop over `solve_ivp`, at no worse accuracy."""

import numpy as np
from scipy.integrate import solve_ivp

from analytics.simulation.compartments.models import SIR
from analytics.simulation.sweep import sweep
from benchmarks import seconds

PEOPLE, INFECTED = 7_900_000, 10
BETAS, GAMMAS, TIMES = np.linspace(0.5, 2, 50), np.linspace(0.1, 0.6, 50), np.linspace(0, 100, 41)


def ours() -> np.ndarray:
    """Infectious people as times x gamma x beta."""
    start = {"population": PEOPLE, "infected": INFECTED}
    return sweep(SIR, start, ("beta", BETAS), ("gamma", GAMMAS), TIMES).people["I"]


def loop(tolerance: float) -> np.ndarray:
    """The same, one pair at a time, by the same Runge-Kutta method."""

    def slope(day: float, state: np.ndarray, beta: float, gamma: float) -> list[float]:
        infections = beta * state[0] * state[1] / PEOPLE
        return [-infections, infections - gamma * state[1], gamma * state[1]]

    start, accuracy = [PEOPLE - INFECTED, INFECTED, 0], {"rtol": tolerance, "atol": tolerance}
    paths = [
        [
            solve_ivp(slope, (0, 100), start, "DOP853", TIMES, args=(b, g), **accuracy).y[1]
            for b in BETAS
        ]
        for g in GAMMAS
    ]
    return np.moveaxis(paths, 2, 0)


truth = loop(1e-12)
error = np.abs(ours() - truth).max() / PEOPLE
# The loop gets the tightest tolerance at which it is still the less accurate.
peer_errors = {
    tolerance: np.abs(loop(tolerance) - truth).max() / PEOPLE
    for tolerance in (1e-6, 1e-7, 1e-8, 1e-9)
}
fair = min((tolerance for tolerance, worst in peer_errors.items() if worst >= error), default=1e-6)
fast, slow = seconds(ours, 5), seconds(lambda: loop(fair), 1)
print(f"sweep: {fast:.2f} s, worst error {error:.1e} of the population")
print(f"loop at {fair:g}: {slow:.1f} s, error {peer_errors[fair]:.1e}; {slow / fast:.0f} x")
