"""The forecast's skill and speed: `python -m benchmarks.forecast [PART ...] [--model NAME ...]`.

Every forecast is made as `vigia forecast FILE --as-of DAY` makes it.
"""

from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

import numpy as np
import pandas as pd

from analytics.cadence import to_weeks
from analytics.forecast.backtest import summarise
from analytics.forecast.ensemble import ENSEMBLE, MODELS
from analytics.forecast.scoring import covers, weighted_interval_score
from analytics.indicators import indicators
from benchmarks import DATA
from data.dataset import read_dataset
from vigia.results.forecast.forecasts import outlook_of
from vigia.results.forecast.scoreboard import backtest, origins
from vigia.results.selection import Query, Selection, select
from vigia.results.series.nowcasts import nowcast_of

HELD_OUT_FROM = date(2025, 7, 1)  # FluSight's rounds that no setting was chosen on
WHO = DATA / "abroad" / "WHO-COVID-19-global-data.csv.gz"
COLUMNS = ["relative_wis", "relative_wis_log", "coverage_50", "coverage_95"]


def opened(*files: Path) -> Selection:
    """The files as one dataset."""
    return select(read_dataset(*files), Query())


def opened_rows(rows: pd.DataFrame) -> Selection:
    """A table as a dataset, read from a file like any other."""
    with TemporaryDirectory() as folder:
        rows.to_csv(Path(folder) / "counts.csv", index=False)
        return opened(Path(folder) / "counts.csv")


def show(title: str, scores: pd.DataFrame) -> None:
    """A line for each model, with weeks 1 to 4 of each measure and their mean."""
    print(f"\n{title}: {scores['origin'].nunique()} origins")
    table = summarise(scores[scores["model"].isin(asked.model)], ["model", "horizon"])
    for model, rows in table.sort_values("horizon").groupby("model"):
        for name in COLUMNS:
            weeks = " / ".join(f"{value:.3f}" for value in rows[name])
            print(f"  {model:10}{name:18}{weeks}   mean {rows[name].mean():.3f}", flush=True)


def flusight() -> None:
    """Each round from the release that CDC's ensemble had, which takes the baseline's place."""
    dataset = read_dataset(DATA / "hubs" / "flusight_vintages.csv.gz")
    cdc = pd.read_csv(DATA / "hubs" / "flusight_ensemble_scores.csv.gz", parse_dates=["as_of"])
    parts = []
    for day, theirs in cdc.groupby(cdc["as_of"].dt.date):
        if day >= HELD_OUT_FROM and asked.keep_held_out:
            break
        selection = select(dataset, Query(as_of=day))
        step, truth = theirs["horizon"].to_numpy(int), theirs["observed"].to_numpy(float)
        regions = [selection.snapshot.find(name) for name in theirs["region"]]
        for model, result in outlook_of(selection, asked.model).forecasts.items():
            weeks = result.weeks[step, result.regions.get_indexer(regions)]
            assert np.isfinite(weeks).all(), f"a forecast of {day} is missing"
            scores = {
                "wis": weighted_interval_score(weeks, truth) / theirs["population"],
                "wis_log": weighted_interval_score(np.log1p(weeks), np.log1p(truth)),
                "baseline_wis": theirs["wis"] / theirs["population"],
                "baseline_wis_log": theirs["wis_log"],
                "coverage_50": covers(weeks, truth, 0.5),
                "coverage_95": covers(weeks, truth, 0.95),
            }
            unused = dict.fromkeys(("mae", "mae_a14", "bias"), np.nan)
            parts.append(
                pd.DataFrame(scores | unused).assign(model=model, origin=day, horizon=step)
            )
    rows = pd.concat(parts)
    show("FluSight over CDC's ensemble, before July 2025", rows[rows["origin"] < HELD_OUT_FROM])
    if not asked.keep_held_out:
        show("The last season", rows[rows["origin"] >= HELD_OUT_FROM])
        show("All rounds", rows)


def provinces() -> None:
    """Argentina's daily cases; also the error in A^14 a week ahead, over that of real-time P_t."""
    daily = opened(DATA / "provinces_daily.csv")
    scores = backtest(daily, origins(daily, date(2020, 7, 4), date(2022, 4, 16)), asked.model)
    show("Provinces", scores)
    values = indicators(daily.cases, daily.population, real_time=True)
    errors = (values.p - values.a14.shift(-7)).abs()
    for model, ours in scores[scores["horizon"] == 1].groupby("model"):
        p = [errors.at[pd.Timestamp(day), at] for day, at in ours[["origin", "region_id"]].values]
        both = ours.assign(p=p).dropna(subset="p")
        print(f"  {model:10}A^14 error over P's: {both['mae_a14'].sum() / both['p'].sum():.3f}")


def releases() -> None:
    """The same series as it stood at each release, so that the forecast starts from a nowcast."""
    final = opened(DATA / "provinces_vintages.csv.gz")
    days = origins(final, date(2021, 3, 1), date(2022, 4, 30))
    show("Provinces, by release", backtest(final, days, asked.model))


def nowcast() -> None:
    """On those releases: the error left in the latest week, and the coverage of it and its days."""
    final = opened(DATA / "provinces_vintages.csv.gz")
    rows, provinces = [], final.provinces
    for day in origins(final, date(2021, 3, 1), date(2022, 4, 30)):
        result = nowcast_of(select(final.dataset, Query(as_of=day)))[0]
        truth = final.cases[provinces].loc[: str(day)].tail(7)
        week, total, people = result.week.loc[provinces], truth.sum(), final.population[provinces]
        low, high = (bound[provinces].tail(7) for bound in (result.q025, result.q975))
        rows.append(
            {
                "left": np.mean(abs(week[0.5] - total) / people),
                "reported": np.mean(abs(result.reported[provinces].tail(7).sum() - total) / people),
                "week 50%": total.between(week[0.25], week[0.75]).mean(),
                "week 95%": total.between(week[0.025], week[0.975]).mean(),
                "days 95%": ((truth >= low) & (truth <= high)).to_numpy().mean(),
            }
        )
    means = pd.DataFrame(rows).mean()
    coverage = means.filter(like="%").round(3).to_dict()
    print(f"\nNowcast: {means['left'] / means['reported']:.3f} of the error left, {coverage}")


def dengue_years() -> Selection:
    """Dengue in Argentina's provinces, 2018 to 2025."""
    weekly = DATA / "ministry_weekly"
    patterns = ("dengue_*", "*dengue*20181231.csv", "*dengue*anio-2022.csv")
    files = [*(DATA / "dengue").iterdir(), *(file for p in patterns for file in weekly.glob(p))]
    return opened(*sorted(files))


def dengue() -> None:
    """Every third week of those years."""
    years = dengue_years()
    show("Dengue", backtest(years, origins(years)[::3], asked.model))


def takeoffs() -> None:
    """The week after each in which a province had 30 cases of dengue or more, and had tripled."""
    years = dengue_years()
    weeks = to_weeks(years.cases[years.provinces])
    tripled = (weeks >= 30) & (weeks >= 3 * weeks.shift())
    chosen = {(day.date(), region) for (day, region), is_so in tripled.stack().items() if is_so}
    scores = backtest(years, sorted({day for day, _ in chosen}), asked.model)
    pairs = zip(scores["origin"], scores["region_id"], strict=True)
    scores = scores[np.array([pair in chosen for pair in pairs]) & (scores["horizon"] == 1)]
    print(f"\nDengue's {len(chosen)} weeks that tripled; a bias under 0 is too low")
    columns = ["model", "n", *COLUMNS, "bias"]
    print(summarise(scores, ["model"])[columns].round(3).to_string(index=False))


def who() -> None:
    """Weekly COVID-19 in every country that reports, from 2023, every sixth week."""
    world = opened(WHO)
    show("WHO", backtest(world, origins(world, date(2023, 1, 1))[::6], asked.model))


def endemic() -> None:
    """Slow waves: the countries that still reported steadily in 2023 to 2025, every third week.

    They had cases in 95% of those weeks, and 100 in the median week. The forecast sees their counts
    from 2023 only, as a young hub would; and then the pandemic too.
    """
    rows = pd.read_csv(WHO)
    late = rows[rows["Date_reported"].between("2023", "2026")]
    weeks = late.pivot(index="Date_reported", columns="Country", values="New_cases")
    steady = rows[
        rows["Country"].isin(weeks.columns[((weeks > 0).mean() > 0.95) & (weeks.median() >= 100)])
    ]
    for since in ("2023", "2020"):
        countries = opened_rows(steady[steady["Date_reported"] >= since])
        days = origins(countries, date(2023, 7, 2), date(2025, 12, 1))[::3]
        title = f"{len(countries.provinces)} steady countries, with counts from {since}"
        show(title, backtest(countries, days, asked.model))


def fading() -> None:
    """How much of a steady rise lasted, in WHO's countries: six weeks, each 10% to 45% up."""
    world = opened(WHO)
    weeks = to_weeks(world.cases[world.provinces])
    growth = weeks.where(weeks > 0).apply(np.log).diff()
    before = growth.rolling(6)
    steady = (before.min() > np.log(1.1)) & (before.max() < np.log(1.45)) & (weeks >= 300)
    kept = (growth.shift(-1) + growth.shift(-2) - 2 * before.mean())[steady].stack().dropna()
    share = np.exp(kept.median())
    print(f"\nTwo weeks after {len(kept)} steady rises: {share:.2f} of the rise carried on")


def brazil() -> None:
    """Daily COVID-19 in Brazil's states, every third week."""
    states = opened(DATA / "abroad" / "cases-brazil-states.csv.gz")
    show("Brazil", backtest(states, origins(states)[::3], asked.model))


def noise() -> None:
    """Simulated counts around a fixed level: daily or weekly, small or large, of 1 or 8 regions."""
    rng = np.random.default_rng(0)
    for step, regions, level, noise in NOISE:
        days = pd.date_range("2021-01-02", periods=630 // step, freq=f"{step}D", name="date")
        names = pd.Index([f"Place {n}" for n in range(regions)], name="region")
        counts = rng.poisson(level * rng.lognormal(0, noise, (len(days), regions)))
        rows = pd.DataFrame(counts, days, names).stack().rename("cases").reset_index()
        flat = opened_rows(rows.assign(population=1_000_000))
        title = f"Simulated noise: {level} every {step} days in {regions} regions, log sd {noise}"
        show(title, backtest(flat, origins(flat)[::3], asked.model))


def speed() -> None:
    """One forecast of all provinces, mending included."""
    dataset, times = read_dataset(DATA / "provinces_daily.csv"), []
    for day in range(1, 5):  # each as of another day, so that nothing is cached
        selection, began = select(dataset, Query(as_of=date(2022, 6, day))), process_time()
        outlook_of(selection)
        times.append(process_time() - began)
    print(f"\nAll provinces: {times[0]:.2f} s of CPU at first, then {np.median(times[1:]):.2f} s")


NOISE = ((1, 1, 100, 0), (1, 8, 3, 0), (1, 8, 1000, 0.3), (7, 1, 500, 0.3), (7, 8, 20, 0))
PARTS = {
    part.__name__: part
    for part in (
        flusight,
        provinces,
        releases,
        nowcast,
        dengue,
        takeoffs,
        who,
        endemic,
        fading,
        brazil,
        noise,
        speed,
    )
}
parser = ArgumentParser("python -m benchmarks.forecast")
parser.add_argument("parts", nargs="*", default=list(PARTS), help=", ".join(PARTS))
parser.add_argument("--model", nargs="+", default=[ENSEMBLE], choices=MODELS)
parser.add_argument("--keep-held-out", action="store_true", help="skip FluSight's last season")
asked = parser.parse_args()
for name in asked.parts:
    PARTS[name]()
