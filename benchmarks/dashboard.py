"""The dashboard in Chromium, with 530 departments over 825 days.

With no argument it builds and ingests 30 million rows first; or give the folder of a store.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

from playwright.sync_api import Browser, Page

from benchmarks.line_lists import DEPARTMENTS, FULL_COPIES, spread, write
from benchmarks.processes import VIGIA, cost
from data.store import Store
from tests.browser.driving import (
    CHART,
    IDLE,
    choose,
    chromium,
    dashboard,
    free_port,
    open_page,
    settle,
    wait_until_up,
)

_BARE = """
import plotly.graph_objects as go, streamlit as st
st.header("Bare")
height = st.slider("Height", 0, 9)
st.markdown(f"##### {height}")
st.plotly_chart(go.Figure(go.Scatter(y=[0, height])))
"""


def change_region(page: Page, name: str) -> tuple[float, float]:
    """Seconds from the click to the new risk diagram, and to the whole page."""
    choose(page, "Region", name)
    began = perf_counter()
    page.get_by_text(f"Risk diagram: {name}").wait_for()
    diagram = perf_counter() - began
    page.wait_for_selector(IDLE)
    whole = perf_counter() - began
    settle(page)
    return diagram, whole


def move_slider(page: Page) -> float:
    """Seconds from a step of the first slider to the new result."""
    before = page.locator("h5").first.inner_text()
    page.get_by_role("slider").first.focus()
    began = perf_counter()
    page.keyboard.press("ArrowRight")
    page.wait_for_function("text => document.querySelector('h5').innerText != text", arg=before)
    page.wait_for_selector(IDLE)
    taken = perf_counter() - began
    settle(page)
    return taken


def first_chart(browser: Browser, address: str, name: str) -> Page:
    """Print the seconds that a new viewer waits for a chart."""
    began = perf_counter()
    page = open_page(browser, address)
    page.wait_for_selector(CHART)
    print(f"first chart, {name}: {perf_counter() - began:.1f} s")
    return page


def bare_streamlit(browser: Browser, folder: Path) -> None:
    """The floor: one slider and one chart of two points."""
    script, port = folder / "bare.py", str(free_port())
    script.write_text(_BARE)
    flags = ["--server.port", port, "--server.address", "127.0.0.1", "--server.headless", "true"]
    command = [sys.executable, "-m", "streamlit", "run", script, *flags]
    with subprocess.Popen(
        [*command, "--browser.gatherUsageStats", "false"], stdout=subprocess.DEVNULL
    ) as bare:
        try:
            wait_until_up(f"http://127.0.0.1:{port}")
            page = settle(first_chart(browser, f"http://127.0.0.1:{port}", "bare Streamlit"))
            print(f"slider on bare Streamlit: {median(move_slider(page) for _ in range(5)):.2f} s")
            page.context.close()
        finally:
            bare.kill()


def measure(browser: Browser, address: str) -> None:
    """Print each figure, starting from a server that has only just come up."""
    page = first_chart(browser, address, "Vigía")
    settle(page).goto(f"{address}/province")
    settle(page)
    provinces = ["Chaco", "Salta", "Neuquén", "Jujuy", "Mendoza"]
    for kind, names in (
        ("province", provinces),
        ("department", [f"Departamento 014 ({name})" for name in provinces]),
    ):
        diagram, whole = map(
            median, zip(*(change_region(page, name) for name in names), strict=True)
        )
        print(f"change of {kind}: diagram {diagram:.2f} s, whole page {whole:.2f} s")
    for name in ("feedback", "models"):
        page.goto(f"{address}/{name}")
        settle(page)
        print(f"slider on {name}: {median(move_slider(page) for _ in range(5)):.2f} s")
    began = perf_counter()
    viewers = [open_page(browser, f"{address}/province?region={10 + 4 * n}") for n in range(10)]
    for viewer in viewers:
        viewer.wait_for_selector(CHART)
    errors = sum(
        settle(viewer).get_by_test_id("stAlertContentError").filter(has_not_text="=").count()
        for viewer in viewers
    )
    print(f"ten viewers at once: {perf_counter() - began:.1f} s, {errors} errors")


with tempfile.TemporaryDirectory() as scratch:
    home = sys.argv[1] if sys.argv[1:] else scratch
    if home == scratch:
        cost(
            *VIGIA,
            "ingest",
            write(Path(scratch) / "full.csv", spread(FULL_COPIES)),
            VIGIA_HOME=home,
        )
        Store(home).save_document("departments", {p + d: 80_000 for p, d in DEPARTMENTS})
    with chromium() as driven:
        bare_streamlit(driven, Path(scratch))
        with dashboard(home) as server:
            measure(driven, server)
