"""What any simulation gives back."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from analytics.messages import Remark
from analytics.simulation.parameters import Values


@dataclass(frozen=True)
class Run:
    """A row for each step: `t` in days, each compartment in people, and `cumulative_cases`."""

    table: pd.DataFrame
    compartments: tuple[str, ...]
    values: Values
    method: str
    remarks: list[Remark] = field(default_factory=list)

    def peak(self, compartment: str = "I") -> tuple[float, float]:
        """The day on which a compartment is largest, and its size then."""
        row = self.table.iloc[int(self.table[compartment].argmax())]
        return float(row["t"]), float(row[compartment])

    def daily_cases(self) -> pd.Series:
        """New infections in each whole day, indexed by the day's end."""
        days = np.arange(int(self.table["t"].iloc[-1]) + 1)
        so_far = np.interp(days, self.table["t"], self.table["cumulative_cases"])
        return pd.Series(np.maximum(np.diff(so_far), 0), days[1:])

    def derivative(self, compartment: str) -> pd.Series:
        """A compartment's change per day."""
        return pd.Series(np.gradient(self.table[compartment], self.table["t"]), self.table.index)
