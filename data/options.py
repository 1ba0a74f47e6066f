"""The choices that settle an ambiguous file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

DateOrder = Literal["day-first", "month-first"]
DecimalMark = Literal["point", "comma"]
Counts = Literal["daily", "cumulative"]
Repeated = Literal["sum", "first", "last"]
Missing = Literal["zero", "unknown"]
WeekDate = Literal["start", "end"]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read a file. What is left as None is detected, or asked for if it is ambiguous."""

    encoding: str | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    counts: Counts | None = None
    repeated: Repeated | None = None
    missing: Missing | None = None
    week_date: WeekDate | None = None
    event: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
