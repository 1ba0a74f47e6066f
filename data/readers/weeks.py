"""Spreading weekly counts over their days."""

import polars as pl

# The weekday that takes each case in turn, from the middle out, so that a lone case has no bias.
_TURNS = (3, 0, 6, 2, 4, 1, 5)


def spread_weeks(
    weeks: pl.DataFrame, measures: list[str], apart: list[str], *, additive: bool
) -> pl.DataFrame:
    """Turn each row, dated by its week's first day, into seven whose counts add up to it.

    Whole counts stay whole: they are dealt to the days in turn. Where regions are `additive`,
    each starts where the one before it stopped, so that their sums are even too.
    """
    weeks = weeks.sort(*apart, "date", "region")
    before = {
        f"_{m}": (pl.col(m).floor().cum_sum() - pl.col(m).floor()).over(*apart, "date")
        if additive
        else pl.lit(0.0)
        for m in measures
    }
    turns = pl.DataFrame({"_turn": range(7), "_day": _TURNS})
    days = weeks.with_columns(**before).join(turns, how="cross")
    shares = (
        pl.col(m).floor() // 7
        + ((pl.col("_turn") - pl.col(f"_{m}")) % 7 < pl.col(m).floor() % 7)
        + pl.col(m) % 1 / 7
        for m in measures
    )
    days = days.with_columns(*shares, pl.col("date") + pl.duration(days=pl.col("_day")))
    return days.select(weeks.columns)
