"""The page's style sheet, its logo and its icon."""

import streamlit as st

from vigia.translations import t

_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding-top: 3.5rem; max-width: 1300px; }
[data-testid="stTopNavLink"], [data-testid="stTopNavSection"] {
  padding-inline: 0.25rem !important; gap: 0.25rem; }
h5 { font-weight: 400 !important; line-height: 1.45 !important; }
.st-key-age button { min-height: 0; padding: 0 0.5rem; }
.st-key-age button p { font-size: 0.85rem; }
.st-key-attention a * { white-space: normal; line-height: 1.35; font-size: 0.9rem; }
.st-key-attention a { padding: 0.3rem 0; }
[class*="st-key-cautions"] [data-testid="stAlertContainer"] { padding: 0.4rem 0.75rem; }
[class*="st-key-cautions"] p { font-size: 0.85rem; line-height: 1.35; }
.st-key-figures [data-testid="stMetricValue"] { font-size: 1.5rem; }
.st-key-figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); }
.st-key-figures [data-testid="stMetric"] * { white-space: normal; }
.st-key-page-tabs { padding-top: 0.5rem; }
@media (min-width: 900px) { [data-testid="stMainBlockContainer"] { padding-inline: 2.5rem; } }
@media (max-width: 640px) {
  [data-testid="stAlertContainer"] { padding: 0.4rem 0.75rem; }
  [data-testid="stAlertContainer"] p { font-size: 0.85rem; line-height: 1.35; }
  h2 { font-size: 1.5rem !important; padding: 0.25rem 0 !important; }
  [class*="st-key-cautions"] p { max-height: 6.1em; overflow-y: auto; }
  /* A region's picture comes before its figures. */
  div:has(> .st-key-numbers), div:has(> .st-key-exports) { order: 1; }
  h5 { font-size: 0.95rem !important; line-height: 1.3 !important; }
  .st-key-figures [data-testid="stMetricValue"] { font-size: 1.3rem; }
  .st-key-figures [data-testid="stMetric"] > div { padding: 0.3rem 0.6rem; }
  .st-key-figures { grid-template-columns: 5fr 6fr; gap: 0.4rem; }
}
[data-testid="stExpandSidebarButton"] { width: auto; }
[data-testid="stExpandSidebarButton"]::after { content: "FOLDED"; font-size: 0.875rem; }
[data-testid="stSidebarContent"] { display: flex; flex-direction: column; }
[data-testid="stSidebarNav"], .st-key-choice-lang { order: 1; }
[data-testid="stSidebarUserContent"] { padding-bottom: 1rem; }
</style>"""
# Drawn here, since Streamlit fetches a named page icon from Google's servers.
_SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {} 32" fill="#2f7fd1">{}</svg>'
_PEAK = '<path d="M2 26h7l6-20 6 14h7" fill="none" stroke="#2f7fd1" stroke-width="3"/>'
_NAME = '<text x="34" y="25" font-family="sans-serif" font-size="24" font-weight="700">Vigía</text>'
ICON = _SVG.format(32, _PEAK)


def dress() -> None:
    """Style the page. On a phone the sidebar is folded, so its button says what it holds."""
    st.html(_STYLE.replace("FOLDED", t("Menu, region and date")))
    st.logo(_SVG.format(120, _PEAK + _NAME), size="large")
