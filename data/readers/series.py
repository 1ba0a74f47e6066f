"""From a table's rows to one value for each region and day, saying what had to be done."""

import re

import polars as pl

from data.messages import DataError, Notice
from data.options import ReadOptions
from data.parsing import limits
from data.parsing.sheet import LINE
from data.readers.epi_weeks import spread_weeks
from data.release import Report

MEASURES = ("cases", "deaths", "icu", "tests")
_SERIES = ["vintage", "region"]
_DAY = [*_SERIES, "date"]


def daily_series(
    rows: pl.DataFrame, running: set[str], date_name: str, options: ReadOptions, report: Report
) -> tuple[pl.DataFrame, bool]:
    """Give the daily counts, null where unknown, and whether they were spread from weeks.

    `running` names the measures whose header calls them running totals.
    """
    measures = [m for m in MEASURES if m in rows.columns]
    days = rows["date"].unique().sort()
    limits.check_span((days[-1] - days[0]).days)
    if options.counts:
        running = set(measures) if options.counts == "cumulative" else set()
    _note_order(rows, report)
    counts = _settle_repeats(rows, measures, "cases" in running, options, report).sort(_DAY)
    if not options.counts and "cases" not in running:
        _refuse_unmarked_totals(counts, report)
    gaps = days.diff().drop_nulls().dt.total_days()
    if len(gaps) >= 3 and gaps.is_between(28, 31).all() and (gaps != 28).any():
        raise DataError("The rows are months, which are too coarse. Give daily or weekly counts.")
    weekly = len(gaps) >= 2 and bool((gaps % 7 == 0).all()) and gaps.min() == 7
    counts = _fill_days(counts, 7 if weekly else 1)
    if "cases" in running:
        running |= {m for m in measures if _share_falling(counts, m) == 0}
    counts = _settle_missing(counts, measures, running, options, report)
    counts = _differences(counts, running, report)
    _note_values(counts, report)
    if weekly:
        if "cases" in running or _dates_end_weeks(days, date_name, options):
            counts = counts.with_columns(pl.col("date") - pl.duration(days=6))
        start = str(counts["date"].min())
        report.notices.append(Notice("The rows are weeks; the first starts on {date}.", date=start))
        counts = spread_weeks(counts, measures, ["vintage"], additive=False)
    return counts, weekly


def _note_order(rows: pl.DataFrame, report: Report) -> None:
    if rows.select((pl.col("date").diff().over(_SERIES) < pl.duration(days=0)).any()).item():
        report.notices.append(Notice("The rows were out of date order, and were sorted."))


def _settle_repeats(
    rows: pl.DataFrame, measures: list[str], running: bool, options: ReadOptions, report: Report
) -> pl.DataFrame:
    counts = rows.select(*_DAY, *measures)
    repeats = counts.height - counts.select(_DAY).n_unique()
    if not repeats:
        return counts
    # A running total written twice says the same thing twice.
    harmless = running and counts.n_unique() == counts.height - repeats
    rule = options.repeated or ("first" if harmless else None)
    if rule is None:
        both = rows.filter(rows.select(_DAY).is_duplicated()).sort(*_DAY, LINE)
        raise DataError(
            "Lines {first} and {second} repeat the day {date} for {region}; {n} rows in all "
            "repeat a day. Use --repeated sum to add them up, or first or last to keep one. "
            "If they are different places, name the column that says so with --column region=NAME.",
            first=both[LINE][0],
            second=both[LINE][1],
            date=str(both["date"][0]),
            region=both["region"][0],
            n=repeats,
        )
    if rule == "sum":
        report.notices.append(Notice("{n} rows repeat a day, and were added to it.", n=repeats))
        sums = (pl.when(pl.col(m).count() > 0).then(pl.col(m).sum()) for m in measures)
        return counts.group_by(_DAY).agg(sums)
    kept = rows.unique(_DAY, keep=rule, maintain_order=True)
    used = kept.drop_nulls("cases")[LINE].n_unique()
    report.leave_out(Notice("repeats of a day"), report.counted - used)
    report.counted = used
    return kept.select(counts.columns)


def _steps(counts: pl.DataFrame, measure: str) -> pl.DataFrame:
    step = pl.col(measure).diff().over(_SERIES)
    steps = counts.drop_nulls(measure).with_columns(step=step, bend=step.diff().over(_SERIES))
    return steps.filter(pl.col("step") != 0)


def _share_falling(counts: pl.DataFrame, measure: str) -> float:
    steps = _steps(counts, measure)
    return steps.filter(pl.col("step") < 0).height / max(steps.height, 1)


def _refuse_unmarked_totals(counts: pl.DataFrame, report: Report) -> None:
    """Daily counts fall now and then; running totals hardly ever do."""
    steps = _steps(counts, "cases")
    if steps.height < 10 or _share_falling(counts, "cases") > 0.03:
        return
    # Steady growth never falls either, but nor do its steps shrink by more than rounding.
    if steps.filter(pl.col("bend") < -1.5).height > 0.1 * steps.height:
        raise DataError(
            "The cases hardly ever fall from one row to the next, so they look like running "
            "totals. Use --counts cumulative if they are, or --counts daily if they are not."
        )
    notice = Notice(
        "The cases only rise. They were read as new cases; if they are running totals, use "
        "--counts cumulative."
    )
    report.notices.append(notice)


def _fill_days(counts: pl.DataFrame, step: int) -> pl.DataFrame:
    spans = counts.group_by("vintage").agg(
        first=pl.col("date").min(), last=pl.col("date").max(), region=pl.col("region").unique()
    )
    days = (pl.col("last") - pl.col("first")).dt.total_days() + 1
    limits.check_table(values=spans.select((days * pl.col("region").list.len()).sum()).item())
    dates = pl.date_ranges("first", "last", f"{step}d")
    grid = spans.select(*_SERIES, date=dates).explode("region").explode("date")
    return grid.join(counts, on=_DAY, how="left", nulls_equal=True).sort(_DAY)


def _settle_missing(
    counts: pl.DataFrame,
    measures: list[str],
    running: set[str],
    options: ReadOptions,
    report: Report,
) -> pl.DataFrame:
    missing = counts.filter(pl.col("cases").is_null())
    where: dict[str, object] = {"n": missing.height}
    if missing.height:
        where |= {"region": missing["region"][0], "date": str(missing["date"][0])}
    if (options.missing or ("zero" if "cases" in running else "unknown")) == "zero":
        if missing.height:
            notice = Notice(
                "{n} missing days were taken as having no new cases (the first: {region}, {date}).",
                **where,
            )
            report.notices.append(notice)
        held = {m: pl.col(m).forward_fill().over(_SERIES) for m in running}
        return counts.with_columns(held.get(m, pl.col(m)).fill_null(0) for m in measures)
    if missing.height > 0.6 * counts.height and not options.missing:
        raise DataError(
            "Most days are missing ({n}; the first: {region}, {date}). Use --missing zero if they "
            "had no cases, or --missing unknown if nobody knows.",
            **where,
        )
    if missing.height:
        notice = Notice(
            "{n} missing days stay unknown (the first: {region}, {date}). If they had no cases, "
            "use --missing zero.",
            **where,
        )
        report.notices.append(notice)
    return counts


def _differences(counts: pl.DataFrame, running: set[str], report: Report) -> pl.DataFrame:
    if not running:
        return counts
    report.notices.append(Notice("Running totals were turned into new counts."))
    first = pl.int_range(pl.len()).over(_SERIES) == 0
    counts = counts.with_columns(
        pl.when(first).then(pl.col(m)).otherwise(pl.col(m).diff().over(_SERIES)) for m in running
    )
    # A total that starts in mid-epidemic holds everything before it, not one day's cases.
    usual = pl.col("cases").slice(1, 14).max().over(_SERIES)
    balance = (first & (pl.col("cases") > 50 + 5 * usual)).fill_null(False)
    if "cases" not in running or counts.filter(balance).is_empty():
        return counts
    notice = Notice(
        "The running totals start with {n} earlier cases, which belong to no day.",
        n=int(counts.filter(balance)["cases"].sum()),
    )
    report.notices.append(notice)
    return counts.with_columns(pl.when(~balance).then(pl.col(m)) for m in running)


def _note_values(counts: pl.DataFrame, report: Report) -> None:
    if n := int((counts["cases"] < 0).sum()):
        report.notices.append(Notice("{n} negative corrections were kept as they are.", n=n))
    if n := int((counts["cases"] % 1 != 0).sum()):
        notice = Notice("{n} counts are not whole numbers; check the decimal mark.", n=n)
        report.notices.append(notice)


def _dates_end_weeks(days: pl.Series, date_name: str, options: ReadOptions) -> bool:
    if options.week_date:
        return options.week_date == "end"
    if named := re.search("(end|fin)|start|inicio(de)?semana|semanainicio", date_name):
        return bool(named[1])
    # Epidemiological weeks run from Sunday to Saturday, and ISO weeks start on Monday.
    weekday = days[0].isoweekday()
    if weekday not in (6, 7, 1):
        raise DataError(
            "The rows are weekly, but {date} could be its week's first day or its last. "
            "Use --week-date start or end.",
            date=str(days[0]),
        )
    return weekday == 6
