"""Histories of made-up counts, which are left unmended."""

import numpy as np
import pandas as pd

from analytics.forecast.history import History
from analytics.forecast.signals import signals
from analytics.reporting.mending import as_reported
from tests.made_up import series


def history_of(cases, people=np.nan, **options):
    """From days. A few weeks are too few for any slope to be learned."""
    cases = cases if isinstance(cases, pd.DataFrame) else series(cases)
    return History(cases, pd.Series(people, cases.columns), mending=as_reported(cases), **options)


def weekly_history(weeks, **options):
    """From weeks, or weeks x regions, which are named 0, 1, 2... Each week ends on an origin."""
    days = np.repeat(np.reshape(weeks, (len(weeks), -1)) / 7, 7, axis=0)
    cases = pd.DataFrame(days, pd.date_range("2021-01-01", periods=len(days)))
    return history_of(cases, weekly=True, **options)


def predicted(member, history):
    return member.predict(history, signals(history))
