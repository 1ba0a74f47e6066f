"""Tables of counts, long or wide, and the bulletins."""

import re
from dataclasses import replace

import polars as pl

from data.messages import DataError, Notice, some
from data.options import ReadOptions
from data.parsing import limits
from data.parsing.dates import date_order, parse_date
from data.parsing.delimited import Source
from data.parsing.numbers import is_number
from data.parsing.sheet import LINE, Sheet
from data.parsing.text import code, is_total, key
from data.readers.columns import dates_across, find_roles, missing_column
from data.readers.epi_weeks import numbered_weeks
from data.readers.events import choose_event, disease_of
from data.readers.labels import LABELS, add_totals, identify
from data.readers.series import MEASURES, daily_series
from data.regions import COUNTRY, region_id
from data.release import About, Release, release_of


def read(source: Source, name: str, options: ReadOptions) -> list[Release]:
    """Read a table into one release, or one for each value of its `vintage` column."""
    roles = find_roles(source.header, options)
    across = dates_across(source.header)
    if "date" not in roles and not across:
        raise missing_column("date", source.header)
    bulletins = "nuecasosconfdiff" in source.keys
    if bulletins:  # a province may have several rows on a day, and has none on a day without cases
        options = replace(options, repeated="sum", missing="zero", counts="daily")
    sheet = Sheet(source, options)
    if not across:
        sheet.drop_totals(roles["date"])
    if bulletins and "region" in roles:  # their country is always the sum of their provinces
        sheet.drop_labelled_totals([roles["region"]])
    elif options.repeated == "sum":  # rows split by sex or age may come with their own total
        sheet.drop_labelled_totals(set(range(source.width)) - set(roles.values()))
    names_events = "event" in roles and any(map(key, sheet.distinct(roles["event"])))
    event = choose_event(sheet, roles["event"]) if names_events else options.event
    rows, running = _long_rows(sheet, roles, across)
    counted = rows.filter(pl.col("cases").is_not_null())[LINE].n_unique()
    sheet.report.counted = counted
    sheet.report.leave_out(Notice("no figure for cases"), sheet.frame.height - counted)
    if not counted or not rows["cases"].abs().sum():
        raise DataError("Every count of cases is zero or empty. Check the cases column.")
    places = identify(rows, sheet.report)
    rows = rows.join(places.ids, on=LABELS, maintain_order="left").drop(LABELS)
    rows = rows.rename({"id": "region"})
    date_name = "" if across else source.keys[roles["date"]]
    counts, weekly = daily_series(rows, running, date_name, options, sheet.report)
    populations = _populations(rows, sheet)
    if not bulletins:
        counts = add_totals(counts, places, populations, sheet.report)
    start, end = counts["date"].sort().gather([0, -1])
    about = About(
        kind="bulletins" if bulletins else "table",
        source=name,
        date=end,
        start=start,
        end=end,
        report=sheet.report,
        names=places.names,
        populations=populations,
        totals=places.totals,
        argentine=places.argentine,
        disease=disease_of(event),
        weekly=weekly,
        simulated=_is_simulated(sheet, roles),
    )
    if bulletins:
        counts = counts.filter(pl.col("region") != COUNTRY)
    return [_release(about, part) for part in counts.sort("vintage").partition_by("vintage")]


def _release(about: About, counts: pl.DataFrame) -> Release:
    start, end = counts["date"].sort().gather([0, -1])
    known = counts["vintage"][0] or end
    if end > known:
        raise DataError(
            "The release of {vintage} has counts for {date}, after its own date. "
            "Check the vintage column.",
            vintage=str(known),
            date=str(end),
        )
    cells = counts.unpivot(
        [m for m in MEASURES if m in counts.columns],
        index=["region", "date"],
        variable_name="measure",
        value_name="count",
    )
    cells = cells.drop_nulls().sort("measure", "region", "date")
    return release_of(replace(about, date=known, start=start, end=end), cells)


def _long_rows(
    sheet: Sheet, roles: dict[str, int], across: list[int]
) -> tuple[pl.DataFrame, set[str]]:
    """A row for each region and date, and the measures whose header says they are running."""
    rows = sheet.frame.select(LINE).with_columns(
        *(sheet.text(roles[r]).alias(r) if r in roles else pl.lit("").alias(r) for r in LABELS),
        vintage=sheet.dates(roles["vintage"]) if "vintage" in roles else pl.lit(None, pl.Date),
    )
    if "population" in roles:
        rows = rows.with_columns(population=sheet.numbers(roles["population"]))
    if across:
        return _dates_across(sheet, rows, across), set()
    rows = rows.with_columns(date=_dates(sheet, roles))
    sources = {"cases": roles.get("cumulative"), "deaths": roles.get("cumulative_deaths")}
    running = {m for m, column in sources.items() if column is not None and m not in roles}
    columns = {m: roles.get(m, sources.get(m)) for m in MEASURES}
    if columns["cases"] is None:
        return _regions_across(sheet, rows, roles), set()
    numbers = {m: sheet.numbers(at) for m, at in columns.items() if at is not None}
    used = sorted({roles["date"], *(at for at in columns.values() if at is not None)})
    names = some([sheet.header[at] for at in used])
    sheet.report.notices.append(Notice("Dates and counts come from: {names}.", names=names))
    return rows.with_columns(**numbers), running


def _dates(sheet: Sheet, roles: dict[str, int]) -> pl.Series:
    """The date column, which beside a year may number epidemiological weeks."""
    column = roles["date"]
    numbered = all((code(cell) or 100) < 100 for cell in sheet.distinct(column))
    if not numbered or not re.match("week|epiweek|se", key(sheet.header[column])):
        return sheet.dates(column)
    if "year" not in roles:
        raise missing_column("year", sheet.header)
    sheet.report.notices.append(Notice("Weeks were read as epidemiological, Sunday to Saturday."))
    return numbered_weeks(sheet, roles["year"], column)["date"]


def _regions_across(sheet: Sheet, rows: pl.DataFrame, roles: dict[str, int]) -> pl.DataFrame:
    others = [at for at, name in enumerate(sheet.header) if name and at not in roles.values()]
    numeric = [at for at in others if any(map(is_number, sheet.distinct(at)))]
    if not numeric or set(roles) - {"date", "year", "event", "vintage", "simulated"}:
        raise missing_column("cases", sheet.header)
    _check_size(sheet, numeric, regions=len(numeric))
    if unused := [sheet.header[at] for at in others if at not in numeric]:
        notice = Notice("Columns with no numbers were left out: {names}.", names=some(unused))
        sheet.report.notices.append(notice)
    names = [sheet.header[at] for at in numeric]
    if not all(region_id(name) or is_total(name) for name in names):
        notice = Notice(
            "No column is named as cases, so each of these was read as a region: {names}. If one "
            "holds the cases, use --column cases=NAME.",
            names=some(names),
        )
        sheet.report.notices.append(notice)
    return pl.concat(
        rows.with_columns(region=pl.lit(sheet.header[at]), cases=sheet.numbers(at))
        for at in numeric
    )


def _dates_across(sheet: Sheet, rows: pl.DataFrame, across: list[int]) -> pl.DataFrame:
    _check_size(sheet, across, regions=rows.height)
    order = date_order(sheet.header, sheet.options.date_order)
    days = {at: parse_date(sheet.header[at], order) for at in across}
    if unread := [sheet.header[at] for at, day in days.items() if day is None]:
        raise DataError("These column names are not dates: {names}.", names=some(unread))
    return pl.concat(
        rows.with_columns(date=pl.lit(day), cases=sheet.numbers(at)) for at, day in days.items()
    )


def _check_size(sheet: Sheet, columns: list[int], regions: int) -> None:
    limits.check_table(values=len(columns) * sheet.frame.height)
    limits.check_regions(regions)


def _populations(rows: pl.DataFrame, sheet: Sheet) -> dict[str, float]:
    if "population" not in rows.columns:
        return {}
    given = rows.select("region", "population").drop_nulls().unique(maintain_order=True)
    if (given["population"] < 0).any():
        raise DataError("A population is negative. Correct it, or leave the cell empty.")
    given = given.filter(pl.col("population") > 0)
    if changing := given.filter(pl.col("region").is_duplicated())["region"].unique().to_list():
        notice = Notice(
            "The population changes within {regions}; the first figure is used.",
            regions=some(sorted(changing)),
        )
        sheet.report.notices.append(notice)
        given = rows.sort("date").select("region", "population").filter(pl.col("population") > 0)
    return dict(given.unique("region", keep="first").sort("region").iter_rows())


def _is_simulated(sheet: Sheet, roles: dict[str, int]) -> bool:
    cells = sheet.distinct(roles["simulated"]) if "simulated" in roles else []
    return any(key(cell) in ("true", "1", "si", "yes", "verdadero") for cell in cells)
