"""Tables on their way out, to the terminal or to a download button."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from vigia.translations import Message

if TYPE_CHECKING:
    import pandas as pd


class Table(NamedTuple):
    """Rows, what to know about them, and whether they come from made-up data."""

    rows: "pd.DataFrame"
    notices: Sequence[Message] = ()
    simulated: bool = False

    def to_csv(self) -> bytes:
        """UTF-8 with ISO dates and full precision. Simulated rows say so, and no cell computes."""
        rows = self.rows.assign(simulated=True) if self.simulated else self.rows.copy()
        for name in rows.select_dtypes(include=["object", "str"]).columns:
            rows[name] = rows[name].map({cell: inert(cell) for cell in rows[name].unique()})
        return rows.to_csv(index=False, lineterminator="\n", date_format="%Y-%m-%d").encode()


def whole_if_possible(counts: "pd.Series") -> "pd.Series":
    """Counts as integers, unless some are fractions."""
    return counts if (counts.dropna() % 1).any() else counts.astype("Int64")


def inert(cell: object) -> object:
    """A spreadsheet would run text that starts like a formula; an apostrophe keeps it text."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell
