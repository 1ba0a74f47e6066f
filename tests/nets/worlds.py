"""Batches of made-up worlds, from a fixed seed."""

import numpy as np

from nets.forecasting.epidemics import Worlds


def worlds(number, regions):
    return Worlds(np.random.default_rng(0), number, regions)


class Calm(Worlds):
    """Worlds with no random deviations, and each parameter at the `low` or top end of its range.

    At the top no chance comes true, so reporting is faultless. At the low end every one does.
    """

    def __init__(self, number=1, regions=1, low=False):
        self.low = low
        super().__init__(np.random.default_rng(0), number, regions)

    def uniform(self, low, high):
        return np.full((self.shape[0], 1), low if self.low else high, dtype=float)

    def normal(self, common, regional):
        return 0 * super().normal(common, regional)

    def wander(self, *given, **named):
        return 0 * super().wander(*given, **named)
