"""Large line lists, built at run time by repeating a real release."""

import io
import zipfile
from collections.abc import Iterator
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks import DATA
from data.regions import PROVINCES

FULL_COPIES = 104  # of 290,206 rows: 30.2 million
DEPARTMENTS = [(province, f"{7 * n:03d}") for n in range(1, 24) for province in PROVINCES][:530]


def _release() -> bytes:
    with zipfile.ZipFile(DATA / "linelist" / "Covid19Casos_20200625.csv.zip") as archive:
        return archive.read(archive.namelist()[0])


def repeated(copies: int) -> Iterator[bytes]:
    """The release's rows, again and again."""
    header, _, rows = _release().partition(b"\n")
    yield header + b"\n"
    yield from [rows] * copies


def spread(copies: int) -> Iterator[bytes]:
    """The same rows moved over 825 days and 530 departments, with a third of them confirmed.

    Repeating alone adds no new counts to keep; this has at least as many as the real whole file.
    """
    rows, random = pl.read_csv(_release(), infer_schema=False), np.random.default_rng(0)
    dates = [name for name in rows.columns if name.startswith("fecha_")]
    rows = rows.with_columns(pl.col(dates).str.to_date("%Y-%m-%d", strict=False))
    codes = np.array(DEPARTMENTS)
    for copy in range(copies):
        opened = pl.Series(random.integers(825, size=rows.height) + 18_324).cast(pl.Date)
        province, department = codes[random.integers(530, size=rows.height)].T
        promoted = pl.Series(random.random(rows.height) < 0.16)
        moved = rows.with_columns(
            *(pl.col(name) + (opened - pl.col("fecha_apertura")) for name in dates),
            residencia_provincia_id=province,
            residencia_departamento_id=department,
            residencia_departamento_nombre="Departamento " + pl.Series(department),
            clasificacion_resumen=pl.when(promoted)
            .then(pl.lit("Confirmado"))
            .otherwise("clasificacion_resumen"),
            ultima_actualizacion=date(2022, 6, 4),
        )
        text = io.BytesIO()
        moved.write_csv(text, include_header=not copy, quote_style="always")
        yield text.getvalue()


def write(path: Path, pieces: Iterator[bytes]) -> Path:
    """Write a CSV or, if the path ends in .zip, a Zip64 archive of one."""
    if path.suffix != ".zip":
        with path.open("wb") as file:
            file.writelines(pieces)
        return path
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("Covid19Casos.csv", "w", force_zip64=True) as member,
    ):
        member.writelines(pieces)
    return path
