"""One release of the data: its counts, and everything known about them."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, Literal

import polars as pl

from data.messages import Notice

Kind = Literal["line-list", "table", "bulletins", "weekly"]
COVID = "COVID-19"

# `measure` is cases, deaths, icu or tests. A line list has its cases twice, as `onset` and as
# `diagnosis`, with a null `date` where there is none; and in `opened`, the day each became known.
CELLS = pl.Schema(
    [
        ("measure", pl.Enum(["cases", "onset", "diagnosis", "deaths", "icu", "tests"])),
        ("region", pl.Categorical()),
        ("date", pl.Date()),
        ("opened", pl.Date()),
        ("count", pl.Float64()),
    ]
)


@dataclass
class Report:
    """What a reading did. `rows` is `counted` plus the rows left out and those rejected.

    Rows are left out where the format calls for it, and rejected where they are faulty.
    `imputed` rows are among the counted ones.
    """

    rows: int = 0
    counted: int = 0
    imputed: int = 0
    left_out: list[tuple[Notice, int]] = field(default_factory=list)
    rejected: list[tuple[Notice, int]] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def leave_out(self, reason: Notice, rows: int) -> None:
        """Account for rows that are not meant to be counted."""
        if rows:
            self.left_out.append((reason, int(rows)))

    def reject(self, reason: Notice, rows: int) -> None:
        """Account for faulty rows."""
        if rows:
            self.rejected.append((reason, int(rows)))


@dataclass(frozen=True, kw_only=True)
class About:
    """What describes a release. It was known on `date`, and covers `start` to `end`."""

    kind: Kind
    source: str
    start: date
    end: date
    date: date
    report: Report
    names: dict[str, str] = field(default_factory=dict)
    populations: dict[str, float] = field(default_factory=dict)
    totals: list[str] = field(default_factory=list)
    argentine: bool = True
    disease: str = COVID
    weekly: bool = False
    simulated: bool = False

    def to_json(self) -> dict[str, Any]:
        """The form that the store's manifest holds."""
        plain, report = asdict(self), self.report
        plain |= {name: plain[name].isoformat() for name in ("date", "start", "end")}
        plain["report"] |= {
            "left_out": [[vars(reason), rows] for reason, rows in report.left_out],
            "rejected": [[vars(reason), rows] for reason, rows in report.rejected],
            "notices": [vars(notice) for notice in report.notices],
        }
        return plain

    @classmethod
    def from_json(cls, plain: dict[str, Any]) -> "About":
        """The inverse of `to_json`."""
        stored = plain["report"]
        messages = {
            "left_out": [(_notice(reason), rows) for reason, rows in stored["left_out"]],
            "rejected": [(_notice(reason), rows) for reason, rows in stored["rejected"]],
            "notices": [_notice(notice) for notice in stored["notices"]],
        }
        dates = {name: date.fromisoformat(plain[name]) for name in ("date", "start", "end")}
        return cls(**plain | dates | {"report": Report(**stored | messages)})


@dataclass(frozen=True)
class Release:
    """A description, and counts that are loaded when first needed."""

    about: About
    load: Callable[[], pl.DataFrame]

    @cached_property
    def cells(self) -> pl.DataFrame:
        """The counts, in the columns of `CELLS`."""
        return self.load()

    def since(self, day: date) -> "Release":
        """Only the counts that are dated or opened on or after a day."""
        recent = pl.max_horizontal("date", "opened") >= day
        return Release(self.about, lambda: self.cells.filter(recent))


def release_of(about: About, counts: pl.DataFrame) -> Release:
    """Make a release from counts in memory; `opened` may be left out."""
    if "opened" not in counts.columns:
        counts = counts.with_columns(opened=None)
    cells = counts.select(pl.col(name).cast(kind) for name, kind in CELLS.items())
    return Release(about, lambda: cells)


def _notice(stored: dict[str, Any]) -> Notice:
    return Notice(stored["template"], **stored["values"])
