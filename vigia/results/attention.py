"""What needs attention: lasting outbreaks, fast growth, and regions that have gone silent."""

import pandas as pd

from analytics.channel import OUTBREAK
from vigia.results.channel import latest_zones
from vigia.results.selection import Selection
from vigia.results.situation import situation

ABOVE_CHANNEL, GROWING, SILENT = "above-channel", "growing", "stopped"
ENOUGH_CASES = 10  # in each of the two weeks above the channel


def attention(selection: Selection) -> pd.DataFrame:
    """A row for each province or department that needs it, under its gravest reason.

    `cases` are those of the week to `date`, and `usual` what they are set against: the channel's
    upper limit, or the week before. Within a reason, provinces come first, by their excess.
    """
    departments = selection.snapshot.at_level("department")
    watched = selection.only(*selection.provinces, *departments)
    weeks, state = latest_zones(watched), situation(watched)
    lasting = (weeks[["zone", "zone_before"]] == OUTBREAK).all(axis=1)
    lasting &= weeks[["cases", "cases_before"]].min(axis=1) >= ENOUGH_CASES
    now = state.assign(date=selection.cases.index[-1], cases=state["week"])
    now["usual"] = state["week_before"]
    stopped = now.index[now["stopped"]]
    with_its_province = stopped.isin(departments) & stopped.str[:2].isin(stopped)
    reasons = {
        ABOVE_CHANNEL: weeks[lasting].rename(columns={"high": "usual"}),
        GROWING: now[now["growing"]],
        SILENT: now.loc[stopped[~with_its_province]],
    }
    parts = []
    for reason, found in reasons.items():
        rows = found[["date", "cases", "usual"]].assign(reason=reason)
        order = rows.assign(part=rows.index.isin(departments), lead=rows["usual"] - rows["cases"])
        parts.append(rows.loc[order.sort_values(["part", "lead"]).index])
    listed = pd.concat(parts)
    return listed[~listed.index.duplicated()]
