"""A user's choice from a dataset: the regions, the as-of date, and the days left out."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from datetime import date
from math import isfinite
from typing import Literal
from weakref import WeakValueDictionary

import pandas as pd

from analytics.cadence import WEEK, Cadence
from analytics.messages import InputError, Remark
from analytics.renewal import SerialInterval
from data.dataset import Dataset
from data.messages import some
from data.regions import COUNTRY, province_of
from data.snapshot import Snapshot
from data.vintages.onset import DateBy, Draw
from vigia.translations import Message, event_label, t

Level = Literal["province", "department"]
INDICATOR_DAYS = 14
_PROMPT_DAYS = 14
# The snapshots that some selection still holds. Selections of the same counts share one.
_IN_USE: WeakValueDictionary[Hashable, Snapshot] = WeakValueDictionary()


@dataclass(frozen=True, kw_only=True)
class Query:
    """The options common to every command that reads a SOURCE."""

    regions: tuple[str, ...] = ()
    level: Level | None = None
    as_of: date | None = None
    trim: int | None = None
    date_by: DateBy = "onset"
    draw: Draw = "uniform"
    population: float | None = None
    as_reported: bool = False
    exclude_years: tuple[int, ...] = ()  # from the endemic channel, beyond the disease's usual ones
    include_years: tuple[int, ...] = ()  # of those that the disease usually leaves out


@dataclass(frozen=True)
class Selection:
    """A query applied to a dataset. Its frames hold every region; `regions` are those asked for."""

    dataset: Dataset
    query: Query
    snapshot: Snapshot = field(compare=False)
    regions: list[str] = field(compare=False)
    population: pd.Series = field(compare=False)

    @property
    def trim(self) -> int:
        """How many of the last days are incomplete."""
        return self.snapshot.trim if self.query.trim is None else self.query.trim

    @property
    def cases(self) -> pd.DataFrame:
        """The reported cases, without the incomplete last days."""
        return self.snapshot.cases.iloc[: max(len(self.snapshot.cases) - self.trim, 0)]

    @property
    def cadence(self) -> Cadence:
        """Whether the source counts by day or by week."""
        return Cadence.of(self.snapshot.about.weekly)

    @property
    def today(self) -> date:
        """The day that forecasts start from: the as-of date, or else the data's last day.

        Daily data that was published within two weeks of its last day uses the day of publication.
        """
        about = self.snapshot.about
        prompt = not about.weekly and (about.date - self.last_day).days <= _PROMPT_DAYS
        return self.query.as_of or (about.date if prompt else self.last_day)

    @property
    def last_day(self) -> date:
        """The last day that the data has, complete or not."""
        return self.snapshot.cases.index[-1].date()

    def days_old(self, today: date | None = None) -> int:
        """How many days ago the dataset ends, whatever the as-of date."""
        return ((today or date.today()) - self.dataset.end).days

    @property
    def default_region(self) -> str:
        """Argentina or, without it, the total or else the region with most cases."""
        cases = self.snapshot.cases
        if COUNTRY in cases:
            return COUNTRY
        return str(cases[self.snapshot.at_level("country") or self.provinces].sum().idxmax())

    @property
    def provinces(self) -> list[str]:
        """The regions to rank and to pool: provinces or, with none, whatever the data has."""
        found = self.snapshot.at_level("province") or self.snapshot.at_level("department")
        return found or list(self.snapshot.regions.index)

    @property
    def simulated(self) -> bool:
        """Whether the data is made up."""
        return self.snapshot.about.simulated

    @property
    def event_name(self) -> str:
        """The event's name for display. One that was inferred is in the viewer's language."""
        return event_label(self.snapshot.about.disease)

    @property
    def serial_interval(self) -> SerialInterval:
        """The serial interval of the dataset's disease or, if none is known, a borrowed one."""
        mean, sd, _ = self.snapshot.disease.serial_interval
        return SerialInterval(mean, sd)

    @property
    def excluded_years(self) -> tuple[int, ...]:
        """The years that the endemic channel and the epidemic index leave out."""
        usual = set(self.snapshot.disease.excluded_years) - set(self.query.include_years)
        return tuple(sorted(usual | set(self.query.exclude_years)))

    @property
    def cautions(self) -> list[Message]:
        """The notices without which a result would mislead."""
        cautions: list[Message] = list(self.snapshot.cautions)
        if self.snapshot.about.habits.sentinel:
            cautions.append(
                Remark(
                    "These are the patients of a few facilities, and not all the cases of a "
                    "population, so they have no rate per head and no risk band."
                )
            )
        if self.snapshot.unsettled and not self.trim:
            cautions.append(
                Remark(
                    "Earlier releases show that the last days fill in later, so R_t and the "
                    "indicators fake a decline. Leave those days out with --trim, or in Advanced "
                    "settings. The nowcast and the forecast correct for them."
                )
            )
        completeness = self.snapshot.completeness
        if completeness and self.trim < WEEK * completeness.incomplete:
            cautions.append(
                Remark(
                    "Incomplete weeks are among those analysed, so R_t and the indicators may fake "
                    "a decline. The nowcast and the forecast correct for them."
                )
            )
        crowded = self.snapshot.cases[self.regions].sum() > self.population[self.regions]
        if names := [self.name(region) for region in crowded.index[crowded]]:
            cautions.append(
                Remark(
                    "There are more cases than people in {names}. Check the population, and the "
                    "decimal mark.",
                    names=some(names, 4),
                )
            )
        return cautions

    @property
    def notices(self) -> list[Message]:
        """What a reader of any result from this selection should know."""
        notices: list[Message] = [*self.snapshot.notices, *self.cautions]
        if self.query.date_by != "onset" and not self.snapshot.about.habits.lists_cases:
            notices.append(Remark("Only a line list has a choice of dates; these are the file's."))
        return notices

    def name(self, region: str) -> str:
        """A region's name for display; a department's carries its province."""
        return t("Unnamed series") if region == "series" else self.snapshot.labels[region]

    def only(
        self, *regions: str, level: Level | None = None, population: float | None = None
    ) -> "Selection":
        """The same data for other regions, without reading it again."""
        query = replace(self.query, regions=regions, level=level, population=population)
        return _choose(self.dataset, query, self.snapshot)

    def need_days(self, days: int) -> None:
        """Raise an error if the series has fewer than `days` settled days."""
        if len(self.cases) < days:
            raise InputError(
                "Too few days: this needs {needed}, and there are {days} after leaving out {trim} "
                "incomplete ones. Load a longer series, choose a later date, or lower --trim.",
                needed=days,
                days=len(self.cases),
                trim=self.trim,
            )

    def need_covid(self) -> None:
        """Raise an error unless the data is of COVID-19 cases."""
        if not self.snapshot.covid:
            raise InputError(
                "This analysis rests on the 5-day R_t of COVID-19, which does not hold for "
                "{disease}. Use the renewal R_t and the forecast, or choose a COVID-19 dataset.",
                disease=self.snapshot.about.disease,
            )

    def without_population(self) -> list[str]:
        """The names of the chosen regions whose population is unknown."""
        return [self.name(region) for region in self.regions if pd.isna(self.population[region])]

    def population_request(self) -> InputError:
        """The error that asks for missing populations, or says that sentinel data can have none."""
        if self.snapshot.about.habits.sentinel:
            return _serves_no_population()
        return InputError(
            "No population is known for {names}, so there is no A^14, P or risk. Enter it on the "
            "region's page or with --population, add a population column, or download those of "
            "the departments (`vigia fetch departments`).",
            names=some(self.without_population(), 4),
        )


def select(dataset: Dataset, query: Query) -> Selection:
    """Apply a query to a dataset, or raise an error that says what is wrong with the query."""
    if query.trim is not None and query.trim < 0:
        raise InputError("--trim cannot be negative; got {trim}.", trim=query.trim)
    key = dataset, query.as_of, query.date_by, query.draw
    snapshot = _IN_USE.get(key) or _IN_USE.setdefault(key, dataset.snapshot(*key[1:]))
    return _choose(dataset, query, snapshot)


def _serves_no_population() -> InputError:
    return InputError("A facility's patients come from no known population, so they have no rate.")


def _choose(dataset: Dataset, query: Query, snapshot: Snapshot) -> Selection:
    regions = list(dict.fromkeys(map(snapshot.find, query.regions)))
    if query.level == "department":
        regions = [
            department
            for department in snapshot.at_level("department")
            if not regions or {department, province_of(department), COUNTRY} & set(regions)
        ]
        if not regions:
            raise InputError(
                "There are no departments here. Leave out --level, or load the line list."
            )
    if snapshot.about.province and not (regions or query.level):  # its parts are departments
        regions = list(snapshot.regions.index)
    regions = regions or snapshot.at_level("country", "province") or list(snapshot.regions.index)
    population = snapshot.regions["population"].copy()
    if query.population is not None:
        if snapshot.about.habits.sentinel:
            raise _serves_no_population()
        targets = regions if len(regions) == 1 else [r for r in regions if pd.isna(population[r])]
        if not (isfinite(query.population) and query.population >= 1 and targets):
            raise InputError(
                "--population must be at least 1, and needs a single --region or regions whose "
                "population is unknown."
            )
        population[targets] = query.population
    return Selection(dataset, query, snapshot, regions, population)
