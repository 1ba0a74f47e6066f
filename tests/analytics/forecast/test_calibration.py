"""The slope that scales a model's growth, and the members' weights, by hand."""

import numpy as np
import pytest

from analytics.forecast.calibration import calibrated, member_weights
from tests.analytics.forecast.histories import weekly_history

OVERLAP = (17.5 + 7) / 2 / 7  # weekly origins that count as one, where the mean lead is 17.5 days


def factor(growth, foretold):
    """How far growth gets scaled, from each week's and from leads x origins of predictions."""
    history = weekly_history(1e12 * np.exp(np.cumsum([0, *growth])))
    foretold, full = np.atleast_2d(foretold), np.full(history.weekly_growth.shape, np.nan)
    full[: len(foretold), : foretold.shape[1], 0], full[:, -1] = foretold, 1
    return calibrated(history, full)[0, -1, 0]


@pytest.mark.parametrize(
    ("origins", "slope", "expected"),
    [(3, 2, 1), (4, 2, 1.125), (7, 2, 1.5), (7, 0.2, 0.6), (7, 9, 2.5), (7, -3, 0)],
)
def test_a_slope_without_scatter_is_shrunk_by_two_over_the_independent_origins(
    origins, slope, expected
):
    """Seven origins count as four, so the slope goes half of the way. It stays from 0 to 2.5."""
    assert factor([0.1 * slope] * origins, [0.1] * origins) == pytest.approx(expected)


@pytest.mark.parametrize("growth", [0, 0.1])
def test_predictions_of_no_growth_have_no_slope(growth):
    assert factor([growth] * 7, [0] * 7) == 1


def test_predictions_that_came_true_are_left_alone():
    history = weekly_history(1.1 ** np.arange(12))
    np.testing.assert_equal(calibrated(history, history.weekly_growth), history.weekly_growth)


def test_each_lead_counts_by_its_growth_a_week():
    """Growth was 0.1 a week. One lead foretold 0.05 a week, and the other 0.1."""
    slope = (0.05 * 0.1 + 0.1 * 0.1) / (0.05**2 + 0.1**2)
    assert factor([0.1] * 8, [[0.05] * 7, [0.2] * 7]) == pytest.approx((1 + slope) / 2)


def test_scatter_shrinks_the_slope_further_and_within_its_error_to_one():
    growth, weights = np.tile([0.1, 0.3], 7), 0.5 ** (7 * np.arange(14, 0, -1) / 180)
    weights /= weights.sum()
    slope = weights @ growth / 0.125
    variance = OVERLAP * weights**2 @ (growth / 0.125 - slope) ** 2
    kept = 1 - 2 * (variance / (slope - 1) ** 2 + OVERLAP / 14)
    assert factor(growth, [0.125] * 14) == pytest.approx(1 + (slope - 1) * kept)
    assert factor(growth, [0.16] * 14) == 1  # a slope of 1.26, with a standard error of 0.22


def weights_after(history, errors, shares=(0.5, 0.5), scale=0.1):
    """From two members' errors: members x leads x origins x regions, or what broadcasts to it."""
    came = history.weekly_growth
    return member_weights(history, came - errors, np.full(came.shape, scale), np.array(shares))


ONLY_THE_FIRST_ERRS = np.array([1.0, 0]).reshape(2, 1, 1, 1)


@pytest.mark.parametrize(("regions", "worth"), [(1, 1), (4, 2), (16, 3)])
def test_regions_count_as_the_root_of_their_number_up_to_nine(regions, worth):
    """With w on the member that errs, weeks (w / 0.8)^2 + 2 x 20 (w - 0.8)^2 is least."""
    found = weights_after(
        weekly_history(np.full((2, regions), 100)), ONLY_THE_FIRST_ERRS, (0.8, 0.2)
    )
    weeks = worth * 0.5 ** (7 / 365)
    assert found[0] == pytest.approx(40 * 0.8 / (40 + weeks / 0.8**2), rel=1e-4)


def test_far_leads_count_for_less_and_small_errors_as_squares():
    """One member errs by 1 a week ahead, and the other by 0.4 two weeks ahead.

    Their mean errs by 0.5 and by 0.2, and the second is within half of the scale of 0.6.
    """
    errors = np.full((2, 4, 3, 1), np.nan)
    errors[:, :2, 0, 0] = np.diag([1, 0.4])
    first, second = 1 / 0.5, 0.4**2 / 0.3 / 2**0.7
    weeks = 0.5 ** (14 / 365)
    found = weights_after(weekly_history([100] * 3), errors, scale=0.6)
    expected = (20 + 4 * weeks * first / (first + second)) / (40 + 4 * weeks)
    assert found[1] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("cases", "pooled", "error", "teaches"),
    [(1, None, 0, True), (0, None, 0, False), (1, [0], 0, False), (1, None, np.nan, False)],
)
def test_weights_learn_only_from_pooled_weeks_with_cases_that_every_member_foretold(
    cases, pooled, error, teaches
):
    """The first member is the better one in the first region, and the worse in the second."""
    errors = np.array([[0, 1], [1, error]]).reshape(2, 1, 1, 2)
    history = weekly_history([[100, cases]] * 2, pooled=pooled)
    weeks = 0.5 ** (7 / 365) * np.sqrt(1 if pooled else 2)
    by_the_first_alone = pytest.approx(20 / (40 + 4 * weeks), rel=1e-4)
    assert (weights_after(history, errors)[1] != by_the_first_alone) == teaches
