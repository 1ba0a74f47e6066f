"""The page of the agent model."""

from tests.pages.running import button, open_page

SMALL = {"agents.population": "700", "agents.infected": "10", "agents.runs": "2"}


def answer(app):
    return next(text.value for text in app.markdown if text.value.startswith("#####"))


def test_the_page_opens_on_one_run_and_makes_more_and_an_experiment_on_request():
    app = open_page("agents", **SMALL, **{"agents.detection": "0.5", "agents.outbreak_cases": "1"})
    assert "in one run" in answer(app)
    assert len(app.get("plotly_chart")) == 3
    button(app, "Run the town 2 times").click().run()
    assert "2 of 2 runs" in answer(app)
    assert "of them reported" in answer(app)
    button(app, "Run the experiment").click().run()
    assert (len(app.get("plotly_chart")), list(app.exception)) == (5, [])


def test_the_choices_outlive_a_reload():
    app = open_page("agents", **SMALL)
    app.number_input(key="choice-agents.seed").set_value(3).run()
    app.slider(key="choice-agents.awareness").set_value(0.4).run()
    again = open_page("agents", **app.query_params)
    assert again.number_input(key="choice-agents.seed").value == 3
    assert again.slider(key="choice-agents.awareness").value == 0.4
    assert answer(again) == answer(app)
