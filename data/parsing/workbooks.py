"""A workbook's sheet (xlsx, xls, xlsb or ods) as CSV, read by calamine."""

import csv
import io
import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import BinaryIO

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from data.messages import DataError, some
from data.parsing import limits

MARK = b"\x1dworkbook\x1d"  # starts the CSV made from a sheet
_BATCH_ROWS = 100_000
_LOOKED_AT_ROWS = 50
_SCAN_BYTES = 2**22
_COLUMN_PAST_Z = re.compile(rb'<c r="([A-Z]{2,3})[0-9]')
_LAST_ROW = re.compile(rb'.*<c r="[A-Z]+([0-9]+)"[^>/]*>', re.DOTALL)


def is_workbook(archive: zipfile.ZipFile) -> bool:
    """Whether a zip archive is a workbook."""
    return bool({"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(archive.namelist()))


def check_parts(archive: zipfile.ZipFile) -> None:
    """Read every part to its end, which checks its CRC, and refuse a sheet that is too spread out.

    calamine does neither: it reads changed figures as they come, and takes memory for the whole
    rectangle around the cells, so that one stray cell far away would end the process.
    """
    for member in archive.filelist:
        rows, columns = 0, 26
        with archive.open(member) as part:
            while block := part.read(_SCAN_BYTES):
                if last := _LAST_ROW.match(block):
                    rows = int(last[1])
                for letters in set(_COLUMN_PAST_Z.findall(block)):
                    if re.search(b'<c r="' + letters + b'[0-9]+"[^>/]*>', block):
                        columns = max(columns, _column_number(letters))
        if rows * columns > limits.WORKBOOK_CELLS:
            raise DataError(
                "A sheet reaches row {rows} and column {columns}, past the limit of {limit} "
                "million cells. Delete stray cells far from the table, or save it as CSV.",
                rows=rows,
                columns=columns,
                limit=limits.WORKBOOK_CELLS // 10**6,
            )


def as_csv(file: BinaryIO, sheet: str | None) -> Iterator[bytes]:
    """The named sheet, or the only one that holds a table. Its lines are numbered as its rows."""
    page = _open_sheet(file, sheet)
    yield MARK
    rows = page.iter_rows() if page.height else iter(())
    while batch := list(islice(rows, _BATCH_ROWS)):
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(map(_written, row) for row in batch)
        yield text.getvalue().encode()


def _open_sheet(file: BinaryIO, sheet: str | None) -> CalamineSheet:
    file.seek(0)
    try:
        book = CalamineWorkbook.from_filelike(file)
        if sheet in book.sheet_names:
            return book.get_sheet_by_name(str(sheet))
        pages = [
            book.get_sheet_by_name(page.name)
            for page in book.sheets_metadata
            if page.typ == SheetTypeEnum.WorkSheet and page.visible == SheetVisibleEnum.Visible
        ]
        tables = list(filter(_holds_table, pages))
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        raise DataError(
            "The workbook is damaged or has a password ({cause}). Download it again, or save it "
            "as CSV.",
            cause=str(error)[:100],
        ) from None
    if sheet or len(tables) > 1 or not pages:
        raise DataError(
            "The workbook has these sheets: {names}. Use --sheet to choose one.",
            names=some(book.sheet_names),
        )
    return (tables or pages)[0]


def _holds_table(page: CalamineSheet) -> bool:
    """Sheets of notes have a single column."""
    return any(len(row) - row.count("") > 1 for row in page.to_python(nrows=_LOOKED_AT_ROWS))


@lru_cache(maxsize=65536, typed=True)
def _written(cell: object) -> str:
    if not isinstance(cell, float):
        return " ".join(str(cell).splitlines())
    text = repr(cell).removesuffix(".0")
    # A fourth decimal keeps a cell that holds 1.234 from reading as 1234.
    return text + "0" if text[-4:-3] == "." else text


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**at for at, letter in enumerate(reversed(letters)))
