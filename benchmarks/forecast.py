"""The skill of the forecast and the nowcast on the real series, and the time that they take."""

from datetime import date
from time import perf_counter

import numpy as np
import pandas as pd

from analytics.forecast.backtest import summarise
from analytics.forecast.ensemble import MODELS
from analytics.indicators import indicators
from benchmarks import DATA, seconds
from benchmarks.processes import VIGIA, cost
from data.dataset import read_dataset
from vigia.results.forecasts import nowcast_of, outlook_of
from vigia.results.scoreboard import backtest, origins
from vigia.results.selection import Query, Selection, select

TUNED_TO = date(2021, 6, 26)
COLUMNS = ["relative_wis", "relative_wis_log", "coverage_50", "coverage_95"]


def periods(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """All origins, those that the settings were chosen on, and the later ones."""
    early = rows["origin"] <= TUNED_TO
    return {"all": rows, "to 2021-06-26": rows[early], "later": rows[~early]}


def show_scores(scores: pd.DataFrame) -> None:
    """The ensemble in each period, and every model over all."""
    for period, part in periods(scores).items():
        table = summarise(part, ["model", "horizon"]).set_index(["model", "horizon"])[COLUMNS]
        print(f"\n{period}: {part['origin'].nunique()} origins")
        print((table if period == "all" else table.loc["ensemble"]).round(3).unstack().to_string())


def a14_against_p(selection: Selection, scores: pd.DataFrame) -> None:
    """The ensemble's error in A^14 a week ahead, over that of real-time P_t."""
    values = indicators(selection.cases, selection.population, real_time=True)
    errors = (values.p - values.a14.shift(-7)).abs()
    ours = scores.query("model == 'ensemble' and horizon == 1")
    p = [
        errors.at[pd.Timestamp(day), region] for day, region in ours[["origin", "region_id"]].values
    ]
    for period, rows in periods(ours.assign(p=p).dropna(subset="p")).items():
        print(f"A^14 error over P's, {period}: {rows['mae_a14'].sum() / rows['p'].sum():.3f}")


def nowcast_skill(final: Selection, days: list[date]) -> None:
    """The error left in the latest week, and the coverage of the week and of its days."""
    rows, provinces = [], final.provinces
    for day in days:
        result = nowcast_of(select(final.dataset, Query(as_of=day)))[0]
        truth = final.cases[provinces].loc[: str(day)].tail(7)
        week, total, people = result.week.loc[provinces], truth.sum(), final.population[provinces]
        low, high = (bound[provinces].tail(7) for bound in (result.q025, result.q975))
        rows.append(
            {
                "origin": day,
                "left": np.mean(abs(week[0.5] - total) / people),
                "reported": np.mean(abs(result.reported[provinces].tail(7).sum() - total) / people),
                "week 50%": total.between(week[0.25], week[0.75]).mean(),
                "week 95%": total.between(week[0.025], week[0.975]).mean(),
                "days 95%": ((truth >= low) & (truth <= high)).to_numpy().mean(),
            }
        )
    for period, part in periods(pd.DataFrame(rows)).items():
        coverage = part.filter(like="%").mean().round(3).to_dict()
        print(
            f"nowcast, {period}: {part['left'].sum() / part['reported'].sum():.3f} left, {coverage}"
        )


daily = select(read_dataset(DATA / "provinces_daily.csv"), Query())
print(f"one forecast of all provinces: {seconds(lambda: outlook_of(daily)):.2f} s")
print(f"as a command: {cost(*VIGIA, 'forecast', DATA / 'provinces_daily.csv').seconds:.1f} s")
began = perf_counter()
scored = backtest(daily, origins(daily, date(2020, 7, 4), date(2022, 4, 16)), MODELS)
print(f"the whole backtest, all models: {perf_counter() - began:.1f} s")
show_scores(scored)
a14_against_p(daily, scored)

print("\nOn the releases of 2021-03-01 to 2022-04-30")
vintages = select(read_dataset(DATA / "provinces_vintages.csv.gz"), Query())
released = origins(vintages, date(2021, 3, 1), date(2022, 4, 30))
nowcast_skill(vintages, released)
show_scores(backtest(vintages, released, ["ensemble"]))
