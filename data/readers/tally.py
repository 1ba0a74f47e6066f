"""Counting one chunk of the line list. Each different cell is interpreted once, not once a row."""

from collections import Counter
from collections.abc import Callable
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from data.messages import DataError
from data.options import DateOrder
from data.parsing import limits
from data.parsing.dates import day_number, parse_date
from data.parsing.text import clean, code, key
from data.regions import PROVINCES, UNSPECIFIED, place, region_id

Integers = NDArray[np.int64]
DATE_COLUMNS = ("onset", "opened", "diagnosis", "deaths", "icu", "updated")
FIRST_DAY = day_number(date(2020, 1, 1))
_LAST_POSSIBLE = day_number(date(2049, 12, 31))
_MAX_ONSET_GAP = 60
_SLOTS = 2**14
_PROVINCES = [*PROVINCES, UNSPECIFIED]
_BLANK, _UNREADABLE = 0, 1  # day numbers that no valid date has
_UNKNOWN, _CONFIRMED, _DISCARDED, _OTHER, _EMPTY = range(5)
_STATUS = {"confirmado": _CONFIRMED, "descartado": _DISCARDED, "": _EMPTY} | dict.fromkeys(
    ("sospechoso", "probable", "sinclasificar"), _OTHER
)


class Cells(NamedTuple):
    """Counts by region, date and opening, the three packed into one key."""

    keys: Integers
    counts: Integers


class Tally(NamedTuple):
    """A chunk's counts by measure, what became of its rows, and the departments' names."""

    cells: dict[str, Cells]
    rows: dict[str, int]
    names: Counter[tuple[str, str]]


def file_day(rows: pl.DataFrame, order: DateOrder) -> int:
    """The file's date: the commonest `ultima_actualizacion`."""
    days = _days(rows["updated"], order)
    days = days[(days >= FIRST_DAY) & (days <= _LAST_POSSIBLE)]
    if not len(days):
        raise DataError(
            "The column ultima_actualizacion has no date from 2020 to 2049, so the file's date "
            "is unknown. Use the Ministry's file as published."
        )
    return int(np.bincount(days).argmax())


def tally(rows: pl.DataFrame, order: DateOrder, last_day: int) -> Tally:
    """Count the rows of one chunk of a file dated `last_day`."""

    def valid(days: Integers) -> Integers:
        return np.where((days >= FIRST_DAY) & (days <= last_day), days, _BLANK)

    status = _interpret(rows["status"], lambda cell: _STATUS.get(key(cell), _UNKNOWN))
    places = _places(rows)
    opened = valid(_days(rows["opened"], order))
    updated = _days(rows["updated"], order)
    confirmed = status == _CONFIRMED
    tested = (confirmed | (status == _DISCARDED)) & (opened > 0)
    cells = {"tests": _count(places[tested], opened[tested], opened[tested])}
    blank = int(np.sum((status == _EMPTY) & (opened == _BLANK) & (updated == _BLANK)))
    fate = np.bincount(status, minlength=5)

    cases = rows.drop("status", "province", "department", "opened", "updated").filter(confirmed)
    places, opened = places[confirmed], opened[confirmed]
    written = _days(cases["onset"], order)
    onset, diagnosis = valid(written), valid(_days(cases["diagnosis"], order))
    onset = np.where((opened > 0) & (np.abs(onset - opened) > _MAX_ONSET_GAP), _BLANK, onset)
    known = np.where(opened > 0, opened, np.where(diagnosis > 0, diagnosis, onset))
    dated = known > 0
    for measure, days in (("onset", onset), ("diagnosis", diagnosis)):
        cells[measure] = _count(places[dated], days[dated], known[dated])
    undated_outcomes = 0
    for measure, flag in (("deaths", "died"), ("icu", "in_icu")):
        had = np.flatnonzero(dated & (_interpret(cases[flag], lambda cell: key(cell) == "si") > 0))
        days = valid(_days(cases[measure].gather(had), order))
        undated_outcomes += int(np.sum(days == _BLANK))
        cells[measure] = _count(places[had], np.where(days > 0, days, known[had]), known[had])

    fates = {
        "read": rows.height - blank,
        "counted": dated.sum(),
        "not_cases": fate[_DISCARDED] + fate[_OTHER],
        "bad_status": fate[_UNKNOWN] + fate[_EMPTY] - blank,
        "undated": np.sum(~dated),
        "no_onset": np.sum(dated & (written == _BLANK)),
        "bad_onset": np.sum(dated & (written != _BLANK) & (onset == _BLANK)),
        "no_opening": np.sum(dated & (opened == _BLANK)),
        "undated_outcome": undated_outcomes,
        "unplaced": np.sum(dated & (places == int(UNSPECIFIED))),
        "other_release": np.sum((updated > _UNREADABLE) & (updated != last_day)),
    }
    labels = pl.DataFrame({"place": places, "name": cases["name"]}).group_by(pl.all()).len()
    names = Counter({(_region(at), name or ""): n for at, name, n in labels.iter_rows()})
    return Tally(cells, {name: int(n) for name, n in fates.items()}, names)


def merge(parts: list[Cells]) -> Cells:
    """Add up counts that share a key."""
    keys = np.concatenate([part.keys for part in parts])
    counts = np.concatenate([part.counts for part in parts])
    order = np.argsort(keys, kind="stable")
    keys, counts = keys[order], counts[order]
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    return Cells(keys[starts], np.add.reduceat(counts, starts) if len(keys) else counts)


def unpack(measure: str, cells: Cells) -> pl.DataFrame:
    """Turn packed counts into a release's columns."""
    places = pl.Series((cells.keys >> 32).astype(np.int32))
    regions = {at: _region(at) for at in places.unique()}
    return pl.DataFrame(
        {
            "region": places.replace_strict(regions, return_dtype=pl.String).cast(pl.Categorical),
            "date": pl.Series((cells.keys >> 16 & 0xFFFF).astype(np.int32)).replace(_BLANK, None),
            "opened": (cells.keys & 0xFFFF).astype(np.int32),
            "count": cells.counts,
        }
    ).with_columns(measure=pl.lit(measure, pl.Categorical))


def _count(places: Integers, days: Integers, opened: Integers) -> Cells:
    return Cells(*np.unique(places << 32 | days << 16 | opened, return_counts=True))


def _region(number: int) -> str:
    return f"{number:02d}" if number < 100 else f"{number:05d}"


def _coded(column: pl.Series) -> tuple[list[str | None], Integers]:
    """A column's different cells, and which of them each row has.

    Rows are dealt into slots by a 64-bit hash, in about half the time of a categorical cast.
    Those that lose their slot to another cell are dealt again.
    """
    hashes = column.hash().to_numpy().view(np.int64)
    cells: list[str | None] = []
    codes = np.empty(0, np.int64)
    rows: Integers | None = None
    while len(hashes):
        slots = hashes & _SLOTS - 1
        holder = np.full(_SLOTS, -1)
        holder[slots] = np.arange(len(slots))
        used = np.flatnonzero(holder >= 0)
        winners = holder[used]
        holder[used] = len(cells) + np.arange(len(used))
        found = holder.take(slots)
        losers = np.flatnonzero(hashes[winners].take(found - len(cells)) != hashes)
        if rows is None:
            codes, rows = found, losers
        else:
            codes[rows], winners, rows = found, rows[winners], rows[losers]
        cells += column[winners].to_list()
        hashes = hashes[losers]
    return cells, codes


def _interpret(column: pl.Series, read: Callable[[str | None], int]) -> Integers:
    """Apply `read` to every cell, calling it once for each different one."""
    cells, codes = _coded(column)
    return np.array([read(cell) for cell in cells], dtype=np.int64).take(codes)


def _days(column: pl.Series, order: DateOrder) -> Integers:
    return _interpret(column, lambda cell: _day(cell, order))


@lru_cache(maxsize=65536)
def _day(cell: str | None, order: DateOrder) -> int:
    if when := parse_date(cell, order):
        return max(day_number(when), _UNREADABLE)
    return _UNREADABLE if clean(cell) else _BLANK


def _places(rows: pl.DataFrame) -> Integers:
    """Each row's finest known region, as the number that its code spells."""
    provinces = _interpret(rows["province"], _province)
    cells, departments = _coded(rows["department"])
    limits.check_regions(len(cells))
    return np.array([_in_each_province(cell) for cell in cells])[departments, provinces]


@lru_cache(maxsize=4096)
def _province(cell: str | None) -> int:
    """The position in `_PROVINCES`."""
    region = region_id(cell)
    return _PROVINCES.index(region if region in PROVINCES else UNSPECIFIED)


@lru_cache(maxsize=8192)
def _in_each_province(department: str | None) -> Integers:
    number = code(department)
    return np.array([int(place(province, number)) for province in _PROVINCES], dtype=np.int64)
