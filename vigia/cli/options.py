"""Options that several commands share, declared once."""

import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from analytics.messages import InputError
from data.options import (
    Calendar,
    Counts,
    DateOrder,
    DecimalMark,
    Missing,
    ReadOptions,
    Repeated,
    WeekDate,
    either,
)
from data.vintages.onset import DateBy, Draw
from vigia.cli.terminal import progress_bar
from vigia.translations import t

if TYPE_CHECKING:
    from data.dataset import Dataset
    from vigia.results.accuracy.rt_weights import Weights
    from vigia.results.selection import Query, Selection

Out = Annotated[Path | None, Option(metavar="FILE", help="Write here, not to standard output.")]
Weekly = Annotated[bool, Option("--weekly", help="A row for each epidemiological week.")]
RealTime = Annotated[
    bool, Option("--real-time/--hindsight", help="Use on each day only the counts up to that day.")
]
WeightsChoice = Annotated[
    Literal["classic", "3", "5"], Option("--weights", help="The R_t behind the prediction.")
]
Delay = Annotated[int, Option(help="The days ahead that P predicts.")]


def day_option(*names: str, help: str) -> Any:
    """An option that takes an ISO date."""
    return Option(*names, formats=["%Y-%m-%d"], metavar="DATE", help=help)


def as_date(moment: datetime | None) -> date | None:
    """The date that a `day_option` was given."""
    return moment.date() if moment else None


def _people(text: str) -> float:
    """A number of people, in which a mark before three digits is for thousands."""
    return float(re.sub("[.,]", "", text) if re.fullmatch(r"\d{1,3}([.,]\d{3})+", text) else text)


def pairs(items: list[str] | None, option: str) -> dict[str, str]:
    """Read a repeated NAME=VALUE option."""
    if malformed := [item for item in items or [] if "=" not in item]:
        raise InputError(
            '{option} takes NAME=VALUE; got "{item}".', option=option, item=malformed[0]
        )
    return {k.strip(): v.strip() for k, v in (item.split("=", 1) for item in items or [])}


def takes(**groups: Callable[..., Any]) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """A decorator that gives a command a shared group of options.

    Each keyword names a parameter of the command and a function. That function's parameters become
    options, and its result is passed as the parameter.
    """

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        shared = {name: inspect.signature(group).parameters for name, group in groups.items()}
        own = [p for n, p in inspect.signature(function).parameters.items() if n not in groups]
        listed = [*own, *(p for parameters in shared.values() for p in parameters.values())]

        @wraps(function)
        def run(**given: Any) -> Any:
            _spare_source(given.get("source"), given.get("out"))
            results = {n: groups[n](**{p: given.pop(p) for p in shared[n]}) for n in groups}
            return function(**given, **results)

        keywords = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in listed]
        run.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in listed}
        return run

    return decorate


def _spare_source(source: str | list[str] | None, out: Path | None) -> None:
    names = [source] if isinstance(source, str) else source or []
    if out and out.is_file() and any(Path(one).is_file() and out.samefile(one) for one in names):
        raise InputError("--out would overwrite the file being read. Choose another name.")


def reading_options(
    encoding: Annotated[str | None, Option(help="The file's encoding, if undetected.")] = None,
    date_order: Annotated[DateOrder | None, Option(help="How to read 01/02/2021.")] = None,
    decimal: Annotated[DecimalMark | None, Option(help="The file's decimal mark.")] = None,
    counts: Annotated[Counts | None, Option(help="New cases, or running totals.")] = None,
    repeated: Annotated[Repeated | None, Option(help="What to do with a repeated day.")] = None,
    missing: Annotated[Missing | None, Option(help="What a missing day means.")] = None,
    week_date: Annotated[WeekDate | None, Option(help="Which day dates a weekly row.")] = None,
    event: Annotated[str | None, Option(help="The event, in data that has several.")] = None,
    sheet: Annotated[str | None, Option(help="The sheet to read from a workbook.")] = None,
    column: Annotated[
        list[str] | None, Option(metavar="ROLE=NAME", help="Name a column, as in cases=Positivos.")
    ] = None,
    where: Annotated[
        list[str] | None, Option(metavar="COLUMN=VALUE", help="Keep only these rows; repeatable.")
    ] = None,
    code: Annotated[
        list[str] | None,
        Option(metavar="COLUMN:VALUE=MEANING", help="Explain a code, as in evolucion:2=died."),
    ] = None,
    calendar: Annotated[Calendar | None, Option(help="How the file numbers its weeks.")] = None,
    weeks_year: Annotated[int | None, Option(help="The year of weeks that have none.")] = None,
    per: Annotated[
        int | None, Option(min=1, metavar="N", help="The counts are rates per N people.")
    ] = None,
    probable: Annotated[
        bool, Option("--probable", help="Count an SNVS export's probable cases too.")
    ] = False,
    exported: Annotated[datetime | None, day_option(help="The day of an SNVS export.")] = None,
) -> ReadOptions:
    """The options that settle an ambiguous file."""
    return ReadOptions(
        encoding=encoding,
        date_order=date_order,
        decimal=decimal,
        counts=counts,
        repeated=repeated,
        missing=missing,
        week_date=week_date,
        event=event,
        sheet=sheet,
        columns=pairs(column, "--column"),
        calendar=calendar,
        weeks_year=weeks_year,
        per=per,
        probable=probable,
        exported=as_date(exported),
    ).answered(*either("where", *where or ()), *either("code", *code or ()))


@dataclass
class Request:
    """A SOURCE with its common options. Nothing is read until it is needed."""

    source: str | None
    reading: ReadOptions
    days: list[date]
    query: dict[str, Any]

    @cached_property
    def dataset(self) -> "Dataset":
        """The dataset that SOURCE names."""
        from vigia.results.datasets import open_source

        reading = self.reading
        if self.source and Path(self.source).is_file():  # it may hold rates to turn into counts
            reading = replace(reading, population=self.query["population"])
        with progress_bar(t("Reading")) as progress:
            return open_source(self.source, reading, progress)

    @property
    def reading_report(self) -> list[str]:
        """What reading did, if SOURCE is a file."""
        from data.vintages.summary import by_event
        from vigia.wording.reading import reading_summary, summary_line

        if not (self.source and Path(self.source).is_file()):
            return []
        understood = summary_line(by_event(self.dataset.releases)[0])
        return [understood, *reading_summary(self.dataset.about.report)]

    def queries(self) -> list["Query"]:
        """The query for each --as-of."""
        from vigia.results.selection import Query

        query = Query(**self.query)
        return [replace(query, as_of=day) for day in self.days] or [query]

    def selections(self) -> list["Selection"]:
        """The selection for each --as-of."""
        from vigia.results.selection import select

        return [select(self.dataset, query) for query in self.queries()]

    def only_query(self) -> "Query":
        """The query of a command that takes one date."""
        if len(self.days) > 1:
            raise InputError("Only `vigia forecast` and `vigia status` take more than one --as-of.")
        return self.queries()[0]

    def selection(self) -> "Selection":
        """The selection of a command that takes one date."""
        from vigia.results.selection import select

        query = self.only_query()  # a wrong option is refused before SOURCE is read
        return select(self.dataset, query)


@takes(reading=reading_options)
def source_options(
    reading: ReadOptions,
    source: Annotated[
        str | None, Argument(help="A file or a stored dataset; by default, the active one.")
    ] = None,
    region: Annotated[
        list[str] | None, Option(help="A name or a code; repeatable. Default: all provinces.")
    ] = None,
    level: Annotated[Literal["province", "department"] | None, Option()] = None,
    as_of: Annotated[
        list[datetime] | None, day_option(help="Use only what was known then.")
    ] = None,
    trim: Annotated[
        int | None, Option(help="Last days to leave out; by default, the incomplete ones.")
    ] = None,
    date_by: Annotated[DateBy, Option(help="The date of a case in a line list.")] = "onset",
    draw: Annotated[Draw, Option(help="How a missing onset is drawn.")] = "uniform",
    population: Annotated[
        float | None,
        Option(parser=_people, metavar="N", help="For the one --region, or those that have none."),
    ] = None,
    as_reported: Annotated[
        bool, Option("--as-reported", help="Do not mend gaps, backlogs and corrections.")
    ] = False,
) -> Request:
    """The options common to the commands that read a SOURCE."""
    query: dict[str, Any] = {"regions": tuple(region or ()), "level": level, "trim": trim}
    query |= {"date_by": date_by, "draw": draw, "population": population}
    query["as_reported"] = as_reported
    return Request(source, reading, sorted({moment.date() for moment in as_of or []}), query)


@takes(request=source_options)
def channel_options(
    request: Request,
    exclude_year: Annotated[
        list[int] | None, Option(help="Leave a year out of the endemic channel; repeatable.")
    ] = None,
    include_year: Annotated[
        list[int] | None, Option(help="Keep 2020 or 2021, which respiratory events leave out.")
    ] = None,
) -> Request:
    """The common options, and those of the commands that use an endemic channel."""
    years = {"exclude_years": tuple(exclude_year or ()), "include_years": tuple(include_year or ())}
    return replace(request, query=request.query | years)


def stored_weights(choice: str) -> "Weights":
    """The weights that --weights names."""
    from data.store import Store
    from vigia.results.accuracy.rt_weights import chosen_weights

    return chosen_weights(Store(), choice)
