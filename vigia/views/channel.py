"""Whether a region's week is normal for the time of year."""

from contextlib import suppress

import pandas as pd

from analytics.channel import Method
from analytics.messages import InputError
from vigia.charts.channel import corridor
from vigia.charts.weeks import by_week
from vigia.results.exports import Table
from vigia.results.forecast.forecasts import WEEKLY, week_ends
from vigia.results.keeping import kept
from vigia.results.status.channel import channel_table, first_week, seasons
from vigia.results.status.rating import RISK, ZONE
from vigia.translations import t
from vigia.views.section import AxisChoice, Section, as_suggested
from vigia.views.subject import Subject
from vigia.wording.channel import channel_state, season_name

_channel_table = kept(channel_table, 8)


def season_table(
    subject: Subject,
    year: int | None = None,
    method: Method = "quartiles",
) -> Table:
    """The weeks of the season that ends in `year`, by default the last, against the channel."""
    return _channel_table(subject.selection, year, method, first_week(subject.selection))


def endemic_channel(
    subject: Subject,
    year: int | None = None,
    method: Method = "quartiles",
    log: AxisChoice = as_suggested,
) -> Section:
    """A season's weekly cases over the channel's zones, and in the last season the forecast."""
    table, starting = season_table(subject, year, method), first_week(subject.selection)
    last, ahead = max(seasons(subject.selection, starting)), None
    if year in (None, last):
        with suppress(InputError):
            outlook = subject.outlook()
            weeks = outlook.quantiles(subject.region, WEEKLY["cases"])
            ahead = pd.DataFrame(weeks, week_ends(outlook.day, range(5)))
    title = t(
        "{region}: cases a week against the channel, {season}",
        region=subject.name,
        season=season_name(year or last, starting),
    )
    # One season of dengue or of COVID-19 may have a thousand times the cases of another.
    on_log = log(starting > 1 or subject.rating is RISK)
    explained = t(
        "Each week is set against the same week of the five latest earlier years. Up to the lower "
        "limit is success, then safety up to the middle, alert up to the upper limit, and outbreak "
        "above it. The limits are those years' quartiles, or the interval of their geometric mean."
    )
    return Section(
        "channel",
        lead=channel_state(subject.selection, table.rows),
        figure=by_week(corridor(title, table.rows, ahead, log=on_log)),
        captions=[explained],
        formulas=[
            r"\overline{\ln(r + 1)} \pm t_{0.975,\,n-1} \frac{s}{\sqrt{n}}, \qquad "
            r"r = \frac{100\,000\,N}{\text{pop.}}"
        ],
        notices=table.notices,
    )


def channel_behind_the_zone(subject: Subject) -> Section:
    """The last season's channel, for a disease that is rated by its zones; else nothing."""
    return endemic_channel(subject) if subject.rating is ZONE else Section("channel")
