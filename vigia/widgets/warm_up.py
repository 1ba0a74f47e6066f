"""Loading the libraries and the active dataset before the server listens."""

from contextlib import suppress

from analytics.messages import InputError
from data.messages import DataError
from data.store import Store
from vigia.charts.overview import tile_map
from vigia.results.selection import Query
from vigia.widgets.caching import dataset_named, selected
from vigia.widgets.regions import outlook, situation_of


def warm_up() -> None:
    """Fill the caches that the first page needs, so that the browser opens on a ready server."""
    with suppress(DataError, InputError):  # the page meets the same fault, and says it
        if name := Store().active():
            selection = selected(dataset_named(name), Query())
            tile_map(situation_of(selection), by_risk=True)  # Plotly loads its parts on first use
            outlook(selection)
