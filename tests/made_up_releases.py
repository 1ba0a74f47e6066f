"""Small made-up releases."""

from datetime import date, timedelta

import polars as pl

from data.release import About, Report, release_of
from tests.made_up import WEEKLY_HEADER

DAY_0 = date(2021, 1, 3)  # the Sunday that starts week 1


def day(n):
    return None if n is None else DAY_0 + timedelta(int(n))


def cell(region, when, count=1, measure="cases", opened=None, age=None):
    row = {"measure": measure, "region": region, "date": day(when), "opened": day(opened)}
    return row | {"count": float(count), "age": age}


def release(cells, source="file", kind="table", **described):
    days = [row["opened"] or row["date"] for row in cells]
    span = {"start": min(days), "end": max(days), "date": max(days)}
    about = About(kind=kind, source=source, report=Report(), **span | described)
    return release_of(about, pl.DataFrame(cells, infer_schema_length=None))


def table(counts, days, source, **described):
    """A table in which each region has the same count on each of the days."""
    return release([cell(r, n, counts[r]) for r in counts for n in days], source, **described)


def weekly_rows(counts, first=1, year=2021, event="Dengue"):
    """The rows of a weekly file of the Ministry's, from each province's counts."""
    return "".join(
        f"0,,{province},,{year},{week},{event},De 25 a 34 años,{round(count)}\n"
        for province, weeks in counts.items()
        for week, count in enumerate(weeks, first)
        if round(count)
    )


def weekly_file(write, counts, first=1, wait=10):
    """A weekly file whose name says that it came out `wait` days after its last week."""
    last = first - 1 + len(next(iter(counts.values())))
    name = f"{'-'.join(counts)}-hasta-{day(7 * last - 1 + wait):%Y%m%d}.csv"
    return write(WEEKLY_HEADER + weekly_rows(counts, first), name)
