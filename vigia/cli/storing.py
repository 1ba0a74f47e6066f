"""The commands that change or list the store."""

import csv
import io
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer
from typer import Argument, Option

from data.messages import DataError
from data.options import ReadOptions
from vigia.cli.options import Out, reading_options, takes
from vigia.cli.terminal import progress_bar, tell, write
from vigia.results.exports import inert
from vigia.translations import t

if TYPE_CHECKING:
    from collections.abc import Sequence

    from data.dataset import Dataset
    from data.release import Release

datasets = typer.Typer(rich_markup_mode=None)
Name = Annotated[str, Argument(help="A stored dataset.")]


@takes(reading=reading_options)
def ingest(
    reading: ReadOptions,
    files: Annotated[list[Path], Argument(help="Line lists, tables of counts or weekly files.")],
    name: Annotated[str | None, Option(help="By default, the first file's name.")] = None,
    kind: Annotated[
        Literal["cases", "departments", "weather"], Option(help="What the files hold.")
    ] = "cases",
) -> None:
    """Store files as releases of one dataset, beside any it has, and make it active."""
    from data.dataset import read_dataset
    from data.store import Store, check_name, name_for

    if kind != "cases":
        return _ingest_reference(kind, files, reading)
    store, name = Store(), name_for(files[0].name) if name is None else name
    check_name(name)
    store.names()  # a store that cannot be used is refused before a long read
    with progress_bar(t("Reading")) as progress:
        releases = read_dataset(*files, options=reading, progress=progress).releases
    return _report(store.add(name, releases), releases)


def _ingest_reference(kind: str, files: list[Path], reading: ReadOptions) -> None:
    from data.readers.departments import read_departments
    from data.store import Store
    from data.weather import read_weather, save_weather

    if kind == "weather":
        parts = [read_weather(file, options=reading) for file in files]
        save_weather(Store(), parts)
        tell([t("Stored {n} days of weather.", n=sum(map(len, parts)))])
    else:
        people = {k: v for file in files for k, v in read_departments(file, reading).items()}
        Store().save_document("departments", people, merge=True)
        tell([t("Stored the populations of {n} departments.", n=len(people))])


def fetch(
    what: Annotated[Literal["ministry", "bulletins", "departments", "weather"], Argument()],
    url: Annotated[
        str | None, Option(help="Another address; for weather, YYYY is the year.")
    ] = None,
    year: Annotated[list[int] | None, Option(help="For weather; repeatable.")] = None,
) -> None:
    """Download a public source, check it, and store it."""
    from data.sources import fetch as sources
    from data.store import Store

    store = Store()
    with progress_bar(t("Downloading and reading")) as progress:
        if what == "departments":
            n = sources.fetch_departments(store, url, progress)
            return tell([t("Stored the populations of {n} departments.", n=n)])
        if what == "weather":
            n = sources.fetch_weather(store, url, progress, year or sources.WEATHER_YEARS)
            return tell([t("Stored {n} days of weather.", n=n)])
        dataset = sources.fetch_cases(store, what, url, progress)
    return _report(dataset, dataset.releases[-1:])


@datasets.callback(invoke_without_command=True)
def list_datasets(context: typer.Context, out: Out = None) -> None:
    """List the stored datasets, or select or remove one."""
    if context.invoked_subcommand:
        return
    from data.store import Store
    from vigia.results.datasets import catalogue

    store, text = Store(), io.StringIO()
    rows = csv.writer(text, lineterminator="\n")
    header = "name,active,status,kind,disease,releases,start,date,simulated,source"
    rows.writerow(header.split(","))
    found = catalogue(store)
    for name, dataset in found.items():
        if isinstance(dataset, DataError):
            rows.writerow([name, name == store.active(), "damaged", *[""] * 7])
            continue
        about = dataset.about
        cells = [about.kind, about.disease, len(dataset.releases), dataset.start, about.date]
        cells += [about.simulated, about.source]
        rows.writerow([name, name == store.active(), "ok", *map(inert, cells)])
    write(text.getvalue().encode(), out)
    tell(problem for problem in found.values() if isinstance(problem, DataError))


@datasets.command()
def select(name: Name) -> None:
    """Make a dataset the active one."""
    from data.store import Store

    Store().select(name)


@datasets.command()
def remove(name: Name) -> None:
    """Delete a dataset, with all its releases."""
    from data.store import Store

    Store().remove(name)


def _report(dataset: "Dataset", added: "Sequence[Release]") -> None:
    from data.vintages.succession import hidden_parts
    from vigia.wording.reading import reading_summary, stored_summary

    for about in {id(release.about.report): release.about for release in added}.values():
        tell([f"{about.source}:", *(f"  {line}" for line in reading_summary(about.report))])
    tell([stored_summary(dataset), *hidden_parts(dataset.releases, dataset.releases[-1])])
