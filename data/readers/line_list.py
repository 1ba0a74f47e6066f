"""The Ministry's line list, streamed into counts. No individual row is kept."""

from collections import Counter, deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np
import polars as pl

from data.messages import DataError, Notice, some
from data.options import ReadOptions
from data.parsing import limits
from data.parsing.dates import date_order, from_day_number, is_date
from data.parsing.delimited import Source, cut_off
from data.parsing.encodings import decode
from data.parsing.sheet import no_rows
from data.parsing.text import clean, key
from data.readers.tally import DATE_COLUMNS, Cells, Tally, file_day, merge, tally, unpack
from data.regions import department_name, is_department
from data.release import About, Release, Report, release_of

COLUMNS = {
    "status": "clasificacion_resumen",
    "province": "residencia_provincia_id",
    "department": "residencia_departamento_id",
    "name": "residencia_departamento_nombre",
    "onset": "fecha_inicio_sintomas",
    "opened": "fecha_apertura",
    "diagnosis": "fecha_diagnostico",
    "died": "fallecido",
    "deaths": "fecha_fallecimiento",
    "in_icu": "cuidado_intensivo",
    "icu": "fecha_cui_intensivo",
    "updated": "ultima_actualizacion",
}
_REQUIRED = ("status", "province", "onset", "opened", "updated")
_WORKERS = 2


def recognises(keys: list[str]) -> bool:
    """Whether a header is the line list's, whole or not."""
    marks = {"ideventocaso", "clasificacionresumen", "residenciaprovinciaid"}
    return bool(marks & set(keys))


def read(source: Source, name: str, options: ReadOptions) -> Release:
    """Count cases, deaths, intensive care and tests by department and date."""
    positions = _positions(source)
    chunks = _whole_rows(source)
    first = next((chunk for chunk in chunks if chunk.strip()), None)
    if first is None:
        raise no_rows()
    rows = _parse(first, source, positions)
    cells = (cell for column in DATE_COLUMNS for cell in rows[column].unique())
    order = date_order(cells, options.date_order)
    last_day = file_day(rows, order)
    total = _Total()
    total.add(tally(rows, order, last_day))
    del first, rows

    def count(chunk: bytes) -> Tally:
        return tally(_parse(chunk, source, positions), order, last_day)

    with ThreadPoolExecutor(_WORKERS) as pool:
        # This thread reads and inflates while the others parse; the queue bounds the memory.
        waiting: deque[Future[Tally]] = deque()
        for chunk in chunks:
            waiting.append(pool.submit(count, chunk))
            if len(waiting) > _WORKERS:
                total.add(waiting.popleft().result())
        for future in waiting:
            total.add(future.result())
    return total.release(name, last_day)


class _Total:
    """The tallies of all chunks so far."""

    def __init__(self) -> None:
        self.rows: Counter[str] = Counter()
        self.names: Counter[tuple[str, str]] = Counter()
        self.parts: dict[str, list[Cells]] = {}

    def add(self, part: Tally) -> None:
        self.rows.update(part.rows)
        self.names.update(part.names)
        for measure, cells in part.cells.items():
            parts = self.parts.setdefault(measure, [])
            parts.append(cells)
            # Merging when the new cells outnumber the merged ones keeps the time linear.
            if sum(len(new.keys) for new in parts[1:]) > max(len(parts[0].keys), 2**18):
                parts[:] = [merge(parts)]
        limits.check_regions(len({region for region, _ in self.names}))

    def release(self, source: str, last_day: int) -> Release:
        report = _report(self.rows)
        if not report.counted:
            raise DataError(
                "None of its {rows} rows is a confirmed case with a date "
                "(clasificacion_resumen = Confirmado). Check that it is the whole file.",
                rows=report.rows,
            )
        counts = pl.concat(unpack(name, merge(self.parts.pop(name))) for name in list(self.parts))
        names: dict[str, str] = {}
        for (region, label), _ in sorted(self.names.items(), key=lambda n: (-n[1], n[0])):
            if is_department(region) and department_name(clean(label)):
                names.setdefault(region, department_name(clean(label)))
        when = from_day_number(last_day)
        start = from_day_number(int(np.min(counts["opened"].to_physical().to_numpy())))
        about = About(
            kind="line-list", source=source, date=when, start=start, end=when, report=report,
            names=names,
        )  # fmt: skip
        return release_of(about, counts)


def _report(rows: Counter[str]) -> Report:
    if rows["other_release"] > 0.01 * rows["read"]:
        raise DataError(
            "{rows} rows have another ultima_actualizacion, so the file mixes releases and would "
            "count cases twice. Ingest each release as its own file, under one name.",
            rows=rows["other_release"],
        )
    report = Report(rows["read"], rows["counted"], rows["no_onset"] + rows["bad_onset"])
    report.leave_out(Notice("discarded, suspected or unclassified"), rows["not_cases"])
    report.reject(Notice("unknown value in clasificacion_resumen"), rows["bad_status"])
    report.reject(Notice("confirmed, but with no usable date"), rows["undated"])
    remarks = (
        Notice("{n} cases have no onset date; theirs is drawn.", n=rows["no_onset"]),
        Notice("{n} cases have an impossible onset date; theirs is drawn.", n=rows["bad_onset"]),
        Notice(
            "{n} cases have no usable opening date; diagnosis or onset stands in for it.",
            n=rows["no_opening"],
        ),
        Notice(
            "{n} deaths or intensive-care admissions have no usable date, and take the opening's.",
            n=rows["undated_outcome"],
        ),
        Notice("{n} cases have no known province, and count in the country.", n=rows["unplaced"]),
        Notice("{n} rows have another ultima_actualizacion.", n=rows["other_release"]),
    )
    report.notices += [remark for remark in remarks if remark.values["n"]]
    return report


def _positions(source: Source) -> dict[str, int]:
    keys = source.keys
    found = {role: keys.index(key(n)) for role, n in COLUMNS.items() if key(n) in keys}
    if "province" not in found and "residenciaprovincianombre" in keys:
        found["province"] = keys.index("residenciaprovincianombre")
    if missing := [COLUMNS[role] for role in _REQUIRED if role not in found]:
        raise DataError(
            "The line list lacks the column {names}. Use the Ministry's file with all its columns.",
            names=some(missing),
        )
    return dict(sorted(found.items(), key=lambda item: item[1]))


def _whole_rows(source: Source) -> Iterator[bytes]:
    """The file's chunks, refusing a last row that stops short."""
    width = source.width
    for chunk in source.chunks():
        if not chunk.endswith(b"\n"):
            cells = source.fields(chunk[chunk.rfind(b"\n") + 1 :])
            dated = source.keys[width - 1] != "ultimaactualizacion" or (
                len(cells) >= width and _is_whole_date(cells[width - 1])
            )
            is_row = cells and (len(cells) > 2 or clean(cells[0]).strip('"').isdigit())
            if chunk.count(b'"') % 2 or (is_row and (len(cells) < width or not dated)):
                raise cut_off()
        yield chunk


def _is_whole_date(cell: str) -> bool:
    """Unlike 2020-06-2, which is a date but is what remains of 2020-06-25."""
    return is_date(cell) and not ("-" in cell[4:5] and len(clean(cell)) < 10)


def _parse(chunk: bytes, source: Source, positions: dict[str, int]) -> pl.DataFrame:
    try:
        rows = _read_csv(chunk, source, positions)
    except pl.exceptions.PolarsError:
        try:
            rows = _read_csv(decode(chunk)[0].encode(), source, positions)
        except pl.exceptions.PolarsError:
            raise DataError(
                "A row has a stray or unclosed quote, so the rows after it cannot be told apart. "
                "Download the file again."
            ) from None
    absent = [role for role in COLUMNS if role not in positions]
    return rows.with_columns(pl.lit(None, pl.String).alias(role) for role in absent)


def _read_csv(chunk: bytes, source: Source, positions: dict[str, int]) -> pl.DataFrame:
    roles = {at: role for role, at in positions.items()}
    schema = {roles.get(at, str(at)): pl.String for at in range(len(source.header))}
    rows = pl.scan_csv(
        chunk,
        has_header=False,
        separator=source.separator,
        schema=schema,
        truncate_ragged_lines=True,
        extra_columns="ignore",
        missing_columns="insert",
        raise_if_empty=False,
    )
    return rows.select(list(positions)).collect(engine="in-memory")
