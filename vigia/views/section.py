"""What a section holds. Nothing here knows the outlet: each renderer shows the parts its own way.

Text is plain and already in the language in use. A renderer escapes it, and may turn a region's
id into a link to that region's page.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import isnan
from typing import Any, NamedTuple

import plotly.graph_objects as go

from vigia.charts.colouring import Colouring
from vigia.charts.maps import Borders
from vigia.translations import Message

# Decides whether an axis is logarithmic, given what suits the data. A page asks its viewer.
AxisChoice = Callable[[bool], bool]


def as_suggested(log: bool) -> bool:
    """The `AxisChoice` of an outlet that has no controls."""
    return log


class Tile(NamedTuple):
    """A headline figure, with its change in a week if it changed.

    `firm` is false where the change rests on too few cases to be coloured as good or bad news.
    `note` is small print under the value, such as an estimate and its interval.
    """

    label: str
    value: str
    change: str = ""
    firm: bool = True
    note: str = ""


class Item(NamedTuple):
    """A line of a list, the region that it is about, and its departments' lines, to be folded."""

    text: str
    region: str
    departments: Sequence["Item"] = ()


class RegionMap(NamedTuple):
    """A map of coloured regions. Without `borders`, each province is drawn as a tile."""

    colouring: Colouring
    borders: Borders | None
    names: Mapping[str, str]


class Column(NamedTuple):
    """A table's column. Its `values` stay numbers, so that a page can sort by them.

    `write` turns a value into text, and `colours` has a colour for each cell if they have any. In a
    column of `curves`, each value is a series of numbers to draw as a small line.
    """

    heading: str
    values: Sequence[Any]
    write: Callable[[Any], str] = str
    colours: Sequence[str] = ()
    curves: bool = False

    @property
    def is_empty(self) -> bool:
        """Whether every value is an unknown number."""
        return all(isinstance(value, float) and isnan(value) for value in self.values)


class Grid(NamedTuple):
    """A table for reading: columns by their keys, and each row's region if rows are regions.

    A `title` is the table's caption in a document. A report cuts a long table of regions, unless
    it is to be shown `whole`.
    """

    columns: Mapping[str, Column]
    regions: Sequence[str] = ()
    title: str = ""
    whole: bool = False


@dataclass(frozen=True)
class Section:
    """One part of a page or report. Its parts are shown in this order, and any may be empty.

    `key` names the section to an outlet, `lead` is its answer in a sentence or two, and `captions`
    are small print such as the method. `formulas` are in LaTeX.
    """

    key: str
    heading: str = ""
    lead: str = ""
    tiles: Sequence[Tile] = ()
    sentences: Sequence[str] = ()
    items: Sequence[Item] = ()
    figure: go.Figure | RegionMap | None = None
    table: Grid | None = None
    captions: Sequence[str] = ()
    formulas: Sequence[str] = ()
    notices: Sequence[Message] = ()

    @property
    def paragraph(self) -> str:
        """The sentences as one paragraph."""
        return " ".join(filter(None, self.sentences))
