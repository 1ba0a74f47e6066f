"""What a dataset's earlier releases tell about the one in use."""

from collections.abc import Sequence

import polars as pl

from data.messages import Notice, some
from data.regions import NAMES
from data.release import Release

_RECENT = 3  # releases


def fills_in(earlier: Sequence[Release], current: Release) -> bool:
    """Whether the last days of recent tables have since grown by over a tenth."""
    if not earlier or current.about.kind == "line-list":  # its last days are left out anyway
        return False
    now = _cases(current)
    pairs = [
        _cases(release).filter(pl.col("date") == release.about.end).join(now, ["region", "date"])
        for release in earlier[-_RECENT:]
    ]
    then, since = (sum(float(pair[n].sum()) for pair in pairs) for n in ("count", "count_right"))
    return since > 1.1 * then + 10


def hidden_parts(releases: Sequence[Release], current: Release) -> list[Notice]:
    """Name the days and regions that only superseded tables have, such as one file a year."""
    about = current.about
    others = [r for r in releases if r.about.date <= about.date and r.about.source != about.source]
    if about.kind != "table" or not others:
        return []
    hidden: list[Notice] = []
    if (start := min(release.about.start for release in others)) < about.start:
        hidden.append(Notice("the days from {date}", date=str(start)))
    regions = {region for release in others[-_RECENT:] for region in _regions(release)}
    if lost := sorted(regions - _regions(current)):
        hidden.append(Notice("the regions {names}", names=some([NAMES.get(r, r) for r in lost])))
    return [
        Notice(
            "Files under one name are successive releases, so only {file} is used, and it lacks "
            "{part}. To see them together, join the files into one.",
            file=about.source,
            part=part,
        )
        for part in hidden
    ]


def _regions(release: Release) -> set[str]:
    return set(_cases(release)["region"].unique())


def _cases(release: Release) -> pl.DataFrame:
    return release.cells.filter(pl.col("measure") == "cases").select("region", "date", "count")
