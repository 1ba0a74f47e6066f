"""What surrounds every page: the menu, the language, and the handling of bad input."""

from contextvars import ContextVar
from typing import NoReturn

import streamlit as st

from analytics.messages import InputError, phrase
from data.messages import DataError
from vigia.hosting import app_folder, is_read_only
from vigia.translations import LANGUAGES, say, t
from vigia.widgets import choices
from vigia.widgets.display import plain

# For each section, each page's address, title and icon.
MENU = {
    phrase("Situation"): (
        ("overview", phrase("Overview"), "map"),
        ("province", phrase("Province"), "location_on"),
        ("forecast", phrase("Forecast"), "trending_up"),
        ("data", phrase("Data"), "database"),
    ),
    phrase("Accuracy"): (
        ("scoreboard", phrase("Scoreboard"), "leaderboard"),
        ("errors", phrase("Errors"), "bar_chart"),
        ("delay", phrase("Delay"), "schedule"),
        ("weights", phrase("Weights"), "neurology"),
    ),
    phrase("Simulation"): (
        ("feedback", phrase("SIR and feedback"), "cycle"),
        ("models", phrase("Models"), "account_tree"),
    ),
    phrase("Dengue"): (
        ("dengue", phrase("Dengue and weather"), "rainy"),
        ("agents", phrase("Dengue agents"), "groups"),
    ),
}
_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding-top: 3.5rem; max-width: 1300px; }
h5 { font-weight: 400 !important; line-height: 1.45 !important; }
</style>"""
# Drawn here, since Streamlit fetches a named page icon from Google's servers.
_SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {} 32" fill="#2f7fd1">{}</svg>'
_PEAK = '<path d="M2 26h7l6-20 6 14h7" fill="none" stroke="#2f7fd1" stroke-width="3"/>'
_NAME = '<text x="34" y="25" font-family="sans-serif" font-size="24" font-weight="700">Vigía</text>'
_framed = ContextVar("framed", default=False)


def run() -> None:
    """Draw the frame, and run the page that the address names inside it."""
    choices.adopt_url()
    st.session_state["simulated"] = False
    st.set_page_config(page_icon=_SVG.format(32, _PEAK), layout="wide")  # before the menu's icons
    page = _navigation()
    st.set_page_config(f"{page.title} · Vigía")
    st.html(_STYLE)
    st.logo(_SVG.format(120, _PEAK + _NAME), size="large")
    st.sidebar.segmented_control(
        "Idioma · Language",
        list(LANGUAGES),
        format_func=LANGUAGES.__getitem__,
        required=True,
        **choices.bound("lang", choices.get("lang", str, "en")),
    )
    token = _framed.set(True)
    try:
        page.run()
    except (DataError, InputError) as error:
        st.error(plain(say(error)))
        with st.container(horizontal=True):
            st.button(t("Reset the view"), on_click=choices.reset)
            st.page_link("pages/data.py", label=t("Data"), icon=":material/database:")
    finally:
        _framed.reset(token)
    choices.publish()


def begin(title: str) -> None:
    """Start a page.

    A deep link into a fresh server runs the page without app.py. The frame is then drawn from
    here, and runs the page again inside itself.
    """
    if not _framed.get():
        run()
        st.stop()
    st.header(plain(title), anchor=False)


def open_region(region: str) -> None:
    """Go to a region's page."""
    choices.put("region", region)
    # With the whole address at once, the browser's Back button has one step to undo.
    st.switch_page("pages/province.py", query_params=choices.address())


def stop() -> NoReturn:
    """End a page early, with the viewer's choices still in its address."""
    choices.publish()
    st.stop()


def read_only() -> bool:
    """Whether viewers may not change the store."""
    return is_read_only(st.get_option("server.address"))


def _navigation() -> st.Page:
    menu = {
        t(section): [
            st.Page(
                app_folder() / "pages" / f"{name}.py",
                title=t(title),
                icon=f":material/{icon}:",
                default=name == "overview",
            )
            for name, title, icon in pages
        ]
        for section, pages in MENU.items()
    }
    return st.navigation(menu, expanded=True)
