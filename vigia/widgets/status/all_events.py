"""The page of all events, the bulletin's buttons, and the Overview's line on the other events."""

import unicodedata
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial

import streamlit as st

from analytics.messages import InputError
from data.dataset import Dataset
from data.messages import DataError
from data.store import Store
from vigia.results.datasets import catalogue
from vigia.results.selection import Query, Selection
from vigia.results.status.events import ENDED_AFTER, EventQuery, Watchlist, every_event, watchlist
from vigia.translations import say, t
from vigia.views.events import all_alerts
from vigia.views.glance import Event, Glance, event_id, glance_at
from vigia.views.section import Section
from vigia.widgets.elements import choices, controls
from vigia.widgets.elements.caching import shared
from vigia.widgets.elements.display import download, plain, plain_errors
from vigia.widgets.shell import frame, sidebar, viewing
from vigia.widgets.shell.sections import show
from vigia.wording.events import first_few

_POLL_SECONDS = 2
_SEARCHER = ThreadPoolExecutor(1)  # one search at a time, however many viewers ask


def view_every_event() -> tuple[EventQuery, ...]:
    """Draw the sidebar, with dates up to the newest dataset's, and give each event's query.

    Until a region is chosen, it is the province of an office's current exports, which the whole
    country would leave out.
    """
    viewed = viewing.chosen_selection()
    datasets = _datasets_beside(viewed)
    newest = max(one.end for one in datasets)
    provinces = (one.about.province for one in datasets if newest - one.end <= ENDED_AFTER)
    known = (one for one in provinces if one and one in viewed.population)
    usual = next(known, viewed.default_region)
    sidebar.region_and_date(viewed, usual, max(one.about.date for one in datasets))
    return _asked_of(viewing.focus(viewed, lambda _: usual), datasets)


def _datasets_beside(viewed: Selection) -> list[Dataset]:
    """The viewer's dataset and every other real one. A sample is shown alone."""
    if viewed.simulated:
        return [viewed.dataset]
    stored = catalogue(Store(), verify=False).values()
    real = (one for one in stored if isinstance(one, Dataset) and not one.about.simulated)
    return [viewed.dataset, *(one for one in real if one.name != viewed.dataset.name)]


def _asked_of(viewed: Selection, datasets: Sequence[Dataset]) -> tuple[EventQuery, ...]:
    """A query for each event of the datasets, in the viewer's region and date.

    The viewer's other settings, such as the years left out of the channel, are their event's.
    """
    own, given = viewed.dataset, viewed.query
    common = Query(
        regions=(viewed.regions[0],), as_of=choices.as_of(), as_reported=given.as_reported
    )
    own_query = replace(given, regions=common.regions)
    return tuple(
        EventQuery(event, own_query if event_id(event) == event_id(own) else common)
        for event in every_event(datasets)
    )


def name_damaged_datasets() -> None:
    """Warn of each dataset that cannot be opened, since its events are missing from the page."""
    for found in catalogue(Store(), verify=False).values():
        if isinstance(found, DataError):
            st.warning(plain(say(found)))


def _key(asked: Sequence[EventQuery]) -> tuple[str, ...]:
    return tuple(f"{dataset.name} {dataset.version} {query}" for dataset, query in asked)


@shared(4)
def _watched(key: tuple[str, ...], _asked: Sequence[EventQuery]) -> Watchlist:
    return glance_at(_asked).watched


def glance_of(asked: Sequence[EventQuery]) -> Glance:
    """The `Glance` of some events, whose counts are read once for all viewers."""
    return Glance(_watched(_key(asked), asked))


def _address_of(event: Event) -> dict[str, str]:
    dataset = event.selection.dataset
    kept = ("lang", "date", "as_reported")
    address = {name: text for name, text in choices.address().items() if name in kept}
    return address | {
        "dataset": dataset.name,
        "event": dataset.event,
        "region": event.subject.region,
    }


def _page_of(event: Event) -> str:
    """The Overview shows a dataset's whole, and the Province page any other region."""
    is_whole = event.subject.region == event.selection.default_region
    return "pages/overview.py" if is_whole else "pages/province.py"


def show_table(section: Section, events: Sequence[Event]) -> None:
    """A table of events, in which a click opens the event."""

    def open_event(chosen: str) -> None:
        event = next(event for event in events if event.id == chosen)
        address = _address_of(event)
        for name in ("dataset", "event", "region", "date"):
            choices.change(name, address.get(name))
        st.switch_page(_page_of(event), query_params=choices.address())

    captions = [*section.captions, t("Click an event to open it.")] if section.table else []
    show(replace(section, captions=captions), open_row=open_event)


def show_alerts(glance: Glance) -> None:
    """Each event's alerts, as a link to the event."""
    section, events = all_alerts(glance), {event.id: event for event in glance.current}
    if not section.items:
        return
    with st.container(border=True, gap="xxsmall", key="attention"):
        st.markdown(f"**{section.heading}**")
        for item in section.items:
            event = events[item.region]
            st.page_link(_page_of(event), label=plain(item.text), query_params=_address_of(event))


def bulletin_panel(glance: Glance, asked: Sequence[EventQuery]) -> None:
    """The choice of events and of a template, and the buttons that write the bulletin."""
    st.subheader(t("Weekly bulletin"), anchor=False)
    labels = {event.id: event.label for event in glance.current}
    chosen = controls.several(t("Events"), labels, "events", placeholder=t("All events"))
    template = None if frame.read_only() else _template()

    def content(kind: str) -> bytes:
        from vigia.reports.bulletin import bulletin_file
        from vigia.views.bulletin import bulletin_of

        only = [one for one in asked if event_id(one.dataset) in chosen]
        bulletin = bulletin_of(glance_at(only) if only else glance, all_chapters=bool(only))
        return bulletin_file(bulletin, kind, template)

    region, week = glance.region, glance.week
    region = unicodedata.normalize("NFKD", region).encode("ascii", "ignore").decode()
    name = t("bulletin_{region}_{year}_week_{n}", region=region, year=week.year, n=week.number)
    with st.container(horizontal=True):
        download(t("Bulletin (Word)"), f"{name}.docx", partial(content, "docx"), type="primary")
        download(t("Bulletin (HTML)"), f"{name}.html", partial(content, "html"))


def _template() -> bytes | None:
    """The office's letterhead, if the viewer gives one that can be used."""
    file = st.file_uploader(t("Your letterhead and styles (optional)"), "docx", key="template")
    if file:
        from vigia.reports.word_template import starting_document

        with plain_errors(st.error):
            starting_document(file.getvalue())
            return file.getvalue()
    return None


def other_alerts(viewed: Selection) -> None:
    """One line that names the other events in alert, and leads to the page of all events.

    Another thread works it out, so the page that shows it never waits.
    """
    asked, own = _asked_of(viewed, _datasets_beside(viewed)), event_id(viewed.dataset)
    if len(asked) < 2:
        return

    future = _search(_key(asked), own, asked)
    if future.done():
        _alerts_line(future)
    else:
        st.fragment(choices.in_this_language(_alerts_line), run_every=_POLL_SECONDS)(future)


@shared(8)
def _search(
    key: tuple[str, ...], own: str, _asked: Sequence[EventQuery]
) -> Future[tuple[Watchlist, list[str]]]:
    """Start looking for the ids of the events in alert, other than the viewer's `own`."""

    def work() -> tuple[Watchlist, list[str]]:
        found = watchlist(_asked)
        others = (event for event in Glance(found).unranked if event.id != own)
        return found, [event.id for event in others if event.alerts]

    return _SEARCHER.submit(work)


def _alerts_line(future: Future[tuple[Watchlist, list[str]]]) -> None:
    label, icon = t("See all events"), ":material/table_rows:"
    address = choices.address()
    with suppress(DataError, InputError):  # the page of all events meets the same, and says it
        if future.done() and (alerted := future.result()[1]):
            events = [event for event in Glance(future.result()[0]).unranked if event.id in alerted]
            names = first_few([event.dated_label for event in events])
            label = t("Other events in alert: {events}.", events=names)
            icon = ":material/notifications_active:"
            address["region"] = events[0].subject.region
    st.page_link("pages/events.py", label=plain(label), icon=icon, query_params=address)
