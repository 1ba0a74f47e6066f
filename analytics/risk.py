"""Risk bands (UPC BIOCOMSC) and the load on tests and intensive care, from the prediction P_t."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.messages import InputError

BANDS = ("low", "moderate", "moderate-high", "high")
BAND_EDGES = (30.0, 70.0, 100.0)
UNKNOWN = "unknown"
ICU_FRACTION = 0.035
NATIONAL_ICU_BEDS = 25.0  # per 100,000 people: about 11,500 beds in 2020


class Load(NamedTuple):
    """Expected demand against capacity, both per 100,000 people."""

    demand: float
    capacity: float

    @property
    def at_risk(self) -> bool | None:
        """Whether demand passes capacity, or None where either is unknown."""
        if np.isnan(self.demand) or np.isnan(self.capacity):
            return None
        return bool(self.demand > self.capacity)


def risk_band(p: pd.DataFrame) -> pd.DataFrame:
    """Name the band of each P. An undefined P is `unknown`, never `low`."""
    values = p.to_numpy(dtype=float)
    position = np.where(np.isnan(values), len(BANDS), np.digitize(values, BAND_EDGES))
    names = np.array([*BANDS, UNKNOWN], dtype=object)
    return pd.DataFrame(names[position], p.index, p.columns, dtype=object)


def load_on_tests(p: float, tests: float) -> Load:
    """Tests are at risk where P passes DTL, the tests per 100,000 over the same 14 days."""
    if tests < 0:
        raise InputError("The tests per 100,000 (DTL) cannot be negative; got {n}.", n=tests)
    return Load(p, tests)


def load_on_icu(p: float, fraction: float = ICU_FRACTION, beds: float = NATIONAL_ICU_BEDS) -> Load:
    """Intensive care is at risk where f x P passes C, the beds per 100,000."""
    if not 0 <= fraction <= 1 or beds < 0:
        raise InputError(
            "The intensive-care fraction f must be from 0 to 1, and the beds C at least 0; "
            "got f = {f} and C = {c}.",
            f=fraction,
            c=beds,
        )
    return Load(fraction * p, beds)
