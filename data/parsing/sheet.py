"""A file small enough to hold in memory, as columns of text that know their line numbers."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from typing import Any

import polars as pl

from data.messages import DataError, Notice
from data.options import DecimalMark, ReadOptions
from data.parsing import limits
from data.parsing.dates import date_order, is_date, parse_date
from data.parsing.delimited import Source, cut_off
from data.parsing.encodings import decode
from data.parsing.numbers import (
    ambiguous,
    decimal_mark,
    guessed,
    is_number,
    parse_number,
    shown_mark,
)
from data.parsing.text import clean, is_total
from data.release import Report

LINE = "line"


class Sheet:
    """Rows of text. Columns are addressed by their position in the header."""

    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.header, self.options = source.header, options
        self.report = Report()
        self._width = source.width
        self._source, self._notes = source, 0
        self._shown_marks: set[DecimalMark | None] = set()
        self._guesses: dict[DecimalMark, str] = {}
        self._schema = pl.Schema([(str(at), pl.String()) for at in range(self._width)])
        self._schema[LINE] = pl.Int64()
        self.frame = pl.concat([pl.DataFrame(schema=self._schema), *self._frames()])
        self.report.rows = self.frame.height + self._notes
        self.report.leave_out(Notice("notes and totals around the table"), self._notes)
        if self.frame.is_empty():
            raise no_rows()

    def text(self, column: int) -> pl.Series:
        """A column, cleaned; a missing value is ""."""
        return self.mapped(column, clean, pl.String())

    def distinct(self, column: int) -> list[str]:
        """A column's different cells, as written."""
        return self.frame[str(column)].unique(maintain_order=True).to_list()

    def mapped(self, column: int, read: Callable[[str], Any], kind: pl.DataType) -> pl.Series:
        """Apply `read` once to each different cell of a column."""
        cells = self.distinct(column)
        values = pl.Series([read(cell) for cell in cells], dtype=kind)
        return self.frame[str(column)].replace_strict(cells, values, return_dtype=kind)

    def dates(self, column: int) -> pl.Series:
        """A column of dates, none of them missing or far from the rest."""
        order = date_order(self.distinct(column), self.options.date_order)
        dates = self.mapped(column, lambda cell: parse_date(cell, order), pl.Date())
        self.refuse(dates.is_null(), column, Notice("is not a date"))
        strays = _stray_dates(dates.unique().sort().to_list())
        self.refuse(dates.is_in(strays), column, Notice("is far from the other dates"))
        return dates

    def numbers(self, column: int, *, whole: bool = True, strict: bool = True) -> pl.Series:
        """A column of numbers, null where the cell is empty or, unless `strict`, unreadable."""
        cells = self.distinct(column)
        mark = decimal_mark(cells, self.options.decimal, whole=whole)
        if whole and not self.options.decimal:
            self._check_guess(cells, mark)
        numbers = self.mapped(column, lambda cell: parse_number(cell, mark), pl.Float64())
        unread = numbers.is_null() & (self.text(column) != "")
        self.refuse(unread & strict, column, Notice("is not a usable number"))
        return numbers

    def refuse(self, faulty: pl.Series, column: int, fault: Notice) -> None:
        """Stop at the first faulty row, if there is one, naming its line and its value."""
        if faulty.any():
            row = self.frame.filter(faulty).row(0, named=True)
            raise DataError(
                'Line {line}, column "{column}": "{value}" {fault}. Correct it or remove the row.',
                line=row[LINE],
                column=self.header[column],
                value=row[str(column)][:60],
                fault=fault,
            )

    def drop_totals(self, date_column: int) -> None:
        """Leave out totals at the foot: rows with a total's label and no date."""
        dated = self.mapped(date_column, lambda c: is_date(c) or is_number(c), pl.Boolean())
        if not dated.all():
            self.drop_labelled_totals(range(self._width), among=~dated)

    def drop_labelled_totals(self, columns: Iterable[int], among: pl.Series | None = None) -> None:
        """Leave out rows that any of `columns` calls a total, unless it calls them all so."""
        labelled = pl.Series([False] * self.frame.height)
        for column in columns:
            if column < self._width:
                totals = self.mapped(column, is_total, pl.Boolean())
                labelled |= totals & (not totals.all())
        reason = Notice("totals, which are never added to their parts")
        self.leave_out(labelled if among is None else labelled & among, reason)

    def leave_out(self, rows: pl.Series, reason: Notice) -> None:
        """Drop rows and account for them."""
        self.report.leave_out(reason, int(rows.sum()))
        self.frame = self.frame.filter(~rows)
        if self.frame.is_empty():
            raise no_rows()

    def _check_guess(self, cells: list[str], mark: DecimalMark) -> None:
        """Report taking `1.234` for 1234, and refuse to if another column contradicts it."""
        marked = [cell for cell in cells if "." in cell or "," in cell]
        self._shown_marks |= set(map(shown_mark, marked))
        if (cell := guessed(marked)) and mark not in self._guesses:
            self._guesses[mark] = cell
            notice = Notice(
                "The mark in {value} was read as thousands; if it is for decimals, use --decimal.",
                value=cell,
            )
            self.report.notices.append(notice)
        for guess, cell in self._guesses.items():
            if self._shown_marks - {None} and guess not in self._shown_marks:
                raise ambiguous(cell)

    def _frames(self) -> Iterator[pl.DataFrame]:
        size, line, recoded = 0, self._source.header_line, False
        for chunk in self._source.chunks():
            size += len(chunk)
            limits.check_table(values=line, size=size)
            text, legacy = decode(chunk)
            recoded |= legacy
            frame = self._plain_rows(text, line)
            yield self._any_rows(text, line) if frame is None else frame
            line += text.count("\n")
        if recoded:
            self.report.notices.append(Notice("The text was read as Windows-1252."))

    def _plain_rows(self, text: str, line: int) -> pl.DataFrame | None:
        """The quick way, for text with no quotes whose rows are all full."""
        if '"' in text or not text.endswith("\n") or self._width > 50:
            return None
        cells = pl.Series([text[:-1]]).str.split("\n")[0].str.split(self._source.separator)
        if not (cells.list.len() == self._width).all():
            return None
        frame = pl.DataFrame({str(at): cells.list.get(at) for at in range(self._width)})
        if any((frame[at].str.strip_chars() == "").any() for at in ("0", "1")):
            return None
        return frame.with_columns(pl.int_range(line + 1, line + 1 + frame.height).alias(LINE))

    def _any_rows(self, text: str, line: int) -> pl.DataFrame:
        lines, rows = io.StringIO(text), []
        reader = csv.reader(lines, delimiter=self._source.separator, skipinitialspace=True)
        try:
            for cells in reader:
                if self._is_data(cells, line + reader.line_num, text.endswith("\n")):
                    padding = [""] * (self._width - len(cells))
                    rows.append([*cells[: self._width], *padding, line + reader.line_num])
        except csv.Error:
            raise DataError(
                "Line {line} has a quote that never closes, or a cell that is too long. "
                "Correct it.",
                line=line + reader.line_num,
            ) from None
        if text.count('"') % 2 and not text.endswith("\n"):
            raise cut_off()
        return pl.DataFrame(rows, schema=self._schema, orient="row")

    def _is_data(self, cells: list[str], line: int, ends_whole: bool) -> bool:
        filled = [cell for cell in cells if cell.strip()]
        if not filled:
            return False
        short = len(cells) < self._width and not self._source.from_workbook
        if len(filled) == 1 and cells[0].strip() and _is_note(cells[0], ends_whole):
            self._notes += 1
            return False
        if short and is_total(filled[0]):
            self._notes += 1
            return False
        if short and not ends_whole:
            raise cut_off()
        if short or any(cell.strip() for cell in cells[len(self.header) :]):
            raise DataError(
                "Line {line} has {found} cells where the header has {expected}. Look for a "
                "missing cell, a stray quote, or a separator inside a value.",
                line=line,
                found=len(cells),
                expected=self._width,
            )
        return True


def no_rows() -> DataError:
    """The error for a header with nothing below it."""
    return DataError("The file has a header but no rows of data. Export it again.")


def _is_note(cell: str, line_is_whole: bool) -> bool:
    """Whether a row's only cell is a note, such as a source, and not a broken row."""
    if "\n" in cell or cell.strip()[0].isdigit():
        return False
    return line_is_whole or ":" in cell or cell.count(" ") > 3 or cell.startswith("`")


def _stray_dates(days: list[date]) -> list[date]:
    """Dates that betray a mistyped year: beyond the span limit, or a few that stand far apart."""
    middle = days[len(days) // 2]
    strays = [d for d in days if abs((d - middle).days) > limits.SPAN_DAYS or d.year < 1900]
    for at in range(1, len(days)):
        if (days[at] - days[at - 1]).days > 300:
            fewer = days[:at] if at <= len(days) - at else days[at:]
            strays += fewer if len(fewer) <= 3 else []
    return strays
