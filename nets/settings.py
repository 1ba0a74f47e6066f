"""What passes between the dashboard and the process that trains."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Settings(NamedTuple):
    """How to train. The defaults are the thesis's."""

    weights: int = 3
    epochs: int = 3000
    learning_rate: float = 0.005
    runs: int = 10
    seed: int = 0


class Examples(NamedTuple):
    """A row for each day t: the cases around each of t-3 ... t+3, A^14[t], and A^14[t+7]."""

    denominator: Array  # days x 7 x weights
    numerator: Array  # days x 7 x 3
    incidence: Array  # days x 1
    outcome: Array  # days x 1
