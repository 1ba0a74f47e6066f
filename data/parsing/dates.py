"""Dates as files write them: ISO, day first, month first, with month names, or as serials."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache

from data.messages import DataError
from data.options import DateOrder
from data.parsing.text import clean, key

EPOCH = date(1970, 1, 1)
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_TIME = r"(?:[T ,:]+\d{1,2}:\d\d[\d:.]*(?: ?[apAP]\.? ?[mM]\.?)?(?: ?(?:Z|UTC|[+-][\d:]{2,5}))?)?"
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)" + _TIME)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)" + _TIME)
_GAP = r"(?: de |[-/ ])?"
_DAY_THEN_NAME = re.compile(rf"(\d\d?){_GAP}([^\W\d]+)\.?{_GAP}(\d{{4}}|\d\d){_TIME}")
_NAME_THEN_DAY = re.compile(r"([^\W\d]+)\.? (\d\d?),? (\d{4})" + _TIME)
_ISO_WEEK = re.compile(r"(\d{4})-?W(\d\d)")
_SERIAL = re.compile(r"([2-6]\d{4})(?:[.,]\d+)?")
_MONTH_NAMES = "jan,ene feb mar apr,abr may jun jul aug,ago sep,set oct nov dec,dic"
_MONTHS = {name: n for n, names in enumerate(_MONTH_NAMES.split(), 1) for name in names.split(",")}


@lru_cache(maxsize=65536)
def parse_date(cell: str | None, order: DateOrder = "day-first") -> date | None:
    """Read one date, dropping any time of day. Gives None for anything else."""
    text = clean(cell)
    try:
        if match := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
            return date(*map(int, match.groups()))
        if match := _ISO_WEEK.fullmatch(text):
            return date.fromisocalendar(int(match[1]), int(match[2]), 1)
        if match := _YEAR_LAST.fullmatch(text):
            day, month = match.group(1, 2) if order == "day-first" else match.group(2, 1)
            return date(_year(match[3]), int(month), int(day))
        if match := _DAY_THEN_NAME.fullmatch(text):
            return date(_year(match[3]), _MONTHS[key(match[2])[:3]], int(match[1]))
        if match := _NAME_THEN_DAY.fullmatch(text):
            return date(int(match[3]), _MONTHS[key(match[1])[:3]], int(match[2]))
    except (ValueError, KeyError):
        return None
    match = _SERIAL.fullmatch(text)
    return _SPREADSHEET_EPOCH + timedelta(int(match[1])) if match else None


def is_date(cell: str | None) -> bool:
    """Whether a cell is a date in either order."""
    return bool(parse_date(cell) or parse_date(cell, "month-first"))


def date_order(cells: Iterable[str | None], chosen: DateOrder | None) -> DateOrder:
    """Tell day-first from month-first by the days past 12, and refuse to guess without any."""
    if chosen:
        return chosen
    found = [match for cell in cells if (match := _YEAR_LAST.fullmatch(clean(cell)))]
    day_first = sum(int(match[1]) > 12 for match in found)
    month_first = sum(int(match[2]) > 12 for match in found)
    if day_first != month_first:
        return "day-first" if day_first > month_first else "month-first"
    doubtful = sorted(match[0] for match in found if int(match[1]) != int(match[2]))
    if doubtful:
        raise DataError(
            "The date {value} could have the day or the month first, and no other date settles "
            "it. Use --date-order day-first or month-first.",
            value=doubtful[0],
        )
    return "day-first"


def day_number(when: date) -> int:
    """Days since 1970, which is how arrays hold dates."""
    return (when - EPOCH).days


def from_day_number(number: int) -> date:
    """The date that a day number stands for."""
    return EPOCH + timedelta(int(number))


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) == 2 else 0)
