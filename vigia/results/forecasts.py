"""Nowcasts and forecasts of a selection, and their tables."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.forecast.ensemble import ENSEMBLE, FALLBACK, Forecast, forecast, no_lower_than
from analytics.forecast.history import History
from analytics.forecast.outlook import band_probabilities, probability_of_rise
from analytics.indicators import incidence_14d
from analytics.messages import InputError, Remark
from analytics.nowcast import HISTORY_DAYS, Nowcast, nowcast
from analytics.quantiles import LEVELS, MEDIAN, at
from data.messages import some
from vigia.results.daily import by_region_and_day
from vigia.results.exports import Table, whole_if_possible
from vigia.results.selection import Selection
from vigia.translations import Message

TARGETS = {"wk inc case": "weeks", "a14": "a14"}
_PLAIN_COLUMNS = {"median": 0.5, "q025": 0.025, "q25": 0.25, "q75": 0.75, "q975": 0.975}
_RUNS_LOW = Remark(
    "A single line list does not show how many cases are still to be loaded, so the estimate of "
    "the last days runs low. The forecast is the higher of those made with and without them. "
    "Add several releases under one name for a surer one."
)


class Outlook(NamedTuple):
    """Forecasts by model, made on `day` from `cases`, whose last days may be a nowcast."""

    day: date
    cases: pd.DataFrame
    forecasts: dict[str, Forecast]
    nowcast: Nowcast | None
    notices: list[Message]

    def quantiles(self, region: str, target: str, model: str = ENSEMBLE) -> np.ndarray:
        """Horizons 0 to 4 x quantiles."""
        result = self.forecasts[model]
        return getattr(result, TARGETS[target])[:, result.regions.get_loc(region)]


def nowcast_of(selection: Selection) -> tuple[Nowcast | None, list[Message]]:
    """The nowcast of the chosen regions and the provinces, if the data allows one."""
    query = selection.query
    releases, rebuilt = selection.dataset.past_releases(
        query.as_of, HISTORY_DAYS, query.date_by, query.draw
    )
    if len(releases) < 2:
        return None, []
    regions = _modelled(selection)
    absent = np.nan if selection.snapshot.about.kind == "table" else 0.0
    frames = {day: f.reindex(columns=regions, fill_value=absent) for day, f in releases.items()}
    frames[max(frames)] = selection.snapshot.cases[regions]
    return nowcast(frames, selection.provinces), [_RUNS_LOW] if rebuilt else []


def nowcast_table(selection: Selection) -> Table:
    """The last days as reported and as they are expected to end up."""
    result, notices = nowcast_of(selection)
    result = result or nowcast({})  # says what a nowcast needs
    columns = ("reported", "median", "q025", "q975")
    frames = {name: getattr(result, name)[selection.regions] for name in columns}
    rows = by_region_and_day(selection, **frames)
    rows["reported"] = whole_if_possible(rows["reported"])
    return Table(rows, selection.notices + notices, selection.simulated)


def outlook_of(selection: Selection, models: Sequence[str] = (ENSEMBLE,)) -> Outlook:
    """Forecast from the nowcast; with none, or a trim set by the user, from the settled days."""
    if "potential" in models:
        selection.need_covid()
    completed, notices = (None, []) if selection.query.trim else nowcast_of(selection)
    regions = _modelled(selection)
    cases = settled = selection.cases[regions]
    if completed:
        cases = completed.median.combine_first(selection.snapshot.cases[regions])[regions]
        forecasts = forecast(_history(selection, cases), models, completed.week.to_numpy())
        if _RUNS_LOW in notices and len(settled) >= 7:
            # Such a nowcast fakes a decline, so its forecast is only a floor under the other.
            others = forecast(_history(selection, settled), models)
            forecasts = {m: no_lower_than(others[m], forecasts[m]) for m in models}
    else:
        selection.need_days(7)
        forecasts = forecast(_history(selection, settled), models)
    first = forecasts[models[0]]
    notices += first.remarks
    blank = set(first.regions[np.isnan(first.weeks[1:]).any(axis=(0, 2))])
    if names := [selection.name(region) for region in selection.regions if region in blank]:
        notices.append(
            Remark("There is no forecast for {names}: recent days are missing.", names=some(names))
        )
    return Outlook(selection.today, cases, forecasts, completed, notices)


def hubverse_table(selection: Selection, outlook: Outlook, model: str = ENSEMBLE) -> Table:
    """All 23 quantiles of both targets, in the forecast hubs' columns."""
    parts = []
    for target in TARGETS:
        values = np.stack([outlook.quantiles(r, target, model) for r in selection.regions])
        values[:, 0] = values[:, 0] if outlook.nowcast else np.nan
        region, horizon, level = np.nonzero(np.isfinite(values))
        columns = {
            "reference_date": pd.Timestamp(outlook.day),
            "target": target,
            "horizon": horizon,
            "target_end_date": pd.Timestamp(outlook.day) + pd.to_timedelta(7 * horizon, "D"),
            "location": np.array(selection.regions)[region],
            "output_type": "quantile",
            "output_type_id": LEVELS[level],
            "value": values[region, horizon, level],
        }
        parts.append(pd.DataFrame(columns))
    rows = pd.concat(parts, ignore_index=True)
    if rows.empty:
        raise InputError(
            "The last week's counts are missing, so there is nothing to forecast from. Fill them "
            "in, or leave those days out with --trim."
        )
    return Table(rows, selection.notices + outlook.notices, selection.simulated)


def plain_table(selection: Selection, outlook: Outlook, model: str = ENSEMBLE) -> Table:
    """A row for each region, target and week, with the median and the 50% and 95% intervals."""
    table = hubverse_table(selection, outlook, model)
    keys = ["location", "reference_date", "target", "horizon", "target_end_date"]
    wide = table.rows.set_index([*keys, "output_type_id"])["value"].unstack()
    rows = pd.DataFrame({name: wide[level] for name, level in _PLAIN_COLUMNS.items()})
    used = FALLBACK if model != ENSEMBLE and outlook.forecasts[model].remarks else model
    rows = rows.reset_index().rename(columns={"location": "region_id"}).assign(model=used)
    rows.insert(1, "region", rows["region_id"].map(selection.snapshot.regions["name"]))
    return table._replace(rows=rows)


def next_week(outlook: Outlook, regions: list[str], model: str = ENSEMBLE) -> pd.DataFrame:
    """Each region's coming week against the one just ended, the likeliest to rise first."""
    rows = {}
    for region in regions:
        weeks = outlook.quantiles(region, "wk inc case", model)
        rows[region] = {
            "this_week": weeks[0, MEDIAN],
            **{name: weeks[1, at(level)] for name, level in _PLAIN_COLUMNS.items()},
            "rise": probability_of_rise(weeks),
            "growth": (weeks[1, MEDIAN] + 1) / (weeks[0, MEDIAN] + 1),
            **band_probabilities(outlook.quantiles(region, "a14", model)[1]),
        }
    return pd.DataFrame(rows).T.sort_values(["rise", "growth"], ascending=False)


def fan_of(
    selection: Selection, outlook: Outlook, latest: Selection, target: str, model: str = ENSEMBLE
) -> tuple[pd.Series, pd.DataFrame, pd.Series]:
    """For the selection's first region: past weeks, the forecast's quantiles, and the outcome."""
    region, ends = selection.regions[0], week_ends(outlook.day, range(5))

    def measured(cases: pd.DataFrame) -> pd.Series:
        cases = cases.reindex(columns=[region])
        a14 = target == "a14"
        return (incidence_14d(cases, selection.population) if a14 else cases.rolling(7).sum())[
            region
        ]

    past = measured(outlook.cases).iloc[::-7].head(13).iloc[::-1]
    outcome = measured(latest.cases).reindex(ends if latest.today > outlook.day else [])
    return past, pd.DataFrame(outlook.quantiles(region, target, model), ends), outcome


def week_ends(day: date, weeks: Sequence[int]) -> pd.DatetimeIndex:
    """The last days of weeks counted from a reference date."""
    return pd.DatetimeIndex([day + timedelta(weeks=n) for n in weeks])


def _history(selection: Selection, cases: pd.DataFrame) -> History:
    about, years = selection.snapshot.about, range(cases.index[0].year, selection.today.year + 2)
    return History(
        cases,
        selection.population,
        selection.provinces,
        gap=(selection.today - cases.index[-1].date()).days,
        holidays=_holidays(years) if about.argentine and not about.weekly else (),
        weekly=about.weekly,
        serial_interval=selection.serial_interval,
    )


def _modelled(selection: Selection) -> list[str]:
    """The provinces always take part, so that a forecast does not depend on who else is asked."""
    wanted = {*selection.provinces, *selection.regions}
    return [region for region in selection.snapshot.regions.index if region in wanted]


@cache
def _holidays(years: range) -> frozenset[date]:
    from holidays.countries.argentina import Argentina

    return frozenset(Argentina(years=years))
