"""The sentence on intensive-care beds."""

import numpy as np
import pandas as pd

from analytics.quantiles import LEVELS
from vigia.wording.severity import beds_next_week


def test_a_calm_first_week_does_not_hide_a_full_last_one():
    levels = np.array(LEVELS)  # uniform from 0 to 10, and then from 0 to 100
    beds = pd.DataFrame([10 * levels, 100 * levels], pd.to_datetime(["2022-01-05", "2022-01-26"]))
    assert beds_next_week(beds, 14, 25).endswith("is <1% on that day, and 75% on 26 Jan 2022.")
