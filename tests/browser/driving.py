"""Starting the dashboard and driving it in the system's Chromium."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import httpx
from playwright.sync_api import sync_playwright

IDLE = '[data-testid="stApp"][data-test-script-state="notRunning"]'
CHART = ".js-plotly-plot .main-svg"


def chromium_path():
    names = (os.environ.get("VIGIA_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    quiet = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-quic",
        "--disable-gpu",
    ]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=quiet)
        yield browser
        browser.close()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_until_up(address):
    for _ in range(1200):
        with suppress(httpx.HTTPError):
            if httpx.get(f"{address}/_stcore/health", trust_env=False).status_code == 200:
                return
        time.sleep(0.05)
    raise TimeoutError(f"nothing answers at {address}")


@contextmanager
def dashboard(home, *flags):
    """A fresh server on the store in `home`; gives its address."""
    port = free_port()
    command = [sys.executable, "-m", "vigia", "serve", "--no-browser", "--port", str(port), *flags]
    environment = os.environ | {"VIGIA_HOME": str(home), "VIGIA_OFFLINE": "1"}
    with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL) as server:
        try:
            wait_until_up(f"http://127.0.0.1:{port}")
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def open_page(browser, url, **context):
    """A new viewer."""
    settings = {"viewport": {"width": 1400, "height": 1000}, "locale": "en-US"} | context
    page = browser.new_context(**settings).new_page()
    page.set_default_timeout(90_000)
    page.goto(url)
    return page


def settle(page):
    """Wait until the page has been drawn whole, and fail on any traceback in it."""
    for _ in range(2):
        page.wait_for_selector(f"{IDLE} h2")
        page.wait_for_timeout(250)
    page.wait_for_selector(IDLE)
    assert page.get_by_test_id("stException").all_inner_texts() == []
    return page


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label)
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option, exact=True).click()


def go_to(page, title):
    page.get_by_test_id("stSidebarNav").get_by_text(title, exact=True).click()
    page.get_by_role("heading", name=title, exact=True).first.wait_for()
    return settle(page)


def click_tile(page, label):
    """Plotly takes a click only on the point that it is already hovering."""
    tile = page.locator(".st-key-map .textpoint", has_text=label)
    for nudge in range(100):
        tile.hover(force=True, position={"x": 5 + nudge % 3, "y": 8})
        page.wait_for_timeout(100)
        if page.locator(".st-key-map .hovertext").count():
            break
    page.mouse.down()
    page.mouse.up()


def download(page, label):
    with page.expect_download() as waiting:
        page.get_by_role("button", name=label).click()
    return waiting.value.path().read_bytes()
