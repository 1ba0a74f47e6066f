import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analytics.messages import InputError
from analytics.simulation.agents.replicates import run_replicates, summarise
from analytics.simulation.agents.season import Outcome, simulate_agents
from analytics.simulation.run import Run
from tests.analytics.simulation.agents.scenes import summer


def outcome(daily, threshold=20):
    """A run in which half the cases are reported."""
    so_far = np.cumsum([0, *daily])
    table = pd.DataFrame({"cumulative_cases": so_far, "cumulative_reported": so_far / 2})
    return Outcome(Run(table, (), {"outbreak_cases": threshold}, ""), None, None, 0)


@pytest.mark.parametrize("outbreaks", [0, 1, 2, 6])
def test_the_probability_has_the_exact_interval(outbreaks):
    found = summarise([outcome([20])] * outbreaks + [outcome([19])] * (6 - outbreaks))
    exact = stats.binomtest(outbreaks, 6).proportion_ci()
    assert (found.probability, found.low, found.high) == pytest.approx((outbreaks / 6, *exact))
    assert found.mean_size == pytest.approx(20 if outbreaks else np.nan, nan_ok=True)
    assert (found.daily_mean.tolist(), found.daily_sd.tolist()) == ([20 * bool(outbreaks)], [0])


def test_sizes_and_curves_are_of_the_outbreaks_alone_after_a_median_of_five_days():
    spike, level, small = [2, 2, 2, 9, 9, 2, 2, 2], [4] * 8, [3] * 8
    found = summarise([outcome(daily, 25) for daily in (level, spike, small)])
    assert (found.outbreaks, found.mean_size, found.mean_reported) == (2, 31, 15.5)
    assert (set(found.daily_mean), set(found.daily_reported)) == ({3}, {1.5})
    assert found.daily_sd == pytest.approx([2**0.5] * 8)


def test_three_days_of_cases_outlast_the_median_and_a_single_run_is_enough():
    daily = [0, 0, 0, 9, 9, 9, 0, 0, 0]
    assert summarise([outcome(daily)]).daily_mean.tolist() == daily


def test_each_scenario_runs_on_the_same_seeds():
    scenarios, steps = [{"population": 100}, {"population": 200}], []
    runs = run_replicates(summer(6), scenarios, 2, 5, lambda *step: steps.append(step))
    assert [[one.run.table["S"][0] for one in some] for some in runs] == [[100, 100], [200, 200]]
    assert steps == [(1, 4), (2, 4), (3, 4), (4, 4)]
    sixth = simulate_agents(summer(6), scenarios[1], 6)
    assert [one.run.table.equals(sixth.run.table) for one in runs[1]] == [False, True]


@pytest.mark.parametrize("replicates", [0, 1001])
def test_too_few_or_too_many_replicates_are_refused(replicates):
    with pytest.raises(InputError, match="replicates"):
        run_replicates(summer(1), [], replicates)


def test_a_lone_replicate_has_seed_0_and_may_have_no_case():
    ((only,),) = run_replicates(summer(6), [{"population": 100}], 1)
    assert only.run.table.equals(simulate_agents(summer(6), {"population": 100}, 0).run.table)
    assert summarise([only]).daily_mean.tolist() == [0] * 6
