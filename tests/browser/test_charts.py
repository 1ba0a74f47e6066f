"""What Plotly itself makes of a chart."""

import pandas as pd
import pytest

from vigia.charts.series import daily_cases
from vigia.charts.severity import weekly_outcomes

DAYS = pd.date_range("2024-01-07", periods=42)
WEEKS = pd.DataFrame({"count": 5, "complete": [True] * 5 + [False]}, DAYS[6::7])


@pytest.mark.parametrize(
    "draw",
    [
        lambda: daily_cases(pd.Series(3.0, DAYS, name="22"), 7, None, 42, weekly=True),
        lambda: weekly_outcomes("Deaths", "Deaths a week", WEEKS),
    ],
    ids=["cases", "deaths"],
)
def test_a_lone_incomplete_week_has_a_bar_as_wide_as_the_others(browser, draw):
    with browser.new_page() as page:
        page.set_content(draw().to_html())
        bars = page.locator(".barlayer .point path")
        bars.first.wait_for()
        widths = bars.evaluate_all("all => all.map(bar => bar.getBBox().width)")
    assert widths == pytest.approx([widths[0]] * 6, abs=1)
