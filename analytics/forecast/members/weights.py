"""The network's weights, which ship in this package. `python -m nets.forecasting` rebuilds them."""

from functools import cache
from importlib.resources import files

import numpy as np

from analytics.forecast.curves import Floats

FILE = files("analytics.forecast.members") / "network.npz"


@cache
def shipped_weights() -> list[Floats]:
    """Each layer's kernel and then its bias, in Keras's order."""
    with FILE.open("rb") as stream, np.load(stream) as arrays:
        return [arrays[name] for name in arrays.files]
