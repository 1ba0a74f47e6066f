"""Johns Hopkins' running totals of COVID-19, with a column for each day: global, or US counties."""

import re
from dataclasses import replace

import polars as pl

from data.messages import DataError, Notice
from data.options import ReadOptions
from data.parsing.dates import is_date
from data.parsing.delimited import Source
from data.parsing.sheet import LINE, Sheet
from data.parsing.text import key
from data.readers.assembly import Origin, assemble
from data.readers.columns import find_roles, missing_column, no_cases
from data.readers.events import disease_of
from data.readers.table import long_rows
from data.release import Release


def recognises(keys: list[str]) -> bool:
    """Whether a header is that of its time series, whose days start like 1/22/20."""
    return {"provincestate", "countryregion"} <= set(keys) and sum(
        k[:1].isdigit() for k in keys
    ) > 1


def read(source: Source, name: str, options: ReadOptions) -> list[Release]:
    """Add up the rows of each country or, in a file of one country, of each state."""
    _refuse_other_counts(source, options)
    # Its own days are month first; a spreadsheet that rewrites them also writes the whole year.
    if not any(re.search(r"\d{4}", day) for day in source.header):
        options = replace(options, date_order=options.date_order or "month-first")
    sheet = Sheet(source, options)
    days = [at for at, day in enumerate(source.header) if is_date(day)]
    if not days:
        raise missing_column("date", source.header)
    state, country = (source.keys.index(column) for column in ("provincestate", "countryregion"))
    sheet.drop_labelled_totals([0, state, country])
    figures = pl.any_horizontal(pl.col(map(str, days)).str.contains(r"\d"))
    sheet.leave_out(~sheet.frame.select(figures).to_series(), Notice("no figure for cases"))
    one_country = len(set(map(key, sheet.distinct(country)))) == 1
    by_state = one_country and all(map(key, sheet.distinct(state)))
    roles = {"region": state if by_state else country} | find_roles(source.header, options, {})
    rows = _added_up(long_rows(sheet, roles, days)[0])
    origin = Origin(name, disease_of(options.event), source.published)
    if not (
        releases := assemble(
            sheet, rows, {"cases": "cumulative"}, origin, counted=sheet.frame.height
        )
    ):
        raise no_cases()
    return releases


def _added_up(rows: pl.DataFrame) -> pl.DataFrame:
    """One row for each place and day. A total that lacks one of its parts is unknown."""
    spellings: dict[str, str] = {}
    names = {n: spellings.setdefault(key(n), n) for n in rows["region"].unique(maintain_order=True)}
    rows = rows.with_columns(pl.col("region").replace(names))
    cases = pl.col("cases")
    whole = pl.when(cases.null_count() == 0).then(cases.sum())
    days = rows.group_by(pl.exclude(LINE, "cases"), maintain_order=True)
    return days.agg(whole, pl.col(LINE).first())


def _refuse_other_counts(source: Source, options: ReadOptions) -> None:
    """Its files of deaths and recoveries differ from those of cases in little but their name."""
    named = re.search("deaths|recovered", source.file_name, re.IGNORECASE)
    if named and not options.counts:
        raise DataError(
            "By its name, this is Johns Hopkins' file of deaths or of recoveries, not of cases. "
            'Use the "confirmed" file, or --counts cumulative to read these counts as cases.'
        )
