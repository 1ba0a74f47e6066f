"""The dashboard in Chromium, with 530 departments over 825 days.

With no argument it builds and ingests 30 million rows first; or give the folder of a store.
"""

import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

from playwright.sync_api import Browser, Page

from benchmarks.line_lists import FULL_COPIES, spread, write
from benchmarks.processes import VIGIA, cost
from tests.browser.driving import CHART, IDLE, choose, chromium, dashboard, open_page, settle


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


def measure(browser: Browser, address: str) -> None:
    """Print each figure, starting from a server that has only just come up."""
    began = perf_counter()
    page = open_page(browser, address)
    page.wait_for_selector(CHART)
    print(f"first chart: {perf_counter() - began:.1f} s")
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
    with chromium() as driven, dashboard(home) as server:
        measure(driven, server)
