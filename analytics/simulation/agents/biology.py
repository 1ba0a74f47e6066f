"""How weather acts on Aedes aegypti and on its containers. Temperatures are in °C."""

import numpy as np

from analytics.indicators import Array

EGG_MORTALITY, ADULT_MORTALITY = 0.01, 0.07  # per day
_GAS_CONSTANT = 1.987  # cal / (mol K)
_KELVIN = 273.15
# For eggs, larvae and pupae (Focks et al. 1993): the rate at 25 °C, Ha, Hh and T12.
_SCHOOLFIELD = np.array(
    [
        [0.24, 10_798, 100_000, 14_184],
        [0.2088, 26_018, 55_990, 304.6],
        [0.384, 14_931, -472_379, 148],
    ]
)
# Sets the scale of the evaporation law: 3.5 mm a day at 25 °C and 7 km/h.
_EVAPORATION = 3.5 * (25 + _KELVIN) / (31.7 * 7**0.78)


def development(temperature: Array) -> Array:
    """Schoolfield's development per day, as days x (egg, larva, pupa)."""
    kelvin = (temperature + _KELVIN)[:, None]
    rate, activation, inactivation, half = _SCHOOLFIELD.T
    speed = rate * kelvin / 298 * np.exp(activation / _GAS_CONSTANT * (1 / 298 - 1 / kelvin))
    return speed / (1 + np.exp(inactivation / _GAS_CONSTANT * (1 / half - 1 / kelvin)))


def aquatic_survival(temperature: Array) -> Array:
    """The chance of living through a day, as days x (egg, larva, pupa) (Otero et al. 2006)."""
    young = 0.01 + 0.9725 * np.exp(-(temperature + _KELVIN - 278) / 2.7035)
    return np.exp(-np.stack([np.full_like(young, EGG_MORTALITY), young, young], axis=1))


def lifespan(temperature: Array, humidity: Array) -> tuple[Array, Array]:
    """The mean and standard deviation of the days that an adult born in this weather lives."""
    t, h = temperature, humidity
    terms = np.stack([np.ones_like(t), t, h, t * t, t * h, h * h], axis=-1)
    mean = terms @ [33.29, -2.0307, -0.03654, 0.04054, 0.001703, 0.0004375]
    deviation = terms @ [12.51, -0.9804, 0.009028, 0.01958, -0.0007759, 0.0002305]
    return mean, np.maximum(deviation, 0)


def incubation_days(temperature: Array, constant: float) -> Array:
    """The days from a mosquito's infection to its first infectious bite."""
    return 4 + np.exp(constant - 0.123 * temperature)


def activity() -> Array:
    """The probability that an adult is active in each hour from 8:00 to 20:00."""
    curve = [-0.00259843498592661, 0.0612607953396546, -0.444711088037163, 0.99985619088592]
    return np.polyval([*curve, 0.17646782111974], np.arange(12)).astype(float)


def evaporation(temperature: Array, wind: Array) -> Array:
    """Millimetres a day: vapour pressure x wind^0.78 / temperature, held within 1 to 6."""
    pressure = 6.112 * np.exp(17.62 * temperature / (243.12 + temperature))  # hPa, by Magnus
    return np.clip(_EVAPORATION * pressure * wind**0.78 / (temperature + _KELVIN), 1, 6)
