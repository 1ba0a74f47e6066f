"""A dataset: the successive releases of one source, and what was known from them on any day."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING
from uuid import uuid4

from data.messages import DataError, Notice, Progress, no_progress
from data.options import ReadOptions
from data.parsing.text import key
from data.readers import read_releases
from data.release import About, Release
from data.vintages.onset import DateBy, Draw
from data.vintages.succession import fills_in, hidden_parts

if TYPE_CHECKING:
    import pandas as pd

    from data.snapshot import Snapshot

_REBUILT_RELEASES = 24
_COMPARED_DAYS = 42


@dataclass(frozen=True)
class Dataset:
    """Releases in date order. `version` changes whenever they do, and so can key a cache."""

    name: str
    releases: tuple[Release, ...] = field(compare=False, repr=False)
    version: str = field(default_factory=lambda: uuid4().hex)
    populations: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        check_alike([release.about for release in self.releases])
        in_order = sorted(self.releases, key=lambda release: release.about.date)
        object.__setattr__(self, "releases", tuple(in_order))

    @property
    def about(self) -> About:
        """The latest release's description."""
        return self.releases[-1].about

    @property
    def start(self) -> date:
        """The first day that any release covers."""
        return min(release.about.start for release in self.releases)

    def snapshot(
        self, as_of: date | None = None, date_by: DateBy = "onset", draw: Draw = "uniform"
    ) -> "Snapshot":
        """The counts as they were known on `as_of`; by default, the latest."""
        from data.snapshot import take_snapshot

        releases, last = self._known(as_of)
        about, notices = releases[-1].about, []
        if about.simulated:
            notices.append(Notice("SIMULATED DATA: these figures describe no real epidemic."))
        if as_of and as_of < about.date:
            notices.append(
                Notice(
                    "No release from {date} is stored, so the one from {release} was cut there. "
                    "Later revisions are still in it.",
                    date=str(as_of),
                    release=str(about.date),
                )
            )
            if about.kind == "line-list" and date_by == "diagnosis":
                notices.append(Notice("Cases diagnosed later count on the day they were opened."))
        elif as_of and as_of > about.date:
            notices.append(
                Notice("The latest release by then is from {date}.", date=str(about.date))
            )
        if about.weekly:
            notices.append(Notice("The counts are weekly, spread evenly over each week's days."))
        snapshot = take_snapshot(releases, last, date_by, draw, self.populations, notices)
        earlier = [r for r in self.releases if r.about.date < about.date and not about.weekly]
        hidden = tuple(hidden_parts(self.releases, releases[-1]))
        return replace(snapshot, unsettled=fills_in(earlier, releases[-1]), hidden=hidden)

    def past_releases(
        self, as_of: date | None, days: int, date_by: DateBy = "onset", draw: Draw = "uniform"
    ) -> tuple[dict[date, "pd.DataFrame"], bool]:
        """The recent cases as they stood on earlier days, for learning how counts fill in.

        Each is keyed by its last day, which may come before the day it was published.
        Also says whether they were rebuilt from one line list's opening dates, for want of
        stored releases; those miss the delay from opening to loading.
        """
        from data.snapshot import daily_cases

        releases, last = self._known(as_of)
        about = releases[-1].about
        since = min(as_of or about.date, about.date) - timedelta(days)
        if about.weekly:
            return {}, False
        cuts = {
            r.about.date: r for r in self.releases if since < r.about.date <= (as_of or about.date)
        }
        rebuilt = about.kind == "line-list" and len(cuts) < 2
        if rebuilt and date_by != "onset":  # opening dates say nothing of their own delay
            return {}, False
        earliest = last - timedelta(_REBUILT_RELEASES) if rebuilt else min(cuts, default=last)
        # Each release is compared with all earlier ones, so all reach as far back as the first.
        start = earliest - timedelta(_COMPARED_DAYS)
        if rebuilt:  # a uniform draw moves a case at most 3 days on, so older cases do not matter
            one = releases[-1].since(start - timedelta(3)) if draw == "uniform" else releases[-1]
            cuts = {last - timedelta(n): one for n in reversed(range(_REBUILT_RELEASES))}
        frames = {
            end: daily_cases([r], end, date_by, draw, start)
            for day, r in cuts.items()
            if (end := min(day, r.about.end)) >= start
        }
        return frames, rebuilt

    def _known(self, as_of: date | None) -> tuple[list[Release], date]:
        """The releases to use, which are several only for weekly files, and their last day."""
        day = as_of or self.about.date
        periods: dict[date | None, list[Release]] = {}
        for release in self.releases:
            period = release.about.start if release.about.kind == "weekly" else None
            periods.setdefault(period, []).append(release)
        chosen = []
        for group in periods.values():
            # With none out by then, the earliest stands in; of one date, the last stored wins.
            until = max(day, group[0].about.date)
            chosen.append([release for release in group if release.about.date <= until][-1])
        reach = timedelta(6 if self.about.weekly else 0)
        chosen = [release for release in chosen if release.about.start + reach <= day]
        if not chosen:
            raise DataError(
                "Nothing was known on {date}: the data starts on {start}. Choose a later date.",
                date=str(day),
                start=str(self.start),
            )
        last = min(day, chosen[-1].about.end)
        if self.about.weekly:
            last -= timedelta((last - chosen[-1].about.end).days % 7)
        return chosen, last


def read_dataset(
    *paths: str | PathLike[str],
    options: ReadOptions | None = None,
    progress: Progress = no_progress,
) -> Dataset:
    """Read files in any supported format as the releases of one dataset, without storing it."""
    if not paths:
        raise DataError("No file was given. Name at least one.")
    options = options or ReadOptions()
    releases = [r for path in paths for r in read_releases(Path(path), options, progress)]
    return Dataset(Path(paths[0]).name, tuple(releases))


def check_alike(descriptions: Iterable[About]) -> None:
    """Refuse to take different things for releases of one dataset."""
    sorts = {(a.kind, key(a.disease), a.simulated, a.argentine): a.source for a in descriptions}
    if len(sorts) > 1:
        first, second, *_ = sorts.values()
        raise DataError(
            "{first} and {second} are different kinds of data, so they cannot share a dataset. "
            "Give each its own name.",
            first=first,
            second=second,
        )
