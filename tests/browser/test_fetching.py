"""From an empty store to data that is published today, and a file of an unknown layout."""

import re
import threading

from playwright.sync_api import expect

from tests.browser.driving import CHART, choose, go_to, open_page, settle
from tests.data.sources.serving import FileServer, running, weekly_file

expect.set_options(timeout=60_000)


def test_from_an_empty_store_through_a_catalogue_to_a_provinces_forecast(browser, address):
    with running(FileServer()) as server:
        server.publish("diccionario.pdf", "%PDF")
        server.publish("dengue-2023.csv", weekly_file(2023, cases=lambda week: 700))
        this_year = weekly_file(2024, range(1, 21), lambda week: 700)
        url = server.publish("dengue-hasta-20241001.csv", this_year, "2024-10-01")
        go_on = threading.Event()
        server.script = [None, go_on]

        page = go_to(settle(open_page(browser, address)), "Data")
        page.get_by_text("From another address").click()
        settle(page).get_by_role("textbox", name="Address").fill(url)
        settle(page).get_by_role("button", name="Download from it").click()
        progress = page.get_by_text("Downloading dengue-2023.csv")
        expect(progress).to_be_visible()
        page.reload()
        expect(progress).to_be_visible()
        go_to(page, "Overview")
        expect(progress).to_be_visible()
        go_on.set()
        expect(page.get_by_text("finished. New files: 2")).to_be_visible()
        settle(page).get_by_role("button", name="Switch").click()

    expect(page.get_by_text("SIMULATED DATA")).to_have_count(0)
    choose(go_to(page, "Forecast"), "Region", "Chaco")
    within_1_percent = re.compile(r"In week 21, Chaco can expect about (69[3-9]|70[0-7]) cases")
    expect(page.locator("h5").first).to_contain_text(within_1_percent)
    expect(settle(page).locator(CHART).first).to_be_visible()
