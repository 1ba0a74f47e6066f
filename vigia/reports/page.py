"""One HTML page with no script and no outside resource."""

from typing import Any, NamedTuple

import plotly.graph_objects as go
from jinja2 import Environment, PackageLoader, StrictUndefined

from vigia.reports.stills import SIDE, still
from vigia.translations import language, t

_PAGES = Environment(
    loader=PackageLoader("vigia.reports"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_PAGES.globals |= {"SIDE": SIDE}
_OPTIONAL = ("dates", "alerts", "map", "attention", "menu", "downloads")


class Cell(NamedTuple):
    """Text in a table or a list, which may lead somewhere or have a colour behind it."""

    text: str
    link: str = ""
    colour: str = ""


def render_page(charts: list[go.Figure], **content: Any) -> str:
    """A page of a title, a warning, paragraphs, tables, charts and notes. All text is escaped.

    It may also have `dates`, `alerts`, a `map`, lines for `attention`, a `menu` and `downloads`.
    """
    content = dict.fromkeys(_OPTIONAL, ()) | content
    content |= {"attention_title": t("Needs attention"), "downloads_title": t("Data (CSV)")}
    stills = [still(chart) for chart in charts]
    return _PAGES.get_template("report.html").render(lang=language(), stills=stills, **content)
