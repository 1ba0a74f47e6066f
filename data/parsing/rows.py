"""Text to rows, so that no row can vanish into another's quoted cell."""

import csv
import io
from collections.abc import Iterator
from typing import NamedTuple

from data.messages import DataError
from data.parsing.dates import is_date
from data.parsing.text import code, is_total


class Rows(NamedTuple):
    """The table's rows by their first line, how many notes, and each ragged line's cell count."""

    rows: dict[int, list[str]]
    notes: int
    ragged: dict[int, int]


def named_width(header: list[str]) -> int:
    """The number of columns, less any nameless ones at the end."""
    return max(at for at, name in enumerate(header) if name) + 1


def read_rows(text: str, separator: str, header: list[str], after: int) -> Rows:
    """Account for every line of `text` that is not blank. It follows line `after` of its file."""
    rows, notes, ragged, width = {}, 0, {}, named_width(header)
    unended = 0 if text.endswith("\n") else after + text.count("\n") + 1
    for line, cells in _split(text, separator, width, after):
        if _is_note(cells, width, line != unended):
            notes += 1
        elif len(cells) >= width and not any(map(str.strip, cells[len(header) :])):
            rows[line] = cells[:width]
        elif line == unended and len(cells) < width:
            raise cut_off(line)
        else:
            ragged[line] = len(cells)
    return Rows(rows, notes, ragged)


def _split(text: str, separator: str, width: int, after: int) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not blank, each with the line that it starts on.

    A row may span lines only if its quotes are all in order and hold nothing that looks like rows.
    """
    lines = io.StringIO(text).readlines()
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start = 0
    try:
        for cells in reader:
            end = reader.line_num
            if end - start > 1 or (cells and cells[-1].endswith("\n")):
                next(csv.reader(lines[start:end], reader.dialect, strict=True))
                if len(cells) < width or swallows_rows(cells, separator, width):
                    raise stray_quote(after + start + 1)
            elif not lines[start].endswith("\n") and _ends_in_quotes(lines[start], separator):
                raise cut_off(after + end)
            if any(map(str.strip, cells)):
                yield after + start + 1, cells
            start = end
    except csv.Error:
        raise stray_quote(after + start + 1) from None


def swallows_rows(cells: list[str], separator: str, width: int) -> bool:
    """Whether a cell with line breaks would make rows of the table, were it not for its quotes."""
    for at, cell in enumerate(cells):
        first, *others = (line.split(separator) for line in cell.split("\n"))
        if not others:
            continue
        whole_row = any(len(pieces) >= width for pieces in others)
        two_halves = len(first) == width - at and len(others[-1]) == at + 1
        pieces = (piece for line in (first, *others) for piece in line)
        if (whole_row or two_halves) and any(is_date(p) or code(p) is not None for p in pieces):
            return True
    return False


def _is_note(cells: list[str], width: int, ends_whole: bool) -> bool:
    """Whether a row is a note or a total around the table, and not a broken row of it."""
    filled = [cell for cell in cells if cell.strip()]
    if len(cells) < width and is_total(filled[0]):
        return True
    first = cells[0].strip()
    if len(filled) > 1 or not first or "\n" in first or first[0].isdigit():
        return False
    return ends_whole or ":" in first or first.count(" ") > 3 or first.startswith("`")


def stray_quote(line: int) -> DataError:
    """The error for a quoted cell that runs on into the rows below."""
    return DataError(
        "Line {line} has a quote that does not close where it should, so the rows after it cannot "
        "be told apart. Correct the line, or download the file again.",
        line=line,
    )


def cut_off(line: int) -> DataError:
    """The error for a file whose last row is incomplete."""
    return DataError(
        "The file is cut off in the middle of its last row, line {line}. Download it again.",
        line=line,
    )


def _ends_in_quotes(line: str, separator: str) -> bool:
    cells = next(csv.reader([line + "\n"], delimiter=separator, skipinitialspace=True))
    return bool(cells) and cells[-1].endswith("\n")
