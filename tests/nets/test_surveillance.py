"""How the made-up epidemics are counted, and cut into examples that read no later week."""

import numpy as np
import pytest

from analytics.forecast.curves import WEEKS_AHEAD
from nets.forecasting import surveillance
from nets.forecasting.epidemics import WEEKS
from nets.forecasting.surveillance import _by_day, _changes_of_practice, _counted, _sampled
from tests.nets.worlds import Calm, worlds

TIME = np.arange(WEEKS)[:, None, None]


def test_each_kind_gets_its_share_of_the_worlds_and_of_daily_reports(monkeypatch):
    kinds = [(lambda _: 0, 0.9, 0.25), (lambda _: 1, 0.1, 1), (lambda _: 2, 0, 0)]
    monkeypatch.setattr(surveillance, "KINDS", kinds)
    monkeypatch.setattr(
        surveillance, "_examples_of", lambda draw, kind, daily: ([kind], [daily], [draw.shape])
    )
    kind, daily, shapes = surveillance.examples(40_000, seed=0)
    assert np.bincount(kind, shapes[:, 0]).tolist() == [36_000, 4000, 40]  # at least one batch
    assert np.bincount(kind, daily) / np.bincount(kind) == pytest.approx([0.25, 1, 0], abs=0.04)
    assert set(shapes[:, 1]) == {1, 4, 12, 24}


@pytest.mark.parametrize("daily", [False, True])
def test_faultless_counts_are_a_part_of_the_infections(monkeypatch, daily):
    """Of 30 million people, 1% are infected each week, and 3% of those are counted."""
    monkeypatch.setattr(surveillance, "_sampled", lambda draw, *counted: counted)
    weeks, days, people = surveillance._examples_of(Calm(), np.log(0.01) + 0 * TIME, daily)
    assert [people.item(), weeks.mean()] == pytest.approx([3e7, 9000], rel=0.005)
    assert weeks.var() == pytest.approx(9000, rel=0.25)  # Poisson's
    assert days.shape == (7 * WEEKS, 1, 1) if daily else days is None


def test_faultless_worlds_have_no_noise_but_that_of_counting(monkeypatch):
    monkeypatch.setattr(surveillance, "_counted", lambda draw, mean, steps_a_week: mean)
    monkeypatch.setattr(surveillance, "_sampled", lambda draw, weeks, *_: weeks)
    draw = worlds(20, 2)
    draw.rough[:10], draw.rough[10:] = 0, 1
    for daily in (False, True):
        noise = np.log(surveillance._examples_of(draw, 0.0 * TIME, daily)).std(axis=0)
        assert noise[:10].max() < 1e-9
        assert 0.05 < noise[10:].mean() < 0.5


def test_each_fault_of_counting_adds_to_the_log_of_the_mean(monkeypatch):
    """Each normal draw is 0.1 and each wandering one 0.2. Detection fades by 1.5% a week."""
    monkeypatch.setattr(surveillance, "_changes_of_practice", lambda draw: 0.5)
    monkeypatch.setattr(surveillance, "_counted", lambda draw, mean, steps_a_week: mean)
    monkeypatch.setattr(surveillance, "_sampled", lambda draw, weeks, *_: weeks)
    draw = Calm(low=True)
    draw.normal, draw.wander = lambda *_: 0.1, lambda *_: 0.2
    detection = np.minimum(0.1 + 0.2 - 0.015 * (TIME - 100), 1)
    expected = 3e4 * np.exp(0.1) * 0.03 * np.exp(detection + 0.5 + 0.2)
    np.testing.assert_allclose(surveillance._examples_of(draw, 0.0 * TIME, False), expected)


def test_a_change_of_practice_is_a_rare_step_that_fades_by_a_tenth_a_week():
    logs = _changes_of_practice(worlds(300, 2))
    steps = logs[1:] - 0.9 * logs[:-1]
    taken = abs(steps) > 1e-9
    assert taken.any(axis=(0, 2)).mean() == pytest.approx(0.35, abs=0.08)
    assert 0.003 < taken[:, taken.any(axis=0)].mean() < 0.04
    assert 0.15 < steps[taken].std() < 0.7


def test_a_weeks_level_is_that_of_its_middle_day():
    days = _by_day(Calm(), 0.07 * TIME).ravel()
    np.testing.assert_allclose(days, np.exp(0.01 * (np.arange(7 * WEEKS) - 3)) / 7)


def test_weekdays_share_out_the_week_and_noise_comes_on_top():
    draw, shares = Calm(), np.arange(1, 8) / 28
    draw.wander = lambda *_, steps: np.log(shares * 5)[:, None, None] if steps == 7 else np.log(2)
    np.testing.assert_allclose(_by_day(draw, 0.0 * TIME).ravel(), np.tile(2 * shares, WEEKS))


def test_what_a_holiday_holds_back_comes_in_over_the_next_days():
    """It holds back 70%, and each later day brings 35% of what is left."""
    draw = Calm()
    draw.rough[:] = 1
    days = 7 * _by_day(draw, 0.0 * TIME).ravel()
    first = np.argmax(days < 0.99)
    assert days[first:][:3] == pytest.approx([0.3, 1 + 0.7 * 0.35, 1 + 0.7 * 0.65 * 0.35])
    assert np.mean(days < 0.9) == pytest.approx(0.02, abs=0.01)


def test_counts_that_come_in_clusters_vary_more_than_poissons():
    draw = Calm(100, low=True)
    draw.scale = lambda low, high: 4 * (high > 1)  # clusters of 4, and nothing comes late
    counts = _counted(draw, np.full((WEEKS, 100, 1), 50.0), 1)
    assert [counts.mean(), counts.var()] == pytest.approx([50, 50 * (1 + 4)], rel=0.03)


def test_estimates_lack_even_counting_noise():
    draw = Calm(low=True)
    draw.rough[:] = 0
    assert (_counted(draw, np.full((WEEKS, 1, 1), 49.8), 1) == 50).all()


@pytest.mark.parametrize("steps_a_week", [1, 7])
def test_late_counts_come_a_step_later_and_on_average_none_is_lost(steps_a_week):
    draw = Calm(5000, low=True)
    draw.scale = lambda low, high: 0.5 * (high < 1)  # no clusters, and half of the weeks are late
    first, second, third = _counted(
        draw, np.array([1e6, 0, 0])[:, None, None] * np.ones((5000, 1)), steps_a_week
    )
    late = first < 0.9e6
    assert late.mean() == pytest.approx(0.5 / np.sqrt(steps_a_week), abs=0.02)
    assert [first.min(), first[late].max()] == pytest.approx([0, 0.8e6], rel=0.01)
    assert np.mean(first + second + third) == pytest.approx(1e6, rel=0.02)
    assert np.median(third[late]) == 0 < np.median(second[late])


def sampled(monkeypatch, draw, daily):
    """The examples and windows of counts whose log grows by 0.001 a day."""
    days = 1e6 * np.exp(0.001 * np.arange(7 * WEEKS))[:, None, None] * np.ones(draw.shape)
    weeks, seen = days.reshape(WEEKS, 7, *draw.shape).sum(axis=1), []

    def inputs(own, pooled, people):
        seen.append(pooled)
        return np.zeros_like(own.weeks[0])

    monkeypatch.setattr(surveillance, "inputs", inputs)
    return _sampled(draw, weeks, days if daily else None, np.ones(draw.shape)), seen[0]


@pytest.mark.parametrize("daily", [False, True])
def test_a_window_runs_back_from_its_origin_and_the_target_is_the_growth_after(monkeypatch, daily):
    rows, window = sampled(monkeypatch, Calm(10), daily)
    assert abs(rows.growth - 0.007 * np.array(WEEKS_AHEAD)).max() < 1e-5
    assert np.nanmax(abs(np.diff(np.log(window.weeks), axis=0) + 0.007)) < 1e-5
    assert np.nanmin(window.weeks) == pytest.approx(1e6 * np.exp(0.001 * np.arange(7)).sum())
    np.testing.assert_allclose(rows.weights, 2 * (0.5 + 1), rtol=1e-5)  # always at their highest
    weeks = np.isfinite(window.weeks).sum(axis=0)
    assert [weeks.min(), weeks.max()] == [1, len(window.weeks)]
    assert (np.isfinite(window.days).sum(axis=0) == daily * 7 * np.minimum(weeks, 4)).all()
    if daily:
        assert np.nanmax(abs(np.diff(np.log(window.days), axis=0) + 0.001)) < 1e-5


@pytest.mark.parametrize(("daily", "fading"), [(False, [1, 0.3]), (True, 0.6 ** np.arange(7))])
def test_only_the_latest_counts_are_still_to_be_revised(monkeypatch, daily, fading):
    """By 2% of a Laplace error, of variance 2, and of a normal one around -0.2."""
    (_, exact), (_, rough) = (
        sampled(monkeypatch, Calm(80, low=low), daily) for low in (False, True)
    )
    errors = np.log(rough[daily] / exact[daily])[:8, :, 0]
    errors = errors[:, np.isfinite(errors[-1])]
    assert errors[0].std() == pytest.approx(0.02 * np.sqrt(2 + 0.4**2), rel=0.08)
    assert errors[0].mean() == pytest.approx(0.02 * -0.2, abs=0.002)
    np.testing.assert_allclose(errors[: len(fading)], np.outer(fading, errors[0]), atol=1e-5)
    assert not errors[len(fading) :].any()
    if daily:
        np.testing.assert_allclose(rough.weeks[0], rough.days[:7].sum(axis=0))


@pytest.mark.parametrize(("regions", "stands_for"), [(1, 2), (2, 1)])
def test_a_row_weighs_by_its_height_and_twice_if_its_region_is_alone(regions, stands_for):
    """The week is 15 cases, against a peak of 15 or, where the first weeks are in view, 90."""
    weeks = np.where(TIME < 3, 90, 15) * np.ones((1, regions), np.float32)
    weights = _sampled(Calm(1, regions), weeks, None, np.ones((1, regions))).weights
    expected = stands_for * (0.5 + np.sqrt([16 / 100, 16 / 25]))
    assert np.unique(weights) == pytest.approx(expected)
