"""Uploading files, and listing what is stored."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from os.path import commonprefix
from pathlib import Path
from typing import Any, BinaryIO

import streamlit as st

from data.files import writing_to
from data.messages import DataError
from data.options import ReadOptions
from data.readers import read_releases
from data.store import Store, check_name, name_for
from vigia.results.datasets import SAMPLES, catalogue
from vigia.translations import day, say, t
from vigia.widgets import choices, frame
from vigia.widgets.display import plain, plain_errors, progress_bar


@contextmanager
def as_file(uploaded: BinaryIO) -> Iterator[Path]:
    """An upload as a file that lasts for the block, under a name of our own."""
    with writing_to(Path(tempfile.gettempdir())), tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "upload"
        uploaded.seek(0)
        with path.open("wb") as file:
            shutil.copyfileobj(uploaded, file)
        yield path


def upload(store: Store) -> None:
    """Read and store files as they arrive; after a refusal, again when an option changes."""
    attempt = st.session_state.setdefault("uploads", 0)
    files = st.file_uploader(
        t("A line list, a table of counts or weekly files: CSV, xlsx, zip or gzip"),
        accept_multiple_files=True,
        key=f"upload-{attempt}",
    )
    outcome = st.container()
    with st.expander(t("Name and reading options")):
        name = st.text_input(
            t("Name"),
            help=t("Use a stored dataset's name to add a release to it."),
            key=f"name-{attempt}",
        )
        options = _reading_options(attempt)
    if files:
        with outcome, plain_errors(), progress_bar(t("Reading")) as progress:
            name = name.strip() or _shared_name([file.name for file in files])
            check_name(name)
            releases = []
            for file in files:
                with as_file(file) as path:
                    releases += read_releases(path, options, progress, file.name)
            choices.put("dataset", store.add(name, releases).name)
            st.session_state["uploads"] += 1
            st.rerun()
        outcome.caption(t("Nothing was stored. Change an option below, or start again."))
        outcome.button(
            t("Start again"), on_click=st.session_state.update, args=({"uploads": attempt + 1},)
        )


def _shared_name(files: list[str]) -> str:
    """What several files' names start with, less any part of a date; else the first's."""
    names = [name_for(file) for file in files]
    start = commonprefix(names).rstrip("0123456789_-")  # noqa: RUF071 (names, not paths)
    return start if len(set(names)) > 1 and len(start) >= 3 else names[0]


def _reading_options(attempt: int) -> ReadOptions:
    """Each label ends with the flag that a refusal's message names."""
    lists = {
        "date_order": (t("Dates"), {"day-first": t("Day first"), "month-first": t("Month first")}),
        "decimal": (t("Decimal mark"), {"point": t("Point"), "comma": t("Comma")}),
        "counts": (t("Counts"), {"daily": t("New cases"), "cumulative": t("Running totals")}),
        "repeated": (
            t("Repeated days"),
            {"sum": t("Add them up"), "first": t("Keep the first"), "last": t("Keep the last")},
        ),
        "missing": (t("Missing days"), {"zero": t("No cases"), "unknown": t("Unknown")}),
        "week_date": (t("A week's date"), {"start": t("Its first day"), "end": t("Its last day")}),
    }
    texts = {"event": t("Event"), "sheet": t("Sheet"), "encoding": t("Encoding")}
    roles = {"date": t("Date column"), "region": t("Region column"), "cases": t("Cases column")}
    chosen: dict[str, Any] = {}
    with st.container(horizontal=True):
        for option, (label, names) in lists.items():
            chosen[option] = st.selectbox(
                f"{label} `--{option.replace('_', '-')}`",
                list(names),
                None,
                names.__getitem__,
                placeholder=t("Detect"),
                key=f"{option}-{attempt}",
                width=230,
            )
        for option, label in (texts | roles).items():
            flag = f"`--column {option}`" if option in roles else f"`--{option}`"
            typed = st.text_input(f"{label} {flag}", key=f"{option}-{attempt}", width=230)
            chosen[option] = typed.strip() or None
    columns = {role: name for role in roles if (name := chosen.pop(role))}
    return ReadOptions(columns=columns, **chosen)


def dataset_list(store: Store, viewed: str) -> None:
    """Each dataset, with buttons to view it, make it the default or remove it."""
    stored = catalogue(store)
    for name in {**stored, **SAMPLES}:
        dataset = stored.get(name)
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            if isinstance(dataset, DataError):
                detail = say(dataset)
            elif dataset is None or dataset.about.simulated:
                detail = t("SIMULATED")
            else:
                detail = f"{dataset.about.disease}, {day(dataset.start)} – {day(dataset.about.end)}"
            default = f" :blue-badge[{t('Default')}]" if name == store.active() else ""
            st.markdown(f"**{plain(name)}**{default}  \n{plain(detail)}", width="stretch")
            if not isinstance(dataset, DataError):
                label = t("Viewing") if name == viewed else t("Switch")
                arguments: dict[str, Any] = {"on_click": choices.put, "args": ("dataset", name)}
                st.button(label, f"view-{name}", disabled=name == viewed, **arguments)
            if dataset and not frame.read_only():
                _change_buttons(store, name, viewed)


def _change_buttons(store: Store, name: str, viewed: str) -> None:
    if name != store.active() and st.button(t("Make default"), f"default-{name}"):
        store.select(name)
        st.rerun()
    with st.popover(t("Remove")):
        if st.button(t("Delete it, with all its releases"), f"remove-{name}", type="primary"):
            store.remove(name)
            if name == viewed:
                choices.put("dataset", None)
            st.rerun()
