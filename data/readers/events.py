"""Choosing one disease from a file that names each row's."""

import polars as pl

from data.messages import DataError, Notice, some
from data.parsing.sheet import Sheet
from data.parsing.text import key
from data.release import COVID


def choose_event(sheet: Sheet, column: int) -> str:
    """Keep the rows of the only event, or of the one that the options name, and give its name."""
    sheet.refuse(sheet.text(column) == "", column, Notice("is not an event"))
    wanted = key(sheet.options.event)
    events = {key(name): name for name in sheet.text(column).unique().sort()}
    fitting = [name for name in events if name == wanted] or [n for n in events if wanted in n]
    if len(fitting) != 1:
        raise DataError(
            "The file has these events: {events}. Use --event to choose one.",
            events=some(list(events.values()), 20),
        )
    others = sheet.mapped(column, lambda cell: key(cell) != fitting[0], pl.Boolean())
    sheet.leave_out(others, Notice("other events"))
    return events[fitting[0]]


def disease_of(event: str | None) -> str:
    """The disease of a table of counts, which is COVID-19 unless its event names another."""
    spellings = ("covid", "sarscov", "coronavirus")
    return event if event and not any(word in key(event) for word in spellings) else COVID
