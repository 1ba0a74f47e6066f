"""The data as known on one day, as frames with a row for each day and a column for each region."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches
from functools import cached_property

import numpy as np
import pandas as pd
import polars as pl

from data.messages import DataError, Notice, some
from data.parsing.dates import day_number, from_day_number
from data.parsing.text import key
from data.regions import COUNTRY, NAMES, POPULATIONS, UNSPECIFIED, Level, is_department, region_id
from data.release import COVID, About, Release
from data.vintages.onset import UNIFORM, DateBy, Draw, draw_onsets, observed_offsets

LINE_LIST_TRIM = 10


@dataclass(frozen=True)
class Snapshot:
    """Daily counts, NaN where unknown. `outcomes` has those of deaths, icu and tests that exist.

    `regions` is indexed by region id, with `name`, `level` and `population`. `trim` is the number
    of last days to treat as incomplete, unless the user says otherwise. From earlier releases,
    `unsettled` says that the last days will still grow, and `hidden` what only they have.
    """

    cases: pd.DataFrame
    outcomes: dict[str, pd.DataFrame]
    regions: pd.DataFrame
    about: About
    trim: int
    notices: tuple[Notice, ...]
    unsettled: bool = False
    hidden: tuple[Notice, ...] = ()

    @property
    def covid(self) -> bool:
        """Whether the 5-day R_t and the risk bands apply."""
        return self.about.disease == COVID

    @cached_property
    def labels(self) -> dict[str, str]:
        """Each region's name; a department's carries its province."""
        return {
            region: f"{name} ({NAMES[region[:2]]})" if level == "department" else name
            for region, name, level in self.regions[["name", "level"]].itertuples()
        }

    def at_level(self, *levels: Level) -> list[str]:
        """The regions at the given levels. Those outside Argentina count as provinces."""
        return list(self.regions.index[self.regions["level"].isin(levels)])

    def find(self, label: str) -> str:
        """The id of the region that a name or a code stands for."""
        for candidate in (label, region_id(label)):
            if candidate in self.regions.index:
                return str(candidate)
        spellings: dict[str, list[str]] = {}
        for region, name in self.regions["name"].items():
            for spelling in {key(name) or name, key(self.labels[region]) or name}:
                spellings.setdefault(spelling, []).append(region)
        found = spellings.get(key(label), [])
        if len(found) > 1:
            options = [f"{region} ({NAMES.get(region[:2], '')})" for region in found]
            raise DataError(
                'Several regions are called "{name}": {options}. Give the code of one.',
                name=label,
                options=some(options, 30),
            )
        if not found:
            close = [r for k in get_close_matches(key(label), spellings) for r in spellings[k]]
            known = self.regions["name"][close or self.regions.index]
            raise DataError(
                'Unknown region "{name}" in this dataset. Try a name or a code such as: {known}.',
                name=label,
                known=some(list(dict.fromkeys(known))),
            )
        return found[0]


def take_snapshot(
    releases: Sequence[Release],
    last: date,
    date_by: DateBy,
    draw: Draw,
    populations: Mapping[str, float],
    notices: Sequence[Notice],
) -> Snapshot:
    """Lay out releases that cover different periods, up to the day `last`."""
    about = releases[-1].about
    cases = daily_cases(releases, last, date_by, draw)
    outcomes = {}
    for measure in ("deaths", "icu", "tests"):
        cells = _cells(releases, measure, last).filter(pl.col("date") <= last)
        if cells.height:
            outcomes[measure] = _frame(cells, about, list(cases.columns), cases.index)
    names = {k: v for release in releases for k, v in release.about.names.items()}
    people = {**POPULATIONS, **populations} if about.argentine else {}
    people |= about.populations
    names = NAMES | names if about.argentine else names
    regions = pd.DataFrame(
        {
            "name": [names.get(region, region) for region in cases.columns],
            "level": [_level(region, about) for region in cases.columns],
            "population": [float(people.get(region, np.nan)) for region in cases.columns],
        },
        index=cases.columns,
    )
    trim = LINE_LIST_TRIM if about.kind == "line-list" else 0
    return Snapshot(cases, outcomes, regions, about, trim, tuple(notices))


def daily_cases(
    releases: Sequence[Release], last: date, date_by: DateBy, draw: Draw, since: date | None = None
) -> pd.DataFrame:
    """The cases known on the day `last`, from the series' start or from `since`."""
    about = releases[-1].about
    if about.kind == "line-list":
        cells = _dated_cases(releases, last, date_by, draw)
    else:
        cells = _cells(releases, "cases", last).filter(pl.col("date") <= last)
    if cells.is_empty() and not since:
        raise DataError("There are no cases up to {date}. Choose a later date.", date=str(last))
    first = since or (cells["date"].min() if about.kind == "line-list" else releases[0].about.start)
    present = set(cells["region"].unique())
    if about.kind != "table":
        present |= set(NAMES)
    order = sorted(present, key=lambda region: (_level(region, about) != "country", region))
    days = pd.date_range(first, last, name="date")
    frame = _frame(cells, about, order, days)
    covered = np.zeros(len(days), dtype=bool)
    for release in releases:
        covered |= (days.date >= release.about.start) & (days.date <= release.about.end)
    frame.loc[~covered & (about.kind == "weekly")] = np.nan
    return frame


def _level(region: str, about: About) -> Level:
    if region in about.totals or (about.argentine and region == COUNTRY):
        return "country"
    if about.argentine and is_department(region):
        return "department"
    return "unspecified" if about.argentine and region == UNSPECIFIED else "province"


def _cells(releases: Sequence[Release], measure: str, last: date) -> pl.DataFrame:
    known = pl.col("opened").is_null() | (pl.col("opened") <= last)
    return pl.concat(r.cells.filter((pl.col("measure") == measure) & known) for r in releases)


def _dated_cases(
    releases: Sequence[Release], last: date, date_by: DateBy, draw: Draw
) -> pl.DataFrame:
    cells = _cells(releases, "diagnosis" if date_by == "diagnosis" else "onset", last)
    dated = (pl.col("date") <= last).fill_null(False) & pl.lit(date_by != "opening")
    if date_by != "onset":
        return cells.with_columns(date=pl.when(dated).then("date").otherwise("opened"))
    known = cells.filter(dated)
    # Onsets after `last` join the missing ones first, as they would in a file of that day.
    unknown = cells.filter(~dated).group_by("region", "opened").agg(pl.col("count").sum())
    shape = UNIFORM
    if draw == "delays":
        offsets = (known["date"] - known["opened"]).dt.total_days().to_numpy()
        shape = observed_offsets(offsets, known["count"].to_numpy())
    cell, day, count = draw_onsets(
        unknown["region"].cast(pl.String).cast(pl.Int64).to_numpy(),
        unknown["opened"].cast(pl.Int64).to_numpy(),
        unknown["count"].to_numpy(),
        shape,
        day_number(last),
    )
    drawn = pl.DataFrame({"region": unknown["region"].gather(cell), "date": day, "count": count})
    drawn = drawn.with_columns(pl.col("date").cast(pl.Date))
    return pl.concat([known.select(drawn.columns), drawn])


def _frame(
    cells: pl.DataFrame, about: About, regions: list[str], days: pd.DatetimeIndex
) -> pd.DataFrame:
    """Add cells into a frame. In a table, a day with no cell is unknown; elsewhere it is zero."""
    first = day_number(days[0].date())
    cells = cells.filter(pl.col("date") >= from_day_number(first))
    present = cells["region"].unique()
    at = {region: index for index, region in enumerate(sorted({*regions, *present}))}
    own, codes = list(at), present.to_physical().to_numpy()
    by_code = np.zeros(codes.max(initial=0) + 1, dtype=np.int64)
    by_code[codes] = [at[region] for region in present]
    column = by_code.take(cells["region"].to_physical().to_numpy())
    position = (cells["date"].to_physical().to_numpy().astype(np.int64) - first) * len(own) + column
    shape = (len(days), len(own))
    values = np.bincount(position, cells["count"].to_numpy(), shape[0] * shape[1]).astype(float)
    if about.kind == "table":
        values[np.bincount(position, minlength=len(values)) == 0] = np.nan
    values = values.reshape(shape)
    if about.kind != "table":
        country = values.sum(axis=1)
        for region in filter(is_department, own):
            values[:, at[region[:2]]] += values[:, at[region]]
        values[:, at[COUNTRY]] = country
    return pd.DataFrame(values, days, pd.Index(own, name="region_id"))[regions]
