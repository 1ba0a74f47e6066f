"""The data as known on one day, as frames with a row for each day and a column for each region."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from difflib import get_close_matches
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
import polars as pl

from data.diseases import Disease, counts_deaths, disease_of
from data.messages import DataError, Notice, some
from data.parsing.text import key
from data.populations import Denominators
from data.regions import COUNTRY, NAMES, POPULATIONS, PROVINCES, Level, province_of, region_id
from data.release import About, Release
from data.vintages.cautions import cautions_about
from data.vintages.completeness import Completeness, completeness_of
from data.vintages.dating import incomplete_days
from data.vintages.facilities import pending_cautions, with_pending
from data.vintages.joining import Joined
from data.vintages.layout import Layout
from data.vintages.revisions import last_days_grow


class Span(NamedTuple):
    """Days of one region, `end` included."""

    region: str
    start: date
    end: date


@dataclass(frozen=True)
class Snapshot:
    """Daily counts, NaN where unknown. `outcomes` has those of deaths, icu and tests that exist.

    `regions` is indexed by id, with `name`, `level` and the last `population`. `trim` is the number
    of last days to treat as incomplete, unless the user says otherwise. `unsettled` says that
    earlier releases show a daily table's last days still growing. `completeness` is how much of
    each week of weekly data has been reported. `spread` has the gaps in running totals, over which
    the reader spread the cases that ended them.
    """

    cases: pd.DataFrame
    outcomes: dict[str, pd.DataFrame]
    regions: pd.DataFrame
    about: About
    trim: int
    notices: tuple[Notice, ...]
    unsettled: bool = False
    cautions: tuple[Notice, ...] = ()
    completeness: Completeness | None = None
    imported: pd.DataFrame | None = None
    spread: tuple[Span, ...] = ()
    layout: Layout = field(kw_only=True, repr=False)
    replaced: Sequence[Release] = field(kw_only=True, repr=False)
    denominators: Denominators = field(kw_only=True, repr=False, default_factory=Denominators)

    def daily_population(self, regions: pd.Index) -> pd.DataFrame:
        """Some regions' population on each day. `self.regions` has that of the last day."""
        days = self.cases.index
        return self._yearly_population[regions].loc[_years(days)].set_axis(days)

    @cached_property
    def _yearly_population(self) -> pd.DataFrame:
        *earlier, last = sorted(set(_years(self.cases.index)))
        by_year = {
            year: _regions(self.layout, self.denominators.in_year(year))["population"]
            for year in earlier
        }
        return pd.DataFrame(by_year | {last: self.regions["population"]}).T

    def denominator(self, region: str) -> Notice:
        """Where a region's latest population comes from, as a phrase that a sentence can hold."""
        is_argentina = region == COUNTRY and COUNTRY not in self._populations_in_files
        if not (self.about.argentine or is_argentina):
            return Notice("the source's own figures, or else the World Bank's or the US census's")
        if region in self._populations_in_files:
            return Notice("the source's own figures")
        return self.denominators.name(region, _years(self.cases.index[-1:])[0])

    @cached_property
    def _populations_in_files(self) -> dict[str, float]:
        return _own_populations(self.layout)

    @cached_property
    def ages(self) -> dict[str, pd.DataFrame]:
        """The counts by age for each measure that has them, as frames of days x (region, band)."""
        return self.layout.ages()

    @property
    def age_notices(self) -> list[Notice]:
        """Name the files in use that were stored before ages were kept."""
        abouts = (release.about for release in self.layout.joined.releases)
        files = list(dict.fromkeys(a.source for a in abouts if a.predates_ages))
        again = Notice(
            "Ages were not kept when {files} was stored. To see them, read the file again: ingest "
            "or fetch it under the same name.",
            files=some(files, 4),
        )
        return [again] if files and self.about.habits.has_ages else []

    @property
    def disease(self) -> Disease:
        """The event's disease. The event's own name is `about.disease`."""
        return disease_of(self.about.disease)

    @property
    def covid(self) -> bool:
        """Whether the 5-day R_t, P and the risk bands apply, as they do to cases of COVID-19."""
        of_a_population = not self.about.habits.sentinel
        of_cases = not counts_deaths(self.about.disease)
        return self.disease.has_risk_bands and of_cases and of_a_population

    @cached_property
    def labels(self) -> dict[str, str]:
        """Each region's name. A department's carries its province, unless the data has just one."""
        if self.about.habits.area == "province":
            return dict(self.regions["name"])
        return {
            region: f"{name} ({NAMES[province_of(region)]})" if level == "department" else name
            for region, name, level in self.regions[["name", "level"]].itertuples()
        }

    def at_level(self, *levels: Level) -> list[str]:
        """The regions at the given levels. Those outside Argentina count as provinces."""
        return [region for region, level in self._levels.items() if level in levels]

    @cached_property
    def _levels(self) -> dict[str, Level]:
        return dict(zip(self.regions.index.tolist(), self.regions["level"].tolist(), strict=True))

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
            options = [f"{region} ({NAMES.get(province_of(region), '')})" for region in found]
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
    layout: Layout,
    replaced: Sequence[Release],
    denominators: Denominators,
    notices: Sequence[Notice],
    cautions: Sequence[Notice] = (),
) -> Snapshot:
    """Make a layout's snapshot. The earlier, `replaced` releases show how late counts arrive."""
    joined, cases, about = layout.joined, layout.cases, layout.joined.about
    counts = {measure: layout.counts(measure) for measure in ("deaths", "icu", "tests")}
    completeness = with_pending(completeness_of(layout, replaced), layout) if about.weekly else None
    # However late counts come in, half of the series stays to be analysed.
    trim = 7 * min(completeness.incomplete, len(cases) // 14) if completeness else 0
    if about.habits.loading_days is not None:
        trim = about.habits.loading_days
    elif about.habits.lists_cases:
        trim = min(incomplete_days(joined, layout.date_by), len(cases) // 2)
    return Snapshot(
        cases,
        {measure: frame for measure, frame in counts.items() if frame is not None},
        _regions(layout, denominators.in_year(_years(cases.index)[-1])),
        about,
        trim,
        tuple(notices),
        unsettled=not about.weekly and last_days_grow(replaced, joined.newest),
        cautions=(*cautions, *pending_cautions(layout), *cautions_about(layout, completeness)),
        completeness=completeness,
        imported=layout.counts("imported"),
        spread=() if about.habits.absent_is_zero else _spread(joined),
        layout=layout,
        replaced=replaced,
        denominators=denominators,
    )


def _years(days: pd.Index) -> list[int]:
    """The year of each day's population: the one that holds most of the 7 days up to it."""
    return list((pd.DatetimeIndex(days) - pd.Timedelta(days=3)).year)


def _own_populations(layout: Layout) -> dict[str, float]:
    """The populations that the files give, less any total that a reader took from INDEC."""
    people: dict[str, float] = {}
    for release in reversed(layout.joined.releases):
        people |= release.about.populations
    provinces = _provinces(layout) if layout.joined.about.argentine else set(PROVINCES)
    is_indecs = people.get(COUNTRY) == sum(POPULATIONS[province] for province in provinces)
    if is_indecs and not (layout.joined.about.argentine and provinces & set(people)):
        del people[COUNTRY]
    return people


def _provinces(layout: Layout) -> set[str]:
    """The provinces that the files name."""
    places = (place for release in layout.joined.releases for place in release.spans)
    return set(map(province_of, places)) & set(PROVINCES)


def _regions(layout: Layout, official: Mapping[str, float]) -> pd.DataFrame:
    ids, argentine = layout.cases.columns, layout.joined.about.argentine
    names, people = (
        (dict(NAMES), dict(official)) if argentine else ({}, {COUNTRY: official[COUNTRY]})
    )
    for release in reversed(layout.joined.releases):
        names |= release.about.names
    present, is_local = _provinces(layout), layout.joined.about.habits.is_local_list
    is_summed = any(COUNTRY in release.about.populations for release in layout.joined.releases)
    if argentine and (is_local or is_summed):  # its total is that of its provinces
        people[COUNTRY] = sum(official[province] for province in present) or np.nan
    people |= _own_populations(layout)
    if argentine and is_local:
        names[COUNTRY] = NAMES[COUNTRY] if present == set(PROVINCES) else "Total"
    if layout.joined.about.habits.area == "province":  # its title follows the latest export
        names |= {total: NAMES.get(total, total) for total in layout.joined.about.totals}
        names |= layout.joined.about.names
    for total, (parts, rows) in layout.sums_across_files.items():
        placed = [part for part in parts if layout.joined.level(part) != "unspecified"]
        if rows.any() and set(placed) <= set(people):
            people[total] = sum(people[part] for part in placed)
        if set(PROVINCES) <= set(parts):
            names[total] = NAMES[total]
    if layout.joined.about.habits.sentinel:
        people = {}
    columns = {
        "name": [names.get(region, region) for region in ids],
        "level": [layout.joined.level(region) for region in ids],
        "population": [float(people.get(region, np.nan)) for region in ids],
    }
    return pd.DataFrame(columns, index=ids)


def _spread(joined: Joined) -> tuple[Span, ...]:
    """The gaps in running totals: days whose counts became known only on a later day."""
    cells = joined.cells("cases").filter(pl.col("opened") > pl.col("date"))
    spans = cells.group_by("region", "opened").agg(pl.col("date").min())
    return tuple(sorted(Span(*row) for row in spans.select("region", "date", "opened").rows()))
