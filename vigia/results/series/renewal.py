"""The renewal R_t of a selection, on its mended counts."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from analytics.indicators import Array
from analytics.messages import Remark
from analytics.overdispersion import noise_gain, week_noise, widened
from analytics.renewal import (
    RenewalRt,
    SerialInterval,
    renewal_rt,
)
from analytics.reporting import Mending
from analytics.reporting.faults import BACKLOG, BATCH, STOPPED
from vigia.results.selection import Selection
from vigia.results.series.reporting import mending_of
from vigia.translations import Message


class Renewal(NamedTuple):
    """The posterior of R_t, and its 95% interval with overdispersion and any doubt in the cases."""

    posterior: RenewalRt
    low: pd.DataFrame
    high: pd.DataFrame


def renewal_of(selection: Selection, interval: SerialInterval | None = None) -> Renewal:
    """The chosen regions' R_t on their settled days, up to each region's last report.

    It is never reliable on a borrowed serial interval, but may be on an `interval` that is given.
    """
    mending = mending_of(selection)
    return renewal_on(selection, interval, mending, mending.cases[selection.regions])


def renewal_on(
    selection: Selection,
    interval: SerialInterval | None,
    mending: Mending,
    cases: pd.DataFrame,
    doubt: Array | float = 0.0,
) -> Renewal:
    """The renewal R_t of daily `cases` that were mended as `mending` says.

    `doubt` is any further standard deviation of log R, such as the nowcast's.
    """
    regions, cases, doubts = selection.regions, cases.copy(), np.zeros(cases.shape) + doubt
    unsettled = mending.open[mending.open.index.isin(regions)]
    for region, start in unsettled.loc[unsettled["kind"] == STOPPED, "start"].items():
        cases.loc[start:, region] = np.nan
    doubts[-1] = np.hypot(doubts[-1], mending.doubt[regions])
    spread = pd.DataFrame(mending.flagged(BATCH).loc[cases.index, regions].to_numpy())
    spread |= selection.snapshot.about.weekly
    imported = _imported(selection, mending, cases)
    used = interval or selection.serial_interval
    posterior = renewal_rt(cases, used, imported)
    kept_jump = (unsettled["kind"] == BACKLOG) & (unsettled["mended"] == unsettled["reported"])
    for region, start in unsettled.loc[kept_jump, "start"].items():
        posterior.reliable.loc[start:, region] = False
    if not (interval or selection.snapshot.disease.interval):
        posterior.reliable.loc[:] = False
    noise = week_noise(cases, spread, noise_gain(used))
    return Renewal(posterior, *widened(posterior, noise, doubts))


def rt_notices(
    selection: Selection, regions: list[str], interval: SerialInterval | None = None
) -> list[Message]:
    """Name the serial interval behind R_t, and say how imported cases and missing days count."""
    mean, sd = interval or selection.serial_interval
    notices: list[Message] = [
        Remark("Serial interval: mean {mean} days, standard deviation {sd}.", mean=mean, sd=sd)
    ]
    if interval is None:
        notices += borrowing_notices(selection)
    if selection.snapshot.imported is not None:
        notices.append(Remark("Imported cases infect others, but do not count as infected here."))
    if mending_of(selection).cases[regions].isna().any(axis=None):
        notices.append(Remark("Days whose R_t depends on a missing count are left out."))
    return notices


def borrowing_notices(selection: Selection) -> list[Message]:
    """Say whose serial interval R_t uses, if the disease has none of its own."""
    disease = selection.snapshot.disease
    borrowed = Remark(
        "No serial interval is known for {disease}, so R_t borrows that of {lender} and is not "
        "reliable. Give one with --si-mean and --si-sd.",
        disease=selection.event_name,
        lender=disease.lender.name,
    )
    return [] if disease.interval else [borrowed]


def _imported(selection: Selection, mending: Mending, cases: pd.DataFrame) -> pd.DataFrame | None:
    """The imported part of `cases`. Mending and the nowcast keep the share that was reported."""
    if (imported := selection.snapshot.imported) is None:
        return None
    imported, mended = imported.reindex_like(cases), mending.cases.reindex_like(cases)
    found = mending.findings[mending.findings["region"].isin(selection.regions)]
    for _, row in found[found["reported"] > 0].iterrows():
        days = slice(row["start"], row["end"]), row["region"]
        imported.loc[days] = mended.loc[days] * imported.loc[days].sum() / row["reported"]
    return imported * (cases / mended.where(mended > 0)).fillna(1)
