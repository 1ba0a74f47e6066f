"""The state of each region on the last settled day, for the pages and the report."""

import numpy as np
import pandas as pd

from analytics.indicators import incidence
from analytics.renewal import renewal_rt
from analytics.risk import risk_band
from vigia.results.daily import indicators_of
from vigia.results.selection import Selection

_TREND_DAYS = 56


def situation(selection: Selection) -> pd.DataFrame:
    """A row for each chosen region, worst first. `*_before` is the figure a week earlier."""
    values, cases = indicators_of(selection), selection.cases[selection.regions]
    week = cases.rolling(7).sum()
    renewal = renewal_rt(cases, selection.serial_interval)
    series = {"week": week, "rt7": values.rt7, "a14": values.a14, "p": values.p}
    series["renewal"] = renewal.mean.where(renewal.reliable)
    table = pd.DataFrame(
        {name: frame.iloc[-1] for name, frame in series.items()}
        | {f"{name}_before": frame.iloc[-8] for name, frame in series.items()}
    )
    table["name"] = [selection.name(region) for region in table.index]
    table["change"] = table["week"] / table["week_before"].where(table["week_before"] > 0) - 1
    table["risk"] = risk_band(values.p.tail(1)).iloc[0]
    table["trend"] = [(week[r].tail(_TREND_DAYS).dropna() / 7).tolist() for r in table.index]
    worst = table.assign(p=table["p"].fillna(table["a14"]))  # no R_t ranks as no growth
    return table.loc[worst.sort_values(["p", "week"], ascending=False).index]


def weekly_incidence(selection: Selection) -> pd.DataFrame:
    """Cases per 100,000 in each week up to the last settled day, by region."""
    cases = selection.cases[selection.regions]
    return incidence(cases, selection.population, 7).iloc[:5:-7].iloc[::-1]


def recent_tests(selection: Selection) -> float:
    """DTL: the first chosen region's tests per 100,000 in its last 14 settled days, or NaN."""
    tests = selection.snapshot.outcomes.get("tests")
    if tests is None:
        return np.nan
    settled = tests.loc[selection.cases.index, selection.regions[:1]]
    return float(incidence(settled, selection.population, 14).iloc[-1, 0])
